package importer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/importer"
)

func TestFormatsAreKnownByTheirContent(t *testing.T) {
	page := "<table><tr><td>" + strings.NewReplacer(",", "<td>", "\n", "<tr><td>").Replace(usualCSV) + "</table>"
	book := xlsxFile(t, newWorkbook(t, sheet{"Rates", parseRows(t, usualCSV)})).Data
	for _, data := range [][]byte{[]byte(strings.ReplaceAll(usualCSV, ",", "\t")), []byte(page), book} {
		for _, name := range []string{"a.xls", "a.xlsx", "a.ods", "a.csv"} {
			compare(t, name, read(t, importer.Options{}, importer.File{Name: name, Data: data}), outcome{problems: []string{usual}})
		}
	}
}

func TestWorkbooksOfOneSheetAreReadTogether(t *testing.T) {
	names := []string{"cost.xls", "demand.xls", "supply.xls", "supply.ods", "demand.csv"}
	if got := fmt.Sprint(importer.Group(names)); got != "[[cost.xls demand.xls supply.xls] [supply.ods] [demand.csv]]" {
		t.Errorf("the groups are %s", got)
	}
	page := func(name, rows string) importer.File {
		return importer.File{Name: name, Data: []byte("<table>" + rows + "</table>")}
	}
	const euros, crowns = `<td style='mso-number-format:"Euro Currency"' x:num=8>`, `<td style='mso-number-format:"0 [$CZK]"' x:num=1>`
	files := []importer.File{
		page(names[1], "<tr><td>Store<td>Demand<tr><td>Cork"+crowns), page(names[0], "<tr><td><td>Cork<tr><td>Leeds"+euros),
		{Name: names[2], Data: []byte("Plant\tSupply\nLeeds\t35\n")},
	}
	compare(t, "", read(t, importer.Options{}, files...), outcome{problems: []string{"Leeds:35 -> Cork:1 | Cost 8"}})
	if got := importer.Read(t.Context(), files, importer.Options{})[1].Problem.Origin.MoneyFormat; !strings.Contains(got, "€") {
		t.Errorf("the rates' format is %s", got)
	}
}

func TestWhatIsShownReachesTheProblem(t *testing.T) {
	style := func(first, last string, s excelize.Style) func(*excelize.File) error {
		return func(f *excelize.File) error {
			id, err := f.NewStyle(&s)
			must(t, err)
			return f.SetCellStyle("S", first, last, id)
		}
	}
	merge := func(first, last string) func(*excelize.File) error {
		return func(f *excelize.File) error { return f.MergeCell("S", first, last) }
	}
	const list = "From,To,Cost,Supply,Demand\nLeeds,Cork,8,35,45\nLeeds,Gent,6,,20"
	for _, c := range []struct {
		name, cells string
		change      func(*excelize.File) error
		want        outcome
	}{
		{"a struck-out name", usualCSV, style("A3", "A3", excelize.Style{Font: &excelize.Font{Strike: true}}), outcome{problems: []string{usual}, warnings: []string{"A3 struck out"}}},
		{"a hidden row", usualCSV, func(f *excelize.File) error { return f.SetRowVisible("S", 2, false) }, outcome{problems: []string{usual}, warnings: []string{"row 2 hidden"}}},
		{"two currencies", strings.Replace(usualCSV, "12", "$12", 1), style("B2", "D2", excelize.Style{CustomNumFmt: new(`0 "€"`)}), outcome{errors: []string{"C3 currencies"}}},
		{"a merged rate", ",Cork,Gent,Supply\nLeeds,8,,35\nDemand,45,20", merge("B2", "C2"), outcome{problems: []string{"Leeds:35 -> Cork:45 Gent:20 | Cost 8 8"}}},
		{"a merged demand", ",Cork,Gent,Supply\nLeeds,8,6,35\nDemand,45", merge("B3", "C3"), outcome{errors: []string{"B3 several places"}}},
		{"one place's merged supply", list, merge("D2", "D3"), outcome{problems: []string{"Leeds:35 -> Cork:45 Gent:20 | Cost 8 6"}}},
		{"postcodes", ",2134,10001,Supply\nLeeds,8,6,35\nDemand,45,20", style("B1", "C1", excelize.Style{CustomNumFmt: new("00000")}),
			outcome{problems: []string{"Leeds:35 -> 02134:45 10001:20 | Cost 8 6"}}},
		{"postcodes that lost their zeros in a list", "Cost,2134,10001,Supply\nLeeds,8,6,35\n\nStore,Demand\n10001,20\n2134,45", style("B1", "C1", excelize.Style{CustomNumFmt: new("00000")}),
			outcome{problems: []string{"Leeds:35 -> 02134:45 10001:20 | Cost 8 6"}}},
	} {
		f := newWorkbook(t, sheet{"S", parseRows(t, c.cells)})
		must(t, c.change(f))
		compare(t, c.name, read(t, importer.Options{}, xlsxFile(t, f)), c.want)
	}
}
