// Package linear solves a network whose groups are limits alone, at given values, as a linear program.
//
// It asks what package mincost asks of a flow: first the floors, then the least shortage that has no cost, then the least cost.
package linear

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// Program solves an instance with limits again and again, each time from the last basis.
// Between solves, the caller may change the numbers of both in place. It is not safe for concurrent use.
type Program struct {
	*Layout
	Instance *network.Instance
	Limits   []Limit
	// Simplex holds the last solve. If that was short, it has fixed whatever would add to the shortage.
	Simplex *lp.Simplex
	// Columns holds the bounds and the costs of the last solve, in which shortage is allowed, and X its values.
	Columns []lp.Column
	X       []float64
	// Ranked lists the columns of the shortage that comes before any cost.
	Ranked []int

	costs []float64
}

// New returns the program of an instance with limits.
func New(in *network.Instance, limits []Limit) *Program {
	p := &Program{Layout: NewLayout(in.Graph, limits), Instance: in, Limits: limits}
	p.Columns, p.X, p.costs = make([]lp.Column, p.Width), make([]float64, p.Width), make([]float64, p.Width)
	for link, l := range in.Links {
		if in.Demands(link) && !l.CostsShortage {
			p.Ranked = append(p.Ranked, p.Short(link))
		}
	}
	p.loadColumns()
	p.Simplex = lp.New(p.Columns, p.Rows)
	return p
}

// At returns the program of a network's objective at some values. The network's groups must be limits alone.
func At(n *network.Network, values *network.Values, objective int) *Program {
	return New(values.Instance(objective), LimitsAt(n, values, nil))
}

func (p *Program) loadColumns() {
	in := p.Instance
	for arc := range in.Arcs() {
		b := in.BoundsOf(arc)
		p.Columns[arc] = lp.Column{Low: b.Floor, High: b.Ceiling, Cost: in.CostOf(arc)}
	}
	for g, limit := range p.Limits {
		p.Columns[p.Sum(g)] = lp.Column{Low: limit.Floor, High: limit.Ceiling}
		if limit.Fee > 0 {
			p.Columns[p.Lack(g)] = lp.Column{High: math.Inf(1), Cost: limit.Fee}
		}
	}
	for link, l := range in.Links {
		if !in.Demands(link) {
			continue
		}
		short := lp.Column{High: math.Inf(1)}
		if l.CostsShortage {
			short.Cost = in.OfShortage(link)
		}
		p.Columns[p.Short(link)] = short
		p.Columns[p.Cover(link)] = lp.Column{Low: in.Bounds[link].Want, High: math.Inf(1)}
	}
}

// Solve finds a certified optimum, and reports whether the floors can be met. The error may be [mincost.ErrUnbounded].
func (p *Program) Solve(ctx context.Context) (feasible bool, err error) {
	if met, err := p.MeetDemand(ctx); met || err != nil {
		return met, err
	}
	if feasible, err := p.LessenShortage(ctx); !feasible {
		return false, err
	}
	p.Simplex.KeepOptimal()
	p.setCosts()
	if feasible, err := p.run(ctx); !feasible {
		return false, cmp.Or(err, ErrUnsettled)
	}
	return true, nil
}

// LessenShortage finds a flow with the least ranked shortage, whatever it costs. It reports whether the floors can be met.
func (p *Program) LessenShortage(ctx context.Context) (feasible bool, err error) {
	p.loadBounds()
	clear(p.costs)
	for _, short := range p.Ranked {
		p.costs[short] = 1
	}
	p.Simplex.SetCosts(p.costs)
	return p.run(ctx)
}

// MeetDemand is [Program.Solve] for the flows that have no ranked shortage. It reports whether there is one.
func (p *Program) MeetDemand(ctx context.Context) (met bool, err error) {
	p.load()
	for _, short := range p.Ranked {
		p.Simplex.SetBounds(short, 0, 0)
	}
	return p.run(ctx)
}

