package facts

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Subject is what the title of some lanes' numbers says that they are.
type Subject uint8

// The subjects. Untold is a title with no known word in it, or none at all.
const (
	Untold Subject = iota
	Cost
	Profit
	Measure
	Shipments
	// Term is a limit or a fixed cost; [TermOf] says which.
	Term
)

// Title is what the texts around a series of lanes say about it.
type Title struct {
	// Name is its own title without its bound or sense. It may be empty.
	Name    string
	Subject Subject
	Bound   label.Bound
	Sense   label.Sense
	// By is the text that gave the subject, and BoundBy the one that gave the bound.
	By, BoundBy table.Title
}

// SubjectOf returns the subject that one text names.
func SubjectOf(l label.Label) Subject {
	switch {
	case TermOf(l) != role.None:
		return Term
	case l.First&label.Cost != 0:
		return Cost
	case l.First&label.Profit != 0:
		return Profit
	case l.First != 0:
		return Measure
	case l.Has(label.Shipments):
		return Shipments
	case l.Is(label.Price):
		return Cost
	}
	return Untold
}

// TermOf knows the titles of a lane's fixed cost, and of what a lane or a truck may carry.
func TermOf(l label.Label) role.Role {
	fixedCost := l.First&label.Cost != 0 && !l.Hints(label.Variable)
	if l.Has(label.Fixed) && (l.Plain || fixedCost) {
		return role.LaneFixedCost
	}
	if l.First&(label.Cost|label.Profit) != 0 {
		return role.None
	}
	return limitIn(l)
}

func limitIn(l label.Label) role.Role {
	ofSomethingElse := l.Hints(label.Per) || l.Has(label.Objective|label.Supply)
	ordered := l.Heads(label.Amount|label.Order) && l.Extreme() && !ofSomethingElse
	amount := ordered || l.Is(label.Shipments)
	floor, ceiling := l.Bound() == label.Low && l.Extreme(), l.Bound() == label.High
	switch {
	case l.NamesPayload():
		return role.TruckCapacity
	case l.NamesMinIfUsed():
		return role.MinIfUsed
	case floor && (amount || l.Is(label.Capacity)):
		return role.Minimum
	case l.Says(label.Mandatory) && (l.Has(label.Shipments) || l.Hints(label.Amount)):
		return role.Minimum
	case l.Has(label.Capacity) && !l.Has(label.Demand|label.Origin):
		return role.Capacity
	case ceiling && amount:
		return role.Capacity
	case l.Is(label.Lane) && (ceiling || l.Hints(label.Limit)):
		return role.Capacity
	}
	return role.None
}

