package facts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file finds out which numbers are for which periods.

// RunsOverPeriods reports whether a series is surely one of several for the same places in different periods, or holds such numbers.
func (s *Series) RunsOverPeriods() bool {
	k := s.By[keys.Period]
	return k != nil && (k.IsConstant() || k.Len() > 1 && s.Table.RepeatsRows())
}

// AreByPeriod reports whether some series make a plan over several periods. A column Week
// that has each customer once only describes the demands, unless the supplies have one too, or goods are kept.
func AreByPeriod(all []*Series) bool {
	has := func(test func(*Series) bool) bool { return slices.ContainsFunc(all, test) }
	hasSeveral := func(s *Series) bool { return s.By[keys.Period] != nil && s.By[keys.Period].Len() > 1 }
	if has((*Series).RunsOverPeriods) {
		return true
	}
	if !has(func(s *Series) bool { return s.Role.IsDemand() && hasSeveral(s) }) {
		return false
	}
	return has(func(s *Series) bool { return s.Role == role.HoldingCost || s.Role == role.Supply && hasSeveral(s) })
}

// HasPeriods reports whether a book that has been unpivoted may hold a plan over several periods, or a part of one.
func (b *Book) HasPeriods() bool {
	holds := b.hasHoldingCost()
	all := slices.DeleteFunc(slices.Concat(b.Lanes, b.Lists), func(s *Series) bool {
		if s.Places == nil {
			return !s.Role.OfLane()
		}
		joins := len(s.Table.Rows.Key.Joins)+len(s.Places.Joins) > 0
		return !joins && !s.Table.hasOwnLanes() || s.Form == Inferred && !holds
	})
	isDatedDemand := func(s *Series) bool { return s.Role.IsDemand() && s.Table.Column(role.Date) != nil }
	isOfSpan := func(s *Series) bool {
		return s.Role == role.Supply && (s.Label.Hints(label.Period) || s.Label.Says(label.Yearly))
	}
	return AreByPeriod(all) || slices.ContainsFunc(all, isDatedDemand) && (holds || slices.ContainsFunc(all, isOfSpan))
}

// hasOwnLanes reports whether a table is a route list, or has rates and something to ship. Columns that no rule has named pass for rates too.
func (t *Table) hasOwnLanes() bool {
	hasGoods := t.Has(func(r role.Role) bool { return r == role.Supply || r.IsStock() })
	return t.Routes != nil || len(t.Lanes) > 0 && hasGoods
}

// NamesPeriods reports whether a key's first names are dates, months, weeks or the like.
func NamesPeriods(k *keys.Key) bool {
	const enough = 3
	if k.Len() < 2 {
		return false
	}
	for i, n := range k.Names[:min(enough, k.Len())] {
		if _, _, dated := period.Split(n.Text); (!dated || isYear(n.Text)) && k.Spot(i).Cell().Kind != grid.Date {
			return false
		}
	}
	return true
}

func namesSeasons(k *keys.Key) bool {
	return !slices.ContainsFunc(k.Names, func(n keys.Name) bool { return !label.Parse(n.Text).Says(label.Seasons) })
}

// isYear reports whether the period in a text is a whole year, which more often tells versions apart than periods of one plan.
func isYear(text string) bool {
	name, _, _ := period.Split(text)
	p, _ := period.Parse(name)
	return p.Span == period.Year && p.IsDated()
}

// IsLaneEnd reports whether a name that could be a period's is a place in some route list, or in a table with no title of a list.
func (b *Book) IsLaneEnd(name string, own *Table) bool {
	const longestCode = 3
	id := label.Key(name)
	isPeriod := func(l *Line) bool { _, ok := period.Parse(l.Heading); return ok }
	for _, t := range keys.Around(b.Tables, own.Index) {
		if t.Routes != nil {
			if t.From.Find(id) >= 0 || t.To.Find(id) >= 0 {
				return true
			}
			continue
		}
		if _, sure := t.ListTitle(); t == own || sure {
			continue
		}
		for _, a := range t.Axes() {
			hasName := len(a.Other.Lines) > 1 && a.Has(func(l *Line) bool { return len(l.Heading) == len(name) && label.Key(l.Heading) == id })
			// Months down and across are the sources and destinations of a schedule.
			isCode := len(name) <= longestCode && slices.ContainsFunc([]byte(name), func(c byte) bool { return c >= '0' && c <= '9' })
			if hasName && (isCode && t.isTitledAsRates() || a.Other.Has(isPeriod)) {
				return true
			}
		}
	}
	return false
}

// isTitledAsRates reports whether a table has a title such as Cost, or borders.
func (t *Table) isTitledAsRates() bool {
	isBorder := func(l *Line) bool { return l.Label.Plain && role.QuantityIn(l.Label) != role.None }
	return ReadTitle(t.AllTitles()).Stated() || t.Rows.Has(isBorder) && t.Cols.Has(isBorder)
}

// periodKey returns the key of a line that is for one period, and enters that among its table's.
func (l *Line) periodKey(name string) *keys.Key {
	t := l.Axis.Table
	k := keys.Constant(keys.Period, name, t.Spot(l.At))
	k.Heading = l.Axis.captionOfPeriods()
	if t.periods == nil {
		t.periods = &keys.Key{Grid: t.Grid, Across: l.Axis.Across, Kind: keys.Period}
	}
	if _, last := t.periods.Extent(); t.periods.Across == l.Axis.Across && l.Index > last {
		t.periods.Add(l.Index, name, l.At, label.Whole)
	}
	return k
}

