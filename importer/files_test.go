package importer_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

const usualCSV = ",Cork,Gent,Graz,Supply\nLeeds,8,6,10,35\nLyon,9,12,13,50\nDemand,45,20,10,\n"

func textFile(text string) importer.File { return importer.File{Name: "a.CSV", Data: []byte(text)} }

func TestDialects(t *testing.T) {
	const want = "Leeds, UK:1200 -> Cork:45 Gent:20 | Cost [1.5, 3] 6.25"
	for name, text := range map[string]string{
		"commas":             ",Cork,Gent,Supply\n\"Leeds, UK\",\"[1.5, 3]\",6.25,\"1,200\"\nDemand,45,20",
		"unquoted":           ",Cork,Gent,Supply\r\n\"Leeds, UK\",[1.5, 3],6.25,1200\r\nDemand,45,20\r\n",
		"spaces":             " , Cork , Gent, Supply\n\"Leeds, UK\", \"[1.5, 3]\", 6.25 , 1200\nDemand, 45, 20",
		"semicolons":         "Rates, as of May\n;Cork;Gent;Supply\nLeeds, UK;[1,5;3];6,25;1.200\nDemand;45;20",
		"quoted semicolons":  ",Cork,Gent,Supply\n\"Leeds, UK\",\"[1,5; 3,0]\",\"6,25\",1200\nDemand,45,20",
		"tabs, old Mac":      "\tCork\tGent\tSupply\rLeeds, UK\t[1,5; 3]\t6,25\t1 200\rDemand\t45\t20\r\x1a",
		"declared":           "\ufeffsep=|\n|Cork|Gent|Supply\nLeeds, UK|1.5..3|6.25|=\"1200\"\nDemand|45|20",
		"a break in a label": ",Cork,Gent,\"Supply\n(t)\"\n\"Leeds, UK\",1.5-3,6.25,1200\nDemand,45,20",
	} {
		compare(t, name, read(t, importer.Options{}, textFile(text)), outcome{problems: []string{want}})
	}
}

func TestRowsAreNumberedAsInASpreadsheet(t *testing.T) {
	got := read(t, importer.Options{}, textFile("\"two\nlines\"\n\n\n,Cork,Supply\nLeeds,[1,2],35\nLyon,bad,50\nDemand,45"))
	compare(t, "", got, outcome{errors: []string{"B6: bad"}})
}

func TestDoubtfulDecimalMark(t *testing.T) {
	compare(t, "round", read(t, importer.Options{}, textFile(";Cork;Supply\nLeeds;8;1.200\nDemand;45")),
		outcome{problems: []string{"Leeds:1200 -> Cork:45 | Cost 8"}, warnings: []string{"C2 decimal mark 1200"}})
	compare(t, "not round", read(t, importer.Options{}, textFile(";Cork;Supply\nLeeds;8;1.234\nDemand;45")), outcome{errors: []string{"C2 two ways 1234"}})
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		encoding.Encoding
		option, from, to, supply, demand, warning string
	}{
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "cp1252", "北京", "Köln", "Supply", "Demand", ""},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "", "北京", "Köln", "Supply", "Demand", ""},
		{charmap.Windows1252, "", "Besançon", "São Tomé", "Capacité", "Demande", ""},
		{charmap.Windows1250, "", "Wrocław", "Łódź", "Podaż", "Popyt", "windows-1250"},
		{charmap.Windows1250, "Windows-1250", "Přerov", "Győr", "Supply", "Demand", ""},
		{charmap.Windows1251, "", "Москва", "Тверь", "Запасы", "Потребности", "windows-1251"},
		{charmap.CodePage850, "", "Köln", "Zürich", "Angebot", "Bedarf", "cp850"},
		{simplifiedchinese.GBK, "", "北京", "上海", "产量", "销量", "gbk"},
		{japanese.ShiftJIS, "", "東京", "大阪", "供給", "需要", "shift_jis"},
	} {
		data, err := c.NewEncoder().String("," + c.to + "," + c.supply + "\n" + c.from + ",8,35\n" + c.demand + ",45\n")
		must(t, err)
		want := outcome{problems: []string{c.from + ":35 -> " + c.to + ":45 | Cost 8"}, warnings: strings.Fields(c.warning)}
		compare(t, c.from, read(t, importer.Options{Encoding: c.option}, textFile(data)), want)
	}
	compare(t, "a stray byte", read(t, importer.Options{}, textFile("\xe9,Nîmes,Supply\nKöln Süd,8,35\nDemand,45")),
		outcome{problems: []string{"Köln Süd:35 -> Nîmes:45 | Cost 8"}, warnings: []string{"utf-8"}})
	if importer.CheckEncoding("klingon") == nil || importer.CheckEncoding("latin1") != nil {
		t.Error("CheckEncoding must know latin1, and not klingon")
	}
}

