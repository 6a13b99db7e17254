package location

import (
	"cmp"
	"math"
	"slices"
)

// fitting is the share by which a load may pass a capacity through rounding.
const fitting = 1e-13

// offer is a lane as its market sees it.
type offer struct {
	cost, capacity float64
	supplier, lane int32
}

// relaxation is the problem at a node, with a price in place of each market's row.
type relaxation struct {
	// offers lists each market's lanes, the cheapest first.
	offers [][]offer
	prices []float64

	// What the node has settled: the sites' states, the lane of each market or None, and the lanes that are ruled out.
	states   []State
	assigned []int32
	banned   []bool
	// room is the capacity that the assigned markets leave, and sunk what they cost.
	room []float64
	sunk float64

	// What the last prices gave: each supplier's shipments, what opening each site adds, and the sites that open.
	shipments [][]item
	values    []float64
	open      []bool
	// unmet is the subgradient: what each market lacks.
	unmet []float64

	// surcharge is what a supplier pays for its goods, or +Inf if it is closed.
	surcharge, direction, bestPrices []float64
	// openShare and laneShare add up how often each was chosen, which estimates the relaxation's fractional solution.
	openShare, laneShare []float64
	shares               float64
	knapsack             knapsack
	spare                []item
	sorted               []float64
}

func newRelaxation(p *Problem) relaxation {
	sites, suppliers, markets := len(p.Sites), len(p.Suppliers), len(p.Markets)
	r := relaxation{
		offers: make([][]offer, markets), states: make([]State, sites), assigned: slices.Repeat([]int32{None}, markets),
		room: make([]float64, suppliers), shipments: make([][]item, suppliers), surcharge: make([]float64, suppliers),
		values: make([]float64, sites), open: make([]bool, sites), openShare: make([]float64, sites),
		unmet: make([]float64, markets), direction: make([]float64, markets), bestPrices: make([]float64, markets),
	}
	if p.Flow == nil {
		r.banned, r.laneShare = make([]bool, len(p.Lanes)), make([]float64, len(p.Lanes))
	}
	for l, lane := range p.Lanes {
		r.offers[lane.Market] = append(r.offers[lane.Market], offer{lane.Cost, lane.Capacity, lane.Supplier, int32(l)})
	}
	for _, offers := range r.offers {
		slices.SortFunc(offers, func(a, b offer) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.lane, b.lane)) })
	}
	return r
}

// firstPrices returns each market's cheapest way to be served, with fixed costs spread over capacities.
func (s *Search) firstPrices() []float64 {
	const longestChain = 4
	prices, capacity := make([]float64, len(s.offers)), make([]float64, len(s.p.Sites))
	for i, from := range s.p.Suppliers {
		if from.Site == None || s.poolOf(int32(i)) != int32(i) {
			continue
		}
		// With nothing to cover, the reach says nothing of a site's size.
		if reach := s.p.Sites[from.Site].Reach; reach > 0 && s.p.Cover > 0 {
			from.Capacity = min(from.Capacity, reach)
		}
		capacity[from.Site] += from.Capacity
	}
	for range longestChain {
		for j, offers := range s.offers {
			best := math.Inf(1)
			for _, o := range offers {
				from := &s.p.Suppliers[o.supplier]
				if from.Draws != None {
					o.cost += prices[from.Draws]
				}
				if from.Site != None && capacity[from.Site] > 0 {
					o.cost += s.p.Sites[from.Site].Cost / capacity[from.Site]
				}
				best = min(best, o.cost)
			}
			if fixed := s.p.Markets[j].Price; fixed != nil {
				prices[j] = *fixed
			} else if len(offers) > 0 {
				prices[j] = best
			}
		}
	}
	return prices
}

func (s *Search) poolOf(supplier int32) int32 {
	if s.p.PoolOf == nil {
		return supplier
	}
	return s.p.PoolOf[supplier]
}

func (s *Search) isClosed(supplier int32) bool {
	site := s.p.Suppliers[supplier].Site
	return site != None && s.states[site] == Closed
}

