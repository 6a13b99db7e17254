// Package label reads headings and titles: which mean supply, cost, a lower
// bound and so on, in several languages and among units and punctuation.
package label

import (
	"slices"
	"strings"
	"sync"
)

// Bound says which value of an uncertain number a cell gives.
type Bound uint8

// The bounds, in the order of their values.
const (
	Whole Bound = iota
	Low
	LikelyLow
	Likely
	LikelyHigh
	High
	Deviation
)

// Sense says whether an objective is minimised or maximised.
type Sense uint8

// The senses.
const (
	Unstated Sense = iota
	Minimize
	Maximize
)

// Label is what a heading says.
type Label struct {
	concepts Concept
	hints    Hint
	// strange is set if a word outside brackets is neither a concept nor a hint.
	strange bool
	// First is the meaning of the first word that names an objective or shipments.
	First Concept
	// Plain is set if every word outside brackets is known: "Supply (t)" is plain, and "Acme Supply" is not.
	Plain bool
	Sense Sense
	// Stem is the words other than bounds, which "Cost low" and "High cost" share.
	Stem string
}

const (
	bounds = low | likely | high | minimum | maximum | deviation
	// Objective is any word that names an objective.
	Objective = Cost | Profit | Measure
	// AnyPlace is any word for a kind of place or an end of a lane.
	AnyPlace = From | To | Origin | Target | Place
)

// Has reports whether the label has any of the concepts.
func (l Label) Has(c Concept) bool { return l.concepts&c != 0 }

// Is reports whether the label is plain and has any of the concepts.
func (l Label) Is(c Concept) bool { return l.Plain && l.Has(c) }

// Only reports whether the label is plain and, filler apart, has no concept but these.
func (l Label) Only(c Concept) bool { return l.Plain && l.concepts&^(c|filler) == 0 }

// SaysMaximize reports whether the label has a verb such as "maximise", and not merely "(max)", and none of the opposite sense.
func (l Label) SaysMaximize() bool { return l.Has(maximize) && !l.Has(minimize) }

// IsBound reports whether the label is a bound and nothing else.
func (l Label) IsBound() bool { return l.Has(bounds) && l.Only(bounds) }

// Extreme reports whether the bound was written as min or max, which beside a quantity is a floor or a ceiling.
func (l Label) Extreme() bool { return l.Has(minimum | maximum) }

// Bound returns the bound that the label names.
func (l Label) Bound() Bound {
	switch lower, upper := l.Has(low|minimum), l.Has(high|maximum); {
	case l.Has(deviation):
		return Deviation
	case lower && upper:
		return Whole
	case l.Has(likely) && lower:
		return LikelyLow
	case l.Has(likely) && upper:
		return LikelyHigh
	case l.Has(likely):
		return Likely
	case lower:
		return Low
	case upper:
		return High
	}
	return Whole
}

var dictionary = sync.OnceValue(func() map[string]Concept {
	known := map[string]Concept{}
	for _, entry := range vocabulary {
		for word := range strings.FieldsSeq(entry.words) {
			known[plainLetters(word)] |= entry.concept
		}
	}
	return known
})

// Parse reads a heading.
func Parse(text string) Label {
	const longest = 300 // beyond this it is prose
	const usualWords = 8
	if text == "" || len(text) > longest {
		return Label{}
	}
	var (
		l               = Label{Plain: true}
		stem            = make([]string, 0, usualWords)
		inside, outside Concept
	)
	for _, w := range appendWords(make([]word, 0, usualWords), text) {
		concept, hint := meaning(w.text), hintOf(w.text)
		l.hints |= hint
		if concept&(bounds|minimize|maximize) == 0 && w.text != "most" {
			stem = append(stem, w.text)
		}
		if w.bracketed {
			inside |= concept
			continue
		}
		l.strange = l.strange || concept == 0 && hint == 0
		if concept&(filler|bounds) == filler && outside&(Supply|Demand|Objective) != 0 {
			concept = filler // the days of "Supply in days" are a unit
		}
		outside |= concept
		l.Plain = l.Plain && concept != 0
		if l.First == 0 {
			l.First = concept & Objective
		}
	}
	l.concepts = outside | inside&(bounds|minimize|maximize)
	if outside&^(filler|AnyPlace|bounds) == 0 {
		l.concepts |= inside
		l.First = inside & Objective
	}
	l.Plain = l.Plain && l.concepts != 0 && !strings.HasPrefix(text, "=") && !strings.HasPrefix(text, "@") // =SUM(A1) is a name
	l.hints |= moneyIn(text, l.hints)
	l.Stem = strings.Join(stem, " ")
	l.Sense = senseOf(l.Has(minimize) || inside&minimum != 0, l.Has(maximize) || inside&maximum != 0)
	return l
}

