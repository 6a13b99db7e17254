package networktest

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// The parts of the linear program that periods add, and the enumeration of a problem's choices.

// stocksAt returns the stocks at the place of another in some period: those of its own product, or of all.
func stocksAt(p *model.Problem, s, period int, allProducts bool) (found []int) {
	name, product, _ := p.StockPlace(s)
	for other := range p.Stocks {
		if n, of, t := p.StockPlace(other); n == name && t == period && (allProducts || of == product) {
			found = append(found, other)
		}
	}
	return found
}

// addStocksTo adds what is kept to the balances of the sources and then the destinations, and returns what each has at the start.
func (g *program) addStocksTo(balances []map[int]float64, k int) (opening []float64) {
	opening = make([]float64, len(balances))
	for s, stock := range g.p.Stocks {
		place := stock.Place
		if stock.AtDestination {
			place += len(g.p.Sources)
		}
		balances[place][g.kept(s, k)], opening[place] = -1, g.at(stock.Opening, k)
		_, _, period := g.p.StockPlace(s)
		for _, before := range stocksAt(g.p, s, period-1, false) {
			balances[place][g.kept(before, k)] = 1
		}
	}
	return opening
}

// addStockLimits takes whether each place with a fixed cost is open, or nil if all are.
func (g *program) addStockLimits(k int, open map[string]bool) {
	ceiling := func(n *uncertain.Number) float64 {
		if n == nil {
			return math.Inf(1)
		}
		return g.at(*n, k)
	}
	for s, stock := range g.p.Stocks {
		name, _, period := g.p.StockPlace(s)
		own, all := map[int]float64{g.kept(s, k): 1}, map[int]float64{}
		for _, other := range stocksAt(g.p, s, period, true) {
			all[g.kept(other, k)] = 1
		}
		least, leastOfAll := max(g.at(stock.Min, k), g.at(stock.Closing, k)), max(g.at(stock.SharedMin, k), g.at(stock.SharedClosing, k))
		if isOpen, isSite := open[name]; isSite && !isOpen {
			least, leastOfAll = 0, 0
			g.atMost(own, 1, g.at(g.p.Stocks[stocksAt(g.p, s, 0, false)[0]].Opening, k))
		}
		g.between(own, least, ceiling(stock.Max))
		g.between(all, leastOfAll, ceiling(stock.SharedMax))
	}
}

// pickedStocks returns a problem's stocks with exact numbers. The limits that products share are picked once.
func pickedStocks(p *model.Problem, picks Picks) []model.Stock {
	stocks := slices.Clone(p.Stocks)
	quantity := func(n uncertain.Number) uncertain.Number { return uncertain.Exact(picks.Quantity(n)) }
	optional := func(n *uncertain.Number) *uncertain.Number {
		if n == nil {
			return nil
		}
		return new(quantity(*n))
	}
	for s := range stocks {
		stock := &stocks[s]
		stock.HoldingCost = uncertain.Exact(picks.Cost(stock.HoldingCost))
		stock.Opening, stock.Min, stock.Closing, stock.Max = quantity(stock.Opening), quantity(stock.Min), quantity(stock.Closing), optional(stock.Max)
		_, _, period := p.StockPlace(s)
		if first := stocksAt(p, s, period, true)[0]; first < s {
			stock.SharedMin, stock.SharedClosing, stock.SharedMax = stocks[first].SharedMin, stocks[first].SharedClosing, stocks[first].SharedMax
		} else {
			stock.SharedMin, stock.SharedClosing, stock.SharedMax = quantity(stock.SharedMin), quantity(stock.SharedClosing), optional(stock.SharedMax)
		}
	}
	return stocks
}

// EnumerateSites is [Solve] for one objective, over every set of open sites and every way to single-source the destinations.
func EnumerateSites(p *model.Problem, levelWeights []float64) (best Optimum) {
	var sites []string
	for _, s := range p.Sources {
		if s.FixedCost != nil && !slices.Contains(sites, s.Name) {
			sites = append(sites, s.Name)
		}
	}
	for set := range 1 << len(sites) {
		open, count := map[string]bool{}, 0
		for i, name := range sites {
			open[name] = set>>i&1 == 1
			count += set >> i & 1
		}
		if count < p.MinOpen || p.MaxOpen != nil && count > *p.MaxOpen {
			continue
		}
		closedLanes, rent := holdSites(p, open, levelWeights)
		for _, barred := range singleSourcings(p) {
			o := solveHeld(p, levelWeights, []float64{1}, open, slices.Concat(closedLanes, barred))
			o.Cost += rent
			if o.Feasible && (!best.Feasible || o.Shortage < best.Shortage-1e-7 || o.Shortage < best.Shortage+1e-7 && o.Cost < best.Cost) {
				best = o
			}
		}
	}
	return best
}

// holdSites returns the lanes out of the closed sites, and what the open ones pay over all periods.
func holdSites(p *model.Problem, open map[string]bool, levelWeights []float64) (barred []int, rent float64) {
	type payment struct {
		name   string
		period int
	}
	paid, g := map[payment]bool{}, &program{levels: len(levelWeights)}
	for i, s := range p.Sources {
		switch {
		case s.FixedCost == nil:
		case !open[s.Name]:
			for lane, end := p.Lanes.Of(i); lane < end; lane++ {
				barred = append(barred, lane)
			}
		case !paid[payment{s.Name, s.Period}]:
			paid[payment{s.Name, s.Period}] = true
			for k, weight := range levelWeights {
				rent += weight * g.at(*s.FixedCost, k)
			}
		}
	}
	return barred, rent
}

// singleSourcings returns the lanes that are barred under each way to give every customer one supplier and carrier.
func singleSourcings(p *model.Problem) [][]int {
	ways := [][]int{nil}
	if !p.SingleSource {
		return ways
	}
	var customers []string
	lanesBy := map[string]map[string][]int{}
	for lane := range p.Lanes.Len() {
		from, to := p.Lanes.Ends(lane)
		if slices.ContainsFunc(p.Hubs, func(h model.Hub) bool { return h.Destination == to }) {
			continue
		}
		customer, supplier := p.Destinations[to].Name+"/"+p.Destinations[to].Product, p.Sources[from].Name+"/"+p.LaneMode(lane)
		if lanesBy[customer] == nil {
			customers, lanesBy[customer] = append(customers, customer), map[string][]int{}
		}
		lanesBy[customer][supplier] = append(lanesBy[customer][supplier], lane)
	}
	for _, customer := range customers {
		var longer [][]int
		for kept := range lanesBy[customer] {
			var barred []int
			for supplier, lanes := range lanesBy[customer] {
				if supplier != kept {
					barred = append(barred, lanes...)
				}
			}
			for _, way := range ways {
				longer = append(longer, slices.Concat(way, barred))
			}
		}
		ways = longer
	}
	return ways
}
