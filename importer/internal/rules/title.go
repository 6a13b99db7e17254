package rules

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Subject is what the title of a block says that it holds.
type Subject uint8

// The subjects. Untold is a block with no title, or one with no known word in it.
const (
	Untold Subject = iota
	Cost
	Profit
	Measure
	Shipments
	capacity
	minimum
	fixedCost
	truckSize
)

// Title is what the texts around a block say about it.
type Title struct {
	// Name is the block's own title without its bound or sense. It may be empty.
	Name    string
	Subject Subject
	Bound   label.Bound
	Sense   label.Sense
	// By is the text that gave the subject, and BoundBy the one that gave the bound.
	By, BoundBy table.Title
}

func subjectOf(l label.Label) Subject {
	switch limit := limitOf(l); {
	case l.Has(label.Fixed) && (l.Plain || l.First&label.Cost != 0 && !l.Hints(label.Variable)):
		return fixedCost
	case l.First&label.Cost != 0:
		return Cost
	case l.First&label.Profit != 0:
		return Profit
	case limit != Untold:
		return limit
	case l.First != 0:
		return Measure
	case l.Has(label.Shipments):
		return Shipments
	case l.Is(label.Price):
		return Cost
	}
	return Untold
}

// limitOf knows the titles of what a lane or a truck may carry.
func limitOf(l label.Label) Subject {
	floor, ceiling := l.Bound() == label.Low && l.Extreme(), l.Bound() == label.High
	inTrucks := strings.Contains(l.Stem, "trucks") || strings.Contains(l.Stem, "loads")
	amount := l.Is(label.Shipments) || l.Heads(label.Amount|label.Order) && l.Extreme() && !l.Hints(label.Per) && !l.Has(label.Objective|label.Supply)
	switch {
	case l.Heads(label.Truck) && !inTrucks && (l.Has(label.Capacity) || l.Hints(label.Size) || l.Hints(label.Per) && l.Hints(label.Goods|label.Amount) && l.Only(0)), l.Stem == "payload":
		return truckSize
	case floor && (amount || l.Is(label.Capacity)):
		return minimum
	case l.Has(label.Capacity) && !l.Has(label.Demand|label.Origin), ceiling && (amount || l.Is(label.Lane)), l.Is(label.Lane) && l.Hints(label.Limit):
		return capacity
	}
	return Untold
}