// servable works out the room that is left, and reports whether each market could be served if it were alone.
func (s *Search) servable() bool {
	for i, supplier := range s.p.Suppliers {
		s.room[i] = supplier.Capacity * (1 + fitting)
	}
	s.sunk = s.p.Constant
	for _, l := range s.assigned {
		if l != None {
			lane := &s.p.Lanes[l]
			s.room[lane.Supplier] -= lane.Capacity
			if s.room[lane.Supplier] < 0 {
				return false
			}
			s.sunk += float64(lane.Cost * lane.Capacity)
		}
	}
	for j, offers := range s.offers {
		lacks := s.p.Markets[j].Demand * (1 - 1e-9)
		for i := 0; i < len(offers) && lacks > 0 && s.assigned[j] == None; i++ {
			if o := &offers[i]; !s.isClosed(o.supplier) && (s.banned == nil || (!s.banned[o.lane] && o.capacity <= s.room[o.supplier])) {
				lacks -= min(o.capacity, s.room[o.supplier])
			}
		}
		if lacks > 0 && s.assigned[j] == None {
			return false
		}
	}
	s.meter.Spend(20 * len(s.offers))
	return true
}

// relax solves the relaxation at the current prices. It returns the bound, and the part of it that the sites add.
func (s *Search) relax() (bound, ofSites float64) {
	bound = s.sunk + s.collectOffers()
	for i, site := range s.p.Sites {
		s.values[i] = site.Cost
	}
	for i := range s.p.Suppliers {
		if site, gain := s.p.Suppliers[i].Site, s.fill(i); site == None {
			bound -= gain
		} else {
			s.values[site] -= gain
		}
	}
	ofSites = s.selectSites(s.open)
	for i, from := range s.p.Suppliers {
		if from.Site != None && !s.open[from.Site] {
			continue
		}
		load := 0.0
		for _, it := range s.shipments[i] {
			s.unmet[it.market] -= it.size
			load += it.size
		}
		if from.Draws != None {
			s.unmet[from.Draws] += load
		} else if s.p.PoolOf != nil {
			s.drawForPool(s.shipments[i])
		}
	}
	return bound + ofSites, ofSites
}

// drawForPool has the supplier of each of a pool's shipments draw its goods from its own market.
func (s *Search) drawForPool(shipments []item) {
	for _, it := range shipments {
		if market := s.p.Suppliers[s.p.Lanes[it.lane].Supplier].Draws; market != None {
			s.unmet[market] += it.size
		}
	}
}

// collectOffers hands each supplier the lanes that gain at the current prices, and returns what the demand is worth.
func (s *Search) collectOffers() (worth float64) {
	least := 0.0
	for i, from := range s.p.Suppliers {
		s.shipments[i], s.surcharge[i] = s.shipments[i][:0], 0
		if s.isClosed(int32(i)) {
			s.surcharge[i] = math.Inf(1)
		} else if from.Draws != None {
			s.surcharge[i] = s.prices[from.Draws]
			least = min(least, s.surcharge[i])
		}
	}
	steps := 0
	for j, offers := range s.offers {
		s.unmet[j] = 0
		if s.assigned[j] != None {
			continue
		}
		price := s.prices[j]
		s.unmet[j] = s.p.Markets[j].Demand
		worth += float64(price * s.unmet[j])
		for i := 0; i < len(offers) && offers[i].cost+least < price; i++ {
			o := &offers[i]
			if gain := price - o.cost - s.surcharge[o.supplier]; gain > 0 && (s.banned == nil || !s.banned[o.lane]) {
				pool := s.poolOf(o.supplier)
				s.shipments[pool] = append(s.shipments[pool], item{gain, o.capacity, int32(j), o.lane})
			}
			steps++
		}
	}
	s.meter.Spend(5*steps + 25*len(s.offers) + 20*len(s.surcharge))
	return worth
}

// fill keeps the shipments of a supplier that fit and gain most, and returns that gain.
func (s *Search) fill(supplier int) (gain float64) {
	items, load := s.shipments[supplier], 0.0
	for _, it := range items {
		load, gain = load+it.size, gain+float64(it.gain*it.size)
	}
	if load <= s.room[supplier] {
		return gain
	}
	if s.p.Flow == nil {
		s.shipments[supplier], gain = s.knapsack.pack(items, s.room[supplier])
		s.meter.Spend(20 * s.knapsack.nodes)
		return gain
	}
	s.meter.Spend(15 * len(items))
	s.shipments[supplier], gain = packFractions(items, s.room[supplier]), 0
	for _, it := range s.shipments[supplier] {
		gain += float64(it.gain * it.size)
	}
	return gain
}