// ReadTitle weighs the texts around a series of lanes, of which the nearest counts most.
func ReadTitle(texts []table.Title) Title {
	var t Title
	for _, text := range texts {
		text = plainClause(text)
		t.takeSubject(text)
		t.takeBound(text)
		t.takeSense(text)
	}
	// A unit such as €/t shows costs only where no title says profit.
	i := slices.IndexFunc(texts, func(text table.Title) bool { return text.Distance <= 1 && text.Label.IsMoneyPerUnit() })
	if i >= 0 && t.Subject == Untold && t.Sense == label.Unstated {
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

func (t *Title) takeSubject(text table.Title) {
	subject, own := SubjectOf(text.Label), text.Distance <= table.Near && t.Name == ""
	switch {
	case t.Subject == Untold && subject != Untold && t.trusts(text):
		t.Subject, t.By, t.Name = subject, text, cmp.Or(t.Name, label.WithoutBound(text.Text))
	case t.Subject == Untold && t.standsUnder(text):
		t.Subject, t.By, t.Name = subject, text, label.WithoutBound(text.Text)
	case own && couldBeName(text.Label):
		t.Name, t.By = label.WithoutBound(text.Text), text
	}
}

// trusts reports whether a text that names a subject is about these numbers.
func (t *Title) trusts(text table.Title) bool {
	const longestPlanTitle = 4 // words; "Plan for the spring tender" is a heading
	if t.Name != "" && text.Distance == table.SheetDistance {
		return false // a title of its own goes before its sheet's name
	}
	if text.Label.Plain || text.OfFile {
		return true
	}
	if text.Distance == table.SheetDistance && label.Parse(text.Label.WithoutNumbers()).Is(label.Cost) {
		return true // a sheet called "Cost 2026"
	}
	if SubjectOf(text.Label) == Shipments && len(strings.Fields(text.Text)) > longestPlanTitle {
		return false
	}
	return text.Distance <= table.Near && t.Name == ""
}

// standsUnder reports whether the title so far is a word for the places, in the corner under the real one.
func (t *Title) standsUnder(text table.Title) bool {
	subject := SubjectOf(text.Label)
	ofDistances := subject == Measure && text.Label.Has(label.Distance)
	ofRates := subject == Cost || subject == Profit || ofDistances
	oneBareWord := t.Sense == label.Unstated && !strings.Contains(t.Name, " ")
	return ofRates && text.Distance == 1 && oneBareWord
}

// couldBeName rules out the captions of a table's axes, such as "From / To".
func couldBeName(l label.Label) bool {
	return l.Stem != "" && !l.Plain && !l.Has(label.From|label.To|label.Supply|label.Demand|label.Remark)
}

func (t *Title) takeBound(text table.Title) {
	l, near := text.Label, text.Distance <= table.Near
	// "High demand" is a scenario's name, and "Low season" a sheet's.
	ofLanes := !l.Has(label.Supply|label.Demand) || TermOf(l) == role.Capacity
	endsFileName := text.OfFile && strings.HasPrefix(text.Text, label.WithoutBound(text.Text)) // tender_low.csv
	namesSheet := text.Distance == table.SheetDistance && l.Has(label.Objective)
	trusted := l.Plain || near || namesSheet || endsFileName
	switch {
	case t.Bound != label.Whole:
	case l.Bound() != label.Whole && ofLanes && trusted:
		t.Bound, t.BoundBy = l.Bound(), text
	case !near || t.Subject != Untold:
	case l.Heads(label.Optimistic):
		*t = Title{Bound: label.Low, BoundBy: text}
	case l.Heads(label.Pessimistic):
		*t = Title{Bound: label.High, BoundBy: text}
	}
}

// takeSense passes over a text about something else: "Maximise profit" over a block of costs.
func (t *Title) takeSense(text table.Title) {
	if t.Sense != label.Unstated || text.Distance == table.SheetDistance {
		return
	}
	subject := SubjectOf(text.Label)
	agrees := subject == Untold || subject == t.Subject || t.Subject == Untold
	if t.By == text || text.Label.Plain && agrees {
		t.Sense = text.Label.Sense
	}
}

// IsMoney reports whether the title names costs or profits.
func (t Title) IsMoney() bool { return t.Subject == Cost || t.Subject == Profit }

// Stated reports whether the title leaves no doubt that the numbers are an objective.
func (t Title) Stated() bool {
	named := t.Subject == Untold && t.Sense != label.Unstated && t.Name != ""
	return named || t.IsMoney() || t.Subject == Measure
}

// Maximized reports whether more is better.
func (t Title) Maximized() bool {
	return t.Sense == label.Maximize || t.Sense == label.Unstated && t.Subject == Profit
}

// SameAs reports whether two titles name one thing, perhaps in different weeks or years.
func (t Title) SameAs(o Title) bool { return t.gist() == o.gist() }

// gist returns the words that tell a title from others. It has none for plain costs, and for no title at all.
func (t Title) gist() string {
	words := label.Parse(t.Name).WithoutNumbers()
	bareUnit := t.Name == t.By.Text && t.By.Label.IsMoneyPerUnit() && t.By.Label.Heads(label.Money)
	if t.Subject == Cost && (bareUnit || label.Parse(words).Only(label.Cost)) {
		return ""
	}
	return words
}

// CostKind returns the words of a title that say which cost it is, as against its year or its carrier.
func (t Title) CostKind() (kind string) {
	for word := range strings.FieldsSeq(label.Parse(t.Name).Stem) {
		if l := label.Parse(word); l.Hints(label.Handling|label.Making|label.Variable|label.Extra|label.Leg) || l.Has(label.Profit|label.Price|label.Buy) {
			kind += word + " "
		}
	}
	return kind
}

// ListTitle returns a title that names the role of a list's numbers. It is not sure if that is only inferred, as supply is from "Plants".
func (t *Table) ListTitle() (text string, sure bool) {
	titles := t.AllTitles()
	for _, title := range titles {
		own := title.Distance <= table.Near || title.Distance == table.SheetDistance
		switch l := title.Label; {
		case title.Distance == 0 && l.Has(label.AnyPlace) && role.AttributeIn(t.Sheet.Label) != role.None:
			// "Supply region" heads the names.
		case own && t.RoleIn(l).IsAttribute():
			return title.Text, true
		case l.Is(label.Objective | label.Lane):
			return "", false
		case role.QuantityIn(l) != role.None:
			return title.Text, true
		}
	}
	for _, title := range titles {
		switch source, destination := title.Label.Is(label.From|label.Origin), title.Label.Is(label.To|label.Target); {
		case source && !destination:
			return role.Supply.Noun(), false
		case destination && !source:
			return role.Demand.Noun(), false
		}
	}
	return "", false
}

// boundOfLists returns the bound that a table's title gives to its supplies and demands.
func (t *Table) boundOfLists() label.Bound {
	for _, text := range t.AllTitles() {
		l := text.Label
		if l.Extreme() && role.QuantityIn(l) != role.None {
			continue // "Min supply" is a floor
		}
		// A bound stands at one end of a title: "Part (b), with a higher demand at Cork" names none.
		atOneEnd := text.Distance <= table.Near && label.WithoutBound(text.Text) != text.Text
		trusted := l.Plain || atOneEnd || text.OfFile
		if l.Bound() != label.Whole && trusted {
			return l.Bound()
		}
	}
	return label.Whole
}
