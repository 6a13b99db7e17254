package importer_test

import (
	"fmt"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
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
