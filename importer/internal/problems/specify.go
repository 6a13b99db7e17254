package problems

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file hands each whole problem to the builder, and tells the user of every choice that was close.

func (f *finder) specifyAll(whole []*problem) (found []Found) {
	users := map[*facts.Table]int{}
	for _, p := range whole {
		for _, t := range p.tables() {
			users[t]++
		}
	}
	for _, p := range whole {
		if f.repeatsModel(p) {
			for _, s := range slices.Concat(p.lanes(), p.lists) {
				s.LeftOut, s.Harmless = "it repeats the numbers of the Solver model", true
			}
			continue
		}
		r := f.start(p)
		spec := f.specify(r, p)
		if spec != nil {
			spec.SharesLists = slices.ContainsFunc(p.lists, func(l *facts.Series) bool { return users[l.Table] > 1 })
		}
		found = append(found, Found{r, spec, p.tables(), true})
	}
	return found
}

// specify returns the facts of a problem, or nil if it is refused.
func (f *finder) specify(r *reading.Reading, p *problem) *facts.Problem {
	first := p.stages[0]
	switch {
	case p.isGuesswork():
		refuseBare(r, first.first().Table)
	case p.stepAfter != nil:
		refuseStep(r, p)
	case len(first.objectives) > mostObjectives:
		r.Failf(first.objectives[mostObjectives].Spot(), "there are more than %d objectives over the same places: keep the few that are to be balanced", mostObjectives)
	default:
		f.refuseUnmodelled(r, p)
	}
	if r.Failed() {
		markRead(r, p)
		return nil
	}
	refuseRivals(r, p)
	refuseQuantitiesAsRates(r, p)
	spec := &facts.Problem{Settings: f.settings(r.Home)}
	f.refuseSecondSupply(r, p)
	refuseCounts(r, p)
	checkSecondDemands(r, p, spec.Settings)
	for _, s := range p.stages {
		refuseSecondCost(r, s, spec.Settings)
	}
	if r.Failed() {
		markRead(r, p)
		return nil
	}
	specifyObjectives(r, spec, p)
	for _, s := range p.stages {
		spec.Leads = append(spec.Leads, s.lanesOf(s.first())...)
		f.specifyTerms(r, spec, s)
	}
	for _, l := range p.lists {
		if reason := f.includedInRates(p, l); reason != "" {
			l.LeftOut = reason
		} else {
			spec.Lists = append(spec.Lists, f.specifyList(r, p, l))
		}
	}
	spec.Lists = append(spec.Lists, p.implied...)
	for _, t := range p.tables() {
		spec.TypedHubs = append(spec.TypedHubs, t.TypedHubs()...)
	}
	f.priceDistances(r, spec, p)
	warnOfInformation(r, spec)
	f.suspectBareLanes(r, p)
	f.suspectListsBeside(r, p)
	f.warnOfTables(r, p)
	warnOfImplied(r, p)
	f.checkStock(r, p)
	refuseTotalsOfPeriods(r, p)
	warnOfSizes(r, spec)
	return spec
}

// isTurned reports whether the From of one of a stage's series is the destinations.
func (s *stage) isTurned(series *facts.Series) bool {
	straight, crossed := s.first().Agreement(series)
	return s.turned != (series.Table != s.first().Table && crossed > straight)
}

// lanesOf returns a measure's series, each turned to lie as the stage does.
func (s *stage) lanesOf(m *measure) (lanes []facts.Lanes) {
	for _, member := range m.members {
		l := facts.Lanes{Series: *member, Stage: s.depth, Lead: s.first().Table}
		if s.isTurned(member) {
			l.From, l.To = l.To, l.From
		}
		if len(m.members) == 1 {
			l.Bound = label.Whole
		}
		lanes = append(lanes, l)
	}
	return lanes
}

