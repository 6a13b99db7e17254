package mincost

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// noArc is an arc of the simplex that was left out.
const noArc flow.Link = -1

// layout is the flow network that stands for the levels: a copy of each node and of the table in each layer.
type layout struct {
	simplex *flow.Network
	// pieces has an entry for each link, layer by layer.
	pieces []piece
	// sole is [network.Graph.SoleLinks].
	sole []int32
	// exits is nil, or gives the node that each row's arcs leave from. That is not the row if its link is contracted.
	exits []int32
}

// piece is a link in one layer. It carries base, less the flow on below, plus the flow on above.
// That is the level's whole flow for a link at the root, and the increment for an inner one.
type piece struct {
	base         int64
	below, above flow.Link
}

func (s *Solver) piece(layer, link int) *piece { return &s.pieces[layer*len(s.Links)+link] }

// node returns the copy of a node in a layer.
func (s *Solver) node(layer int, v int32) int { return layer*s.Nodes + int(v) }

// beyond returns where a layer's links at the root lead from a node: to its copy in the layer that builds on this one, or else to the root.
func (s *Solver) beyond(layer int, v int32) int {
	if s.apart || layer == len(s.levels)-1 {
		return s.simplex.Root()
	}
	return s.node(layer+1, v)
}

func (s *Solver) layOut(presolve bool) {
	layers := len(s.levels)
	shape := flow.Shape{Nodes: layers * s.Nodes, Links: s.mostArcs(presolve), Lanes: layers * s.Table.Len(), Transit: presolve && s.hasTransit()}
	s.simplex, s.sole = flow.NewFor(shape), s.SoleLinks()
	s.pieces = make([]piece, layers*len(s.Links))
	for i := range s.pieces {
		s.pieces[i] = piece{below: noArc, above: noArc}
	}
	if shape.Transit {
		s.contract()
	}
	for t := range s.levels {
		s.addRootLinks(t, presolve)
	}
	for t := range s.levels {
		s.addInnerLinks(t)
		s.addTable(t)
	}
}

// hasTransit reports whether there are so many inner links that the network is no longer like a table.
func (s *Solver) hasTransit() bool {
	const nodesPerInnerLink = 8
	return nodesPerInnerLink*s.InnerLinks() >= s.Nodes
}

// mostArcs returns how many arcs the links' pieces may need.
func (s *Solver) mostArcs(presolve bool) (arcs int) {
	for _, in := range s.levels {
		for link, b := range in.Bounds {
			below, above := needsArcs(b, presolve)
			if above || s.Inner(link) {
				arcs++
			}
			if below && !s.Inner(link) {
				arcs++
			}
		}
	}
	return arcs
}

// needsArcs reports whether a link at the root can carry less than its base, and more. Without presolve, later numbers may let it.
func needsArcs(b network.Bounds, presolve bool) (below, above bool) {
	return !presolve || b.Ceiling > 0, !presolve || b.Ceiling > b.Want
}

// contract merges a row into the node before it, where the link between them has no bound and no cost.
// That halves the length of every path through it.
func (s *Solver) contract() {
	rows := s.Table.Rows()
	s.exits = make([]int32, rows)
	taken := make([]bool, s.Nodes) // a node can stand for one row only
	for row := range int32(rows) {
		s.exits[row] = row
		link := int(s.sole[row])
		if link == network.None || !s.Inner(link) || !s.isIdle(link) {
			continue
		}
		if before := s.Links[link].From; int(before) >= rows && !taken[before] {
			s.exits[row], taken[before] = before, true
		}
	}
}

// isIdle reports whether a link has no bound and no cost at any level.
func (s *Solver) isIdle(link int) bool {
	for _, in := range s.levels {
		if b := in.Bounds[link]; b.Floor > 0 || !math.IsInf(b.Ceiling, 1) || in.OfLink(link) != 0 {
			return false
		}
	}
	return true
}

func (s *Solver) isContracted(link int) bool {
	to := s.Links[link].To
	return int(to) < len(s.exits) && s.exits[to] != to
}

// exit returns the node whose place a row, or any other node, takes.
func (s *Solver) exit(v int32) int32 {
	if int(v) < len(s.exits) {
		return s.exits[v]
	}
	return v
}

// addRootLinks lets supply that a level leaves unused pass on to the next, and demand that it leaves unmet come back from there.
func (s *Solver) addRootLinks(t int, presolve bool) {
	for link, l := range s.Links {
		var from, to int
		switch {
		case s.Supplies(link):
			from, to = s.beyond(t, l.To), s.node(t, l.To)
		case s.Demands(link):
			from, to = s.node(t, l.From), s.beyond(t, l.From)
		default:
			continue
		}
		piece := s.piece(t, link)
		below, above := needsArcs(s.levels[t].Bounds[link], presolve)
		if below {
			piece.below = s.simplex.AddLink(to, from)
		}
		if above {
			piece.above = s.simplex.AddLink(from, to)
		}
	}
}

func (s *Solver) addInnerLinks(t int) {
	for link, l := range s.Links {
		if !s.Inner(link) || s.isContracted(link) {
			continue
		}
		s.piece(t, link).above = s.simplex.AddLink(s.node(t, l.From), s.node(t, l.To))
	}
}

func (s *Solver) addTable(t int) {
	in := s.levels[t]
	var capacity []int64
	if in.Capacity != nil {
		capacity = make([]int64, len(in.Capacity))
	}
	s.capacities = append(s.capacities, capacity)
	cost := in.Cost
	if s.apart {
		cost = make([]float64, len(in.Cost))
		s.levelCosts = append(s.levelCosts, cost)
	}
	if s.Table.Rows() == 0 {
		return
	}
	s.simplex.AddTable(flow.Table{
		First: s.Table.First, Column: s.Table.To, Columns: s.Table.Columns, Parallel: s.Table.Parallel,
		RowNode: s.node(t, 0), RowNodes: s.exits, ColumnNode: s.node(t, int32(s.Table.Rows())), Cost: cost, Capacity: capacity,
	})
}
