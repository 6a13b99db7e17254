package location

import (
	"cmp"
	"math"
	"slices"
)

const (
	// heuristicShare is the most of the work that goes into evaluating what the nodes suggest.
	heuristicShare = 0.35
	// mostFailures is how many moves in a row may fail before the local search ends.
	mostFailures = 15
	// An assignment may take at least so many steps for each market. A suggested one gets more, since tight capacities take long to fit.
	assignmentSteps, suggestionSteps = 3000, 12_000
)

// allowed reports whether a set of sites keeps to the limits on their number, the cover and the search's base.
func (s *Search) allowed(open []bool) bool {
	count, reach := 0, 0.0
	for i, isOpen := range open {
		if s.base[i] != Free && isOpen != (s.base[i] == Opened) {
			return false
		} else if isOpen {
			count, reach = count+1, reach+s.p.Sites[i].Reach
		}
	}
	return count >= s.p.MinOpen && count <= s.p.MaxOpen && s.covers(reach)
}

func key(open []bool) string {
	bits := make([]byte, (len(open)+7)/8)
	for i, isOpen := range open {
		bits[i/8] |= byte(index(isOpen)) << (i % 8)
	}
	return string(bits)
}

// evaluate finds the shipments for a set of sites, and records the solution.
func (s *Search) evaluate(open []bool) { s.evaluateWithin(open, assignmentSteps) }

// evaluateWithin allows an assignment at least so many steps for each market.
func (s *Search) evaluateWithin(open []bool, steps float64) {
	name, before := key(open), s.meter.Used()
	defer func() { s.heuristicSteps += s.meter.Used() - before + 100 }()
	earlier, seen := s.tried[name]
	if s.assigner != nil {
		// A local search may do better another time, which is worth the work only near the best.
		if !seen || earlier.Cost <= s.cutoff+float64(promising*math.Abs(s.cutoff)) || s.random.IntN(10) == 0 {
			found := s.assigner.assign(open, s.base, s.cutoff, s.meter.Extra(max(s.meter.Left()/30, steps*float64(len(s.offers)))))
			s.record(found)
			if !seen || found.Cost < earlier.Cost {
				s.tried[name] = Solution{Cost: found.Cost}
			}
		}
		return
	}
	if seen && earlier.Open != nil {
		s.record(earlier)
		return
	}
	if seen && earlier.Cost >= s.cutoff {
		return
	}
	s.tried[name] = s.ship(open)
	s.record(s.tried[name])
}

// ship returns the solution with these sites under split demand, or no more than a bound on its cost if that rules it out.
func (s *Search) ship(open []bool) Solution {
	ofSites := 0.0
	for i, site := range s.p.Sites {
		if open[i] {
			ofSites += site.Cost
		}
	}
	cost, isBound := s.p.Flow(open, s.cutoff-ofSites, s.meter)
	if isBound {
		return Solution{Cost: max(cost+ofSites, s.cutoff)}
	}
	return Solution{Cost: cost + ofSites, Open: slices.Clone(open)}
}

// trySuggested evaluates sets of sites until one has given a solution and their share of the work is spent.
func (s *Search) trySuggested(sets [][]bool) {
	solved := false
	for _, open := range sets {
		if solved && s.meter.Used() > heuristicShare*(s.meter.Used()+s.meter.Left()) {
			return
		}
		if !s.allowed(open) {
			continue
		}
		if _, seen := s.tried[key(open)]; !seen {
			s.hint(s.first.Lanes)
			s.evaluateWithin(open, suggestionSteps)
		}
		solved = solved || !math.IsInf(s.tried[key(open)].Cost, 1)
	}
}

func (s *Search) evaluateRelaxed() {
	if s.allowed(s.open) {
		s.hint(s.relaxedLanes())
		s.evaluate(s.open)
	}
	// Sites that only just give the cover may leave no way to fit the markets, so the next best is added.
	if tried, seen := s.tried[key(s.open)]; seen && math.IsInf(tried.Cost, 1) {
		more, next := slices.Clone(s.open), None
		for i, open := range more {
			if !open && s.states[i] == Free && (next == None || s.values[i] < s.values[next]) {
				next = i
			}
		}
		if next != None {
			more[next] = true
			if s.allowed(more) {
				s.evaluate(more)
			}
		}
	}
}

// hint says where the next local search starts.
func (s *Search) hint(lanes []int32) {
	if s.assigner != nil {
		s.assigner.start = lanes
	}
}

// relaxedLanes returns, under single sourcing, the cheapest lane that the relaxation gives each market, or None.
func (s *Search) relaxedLanes() []int32 {
	if s.assigner == nil {
		return nil
	}
	lanes := slices.Clone(s.assigned)
	for i, from := range s.p.Suppliers {
		for _, it := range s.shipments[i] {
			if at := &lanes[it.market]; (from.Site == None || s.open[from.Site]) && (*at == None || s.p.Lanes[it.lane].Cost < s.p.Lanes[*at].Cost) {
				*at = it.lane
			}
		}
	}
	return lanes
}

// move opens one site and closes another; either may be None.
type move struct {
	add, drop int
	// bound is the relaxation's value for the sites after the move.
	bound float64
}

// moveSites is local search by add, drop and swap moves from the best solution. The current prices bound each
// move, with rest as the part of the bound that no site adds, and the moves are tried in the order of their bounds.
func (s *Search) moveSites(rest float64) {
	for improved := true; improved && s.best.Open != nil; {
		from, before, failures := s.best, s.cutoff, 0
		for _, m := range s.moves(rest) {
			open := slices.Clone(from.Open)
			for _, i := range []int{m.add, m.drop} {
				if i != None {
					open[i] = !open[i]
				}
			}
			if _, seen := s.tried[key(open)]; seen || !s.allowed(open) {
				continue
			}
			s.hint(from.Lanes)
			s.evaluate(open)
			failures++
			if s.cutoff < before || failures >= mostFailures || s.meter.Spent() {
				break
			}
		}
		improved = s.cutoff < before && !s.meter.Spent()
	}
}

func (s *Search) moves(bound float64) (moves []move) {
	adds, drops := []move{{add: None}}, []move{{drop: None}}
	for i, open := range s.best.Open {
		switch {
		case open:
			bound, drops = bound+s.values[i], append(drops, move{drop: i, bound: -s.values[i]})
		case s.states[i] != Closed:
			adds = append(adds, move{add: i, bound: s.values[i]})
		}
	}
	for _, add := range adds {
		for _, drop := range drops {
			if m := (move{add.add, drop.drop, bound + add.bound + drop.bound}); m.bound < s.cutoff {
				moves = append(moves, m)
			}
		}
	}
	s.meter.Spend(2*len(adds)*len(drops) + 100*len(moves))
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.bound, b.bound) })
	return moves
}
