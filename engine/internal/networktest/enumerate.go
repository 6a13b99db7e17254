package networktest

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// settled is one way to make all of a problem's choices.
type settled struct {
	// rates holds each lane's rate before discounts, and off the share that they take.
	rates []uncertain.Number
	off   []float64
	sums  []boundedSum
	// charged lists the lanes that pay a minimum charge, and trucked those that pay for trucks.
	charged [][]int
	trucked []truckLoad
	// wholeOff holds the discounts that are reached, for what the products on a lane pay together.
	wholeOff []reachedTier
}

// boundedSum keeps what some lanes carry at each level from least to most.
type boundedSum struct {
	lanes       []int
	least, most uncertain.Number
}

type truckLoad struct {
	lanes  []int
	trucks float64
}

type reachedTier struct {
	lanes []int
	share float64
}

// option settles one choice one way.
type option func(*settled)

func (s *settled) bound(lanes []int, least, most float64) {
	s.sums = append(s.sums, boundedSum{lanes, uncertain.Exact(least), uncertain.Exact(most)})
}

// Enumerate is [Solve], for one objective, for a problem with contracts. It solves a linear program for every way to choose
// the bands, the tiers, the used lanes and the trucks, unless there are more ways than most. Trucks must be limited by [AddContracts].
func Enumerate(p *model.Problem, levelWeights []float64, most int) (best Optimum, enumerated bool) {
	choices, ways := slices.Concat(laneChoices(p), tierChoices(p)), 1
	for _, options := range choices {
		if ways *= len(options); ways > most {
			return Optimum{}, false
		}
	}
	for way := range ways {
		s := &settled{off: make([]float64, p.Lanes.Len())}
		for lane := range p.Lanes.Len() {
			s.rates = append(s.rates, p.Objectives[0].Rates.At(lane))
		}
		for _, options := range choices {
			options[way%len(options)](s)
			way /= len(options)
		}
		found := s.solve(p, levelWeights)
		isLessShort := found.Shortage < best.Shortage-1e-7
		if found.Feasible && (!best.Feasible || isLessShort || found.Shortage < best.Shortage+1e-7 && found.Cost < best.Cost) {
			best = found
		}
	}
	return best, true
}

func entry(numbers *uncertain.Series, lane int) uncertain.Number {
	if numbers.Len() == 0 {
		return uncertain.Number{}
	}
	return numbers.At(lane)
}

func laneChoices(p *model.Problem) (choices [][]option) {
	for _, lanes := range wholeLanes(p) {
		unused := func(s *settled) { s.bound(lanes, 0, 0) }
		if lot := entry(&p.MinIfUsed, lanes[0]); lot.High() > 0 {
			used := func(s *settled) { s.sums = append(s.sums, boundedSum{lanes, lot, uncertain.Exact(math.Inf(1))}) }
			choices = append(choices, []option{unused, used})
		}
		if entry(&p.MinCharge, lanes[0]).High() > 0 {
			choices = append(choices, []option{unused, func(s *settled) { s.charged = append(s.charged, lanes) }})
		}
		if size := entry(&p.TruckCapacity, lanes[0]).High(); size > 0 {
			var options []option
			for trucks := 0.0; trucks <= mostTrucks; trucks++ {
				options = append(options, func(s *settled) {
					s.bound(lanes, 0, trucks*size)
					s.trucked = append(s.trucked, truckLoad{lanes, trucks})
				})
			}
			choices = append(choices, options)
		}
		choices = append(choices, bandOptions(p, lanes))
	}
	return choices
}

// bandOptions has an option for each run of bands that the levels may lie in. All of them pay the dearest band's rate.
func bandOptions(p *model.Problem, lanes []int) (options []option) {
	edges, rates := []float64{0}, make([][]uncertain.Number, len(lanes))
	for i, lane := range lanes {
		rates[i] = []uncertain.Number{p.Objectives[0].Rates.At(lane)}
		for _, b := range p.Bands {
			if b.Lane == lane {
				rates[i] = append(rates[i], b.Rate)
			}
			if b.Lane == lane && i == 0 {
				edges = append(edges, b.From.Low())
			}
		}
	}
	edges = append(edges, math.Inf(1))
	for low := range rates[0] {
		for high := low; high < len(rates[0]) && (high == low || p.QuantityKinds().Levels() > 1); high++ {
			options = append(options, func(s *settled) {
				s.bound(lanes, edges[low], edges[high+1])
				for i, lane := range lanes {
					s.rates[lane] = slices.MaxFunc(rates[i][low:high+1], func(a, b uncertain.Number) int { return int(1e6 * (a.Central() - b.Central())) })
				}
			})
		}
	}
	return options
}

