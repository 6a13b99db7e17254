package scenario

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/intervallp"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/result"
)

// stepsPerWork is about how many steps of a linear program take as long as one unit of [worst.Effort.Work].
const stepsPerWork = 4

// limitedForm is a network with limits on groups of arcs as an interval linear program.
// The widest cut decides it, so that a scenario of one cut is a scenario of the next.
type limitedForm struct {
	layout
	start linear.Basis
	// numbers holds the uncertain quantity of each parameter, and uses the columns that it bounds.
	numbers []network.Ref
	uses    []intervallp.Parameter
	convex  bool
}

// limitedCut is an opened cut of a network with limits. Its scenarios have parameters, and nothing else.
type limitedCut struct {
	cutHead
	*limitedForm
	problem *intervallp.Problem
}

func openWidestLimited(ctx context.Context, n *network.Network, name network.Namer) (*limitedCut, error) {
	start, err := linear.CentralBasis(ctx, n)
	if err != nil {
		return nil, err
	}
	central := newLayout(n, n.Central())
	return underFirstDuty(func(d duty) (*limitedCut, error) {
		c := cut{Network: n, duty: d}
		return openLimited(ctx, c, c.newLimitedForm(central, start), name)
	})
}

// eachColumn visits the columns that the network's numbers bound.
func (c cut) eachColumn(l layout, visit func(column int, o network.Origin, b bounds)) {
	for arc := range c.Table.Len() {
		visit(arc, c.Origin(arc), bounds{floors: [3]network.Ref{c.Minimum.Ref(arc)}, ceiling: c.Capacity.Ref(arc)})
	}
	for link := range c.Links {
		switch t, arc := &c.Terms[link], c.ArcOf(link); {
		case c.Supplies(link):
			visit(arc, t.Origin, c.duty.atSource(t))
		case c.Inner(link):
			visit(arc, t.Origin, ownBounds(t))
		case c.duty.paysShortage(t):
			visit(arc, t.Origin, c.duty.onGoods(t))
			visit(l.Cover(link), t.Origin, c.duty.atSink(t))
		default:
			visit(arc, t.Origin, c.duty.atSink(t))
		}
	}
	for i := range c.Groups {
		if g := &c.Groups[i]; g.Share == nil {
			visit(l.Sum(i), g.Origin, bounds{floors: [3]network.Ref{g.Floor}, ceiling: g.Ceiling})
		} else {
			visit(l.Sum(i), g.Origin, bounds{})
		}
	}
	for _, link := range l.shared {
		t := &c.Terms[link]
		visit(l.want(link), t.Origin, bounds{floors: [3]network.Ref{t.Want}, ceiling: t.Want})
	}
}

func (c cut) newLimitedForm(l layout, start linear.Basis) *limitedForm {
	f := &limitedForm{layout: l, start: start, convex: true}
	index := map[network.Ref]int{}
	usesOf := func(r network.Ref) *intervallp.Parameter {
		k, known := index[r]
		if !known {
			k = len(f.uses)
			index[r], f.numbers, f.uses = k, append(f.numbers, r), append(f.uses, intervallp.Parameter{})
		}
		return &f.uses[k]
	}
	c.eachColumn(l, func(column int, _ network.Origin, b bounds) {
		need, always := c.greaterNeed(b)
		f.convex = f.convex && always
		for _, r := range c.varying(b.floors[:]...) {
			p := usesOf(r)
			p.Floors = append(p.Floors, column)
		}
		for _, r := range c.varying(b.ceiling, need) {
			p := usesOf(r)
			p.Ceilings = append(p.Ceilings, column)
		}
	})
	return f
}

// varying returns, once each, those of some numbers that are uncertain.
func (c cut) varying(numbers ...network.Ref) (found []network.Ref) {
	for _, r := range numbers {
		if r.IsSet() && c.quantity(r).Varies() && !slices.Contains(found, r) {
			found = append(found, r)
		}
	}
	return found
}

// intervalProgram returns the cut's scenarios. If a column's own bounds rule out every one, it returns nil and the first such column's origin.
func (c cut) intervalProgram(f *limitedForm) (p *intervallp.Problem, atFault network.Origin) {
	p = &intervallp.Problem{Rows: f.Rows, Columns: make([]lp.Column, f.Width), Parameters: slices.Clone(f.uses), Start: f.start}
	for k, r := range f.numbers {
		quantity := c.quantity(r)
		p.Parameters[k].Low, p.Parameters[k].High = quantity.Low, quantity.High
	}
	for link := range c.Links {
		if !c.Demands(link) {
			continue
		}
		p.Columns[f.Cover(link)].High = math.Inf(1)
		if t := &c.Terms[link]; c.duty.paysShortage(t) {
			p.Columns[f.Short(link)].High = c.quantity(t.Want).High
		}
	}
	for i := len(c.Groups); i < f.limits; i++ {
		p.Columns[f.Sum(i)].High, p.Columns[f.Lack(i)].High = math.Inf(1), math.Inf(1)
	}
	allPossible := true
	c.eachColumn(f.layout, func(column int, o network.Origin, b bounds) {
		node, possible := c.node(b)
		p.Columns[column] = lp.Column{Low: node.Floor.Low, High: node.Ceiling.High}
		if !possible && allPossible {
			allPossible, atFault = false, o
		}
	})
	if !allPossible {
		return nil, atFault
	}
	return p, atFault
}

