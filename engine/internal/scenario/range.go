// Package scenario says what the optimum of a problem's first objective
// can come to once its numbers are known: at best, at worst, and by alpha-cut.
package scenario

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// alphaSteps is how many steps lead from the widest cut to the narrowest.
const alphaSteps = 10

// The widest cut gives the headline, and gets as much work as all the inner ones together.
var (
	widestEffort = worst.Effort{ProvenPlaces: 20, TriedPlaces: 44, Work: 40_000_000, Steps: 8}
	innerEffort  = worst.Effort{ProvenPlaces: 12, TriedPlaces: 24, Work: widestEffort.Work / alphaSteps, Steps: 4}
)

// Kinds returns the kinds of the numbers that the first objective's optimum depends on.
func Kinds(p *model.Problem) uncertain.KindSet {
	first := *p
	first.Objectives = p.Objectives[:1]
	return first.Kinds()
}

// Range returns the range of a problem whose floors can be met at central values.
// Every scenario pays the charges too. Progress, if set, is told how many cuts are done.
// The number of workers changes no answer.
func Range(ctx context.Context, p *model.Problem, workers int, progress func(done, total int64), charges ...transport.Charge) (*result.Range, error) {
	kinds := Kinds(p)
	for _, c := range charges {
		kinds = kinds.With(c.Cost.Kind())
	}
	r := &result.Range{OverBands: kinds.Has(uncertain.KindNormal) || kinds.Has(uncertain.KindHistogram)}
	widest, err := openWidest(ctx, p)
	if err != nil {
		return nil, err
	}
	r.ShipsAllSupply = widest.duty == shipSupply
	steps := 0
	if kinds.With(uncertain.KindInterval).Levels() > 2 {
		steps = alphaSteps
	}
	s := newSweep(widest, steps, charges, progress)
	if err := s.run(ctx, workers); err != nil {
		return nil, err
	}
	cuts := s.cuts
	if r.LargestShortage = s.largestShortage; s.points[0] != nil {
		r.Scenario = widest.scenario(widest.scenarios, *s.points[0])
	}
	nest(cuts)
	for i := range cuts {
		if c := &cuts[i]; p.Maximizes(0) {
			c.Best, c.Worst, c.Bound = 0-c.Best, 0-c.Worst, 0-c.Bound
		}
	}
	if r.Cut = cuts[0]; steps > 0 {
		r.Cuts = cuts
	}
	return r, nil
}

// openCut is a cut whose best case is known. Its totals are costs.
type openCut struct {
	cut
	// empty says why the cut has no scenario. If it has, scenarios holds them at their worst rates.
	empty     string
	scenarios *worst.Box
	best      worst.Point
	bestCost  float64
}

// openWidest opens the widest cut, under the first duty that some scenario can fulfil.
func openWidest(ctx context.Context, p *model.Problem) (*openCut, error) {
	meeting, err := open(ctx, widestCut(p, meetDemand))
	if err != nil || meeting.empty == "" {
		return meeting, err
	}
	supplying, err := open(ctx, widestCut(p, shipSupply))
	if err != nil || supplying.empty == "" {
		return supplying, err
	}
	meeting.empty = neitherDuty
	return meeting, nil
}

const neitherDuty = "no scenario meets all demand, and in none can all supply go to meet it"

func open(ctx context.Context, c cut) (*openCut, error) {
	o := &openCut{cut: c}
	b, atFault := c.box()
	if b == nil {
		o.empty = fmt.Sprintf("in every scenario, what %s must move is more than its own ceiling", atFault)
		return o, nil
	}
	in := b.Widest()
	in.Cost, b.Cost = c.costs()
	best, err := transport.Solve(ctx, in)
	unbounded := errors.Is(err, transport.ErrUnbounded)
	if unbounded {
		in.Cost = make([]float64, len(in.Cost))
		best, err = transport.Solve(ctx, in)
	}
	switch {
	case err != nil:
		return nil, err
	case best.Infeasible && c.duty == shipSupply:
		o.empty = "in no scenario can all supply go to meet demand"
	case best.Infeasible:
		o.empty = "no scenario meets all demand and floors"
	default:
		o.scenarios, o.best, o.bestCost = b, b.PointOf(best.Flows), best.Total
	}
	if unbounded {
		o.bestCost = math.Inf(-1)
	}
	return o, nil
}

// findWorst returns the cut's range. As soon as it has the worst scenario, which is no
// better than inner, it passes that to found. Either is nil if there is none.
func (o *openCut) findWorst(ctx context.Context, effort worst.Effort, inner *worst.Point, found func(*worst.Point)) (result.Cut, error) {
	c := result.Cut{Alpha: o.alpha, Empty: o.empty}
	if c.Empty != "" {
		found(nil)
		return c, nil
	}
	known := o.best
	if inner != nil {
		known = *inner
	}
	scenario, err := worst.Search(ctx, o.scenarios, effort, known)
	if errors.Is(err, transport.ErrUnbounded) {
		c.Best, c.Worst, c.Bound, c.Proven = o.bestCost, o.bestCost, o.bestCost, true
		found(nil)
		return c, nil
	} else if err != nil {
		return c, err
	}
	// A copy lets go of what the search holds.
	found(new(scenario.Point))
	answer, err := scenario.Tighten()
	c.Best, c.Worst, c.Bound, c.Proven = min(o.bestCost, answer.Cost), answer.Cost, answer.Bound, answer.Proven
	return c, err
}

func (c cut) addCharges(to *result.Cut, charges []transport.Charge) {
	if len(charges) > 0 && to.Empty == "" {
		most := transport.TotalOf(charges, c.high)
		to.Best, to.Worst, to.Bound = to.Best+transport.TotalOf(charges, c.low), to.Worst+most, to.Bound+most
	}
}

// nest lends each cut's bound to the cuts inside it, and irons out differences in the last bits.
func nest(cuts []result.Cut) {
	if end := slices.IndexFunc(cuts, func(c result.Cut) bool { return c.Empty != "" }); end >= 0 {
		cuts = cuts[:end]
	}
	for i := 1; i < len(cuts); i++ {
		outer, c := &cuts[i-1], &cuts[i]
		c.Best = max(c.Best, outer.Best)
		c.Worst = max(min(c.Worst, outer.Worst), c.Best)
		c.Bound = max(min(c.Bound, outer.Bound), c.Worst)
		if c.Proven = c.Proven || c.Bound == c.Worst; c.Proven {
			c.Bound = c.Worst
		}
	}
}
