package importer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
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
func (j *job) findSettings(sheets []*grid.Grid) {
	j.settings = map[*grid.Grid][]settingRow{}
	for _, g := range sheets {
		listed, inTables := isSettingsSheet(j.Book, g), g.NewSet()
		for _, t := range j.tables[g] {
			if !listed || t.Routes != nil || len(t.Lists) > 0 && len(t.Rows.Lines) > 1 {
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
	return row, listed || !table.IsCommonWord(name) || !isInList(row.Setting, beside)
}

// isInList reports whether a common word with other words around it is a heading, or an item of a list. beside returns the cells around it.
func isInList(s engine.Setting, beside func(rows, cols int) grid.Cell) bool {
	class := func(rows, cols int) cell.Class { return cell.Classify(beside(rows, cols)) }
	isOther := func(rows int) bool {
		_, isSetting := table.SettingName(beside(rows, 0).Text)
		return !isSetting && class(rows, 0) != cell.Blank && class(rows, 1) != cell.Blank
	}
	switch {
	case class(0, -1) == cell.Word, isOther(-1) && label.Parse(beside(-1, 0).Text).Heads(label.Product):
		return true
	case !isOther(1):
		return false
	case s.Name == table.HubsSetting:
		return label.Parse(beside(0, 1).Text).Plain
	case class(0, 1) == cell.Word:
		return !isValid(s) && !isOther(-1) && (s.Name == "start" || class(0, 2) != cell.Blank)
	}
	return !isValid(s) && class(1, 1) == cell.Value && s.Name != "seed"
}

func isValid(s engine.Setting) bool {
	return isOwn(s.Name) || new(engine.Options).Set(s.Name, s.Value) == nil
}

// statedSense reads a row like "Objective, max" as a value for maximize. It returns "" for any other.
func statedSense(name, value grid.Cell) string {
	if !label.IsSense(name.Text) {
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
		switch {
		case !isMaxDistance(row):
		case r.Failed():
			continue
		case r.Problem.MaxDistance != nil:
			// It stays a setting, in the unit of the problem's distances, so that it wins over the flag.
			row.Value = strconv.FormatFloat(*r.Problem.MaxDistance, 'g', -1, 64)
		case isRead(r, row):
			continue
		}
		err := options.Set(row.Name, row.Value)
		switch {
		case err == nil:
			settings = append(settings, row.Setting)
		case !row.known: // the audit has judged it
		case !isSettingsSheet(book, row.at.Grid) && mayBeRemark(row.Setting):
			r.Warnf(row.at, "the row was taken for a remark and not for a setting, since %v", err)
		default:
			r.Failf(row.at, "%v", err)
		}
	}
	return settings, options
}

func isRead(r *reading.Reading, row settingRow) bool {
	return slices.ContainsFunc(r.Areas, func(a grid.Area) bool { return a.Grid == row.at.Grid && a.Contains(row.at.Pos) })
}

// mayBeRemark knows rows like "Method, Simplex LP" and "Start, 1 March", which were not written for us.
func mayBeRemark(s engine.Setting) bool {
	return slices.Contains([]string{"solver", "start", "steps", "effort", "mip"}, s.Name) ||
		(s.Name == "method" || s.Name == "maximize") && (strings.Contains(s.Value, " ") || label.Parse(s.Value).Has(label.Objective) || strings.EqualFold(s.Value, "simplex"))
}

// warnOfMaximizing points at a remark that speaks of maximising, on a sheet whose total is minimised.
func warnOfMaximizing(r *reading.Reading, tables []*facts.Table) {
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

// suspectStrayRows marks the rows of a Settings sheet that are no settings, and that no problem has read.
func (j *job) suspectStrayRows() {
	for _, row := range j.stored {
		value := grid.Area{Grid: row.at.Grid, Rect: grid.Span(row.at.Pos, row.at.Pos)}
		err := new(engine.Options).Set(row.Name, row.Value)
		if row.known || err == nil || slices.ContainsFunc(j.readings, func(r *reading.Reading) bool { return isRead(r, row) }) {
			continue
		}
		// A number may yet prove to be what the rates are worked out from.
		isNumber := cell.Classify(row.at.Cell()) == cell.Value
		j.account.Known = append(j.account.Known, reading.Mark{Area: value, Class: model.Suspect, Heading: row.Name, Reason: err.Error(), Late: isNumber})
	}
}
