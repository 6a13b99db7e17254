package importer

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/recognize"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// settingRow is a name with a value beside it.
type settingRow struct {
	engine.Setting
	at grid.Spot
	// known is false for a row of a Settings sheet whose name is no setting's.
	known bool
}

func isSettingsSheet(book *grid.Book, g *grid.Grid) bool {
	l := table.SheetTitle(book, g).Label
	return l.Is(label.Settings) || l.Has(label.Settings) && book.Separator != 0 && len(book.Sheets) > 1
}

// findSettings finds the settings of each sheet: the names with a value beside them that stand apart from every table.
func (j *job) findSettings(book *rules.Book, sheets []*grid.Grid) {
	j.settings = map[*grid.Grid][]settingRow{}
	for _, g := range sheets {
		listed, inTables := isSettingsSheet(j.Book, g), g.NewSet()
		for _, t := range j.tables[g] {
			if !listed || t.Routes != nil || len(book.VectorsOf(t)) > 0 && len(t.Rows.Lines) > 1 {
				inTables.Add(t.Rect)
			}
		}
		for p, c := range inTables.Others() {
			row, ok := settingAt(grid.Spot{Grid: g, Pos: p}, c, listed)
			if !ok {
				continue
			}
			if j.markSetting(row); listed {
				j.stored = append(j.stored, row)
			} else {
				j.settings[g] = append(j.settings[g], row)
			}
		}
	}
}

func settingAt(at grid.Spot, c grid.Cell, listed bool) (settingRow, bool) {
	beside := func(rows, cols int) grid.Cell { return at.Grid.At(grid.Pos{Row: at.Row + rows, Col: at.Col + cols}) }
	if c.Kind != grid.Text || beside(0, 1).Kind == grid.Blank {
		return settingRow{}, false
	}
	name, known := table.SettingName(c.Text)
	row := settingRow{at: grid.Spot{Grid: at.Grid, Pos: grid.Pos{Row: at.Row, Col: at.Col + 1}}, known: known}
	if sense := statedSense(c, beside(0, 1)); sense != "" {
		row.Setting, row.known = engine.Setting{Name: "maximize", Value: sense}, true
		return row, true
	}
	if !known {
		name = c.String()
	}
	row.Setting = engine.Setting{Name: strings.Clone(name), Value: strings.Clone(settingValue(name, row.at))}
	if !known {
		return row, listed && beside(0, -1).Kind == grid.Blank && !label.Parse(row.Value).Only(0)
	}
	if listed || !table.IsCommonWord(name) {
		return row, true
	}
	// A common word with other words around it is a heading, or an item of a list.
	isOther := func(rows int) bool {
		_, isSetting := table.SettingName(beside(rows, 0).Text)
		return !isSetting && beside(rows, 0).Kind != grid.Blank && beside(rows, 1).Kind != grid.Blank
	}
	heads := isOther(1) && !isOther(-1) && cell.Classify(beside(0, 1)) == cell.Word && (name == table.HubsSetting && label.Parse(beside(0, 1).Text).Plain || name != table.HubsSetting && !isValid(row.Setting))
	item := isOther(-1) && cell.Classify(beside(-1, 1)) == cell.Word && label.Parse(beside(-1, 0).Text).Heads(label.Product) || isOther(1) && !isValid(row.Setting) && cell.Classify(beside(0, 1)) == cell.Value && cell.Classify(beside(1, 1)) == cell.Value && name != "seed"
	return row, cell.Classify(beside(0, -1)) != cell.Word && !item && (!heads || beside(0, 2).Kind == grid.Blank && name != "start" && name != table.HubsSetting)
}

func isValid(s engine.Setting) bool {
	return isOwn(s.Name) || new(engine.Options).Set(s.Name, s.Value) == nil
}

// isOwn reports whether a setting is for the importer, and not for the engine.
func isOwn(name string) bool {
	return slices.Contains([]string{table.HubsSetting, table.PerKmSetting, table.RoadSetting, table.StrictSetting, table.CountedSetting}, name)
}

// markSetting tells the audit of a setting's cells. A rate that no problem uses is suspect.
func (j *job) markSetting(row settingRow) {
	values := grid.Area{Grid: row.at.Grid, Rect: grid.Span(row.at.Pos, grid.Pos{Row: row.at.Row, Col: row.at.Col + strings.Count(row.Value, "; ")})}
	switch {
	case row.Name == table.PerKmSetting || row.Name == table.RoadSetting:
		j.account.Known = append(j.account.Known, reading.Mark{Area: values, Class: model.Suspect, Heading: row.Name, Late: true, Reason: "it is for places with coordinates and no rates"})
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
		return !slices.Contains([]string{"min-open", "max-open", "single-source", "service-level", "correlation", table.StrictSetting}, row.Name)
	})
}