func zipOf(t *testing.T, names ...string) []byte {
	t.Helper()
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range names {
		_, err := w.Create(name)
		must(t, err)
	}
	must(t, w.Close())
	return data.Bytes()
}

func TestRefusedFiles(t *testing.T) {
	f := newWorkbook(t, sheet{"Rates", parseRows(t, usualCSV)})
	book := xlsxFile(t, f).Data
	var encrypted bytes.Buffer
	must(t, f.Write(&encrypted, excelize.Options{Password: "secret"}))
	for _, c := range []struct {
		name   string
		data   []byte
		limits importer.Limits
		want   string
	}{
		{"a.xlsx", encrypted.Bytes(), importer.Limits{}, "encrypted"},
		{"a.xls", []byte("\xd0\xcf\x11\xe0\xa1\xb1"), importer.Limits{}, "damaged .xls"},
		{"a.ods", zipOf(t, "mimetype", "content.xml"), importer.Limits{}, "damaged"},
		{"a.xlsb", zipOf(t, "xl/workbook.bin"), importer.Limits{}, ".xlsb"},
		{"a.xlsx", zipOf(t, "notes.txt"), importer.Limits{}, "not an Excel workbook"},
		{"a.xlsx", []byte("Dear Sam, the rates follow"), importer.Limits{}, "not an Excel workbook"},
		{"a.xlsx", book[:len(book)/2], importer.Limits{}, "damaged"},
		{"a.csv", nil, importer.Limits{}, "empty"},
		{"a.csv", []byte("\x89PNG\r\n\x00\x00\x01\x00\x00"), importer.Limits{}, "not text"},
		{"a.csv", []byte(",Cork,Supply\n\"Leeds,8,35\nDemand,45\n"), importer.Limits{}, "quotation row 2"},
		{"a.csv", []byte(usualCSV), importer.Limits{FileBytes: 10}, "--max-file-size"},
		{"a.csv", []byte(usualCSV), importer.Limits{Cells: 17}, "--max-cells"},
		{"a.xlsx", book, importer.Limits{Cells: 17}, "--max-cells"},
		{"a.xlsx", book, importer.Limits{UnzippedBytes: 1000}, "--max-unzipped-size"},
	} {
		compare(t, c.want, read(t, importer.Options{Limits: c.limits}, importer.File{Name: c.name, Data: c.data}), outcome{errors: []string{c.want}})
	}
	compare(t, "at the limit", read(t, importer.Options{Limits: importer.Limits{Cells: 18}}, importer.File{Name: "a.csv", Data: book}), outcome{problems: []string{usual}})
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if sheets := importer.Read(ctx, []importer.File{textFile(usualCSV)}, importer.Options{}); len(sheets) != 1 || len(sheets[0].Errors) != 1 {
		t.Errorf("got %+v, want one error", sheets)
	}
}

