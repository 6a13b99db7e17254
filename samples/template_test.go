package samples_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter"
	"github.com/greyhaul/greyhaul/importer"
)

// template is a template that is being filled in.
type template struct {
	*testing.T
	*excelize.File
}

func (f template) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func newTemplate(t *testing.T, kind string) template {
	var out bytes.Buffer
	f := template{T: t}
	f.must(exporter.Template(&out, kind, 2, 3))
	var err error
	f.File, err = excelize.OpenReader(&out)
	f.must(err)
	return f
}

// addRow types in the row below a table.
func (f template) addRow(sheet string, cells ...string) {
	rows, err := f.GetRows(sheet)
	f.must(err)
	f.must(f.SetSheetRow(sheet, fmt.Sprint("A", len(rows)+1), &cells))
}

// read insists on one problem, with nothing left out and no warning.
func (f template) read() importer.Sheet {
	f.Helper()
	data, err := f.WriteToBuffer()
	f.must(err)
	sheets := importer.Read(f.Context(), []importer.File{{Name: "plan.xlsx", Data: data.Bytes()}}, importer.Options{Strict: true})
	for _, s := range sheets {
		if len(s.Errors)+len(s.Warnings) > 0 {
			f.Fatalf("it reads with %v %v", s.Errors, s.Warnings)
		}
	}
	if sheets = slices.DeleteFunc(sheets, func(s importer.Sheet) bool { return s.Problem == nil }); len(sheets) != 1 {
		f.Fatalf("it has %d problems", len(sheets))
	}
	return sheets[0]
}

func (f template) lowestTotal() float64 {
	r, err := engine.Analyze(f.Context(), f.read().Problem, engine.Options{Draws: new(int64(0))})
	f.must(err)
	return r.Plan.Totals[0][0]
}

func TestTheMatrixIsTheListsProblemAndNamesEachPlaceOnce(t *testing.T) {
	f := newTemplate(t, "matrix")
	f.must(f.SetCellStr("Problem", "A2", "Leeds"))
	if got, want := f.lowestTotal(), newTemplate(t, "exact").lowestTotal(); got != want {
		t.Errorf("the matrix gives %v, and the lists %v", got, want)
	}
	if name := f.read().Problem.Sources[0].Name; name != "Leeds" {
		t.Errorf("the first source is %s", name)
	}
}

func TestRowsCanBeAddedToEveryTemplateOfLists(t *testing.T) {
	for _, kind := range slices.DeleteFunc(exporter.TemplateKinds(), func(kind string) bool { return kind == "matrix" }) {
		t.Run(kind, func(t *testing.T) {
			f := newTemplate(t, kind)
			before := f.lowestTotal()
			f.addRow("Places", "Leeds", "Source", "7")
			f.addRow("Places", "Hull", "Hub")
			if kind == "periods" {
				f.addRow("Places", "Cork", "Destination")
				f.addRow("Demand", "Cork", "3", "4")
			} else {
				f.addRow("Places", "Cork", "Destination", "", "7")
			}
			f.addRow("Lanes", "Leeds", "Hull", "1.5")
			f.addRow("Lanes", "Hull", "Cork", "2")
			if added := f.lowestTotal() - before; math.Abs(added-7*3.5) > 1e-6 {
				t.Errorf("7 units at 3.5 add %v", added)
			}
		})
	}
}

func TestEveryChoiceOfASettingIsTaken(t *testing.T) {
	f := newTemplate(t, "sites")
	if given := f.read().Settings; len(given) > 0 {
		t.Errorf("the template overrules the flags with %v", given)
	}
	guides, err := f.GetDataValidations("Settings")
	f.must(err)
	tried := 0
	for _, g := range guides {
		if g.Type != "list" || g.Sqref[0] != 'B' || *g.PromptTitle == "counted" {
			continue
		}
		for choice := range strings.SplitSeq(strings.Trim(g.Formula1, `"`), ",") {
			f.must(f.SetCellStr("Settings", g.Sqref, choice))
			given := f.read().Settings
			if tried++; *g.PromptTitle != "strict" && !slices.Contains(given, engine.Setting{Name: *g.PromptTitle, Value: choice}) {
				t.Errorf("%s, %s gives %v", *g.PromptTitle, choice, given)
			}
		}
		f.must(f.SetCellStr("Settings", g.Sqref, ""))
	}
	if f.addRow("Settings", "seed", "7"); tried == 0 || !slices.Equal(f.read().Settings, []engine.Setting{{Name: "seed", Value: "7"}}) {
		t.Errorf("after %d choices, a row of its own gives %v", tried, f.read().Settings)
	}
}

// A column that is not understood is a fault under the strict option.
func TestTheColumnsThatTheHelpOffersAreRead(t *testing.T) {
	for _, c := range []struct {
		kind, sheet string
		first       rune
		columns     []string
	}{
		{"exact", "Places", 'E', []string{"Min supply,10,10", "Min demand,,,5,5,5"}},
		{"exact", "Places", 'E', []string{"Max demand,,,200,200,200"}},
		{"exact", "Places", 'E', []string{"Buy price,10,10", "Sell price,,,50,50,50"}},
		{"exact", "Lanes", 'D', []string{"Time (min),1,2,3,4,5,6", "Lane capacity,90,90,,90,90,90"}},
		{"hubs", "Places", 'G', []string{"Fixed cost,,,100,120,90"}},
	} {
		t.Run(c.columns[0], func(t *testing.T) {
			f := newTemplate(t, c.kind)
			f.must(f.SetCellStr("Settings", "B2", "yes"))
			for j, column := range c.columns {
				f.must(f.SetSheetCol(c.sheet, fmt.Sprintf("%c1", c.first+rune(j)), new(strings.Split(column, ","))))
			}
			f.read()
		})
	}
}