// readingSettings returns what the settings say of how to read a sheet. Those of any other hold if it has none.
func (j *job) readingSettings(g *grid.Grid) (s recognize.Settings) {
	if j.elsewhere == nil {
		j.elsewhere = []settingRow{}
		for _, other := range j.Sheets {
			if !slices.ContainsFunc(j.tables[other], j.account.Bordered) || len(j.account.Blocks) <= 1 {
				j.elsewhere = append(j.elsewhere, slices.DeleteFunc(slices.Clone(j.settings[other]), func(row settingRow) bool { return !isOwn(row.Name) })...)
			}
		}
	}
	for _, row := range slices.Concat(j.elsewhere, j.stored, j.settings[g]) {
		switch row.Name {
		case table.PerKmSetting:
			s.PerKm = row.at
		case table.CountedSetting:
			s.Counted, _ = parseSwitch(row.Value)
		case table.RoadSetting:
			s.RoadFactor = row.at
		case table.HubsSetting:
			key := label.Key(row.Value)
			s.Hubs = spec.Hubs{All: key == "all" || key == "yes", None: key == "none" || key == "no", At: row.at}
			for name := range strings.FieldsFuncSeq(row.Value, func(r rune) bool { return r == ';' || r == ',' }) {
				if !s.Hubs.All && !s.Hubs.None {
					s.Hubs.Listed = append(s.Hubs.Listed, cell.Trim(name))
				}
			}
		}
	}
	return s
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

// statedSense reads a row like "Objective, max" as a value for maximize. It returns "" for any other.
func statedSense(name, value grid.Cell) string {
	if !slices.Contains([]string{"objective", "sense", "goal", "direction", "type", "problem type", "optimize", "optimise"}, strings.ToLower(strings.Trim(name.Text, " :"))) {
		return ""
	}
	if l := label.Parse("(" + value.Text + ")"); l.Sense == label.Maximize {
		return "yes"
	}
	return ""
}

// settingValue returns a setting's text. The numbers of a list may stand in cells side by side.
func settingValue(name string, at grid.Spot) string {
	values := []string{at.Grid.Settled(at.Pos).String()}
	if name == "draws" { // 10,000 or 10 000
		if n, meaning, err := (&cell.Parser{Mark: cell.Thousands}).Read(at.Cell()); err == nil && meaning == cell.Number {
			return n.String()
		}
	}
	for at.Col++; strings.HasSuffix(name, "weights") || name == "bands" || name == "correlation" || name == table.HubsSetting; at.Col++ {
		if class := cell.Classify(at.Cell()); class != cell.Value && (name != table.HubsSetting || class == cell.Blank) {
			break
		}
		values = append(values, at.Cell().String())
	}
	return strings.Join(values, "; ")
}

// applySettings returns the valid settings, and records what is wrong with the others.
func applySettings(r *reading.Reading, rows []settingRow, book *grid.Book) (settings []engine.Setting, options engine.Options) {
	for _, row := range rows {
		if isOwn(row.Name) {
			continue
		}
		err := options.Set(row.Name, row.Value)
		switch {
		case err == nil:
			settings = append(settings, row.Setting)
		case !row.known:
			r.Warnf(grid.Spot{Grid: row.at.Grid, Pos: grid.Pos{Row: row.at.Row, Col: row.at.Col - 1}}, "the row was passed over: %v", err)
		case !isSettingsSheet(book, row.at.Grid) && mayBeRemark(row.Setting):
			r.Warnf(row.at, "the row was taken for a remark and not for a setting, since %v", err)
		default:
			r.Failf(row.at, "%v", err)
		}
	}
	return settings, options
}

// mayBeRemark knows rows like "Method, Simplex LP" and "Start, 1 March", which were not written for us.
func mayBeRemark(s engine.Setting) bool {
	return slices.Contains([]string{"solver", "start", "steps", "effort", "mip"}, s.Name) ||
		(s.Name == "method" || s.Name == "maximize") && (strings.Contains(s.Value, " ") || label.Parse(s.Value).Has(label.Objective) || strings.EqualFold(s.Value, "simplex"))
}

// warnOfMaximizing points at a remark that speaks of maximising, on a sheet whose total is minimised.
func warnOfMaximizing(r *reading.Reading, tables []*table.Table) {
	inTables := r.Home.NewSet()
	for _, t := range tables {
		inTables.Add(t.Rect)
	}
	for p, c := range inTables.Others() {
		if label.Parse(c.Text).SaysMaximize() {
			r.Warnf(grid.Spot{Grid: r.Home, Pos: p}, "this speaks of maximising, but the total is minimised: write Profit in the table's corner to maximise it, or add the row \"maximize, no\"")
			return
		}
	}
}

func minimizedByDefault(p *model.Problem, rows []settingRow) bool {
	return len(p.Objectives) == 1 && !p.Maximizes(0) && !slices.ContainsFunc(rows, func(row settingRow) bool { return row.Name == "maximize" })
}
