package choice

import (
	"errors"
	"math"
	"reflect"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/fixedcharge"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

const (
	// annealingShare is the most of the work that goes into annealing. Once the gap is below narrowGap
	// there is little left to find and a proof may be in reach, so it is only narrowGapShare.
	annealingShare            = 0.75
	narrowGap, narrowGapShare = 0.02, 0.25
	// annealingSteps, times its arcs and its nodes, is all that a small network needs at an effort of 1.
	annealingSteps = 60_000
	// firstTryShare is the work of a first try at the program, as a share of the annealing's. An easy problem ends there.
	firstTryShare = 0.1
)

// anneals reports whether there are charges beside those of the sites, and nothing that package fixedcharge cannot honour.
func (s *structure) anneals() bool {
	if s.Network.Side != nil || s.otherCounts || len(s.Network.Fleets) > 0 {
		return false
	}
	if !slices.ContainsFunc(s.bundles, func(b bundle) bool { return b.IsCharged() }) {
		return false
	}
	return !slices.ContainsFunc(s.Network.Groups, asksMoreThanLimitsAndCharges)
}

// asksMoreThanLimitsAndCharges looks at every other field, so that a new kind of group is never taken for one that it is not.
func asksMoreThanLimitsAndCharges(g network.Group) bool {
	var unset network.Ref
	g.Origin, g.Arcs = network.Origin{}, nil
	g.Floor, g.Ceiling = unset, unset
	g.Share = nil // at each level, the floor and the ceiling have it
	g.Charge, g.BatchSize, g.BatchCharge = unset, unset, unset
	g.LaterCharges, g.KeptOpen = nil, false // only a site has those
	return !reflect.ValueOf(&g).Elem().IsZero()
}

// improveByAnnealing leaves part of the work for the program, which gives the bound and may still better the plan.
func (s *search) improveByAnnealing(meter *effort.Meter) error {
	if !s.anneals() {
		return nil
	}
	share := min(annealingShare, annealingSteps*float64(s.Arcs())*float64(s.Nodes)/defaultSteps)
	if small := len(s.layers)*s.Table.Len() < largeProgram; small || !s.within() {
		if err := s.branchAndCut(meter.Part(firstTryShare * share * meter.Left())); err != nil {
			return err
		}
	}
	if !s.within() || s.settled() || meter.Spent() {
		return nil
	}
	if s.best.value-s.bound < narrowGap*math.Abs(s.best.value) {
		share = min(share, narrowGapShare)
	}
	return s.anneal(meter.Part(share * meter.Left()))
}

// anneal searches from the top level of the best plan, whose load decides the charges. That plan's sites stay as they are.
func (s *search) anneal(meter *effort.Meter) error {
	open := s.openIn(s.best.Plan)
	layers := s.copyLayers()
	s.openOnly(layers, open)
	problem := fixedcharge.Problem{Instance: topAtWholeCost(layers), Groups: s.groupsAtTop()}
	start, err := s.topFlows(problem.Instance)
	if start == nil {
		return err
	}
	flows := fixedcharge.Improve(problem, start, meter)
	if flows == nil {
		return nil
	}
	levels, err := s.levelsUnder(flows, layers)
	if err != nil {
		return err
	}
	if levels != nil {
		found := s.offer(s.Build(levelFlows{s.Graph, levels}, len(s.goal.Levels), s.sourcesOf(open), nil))
		if len(layers) == 1 || found != nil && !s.exceeds(found.shortage, s.allowance) {
			return nil
		}
	}
	return s.shipNear(flows, open)
}

// topAtWholeCost returns the top layer, with the costs of a unit that is there at every level.
func topAtWholeCost(layers []*network.Instance) *network.Instance {
	top := *layers[len(layers)-1]
	top.Costs = network.Costs{Cost: layers[0].Cost, LinkCost: make([]float64, len(top.Links)), ShortageCost: make([]float64, len(top.Links))}
	for _, in := range layers {
		for link := range top.Links {
			top.LinkCost[link] += in.OfLink(link)
			top.ShortageCost[link] += in.OfShortage(link)
		}
	}
	return &top
}

// groupsAtTop returns the groups with the numbers of the top level, and without the charges of the sites.
func (s *structure) groupsAtTop() []fixedcharge.Group {
	values := s.values[s.top()]
	limitOf := func(g *network.Group) fixedcharge.Group {
		return fixedcharge.Group{Arcs: g.Arcs, Floor: values.Floor(g.Floor), Ceiling: values.Ceiling(g.Ceiling)}
	}
	groups := make([]fixedcharge.Group, 0, len(s.limits)+len(s.sums)+len(s.bundles))
	for _, limit := range s.limits {
		groups = append(groups, limitOf(limit.Group))
	}
	for _, sum := range s.sums {
		groups = append(groups, limitOf(sum.Group))
	}
	for _, b := range s.bundles {
		g := limitOf(b.Group)
		g.Charge, g.BatchCharge = max(s.charge(s.goal, b.Charge), 0), max(s.charge(s.goal, b.BatchCharge), 0)
		g.BatchSize = values.Floor(b.BatchSize)
		groups = append(groups, g)
	}
	return groups
}

// topFlows returns what the best plan has on every arc at the top level, or nil. The plan gives the table's, and the links' follow from those.
func (s *search) topFlows(top *network.Instance) ([]float64, error) {
	flows := make([]float64, s.Table.Len())
	for arc, load := range s.topLoads(s.best.Plan) {
		flows[arc] = load
	}
	pinned := *top
	pinned.Minimum, pinned.Capacity = flows, flows
	solver, err := s.solveLevel(&pinned)
	if solver == nil {
		return nil, err
	}
	return append(flows, solver.LinkFlows(0, nil)...), nil
}

// solveLevel returns nil if an instance has no best flow.
func (s *search) solveLevel(in *network.Instance) (*mincost.Solver, error) {
	solver := mincost.NewSolver(in)
	feasible, err := solver.Solve(s.meter.Context())
	s.meter.Spend(s.flowSteps(s.Table.Len(), solver.Pivots()) / len(s.layers))
	if errors.Is(err, mincost.ErrUnbounded) {
		return nil, nil
	}
	if !feasible {
		return nil, err
	}
	return solver, nil
}

// levelFlows holds what every arc carries, by layer and arc.
type levelFlows struct {
	*network.Graph
	levels [][]float64
}

func (f levelFlows) on(arc int) (quantity []float64) {
	for _, level := range f.levels {
		quantity = append(quantity, level[arc])
	}
	return quantity
}

// Loads returns the table's arcs that are used.
func (f levelFlows) Loads() (loads []mincost.Load) {
	for arc, top := range f.levels[len(f.levels)-1][:f.Table.Len()] {
		if top > 0 {
			loads = append(loads, mincost.Load{Arc: arc, Quantity: f.on(arc)})
		}
	}
	return loads
}

// LinkLoad returns what a link carries.
func (f levelFlows) LinkLoad(link int) []float64 { return f.on(f.ArcOf(link)) }

// levelsUnder ships each lower level within what the one above carries, which pays no further charge. It returns nil if some level cannot be.
func (s *search) levelsUnder(top []float64, layers []*network.Instance) ([][]float64, error) {
	levels, arcs := make([][]float64, len(layers)), s.Table.Len()
	levels[s.top()] = top
	for k := s.top() - 1; k >= 0; k-- {
		in := *layers[k]
		in.Cost, in.Capacity = make([]float64, arcs), make([]float64, arcs)
		for arc, above := range levels[k+1][:arcs] {
			in.Cost[arc], in.Capacity[arc] = levelCost(layers, k, arc), min(above, layers[k].BoundsOf(arc).Ceiling)
		}
		solver, err := s.solveLevel(&in)
		if solver == nil {
			return nil, err
		}
		levels[k] = append(make([]float64, arcs), solver.LinkFlows(0, nil)...)
		for _, f := range solver.AppendFlows(nil) {
			levels[k][f.Arc] = min(f.Quantity, in.Capacity[f.Arc])
		}
	}
	return levels, nil
}

// shipNear ships all levels at once, and steers them to the arcs that a flow at the top level has paid for.
func (s *search) shipNear(top []float64, open []bool) error {
	c := s.opening(open)
	c.steering = s.copyLayers()
	byArc := s.shipmentsByArc(s.Build(levelFlows{s.Graph, [][]float64{top}}, len(s.goal.Levels), nil, nil).Shipments)
	for _, b := range s.bundles {
		s.spread(c.steering, b, s.likelySlope(b, byArc))
	}
	return s.tryChoices(c)
}
