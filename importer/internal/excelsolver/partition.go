package excelsolver

import (
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// side parts the variables among the sources, or among the destinations.
type side struct {
	// placeOf holds each variable's place, and lanes each place's variables.
	placeOf []int
	lanes   [][]int
	// names holds the cell of each place's name, if that is known.
	names []grid.Spot
	// heading is the cell over a column of names.
	heading grid.Spot
	limits  [][]limit
}

// partition makes a place of the variables that share a key, in the order of their first variables.
func partition[K comparable](count int, key func(variable int) K) *side {
	s, places := &side{placeOf: make([]int, count)}, map[K]int{}
	for v := range count {
		k := key(v)
		place, known := places[k]
		if !known {
			place, places[k], s.lanes = len(s.lanes), len(s.lanes), append(s.lanes, nil)
		}
		s.placeOf[v], s.lanes[place] = place, append(s.lanes[place], v)
	}
	s.limits = make([][]limit, len(s.lanes))
	return s
}

// find returns the place whose lanes are exactly those of a limit.
func (s *side) find(l limit) (place int, ok bool) {
	place = s.placeOf[l.variables[0]]
	return place, slices.Equal(s.lanes[place], l.variables)
}

func (s *side) limited() bool {
	return slices.ContainsFunc(s.limits, func(l []limit) bool { return len(l) > 0 })
}

var errNoNetwork = errors.New("its constraints are not totals by source and by destination")

// sides finds the two ends of each variable: its row and column in a block, or its names in a list.
func (m *savedModel) sides() (first, second *side, block bool, err error) {
	rows := partition(len(m.variables), func(v int) int { return m.variables[v].Row })
	cols := partition(len(m.variables), func(v int) int { return m.variables[v].Col })
	if len(rows.lanes) > 1 && len(cols.lanes) > 1 {
		return rows, cols, true, nil
	}
	if first, second = m.sidesByNames(len(cols.lanes) > 1); first != nil {
		return first, second, false, nil
	}
	if first, second = m.sidesByLimits(); first == nil {
		return nil, nil, false, errNoNetwork
	}
	if len(first.lanes) == 1 || len(second.lanes) == 1 {
		return rows, cols, true, nil
	}
	return first, second, false, nil
}

// sidesByNames picks the two columns of a list whose names group the variables as the constraints do.
func (m *savedModel) sidesByNames(across bool) (first, second *side) {
	const reach = 16
	type candidate struct {
		*side
		offset, score int
	}
	var candidates []candidate
	for offset := -reach; offset <= reach; offset++ {
		beside := func(v int) grid.Spot { return shift(m.variables[v], offset, across) }
		if offset == 0 || slices.ContainsFunc(m.variables, func(at grid.Spot) bool { return shift(at, offset, across).Cell().Kind == grid.Blank }) || m.varies(areaOf(beside(0))) {
			continue
		}
		c := candidate{side: partition(len(m.variables), func(v int) string { return label.Key(beside(v).Cell().String()) }), offset: offset}
		for _, lanes := range c.lanes {
			c.names = append(c.names, beside(lanes[0]))
		}
		c.heading = shift(beside(0), -1, !across)
		for _, l := range m.limits {
			if _, ok := c.find(l); ok && len(l.variables) > 1 {
				c.score += 4 * len(l.variables)
			}
		}
		if label.Parse(c.heading.Cell().Text).Is(label.AnyPlace) {
			c.score += 2
		}
		if cell.Classify(beside(0).Cell()) != cell.Value {
			c.score++
		}
		if c.score > 0 {
			candidates = append(candidates, c)
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.score - a.score })
	for _, c := range candidates[min(1, len(candidates)):] {
		best := candidates[0]
		pairs := partition(len(m.variables), func(v int) [2]int { return [2]int{best.placeOf[v], c.placeOf[v]} })
		if len(pairs.lanes) < len(m.variables) || c.score < 4 && len(best.lanes) > 1 && len(c.lanes) == len(m.variables) && c.score < 2 {
			continue
		}
		if c.offset < best.offset {
			return c.side, best.side
		}
		return best.side, c.side
	}
	return nil, nil
}

// shift moves a spot along its row, or if across is set along its column.
func shift(at grid.Spot, by int, across bool) grid.Spot {
	if across {
		at.Row += by
	} else {
		at.Col += by
	}
	return at
}

// sidesByLimits serves a model written as a plain linear programme: the constraints themselves must fall into two sets.
func (m *savedModel) sidesByLimits() (first, second *side) {
	limits := slices.Clone(m.limits)
	slices.SortStableFunc(limits, func(a, b limit) int { return min(len(b.variables), 2) - min(len(a.variables), 2) })
	var group [2][]int // for each variable, 1 plus the limit that gives its place
	for s := range group {
		group[s] = make([]int, len(m.variables))
	}
	for k, l := range limits {
		for s := range group {
			same := len(l.variables) > 1 && group[s][l.variables[0]] > 0 && slices.Equal(limits[group[s][l.variables[0]]-1].variables, l.variables)
			if !same && slices.ContainsFunc(l.variables, func(v int) bool { return group[s][v] > 0 }) {
				continue
			}
			for _, v := range l.variables {
				group[s][v] = k + 1
			}
			break
		}
	}
	pairs := partition(len(m.variables), func(v int) [2]int { return [2]int{group[0][v], group[1][v]} })
	if slices.Contains(group[0], 0) || slices.Contains(group[1], 0) || len(pairs.lanes) < len(m.variables) {
		return nil, nil
	}
	return partition(len(m.variables), func(v int) int { return group[0][v] }), partition(len(m.variables), func(v int) int { return group[1][v] })
}

// shareLimits gives each limit to its place. It returns those on single lanes, and the rest.
func (m *savedModel) shareLimits(first, second *side) (onLanes, rest []limit) {
	lastSide := map[int]*side{}
	var doubtful []limit
	for _, l := range m.limits {
		i, inFirst := first.find(l)
		j, inSecond := second.find(l)
		direct := len(l.variables) == 1 && l.at == m.variables[l.variables[0]]
		switch {
		case direct && l.relation == cell.AtMost && len(first.lanes) > 1 && len(second.lanes) > 1, len(l.variables) == 1 && !inFirst && !inSecond:
			onLanes = append(onLanes, l)
		case inFirst && inSecond:
			doubtful = append(doubtful, l)
		case inFirst:
			first.limits[i], lastSide[l.constraint] = append(first.limits[i], l), first
		case inSecond:
			second.limits[j], lastSide[l.constraint] = append(second.limits[j], l), second
		default:
			rest = append(rest, l)
		}
	}
	// A lane that is the only one at both its ends goes with the rest of its constraint, or where it is needed.
	for _, l := range doubtful {
		s := first
		if i, _ := first.find(l); len(first.limits[i]) > 0 || lastSide[l.constraint] == second {
			s = second
		}
		if j, _ := second.find(l); s == second && len(second.limits[j]) > 0 {
			s = first
		}
		place, _ := s.find(l)
		s.limits[place] = append(s.limits[place], l)
	}
	return onLanes, rest
}

// shipsOut scores the signs that a side holds the sources: its labels first, then its relations.
func (s *side) shipsOut() int {
	const byLabel, widestGap = 8, 3
	score := 0
	if l := label.Parse(s.heading.Cell().Text); l.Has(label.From|label.Origin) != l.Has(label.To|label.Target) {
		if score = byLabel; l.Has(label.To | label.Target) {
			score = -byLabel
		}
	}
	i := slices.IndexFunc(s.limits, func(l []limit) bool { return len(l) > 0 })
	if i < 0 {
		return score
	}
	l := s.limits[i][0]
	for _, across := range []bool{true, false} {
		if len(l.bound) == 0 || l.bound[0].at.Grid == nil {
			break
		}
		heading := label.Parse(wordBefore(l.bound[0].at, across, widestGap).Cell().Text)
		switch role := table.RoleOf(heading); {
		case role == table.Place:
		case !role.OfSource():
			score -= byLabel
		case heading.Has(label.Capacity):
			score += byLabel / 2 // a destination may have one too
		default:
			score += byLabel
		}
	}
	// Sources are held to <= and destinations to >=, as a rule.
	all := func(relation cell.Relation) bool {
		return !slices.ContainsFunc(s.limits, func(limits []limit) bool {
			return len(limits) > 0 && !slices.ContainsFunc(limits, func(l limit) bool { return l.relation == relation })
		})
	}
	if all(cell.AtMost) {
		score++
	}
	if all(cell.AtLeast) {
		score--
	}
	return score
}

// wordBefore returns the nearest text to the left of a cell, or if across is set above it.
func wordBefore(at grid.Spot, across bool, widestGap int) grid.Spot {
	for gap := 0; gap <= widestGap; gap++ {
		at = shift(at, -1, across)
		switch class := cell.Classify(at.Cell()); {
		case class == cell.Word:
			return at
		case class != cell.Blank:
			gap = 0
		}
	}
	return grid.Spot{}
}
