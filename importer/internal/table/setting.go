package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// The settings that steer the reading, and that the engine never sees.
const (
	HubsSetting    = "hubs"
	PerKmSetting   = "rate-per-km"
	RoadSetting    = "road-factor"
	StrictSetting  = "strict"
	CountedSetting = "counted"
	PlanForSetting = "plan-for"
	SizeSetting    = "shipment-size"
	FuelSetting    = "fuel-surcharge"
)

// DistanceSetting is the engine's, but is read with the lanes' distances, since it may have a unit.
const DistanceSetting = "max-distance"

var (
	settingNames     = append(engine.SettingNames(), HubsSetting, PerKmSetting, RoadSetting, StrictSetting, CountedSetting, PlanForSetting, SizeSetting, FuelSetting)
	settingSpellings = map[string]string{"maximise": "maximize", "cost-per-km": PerKmSetting, "single-sourcing": "single-source", "minimum-open": "min-open", "maximum-open": "max-open"}
)

// SettingName returns the setting that a cell names, in any case, written as a flag or not, and with a unit or not.
func SettingName(text string) (string, bool) {
	const longest = 30
	if text == "" || len(text) > longest {
		return "", false
	}
	if name, ok := cardSetting(text); ok {
		return name, true
	}
	if label.NamesMaxDistance(text) {
		return DistanceSetting, true
	}
	text, _, _ = strings.Cut(text, "(")
	name := strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(strings.Trim(text, " -:=?\u00a0")), " ", "-"), "_", "-")
	if usual, ok := settingSpellings[name]; ok {
		name = usual
	}
	return name, slices.Contains(settingNames, name)
}

// cardSetting knows the figures of a rate card, which have many spellings.
func cardSetting(text string) (string, bool) {
	switch {
	case !label.MayNameCardFigure(text):
		return "", false
	case label.NamesFuelSurcharge(text):
		return FuelSetting, true
	}
	return SizeSetting, label.Parse(text).NamesShipmentSize()
}

// IsCommonWord reports whether a setting's name could as well be a place's, a product's or a heading.
func IsCommonWord(name string) bool {
	return !strings.Contains(name, "-") && !slices.Contains([]string{"draws", "maximize", "weights", "correlation"}, name)
}

// inSetting reports whether the cell at p is a value of a setting that stands on its own.
func (s scanner) inSetting(p grid.Pos) bool {
	const mostValues = 8
	isSetting := func(row, col int) bool { _, ok := SettingName(s.text(at(row, col))); return ok }
	for col := p.Col - 1; col >= max(0, p.Col-mostValues); col-- {
		c := s.g.At(at(p.Row, col))
		if c.Kind == grid.Blank && col < p.Col-1 {
			return false
		}
		name, ok := SettingName(c.Text)
		if !ok {
			continue
		}
		above, below := s.text(at(p.Row-1, col+1)), s.text(at(p.Row+1, col+1))
		switch {
		case s.class(at(p.Row, col-1)) == cell.Word:
			return false // a heading among others
		case !IsCommonWord(name), isSetting(p.Row-1, col), isSetting(p.Row+1, col), strings.EqualFold(above, "value"):
			return true
		}
		amongWords := s.class(at(p.Row, col+1)) == cell.Word && below != ""
		thirdHeading := func() bool { return s.class(at(p.Row, col+2)) == cell.Word && name != HubsSetting }
		heads := amongWords && (s.class(at(p.Row+1, col+1)) == cell.Value || thirdHeading())
		return !heads && (above == "" || below == "")
	}
	return false
}
