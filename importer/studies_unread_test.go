package importer_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer"
)

const wholeProblem = "From,To,Cost,Supply,Demand\nLeeds,Cork,8,50,45\n"

func TestScenariosInAnUnknownLayoutAreNotDroppedInSilence(t *testing.T) {
	for _, c := range []struct {
		name, text string
		warns      bool
	}{
		{"Scenarios", "Parameter,Base,Fuel up\nRate,0%,+10%\n", true},
		{"What-if", "Name,Description\nFuel,Rates up by a tenth\n", true},
		{"Assumptions", "Scenario,Rate,Demand\nFuel up,+10%,0%\n", true},
		{"Results", "Scenario,Total cost\nA,700\nB,650\n", false},
	} {
		book := newWorkbook(t, sheet{"Plan", parseRows(t, wholeProblem)}, sheet{c.name, parseRows(t, c.text)})
		got := read(t, importer.Options{}, xlsxFile(t, book))
		if warns := strings.Contains(fmt.Sprint(got.warnings), "no scenario was read"); len(got.problems) != 1 || warns != c.warns {
			t.Errorf("the sheet %s gives %q with the warnings %q", c.name, got.problems, got.warnings)
		}
	}
}

func TestASignUnderNewValueIsAFault(t *testing.T) {
	got := read(t, importer.Options{}, importer.File{Name: "plan.csv", Data: []byte(wholeProblem + "\n\nScenario,What,Where,Value\nMore,Supply,Leeds,+10\n")})
	if !strings.Contains(fmt.Sprint(got.errors), "under Change") {
		t.Errorf("the problems are %q, and the errors %q", got.problems, got.errors)
	}
}

func TestFileOfScenariosBesideAWholeProblem(t *testing.T) {
	whole := sheet{"plan", parseRows(t, wholeProblem)}
	const plain, headings = "Leeds:50 -> Cork:45 | Cost 8", "Scenario,What,Where,Change,New value\n"
	for _, host := range []importer.File{csvFile(whole), xlsxFile(t, newWorkbook(t, whole))} {
		for _, c := range []struct{ row, scenarios, warning string }{
			{"Boom,Demand,Cork,+10%\n", " | Boom: Demand (Cork) share 0.1", ""},
			{"Boom,Demand,Rome,+10%\n", "", "scenarios.csv were not used"},
			{"Lean,Max open,,,2\n", "", "scenarios.csv were not used"},
		} {
			var problems, warnings []string
			files := []importer.File{host, {Name: "scenarios.csv", Data: []byte(headings + c.row)}}
			for _, s := range importer.ReadFolder(t.Context(), files, importer.Options{}) {
				if s.Problem != nil {
					problems, warnings = append(problems, describe(s.Problem)), append(warnings, fmt.Sprint(s.Warnings))
				}
			}
			if !slices.Equal(problems, []string{plain + c.scenarios}) || !strings.Contains(warnings[0], cmp.Or(c.warning, "[]")) {
				t.Errorf("%q beside %s gives %q with the warnings %q", c.row, host.Name, problems, warnings)
			}
		}
	}
}
