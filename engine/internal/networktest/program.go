package networktest

import (
	"cmp"
	"maps"
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Optimum is the best that a plan can do: first the least shortage at the places with no
// shortage cost, added over the layers, and then the least weighted cost. A profit counts as a negative cost.
type Optimum struct {
	Feasible       bool
	Shortage, Cost float64
}

// program has, in each layer, a variable for each lane, for what each source makes, for what each destination uses and lacks, and for each stock.
type program struct {
	p *model.Problem
	linearProgram
	levels, layers, width int
}

func (g *program) carried(lane, k int) int { return min(k, g.layers-1)*g.width + lane }
func (g *program) made(i, k int) int       { return g.carried(g.p.Lanes.Len()+i, k) }
func (g *program) used(j, k int) int       { return g.made(len(g.p.Sources)+j, k) }
func (g *program) lacking(j, k int) int    { return g.used(len(g.p.Destinations)+j, k) }
func (g *program) kept(s, k int) int       { return g.lacking(len(g.p.Destinations)+s, k) }

func (g *program) at(n uncertain.Number, k int) float64 {
	if g.levels == 1 {
		return n.Central()
	}
	return n.Level(k, g.levels)
}

// Solve returns the optimum of the ordered plan under weights for the levels and the objectives, or at
// central values if there is one level. The first objective is money, and the cost must not fall without limit.
func Solve(p *model.Problem, levelWeights, objectiveWeights []float64) Optimum {
	return solveHeld(p, levelWeights, objectiveWeights, nil, nil)
}

// solveHeld is [Solve] with the sites open that are given, if any are, and nothing on the barred lanes. It leaves out the fixed costs.
func solveHeld(p *model.Problem, levelWeights, objectiveWeights []float64, open map[string]bool, barred []int) Optimum {
	g, shortage, cost := newProgram(p, levelWeights, objectiveWeights)
	for k := range g.layers {
		g.addStockLimits(k, open)
		for _, lane := range barred {
			g.atMost(map[int]float64{g.carried(lane, k): 1}, 1, 0)
		}
	}
	optima := g.minimise(shortage, cost)
	if optima == nil {
		return Optimum{}
	}
	return Optimum{true, optima[0], optima[1]}
}

// newProgram returns the rows of [Solve] but for the limits on stock, and the two things that it minimises.
func newProgram(p *model.Problem, levelWeights, objectiveWeights []float64) (g *program, shortage, cost []float64) {
	g = &program{p: p, levels: len(levelWeights), layers: len(levelWeights)}
	g.width = p.Lanes.Len() + len(p.Sources) + 2*len(p.Destinations) + len(p.Stocks)
	if p.QuantityKinds().Levels() == 1 {
		g.layers = 1
	}
	g.variables = g.layers * g.width
	shortage, cost = make([]float64, g.variables), make([]float64, g.variables)
	for k := range g.layers {
		g.addLanes(k)
		g.addPlaces(k, shortage)
		g.addBalances(k)
	}
	for k, w := range levelWeights {
		g.addMoney(cost, k, w*objectiveWeights[0])
		for o := 1; o < len(objectiveWeights); o++ {
			for lane := range p.Lanes.Len() {
				rate := g.at(p.Objectives[o].Rates.At(lane), k)
				cost[g.carried(lane, g.multiplied(rate, k))] += w * objectiveWeights[o] * rate
			}
		}
	}
	return g, shortage, cost
}

// Exact is [Solve] for the first objective at central values.
func Exact(p *model.Problem) Optimum { return Solve(p, []float64{1}, []float64{1}) }

func (g *program) multiplied(value float64, k int) int {
	if value < 0 && !g.p.HasTariffs() {
		return g.levels - 1 - k
	}
	return k
}

func (g *program) addLanes(k int) {
	for lane := range g.p.Lanes.Len() {
		least, most := 0.0, math.Inf(1)
		if g.p.Minimum.Len() > 0 {
			least = g.at(g.p.Minimum.At(lane), k)
		}
		if g.p.Capacity.Len() > 0 {
			most = g.at(g.p.Capacity.At(lane), k)
		}
		g.between(map[int]float64{g.carried(lane, k): 1}, least, most)
		if k > 0 {
			g.atMost(map[int]float64{g.carried(lane, k-1): 1, g.carried(lane, k): -1}, 1, 0)
		}
	}
}

func (g *program) addPlaces(k int, shortage []float64) {
	for i, s := range g.p.Sources {
		least := g.at(s.MinSupply, k)
		if s.ShipAll {
			least = max(least, g.at(s.Supply, k))
		}
		g.between(map[int]float64{g.made(i, k): 1}, least, g.at(s.Supply, k))
	}
	for j, d := range g.p.Destinations {
		most := math.Inf(1)
		if ceiling := cmp.Or(d.MaxDemand, d.Demand); ceiling != nil {
			most = g.at(*ceiling, k)
		}
		g.between(map[int]float64{g.used(j, k): 1}, g.at(d.MinDemand, k), most)
		if d.Demand != nil {
			g.between(map[int]float64{g.used(j, k): 1, g.lacking(j, k): 1}, g.at(*d.Demand, k), math.Inf(1))
		}
		if d.ShortageCost == nil {
			shortage[g.lacking(j, k)] = 1
		}
	}
}

func (g *program) addBalances(k int) {
	balances := make([]map[int]float64, len(g.p.Sources)+len(g.p.Destinations))
	sources, destinations := balances[:len(g.p.Sources)], balances[len(g.p.Sources):]
	for i := range sources {
		sources[i] = map[int]float64{g.made(i, k): 1}
	}
	for j := range destinations {
		destinations[j] = map[int]float64{g.used(j, k): -1}
	}
	for lane := range g.p.Lanes.Len() {
		from, to := g.p.Lanes.Ends(lane)
		sources[from][g.carried(lane, k)], destinations[to][g.carried(lane, k)] = -1, 1
	}
	for _, hub := range g.p.Hubs {
		if hub.Throughput != nil {
			g.atMost(g.passing(hub, k), 1, g.at(*hub.Throughput, k))
		}
		maps.Copy(sources[hub.Source], destinations[hub.Destination])
		clear(destinations[hub.Destination])
	}
	opening := g.addStocksTo(balances, k)
	for place, balance := range balances {
		g.atMost(balance, 1, -opening[place])
		g.atMost(balance, -1, opening[place])
	}
}

// passing returns what counts against a hub's throughput.
func (g *program) passing(hub model.Hub, k int) map[int]float64 {
	out, own := map[int]float64{}, g.p.Sources[hub.Source]
	for _, other := range g.p.Hubs {
		s := g.p.Sources[other.Source]
		shares := hub.Shared && other.Shared && s.Name == own.Name && s.Period == own.Period
		if !shares && other.Source != hub.Source {
			continue
		}
		for lane, end := g.p.Lanes.Of(other.Source); lane < end; lane++ {
			out[g.carried(lane, k)] = 1
		}
	}
	return out
}

func (g *program) addMoney(cost []float64, k int, weight float64) {
	p, costLevel := g.p, k
	if p.Priced {
		costLevel = g.levels - 1 - k
	}
	for lane := range p.Lanes.Len() {
		from, to := p.Lanes.Ends(lane)
		s, d := p.Sources[from], p.Destinations[to]
		unit := g.at(p.Objectives[0].Rates.At(lane), costLevel) + g.at(s.HandlingCost, costLevel) + g.at(d.HandlingCost, costLevel)
		switch {
		case !p.Priced:
			cost[g.carried(lane, g.multiplied(unit, k))] += weight * unit
		case len(p.Hubs)+len(p.Stocks) > 0:
			cost[g.carried(lane, k)] += weight * unit
		default:
			unit += g.at(s.BuyPrice, costLevel) - g.at(d.SellPrice, k)
			cost[g.carried(lane, g.multiplied(-unit, k))] += weight * unit
		}
	}
	for i, s := range p.Sources {
		cost[g.made(i, k)] += weight * g.at(s.ProductionCost, costLevel)
	}
	for s, stock := range p.Stocks {
		cost[g.kept(s, k)] += weight * g.at(stock.HoldingCost, costLevel)
	}
	if p.Priced && len(p.Hubs)+len(p.Stocks) > 0 {
		for i, s := range p.Sources {
			cost[g.made(i, k)] += weight * g.at(s.BuyPrice, costLevel)
		}
		for j, d := range p.Destinations {
			cost[g.used(j, k)] -= weight * g.at(d.SellPrice, k)
		}
	}
	for j, d := range p.Destinations {
		if d.ShortageCost != nil {
			cost[g.lacking(j, k)] += weight * g.at(*d.ShortageCost, costLevel)
		}
	}
}
