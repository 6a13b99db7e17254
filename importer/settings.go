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

// findSettings returns the settings outside a sheet's tables, above the row end.
func findSettings(book *grid.Book, g *grid.Grid, tables []*table.Table, end int) []settingRow {
	inTables := g.NewSet()
	listed := isSettingsSheet(book, g)
	for _, t := range tables {
		if t.Grid == g && (!listed || t.Routes != nil || len(t.Rows.Labelled)+len(t.Cols.Labelled) > 0) {
			inTables.Add(t.Rect)
		}
	}
	var rows []settingRow
	for p, c := range inTables.Others() {
		if p.Row >= end {
			break
		}
		name, known := table.SettingName(c.Text)
		at := grid.Spot{Grid: g, Pos: grid.Pos{Row: p.Row, Col: p.Col + 1}}
		if sense := statedSense(c, at.Cell()); sense != "" {
			rows = append(rows, settingRow{engine.Setting{Name: "maximize", Value: sense}, at, true})
			continue
		}
		if !known && (!listed || c.Kind != grid.Text || g.At(grid.Pos{Row: p.Row, Col: p.Col - 1}).Kind != grid.Blank) || at.Cell().Kind == grid.Blank {
			continue
		}
		if !known {
			name = c.String()
		}
		if value := settingValue(name, at); known || !label.Parse(value).Only(0) {
			rows = append(rows, settingRow{engine.Setting{Name: strings.Clone(name), Value: strings.Clone(value)}, at, known})
		}
	}
	return rows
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
	for at.Col++; strings.HasSuffix(name, "weights") || name == "bands"; at.Col++ {
		if cell.Classify(at.Cell()) != cell.Value {
			break
		}
		values = append(values, at.Cell().String())
	}
	return strings.Join(values, "; ")
}

// applySettings returns the valid settings, and records what is wrong with the others.
func applySettings(r *reading.Reading, rows []settingRow, book *grid.Book) (settings []engine.Setting, options engine.Options) {
	for _, row := range rows {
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
	return slices.Contains([]string{"solver", "start", "steps"}, s.Name) ||
		(s.Name == "method" || s.Name == "maximize") && (strings.Contains(s.Value, " ") || label.Parse(s.Value).Has(label.Objective) || strings.EqualFold(s.Value, "simplex"))
}

// warnOfMaximizing points at a remark that speaks of maximising, on a sheet whose total is minimised.
func warnOfMaximizing(r *reading.Reading, tables []*table.Table) {
	inTables := r.Home.NewSet()
	for _, t := range tables {
		if t.Grid == r.Home {
			inTables.Add(t.Rect)
		}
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