func tierChoices(p *model.Problem) (choices [][]option) {
	for _, tiers := range p.Tiers() {
		for _, lanes := range p.LanesByPeriod(p.Discounts[tiers[0]].Where) {
			options := []option{func(*settled) {}}
			for i := 0; i < len(tiers) && len(lanes) > 0; i++ {
				d := p.Discounts[tiers[i]]
				options = append(options, func(s *settled) {
					s.bound(lanes, d.From.Low(), math.Inf(1))
					s.wholeOff = append(s.wholeOff, reachedTier{lanes, d.Share.Low()})
					for _, lane := range lanes {
						s.off[lane] += d.Share.Low()
					}
				})
			}
			choices = append(choices, options)
		}
	}
	return choices
}

// paidTogether returns the share that is left to pay of what the products on a lane pay together.
func (s *settled) paidTogether(lanes []int) float64 {
	paid := 1.0
	for _, tier := range s.wholeOff {
		if !slices.ContainsFunc(lanes, func(lane int) bool { return !slices.Contains(tier.lanes, lane) }) {
			paid -= tier.share
		}
	}
	return paid
}

func (s *settled) solve(p *model.Problem, levelWeights []float64) Optimum {
	if !s.keepsToFleets(p) {
		return Optimum{}
	}
	discounted := *p
	discounted.Objectives = []model.Objective{{}}
	for lane, rate := range s.rates {
		discounted.Objectives[0].Rates.Append(rate.Scaled(1 - s.off[lane]))
	}
	g, shortage, cost := newProgram(&discounted, levelWeights, []float64{1})
	for k := range g.layers {
		s.addSums(g, k)
		g.addStockLimits(k, nil)
	}
	constant := 0.0
	for k, weight := range levelWeights {
		costLevel := k
		if p.Priced {
			costLevel = g.levels - 1 - k
		}
		for _, load := range s.trucked {
			constant += weight * s.paidTogether(load.lanes) * load.trucks * g.at(p.TruckCost.At(load.lanes[0]), costLevel)
		}
		for _, lanes := range s.charged {
			paid := map[int]float64{g.variables: 1}
			for _, lane := range lanes {
				paid[g.carried(lane, k)] = g.at(s.rates[lane], costLevel)
			}
			g.variables, cost = g.variables+1, append(cost, weight*s.paidTogether(lanes))
			g.between(paid, g.at(p.MinCharge.At(lanes[0]), costLevel), math.Inf(1))
		}
	}
	optima := g.minimise(shortage, cost)
	if optima == nil {
		return Optimum{}
	}
	return Optimum{true, optima[0], optima[1] + constant}
}

func (s *settled) keepsToFleets(p *model.Problem) bool {
	for _, l := range p.Limits {
		for _, lanes := range p.LanesByPeriod(l.Where) {
			trucks := 0.0
			for _, load := range s.trucked {
				if slices.Contains(lanes, load.lanes[0]) {
					trucks += load.trucks
				}
			}
			if l.Trucks != nil && trucks > l.Trucks.Low() {
				return false
			}
		}
	}
	return true
}

// addSums adds the rows of the choices, of the limits and of the maximum distance at one level.
func (s *settled) addSums(g *program, k int) {
	p := g.p
	between := func(lanes []int, least, most float64) {
		terms := map[int]float64{}
		for _, lane := range lanes {
			terms[g.carried(lane, k)] = 1
		}
		if len(lanes) > 0 {
			g.between(terms, least, most)
		}
	}
	for _, sum := range s.sums {
		between(sum.lanes, g.at(sum.least, k), g.at(sum.most, k))
	}
	for lane, distance := range p.Distances {
		toHub := slices.ContainsFunc(p.Hubs, func(h model.Hub) bool { return h.Destination == int(p.Lanes.To[lane]) })
		if p.MaxDistance != nil && distance > *p.MaxDistance && !toHub {
			between([]int{lane}, 0, 0)
		}
	}
	for _, l := range p.Limits {
		for period, lanes := range p.LanesByPeriod(l.Where) {
			demand := 0.0
			for _, d := range p.Destinations {
				if d.Demand != nil && d.Period == period {
					demand += g.at(*d.Demand, k)
				}
			}
			between(lanes, max(g.at(l.Min, k), l.MinShare.Low()*demand), math.Inf(1))
			if l.Max != nil {
				between(lanes, 0, g.at(*l.Max, k))
			}
			if l.MaxShare != nil {
				between(lanes, 0, l.MaxShare.Low()*demand)
			}
		}
	}
}
