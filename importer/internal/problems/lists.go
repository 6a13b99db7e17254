package problems

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// scope ranks where a list stands, as seen from some stages. Each place takes the nearest list of each role.
type scope uint8

const (
	pinned scope = iota
	ownTable
	ownSheet
	besidePlan
	otherSheet
	// secondHand is a list whose role is only inferred, or one on another sheet that is headed as a total or a result.
	secondHand
	// foreign is a list of another problem.
	foreign
)

// candidates holds the lists that some stages may use, by their scope.
type candidates [foreign][]*facts.Series

func (f *finder) scopeOf(stages []*stage, l *facts.Series) scope {
	t := l.Table
	onSheet := slices.ContainsFunc(stages, func(s *stage) bool { return s.touches(t.Grid) })
	switch {
	case f.taken[t]:
		return foreign
	case t.Pinned && (onSheet || len(f.stagesOn[t.Grid]) == 0):
		return pinned
	case slices.ContainsFunc(stages, func(s *stage) bool { return s.holds(t) }):
		if l.Reason == facts.IsPinned {
			return pinned
		}
		return ownTable
	case f.rated[t]:
		return foreign
	case !onSheet && slices.ContainsFunc(f.latestOn(t.Grid), func(o *stage) bool { return sameLanes(o.first(), stages[0].first()) }):
		return foreign // its sheet has rates of its own for these lanes
	case l.Reason == facts.IsPinned:
		return pinned
	case !onSheet && isResult(l):
		return foreign
	case !onSheet && l.Guessed:
		return foreign // a guess is made for the tables beside it
	case l.Form == facts.Inferred, !onSheet && (l.Line.Remoteness() > 0 || t.Sheet.Label.Is(label.Shipments)):
		return secondHand
	case !onSheet:
		return otherSheet
	case slices.ContainsFunc(t.Lanes, func(s *facts.Series) bool { return s.Role != role.Description }):
		return besidePlan
	}
	return ownSheet
}

// isResult reports whether a supply is what some plan takes from each source: "Supplied stock", or several rows for each on a sheet such as Solution.
func isResult(l *facts.Series) bool {
	if l.Role != role.Supply || l.Form == facts.ByLanes {
		return false // "Net flow" is no result
	}
	if l.Label.Has(label.Shipments) && l.Line.Remoteness() > 0 {
		return true
	}
	return l.Table.Sheet.Label.Has(label.Shipments) && l.Places.Repeats()
}

func (f *finder) candidatesFor(stages []*stage) (c candidates) {
	const several = 8
	first := stages[0]
	// A table with both its borders needs no quantities from other sheets, of which there may be hundreds.
	whole := len(stages) == 1 && first.first().Table.Bordered() && len(f.rated) > 1 && first.first().Only(keys.Period) == ""
	for _, l := range f.ListsNear(first.first().Table) {
		needsNoOther := whole && (l.Role.IsQuantity() || len(f.rated) > several)
		if needsNoOther && !first.touches(l.Sheet()) {
			continue
		}
		if s := f.scopeOf(stages, l); s != foreign {
			c[s] = append(c[s], l)
		}
	}
	return c
}

// orient finds a stage's lists, and with them which way its table lies.
func (f *finder) orient(s *stage) {
	c := f.candidatesFor([]*stage{s})
	straight, straightScore := f.choose(s, c)
	s.turned = true
	turned, turnedScore := f.choose(s, c)
	switch {
	case !s.first().IsMatrix() && straightScore > 0:
		s.turned = false // a route list says which end is which
	case turnedScore == straightScore:
		s.turned = saysTurned(s.first().Table)
	default:
		s.turned = turnedScore > straightScore
	}
	if s.lists = straight; s.turned {
		s.lists = turned
	}
}

