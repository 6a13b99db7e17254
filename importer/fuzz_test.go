package importer_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/importer"
)

// FuzzLayout checks that any text gives problems that the engine accepts, or errors. A form feed starts another file.
func FuzzLayout(f *testing.F) {
	for _, e := range loadExamples(f) {
		var texts []string
		for _, s := range e.sheets {
			texts = append(texts, string(csvFile(s).Data))
		}
		f.Add(strings.Join(texts, "\f"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		names := []string{"cost.csv", "supply.csv", "demand.csv", "high.csv"}
		var files []importer.File
		for i, part := range strings.SplitN(text, "\f", len(names)) {
			files = append(files, importer.File{Name: names[i], Data: []byte(part)})
		}
		if o := read(t, importer.Options{}, files...); len(o.problems)+len(o.errors) == 0 {
			t.Fatal("neither a problem nor an error")
		}
	})
}

// FuzzSolverModel does the same for a model in which one cell and one name are changed.
func FuzzSolverModel(f *testing.F) {
	var models []*example
	for _, e := range loadExamples(f) {
		if len(e.names) > 0 {
			f.Add(uint8(len(models)), uint8(9), uint8(0), "SUM(B6:D7)*2", uint8(0), "M!$B$6:$D$6,M!$B$7:$D$7")
			f.Add(uint8(len(models)), uint8(5), uint8(4), "", uint8(6), "(M!$F$6+1)/2")
			models = append(models, e)
		}
	}
	f.Fuzz(func(t *testing.T, model, row, col uint8, formula string, name uint8, refersTo string) {
		e := models[int(model)%len(models)]
		book := newWorkbook(t, e.sheets...)
		at, _ := excelize.CoordinatesToCellName(int(col%10)+1, int(row%12)+1)
		must(t, book.SetCellValue("M", at, 1)) // a stored value, so that excelize is not what is fuzzed
		must(t, book.SetCellFormula("M", at, formula))
		for i, defined := range e.names {
			if i == int(name) && refersTo != "" {
				defined.RefersTo = refersTo
			}
			must(t, book.SetDefinedName(&defined))
		}
		if o := read(t, importer.Options{}, xlsxFile(t, book)); len(o.problems)+len(o.errors) == 0 {
			t.Fatal("neither a problem nor an error")
		}
	})
}

// TestMangledExamples edits the examples cell by cell, which reaches more of the layout finder than editing bytes does.
func TestMangledExamples(t *testing.T) {
	tokens := strings.Split("||||0|1|2|-3|-|M|all|no limit|[1, 2]|<=|=|Leeds|Cork|Supply|Demand|Min supply|Max demand|Sell price|Total|Cost|Time|Low|High|From|To|"+
		"Product|Carrier|Week|Type|Hub|hubs|Throughput|Fixed cost|Cost per truck|Truck capacity|Min quantity|Latitude|Ignore|Read rates|Read demand|B2:C3|A:A|"+
		"Capacity|Shipments|seed|Source|Destination|Lane capacity|Cost (min)|#REF!", "|")
	examples := slices.DeleteFunc(loadExamples(t), (*example).hasFormulas)
	var last []importer.File
	defer func() { t.Logf("the last input was %s", last) }()
	for seed := range trials(5000) {
		a := &author{Rand: rand.New(rand.NewPCG(uint64(seed), 7))}
		var files []importer.File
		for _, s := range pick(a, examples...).sheets {
			s.rows = put(nil, s.rows, 0, 0)
			for range a.IntN(5) {
				switch row := a.IntN(len(s.rows) + 1); {
				case a.chance(8) && row < len(s.rows):
					s.rows = slices.Delete(s.rows, row, row+1)
				case a.chance(12):
					s.rows = transposed(s.rows)
				default:
					s.rows = put(s.rows, rows{{pick(a, tokens...)}}, row, a.IntN(7))
				}
			}
			files = append(files, csvFile(s))
		}
		last = files
		if o := read(t, importer.Options{}, files...); len(o.problems)+len(o.errors) == 0 {
			t.Fatal("neither a problem nor an error")
		}
	}
}
