package exporter_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
)

func TestWorkbookAgreesWithTheResult(t *testing.T) {
	eachResult(t, func(t *testing.T, r *engine.Result) {
		book := reportOf(t, r)
		checkShipments(t, book, r)
		checkFormulas(t, book, r)
		checkSensitivity(t, book, r)
		checkRisk(t, book, r)
		checkInput(t, book, r.Problem)
		checkCharts(t, book)
		checkPages(t, book)
		noise := regexp.MustCompile(`Inf\b|NaN|%!|\.\d*(00000000|99999999)\d|\de-1\d`)
		for _, sheet := range book.GetSheetList() {
			if found := noise.FindString(book.text(sheet)); found != "" && sheet != "Input" {
				t.Errorf("%s holds %q", sheet, found)
			}
		}
	})
}

func checkShipments(t *testing.T, book workbook, r *engine.Result) {
	header, rows := book.table("Allocation", "From", "To")
	listed := map[int][]string{}
	for _, row := range rows {
		if row[0] != "Total" {
			listed[laneOf(t, r.Problem, row[0], row[1])] = row[2:]
		}
	}
	for _, s := range r.Plan.Shipments {
		for k, want := range s.Quantity {
			if header[2] == "Units" {
				k = 0
			}
			wantNumber(t, r.Problem.LaneName(s.Lane), listed[s.Lane][k], want)
		}
	}
}

// recalculate has excelize's calculator work out each formula again, and returns those in the row of totals.
func recalculate(t *testing.T, book workbook) (sums []float64) {
	for i, row := range book.rows("Allocation") {
		for j, stored := range row {
			cell, _ := excelize.CoordinatesToCellName(j+1, i+1)
			if formula, _ := book.GetCellFormula("Allocation", cell); formula != "" {
				computed, err := book.CalcCellValue("Allocation", cell, excelize.Options{RawCellValue: true})
				must(t, err)
				value, err := strconv.ParseFloat(computed, 64)
				must(t, err)
				if wantNumber(t, formula, stored, value); row[0] == "Total" {
					sums = append(sums, value)
				}
			}
		}
	}
	return sums
}

func checkFormulas(t *testing.T, book workbook, r *engine.Result) {
	sums := recalculate(t, book)
	for _, total := range r.Plan.Totals[0] {
		if len(r.Plan.Shipments) > 0 && !slices.ContainsFunc(sums, func(sum float64) bool { return near(sum, total) }) {
			t.Errorf("no formula gives the total %v, only %v", total, sums)
		}
	}
}

func checkSensitivity(t *testing.T, book workbook, r *engine.Result) {
	if r.Sensitivity == nil {
		return
	}
	_, rows := book.table("Sensitivity", "From", "To", "Final value (units)")
	if len(rows) != r.Problem.Lanes.Len() {
		t.Fatalf("%d lanes are ranged, want %d", len(rows), r.Problem.Lanes.Len())
	}
	for i, row := range rows {
		lane := laneOf(t, r.Problem, row[0], row[1])
		if stakes := r.Sensitivity.AtStake; i < len(stakes) {
			wantNumber(t, "at stake", row[len(row)-1], stakes[i].Amount)
			if lane != stakes[i].Lane {
				t.Errorf("row %d is lane %d, want lane %d, which has most at stake", i, lane, stakes[i].Lane)
			}
		}
		if fragile := r.Sensitivity.Fragile; i < len(fragile) != slices.Contains(fragile, lane) {
			t.Errorf("row %d is lane %d, and the fragile lanes are %v", i, lane, fragile)
		}
		g := r.Sensitivity.Lanes.At(lane)
		for j, want := range []float64{g.Quantity, g.Reduced, g.Rate, g.Max - g.Rate, g.Rate - g.Min, g.Min, g.Max} {
			wantNumber(t, r.Problem.LaneName(lane), row[2+j], want)
		}
	}
}

func checkRisk(t *testing.T, book workbook, r *engine.Result) {
	if r.Problem.Levels() == 1 {
		if slices.Contains(book.GetSheetList(), "Cost interval") {
			t.Error("an exact problem has a Cost interval sheet")
		}
		return
	}
	want := map[string]float64{}
	if g := r.Range; g != nil && g.Empty == "" {
		want["Best case"] = g.Best
		if g.Proven {
			want["Worst case"] = g.Worst
		} else {
			want["Worst case found"], want["Proven limit"] = g.Worst, g.Bound
		}
	}
	if s := r.Simulation; s != nil && s.Total != nil {
		want["Average"], want["5th"], want["95th"] = s.Total.Mean, s.Total.At(5), s.Total.At(95)
	}
	for label, figure := range want {
		row, _ := book.table("Cost interval", label)
		wantNumber(t, label, row[1], figure)
	}
}

func checkInput(t *testing.T, book workbook, p *model.Problem) {
	corner := map[bool]string{false: "Cost (min)", true: "Cost (max)"}[p.Objectives[0].Maximize && !p.Priced]
	_, rows := book.table("Input", corner)
	for i := range p.Sources {
		for j := range p.Destinations {
			want := "-"
			if lane, open := p.Lanes.Find(i, j); open {
				want = p.Objectives[0].Rates.At(lane).String()
			}
			if got := rows[i][1+j]; got != want {
				t.Errorf("the rate in row %d, column %d is %q, want %q", i, j, got, want)
			}
		}
	}
}

// checkPages wants every sheet of a small problem printed one page wide.
func checkPages(t *testing.T, book workbook) {
	for i, name := range book.GetSheetList() {
		if name == "Chart data" {
			continue
		}
		if part := book.parts["xl/worksheets/sheet"+strconv.Itoa(i+1)+".xml"]; !strings.Contains(part, `fitToPage="1"`) || !strings.Contains(part, `fitToWidth="1"`) {
			t.Errorf("sheet %d is not fitted to the page", i+1)
		}
	}
}

// checkCharts compares the values that each chart carries with the cells that it names.
func checkCharts(t *testing.T, book workbook) {
	references := regexp.MustCompile(`<c:f>'Chart data'!\$([A-Z]+)\$(\d+)[^<]*</c:f>(.*?)</c:(?:num|str)Ref>`)
	points := regexp.MustCompile(`<c:v>(.*?)</c:v>`)
	for name, part := range book.parts {
		if !strings.HasPrefix(name, "xl/charts/") {
			continue
		}
		found := references.FindAllStringSubmatch(part, -1)
		if titles := strings.Count(part, "<c:title>"); titles < 3 && !strings.Contains(part, "the wider the line") || len(found) == 0 {
			t.Errorf("%s has %d titles and %d references", name, titles, len(found))
		}
		data := book.rows("Chart data")
		for _, reference := range found {
			column, _ := excelize.ColumnNameToNumber(reference[1])
			row, _ := strconv.Atoi(reference[2])
			for i, point := range points.FindAllStringSubmatch(reference[3], -1) {
				if cell := data[row-1+i][column-1]; cell != point[1] {
					t.Errorf("%s carries %q for the cell %q", name, point[1], cell)
				}
			}
		}
	}
}
