package importer_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer"
)

// describe writes a problem on one line: sources -> destinations | each objective's rates, row by row | capacities.
// A place is name:quantity, then <ceiling, >floor and @price where it has them. A closed lane is a dash.
func describe(p *model.Problem) string {
	if len(p.Periods) > 0 {
		return strings.Join(slices.Concat([]string{describeByPeriod(p)}, describeContracts(p), describeStudies(p)), " ")
	}
	var words []string
	for _, s := range p.Sources {
		word := named(s.Name, s.Product) + ":" + s.Supply.String()
		if s.ShipAll {
			word += ">all"
		} else if s.MinSupply.High() > 0 {
			word += ">" + s.MinSupply.String()
		}
		if p.Priced {
			word += "@" + s.BuyPrice.String()
		}
		word += extra("handling", &s.HandlingCost, false) + extra("fixed", s.FixedCost, true) + extra("cover", s.CoverCost, true)
		words = append(words, word)
	}
	words = append(words, "->")
	for _, d := range p.Destinations {
		word := named(d.Name, d.Product) + ":"
		if d.Demand != nil {
			word += d.Demand.String()
		}
		if d.MaxDemand != nil {
			word += "<" + d.MaxDemand.String()
		}
		if d.MinDemand.High() > 0 {
			word += ">" + d.MinDemand.String()
		}
		if p.Priced {
			word += "@" + d.SellPrice.String()
		}
		word += extra("handling", &d.HandlingCost, false) + extra("short", d.ShortageCost, true) + extra("surplus", &d.SurplusCost, false)
		words = append(words, word)
	}
	return strings.Join(slices.Concat(words, describeLanes(p), describeContracts(p), describeStudies(p)), " ")
}

func describeLanes(p *model.Problem) (words []string) {
	lanes := func(title string, at func(lane int) fmt.Stringer) {
		words = append(words, "|", title)
		for i := range p.Sources {
			for j := range p.Destinations {
				var parallel []string
				first, open := p.Lanes.Find(i, j)
				for lane := first; open && lane < int(p.Lanes.First[i+1]) && int(p.Lanes.To[lane]) == j; lane++ {
					parallel = append(parallel, strings.TrimPrefix(p.LaneMode(lane)+"="+at(lane).String(), "="))
				}
				words = append(words, cmp.Or(strings.Join(parallel, "/"), "-"))
			}
		}
	}
	for _, o := range p.Objectives {
		if o.Maximize {
			o.Name += " (max)"
		}
		lanes(o.Name, func(lane int) fmt.Stringer { return o.Rates.At(lane) })
	}
	for _, o := range p.Origin.Information {
		lanes("reported "+o.Name, func(lane int) fmt.Stringer { return o.Rates.At(lane) })
	}
	for i, s := range []uncertain.Series{p.Capacity, p.Minimum, p.FixedCost, p.TruckCost, p.TruckCapacity, p.MinCharge, p.Surcharge} {
		if s.Len() > 0 {
			lanes([]string{"capacity", "minimum", "fixed", "per truck", "truck", "min charge", "surcharge"}[i], func(lane int) fmt.Stringer { return s.At(lane) })
		}
	}
	for i, b := range p.Bands {
		if i == 0 {
			words = append(words, "| bands")
		}
		words = append(words, fmt.Sprintf("%d:%v+=%v", b.Lane, b.From, b.Rate))
	}
	if len(p.SharedLanes) > 0 {
		words = append(words, "| shared", fmt.Sprint(p.SharedLanes))
	}
	for i, h := range p.Hubs {
		if i == 0 {
			words = append(words, "| hubs")
		}
		word := named(p.Sources[h.Source].Name, p.Sources[h.Source].Product)
		if h.Throughput != nil {
			word += "<" + h.Throughput.String()
		}
		if h.Shared {
			word += "(shared)"
		}
		words = append(words, word)
	}
	return words
}

func named(name, product string) string { return strings.TrimSuffix(name+"/"+product, "/") }