func TestOrigin(t *testing.T) {
	f := newWorkbook(t, sheet{"Notes", rows{{"Hello"}}}, sheet{"May", parseRows(t, "\n,Leeds,Lyon,Demand\nCork,-,9,45\nGent,6,12,20\nSupply,35,50")})
	code := `#,##0.00\ "€"`
	style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
	must(t, err)
	must(t, f.SetCellStyle("May", "B3", "C4", style))
	sheets := importer.Read(t.Context(), []importer.File{xlsxFile(t, f)}, importer.Options{})
	if len(sheets) != 2 || sheets[0].Skipped == "" || sheets[1].Problem == nil {
		t.Fatalf("got %+v", sheets)
	}
	got := sheets[1].Problem.Origin
	if cells := got.RateCell(0) + got.RateCell(1) + got.RateCell(2); cells != "B4C3C4" {
		t.Errorf("the rates are in %s", cells)
	}
	got.RateCell, got.AsRead = nil, nil
	want := model.Origin{File: "book.xlsx", Sheet: "May", MoneyFormat: code, Ranges: []model.Range{
		{Role: "Cost", Sheet: "May", Cells: "B3:C4"}, {Role: "Supply", Sheet: "May", Cells: "B5:C5"}, {Role: "Demand", Sheet: "May", Cells: "D3:D4"},
	}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSavedPlan(t *testing.T) {
	for _, e := range loadExamples(t) {
		if e.title != "solver/constraints per range" {
			continue
		}
		want := []model.Shipment{{Lane: 0, Quantity: []float64{5}}, {Lane: 1, Quantity: []float64{20}}, {Lane: 2, Quantity: []float64{10}}, {Lane: 3, Quantity: []float64{40}}}
		if diff := cmp.Diff(want, importer.Read(t.Context(), []importer.File{e.workbook(t)}, importer.Options{})[0].Problem.Origin.SavedPlan); diff != "" {
			t.Error(diff)
		}
		return
	}
	t.Fatal("the example is gone")
}

func TestGroup(t *testing.T) {
	want := [][]string{
		{"a/cost.csv", "a/Demand.CSV", "a/supply.tsv"},
		{"a/grain.csv"},
		{"a/may_unit_costs.csv", "a/supply-may.csv", "a/MayDemand.csv"},
		{"a/supply.xlsx"},
		{"b/cost.csv"},
		{"b/time.csv"},
		{"c/routes1.csv", "c/plants1.csv", "c/customers1.csv"},
		{"c/routes2.csv"},
		{"d/tender low.csv", "d/tender high.csv"},
		{"e/demand.csv", "e/haul_cost.csv", "e/supply.csv"},
		{"f/inbound_cost.csv", "f/outbound_cost.csv", "f/fixed_costs.csv", "f/hubs.csv", "f/supply.csv"},
		{"g/may_cost.csv"},
		{"g/june_supply.csv", "g/june_demand.csv"},
		{"i/costs.csv", "i/demand_retail.csv", "i/demand_trade.csv", "i/supply.csv"},
		{"j/edges.csv", "j/nodes.csv", "j/picking.csv"},
		{"h/tender Low.csv"},
		{"h/tender Max.csv"},
	}
	var paths []string
	for _, group := range want {
		paths = append(paths, group...)
	}
	if diff := cmp.Diff(want, importer.Group(paths)); diff != "" {
		t.Error(diff)
	}
}

func TestGroupOfWholeProblems(t *testing.T) {
	files := []importer.File{{Name: "high supply.csv", Data: []byte(usualCSV)}, {Name: "high demand.csv", Data: []byte(usualCSV)}}
	compare(t, "", read(t, importer.Options{}, files...), outcome{problems: []string{usual, usual}})
}

func TestGroupWithAStem(t *testing.T) {
	file := func(name, text string) importer.File { return importer.File{Name: name, Data: []byte(text)} }
	got := read(t, importer.Options{},
		file("may_cost_high.csv", ",Cork,Gent\nLeeds,9,7"), file("may_cost_low.csv", ",Cork,Gent\nLeeds,8,6"),
		file("may_demand.csv", "Gent,20\nCork,45"), file("may_lane_capacity.csv", ",Cork,Gent\nLeeds,30,31"), file("may_supply.csv", "Leeds,35"))
	got.warnings = nil
	compare(t, "", got, outcome{problems: []string{"Leeds:35 -> Cork:45 Gent:20 | Cost [8, 9] [6, 7] | capacity 30 31"}})
}

func TestRecognizes(t *testing.T) {
	for name, want := range map[string]bool{
		"in/a.XLSX": true, "a.xlsm": true, "a.tsv": true, "a.xls": true, "a.ods": true, ".in/a.csv": true,
		"in/~$a.xlsx": false, "in/.a.csv": false, "a.txt": false, "csv": false,
	} {
		if importer.Recognizes(name) != want {
			t.Errorf("Recognizes(%q) is not %v", name, want)
		}
	}
}

func TestLargeSparseTable(t *testing.T) {
	const places = 1100
	var header, body, demands strings.Builder
	for i := range places {
		fmt.Fprint(&header, ",D", i)
		fmt.Fprintf(&body, "\nS%d%s%d%s1", i, strings.Repeat(",", places-i), i+1, strings.Repeat(",", i+1))
		demands.WriteString(",1")
	}
	s := importer.Read(t.Context(), []importer.File{textFile(header.String() + ",Supply" + body.String() + "\nDemand" + demands.String())}, importer.Options{})[0]
	if s.Problem == nil || s.Problem.Lanes.Len() != places || len(s.Warnings) != 1 {
		t.Fatalf("got %+v", s)
	}
	if got := fmt.Sprint(s.Problem.LaneName(7), " ", s.Problem.Objectives[0].Rates.At(7)); got != "S7 → D1092 8" {
		t.Errorf("lane 7 is %s", got)
	}
}

func TestUnusedFileOfAGroupIsAnError(t *testing.T) {
	got := read(t, importer.Options{},
		importer.File{Name: "cost.csv", Data: []byte(",Cork,Gent,Graz,Supply\nLeeds,8,6,10,35\nLyon,9,12,13,50\nDemand,45,20,10\n")},
		importer.File{Name: "plants.csv", Data: []byte(",Oslo,Riga\nHull,1,2\nYork,3,4\n")})
	compare(t, "as CSV", got, outcome{problems: []string{usual}, errors: []string{"holds no problem"}})
}
