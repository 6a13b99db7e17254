package importer

import (
	"errors"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the settings that steer the reading, and says which settings hold for a problem.

// isOwn reports whether a setting is for the importer, and not for the engine.
func isOwn(name string) bool {
	return slices.Contains([]string{table.HubsSetting, table.PerKmSetting, table.RoadSetting, table.StrictSetting, table.CountedSetting, table.PlanForSetting, table.SizeSetting, table.FuelSetting}, name)
}

// markSetting tells the audit of a setting's cells. A rate that no problem uses is suspect.
func (j *job) markSetting(row settingRow) {
	values := grid.Area{Grid: row.at.Grid, Rect: grid.Span(row.at.Pos, grid.Pos{Row: row.at.Row, Col: row.at.Col + strings.Count(row.Value, "; ")})}
	switch {
	case row.Name == table.PerKmSetting || row.Name == table.RoadSetting:
		j.account.Known = append(j.account.Known, reading.Mark{Area: values, Class: model.Suspect, Heading: row.Name, Late: true, Reason: "it is for places with coordinates and no rates"})
	case row.Name == table.SizeSetting:
		j.account.Known = append(j.account.Known, reading.Mark{Area: values, Class: model.Suspect, Heading: row.Name, Late: true, Reason: "no rate depends on it, since the lanes have no bands or minimum charges, or the orders price them"})
	case row.Name == table.FuelSetting:
		j.account.Known = append(j.account.Known, reading.Mark{Area: values, Class: model.Suspect, Heading: row.Name, Late: true, Reason: "it counts only for the costs on its own sheet, or from a sheet named Settings, where they have no surcharge of their own"})
	case row.known:
		j.explain(values, "it is a setting")
	}
}

// settingsFor returns the workbook's settings, then those on the other sheets that a problem is read from, and last its own sheet's.
func (j *job) settingsFor(r *reading.Reading) []settingRow {
	rows, seen := slices.Clone(j.stored), map[*grid.Grid]bool{r.Home: true}
	for _, a := range r.Areas {
		if !seen[a.Grid] {
			seen[a.Grid], rows = true, append(rows, j.choicesOn(a.Grid)...)
		}
	}
	return append(rows, j.settings[r.Home]...)
}

// choicesOn returns the settings of a sheet that are about the places, and so hold wherever its lists are used.
func (j *job) choicesOn(g *grid.Grid) []settingRow {
	return slices.DeleteFunc(slices.Clone(j.settings[g]), func(row settingRow) bool {
		return !slices.Contains([]string{"min-open", "max-open", "single-source", "service-level", "correlation", table.DistanceSetting, table.StrictSetting}, row.Name)
	})
}

// readingSettings returns what the settings say of how to read a sheet. Those of any other hold if it has none.
func (j *job) readingSettings(g *grid.Grid) (s facts.Settings) {
	if j.elsewhere == nil {
		j.elsewhere = []settingRow{}
		for _, other := range j.Sheets {
			if !slices.ContainsFunc(j.tables[other], (*facts.Table).Bordered) || len(j.account.Lanes) <= 1 {
				j.elsewhere = append(j.elsewhere, slices.DeleteFunc(slices.Clone(j.settings[other]), func(row settingRow) bool { return !isOwn(row.Name) })...)
			}
		}
	}
	s.Balanced, s.NeedsDistances = j.balanced, j.needsDistances()
	for _, row := range slices.Concat(j.elsewhere, j.stored, j.settings[g]) {
		switch row.Name {
		case table.PerKmSetting:
			s.PerKm = row.at
		case table.CountedSetting:
			s.Counted, _ = parseSwitch(row.Value)
		case table.PlanForSetting:
			s.PlanFor = facts.PlanFor{Text: row.Value, At: row.at}
		case table.SizeSetting:
			s.ShipmentSize = row.at
		case table.FuelSetting:
			name := row.at.Grid.At(grid.Pos{Row: row.at.Row, Col: row.at.Col - 1}).String()
			s.Surcharges = append(s.Surcharges, facts.Surcharge{Name: name, At: row.at, ForAll: isSettingsSheet(j.Book, row.at.Grid)})
		case "weights", "method":
			s.Balanced = s.Balanced || balances(row.Setting)
		case table.RoadSetting:
			s.RoadFactor = row.at
		case table.HubsSetting:
			key := label.Key(row.Value)
			s.Hubs = facts.Hubs{All: key == "all" || key == "yes", None: key == "none" || key == "no", At: row.at}
			for name := range strings.FieldsFuncSeq(row.Value, func(r rune) bool { return r == ';' || r == ',' }) {
				if !s.Hubs.All && !s.Hubs.None {
					s.Hubs.Listed = append(s.Hubs.Listed, cell.Trim(name))
				}
			}
		}
	}
	if j.planFor != "" {
		s.PlanFor = facts.PlanFor{Text: j.planFor}
	}
	return s
}

// CheckPlanFor returns an error unless text is valid as [Options.PlanFor].
func CheckPlanFor(text string) error {
	_, isTypical := period.Typical(text)
	if _, _, isRange := period.Range(text); text == "" || isTypical || isRange {
		return nil
	}
	return errors.New("give a period like 2026-10 or 2026-W41, a range like 2026-09..2026-11, or typical")
}

// balances reports whether a setting asks for several objectives to be balanced.
func balances(s engine.Setting) bool {
	var options engine.Options
	return options.Set(s.Name, s.Value) == nil && Balances(options)
}

// Balances reports whether some options give weights, or a method for several objectives. See [Options.Balanced].
func Balances(options engine.Options) bool {
	return len(options.Weights) > 0 || options.Method == engine.GreySituation
}

// isStrict reports whether a suspect part is to be a fault. A sheet can ask for that, but not undo the option.
func (j *job) isStrict(r *reading.Reading, rows []settingRow) bool {
	strict := false
	for _, row := range rows {
		on, ok := parseSwitch(row.Value)
		if row.Name == table.StrictSetting {
			strict = on
		}
		if !ok && (row.Name == table.StrictSetting || row.Name == table.CountedSetting) {
			r.Failf(row.at, "%s is %s: write yes or no", row.Name, cell.Quote(row.Value))
		}
	}
	return j.strict || strict
}

// parseSwitch reads yes or no as the engine's own switches do.
func parseSwitch(text string) (on, ok bool) {
	var options engine.Options
	err := options.Set("maximize", text)
	return options.Maximize, err == nil
}