// withoutPeriod returns a line's heading as a title, but for the period that it is for.
func (l *Line) withoutPeriod() table.Title {
	if l.Period == "" {
		return table.Title{Text: l.Heading, Label: l.Label}
	}
	_, rest, _ := period.Split(l.Heading)
	return table.Title{Text: rest, Label: label.Parse(rest)}
}

// captionOfPeriods returns a title that says what the numbers along an axis count, as "Demand by week" does.
func (a *Axis) captionOfPeriods() string {
	for _, title := range a.Table.OwnTitles() {
		if title.Label.Hints(label.Period) {
			return title.Text
		}
	}
	return ""
}

// countsPeriods reports whether an axis is numbered, and a title says that those numbers are periods.
func (a *Axis) countsPeriods() bool {
	return a.Key.Numbered() && !a.Other.Key.Numbered() && a.captionOfPeriods() != ""
}

// keyByPeriod makes a table's key of periods from the finest of its columns for them. A column Year may say which January is meant.
func (t *Table) keyByPeriod() {
	var finest, years *keys.Key
	for _, l := range t.Columns() {
		if l.Role != role.Period {
			continue
		}
		k := t.keyColumn(l)
		if k.Len() > 1 && isYear(k.Names[0].Text) {
			years = k
		} else if finest == nil || k.Len() > finest.Len() {
			finest = k
		}
	}
	switch {
	case years == nil && finest == nil:
		return
	case finest == nil || finest.Len() == 1 && years != nil:
		finest = years
	case years != nil:
		finest = withYears(finest, years)
	}
	finest.Kind = keys.Period
	t.By[keys.Period] = finest
}

// withYears returns a key with each row's year in its name, if that has none.
func withYears(k, years *keys.Key) *keys.Key {
	if p, _ := period.Parse(k.Names[0].Text); p.IsDated() {
		return k
	}
	span := ""
	if k.Numbered() {
		span = period.SpanIn(k.Heading).String() + " "
	}
	joined := &keys.Key{Grid: k.Grid, Heading: k.Heading}
	first, last := k.Extent()
	for row := first; row <= last; row++ {
		at := grid.Pos{Row: row, Col: k.Names[0].At.Col}
		if name, year := k.Of(at), years.Of(at); name >= 0 && year >= 0 {
			joined.Add(row, span+k.Names[name].Text+" "+years.Names[year].Text, at, label.Whole)
		}
	}
	return joined
}

// titledPeriod is a series whose title, sheet or file names a period.
type titledPeriod struct {
	*Series
	key *keys.Key
}

// findPeriodsInTitles keys the blocks, sheets and files that are each for one period. Where every period has its own rates
// and quantities, each is a whole problem, and stays one unless a holding cost or a further table joins them.
func (b *Book) findPeriodsInTitles() {
	if len(b.Tables) < 2 && len(b.Lanes) < 2 {
		return
	}
	holds := b.hasHoldingCost()
	lanes, lists := b.titledPeriods(b.Lanes, holds), b.titledPeriods(b.Lists, holds)
	hasOwnRates := slices.ContainsFunc(lanes, func(s titledPeriod) bool { return s.Title.Subject != Term && s.Title.Subject != Shipments })
	isQuantityByPeriod := func(s *Series) bool { return s.Role.IsQuantity() && s.Form != Inferred && s.RunsOverPeriods() }
	if !holds && !slices.ContainsFunc(b.Lists, isQuantityByPeriod) && (hasOwnRates || len(lists) == 0) {
		return
	}
	for _, s := range slices.Concat(lanes, lists) {
		s.By[keys.Period] = s.key
	}
}

// titledPeriods returns the series that have a period in their titles, and beside them the like for another.
func (b *Book) titledPeriods(all []*Series, holds bool) (found []titledPeriod) {
	var titled []titledPeriod
	for _, s := range all {
		if s.By[keys.Period] != nil || s.Table.Column(role.Date) != nil {
			continue
		}
		if name := b.periodInTitles(s, holds); name != "" {
			titled = append(titled, titledPeriod{s, keys.Constant(keys.Period, name, s.Table.Spot(s.Table.First))})
		}
	}
	for i, s := range titled {
		if slices.ContainsFunc(keys.Around(titled, i), s.hasSibling) {
			found = append(found, s)
		}
	}
	return found
}

func (s titledPeriod) hasSibling(o titledPeriod) bool {
	if s.Role != o.Role || s.key.Shared(o.key) > 0 {
		return false
	}
	if s.Places != nil {
		return s.Places.Shared(o.Places) > 0 || s.Role.IsDemand()
	}
	return s.Title.Subject == o.Title.Subject && s.Alike(o.Series)
}

// periodInTitles returns the period that the nearest title of a series names. A year or a day is more often that of a version.
func (b *Book) periodInTitles(s *Series, holds bool) string {
	titles := s.Table.OwnTitles()
	if s.Line != nil {
		titles = slices.Insert(titles, 0, table.Title{Text: s.Heading, Label: s.Label})
	}
	for _, title := range titles {
		if title.Label.Plain {
			continue // it has no name or number
		}
		name, _, found := period.Split(title.Text)
		if !found {
			continue
		}
		p, _ := period.Parse(name)
		isOfVersion := p.IsDated() && (p.Span == period.Year || p.Span == period.Day)
		if (holds || !isOfVersion) && !b.IsLaneEnd(name, s.Table) {
			return name
		}
	}
	return ""
}
