package problems

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// mostObjectives bounds the work on a sheet with thousands of blocks over the same places.
const mostObjectives = 100

// stage is the measures over one set of lanes.
type stage struct {
	objectives, terms []*measure
	// rival is a second measure that could just as well hold the rates.
	rival *measure
	// turned is set if the first objective's From is the destinations.
	turned bool
	// lists holds those that it would take by itself.
	lists []*facts.Series
	// depth counts the stages that goods pass before it.
	depth int
	// feeds is a whole problem whose sources are this one's destinations.
	feeds *stage
	// index is its place among the finder's.
	index int
}

func (s *stage) first() *measure { return s.objectives[0] }

// end returns the stage's sources, or its destinations.
func (s *stage) end(source bool) *keys.Key { return s.first().End(source != s.turned) }

func (s *stage) term(r role.Role) int {
	return slices.IndexFunc(s.terms, func(m *measure) bool { return m.Role == r })
}

// has reports whether one of the stage's series passes the test.
func (s *stage) has(test func(*facts.Series) bool) bool {
	in := func(m *measure) bool { return slices.ContainsFunc(m.members, test) }
	return slices.ContainsFunc(s.objectives, in) || slices.ContainsFunc(s.terms, in)
}

func (s *stage) holds(t *facts.Table) bool {
	return s.has(func(o *facts.Series) bool { return o.Table == t })
}

func (s *stage) touches(g *grid.Grid) bool {
	return s.has(func(o *facts.Series) bool { return o.Sheet() == g })
}

func (f *finder) stagesNear(s *stage) []*stage { return keys.Around(f.stages, s.index) }

// latestOn returns the last few stages of a sheet.
func (f *finder) latestOn(g *grid.Grid) []*stage {
	return f.stagesOn[g][max(0, len(f.stagesOn[g])-keys.Reach):]
}

// findStages shares the measures out. Rates on sheets with quantities go first, so that a bare block elsewhere can join one of them.
func (f *finder) findStages(measures []*measure) {
	rank := func(m *measure) int {
		switch {
		case m.Role == role.TruckCost:
			return 3
		case m.Role != role.Rate:
			return 4
		case f.quantified[m.Sheet()]:
			return 0
		case m.title.Subject == facts.Measure:
			return 2
		}
		return 1
	}
	slices.SortStableFunc(measures, func(a, b *measure) int { return rank(a) - rank(b) })
	for _, m := range measures {
		switch {
		case f.ctx.Err() != nil:
		case m.Role != role.Rate:
			f.placeTerm(m)
		case !f.joinOnSheet(m) && !f.joinElsewhere(m):
			f.addStage(m)
		}
	}
	for _, s := range f.stages {
		for _, m := range s.objectives {
			for _, member := range m.members {
				if m.isTableOfRates() {
					f.rated[member.Table] = true
				}
			}
		}
	}
}

func (f *finder) addStage(m *measure) {
	s := &stage{objectives: []*measure{m}, index: len(f.stages)}
	f.stages, f.stagesOn[m.Sheet()] = append(f.stages, s), append(f.stagesOn[m.Sheet()], s)
}

// isTableOfRates reports whether a measure is more than a spare column of a list.
func (m *measure) isTableOfRates() bool {
	return !m.IsMatrix() || m.Table.Bordered() || min(m.From.Len(), m.To.Len()) > 1
}

// sameLanes reports whether two measures are over the same places.
func sameLanes(a, b *measure) bool {
	straight, crossed := a.Agreement(b.Series)
	if a.Table == b.Table || straight > 0 {
		return true
	}
	if crossed == 0 || a.title.Subject != facts.Cost || b.title.Subject != facts.Cost {
		return crossed > 0
	}
	// Two tables of costs that agree only if one is turned round, and then not quite, are the stages to and from some hubs.
	exactly := 2*crossed == a.From.Len()+a.To.Len()+b.From.Len()+b.To.Len()
	return exactly && !b.title.By.Label.Hints(label.Leg)
}

func (s *stage) hasTitleOf(m *measure) bool {
	return slices.ContainsFunc(s.objectives, func(o *measure) bool { return o.title.SameAs(m.title) })
}

// joinOnSheet settles a measure's part in its sheet's latest stage over the same lanes, and reports whether it has one.
func (f *finder) joinOnSheet(m *measure) bool {
	for _, s := range slices.Backward(f.latestOn(m.Sheet())) {
		switch {
		case !sameLanes(s.first(), m):
			continue
		case len(s.objectives) > mostObjectives:
			m.leaveOut("there are too many objectives")
		case f.startsAnother(m, s):
			return false
		default:
			s.join(m)
		}
		return true
	}
	return false
}

// startsAnother reports whether a measure is a problem of its own, though a stage on its sheet is over the same lanes.
func (f *finder) startsAnother(m *measure, s *stage) bool {
	host := s.first()
	own, theirs := m.Table.Lists, host.Table.Lists
	switch {
	case m.Table == host.Table && (len(own) > 0 || !label.HasYear(m.Heading)):
		return false
	case len(own) > 0 && len(theirs) > 0:
		isCopy := m.Table.Bordered() && (s.hasTitleOf(m) || !m.title.Stated())
		return isCopy || !f.agree(own, theirs)
	case len(own)+len(theirs) > 0:
		return false // one of them holds the quantities for both
	}
	bothNamed := m.title.Name != "" && host.title.Name != ""
	if s.hasTitleOf(m) && bothNamed && m.title.Name != host.title.Name {
		return true // Rates 2025 and Rates 2026
	}
	onlyNamed := bothNamed && !host.title.Stated() && !m.title.Stated()
	isNoObjective := s.hasTitleOf(m) || m.title.Name == "" || onlyNamed
	return isNoObjective && f.hasSeveralLists(m)
}