func extra(name string, n *uncertain.Number, evenZero bool) string {
	if n == nil || !evenZero && n.Equal(uncertain.Number{}) {
		return ""
	}
	return "," + name + "=" + n.String()
}

// outcome is what was read from some files, as text.
type outcome struct{ problems, errors, warnings []string }

func read(t *testing.T, opts importer.Options, files ...importer.File) outcome {
	t.Helper()
	var o outcome
	for _, s := range importer.Read(t.Context(), files, opts) {
		checkSheet(t, s)
		if s.Problem != nil {
			text := describe(s.Problem)
			for _, setting := range s.Settings {
				text += " | " + setting.Name + "=" + setting.Value
			}
			o.problems = append(o.problems, text)
		}
		for _, note := range s.Errors {
			o.errors = append(o.errors, note.String())
		}
		for _, note := range s.Warnings {
			o.warnings = append(o.warnings, note.String())
		}
	}
	return o
}

// checkSheet holds a sheet to the promises of the API.
func checkSheet(t *testing.T, s importer.Sheet) {
	t.Helper()
	states := 0
	for _, set := range []bool{s.Problem != nil, len(s.Errors) > 0, s.Skipped != ""} {
		if set {
			states++
		}
	}
	if states != 1 {
		t.Fatalf("want exactly one of a problem, errors and a reason to skip, got %+v", s)
	}
	if s.Problem == nil {
		if len(s.Errors) > 0 && strings.HasPrefix(s.Errors[0].Message, "internal fault") {
			t.Fatal(s.Errors[0])
		}
		return
	}
	for lane := range s.Problem.Lanes.Len() {
		address := s.Problem.Origin.RateCell(lane)
		if _, _, err := excelize.CellNameToCoordinates(address[strings.LastIndex(address, "!")+1:]); err != nil {
			t.Fatalf("lane %d has no cell: %v", lane, err)
		}
	}
	if err := s.Problem.Validate(); err != nil && !strings.Contains(err.Error(), "too large") {
		t.Fatalf("the engine refuses %s: %v", describe(s.Problem), err)
	}
}

// sheet is a sheet's cells as they would be typed.
type sheet struct {
	name string
	rows [][]string
}

// parseRows reads comma-separated lines, and keeps the blank ones.
func parseRows(tb testing.TB, text string) [][]string {
	tb.Helper()
	var rows [][]string
	for line := range strings.Lines(text) {
		row, err := csv.NewReader(strings.NewReader(line)).Read()
		if err != nil && strings.TrimSpace(line) != "" {
			tb.Fatalf("%q: %v", line, err)
		}
		rows = append(rows, row)
	}
	return rows
}

func csvFile(s sheet) importer.File {
	var text strings.Builder
	w := csv.NewWriter(&text)
	_ = w.WriteAll(s.rows) // a strings.Builder cannot fail
	return importer.File{Name: s.name + ".csv", Data: []byte(text.String())}
}

func newWorkbook(tb testing.TB, sheets ...sheet) *excelize.File {
	tb.Helper()
	f := excelize.NewFile()
	for i, s := range sheets {
		name := strings.TrimSuffix(s.name, path.Ext(s.name))
		if i == 0 {
			must(tb, f.SetSheetName("Sheet1", name))
		} else {
			_, err := f.NewSheet(name)
			must(tb, err)
		}
		for r, row := range s.rows {
			for c, text := range row {
				at, _ := excelize.CoordinatesToCellName(c+1, r+1)
				switch number, err := strconv.ParseFloat(text, 64); {
				case text == "":
				case err == nil && strconv.FormatFloat(number, 'f', -1, 64) == text:
					must(tb, f.SetCellValue(name, at, number))
				case len(text) > 1 && text[0] == '=':
					must(tb, f.SetCellFormula(name, at, text[1:]))
				default:
					must(tb, f.SetCellStr(name, at, text))
				}
			}
		}
	}
	return f
}

func xlsxFile(tb testing.TB, f *excelize.File) importer.File {
	tb.Helper()
	data, err := f.WriteToBuffer()
	must(tb, err)
	return importer.File{Name: "book.xlsx", Data: data.Bytes()}
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
