package facts

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Unpivot finds the keys of the tables, whose lines must have their roles, and gives each its series.
// Those of lanes hold rates until the rules say otherwise.
func (b *Book) Unpivot() {
	for _, t := range b.Tables {
		t.findKeys()
	}
	b.chooseEnds()
	b.chooseKeys()
	b.findKinds()
	b.joinProducts()
	products := b.productNames()
	for _, t := range b.Tables {
		t.unpivot()
		for _, s := range t.Lists {
			if k := s.By[keys.Product]; s.Form == ByName && b.productOrPeriod(k) == keys.Period {
				k.Kind, s.By[keys.Period], s.By[keys.Product] = keys.Period, k, nil
			}
		}
		for _, s := range t.Lanes {
			s.findProduct(products)
		}
		b.enter(t)
	}
	b.findPeriodsInTitles()
	b.byPeriod = slices.ContainsFunc(slices.Concat(b.Lanes, b.Lists), func(s *Series) bool { return s.Only(keys.Period) != "" })
	for _, pin := range b.Pins {
		b.addPinned(pin)
	}
	all := make([][]*keys.Key, len(b.Tables))
	for i, t := range b.Tables {
		all[i] = t.Keys()
	}
	keys.Link(all)
}

func (t *Table) findKeys() {
	for _, a := range t.Axes() {
		splitLikely(a.Lines)
		var named []*Line
		if t.Routes == nil {
			named = withoutDescriptions(a.NamedLines())
			splitBounds(named)
		}
		a.Key = a.keyOf(named)
	}
}

func (b *Book) enter(t *Table) {
	t.firstLane, t.firstList = len(b.Lanes), len(b.Lists)
	b.Lanes, b.Lists = append(b.Lanes, t.Lanes...), append(b.Lists, t.Lists...)
}

func (t *Table) unpivot() {
	for _, a := range t.Axes() {
		for _, l := range a.Lines {
			if l.Role.OfPlace() {
				t.addLists(l)
			}
		}
	}
	rows, cols := t.Rows.Key, t.Cols.Key
	switch {
	case t.Routes != nil:
		t.addColumnsOfLanes()
	case rows.Len() == 0 || cols.Len() == 0:
	case rows.Kind != keys.Place:
		t.addTitledLists(t.Rows)
	case cols.Kind != keys.Place:
		t.addTitledLists(t.Cols)
	case min(rows.Len(), cols.Len()) == 1 && (!rows.Named || !cols.Named) && !t.Bordered():
		// A single line with no names across it is a list of something, or a lone figure.
	default:
		t.addBody(ReadTitle(t.titlesOfBody()))
	}
}

// titlesOfBody returns a table's titles, after the words that its headings have beside their names: "Cost to" of "Cost to Lyon".
func (t *Table) titlesOfBody() []table.Title {
	first := t.Cols.NamedLines()[0]
	if first.Name == "" || first.Bound != label.Whole {
		return t.AllTitles()
	}
	words := strings.Trim(strings.Replace(first.Heading, first.Name, "", 1), " _-")
	return append([]table.Title{{Text: words, Label: label.Parse(words)}}, t.AllTitles()...)
}

func (t *Table) addBody(title Title) *Series {
	s := &Series{Table: t, Finding: Finding{Role: role.Rate}, Title: title, From: t.Rows.Key, To: t.Cols.Key, By: t.By}
	s.head()
	t.Lanes = append(t.Lanes, s)
	return s
}

func (t *Table) addColumnsOfLanes() {
	if t.From.Len() == 0 {
		return
	}
	columns := t.Cols.NamedLines()
	isMoney := func(l *Line) bool {
		subject := SubjectOf(l.Label)
		return subject == Cost || subject == Profit || l.Label.IsMoneyPerUnit()
	}
	headed := slices.ContainsFunc(columns, isMoney)
	hasUnitRates := slices.ContainsFunc(columns, func(l *Line) bool { return isMoney(l) && !l.Label.Hints(label.Truck) })
	for _, l := range columns {
		own := l.withoutPeriod()
		texts := []table.Title{own}
		// A heading such as "Value" or "Low" leaves the subject to the list's title, unless another column has the rates.
		vague := own.Label.Only(0) || own.Label.IsBound()
		isBarePeriod := l.Period != "" && own.Text == ""
		if vague && !headed || isBarePeriod && !hasUnitRates || len(columns) == 1 {
			texts = append(texts, t.AllTitles()...)
		} else if t.Sheet.Label.IsBound() {
			texts = append(texts, t.Sheet)
		}
		s := &Series{Table: t, Line: l, Finding: Finding{Role: role.Rate}, Title: ReadTitle(texts), From: t.From, To: t.To, By: t.By}
		if l.Period != "" {
			s.By[keys.Period] = l.periodKey(l.Period)
		}
		s.head()
		t.Lanes = append(t.Lanes, s)
	}
}

// head gives a series of lanes its own heading: a route list's, or the nearest title that is more than the caption of an axis.
func (s *Series) head() {
	s.Bound = s.Title.Bound
	if s.Line != nil {
		s.Heading, s.Label = s.Line.Heading, s.Line.Label
		return
	}
	if i := slices.IndexFunc(s.Table.Titles, func(t table.Title) bool { return t.Distance <= table.Near && !t.Label.Is(label.AnyPlace) }); i >= 0 {
		s.Heading, s.Label = s.Table.Titles[i].Text, s.Table.Titles[i].Label
	}
}

