package choice

import (
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// locator is a facility location problem that relaxes ours: its bound holds for our plans, and its solutions suggest choices.
type locator struct {
	*location.Search
	// exact is set if nothing was relaxed, so that its solutions cost what it says.
	exact bool
	// arcs holds the arc of each of its lanes, under single sourcing.
	arcs []int
	// onlySuggests is set if it assigns demands whole that may be split, so that it relaxes nothing.
	onlySuggests bool
	// overstated is set once a flow may have cost more than a plan: it left less short than is allowed, or no optimum was found.
	overstated bool
}

func (l *locator) solve(held []location.State, meter *effort.Meter, suggested ...[]bool) location.Result {
	found := l.Solve(held, meter, suggested...)
	if l.overstated || l.onlySuggests {
		found.Bound, l.exact = -inf, false
	}
	return found
}

func (s *structure) locationProblem(leeway float64) *location.Problem {
	problem := &location.Problem{MinOpen: s.minOpen, MaxOpen: s.maxOpen}
	var reach []float64
	problem.Cover, reach = s.cover(leeway)
	for site := range s.sites {
		problem.Sites = append(problem.Sites, location.Site{Cost: s.siteCost(s.goal, site), Reach: reach[site]})
	}
	return problem
}

// The two dummy suppliers of a split locator. One stands for the root, and one for the ranked shortage that is allowed.
const fromRoot, rankedShortage = 0, 1

// splitLocator drops the floors, single sourcing, the bundles and the order of the levels. Each level of each
// row is a supplier, and of each node with a balance of its own a market. It returns nil if there are no sites, or some quantity has no limit.
func (t *task) splitLocator() *locator {
	if len(t.sites) == 0 || t.Network.Side != nil || math.IsInf(t.reach[t.top()], 1) {
		return nil
	}
	r := &splitRelaxation{structure: t.structure, leeway: t.leeway(t.allowance), market: make([]int, t.Nodes+1), poolOf: map[int32]int32{}}
	r.problem, r.siteOfStore = t.locationProblem(r.leeway), t.sitesOfStores()
	r.problem.Suppliers = []location.Supplier{
		fromRoot:       {Site: none, Draws: none, Capacity: inf},
		rankedShortage: {Site: none, Draws: none, Capacity: r.leeway},
	}
	for k := range t.layers {
		r.addMarkets(k)
		firstRow := len(r.problem.Suppliers)
		r.addSuppliers(k)
		r.addPools(k, firstRow)
		if len(t.Network.Stocks) > 0 {
			r.priceStores(k, t.flowWithAllOpen(k))
		}
	}
	r.problem.PoolOf = r.pools()
	first := t.layers[0]
	spansLevels := len(t.layers) > 1 && (first.Capacity != nil || first.Minimum != nil || t.passesOn)
	l := &locator{exact: t.onlySites() && !spansLevels}
	r.problem.Flow = t.flowCost(l, t.allowance)
	if t.limitsLinks() {
		r.problem.Flow = t.programCost(l)
	}
	l.Search = location.New(r.problem)
	return l
}

// splitRelaxation writes a network as a facility location problem with split demand.
type splitRelaxation struct {
	*structure
	problem *location.Problem
	leeway  float64
	// market holds each node's market at the present level, or none.
	market []int
	// poolOf holds the pool of each supplier that is in one.
	poolOf map[int32]int32
	// siteOfStore is [structure.sitesOfStores].
	siteOfStore []int
}

func (r *splitRelaxation) offer(supplier int, node int32, cost, capacity float64) {
	if capacity > 0 {
		r.problem.Lanes = append(r.problem.Lanes, location.Lane{Supplier: int32(supplier), Market: int32(r.market[node]), Cost: cost, Capacity: capacity})
	}
}

// addMarkets has each market ask for the most that its demands can take. What they need not get comes from a dummy supplier.
func (r *splitRelaxation) addMarkets(k int) {
	in := r.layers[k]
	r.market[r.Root()] = none
	for v := range int32(r.Nodes) {
		r.market[v] = none
		if r.feeder(v) != none {
			continue
		}
		r.market[v] = len(r.problem.Markets)
		var demand, passed float64
		if int(v) < r.Table.Rows() {
			passed = r.mostOut(k, v, nil)
		}
		for link, enters := range r.linksAt(v) {
			switch arc := r.ArcOf(link); {
			case r.Supplies(link) && r.siteOfStore[v] != none:
				r.problem.Suppliers = append(r.problem.Suppliers, location.Supplier{Site: r.siteOfStore[v], Draws: none, Capacity: inf})
				r.offer(len(r.problem.Suppliers)-1, v, in.OfLink(link), r.most(k, arc))
			case r.Supplies(link):
				r.offer(fromRoot, v, in.OfLink(link), r.most(k, arc))
			case r.Demands(link):
				demand += r.addDemand(k, link)
			case !enters:
				passed += r.most(k, arc)
			}
		}
		r.problem.Markets = append(r.problem.Markets, location.Market{Demand: demand, Size: max(demand+passed, r.tolerance)})
	}
}

// addDemand returns the most that a link to the root takes.
func (r *splitRelaxation) addDemand(k, link int) float64 {
	in, n, v := r.layers[k], r.needAt(k, link), r.Links[link].From
	cost, extra := in.OfLink(link), min(n.extra, r.reach[k])
	r.problem.Constant += float64(cost * (n.base + extra))
	r.offer(fromRoot, v, -cost, extra)
	if n.ranked {
		r.offer(rankedShortage, v, -cost, min(n.short, r.leeway))
	} else {
		r.offer(fromRoot, v, in.OfShortage(link)-cost, n.short)
		r.problem.Constant += float64(in.OfShortage(link) * n.lost)
	}
	return n.base + extra
}

// addSuppliers makes one of each row, and one with a single lane of each inner link that feeds no row.
func (r *splitRelaxation) addSuppliers(k int) {
	in := r.layers[k]
	add := func(site int, draws int32, capacity float64) int {
		r.problem.Suppliers = append(r.problem.Suppliers, location.Supplier{Site: site, Draws: r.market[draws], Capacity: capacity})
		return len(r.problem.Suppliers) - 1
	}
	for row := range int32(r.Table.Rows()) {
		draws, feeding := row, 0.0
		if link := r.feeder(row); link != none {
			draws, feeding = r.Links[link].From, in.OfLink(link)
		}
		supplier := add(r.siteOfRow(row), draws, r.mostOut(k, row, nil))
		for arc, end := r.Table.Of(int(row)); arc < end; arc++ {
			r.offer(supplier, r.Head(arc), levelCost(r.layers, k, arc)+feeding, r.most(k, arc))
		}
	}
	for link, l := range r.Links {
		if r.Inner(link) && !r.isFeeder(link) {
			most := r.most(k, r.ArcOf(link))
			site := r.siteOfLink[link]
			if site == none {
				site = r.siteOfStore[l.From]
			}
			r.offer(add(site, l.From, most), l.To, in.OfLink(link), most)
		}
	}
}

// addPools adds a supplier for each ceiling that rows share. The suppliers of this level's rows are numbered from firstRow.
func (r *splitRelaxation) addPools(k, firstRow int) {
	for _, shared := range r.sharedRows() {
		pool := int32(len(r.problem.Suppliers))
		site, capacity := r.siteOfRow(shared.rows[0]), r.values[k].Ceiling(shared.ceiling)
		r.problem.Suppliers = append(r.problem.Suppliers, location.Supplier{Site: site, Draws: none, Capacity: capacity})
		for _, row := range shared.rows {
			r.poolOf[int32(firstRow)+row] = pool
		}
	}
}

// pools returns [location.Problem.PoolOf].
func (r *splitRelaxation) pools() []int32 {
	if len(r.poolOf) == 0 {
		return nil
	}
	pools := make([]int32, len(r.problem.Suppliers))
	for supplier := range int32(len(pools)) {
		pools[supplier] = supplier
		if pool, pooled := r.poolOf[supplier]; pooled {
			pools[supplier] = pool
		}
	}
	return pools
}

// copyLayers returns layers whose bounds and costs can be changed.
func (s *structure) copyLayers() []*network.Instance {
	layers := make([]*network.Instance, len(s.layers))
	for k, in := range s.layers {
		layers[k] = in.Clone()
	}
	return layers
}

// flowSteps is the work of a solve of a network with so many arcs in its table, and so many pivots.
func (s *structure) flowSteps(arcs, pivots int) int {
	nodes := len(s.layers) * s.Nodes
	return 20*len(s.layers)*arcs + 500*nodes + pivots*(300+nodes/4)
}

// openOnly closes the other sites in a copy of the layers.
func (s *structure) openOnly(layers []*network.Instance, open []bool) {
	for k, in := range layers {
		for link, site := range s.siteOfLink {
			in.Bounds[link] = s.layers[k].Bounds[link]
			if site != none && !open[site] {
				in.Bounds[link].Ceiling = 0
			}
		}
	}
}

// programCost is [structure.flowCost] where limits keep the shipments from being a flow. One set of sites gets only a share
// of the work. If that ends too soon, its bound stands in for its cost, which keeps the locator a relaxation.
func (t *task) programCost(l *locator) shippingCost {
	const share = 0.1
	s := t.newSearch(nil)
	return func(open []bool, tooDear float64, meter *effort.Meter) (cost float64, isBound bool) {
		part := s.leftBy(s.opening(open))
		steps := max(share*meter.Left(), float64(ascentRounds*s.flowSteps(part.Table.Len(), 0)))
		_, solution, err := s.sift(part, siftingGoal{allowance: s.allowance, cutoff: &tooDear}, meter.Extra(steps))
		if err != nil || math.IsInf(solution.Bound, -1) {
			l.overstated = true
			return inf, false
		}
		return solution.Bound, !solution.Proven && solution.Bound >= tooDear
	}
}

// shippingCost is [location.Problem.Flow].
type shippingCost = func(open []bool, tooDear float64, meter *effort.Meter) (cost float64, isBound bool)

// flowCost returns what the shipments cost with some sites open. A network of the open
// sites' arcs alone is solved afresh sooner than the whole one is from its last basis.
func (s *structure) flowCost(l *locator, allowance float64) shippingCost {
	layers, part := s.copyLayers(), *s.Graph
	part.Table.Lanes = model.Lanes{First: make([]int32, s.Table.Rows()+1)}
	for _, in := range layers {
		in.Graph = &part
	}
	return func(open []bool, _ float64, meter *effort.Meter) (cost float64, isBound bool) {
		s.openOnly(layers, open)
		s.holdConditions(layers, open)
		s.keepOpenRows(layers, open)
		solver := mincost.NewSolver(layers...)
		// The meter sees the end of the context too.
		feasible, err := solver.Solve(meter.Context())
		meter.Spend(s.flowSteps(part.Table.Len(), solver.Pivots()))
		if errors.Is(err, mincost.ErrUnbounded) {
			l.overstated = true
		}
		if !feasible || s.exceeds(solver.Shortage(), allowance) {
			return inf, false
		}
		l.overstated = l.overstated || s.exceeds(allowance, solver.Shortage())
		return solver.Total(), false
	}
}

// keepOpenRows refills the table that some layers share with the arcs of the rows that may ship.
func (s *structure) keepOpenRows(layers []*network.Instance, open []bool) {
	table, minimum := &layers[0].Table, s.layers[0].Minimum
	table.To = table.To[:0]
	for _, in := range layers {
		in.Cost, in.Capacity, in.Minimum = in.Cost[:0], in.Capacity[:0], nil
	}
	for row := range s.Table.Rows() {
		first, end := s.Table.Of(row)
		// An arc with a minimum stays, to show that its site cannot close.
		mustShip := minimum != nil && slices.ContainsFunc(minimum[first:end], func(v float64) bool { return v > 0 })
		if site := s.siteOfRow(int32(row)); site != none && !open[site] && !mustShip {
			end = first
		}
		table.To = append(table.To, s.Table.To[first:end]...)
		table.First[row+1] = int32(len(table.To))
		for k, in := range layers {
			whole := s.layers[k]
			in.Cost = append(in.Cost, whole.Cost[first:end]...)
			if whole.Capacity != nil {
				in.Capacity = append(in.Capacity, whole.Capacity[first:end]...)
			}
		}
		if minimum != nil {
			layers[0].Minimum = append(layers[0].Minimum, minimum[first:end]...)
		}
	}
}
