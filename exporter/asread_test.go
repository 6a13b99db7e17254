package exporter_test

import (
	"io"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter"
)

// withToll is the origin of a sheet that has a column which was not read, and a date far below.
func withToll() model.Origin {
	return model.Origin{
		File: "rates.xlsx", Sheet: "North", Ranges: []model.Range{{Role: "Cost", Sheet: "North", Cells: "B3"}},
		Unread: []model.Unread{
			{Sheet: "North", Cells: "A900", Class: model.Apart, Reason: "a date"},
			{Sheet: "North", Cells: "C3", Class: model.Suspect, Heading: "Toll", Reason: "no label that is known"},
		},
		AsRead: []model.SheetView{{Name: "North", Cells: []model.CellView{
			{Row: 1, Column: 1, Text: "Cork", Class: model.Read, Role: "Name"}, {Row: 1, Column: 2, Text: "Toll", Class: model.Suspect},
			{Row: 2, Text: "Leeds", Class: model.Read, Role: "Name"}, {Row: 2, Column: 1, Number: 0.125, Class: model.Read, Role: "Cost"},
			{Row: 2, Column: 2, Number: 7, Class: model.Suspect}, {Row: 899, Number: 45000, Class: model.Apart},
		}}},
	}
}

// fillOf returns the colour of the first cell that holds the text.
func (b workbook) fillOf(sheet, text string) string {
	for i, row := range b.rows(sheet) {
		if j := slices.Index(row, text); j >= 0 {
			cell, _ := excelize.CoordinatesToCellName(j+1, i+1)
			id, err := b.GetCellStyle(sheet, cell)
			must(b.t, err)
			style, err := b.GetStyle(id)
			must(b.t, err)
			return append(style.Fill.Color, "")[0]
		}
	}
	b.t.Fatalf("%s has no cell %q", sheet, text)
	return ""
}

const orange, paleRed = "FFB366", "FBE5E3"

func TestASuspectPartIsNamedFirstEverywhere(t *testing.T) {
	p := cannery()
	p.Origin = withToll()
	r := analyze(t, p, engine.Options{})
	r.Warnings = slices.Repeat([]model.Note{{Message: "Enough to need a sheet."}}, 7)
	book := reportOf(t, r)
	if got, want := book.rows("Summary")[3][0], "Part of the input was left out, and may change the answer: “Toll” (C3). The As read sheet shows it in orange."; got != want {
		t.Errorf("the report opens with %q", got)
	}
	if sheets := book.GetSheetList(); !slices.Equal(sheets[len(sheets)-2:], []string{"As read", "Chart data"}) {
		t.Errorf("the sheets are %q", sheets)
	}
	if got, want := exporter.Answer(r), "left out “Toll” (C3); cost 153.675 on 3 lanes"; got != want {
		t.Errorf("the terminal says %q", got)
	}
	rows := []exporter.SummaryRow{{File: "a.csv", Status: engine.Short}, exporter.NewSummaryRow(r)}
	summary := readBack(t, func(w io.Writer) error { return exporter.Summary(w, rows) })
	if _, listed := summary.table("Summary", "File"); listed[0][0] != "rates.xlsx" || summary.fillOf("Summary", "Part of the input was left out: “Toll” (C3).") != orange {
		t.Errorf("the summary lists %q", listed)
	}
	type part struct{ Sheet, Cells, Class, Reason string }
	if unread := decodeJSON[struct{ Unread []part }](t, r).Unread; len(unread) != 2 || unread[1] != (part{"North", "C3", "suspect", "no label that is known"}) {
		t.Errorf("the JSON has %+v", unread)
	}
}

func TestAHarmlessPartIsNoAlarm(t *testing.T) {
	p := cannery()
	p.Origin = withToll()
	p.Origin.Unread = p.Origin.Unread[:1]
	r := analyze(t, p, engine.Options{})
	if got := exporter.Answer(r); got != "cost 153.675 on 3 lanes" {
		t.Errorf("the terminal says %q", got)
	}
	reportOf(t, r).wantCells("A900. A date.")
}

func TestAsReadKeepsEachCellInItsPlace(t *testing.T) {
	r := exporter.Failure("rates.xlsx", "North", []model.Note{{Cell: "A3", Message: "the name is used twice"}}, nil)
	r.Problem.Origin = withToll()
	book := reportOf(t, r)
	_, rows := book.table("As read", "", "A", "B", "C")
	wantRows(t, rows, "1", "2||Cork|Toll", "3|Leeds|0.125|7", "…", "900|45000")
	fills := []string{book.fillOf("As read", "7"), book.fillOf("As read", "Leeds"), book.fillOf("As read", "0.125"), book.fillOf("As read", "45000"), book.fillOf("As read", "Cork")}
	if fills[0] != orange || fills[1] != paleRed || len(slices.Compact(slices.Sorted(slices.Values(fills)))) != len(fills) {
		t.Errorf("the shades are %q", fills)
	}
	book.wantCells("Left out, and may matter: “Toll” (C3). No label that is known.", "Read as Cost: B3.")
}

func TestAFaultIsShadedOnItsOwnSheetWhateverItsWords(t *testing.T) {
	r := exporter.Failure("rates.xlsx", "North", []model.Note{
		{Cell: "A1", Sheet: "Rates 2", Message: "the name is used twice"}, {Cell: "B1", Message: "Rates lacks this name: add it"}}, nil)
	for _, sheet := range []string{"North", "Rates", "Rates 2"} {
		r.Problem.Origin.AsRead = append(r.Problem.Origin.AsRead,
			model.SheetView{Name: sheet, Cells: []model.CellView{{Text: sheet + "!A1"}, {Column: 1, Text: sheet + "!B1"}}})
	}
	book := reportOf(t, r)
	for cell, faulty := range map[string]bool{"North!A1": false, "North!B1": true, "Rates!A1": false, "Rates!B1": false, "Rates 2!A1": true, "Rates 2!B1": false} {
		if red := book.fillOf("As read", cell) == paleRed; red != faulty {
			t.Errorf("%s is red: %v", cell, red)
		}
	}
}
