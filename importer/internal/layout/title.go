package layout

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// subject is what a block of numbers, one for each lane, is about.
type subject uint8

const (
	// untold is a block with no title, or one with no known word in it.
	untold subject = iota
	cost
	profit
	measure
	capacity
	shipments
	// unsupported is a fixed cost or a floor on each lane.
	unsupported
)

func (s subject) isObjective() bool { return s == cost || s == profit || s == measure }

// title is what the texts around a block say about it.
type title struct {
	// name is the block's own title without its bound or sense. It may be empty.
	name    string
	subject subject
	bound   label.Bound
	sense   label.Sense
	// by is the text that gave the subject, and boundBy the one that gave the bound.
	by, boundBy table.Title
	// presumed is set for capacities whose title could also be that of the highest rates.
	presumed bool
}

func subjectOf(l label.Label) subject {
	floor, ceiling := l.Bound() == label.Low && l.Extreme(), l.Bound() == label.High
	switch {
	case l.Has(label.Fixed) && l.Plain, floor && l.Is(label.Shipments) && !l.Has(label.Objective):
		return unsupported
	case l.First&label.Cost != 0:
		return cost
	case l.First&label.Profit != 0:
		return profit
	case l.Has(label.Capacity) && !l.Has(label.Demand|label.Origin), l.Is(label.Lane|label.Shipments) && ceiling, l.Is(label.Lane) && l.Hints(label.Limit):
		return capacity
	case l.First != 0:
		return measure
	case l.Has(label.Shipments):
		return shipments
	case l.Is(label.Price):
		return cost
	}
	return untold
}

// readTitle weighs the texts around a block, of which the nearest counts most.
func readTitle(texts []table.Title) title {
	var t title
	for _, text := range texts {
		text = plainClause(text)
		t.takeSubject(text)
		t.takeBound(text)
		t.takeSense(text)
	}
	t.name = strings.Trim(t.name, " :")
	return t
}

// plainClause cuts a title that speaks of both profit and cost down to the part that is plainly
// about the numbers: "delivery costs" in "Non-profit food bank: delivery costs".
func plainClause(text table.Title) table.Title {
	if l := text.Label; l.Plain || !l.Has(label.Profit) || !l.Has(label.Cost) {
		return text
	}
	for clause := range strings.SplitSeq(strings.NewReplacer(" - ", ":", "–", ":", "—", ":", ",", ":", ";", ":").Replace(text.Text), ":") {
		if l := label.Parse(clause); l.Is(label.Cost | label.Profit) {
			text.Text, text.Label = strings.TrimSpace(clause), l
			break
		}
	}
	return text
}

// takeSense passes over a text about something else: "Maximise profit" over a block of costs.
func (t *title) takeSense(text table.Title) {
	s := subjectOf(text.Label)
	ofBlock := text.Label.Plain && (s == untold || s == t.subject || t.subject == untold)
	if t.sense == label.Unstated && text.Distance != table.SheetDistance && (t.by == text || ofBlock) {
		t.sense = text.Label.Sense
	}
}

// near is how far above a block its own title stands. Further off, a text may be about the whole sheet.
const near = 2

func (t *title) takeSubject(text table.Title) {
	const longestPlanTitle = 4 // words; "Plan for the spring tender" is a heading
	l, s := text.Label, subjectOf(text.Label)
	own := text.Distance <= near && t.name == ""
	trusted := l.Plain || text.OfFile || own && (s != shipments || len(strings.Fields(text.Text)) <= longestPlanTitle)
	switch {
	case t.subject == untold && s != untold && trusted && (t.name == "" || text.Distance != table.SheetDistance):
		t.subject, t.by, t.name = s, text, cmp.Or(t.name, label.WithoutBound(text.Text))
	case own && couldBeName(l):
		t.name, t.by = label.WithoutBound(text.Text), text
	}
}

func (t *title) takeBound(text table.Title) {
	l := text.Label
	// "High demand" is a scenario's name, and "Low season" a sheet's.
	ofLanes := !l.Has(label.Supply|label.Demand) || subjectOf(l) == capacity
	suffix := text.OfFile && strings.HasPrefix(text.Text, label.WithoutBound(text.Text)) // tender_low.csv
	trusted := l.Plain || text.Distance <= near || text.Distance == table.SheetDistance && l.Has(label.Objective) || suffix
	if t.bound == label.Whole && l.Bound() != label.Whole && ofLanes && trusted {
		t.bound, t.boundBy = l.Bound(), text
	}
}

// firstName names the first objective. Titles such as "Unit cost" and "Outbound freight, week 12"
// make poor names for a total, and are kept only where there are other objectives to tell it from.
func (t title) firstName(priced, several bool) string {
	const longest = 40
	apt := t.by.Distance == 0 || t.by.Label.Plain && t.by.Distance != table.SheetDistance
	revenue := t.subject == profit && t.by.Label.Plain && !priced && !strings.Contains(strings.ToLower(t.name), "profit")
	keep := revenue || t.subject == measure || t.subject == untold && t.stated() || several && apt && len(t.name) <= longest && t.subject != shipments
	switch {
	case keep && t.name != "" && (!priced || t.subject == profit):
		return t.name
	case priced || t.maximized() && t.subject != cost:
		return "Profit"
	}
	return "Cost"
}

// couldBeName rules out the captions of a table's axes, such as "From / To".
func couldBeName(l label.Label) bool {
	return l.Stem != "" && !l.Plain && !l.Has(label.From|label.To|label.Supply|label.Demand|label.Remark)
}

// writtenTitle reads a report's own title: a name, and its sense in brackets.
func writtenTitle(text string) title {
	if name, ok := strings.CutSuffix(text, " (max)"); ok {
		return title{name: name, subject: measure, sense: label.Maximize}
	}
	if name, ok := strings.CutSuffix(text, " (min)"); ok {
		return title{name: name, subject: measure, sense: label.Minimize}
	}
	return title{name: text, subject: capacity}
}

// stated reports whether the title leaves no doubt that the block is an objective.
func (t title) stated() bool {
	return t.subject.isObjective() || t.subject == untold && t.sense != label.Unstated && t.name != ""
}

func (t title) maximized() bool {
	return t.sense == label.Maximize || t.sense == label.Unstated && t.subject == profit
}

// sameAs reports whether two titles name one thing, perhaps in different weeks or years.
func (t title) sameAs(o title) bool {
	key := func(t title) string {
		words := strings.Fields(label.Parse(t.name).Stem)
		kept := words[:0]
		for _, w := range words {
			if strings.ContainsFunc(w, unicode.IsLetter) {
				kept = append(kept, w)
			}
		}
		if len(kept) == 0 || t.subject == cost && label.Parse(strings.Join(kept, " ")).Only(label.Cost) {
			return "cost"
		}
		return strings.Join(kept, " ")
	}
	return key(t) == key(o)
}
