package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
)

const none = network.None

// structure is what every formulation needs to know of a network and a goal.
type structure struct {
	plan.Compiled
	// Graph is the network's, or has only some of its table's arcs.
	*network.Graph
	groups
	sums []tableSum
	goal plan.Goal
	// layers holds each level's quantities, and the goal's costs. There is one if the quantities are exact.
	layers []*network.Instance
	// values gives the groups' numbers at each layer.
	values []*network.Values
	// layersFor returns the layers of another goal.
	layersFor func(plan.Goal) []*network.Instance
	// tolerance is the quantity that counts as nothing.
	tolerance float64

	// from holds the row of each of the table's arcs, and sole is [network.Graph.SoleLinks].
	from, sole []int32
	// linkEnds lists the links at each node: twice a link's number where it leaves, and one more where it enters.
	linkEnds graph.Adjacency
	// demands counts the links that enter the root, and passesOn is set if there are inner links.
	demands  int
	passesOn bool
	// singleOf holds, for a column whose goods all go to one demand, the single group that has them come by one arc; or none.
	singleOf []int
	// passing holds, for each level, the most that the links let pass through each row and column.
	passing [][]float64
	// reach holds, for each level, the most that any arc needs to carry.
	reach []float64
}

func newStructure(c plan.Compiled, goal plan.Goal, layers []*network.Instance, bounded bool) *structure {
	n := c.Network
	s := &structure{
		Compiled: c, Graph: &n.Graph, groups: sortGroups(n), goal: goal, layers: layers, tolerance: mincost.ScaleOf(layers...).Tolerance(),
		from: make([]int32, n.Table.Len()), sole: n.SoleLinks(), passesOn: n.InnerLinks() > 0,
	}
	s.sums = tableSumsOf(n)
	s.layersFor = func(goal plan.Goal) []*network.Instance { return plan.Layers(n, goal) }
	for row := range n.Table.Rows() {
		for arc, end := n.Table.Of(row); arc < end; arc++ {
			s.from[arc] = int32(row)
		}
	}
	s.linkEnds = graph.NewAdjacency(n.Nodes+1, 2*len(n.Links), func(end int) int32 {
		if end%2 == 0 {
			return n.Links[end/2].From
		}
		return n.Links[end/2].To
	})
	for link := range n.Links {
		if n.Demands(link) {
			s.demands++
		}
	}
	s.findSingleSourced()
	for k := range layers {
		s.values = append(s.values, n.Level(0, k, len(layers)))
	}
	for k := range layers {
		s.passing, s.reach = append(s.passing, s.passingAt(k)), append(s.reach, s.reachAt(k, bounded))
	}
	return s
}

func nones(n int) []int { return slices.Repeat([]int{none}, n) }

func (s *structure) top() int { return len(s.layers) - 1 }

// linksAt yields the links at a node in rising order, each with whether it enters.
func (s *structure) linksAt(v int32) func(yield func(link int, enters bool) bool) {
	return func(yield func(int, bool) bool) {
		for _, end := range s.linkEnds.Of(v) {
			if !yield(int(end/2), end%2 == 1) {
				return
			}
		}
	}
}

// feeder returns the link that carries just what leaves a row, or none. For any other node it returns none.
func (s *structure) feeder(v int32) int {
	if int(v) >= s.Table.Rows() {
		return none
	}
	return int(s.sole[v])
}

// isFeeder reports whether a link is the [structure.feeder] of a row.
func (s *structure) isFeeder(link int) bool { return s.feeder(s.Links[link].To) == link }

// demandAt returns the link to the root that takes all that arrives at a column, or none.
func (s *structure) demandAt(column int32) int {
	link := int(s.sole[s.Table.Rows()+int(column)])
	if link == none || !s.Demands(link) {
		return none
	}
	return link
}

// siteOfRow returns the site that must be open for a row to ship, or none.
func (s *structure) siteOfRow(row int32) int {
	if link := s.feeder(row); link != none {
		return s.siteOfLink[link]
	}
	return none
}

func (s *structure) findSingleSourced() {
	s.singleOf = nones(s.Table.Columns)
	if len(s.singles) == 0 {
		return
	}
	arriving := make([]int, s.Table.Columns)
	for _, column := range s.Table.To {
		arriving[column]++
	}
	for number, g := range s.singles {
		for column, options := range s.optionsByColumn(g) {
			if options == arriving[column] && s.demandAt(column) != none {
				s.singleOf[column] = number
			}
		}
	}
}

