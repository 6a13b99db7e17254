package location

import (
	"container/heap"
	"math"
	"slices"
)

// mostStored bounds the prices that open nodes keep.
const mostStored = 1 << 25

// decision opens or closes a site, or a lane: an opened lane serves its market.
type decision struct {
	index  int32
	isLane bool
	state  State
}

type node struct {
	parent    *node
	decisions []decision
	bound     float64
	// prices are the parent's.
	prices []float32
}

// queue is a heap of nodes, the lowest bound first.
type queue []*node

func (q queue) Len() int           { return len(q) }
func (q queue) Less(a, b int) bool { return q[a].bound < q[b].bound }
func (q queue) Swap(a, b int)      { q[a], q[b] = q[b], q[a] }
func (q *queue) Push(n any)        { *q = append(*q, n.(*node)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func (s *Search) branchAndBound(atRoot ascent) Result {
	open := queue{{bound: math.Inf(-1)}}
	for root := true; len(open) > 0 && open[0].bound < s.cutoff && (root || !s.meter.Spent()); root = false {
		n, effort := heap.Pop(&open).(*node), nodeAscent
		if root {
			effort = atRoot
		}
		choice, branches := s.visit(n, effort)
		if !branches {
			continue
		}
		var prices []float32
		for j := 0; j < len(s.prices) && len(open)*len(s.prices) < mostStored; j++ {
			prices = append(slices.Grow(prices, len(s.prices)-j), float32(s.prices[j]))
		}
		for _, choice.state = range []State{Opened, Closed} {
			heap.Push(&open, &node{parent: n, decisions: []decision{choice}, bound: n.bound, prices: prices})
		}
	}
	if len(open) > 0 && open[0].bound < s.cutoff {
		return Result{s.best, open[0].bound, false}
	}
	return Result{s.best, s.best.Cost, true}
}

func (s *Search) moveTo(n *node) {
	copy(s.states, s.base)
	clear(s.banned)
	for j := range s.assigned {
		s.assigned[j] = None
	}
	for above := n; above != nil; above = above.parent {
		for _, d := range above.decisions {
			s.decide(d)
		}
	}
	for j, price := range n.prices {
		s.prices[j] = float64(price)
	}
	n.prices = nil
}

func (s *Search) decide(d decision) {
	switch {
	case !d.isLane:
		s.states[d.index] = d.state
	case d.state == Closed:
		s.banned[d.index] = true
	default:
		lane := &s.p.Lanes[d.index]
		s.assigned[lane.Market] = d.index
		if site := s.p.Suppliers[lane.Supplier].Site; site != None {
			s.states[site] = Opened
		}
	}
}

// visit bounds a node, looks for solutions in it, and returns what to branch on unless that settles it.
func (s *Search) visit(n *node, effort ascent) (choice decision, branches bool) {
	s.moveTo(n)
	if !s.servable() {
		return choice, false
	}
	n.bound = max(n.bound, s.ascend(effort))
	if s.rootPrices == nil {
		s.rootPrices = slices.Clone(s.prices)
	}
	if n.bound >= s.cutoff {
		return choice, false
	}
	bound, ofSites := s.relax()
	before := s.cutoff
	if s.assigner != nil && !slices.ContainsFunc(s.unmet, func(unmet float64) bool { return unmet != 0 }) {
		s.record(s.assigner.judge(s.open, s.relaxedLanes()))
	}
	if n.parent == nil || s.heuristicSteps < heuristicShare*s.meter.Used() {
		s.evaluateRelaxed()
	}
	if n.parent == nil || s.cutoff < before {
		s.moveSites(bound - ofSites)
	}
	if n.bound >= s.cutoff || !s.fixSites(n, bound-ofSites) {
		return choice, false
	}
	return s.chooseBranching()
}

// fixSites settles each site whose other state would lift the bound to the cutoff. It reports false if that leaves nothing.
func (s *Search) fixSites(n *node, rest float64) bool {
	trial := make([]bool, len(s.open))
	for i, open := range s.open {
		if s.states[i] != Free {
			continue
		}
		kept, other := Closed, Opened
		if open {
			kept, other = other, kept
		}
		s.states[i] = other
		if bound := rest + s.selectSites(trial); bound < s.cutoff {
			s.states[i] = Free
		} else {
			s.states[i], n.decisions = kept, append(n.decisions, decision{index: int32(i), state: kept})
		}
	}
	return rest+s.selectSites(trial) < s.cutoff
}

// chooseBranching takes the site that the relaxation was least sure of, or else the lane.
// With every site settled and demand that can be split, the flow settles the node.
func (s *Search) chooseBranching() (choice decision, branches bool) {
	doubt := func(share float64) float64 { return min(share, s.shares-share) / s.shares }
	most, sure := -1.0, true
	for i, state := range s.states {
		if score := (doubt(s.openShare[i]) + 1e-6) * (math.Abs(s.p.Sites[i].Cost) + 1e-9); state == Free && score > most {
			choice, most, sure = decision{index: int32(i)}, score, doubt(s.openShare[i]) < 0.02
		}
	}
	settled := make([]bool, len(s.states))
	for i, state := range s.states {
		settled[i] = state == Opened
	}
	if s.assigner == nil && most < 0 && s.allowed(settled) {
		s.evaluate(settled)
	}
	if s.assigner == nil || !sure {
		return choice, most >= 0
	}
	siteLeft, best := most >= 0, -1.0
	if siteLeft {
		best = 0
	}
	lanes := slices.Clone(s.assigned)
	for l, share := range s.laneShare {
		lane := &s.p.Lanes[l]
		if score := doubt(share) * lane.Capacity; score > best && lanes[lane.Market] == None && !s.banned[l] && !s.isClosed(lane.Supplier) {
			choice, best = decision{index: int32(l), isLane: true}, score
		}
	}
	s.meter.Spend(4 * len(s.laneShare))
	if best < 0 && !slices.Contains(lanes, None) && s.allowed(settled) {
		s.record(s.assigner.judge(settled, lanes))
	}
	return choice, best >= 0
}
