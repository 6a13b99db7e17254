package importer_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

// describeContracts is the part of [describe] for limits, discounts, minimums if used and the maximum distance.
func describeContracts(p *model.Problem) (words []string) {
	for _, l := range p.Limits {
		words = append(words, "| limit", l.Title()+extra("min", &l.Min, false)+extra("max", l.Max, true)+
			extra("min share", &l.MinShare, false)+extra("max share", l.MaxShare, true)+extra("trucks", l.Trucks, true))
	}
	for _, tiers := range p.Tiers() {
		words = append(words, "| discount", p.Discounts[tiers[0]].Title()+":")
		for _, tier := range tiers {
			words = append(words, fmt.Sprintf("%v+=%v", p.Discounts[tier].From, p.Discounts[tier].Share))
		}
	}
	for lane := range p.MinIfUsed.Len() {
		if lane == 0 {
			words = append(words, "| if used")
		}
		words = append(words, p.MinIfUsed.At(lane).String())
	}
	if len(p.Distances) > 0 {
		words = append(words, fmt.Sprintf("| distances %.4g", p.Distances))
	}
	if p.MaxDistance != nil {
		words = append(words, fmt.Sprintf("| within %.4g", *p.MaxDistance))
	}
	return words
}

func TestFileOfContractsBesideAWholeProblem(t *testing.T) {
	whole := sheet{"plan", parseRows(t, "From,To,Carrier,Cost,Supply,Demand\nLeeds,Cork,Road,8,50,45\nLeeds,Cork,Rail,6,50,45\n")}
	const plain = "Leeds:50 -> Cork:45 | Cost Road=8/Rail=6"
	for _, host := range []importer.File{csvFile(whole), xlsxFile(t, newWorkbook(t, whole))} {
		for _, c := range []struct{ name, text, terms, warning string }{
			{"limits.csv", "Where,Max share\nRail,20%\n", " | limit Rail,max share=0.2", ""},
			{"carriers.csv", "Carrier,Capacity\nRail,20\n", " | limit Rail,max=20", ""},
			{"rebates.csv", "Carrier;From quantity;Discount\nRail;20;0,05\n", " | discount Rail: 20+=0.05", ""},
			{"other.csv", "Where,Max\nBarge,20\n", "", "other.csv!A1:B2 were not used"},
		} {
			var problems, warnings []string
			for _, s := range importer.ReadFolder(t.Context(), []importer.File{host, {Name: c.name, Data: []byte(c.text)}}, importer.Options{}) {
				if s.Problem != nil {
					problems, warnings = append(problems, describe(s.Problem)), append(warnings, fmt.Sprint(s.Warnings))
				}
			}
			if !slices.Equal(problems, []string{plain + c.terms}) || !strings.Contains(warnings[0], cmp.Or(c.warning, "[]")) {
				t.Errorf("%s beside %s gives %q with the warnings %q", c.name, host.Name, problems, warnings)
			}
		}
	}
}
