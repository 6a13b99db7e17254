// Package location solves capacitated facility location problems, with split demand or single sourcing,
// by branch and bound on a Lagrangian relaxation.
//
// With the demand rows priced out, each supplier is a knapsack of its own (relaxation.go, knapsack.go), and choosing
// the sites is one more (selection.go). Subgradient steps raise the bound (subgradient.go), and the tree branches
// on sites and then on lanes (tree.go). The sites that the relaxation opens, and add, drop and swap moves on the best
// of them, give the solutions (moves.go); under single sourcing, a local search assigns the markets (assignment.go).
// For split demand this is the method of Görtz and Klose; for single sourcing, of Holmberg, Rönnqvist and Yuan.
package location

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
)

// gapShare is the share by which a solution must be cheaper to count as better.
const gapShare = 1e-10

// Problem asks which sites to open, so that every market gets exactly its demand at the least cost.
type Problem struct {
	Sites     []Site
	Suppliers []Supplier
	Markets   []Market
	Lanes     []Lane
	Constant  float64
	// MinOpen and MaxOpen bound the number of open sites, and their Reach must add up to Cover.
	MinOpen, MaxOpen int
	Cover            float64

	// Flow, for split demand, returns what the shipments cost with these sites open, Constant included, or +Inf.
	// It has the last word, so the rest need only be a relaxation of what it solves.
	// Where that takes long to find, it may return a bound in its place, which is then at least tooDear.
	Flow func(open []bool, tooDear float64, meter *effort.Meter) (cost float64, isBound bool)
	// PoolOf, for split demand, is nil or holds for each supplier the one whose capacity its lanes use: itself, or a pool at the same site.
	PoolOf []int32
	// Without Flow, each market is served by one lane, which carries all its demand. Further holds the
	// demands and capacities of any further levels, at which the same assignment must fit.
	Further []Level
}

// Site is something that can be opened.
type Site struct{ Cost, Reach float64 }

// None stands for no site, market or lane.
const None = -1

// Supplier ships up to its capacity if its site is open, or if it has none.
// A hub draws what it ships from a market.
type Supplier struct {
	Site, Draws int
	Capacity    float64
}

// Market must receive Demand, and whatever hubs draw from it. Size is about how much that is.
type Market struct {
	Demand, Size float64
	// Price, if set, is its price in the relaxation, which the ascent leaves alone.
	Price *float64
}

// Lane has a cost for each unit, and a finite capacity.
type Lane struct {
	Supplier, Market int32
	Cost, Capacity   float64
}

// Level holds a demand for each market and a capacity for each supplier.
type Level struct{ Demand, Capacity []float64 }

// Solution is a choice of sites and, under single sourcing, of each market's lane.
type Solution struct {
	// Cost is +Inf if nothing was found.
	Cost  float64
	Open  []bool
	Lanes []int32
}

// Result is the best solution of a search. None costs less than Bound.
type Result struct {
	Solution
	Bound  float64
	Proven bool
}

// State says what is settled about a site.
type State int8

// The states.
const (
	Free State = iota
	Opened
	Closed
)

// Search holds what has been learnt of a problem.
type Search struct {
	p     *Problem
	meter *effort.Meter
	relaxation
	// base holds what is settled for the whole of this search, and best is the best solution within that.
	base   []State
	best   Solution
	cutoff float64
	// ceiling is more than any solution costs.
	ceiling float64
	// bestWith holds, for each site, the best solution seen with it closed and with it open.
	bestWith [][2]Solution
	// tried holds the best solution for each set of sites that has been evaluated. One with no Open is a cost alone.
	tried map[string]Solution
	// rootPrices and first are what the first search ended with.
	rootPrices []float64
	first      Solution
	assigner   *assigner
	// heuristicSteps is the part of the meter's count that went into evaluating.
	heuristicSteps float64
	random         *rand.Rand
}

// New prepares the search of a problem.
func New(p *Problem) *Search {
	s := &Search{p: p, relaxation: newRelaxation(p), tried: map[string]Solution{}, random: rand.New(rand.NewPCG(5, 6))}
	s.bestWith = slices.Repeat([][2]Solution{{{Cost: math.Inf(1)}, {Cost: math.Inf(1)}}}, len(p.Sites))
	if p.Flow == nil {
		s.assigner = newAssigner(p, s.offers, s.random)
	}
	s.ceiling = math.Inf(1)
	if p.Flow == nil {
		s.ceiling = p.Constant + 1
		for _, site := range p.Sites {
			s.ceiling += max(site.Cost, 0)
		}
		for _, offers := range s.offers {
			if len(offers) > 0 {
				dearest := offers[len(offers)-1]
				s.ceiling += float64(1.01 * math.Abs(dearest.cost) * dearest.capacity)
			}
		}
	}
	return s
}

// StartFrom says where the next searches start. A market's lane may be None.
func (s *Search) StartFrom(open []bool, lanes []int32) { s.first = Solution{Open: open, Lanes: lanes} }

// Solve finds the best solution that the meter allows, with each site free or held as given.
// It starts from what earlier searches have learnt, and from any sets of sites that are suggested, the likeliest first.
func (s *Search) Solve(held []State, meter *effort.Meter, suggested ...[]bool) Result {
	s.meter, s.heuristicSteps, s.base = meter, 0, slices.Clone(held)
	last := s.first
	s.best, s.cutoff = Solution{Cost: math.Inf(1)}, s.ceiling
	start := slices.Repeat([]bool{true}, len(held))
	copy(start, last.Open)
	for i, state := range held {
		if state != Free {
			start[i] = state == Opened
			s.record(s.bestWith[i][index(start[i])])
		}
	}
	if s.allowed(start) {
		s.hint(last.Lanes)
		s.evaluate(start)
	}
	s.trySuggested(suggested)
	if s.rootPrices != nil {
		copy(s.prices, s.rootPrices)
		return s.branchAndBound(laterAscent)
	}
	s.prices = s.firstPrices()
	result := s.branchAndBound(firstAscent)
	s.first = result.Solution
	return result
}

func index(open bool) int {
	if open {
		return 1
	}
	return 0
}

// record keeps a solution wherever it is the best so far.
func (s *Search) record(found Solution) {
	within := true
	for i, open := range found.Open {
		if with := &s.bestWith[i][index(open)]; found.Cost < with.Cost {
			*with = found
		}
		within = within && (s.base[i] == Free || open == (s.base[i] == Opened))
	}
	if within && found.Cost < s.cutoff {
		s.best, s.cutoff = found, found.Cost-float64(gapShare*math.Abs(found.Cost))
	}
}
