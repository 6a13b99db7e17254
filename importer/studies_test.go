package importer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

// describeStudies writes a problem's statuses, groups, scenarios and today's shipments.
func describeStudies(p *model.Problem) (words []string) {
	for _, s := range p.Sources {
		if s.Status != model.Available {
			words = append(words, "|", s.Status.String(), named(s.Name, s.Product))
		}
	}
	for _, d := range p.Destinations {
		if d.Status != model.Available {
			words = append(words, "|", d.Status.String(), "at", named(d.Name, d.Product))
		}
	}
	for _, lane := range p.ClosedLanes {
		words = append(words, "| closed", p.LaneName(lane))
	}
	for _, g := range p.Groups {
		words = append(words, "|", g.Name, "=", strings.Join(g.Places, "+"))
	}
	for _, s := range p.Scenarios {
		var edits []string
		for _, e := range s.Edits {
			edits = append(edits, describeEdit(e))
		}
		words = append(words, "|", s.Name+":", strings.Join(edits, ", "))
	}
	for i, s := range p.Today {
		if i == 0 {
			words = append(words, "| today")
		}
		word := named(named(named(s.From+">"+s.To, s.Product), s.Carrier), s.Period) + fmt.Sprint(":", s.Quantity)
		if s.Paid != nil {
			word += fmt.Sprint("@", *s.Paid)
		}
		words = append(words, word)
	}
	return words
}

func describeEdit(e model.Edit) string {
	what := strings.TrimSpace(string(e.What)+" "+e.Name) + " (" + e.Where.String() + ") "
	if e.What == model.SubjectStatus {
		return what + e.Status.String()
	}
	return what + map[model.Change]string{model.Replace: "= ", model.AddAmount: "by ", model.AddShare: "share "}[e.How] + e.Value.String()
}

const usualTable = ",Cork,Gent,Graz,Supply\nLeeds,8,6,10,35\nLyon,9,12,13,50\nDemand,45,20,10\n"

func TestAChangeThatIsFormattedAsAPercentageIsAShare(t *testing.T) {
	book := newWorkbook(t, sheet{"Rates", parseRows(t, usualTable)}, sheet{"Scenarios", parseRows(t, "Scenario,What,Change\nA,Rate,0.2\nB,Rate,0.2\n")})
	const builtInPercent = 9
	style, err := book.NewStyle(&excelize.Style{NumFmt: builtInPercent})
	must(t, err)
	must(t, book.SetCellStyle("Scenarios", "C2", "C2", style))
	want := outcome{problems: []string{usual + " | A: Rate (all) share 0.2 | B: Rate (all) by 0.2"}, warnings: []string{"C3 amount"}}
	compare(t, "as a workbook", read(t, importer.Options{}, xlsxFile(t, book)), want)
}

func TestAFolderJoinsItsFilesOfScenariosAndShipments(t *testing.T) {
	file := func(name, text string) importer.File { return csvFile(sheet{name, parseRows(t, text)}) }
	sheets := importer.ReadFolder(t.Context(), []importer.File{
		file("cost", "From,To,Cost\nLeeds,Cork,8\nLeeds,Gent,6\n"), file("supply", "Plant,Supply\nLeeds,35\n"), file("demand", "Shop,Demand\nCork,4\nGent,2\n"),
		file("study", "Scenario,What,Where,Change\nA,Demand,Cork,1\n"), file("actual_shipments", "From,To,Quantity,Freight paid\nLeeds,Cork,4,40\nLeeds,Gent,2,9\n"),
	}, importer.Options{Explain: true})
	var problems, rules []string
	for _, s := range sheets {
		if notes := slices.Concat(s.Errors, s.Warnings); len(notes) > 0 || len(s.Unread) > 0 {
			t.Errorf("%s has the notes %v, and leaves %v unread", s.File, notes, s.Unread)
		}
		if s.Problem != nil {
			problems = append(problems, describe(s.Problem))
		}
		for i := 0; s.Explanation != nil && i < len(s.Explanation.Headings); i++ {
			rules = append(rules, s.Explanation.Headings[i].Rule)
		}
	}
	want := "Leeds:35 -> Cork:4 Gent:2 | Cost 8 6 | A: Demand (Cork) by 1 | today Leeds>Cork:4@40 Leeds>Gent:2@9"
	if !slices.Equal(problems, []string{want}) {
		t.Errorf("the problems are %q, want %q", problems, want)
	}
	for _, rule := range []string{"table-of-scenarios", "todays-shipments", "freight-paid"} {
		if !slices.Contains(rules, rule) {
			t.Errorf("the explanation has the rules %v, and lacks %s", rules, rule)
		}
	}
}
