package filled

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const (
	// SheetName names the sheet that the copy gains.
	SheetName = "greyhaul plan"
	tableName = "greyhaul_plan"
	title     = "The plan, filled in by greyhaul"
)

// column is a column of the table. It has either a text or a number.
type column struct {
	heading string
	text    func(Problem, Lane) string
	number  func(Lane) float64
	// optional columns are left out if no lane has anything in them.
	optional bool
}

const totalHeading = "Total"

var allColumns = []column{
	{heading: "Problem", text: func(p Problem, _ Lane) string { return p.Name }},
	{heading: "From", text: func(_ Problem, l Lane) string { return l.From }},
	{heading: "To", text: func(_ Problem, l Lane) string { return l.To }},
	{heading: "Product", text: func(_ Problem, l Lane) string { return l.Product }, optional: true},
	{heading: "Carrier", text: func(_ Problem, l Lane) string { return l.Carrier }, optional: true},
	{heading: "Period", text: func(_ Problem, l Lane) string { return l.Period }, optional: true},
	{heading: "Quantity", number: func(l Lane) float64 { return l.Quantity }},
	{heading: "Rate", number: func(l Lane) float64 { return l.Rate }},
	{heading: totalHeading, number: func(l Lane) float64 { return words.Tidy(l.Quantity * l.Rate) }},
	{heading: "Trucks", number: func(l Lane) float64 { return float64(l.Trucks) }, optional: true},
}

func (c column) isNeeded(problems []Problem) bool {
	for _, problem := range problems {
		for _, lane := range problem.Lanes {
			if c.text != nil && c.text(problem, lane) != "" {
				return true
			}
			if c.number != nil && c.number(lane) != 0 {
				return true
			}
		}
	}
	return !c.optional
}

func (c column) width(problems []Problem) float64 {
	const least, most, margin = 12, 48, 3
	longest := least
	for _, problem := range problems {
		for _, lane := range problem.Lanes {
			if c.text != nil {
				longest = max(longest, utf8.RuneCountInString(c.text(problem, lane)))
			}
		}
	}
	return float64(min(longest, most) + margin)
}

// sheetWriter adds rows to the plan's sheet, and keeps the first error.
type sheetWriter struct {
	stream *excelize.StreamWriter
	rows   int
	err    error
	// The styles.
	title, heading, numberHeading, amount, caution int
}

func (w *sheetWriter) check(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *sheetWriter) add(cells ...any) {
	w.rows++
	w.check(w.stream.SetRow(fmt.Sprint("A", w.rows), cells))
}

