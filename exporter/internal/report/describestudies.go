package report

import (
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// describeStudies gives [Describe] its lines for statuses, groups, scenarios and today's shipments.
func (r *report) describeStudies(line func(label, value string)) {
	const mostGroups, mostScenarios = 8, 30
	p := r.p
	line("Kept open", names(placesWith(p, model.KeptOpen), 8))
	line("Closed", names(placesWith(p, model.Closed), 8))
	line("Closed lanes", names(distinct(len(p.ClosedLanes), func(i int) string { return p.LaneName(p.ClosedLanes[i]) }), 3))
	label := "Groups"
	for _, g := range p.Groups[:min(len(p.Groups), mostGroups)] {
		line(label, words.Name(g.Name)+" has "+names(g.Places, 3))
		label = ""
	}
	label = "Scenarios"
	for _, s := range p.Scenarios[:min(len(p.Scenarios), mostScenarios)] {
		line(label, words.Name(s.Name)+": "+editsAsRead(s.Edits))
		label = ""
	}
	if more := len(p.Scenarios) - mostScenarios; more > 0 {
		line("", "and "+words.Count(more, "more scenario"))
	}
	line("Today", r.todayAsRead())
}

func placesWith(p *model.Problem, status model.Status) []string {
	return distinct(len(p.Sources)+len(p.Destinations), func(i int) string {
		if i < len(p.Sources) && p.Sources[i].Status == status {
			return p.Sources[i].Name
		}
		if j := i - len(p.Sources); j >= 0 && p.Destinations[j].Status == status {
			return p.Destinations[j].Name
		}
		return ""
	})
}

func editsAsRead(edits []model.Edit) string {
	const mostNamed = 3
	if len(edits) == 0 {
		return "the same as the base"
	}
	var parts []string
	for _, edit := range edits[:min(len(edits), mostNamed)] {
		what := string(edit.What)
		if edit.What == model.SubjectObjective {
			what = edit.Name
		}
		if where := edit.Where.String(); where != (model.Selection{}).String() {
			what += " (" + where + ")"
		}
		parts = append(parts, what+" "+changeAsRead(edit))
	}
	if more := len(edits) - mostNamed; more > 0 {
		parts = append(parts, "and "+words.Count(more, "more change"))
	}
	return strings.Join(parts, ", ")
}

func changeAsRead(edit model.Edit) string {
	isExact := edit.Value.Kind() == uncertain.KindExact
	sign := ""
	if edit.Value.Central() >= 0 {
		sign = "+"
	}
	switch {
	case edit.What == model.SubjectStatus:
		return edit.Status.String()
	case edit.What == model.SubjectSurcharge && edit.How != model.AddShare && isExact:
		return changeText(&edit)
	case edit.How == model.Replace:
		return "= " + edit.Value.String()
	case edit.How == model.AddShare && isExact:
		return sign + words.Number(100*edit.Value.Low()) + "%"
	case edit.How == model.AddShare:
		return "changed by a share of " + edit.Value.String()
	}
	return sign + edit.Value.String()
}

func (r *report) todayAsRead() string {
	if len(r.p.Today) == 0 {
		return ""
	}
	var shipped, paid float64
	lanes := map[[2]string]bool{}
	for _, s := range r.p.Today {
		shipped, lanes[[2]string{s.From, s.To}] = shipped+s.Quantity, true
		if s.Paid != nil {
			paid += *s.Paid
		}
	}
	text := r.unit.Count(shipped) + " on " + words.Count(len(lanes), "lane")
	if paid != 0 {
		text += ", for which " + r.currency.Amount(paid) + " was paid"
	}
	return text
}