func openLimited(ctx context.Context, c cut, f *limitedForm, name network.Namer) (*limitedCut, error) {
	o := &limitedCut{cutHead: cutHead{cut: c}, limitedForm: f}
	var atFault network.Origin
	if o.problem, atFault = c.intervalProgram(f); o.problem == nil {
		o.empty = floorAboveCeiling(name(atFault))
		return o, nil
	}
	var err error
	if o.best.Parameters, o.bestCost, err = o.problemAt(better).Best(ctx, o.columnCosts(better)); o.best.Parameters == nil {
		o.empty = c.duty.unfulfilled()
	}
	return o, err
}

// problemAt returns the scenarios with the least freights, and the rates that count towards them, at one end of their cuts.
func (o *limitedCut) problemAt(s side) *intervallp.Problem {
	if o.limits == len(o.Groups) {
		return o.problem
	}
	p, values := *o.problem, o.values(s)
	p.Rows, p.Columns = newLayout(o.Network, values).Rows, slices.Clone(p.Columns)
	for i, least := range o.LeastFreights {
		p.Columns[o.Sum(len(o.Groups)+i)].Low = values.Floor(least.Amount)
	}
	return &p
}

func (o *limitedCut) columnCosts(s side) []float64 {
	costs, onColumns := o.costs(s), make([]float64, o.Width)
	copy(onColumns, costs.Cost)
	for link := range o.Links {
		onColumns[o.ArcOf(link)] = costs.OfLink(link)
		if o.Demands(link) {
			onColumns[o.Short(link)] = costs.OfShortage(link)
		}
	}
	for i := len(o.Groups); i < o.limits; i++ {
		onColumns[o.Lack(i)] = o.LeastFreights[i-len(o.Groups)].Paid
	}
	return onColumns
}

func (o *limitedCut) isConvex() bool { return o.convex }

func (o *limitedCut) narrowed(ctx context.Context, alpha float64, name network.Namer) (opened, error) {
	narrower := o.cut
	narrower.alpha = alpha
	return openLimited(ctx, narrower, o.limitedForm, name)
}

func (o *limitedCut) findWorst(ctx context.Context, effort worst.Effort, inner *worst.Scenario, found func(*worst.Scenario)) (result.Cut, error) {
	c := result.Cut{Alpha: o.alpha, Empty: o.empty}
	if c.Empty != "" {
		found(nil)
		return c, nil
	}
	costs := o.columnCosts(worse)
	request := intervallp.Request{
		Costs: costs, Known: [][]float64{o.best.Parameters}, Work: stepsPerWork * float64(effort.Work), Steps: effort.Steps,
		AboveTightest: func(x []float64) float64 { return o.aboveTightest(costs, x) },
	}
	if inner != nil {
		request.Known = append(request.Known, inner.Parameters)
	}
	answer, err := o.problemAt(worse).Worst(ctx, request)
	if errors.Is(err, mincost.ErrUnbounded) {
		c.Best, c.Worst, c.Bound, c.Proven = math.Inf(-1), math.Inf(-1), math.Inf(-1), true
		found(nil)
		return c, nil
	} else if err != nil {
		return c, err
	}
	found(&worst.Scenario{Parameters: answer.Values})
	c.Best, c.Worst, c.Bound, c.Proven = min(o.bestCost, answer.Cost), answer.Cost, answer.Bound, answer.Proven
	return c, nil
}

// valuesAt returns the network's quantities in a scenario. Any that bounds nothing is at its lowest, unless it is pinned.
func (c cut) valuesAt(f *limitedForm, parameters []float64) *network.Values {
	values := c.Values(func(list int) []float64 { return slices.Clone(c.Lists[list].Numbers.Level(0, 2)) })
	for r := range c.pinned {
		values.List(r.List())[r.Index()] = c.quantity(r).High
	}
	for k, r := range f.numbers {
		values.List(r.List())[r.Index()] = parameters[k]
	}
	return values
}

// report gives each lane of a group the floor of their sum, as the problem states it.
func (o *limitedCut) report(s worst.Scenario) *result.Scenario {
	values := o.valuesAt(o.limitedForm, s.Parameters)
	scenario := values.Scenario(true)
	for i := range o.Groups {
		g := &o.Groups[i]
		for _, arc := range g.Arcs {
			if int(arc) < len(scenario.Minimum) && !o.Minimum.Ref(int(arc)).IsSet() && g.Floor.IsSet() && g.Origin.Kind == network.Lane {
				scenario.Minimum[arc] = values.Floor(g.Floor)
			}
		}
	}
	return scenario
}
