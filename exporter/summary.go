package exporter

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
	"github.com/greyhaul/greyhaul/exporter/internal/xlsx"
)

// SummaryMarker is cell A1 of a summary, and the category in its document properties.
const SummaryMarker = "greyhaul summary"

// Summary writes a workbook with a row for each problem: failures first, then those with a part left out, then shortages,
// and otherwise in the order given. If there are more than a sheet holds, they go on over further sheets.
func Summary(w io.Writer, rows []SummaryRow) error {
	const rowsPerSheet = 60_000 // within Excel's limit on links
	order := make([]*SummaryRow, len(rows))
	for i := range rows {
		order[i] = &rows[i]
	}
	slices.SortStableFunc(order, func(a, b *SummaryRow) int { return cmp.Compare(a.urgency(), b.urgency()) })

	book := table.Book{Title: SummaryMarker}
	columns := summaryColumns(rows)
	for first := 0; first == 0 || first < len(order); first += rowsPerSheet {
		sheet := table.Sheet{Name: "Summary", Title: SummaryMarker, Subtitle: tally(rows)}
		if first > 0 {
			sheet.Name = fmt.Sprint("Summary ", 1+first/rowsPerSheet)
		}
		sheet.Sections = []table.Section{{Table: summaryTable(columns, order[first:min(first+rowsPerSheet, len(order))])}}
		book.Sheets = append(book.Sheets, sheet)
	}
	if faults := faultsSheet(order); faults != nil {
		book.Sheets = append(book.Sheets, *faults)
	}
	return xlsx.Write(w, book, SummaryMarker)
}

func (row *SummaryRow) urgency() int {
	switch {
	case !row.Status.HasPlan():
		return 0
	case row.LeftOut != "":
		return 1
	case row.Status == engine.Short:
		return 2
	}
	return 3
}

func tally(rows []SummaryRow) string {
	var counts [4]int
	for i := range rows {
		counts[rows[i].urgency()]++
	}
	text := words.Count(len(rows), "problem")
	var parts []string
	for i, label := range [...]string{" with no plan", " with part of the input left out", " short of demand", " solved in full"} {
		if counts[i] > 0 {
			parts = append(parts, words.Number(float64(counts[i]))+label)
		}
	}
	if len(parts) > 0 {
		text += ": " + words.List(parts, len(parts))
	}
	return text + ". Where a plan has a low and a high total, Total is mid-range, or nearer the most likely total if there is one."
}

// summaryColumn is a column and how to fill it.
type summaryColumn struct {
	table.Column
	cell func(*SummaryRow) table.Cell
	// always keeps the column even if it is blank.
	always bool
}

// summaryColumns returns the columns that have something to say.
func summaryColumns(rows []SummaryRow) []summaryColumn {
	text := func(title string, value func(*SummaryRow) string) summaryColumn {
		return summaryColumn{Column: table.Column{Title: title}, cell: func(row *SummaryRow) table.Cell { return table.String(value(row)) }}
	}
	figure := func(title string, kind table.Kind, value func(*SummaryRow) *float64) summaryColumn {
		return summaryColumn{Column: table.Column{Title: title, Content: table.Figures}, cell: func(row *SummaryRow) table.Cell {
			if v := value(row); v != nil {
				return table.Number(kind, *v)
			}
			return table.Cell{}
		}}
	}
	prose := func(title string, value func(*SummaryRow) string) summaryColumn {
		c := text(title, value)
		c.Content = table.Prose
		return c
	}
	always := func(c summaryColumn) summaryColumn {
		c.always = true
		return c
	}
	all := []summaryColumn{
		always(text("File", func(row *SummaryRow) string { return row.File })),
		text("Sheet", func(row *SummaryRow) string { return row.Sheet }),
		{table.Column{Title: "Status"}, statusCell, true},
		{table.Column{Title: "Report"}, linkCell, true},
		{table.Column{Title: "What to fix", Content: table.Prose}, fixCell, false},
		text("Objective", func(row *SummaryRow) string { return row.Objective }),
		figure("Low", table.Amount, func(row *SummaryRow) *float64 { return row.end(0) }),
		always(figure("Total", table.Amount, func(row *SummaryRow) *float64 { return middle(row.Total) })),
		figure("High", table.Amount, func(row *SummaryRow) *float64 { return row.end(len(row.Total) - 1) }),
		figure("Previous total", table.Amount, func(row *SummaryRow) *float64 { return middle(row.Previous) }),
		figure("Change", table.Amount, (*SummaryRow).change),
		figure("Change (%)", table.Percent, (*SummaryRow).relativeChange),
		figure("Report's headline", table.Amount, func(row *SummaryRow) *float64 { return row.Headline }),
		figure("Budget from", table.Estimate, func(row *SummaryRow) *float64 { return row.budget(0) }),
		figure("Budget to", table.Estimate, func(row *SummaryRow) *float64 { return row.budget(1) }),
		figure("Best case", table.Amount, func(row *SummaryRow) *float64 { return row.Best }),
		figure("Worst case", table.Amount, func(row *SummaryRow) *float64 { return row.Worst }),
		figure("Units short", table.Quantity, func(row *SummaryRow) *float64 { return row.Shortage }),
		figure("Chance of shortage", table.Percent, func(row *SummaryRow) *float64 { return row.UnmetShare }),
		text("Solved", solvedText),
		prose("Notes", (*SummaryRow).remarks),
		figure("Saving against today", table.Amount, func(row *SummaryRow) *float64 { return row.Saving }),
	}
	return slices.DeleteFunc(all, func(c summaryColumn) bool {
		for i := range rows {
			if c.cell(&rows[i]).Kind != table.Blank {
				return false
			}
		}
		return !c.always
	})
}