// MeetFloors reports whether the floors can be met, however short that leaves the demands. Its flow is no optimum.
func (p *Program) MeetFloors(ctx context.Context) (met bool, err error) {
	p.load()
	return p.run(ctx)
}

func (p *Program) load() {
	p.loadBounds()
	p.setCosts()
}

func (p *Program) loadBounds() {
	p.loadColumns()
	for j, c := range p.Columns {
		p.Simplex.SetBounds(j, c.Low, c.High)
	}
}

func (p *Program) setCosts() {
	for j, c := range p.Columns {
		p.costs[j] = c.Cost
	}
	p.Simplex.SetCosts(p.costs)
}

func (p *Program) run(ctx context.Context) (feasible bool, err error) {
	// The time limit ends a whole stage, through the context, and never one solve.
	return Run(effort.New(effort.WithoutClock(ctx), math.Inf(1)), p.Simplex, p.Rows, p.costs, p.X)
}

// Total returns the cost of the last solve.
func (p *Program) Total() (total float64) {
	for j, c := range p.Columns {
		total += float64(c.Cost * p.X[j])
	}
	return total
}

// AppendFlows appends the table's arcs that the last solve uses, in rising order.
func (p *Program) AppendFlows(flows []mincost.Flow) []mincost.Flow {
	in := p.Instance
	// What is left of a difference of large quantities is no shipment.
	nothing := 1e-13 * slices.Max(p.X)
	for row := range in.Table.Rows() {
		for arc, end := in.Table.Of(row); arc < end; arc++ {
			if p.X[arc] > nothing {
				flows = append(flows, mincost.Flow{Arc: arc, From: int32(row), To: in.Head(arc), Quantity: p.X[arc]})
			}
		}
	}
	return flows
}

// HasFloors reports whether an arc or a limit had a floor in the last solve.
func (p *Program) HasFloors() bool {
	return slices.ContainsFunc(p.Columns[:p.firstSum+p.limits], func(c lp.Column) bool { return c.Low > 0 })
}

// Shortage returns the wants that the last solve left unmet: those that rank before any cost, and those that have a cost.
func (p *Program) Shortage() (ranked, costed float64) {
	in := p.Instance
	for link, l := range in.Links {
		want := in.Bounds[link].Want
		switch unmet := want - p.X[in.ArcOf(link)]; {
		case unmet <= rounding*want:
		case l.CostsShortage:
			costed += unmet
		default:
			ranked += unmet
		}
	}
	return ranked, costed
}

// rounding is the share of a number that counts as nothing beside it.
const rounding = 1e-9

// ErrUnsettled reports a solve that was stopped, or whose optimum failed its check.
var ErrUnsettled = errors.New("the linear program did not reach a proven optimum")

// Run solves any program with the given rows and costs, writes its values to x, and certifies them: the rows
// hold, and the duals prove the cost. The error may be [mincost.ErrUnbounded]. A meter that runs out is an error too.
func Run(meter *effort.Meter, simplex *lp.Simplex, rows []lp.Row, costs, x []float64) (feasible bool, err error) {
	switch simplex.Solve(lp.Limits{Meter: meter, Cutoff: math.Inf(1)}) {
	case lp.Optimal:
	case lp.Infeasible:
		return false, nil
	case lp.Unbounded:
		return false, mincost.ErrUnbounded
	default:
		return false, cmp.Or(meter.Context().Err(), ErrUnsettled)
	}
	simplex.Values(x)
	const tolerance = 1e-6
	var total, gross, largest float64
	for j, value := range x {
		cost := float64(costs[j] * value)
		total, gross, largest = total+cost, gross+math.Abs(cost), max(largest, value)
	}
	isBroken := func(row lp.Row) bool {
		sum := row.Sum(x)
		return max(row.Low-sum, sum-row.High) > tolerance*(1+largest)
	}
	if slices.ContainsFunc(rows, isBroken) || total-simplex.Bound() > tolerance*(1+gross) {
		return false, ErrUnsettled
	}
	return true, nil
}
