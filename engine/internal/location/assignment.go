package location

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
)

const (
	// mostOptions is how many of a market's cheapest open lanes the search looks at, unless it finds no solution.
	mostOptions = 8
	// A search ends after so many rounds without a gain, or the longer number if it is within promising of the best.
	shortPatience, longPatience = 15, 120
	promising                   = 0.004
	// From crowd markets to a supplier on, the search first fits them by shifts, with weights that grow by slowRise a round.
	crowd, slowRise = 40, 1.2
	// That takes at most so many rounds, and so many steps for each market.
	mostRises, fittingSteps = 200, 20_000
)

// option is a lane that a market may use, with the cost of all its demand.
type option struct {
	cost           float64
	supplier, lane int32
}

// assigner solves the generalised assignment problem by local search with shift moves and ejection chains of length two.
// Capacities may be passed at a penalty, whose weights adapt as in the search of Yagiura, Ibaraki and Glover.
type assigner struct {
	p      *Problem
	offers [][]offer
	random *rand.Rand
	start  []int32

	// demand and capacity hold the levels of each market and supplier side by side, and so does spare.
	levels                  int
	demand, capacity, spare []float64
	options                 [][]option
	at                      []option
	members                 [][]int32
	weight                  []float64
	// tolerance is the least gain that is not rounding.
	tolerance float64
	steps     int
	// shiftsOnly leaves out the ejection chains.
	shiftsOnly bool
}

func newAssigner(p *Problem, offers [][]offer, random *rand.Rand) *assigner {
	a := &assigner{
		p: p, offers: offers, random: random, levels: 1 + len(p.Further), options: make([][]option, len(offers)), at: make([]option, len(offers)),
		members: make([][]int32, len(p.Suppliers)), weight: make([]float64, len(p.Suppliers)),
	}
	for j, market := range p.Markets {
		a.demand = append(a.demand, market.Demand)
		for _, level := range p.Further {
			a.demand = append(a.demand, level.Demand[j])
		}
	}
	for i, supplier := range p.Suppliers {
		a.capacity = append(a.capacity, supplier.Capacity*(1+fitting))
		for _, level := range p.Further {
			a.capacity = append(a.capacity, level.Capacity[i]*(1+fitting))
		}
	}
	return a
}

// judge returns the solution with these lanes, at a cost of +Inf if they do not fit.
func (a *assigner) judge(open []bool, lanes []int32) Solution {
	cost, spare := a.p.Constant, slices.Clone(a.capacity)
	for j, l := range lanes {
		lane := &a.p.Lanes[l]
		cost += float64(lane.Cost * lane.Capacity)
		for k := range a.levels {
			spare[int(lane.Supplier)*a.levels+k] -= a.demand[j*a.levels+k]
		}
	}
	for i, site := range a.p.Sites {
		if open[i] {
			cost += site.Cost
		}
	}
	if slices.ContainsFunc(spare, func(spare float64) bool { return spare < 0 }) {
		cost = math.Inf(1)
	}
	return Solution{cost, slices.Clone(open), lanes}
}

// assign returns the best solution that it finds with these sites, less any that it leaves idle and may close.
func (a *assigner) assign(open []bool, base []State, cutoff float64, meter *effort.Meter) Solution {
	best := Solution{Cost: math.Inf(1)}
	for _, most := range []int{mostOptions, len(a.p.Suppliers)} {
		if !a.load(open, most) {
			break
		}
		if a.isCrowded() {
			a.fitByShifts(meter.Extra(fittingSteps * float64(len(a.at))))
			if a.fits() {
				best = a.solution(open, base)
			}
		}
		for idle, patience := 0, 2*shortPatience; idle < patience && !meter.Spent(); idle++ {
			a.descend(meter)
			if !a.adaptWeights(best.Open == nil) {
				continue
			}
			if found := a.solution(open, base); found.Cost < best.Cost-a.tolerance {
				best, idle, patience = found, 0, shortPatience
				if found.Cost <= cutoff+float64(promising*math.Abs(cutoff)) {
					patience = longPatience
				}
			}
		}
		if best.Open != nil || !slices.ContainsFunc(a.options, func(options []option) bool { return len(options) == most }) {
			break
		}
	}
	return best
}