func senseOf(lower, upper bool) Sense {
	switch {
	case upper && !lower:
		return Maximize
	case lower && !upper:
		return Minimize
	}
	return Unstated
}

// moneyIn returns the hints that symbols give: a currency, thousands of it, and the slash of "€/t".
func moneyIn(text string, hints Hint) Hint {
	if strings.Contains(text, "$") || !isASCII(text) && strings.ContainsAny(text, "€£¥₹₽₩") {
		if hints |= Money; slices.ContainsFunc([]string{"k€", "k$", "$k", "£k", "€k"}, func(unit string) bool { return strings.Contains(text, unit) }) {
			hints |= Thousands
		}
	}
	if hints&Money != 0 && strings.Contains(text, "/") {
		hints |= Per
	}
	return hints
}

func meaning(word string) Concept {
	known := dictionary()
	if concept, ok := known[word]; ok {
		return concept
	}
	for _, ending := range endings {
		if strings.HasSuffix(word, ending) {
			return known[ending]
		}
	}
	return 0
}

// WithoutBound returns a heading without the bound or sense at its start or end: "Cost" for "Cost (low)".
func WithoutBound(text string) string {
	const around = " \t\n_-–:,/"
	for changed := true; changed; {
		changed = false
		for i, r := range text {
			if i == 0 || !strings.ContainsRune(around+"([", r) {
				continue
			}
			if head, tail := text[:i], text[i:]; marksBound(tail) && balanced(head) {
				text, changed = strings.TrimRight(head, around), true
			} else if marksBound(head) && balanced(head) && strings.Trim(tail, around) != "" && !goesWithBound(split(tail)) {
				text, changed = strings.TrimLeft(tail, around), true
			}
			if changed {
				break
			}
		}
	}
	return text
}

func marksBound(text string) bool {
	words := split(text)
	found := false
	for _, w := range words {
		switch {
		case meaning(w.text)&(bounds|minimize|maximize) != 0:
			found = true
		case !goesWithBound([]word{w}):
			return false
		}
	}
	return found
}

// goesWithBound reports whether the first word belongs to a bound's name, as in "upper bound" and "most likely".
func goesWithBound(words []word) bool {
	return len(words) > 0 && slices.Contains([]string{"most", "bound", "dev", "estimate"}, words[0].text)
}

func balanced(text string) bool { return strings.Count(text, "(") == strings.Count(text, ")") }

// IsLimit reports whether the label is the bare "LB" or "UB" of a linear programme, or "Lower" or "Upper".
func (l Label) IsLimit() bool { return l.Hints(Bounding) && l.IsBound() }

// IsMoneyPerUnit reports whether a label gives no more than a unit such as "€/t", or a price with words of its own.
func (l Label) IsMoneyPerUnit() bool {
	return (l.Hints(Money) && (l.Hints(Per) || l.Stem == "" || l.Heads(Money) && l.concepts&^filler == 0) || l.Has(Price)) && !l.Has(Objective&^Measure|Buy|Sell|Supply|Demand|Total|Fixed)
}

// IsUnit reports whether a label is a unit of distance or time and nothing else, as "km" and "Hours" are.
func (l Label) IsUnit() bool {
	return l.Has(Measure) && l.Sense == Unstated && !strings.Contains(l.Stem, " ") && meaning(l.Stem)&filler != 0
}