// join makes a measure one of a stage's objectives, or leaves it out.
func (s *stage) join(m *measure) {
	host, repeated := s.first(), s.hasTitleOf(m)
	hasLists, hostHasLists := len(m.Table.Lists) > 0, len(host.Table.Lists) > 0
	isBare := hostHasLists && !hasLists
	bringsLists := hasLists && !hostHasLists
	hasOwnTitle := m.title.Name != "" && !repeated
	untitledTable := m.Table != host.Table && !m.title.Stated()
	switch {
	case host.title.Subject == facts.Measure && !m.title.Stated() && bringsLists:
		s.objectives = slices.Insert(s.objectives, 0, m) // the costs, under a block of times
	case hasOwnTitle && (m.title.Stated() || m.IsMatrix()):
		s.objectives = append(s.objectives, m)
	case untitledTable && (host.title.Stated() || isBare):
		m.leaveOut("it has no title of its own; write one such as Time in its corner if it is a further objective")
	case isBare && host.title.Stated():
		m.leaveOut("it has the same title as the rates, but no supplies or demands")
	default:
		s.rival = m
	}
}

// hasSeveralLists reports whether a measure's sheet gives one of its quantities twice, as it would for two problems.
func (f *finder) hasSeveralLists(m *measure) bool {
	type quantity struct {
		role  role.Role
		bound label.Bound
	}
	seen := map[quantity]bool{}
	for _, l := range f.ListsNear(m.Table) {
		if l.Sheet() != m.Sheet() || !l.Role.IsQuantity() || l.Only(keys.Product)+l.Only(keys.Period) != "" {
			continue
		}
		if l.Places.Overlap(m.From)+l.Places.Overlap(m.To) == 0 {
			continue
		}
		if seen[quantity{l.Role, l.Bound}] {
			return true
		}
		seen[quantity{l.Role, l.Bound}] = true
	}
	return false
}

// agree reports whether two tables give the same quantities wherever both give one.
func (f *finder) agree(own, others []*facts.Series) bool {
	for _, l := range own {
		for _, o := range others {
			if l.Role == o.Role && l.Bound == o.Bound && !f.equal(l, o) {
				return false
			}
		}
	}
	return true
}

func (f *finder) equal(a, b *facts.Series) bool {
	if a.Places.Shared(b.Places) != max(a.Places.Len(), b.Places.Len()) {
		return false
	}
	for i, j := range a.Places.Match(b.Places) {
		x, _ := f.Quiet(a.First(i).Cell())
		y, _ := f.Quiet(b.First(j).Cell())
		if !x.Equal(y) {
			return false
		}
	}
	return true
}

// joinElsewhere makes a bare block on a sheet of its own a further objective, if there is just one stage that it fits.
func (f *finder) joinElsewhere(m *measure) bool {
	hosts := f.hostsFor(m)
	if len(hosts) == 0 || !m.title.Stated() || f.quantified[m.Sheet()] {
		return false
	}
	isAlternative := func(o *measure) bool {
		bothMoney := m.title.Subject != facts.Measure && o.title.Subject != facts.Measure
		return o.title.SameAs(m.title) || bothMoney && o.title.Maximized() == m.title.Maximized()
	}
	switch {
	case slices.ContainsFunc(hosts[0].objectives, isAlternative):
		return false
	case len(hosts) > 1:
		m.leaveOut("it fits several problems; put it on the sheet of the one that it belongs to")
	default:
		hosts[0].objectives = append(hosts[0].objectives, m)
	}
	return true
}

func (f *finder) hostsFor(m *measure) []*stage {
	near := keys.Around(f.stages, m.Table.Index*len(f.stages)/len(f.Tables))
	return slices.DeleteFunc(slices.Clone(near), func(s *stage) bool { return !sameLanes(s.first(), m) })
}

// placeTerm gives capacities, minimums, fixed costs or trucks to the stage before them, or else to every one that they fit.
func (f *finder) placeTerm(m *measure) {
	belongsElsewhere := func(s *stage) bool {
		if s.touches(m.Sheet()) {
			return false
		}
		hasOwn := slices.ContainsFunc(f.latestOn(m.Sheet()), func(o *stage) bool { return sameLanes(o.first(), m) })
		return hasOwn || m.Table.Bordered() && s.first().Table.Bordered()
	}
	hosts := slices.DeleteFunc(f.hostsFor(m), belongsElsewhere)
	if len(hosts) == 0 && m.Role == role.TruckCost {
		f.addStage(m)
		return
	}
	for i, s := range slices.Backward(hosts) {
		if t := s.first().Table; t.Grid == m.Sheet() && t.First.Compare(m.Table.First) <= 0 {
			hosts = hosts[i : i+1]
			break
		}
	}
	m.leaveOut("it fits no block of rates that lacks such numbers")
	for _, s := range hosts {
		s.addTerm(m)
	}
}

func (s *stage) addTerm(m *measure) {
	switch i := s.term(m.Role); {
	case m.Role == role.TruckCost && !slices.ContainsFunc(s.objectives, (*measure).HoldsMoney):
		s.objectives = slices.Insert(s.objectives, 0, m)
	case i < 0:
		s.terms = append(s.terms, m)
	case m.Table.Pinned:
		s.terms[i] = m
	}
}