// warnOfBounds tells of each block that was taken for one end of a measure on the strength of a title with words of its own.
func warnOfBounds(r *reading.Reading, m *measure) {
	for _, s := range m.members {
		by := s.Title.BoundBy
		if len(m.members) == 1 || s.Bound == label.Whole {
			continue // it is no bound
		}
		if !s.IsMatrix() || by.Label.Plain {
			continue // its heading leaves no doubt
		}
		if by.OfFile || by.Distance != table.SheetDistance {
			r.Warnf(s.Spot(), "the block titled %s was read as one bound of the numbers in %s", cell.Quote(by.Text), r.Where(m.Area()))
		}
	}
}

// specifyTerms adds a stage's terms. What a truck holds is of use only with what it costs.
func (f *finder) specifyTerms(r *reading.Reading, spec *facts.Problem, s *stage) {
	byTruck := s.first().Role == role.TruckCost || s.term(role.TruckCost) >= 0
	if byTruck && s.term(role.TruckCapacity) < 0 {
		spec.Payload = f.Payload(r.Home)
	}
	for _, m := range s.terms {
		if m.Role == role.TruckCapacity && !byTruck {
			m.leaveOut("there is no Cost per truck to go with it, so the lanes carry any amount at their rates")
			continue
		}
		if m.Guessed {
			r.Warnf(m.Spot(), "%s was read as the most that each lane can carry, and not as a rate: head it Lane capacity if it is that, or Cost high if it is a rate", cell.Quote(m.Heading))
		}
		warnOfBounds(r, m)
		spec.Terms = append(spec.Terms, s.lanesOf(m)...)
	}
}

// includedInRates says why a place's cost for each unit is not to be counted again, if it is not.
func (f *finder) includedInRates(p *problem, l *facts.Series) string {
	if l.Role != role.HandlingCost {
		return ""
	}
	for _, s := range p.lanes() {
		if slices.ContainsFunc(f.Inputs(s), l.Area().Meets) {
			return "the rates are worked out from it"
		}
		by := s.Title.By
		titledAsCosts := s.IsMatrix() && by.Distance <= 1 && by.Label.Has(label.Cost)
		if titledAsCosts && by.Label.Hints(l.CostKind()) {
			return "the title " + cell.Quote(by.Text) + " says that the rates include it; if they do not, title them Cost"
		}
	}
	return ""
}

// specifyList returns a list as a problem sees it.
func (f *finder) specifyList(r *reading.Reading, p *problem, l *facts.Series) facts.List {
	list := facts.List{Series: *l, Receiving: l.Role.OfEither() && p.isOfDestinations(l)}
	if len(p.stages) > 1 {
		list.Stage = f.stageOf(p, l).depth
	}
	p.checkPeriods(r, l, f.settings(r.Home))
	switch {
	case !l.Guessed:
	case l.Heading == "":
		r.Warnf(l.First(0), "%s has no label, and was read as the %s, since %s: label it to be sure", r.Where(l.Area()), l.Role.Noun(), l.Reason)
	default:
		r.Warnf(l.Table.Spot(l.Line.At), "%s was read as the %s, since %s: head it %q to be sure", cell.Quote(l.Heading), l.Role.Noun(), l.Reason, l.Role)
	}
	return list
}

// isOfDestinations reports whether a list stands beside demands and no supplies, or along the destinations of the rates.
func (p *problem) isOfDestinations(l *facts.Series) bool {
	beside := func(source bool) bool {
		return slices.ContainsFunc(l.Table.Lists, func(o *facts.Series) bool {
			return o.Places == l.Places && o.Role.IsQuantity() && o.Role.OfSource() == source
		})
	}
	return beside(false) && !beside(true) || slices.ContainsFunc(p.stages, func(s *stage) bool { return s.end(false) == l.Places })
}