// optionsByColumn counts the different options by which a group's arcs enter each column.
func (s *structure) optionsByColumn(g *network.Group) map[int32]int {
	options, seen := map[int32]int{}, map[[2]int32]bool{}
	for i, arc := range g.Arcs {
		if int(arc) >= s.Table.Len() {
			continue
		}
		column := s.Table.To[arc]
		if g.Options != nil {
			key := [2]int32{column, g.Options[i]}
			if seen[key] {
				continue
			}
			seen[key] = true
		}
		options[column]++
	}
	return options
}

// inTable returns those of a group's arcs that are in the table. The slice may be shared.
func (s *structure) inTable(g *network.Group) []int32 {
	isLink := func(arc int32) bool { return int(arc) >= s.Table.Len() }
	if !slices.ContainsFunc(g.Arcs, isLink) {
		return g.Arcs
	}
	return slices.DeleteFunc(slices.Clone(g.Arcs), isLink)
}

// charge returns what a goal makes of one of a group's charges, or 0 if it is not set.
func (s *structure) charge(goal plan.Goal, cost network.Ref) float64 {
	if !cost.IsSet() {
		return 0
	}
	return goal.FixedWeight(s.Network, s.Network.Number(cost))
}

func (s *structure) siteCost(goal plan.Goal, site int) float64 {
	cost := s.charge(goal, s.sites[site].Charge)
	for _, later := range s.sites[site].LaterCharges {
		cost += s.charge(goal, later)
	}
	return cost
}

// bundleCharge returns what a bundle pays for carrying so much at each level.
func (s *structure) bundleCharge(g *network.Group, load func(k int) float64) float64 {
	batches := 0.0
	for k := 0; k < len(s.layers) && g.BatchSize.IsSet(); k++ {
		if quantity := load(k); quantity > s.tolerance {
			batches = max(batches, math.Ceil((quantity-s.tolerance)/s.values[k].Floor(g.BatchSize)))
		}
	}
	if math.IsInf(batches, 1) {
		return batches
	}
	return s.charge(s.goal, g.Charge) + float64(batches*s.charge(s.goal, g.BatchCharge))
}

// levelCost returns what a unit on one of the table's arcs costs at level k alone. A layer's cost is for a unit that stays in all the levels above.
func levelCost(layers []*network.Instance, k, arc int) float64 {
	if k == len(layers)-1 {
		return layers[k].Cost[arc]
	}
	return layers[k].Cost[arc] - layers[k+1].Cost[arc]
}

// need splits the bounds of a link to the root around base, the most of its want that it can take.
type need struct {
	// It may carry short less than base, or extra more. What it wants beyond its own ceiling is lost.
	base, short, extra, lost float64
	// ranked is set if its shortage comes before any cost.
	ranked bool
}

func (s *structure) needAt(k, link int) need {
	b := s.layers[k].Bounds[link]
	base := max(min(b.Want, b.Ceiling), b.Floor)
	return need{base, base - b.Floor, max(b.Ceiling-base, 0), max(b.Want-base, 0), !s.Links[link].CostsShortage}
}

// demandBy returns the base of the demand that one of the table's arcs leads to. Its column must have a [structure.demandAt].
func (s *structure) demandBy(k, arc int) float64 {
	return s.needAt(k, s.demandAt(s.Table.To[arc])).base
}

// leeway returns how much of an allowance of ranked shortage is left once the lost demand is counted.
func (s *structure) leeway(allowance float64) float64 {
	for k := range s.layers {
		for link := range s.Links {
			if n := s.needAt(k, link); n.ranked {
				allowance -= n.lost
			}
		}
	}
	if allowance <= s.tolerance {
		return 0
	}
	return allowance
}

// isExact reports whether a column must receive just the base of its demand at every level.
func (s *structure) isExact(column int32, leeway float64) bool {
	link := s.demandAt(column)
	if link == none {
		return false
	}
	for k := range s.layers {
		n := s.needAt(k, link)
		mayFallShort := n.short > 0 && (leeway > 0 || !n.ranked)
		if n.extra > 0 || mayFallShort {
			return false
		}
	}
	return true
}