// descend makes moves until none gains.
func (a *assigner) descend(meter *effort.Meter) {
	for gained := true; gained && !meter.Spent(); a.steps = 0 {
		gained = a.pass()
		meter.Spend(2*a.steps + 5*len(a.at))
	}
}

// isCrowded reports whether the suppliers in use have so many markets each that ejection chains take long to try.
func (a *assigner) isCrowded() bool {
	inUse := 0
	for _, members := range a.members {
		inUse += index(len(members) > 0)
	}
	return inUse > 0 && len(a.at) >= crowd*inUse
}

// fitByShifts removes the overloads with shift moves alone. The weights rise slowly, so they stay near the capacities' true prices.
func (a *assigner) fitByShifts(meter *effort.Meter) {
	a.shiftsOnly = true
	defer func() { a.shiftsOnly = false }()
	for round := 0; round < mostRises && !meter.Spent(); round++ {
		if a.descend(meter); a.fits() {
			return
		}
		for i := range a.weight {
			if a.penalty(int32(i), None, None) > 0 {
				a.weight[i] *= slowRise
			}
		}
	}
}

func (a *assigner) fits() bool { return slices.Min(a.spare) >= 0 }

func (a *assigner) solution(open []bool, base []State) Solution {
	lanes, used, count := make([]int32, len(a.at)), make([]bool, len(open)), 0
	for j, o := range a.at {
		lanes[j] = o.lane
		if a.p.Suppliers[o.supplier].Site != None {
			used[a.p.Suppliers[o.supplier].Site] = true
		}
	}
	for _, isOpen := range open {
		count += index(isOpen)
	}
	for i, site := range a.p.Sites {
		if open[i] && !used[i] && base[i] == Free && site.Cost >= 0 && count > a.p.MinOpen {
			count--
		} else {
			used[i] = open[i]
		}
	}
	return a.judge(used, lanes)
}

// load lists the options and makes the first assignment. It reports false if some market has no open lane.
func (a *assigner) load(open []bool, most int) bool {
	regret, size, total := 0.0, 0.0, 0.0
	for j, offers := range a.offers {
		options := a.options[j][:0]
		for i := 0; i < len(offers) && len(options) < most; i++ {
			if site := a.p.Suppliers[offers[i].supplier].Site; site == None || open[site] {
				options = append(options, option{offers[i].cost * offers[i].capacity, offers[i].supplier, offers[i].lane})
			}
			a.steps += 4
		}
		a.options[j] = options
		if len(options) == 0 {
			return false
		}
		regret += options[min(1, len(options)-1)].cost - options[0].cost
		size, total = size+a.p.Markets[j].Demand, total+math.Abs(options[0].cost)
	}
	a.spare, a.tolerance = append(a.spare[:0], a.capacity...), float64(1e-12*(total+regret))+1e-100
	for i := range a.members {
		a.members[i], a.weight[i] = a.members[i][:0], max(regret, 1e-3*total, 1e-9)/size
	}
	for j, options := range a.options {
		a.at[j] = options[0]
		if at := slices.IndexFunc(options, func(o option) bool { return a.start != nil && o.lane == a.start[j] }); at >= 0 {
			a.at[j] = options[at]
		}
		a.enter(int32(j), a.at[j])
	}
	return true
}

// adaptWeights raises the weights of the suppliers that are overloaded, faster in a hurry. If none is, it lowers them all, and reports true.
func (a *assigner) adaptWeights(hurry bool) (feasible bool) {
	feasible, least := true, 1.2
	if hurry {
		least = 2
	}
	for i := range a.weight {
		if a.penalty(int32(i), None, None) > 0 {
			a.weight[i], feasible = a.weight[i]*(least+float64(0.6*a.random.Float64())), false
		}
	}
	for i := 0; i < len(a.weight) && feasible; i++ {
		a.weight[i] *= 0.2 + float64(0.6*a.random.Float64())
	}
	return feasible
}