func writePlanSheet(f *excelize.File, problems []Problem) error {
	if err := makeRoom(f); err != nil {
		return err
	}
	columns := slices.DeleteFunc(slices.Clone(allColumns), func(c column) bool { return !c.isNeeded(problems) })
	w := &sheetWriter{}
	w.addStyles(f)
	w.check(f.SetSheetProps(SheetName, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	w.check(f.SetPageLayout(SheetName, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}))
	w.check(f.SetSheetDimension(SheetName, "")) // a reader that trusts excelize's "A1" sees no more

	var err error
	if w.stream, err = f.NewStreamWriter(SheetName); err != nil {
		return err
	}
	// Excel wants the columns in rising order, and excelize lists first the one that was set last.
	for i, c := range slices.Backward(columns) {
		w.check(w.stream.SetColWidth(i+1, i+1, c.width(problems)))
	}
	w.writeTotals(problems)
	w.writeTable(problems, columns)
	w.check(w.stream.Flush())
	return w.err
}

// addStyles keeps to the workbook's own font, which excelize does not give a new style.
func (w *sheetWriter) addStyles(f *excelize.File) {
	const twoDecimals, thin, titleSize = 4, 1, 14
	var usual excelize.Font
	if normal, err := f.GetStyle(0); err == nil && normal.Font != nil {
		usual = excelize.Font{Family: normal.Font.Family, Size: normal.Font.Size}
	}
	add := func(s excelize.Style) int {
		id, err := f.NewStyle(&s)
		w.check(err)
		return id
	}
	bold := &excelize.Font{Family: usual.Family, Size: usual.Size, Bold: true}
	ruled := []excelize.Border{{Type: "bottom", Color: "808080", Style: thin}}
	w.title = add(excelize.Style{Font: &excelize.Font{Family: usual.Family, Size: titleSize, Bold: true}})
	w.heading = add(excelize.Style{Font: bold, Border: ruled})
	// The indent makes room for the table's filter buttons.
	w.numberHeading = add(excelize.Style{Font: bold, Border: ruled, Alignment: &excelize.Alignment{Horizontal: "right", Indent: 2}})
	w.amount = add(excelize.Style{NumFmt: twoDecimals})
	w.caution = add(excelize.Style{Font: &excelize.Font{Family: usual.Family, Size: usual.Size, Color: "9C0006"}})
}

// beyondLanes returns the part of the total that the table's rows do not add up to.
func (p Plan) beyondLanes() float64 {
	rest, size := p.Total, 0.0
	for _, lane := range p.Lanes {
		rest -= lane.Quantity * lane.Rate
		size += math.Abs(lane.Quantity * lane.Rate)
	}
	if math.Abs(rest) <= 1e-9*size {
		return 0
	}
	return rest
}

func (w *sheetWriter) writeTotals(problems []Problem) {
	w.add(excelize.Cell{StyleID: w.title, Value: title})
	note := "Look lanes up in the table " + tableName + ", or make a pivot table of it."
	if slices.ContainsFunc(problems, func(p Problem) bool { return p.Uncertain }) {
		note += " Uncertain numbers are at their central values."
	}
	w.add(note)
	w.add()
	for _, p := range problems {
		name := words.Visible(p.Name)
		if p.Objective == "" {
			w.add(name, excelize.Cell{StyleID: w.caution, Value: "Not filled in, so its cells are as they were: see its report."})
			continue
		}
		w.add(name, p.Objective, excelize.Cell{StyleID: w.amount, Value: p.Total}, whereFilled(p))
		if rest := p.beyondLanes(); rest != 0 {
			w.add(nil, "Of which", excelize.Cell{StyleID: w.amount, Value: words.Tidy(rest)}, "  is beyond the table's rates, such as fixed costs, trucks or prices.")
		}
		if p.Unit != "" {
			w.add(nil, "The table's quantities are in "+p.Unit.Plural()+", and its rates are for each "+p.Unit.One()+".")
		}
		if p.Shortage > 0 {
			w.add(nil, excelize.Cell{StyleID: w.caution, Value: "The plan leaves " + words.Number(p.Shortage) + " of the demand unmet."})
		}
		if p.Unproven {
			w.add(nil, excelize.Cell{StyleID: w.caution, Value: "The plan is valid but not proven best: its report gives the gap."})
		}
		if p.CutShort {
			w.add(nil, excelize.Cell{StyleID: w.caution, Value: "Cut short by the time limit, so a later run may fill in another plan."})
		}
		for _, warning := range p.Warnings {
			w.add(nil, excelize.Cell{StyleID: w.caution, Value: words.Visible(words.Message(warning.Message))})
		}
	}
	w.add()
}

func whereFilled(p Problem) string {
	const most = 4
	var ranges []string
	for _, r := range slices.Concat(p.Models, p.Blocks) {
		ranges = append(ranges, r.Sheet+"!"+r.Cells)
	}
	if len(ranges) == 0 {
		return "  Only here: no Solver model or empty block of shipments was found."
	}
	return "  Also in " + words.Visible(words.List(ranges[:min(len(ranges), most)], len(ranges))) + "."
}

func (w *sheetWriter) writeTable(problems []Problem, columns []column) {
	cells := make([]any, len(columns))
	for i, c := range columns {
		cells[i] = excelize.Cell{StyleID: w.heading, Value: c.heading}
		if c.number != nil {
			cells[i] = excelize.Cell{StyleID: w.numberHeading, Value: c.heading}
		}
	}
	w.add(cells...)
	first := w.rows
	for _, problem := range problems {
		for _, lane := range problem.Lanes {
			for i, c := range columns {
				switch {
				case c.text != nil:
					cells[i] = c.text(problem, lane)
				case c.heading == totalHeading:
					cells[i] = excelize.Cell{StyleID: w.amount, Value: c.number(lane)}
				default:
					cells[i] = c.number(lane)
				}
			}
			w.add(cells...)
		}
	}
	last, err := excelize.CoordinatesToCellName(len(columns), w.rows)
	w.check(err)
	w.check(w.stream.AddTable(&excelize.Table{Name: tableName, Range: fmt.Sprint("A", first, ":", last), StyleName: "TableStyleLight1"}))
}

// makeRoom adds the sheet or, in a workbook that is itself a filled copy, takes the earlier table off it.
func makeRoom(f *excelize.File) error {
	index, _ := f.GetSheetIndex(SheetName)
	if index < 0 {
		if hasTable(f, tableName) {
			return fmt.Errorf("it has a table %s that is not on the sheet %q: rename that table", tableName, SheetName)
		}
		return newSheet(f, SheetName)
	}
	if !isAsWritten(f) {
		return fmt.Errorf("its sheet %q holds more than an earlier plan, which a new one would overwrite: move the rest to another sheet", SheetName)
	}
	return deleteTable(f, index, tableName)
}

// isAsWritten reports whether the plan's sheet has its title and its table, no formula, and nothing beside or below them.
func isAsWritten(f *excelize.File) bool {
	part, err := partOf(f, SheetName)
	if err != nil {
		return false
	}
	tables, err := f.GetTables(SheetName)
	if err != nil || len(tables) != 1 || tables[0].Name != tableName {
		return false
	}
	if first, _ := f.GetCellValue(SheetName, "A1"); first != title {
		return false
	}
	firstCell, lastCell, _ := strings.Cut(tables[0].Range, ":")
	_, headings, _ := excelize.CellNameToCoordinates(firstCell)
	columns, lastRow, _ := excelize.CellNameToCoordinates(lastCell)
	for i := range columns {
		at, _ := excelize.CoordinatesToCellName(i+1, headings)
		heading, _ := f.GetCellValue(SheetName, at)
		if !slices.ContainsFunc(allColumns, func(c column) bool { return c.heading == heading }) {
			return false
		}
	}
	added := false
	err = scanCells(contentOf(f, part), func(c storedCell) {
		outside := c.column > columns || c.row > lastRow
		added = added || c.hasFormula || c.hasValue && outside
	})
	return err == nil && !added
}
