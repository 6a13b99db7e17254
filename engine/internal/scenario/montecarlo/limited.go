package montecarlo

import (
	"context"
	"errors"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// programWork returns about what a draw of a network's linear program adds to the work of its flow.
// The pivots are on the arcs that give a column a choice, and single sourcing leaves hardly any of those.
func programWork(n *network.Network) int64 {
	const workPerChoice = 8
	open := n.Table.Len()
	for _, capacity := range n.Central().Quantities().Capacity {
		if capacity == 0 {
			open--
		}
	}
	choices := max(open-n.Table.Columns, 0) + n.InnerLinks()
	return int64(min(n.SolveWork(), workPerChoice*choices)) * (3 + int64(n.Nodes)/200)
}

// limitedDraws solves the draws of a network with limits on groups of arcs. The flow that ignores
// the limits settles a draw if it keeps to them anyway. Any other takes a warm dual simplex.
type limitedDraws struct {
	*drawer
	flow   simplexDraws
	limits []linear.Limit
	// program is made, from start, when a chunk first needs it.
	program *linear.Program
	start   linear.Basis
	// settled and declined count what the flow did with the chunk's draws.
	settled, declined int
	// carried is all zero between uses.
	carried, links []float64
}

func newLimitedDraws(d *drawer, start linear.Basis) *limitedDraws {
	return &limitedDraws{drawer: d, flow: simplexDraws{in: d.instance}, start: start, carried: make([]float64, d.instance.Arcs())}
}

func (l *limitedDraws) reset() {
	l.flow.reset()
	l.program, l.settled, l.declined = nil, 0, 0
}

func (l *limitedDraws) solve(ctx context.Context, into *optimum) (outcome, error) {
	l.limits = linear.LimitsAt(l.network, l.values, l.limits)
	// The flow is given up for a chunk in which it seldom serves.
	const patience = 2
	if l.declined <= patience+3*l.settled {
		o, err := l.flow.solve(ctx, into)
		if err != nil || l.standsWithLimits(o, into) {
			l.settled++
			return o, err
		}
		l.declined++
	}
	o, err := l.solveProgram(ctx, into)
	if errors.Is(err, mincost.ErrUnbounded) {
		l.program = nil
		return unbounded, nil
	}
	return o, err
}

// standsWithLimits reports whether the flow's outcome is the draw's.
func (l *limitedDraws) standsWithLimits(o outcome, flow *optimum) bool {
	switch o {
	case infeasible:
		return true
	case unbounded:
		return false
	case short:
		flow.flows = l.flow.solver.AppendFlows(flow.flows[:0])
	}
	for _, f := range flow.flows {
		l.carried[f.Arc] = f.Quantity
	}
	l.links = l.flow.solver.LinkFlows(0, l.links)
	copy(l.carried[l.instance.Table.Len():], l.links)
	defer clear(l.carried)
	for _, limit := range l.limits {
		if !limit.Allows(l.carried) {
			return false
		}
	}
	return true
}

func (l *limitedDraws) solveProgram(ctx context.Context, into *optimum) (outcome, error) {
	if l.program == nil {
		l.program = linear.New(l.instance, l.limits)
		l.start.Start(l.program.Simplex)
	} else if l.costsVary && len(l.limits) > len(l.network.Groups) {
		// The rates that count towards a least freight are in the program's matrix.
		last := l.program.Basis()
		l.program = linear.New(l.instance, l.limits)
		last.Start(l.program.Simplex)
	}
	p := l.program
	isMet, err := p.MeetDemand(ctx)
	if err != nil {
		return undecided, err
	}
	if !isMet {
		return shortOrInfeasible(ctx, p)
	}
	return readOptimum(p, into), nil
}

// readOptimum takes in a program that has met its demand.
func readOptimum(p *linear.Program, into *optimum) outcome {
	into.cost, into.flows = p.Total(), p.AppendFlows(into.flows[:0])
	if _, costed := p.Shortage(); costed > 0 {
		return shortAtCost
	}
	return met
}

func shortOrInfeasible(ctx context.Context, p *linear.Program) (outcome, error) {
	if !p.HasFloors() {
		return short, nil
	}
	if floorsMet, err := p.MeetFloors(ctx); !floorsMet {
		return infeasible, err
	}
	return short, nil
}