// saysTurned reads a corner like "To \ From", for when the same names stand on both sides.
func saysTurned(t *facts.Table) bool {
	for _, text := range t.Titles {
		rows, _, both := strings.Cut(strings.ReplaceAll(text.Text, "/", `\`), `\`)
		if l := label.Parse(rows); text.Distance == 0 && (both || !l.Has(label.From)) {
			return l.Is(label.To|label.Target) && (both || len(t.Titles) == 1)
		}
	}
	return false
}

// choose picks the nearest lists of each role for a stage as it lies, and scores how well the quantities fit.
func (f *finder) choose(s *stage, c candidates) (chosen []*facts.Series, score int) {
	for r := role.Supply; r.OfPlace(); r++ {
		for _, source := range []bool{true, false} {
			if source != r.OfSource() && !r.OfEither() {
				continue
			}
			lists := f.nearest(s, r, s.end(source), c)
			chosen = union(chosen, lists)
			if len(lists) > 0 && r.IsQuantity() {
				score += f.score(lists[0], s.end(source))
			}
		}
	}
	return chosen, score
}

func union(lists, more []*facts.Series) []*facts.Series {
	for _, l := range more {
		if !slices.Contains(lists, l) {
			lists = append(lists, l)
		}
	}
	return lists
}

// score rewards a list for each place that it gives a number for, less those that it has besides. Its position breaks a tie.
func (f *finder) score(l *facts.Series, end *keys.Key) int {
	found := end.Shared(l.Places)
	if l.Places.Len() > end.Len() && l.Form != facts.ByLanes {
		found = max(1, f.countGiven(l, end)) // a list of all places joins both ends, but has numbers for one
	}
	score := 4 * (3*found - min(l.Places.Len(), 2*found))
	switch {
	case l.Places == end:
		return score + 2
	case byPosition(l, end) && l.Places.AlignedWith(end):
		return score + 1
	}
	return score
}

func byPosition(l *facts.Series, end *keys.Key) bool {
	return l.Places != end && (!l.Places.Named || !end.Named)
}

// nearest returns the nearest lists of a role that join one end of a stage, and any further ones that are for other places.
func (f *finder) nearest(s *stage, r role.Role, end *keys.Key, c candidates) (chosen []*facts.Series) {
	for scope, lists := range c {
		var joining []*facts.Series
		for _, l := range lists {
			repeats := func(nearer *facts.Series) bool { return f.repeats(l, nearer, end) }
			if l.Role == r && f.joins(l, s, end) && !slices.ContainsFunc(chosen, repeats) {
				joining = append(joining, l)
			}
		}
		chosen = append(chosen, f.ownShare(s, joining)...)
		if scope == int(pinned) && len(chosen) > 0 {
			break
		}
	}
	return chosen
}

// joins reports whether a list is about one end of a stage's lanes.
func (f *finder) joins(l *facts.Series, s *stage, end *keys.Key) bool {
	found := end.Shared(l.Places)
	if found == 0 || byPosition(l, end) && !mayJoinByPosition(l, s.first().Table, end) {
		return false
	}
	if !s.first().IsMatrix() && 2*found == l.Places.Len() && !l.Places.Numbered() {
		return true // a route list need not have lanes for them all
	}
	// A list of all places may have numbers for just a few, such as the plants of a network.
	return 2*found >= end.Len() || 2*found > l.Places.Len() || f.isMostlyFor(l, end)
}

func mayJoinByPosition(l *facts.Series, rates *facts.Table, end *keys.Key) bool {
	t := l.Table
	switch {
	case t == rates:
		return false // it stands along the table's other end
	case t.Pinned:
		return true
	case t.Grid != rates.Grid && role.In(t.Sheet.Label) == role.None:
		return false // only a sheet that is named for the role is surely about the same places
	case l.Role.OfEither(), end.Len() == 1 && !t.Sheet.OfFile:
		return l.Places.AlignedWith(end) // it could be either end's, or a lone figure
	}
	return true
}

// gives reports whether a list has something other than a blank, a dash or 0 for one of its places.
func (f *finder) gives(l *facts.Series, place int) bool {
	return slices.ContainsFunc(l.Places.Names[place].Lines, func(line int) bool {
		n, ok := f.Number(l.At(line))
		return n != 0 || !ok && len(l.At(line).Cell().Text) > 1
	})
}

// given marks the places of an end that a list gives a number for.
func (f *finder) given(l *facts.Series, end *keys.Key) []bool {
	given := make([]bool, end.Len())
	for place, i := range l.Places.Match(end) {
		if i >= 0 {
			given[i] = f.gives(l, place)
		}
	}
	return given
}

func (f *finder) countGiven(l *facts.Series, end *keys.Key) int {
	return len(slices.DeleteFunc(f.given(l, end), func(given bool) bool { return !given }))
}

// isMostlyFor reports whether most of the places that a list gives a number for are at one end.
func (f *finder) isMostlyFor(l *facts.Series, end *keys.Key) bool {
	return 2*f.countGiven(l, end) > f.countGiven(l, l.Places)
}

// repeats reports whether a list adds nothing to a nearer one, or would contradict it. Costs of different kinds add up.
func (f *finder) repeats(l, nearer *facts.Series, end *keys.Key) bool {
	if l.CostKind() != nearer.CostKind() || l.Only(keys.Product) != nearer.Only(keys.Product) {
		return false
	}
	if areOfOtherPeriods(l, nearer) || nearer.By[keys.Period] == nil && l.RunsOverPeriods() && f.overrides(l) {
		return false
	}
	own, theirs := f.given(l, end), f.given(nearer, end)
	for i := range own {
		if own[i] && theirs[i] {
			return true
		}
	}
	return !l.Places.Named || !slices.Contains(own, true)
}

// ownShare narrows down several lists of one role: a named one is better than a bare one,
// and where there are as many lists as stages over these lanes, each stage takes the one of its turn.
func (f *finder) ownShare(s *stage, lists []*facts.Series) []*facts.Series {
	if slices.ContainsFunc(lists, func(l *facts.Series) bool { return l.Places.Named }) {
		lists = slices.DeleteFunc(lists, func(l *facts.Series) bool { return !l.Places.Named })
	}
	tables := (&problem{lists: lists}).tables()
	if len(tables) < 2 || s.holds(tables[0]) || areOfOtherPeriods(lists[0], lists[len(lists)-1]) {
		return lists
	}
	if first, last := lists[0], lists[len(lists)-1]; first.Places.Overlap(last.Places) == 0 || first.Bound != last.Bound {
		return lists // they are parts of one list
	}
	peers := slices.DeleteFunc(slices.Clone(f.stagesNear(s)), func(o *stage) bool {
		return o.first().Table.Bordered() || !sameLanes(o.first(), s.first())
	})
	turn := slices.Index(peers, s)
	if len(peers) != len(tables) || turn < 0 {
		return lists
	}
	return slices.DeleteFunc(lists, func(l *facts.Series) bool { return l.Table != tables[turn] })
}
