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
	case l.Has(label.Capacity) && !l.Has(label.Demand|label.Origin), l.Is(label.Lane|label.Shipments) && ceiling, l.Is(label.Lane) && strings.Contains(l.Stem, "limit"):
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
	const near = 2
	var t title
	for _, text := range texts {
		l, ofSheet := text.Label, text.Distance == table.SheetDistance
		// Further off, a text may be about the whole sheet, as "Capacity study" is.
		s := subjectOf(l)
		trusted := l.Plain || text.Distance <= near && (s != shipments || len(strings.Fields(text.Text)) <= 4) && t.name == ""
		if t.subject == untold && s != untold && trusted && (t.name == "" || !ofSheet) {
			t.subject, t.by = s, text
			if l.Plain || text.Distance <= near {
				t.name = cmp.Or(t.name, label.WithoutBound(text.Text))
			}
		}
		if t.name == "" && text.Distance <= near && couldBeName(l) {
			t.name, t.by = label.WithoutBound(text.Text), text
		}
		if t.bound == label.Whole && l.Bound() != label.Whole && !l.Has(label.Supply|label.Demand) || t.bound == label.Whole && s == capacity {
			if l.Plain || text.Distance <= near || ofSheet && l.Has(label.Objective) {
				t.bound, t.boundBy = l.Bound(), text
			}
		}
		if t.sense == label.Unstated && !ofSheet && (t.by == text || l.Plain) {
			t.sense = l.Sense
		}
	}
	t.name = strings.Trim(t.name, " :")
	return t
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
