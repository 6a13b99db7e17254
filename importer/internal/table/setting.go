package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

var settingNames = engine.SettingNames()

// SettingName returns the setting that a cell names, in any case and written as a flag or not.
func SettingName(text string) (string, bool) {
	const longest = 20
	if len(text) > longest {
		return "", false
	}
	name := strings.ToLower(strings.Trim(text, " -:=\u00a0"))
	name = strings.Replace(strings.ReplaceAll(strings.ReplaceAll(name, " ", "-"), "_", "-"), "maximise", "maximize", 1)
	return name, slices.Contains(settingNames, name)
}

// couldNamePlace reports whether a setting's name is short and common enough to be a place's as well.
func couldNamePlace(name string) bool {
	return !slices.Contains([]string{"draws", "maximize", "weights", "fuzzy-weights"}, name)
}

// inSetting reports whether the cell at p is a value of a setting that stands on its own.
func (s survey) inSetting(p grid.Pos) bool {
	const mostValues = 8
	for col := p.Col - 1; col >= max(0, p.Col-mostValues); col-- {
		c := s.g.At(at(p.Row, col))
		if c.Kind == grid.Blank && col < p.Col-1 {
			return false
		}
		if name, ok := SettingName(c.Text); ok {
			above := s.text(at(p.Row-1, col+1))
			_, amongSettings := SettingName(s.text(at(p.Row-1, col)))
			return !couldNamePlace(name) || above == "" || amongSettings || strings.EqualFold(above, "value") || s.text(at(p.Row+1, col+1)) == ""
		}
	}
	return false
}