func summaryTable(columns []summaryColumn, rows []*SummaryRow) *table.Table {
	t := &table.Table{Filter: true, Labels: 1, Rows: table.Each(len(rows), func(i int, cells []table.Cell) []table.Cell {
		for _, column := range columns {
			cells = append(cells, column.cell(rows[i]))
		}
		return cells
	})}
	for _, column := range columns {
		t.Columns = append(t.Columns, column.Column)
	}
	return t
}

func statusCell(row *SummaryRow) table.Cell {
	return table.String(string(row.Status)).With([...]table.Look{table.Bad, table.Suspect, table.Flagged, table.Plain}[row.urgency()])
}

// fixCell gives the first fault, or else what was left out. All of a sheet that could not be read is left out, which needs no saying.
func fixCell(row *SummaryRow) table.Cell {
	if row.LeftOut == "" || row.Status == engine.Failed && len(row.Errors) > 0 {
		return table.String(row.firstFault())
	}
	return table.String(strings.TrimSpace("Part of the input was left out: " + row.LeftOut + ". " + row.firstFault())).With(table.Suspect)
}

func linkCell(row *SummaryRow) table.Cell {
	if row.Report == "" {
		return table.Cell{}
	}
	return table.Cell{Kind: table.Text, Text: "Open", Link: "./" + row.Report}
}

func solvedText(row *SummaryRow) string {
	if row.Solved.IsZero() {
		return ""
	}
	return row.Solved.Format(time.DateOnly + " 15:04")
}

func (row *SummaryRow) firstFault() string {
	if len(row.Errors) == 0 {
		return ""
	}
	text := words.Message(words.Clip(row.Errors[0].String(), 400))
	if len(row.Errors) > 1 {
		text += " The Faults sheet has more."
	}
	return text
}

func (row *SummaryRow) remarks() string {
	var parts []string
	if row.PreviousStatus != "" && row.PreviousStatus != row.Status {
		parts = append(parts, "The previous status was "+string(row.PreviousStatus))
	}
	if row.Booked {
		parts = append(parts, "Only the headline and the budget are the booking's; the report has its chance of running short")
	}
	if row.Status == engine.Short && row.UnmetShare != nil && *row.UnmetShare == 0 {
		parts = append(parts, "Short only with all quantities at one level at once; no simulated case was")
	}
	if row.Worst != nil && !row.Proven {
		parts = append(parts, "The worst case is the worst found, not proven")
	}
	if row.SeveralObjectives && (row.Best != nil || row.Worst != nil) {
		parts = append(parts, "Best and worst case ignore the other objectives")
	}
	if row.Warnings > 0 {
		parts = append(parts, words.Count(row.Warnings, "warning")+" in the report")
	}
	if row.Note != "" {
		parts = append(parts, words.Capital(row.Note))
	}
	for i, part := range parts {
		parts[i] = words.Sentence(part)
	}
	return strings.Join(parts, " ")
}

// faultsSheet lists every fault, or returns nil if there is none.
func faultsSheet(rows []*SummaryRow) *table.Sheet {
	if !slices.ContainsFunc(rows, func(row *SummaryRow) bool { return len(row.Errors) > 0 }) {
		return nil
	}
	faults := &table.Table{Filter: true, Columns: append(table.Columns(table.Names, "File", "Sheet"), report.FaultColumns()...)}
	faults.Rows = func(yield func([]table.Cell) bool) {
		room := report.MostRows
		for _, row := range rows {
			for _, fault := range row.Errors {
				if room--; room < 0 || !yield(faultRow(row, fault)) {
					return
				}
			}
		}
	}
	return &table.Sheet{Name: "Faults", Title: "What to fix", Sections: []table.Section{{Table: faults}}}
}

func faultRow(row *SummaryRow, fault model.Note) []table.Cell {
	return table.Strings(row.File, row.Sheet, fault.Cell, words.Message(fault.Message))
}