// readTitle weighs the texts around a block, of which the nearest counts most.
func readTitle(texts []table.Title) Title {
	var t Title
	for _, text := range texts {
		text = plainClause(text)
		t.takeSubject(text)
		t.takeBound(text)
		t.takeSense(text)
	}
	// A unit such as €/t shows costs only where no title says profit.
	if i := slices.IndexFunc(texts, func(text table.Title) bool { return text.Distance <= 1 && text.Label.IsMoneyPerUnit() }); i >= 0 && t.Subject == Untold && t.Sense == label.Unstated {
		t.Subject, t.By, t.Name = Cost, texts[i], cmp.Or(t.Name, label.WithoutBound(texts[i].Text))
	}
	t.Name = strings.Trim(t.Name, " :")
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
func (t *Title) takeSense(text table.Title) {
	s := subjectOf(text.Label)
	ofBlock := text.Label.Plain && (s == Untold || s == t.Subject || t.Subject == Untold)
	if t.Sense == label.Unstated && text.Distance != table.SheetDistance && (t.By == text || ofBlock) {
		t.Sense = text.Label.Sense
	}
}

func (t *Title) takeSubject(text table.Title) {
	const longestPlanTitle = 4 // words; "Plan for the spring tender" is a heading
	l, s := text.Label, subjectOf(text.Label)
	own := text.Distance <= table.Near && t.Name == ""
	trusted := l.Plain || text.OfFile || own && (s != Shipments || len(strings.Fields(text.Text)) <= longestPlanTitle)
	switch {
	case t.Subject == Untold && s != Untold && trusted && (t.Name == "" || text.Distance != table.SheetDistance):
		t.Subject, t.By, t.Name = s, text, cmp.Or(t.Name, label.WithoutBound(text.Text))
	case t.Subject == Untold && (s == Cost || s == Profit || s == Measure && l.Has(label.Distance)) && text.Distance == 1 && t.Sense == label.Unstated && !strings.Contains(t.Name, " "):
		t.Subject, t.By, t.Name = s, text, label.WithoutBound(text.Text) // the corner was a word for the places
	case own && couldBeName(l):
		t.Name, t.By = label.WithoutBound(text.Text), text
	}
}

func (t *Title) takeBound(text table.Title) {
	l := text.Label
	// "High demand" is a scenario's name, and "Low season" a sheet's.
	ofLanes := !l.Has(label.Supply|label.Demand) || subjectOf(l) == capacity
	suffix := text.OfFile && strings.HasPrefix(text.Text, label.WithoutBound(text.Text)) // tender_low.csv
	trusted := l.Plain || text.Distance <= table.Near || text.Distance == table.SheetDistance && l.Has(label.Objective) || suffix
	switch {
	case t.Bound != label.Whole:
	case l.Bound() != label.Whole && ofLanes && trusted:
		t.Bound, t.BoundBy = l.Bound(), text
	case text.Distance <= table.Near && l.Heads(label.Optimistic) && t.Subject == Untold:
		*t = Title{Bound: label.Low, BoundBy: text}
	case text.Distance <= table.Near && l.Heads(label.Pessimistic) && t.Subject == Untold:
		*t = Title{Bound: label.High, BoundBy: text}
	}
}

// FirstName names the first objective. Titles such as "Unit cost" and "Outbound freight, week 12"
// make poor names for a total, and are kept only where there are other objectives to tell it from.
func (t Title) FirstName(priced, several bool) string {
	const longest = 40
	apt := t.By.Distance == 0 || t.By.Label.Plain && t.By.Distance != table.SheetDistance
	revenue := t.Subject == Profit && t.By.Label.Plain && !priced && !strings.Contains(strings.ToLower(t.Name), "profit")
	keep := revenue || t.Subject == Measure || t.Subject == Untold && t.Stated() || several && apt && len(t.Name) <= longest && t.Subject != Shipments
	switch {
	case keep && t.Name != "" && (!priced || t.Subject == Profit):
		return t.Name
	case priced || t.Maximized() && t.Subject != Cost:
		return "Profit"
	}
	return "Cost"
}

// couldBeName rules out the captions of a table's axes, such as "From / To".
func couldBeName(l label.Label) bool {
	return l.Stem != "" && !l.Plain && !l.Has(label.From|label.To|label.Supply|label.Demand|label.Remark)
}

// Stated reports whether the title leaves no doubt that the block is an objective.
func (t Title) Stated() bool {
	return t.Subject >= Cost && t.Subject <= Measure || t.Subject == Untold && t.Sense != label.Unstated && t.Name != ""
}

// Maximized reports whether more is better.
func (t Title) Maximized() bool {
	return t.Sense == label.Maximize || t.Sense == label.Unstated && t.Subject == Profit
}

// SameAs reports whether two titles name one thing, perhaps in different weeks or years.
func (t Title) SameAs(o Title) bool { return t.key() == o.key() }

func (t Title) key() string {
	words := slices.DeleteFunc(strings.Fields(label.Parse(t.Name).Stem), func(w string) bool { return !strings.ContainsFunc(w, unicode.IsLetter) })
	key := strings.Join(words, " ")
	if key == "" || t.Subject == Cost && (label.Parse(key).Only(label.Cost) || t.By.Label.IsMoneyPerUnit() && t.Name == t.By.Text && t.By.Label.Heads(label.Money)) {
		return "cost"
	}
	return key
}

// Kind returns the words of a title that say which cost it is, as against its year or its carrier.
func (t Title) Kind() (kind string) {
	for word := range strings.FieldsSeq(label.Parse(t.Name).Stem) {
		if l := label.Parse(word); l.Hints(label.Handling|label.Making|label.Variable|label.Extra|label.Leg) || l.Has(label.Profit|label.Price|label.Buy) {
			kind += word + " "
		}
	}
	return kind
}