// suspectBareLanes points out a list of the problem's lanes that has no numbers, which the audit would pass over.
func (f *finder) suspectBareLanes(r *reading.Reading, p *problem) {
	for _, t := range keys.Around(f.Tables, p.first().Table.Index) {
		if t.Routes == nil || t.Cols.Has(func(l *facts.Line) bool { return !l.Textual || l.Role == role.None }) {
			continue
		}
		if t.StatusColumn() != nil {
			continue // it says which of them are closed
		}
		if slices.ContainsFunc(p.stages, func(s *stage) bool { return t.From.Meets(s.end(true)) && t.To.Meets(s.end(false)) }) {
			r.Suspect(t.Area, t.Sheet.Text, "it lists lanes, and has no number for them: to close them, add a column Barred with a 1 for each")
		}
	}
}

// suspectListsBeside points out prices or costs that stand beside the rates, and have no names by which the audit could tie them to the problem.
func (f *finder) suspectListsBeside(r *reading.Reading, p *problem) {
	rates := p.first().Table
	for _, l := range f.ListsNear(rates) {
		isMoney := l.Role.IsPrice() || l.Role.IsCost()
		if !isMoney || l.Places.Named || slices.Contains(p.lists, l) {
			continue
		}
		if t := l.Table; t.Grid == rates.Grid && t.First.Row <= rates.Last.Row && rates.First.Row <= t.Last.Row {
			r.Suspect(l.Area(), l.Heading, "nothing says which places it is for: write their names beside it")
		}
	}
}

func (f *finder) warnOfTables(r *reading.Reading, p *problem) {
	for _, t := range p.tables() {
		if len(t.Continued) > 0 {
			r.Warnf(t.Spot(t.Continued[0]), "the header comes again here, over other rows, so %s was read as one table", t.Rect)
		}
	}
	m := p.first()
	if fed := p.stages[0].feeds; fed != nil && len(p.stages) == 1 {
		r.Warnf(m.Spot(), "the destinations of this table are the sources of %s, but each has its own supplies and demands, so they were solved apart: to pass goods on, add the row \"hubs, all\"",
			r.Where(fed.first().Area()))
	}
	if last := p.stages[len(p.stages)-1]; len(p.stages) > 1 && last.depth == 0 && !f.settings(r.Home).Counted {
		r.Warnf(m.Spot(), "this table and %s share their supplies or their demands, and were solved as one problem: add the row \"counted, yes\" to end this warning", r.Where(last.first().Area()))
	}
	titles := m.Table.AllTitles()
	if i := slices.IndexFunc(titles, func(t table.Title) bool { return t.Distance != 0 && t.Label.Hints(label.Outdated) }); i >= 0 && len(f.stages) > 1 {
		r.Warnf(m.Spot(), "the title %s says that these rates may be out of date: to leave them out, add the row \"Ignore, %s\"", cell.Quote(titles[i].Text), m.Table.Rect)
	}
}

func warnOfImplied(r *reading.Reading, p *problem) {
	m := p.first()
	for _, l := range p.implied {
		if l.Implied == facts.Unlimited {
			r.Warnf(m.Spot(), "the sources have costs but no capacity, so each was read as having no limit: add a column Capacity if they have one")
		} else {
			r.Warnf(m.Spot(), "%s has no supplies or demands, and was read as an assignment: no row or column is used twice", r.Where(m.Area()))
		}
	}
}

// warnOfSizes points out that a low and a high capacity, each with its fixed cost, are more often two sizes of a plant than an interval.
func warnOfSizes(r *reading.Reading, spec *facts.Problem) {
	high := func(r role.Role) int {
		return slices.IndexFunc(spec.Lists, func(l facts.List) bool { return l.Role == r && l.Bound == label.High })
	}
	i := high(role.FixedCost)
	if i < 0 || high(role.Supply) < 0 {
		return
	}
	if spec.Lists[i].Form == facts.BySize || spec.Counted {
		return // the sheet has said which they are
	}
	r.Warnf(spec.Lists[i].First(0), "the low and high capacities and fixed costs were read as the ends of intervals: if they are sizes to choose from, head the fixed costs Low capacity and High capacity")
}