// findProduct keys a series of lanes by the product that its heading, its title or its sheet names.
func (s *Series) findProduct(products map[string]string) {
	if len(products) == 0 || s.By[keys.Product] != nil {
		return
	}
	for _, text := range append([]table.Title{{Text: s.Heading}}, s.Table.AllTitles()...) {
		for _, id := range label.Phrases(text.Text) {
			// A single letter could be a word, unless it ends the title.
			if name := products[id]; name != "" && (len(id) > 1 || strings.HasSuffix(text.Text, name)) {
				s.By[keys.Product] = keys.Constant(keys.Product, name, s.Spot())
				return
			}
		}
	}
}

// addLists adds a line that has a number for each place: one series, or one for each share of it.
func (t *Table) addLists(l *Line) {
	s := t.newList(l)
	add := func(r role.Role, places *keys.Key) {
		if share := s; places.Len() > 0 && places.Kind == keys.Place {
			share.Role, share.Places = r, places
			t.Lists = append(t.Lists, &share)
		}
	}
	switch l.Form {
	case ByLanes:
		add(role.Supply, s.Places)
		add(role.Demand, s.Places)
	case ByType:
		types := t.Types()
		for _, r := range []role.Role{role.Supply, role.Demand, role.Throughput} {
			add(r, s.Places.Where(func(row int) bool { return types[row] == r }))
		}
	default:
		add(l.Role, s.Places)
	}
}

// Relist gives a line of a list a role that has only now come to light, and returns its series.
func (l *Line) Relist(f Finding) *Series {
	t := l.Axis.Table
	l.Finding = f
	s := t.newList(l)
	s.Label = l.Label
	t.Lists = append(t.Lists, &s)
	return &s
}

func (t *Table) newList(l *Line) Series {
	s := Series{Table: t, Line: l, Finding: l.Finding, Heading: l.Heading, Label: l.Label, Places: l.Axis.Other.Key, By: t.By}
	s.Bound = cmp.Or(l.Bound, t.boundOfLists())
	if title, _ := t.ListTitle(); t.RoleIn(l.Label) == role.None && !l.Guessed {
		s.Label = label.Parse(title + " " + l.Heading)
	}
	if t.Routes != nil {
		s.Places = t.endFor(l)
	}
	if l.Period != "" {
		s.By[keys.Period] = l.periodKey(l.Period)
	}
	if l.Form == ByName {
		s.By[keys.Product] = keys.Constant(keys.Product, l.Name, t.Spot(l.At))
	}
	return s
}

// endFor returns the end of a route list's lanes that a column is about.
func (t *Table) endFor(l *Line) *keys.Key {
	ofSources := l.Role.OfSource()
	if l.Role.OfEither() || l.Role == role.Throughput || l.Role == role.FixedCost {
		ofSources = l.SameForEach(t.From)
	}
	if ofSources {
		return t.From
	}
	return t.To
}

// addTitledLists adds a list for each product or period of a table whose title says what its numbers are.
func (t *Table) addTitledLists(by *Axis) {
	titled := t.titledRole()
	if titled == role.None || by.Other.Key.Kind != keys.Place {
		return
	}
	for _, l := range by.NamedLines() {
		l.Finding = Finding{Role: titled, Bound: l.Bound, Rule: "titled-table", Reason: "its table's title says so, and it is one of the " + by.Key.Kind.String()}
		s := t.newList(l)
		s.By[by.Key.Kind] = keys.Constant(by.Key.Kind, l.Heading, t.Spot(l.At))
		s.By[by.Key.Kind].Heading = by.captionOfPeriods()
		t.Lists = append(t.Lists, &s)
	}
}

// addPinned makes a table of a range that the user has given a role, unless it is a column of a route list.
func (b *Book) addPinned(pin Pin) {
	isColumn := func(t *Table) bool { return t.Routes != nil && t.Meets(pin.Area) && pin.First.Col == pin.Last.Col }
	if pin.Heading != "" || slices.ContainsFunc(b.Tables, isColumn) {
		return
	}
	var title Title
	if i := slices.IndexFunc(b.Lanes, func(s *Series) bool { return s.Area().Meets(pin.Area) }); i >= 0 {
		title = b.Lanes[i].Title
	}
	s := b.AddRange(pin.Area, pin.Role)
	if s.IsMatrix() && title != (Title{}) {
		s.Title = title
	}
}

// AddRange adds the facts of a range whose role is known, keyed by the names beside it. It must not be empty.
// A reader that knows where the numbers are makes a [Problem] of such series, and so ends in the one builder.
func (b *Book) AddRange(a grid.Area, r role.Role) *Series {
	t := b.Add(table.Around(a))
	t.Pinned = true
	t.findKeys()
	defer b.enter(t)
	found := Finding{Role: r, Rule: "pinned", Reason: "a Read setting gives its range"}
	if r.OfLane() {
		s := t.addBody(ReadTitle(t.Titles))
		s.Finding = found
		return s
	}
	l := t.Cols.Lines[0]
	if len(t.Cols.Lines) > 1 {
		l = t.Rows.Lines[0]
	}
	t.Lists = []*Series{{Table: t, Line: l, Finding: found, Heading: r.String(), Places: l.Axis.Other.Key}}
	return t.Lists[0]
}
