// Package scenario says what the optimum of a network's first objective
// can come to once its numbers are known: at best, at worst, and by alpha-cut.
//
// Each alpha-cut (cut.go) is an interval transportation problem, which package worst solves. normalform.go gives
// its graph, bounds.go and costs.go its numbers, and quantities.go reads the worst scenario back.
// With limits on groups of arcs it is an interval linear program instead, which limited.go writes and package intervallp solves.
package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// alphaSteps is how many steps lead from the widest cut to the narrowest.
const alphaSteps = 10

// The widest cut gives the headline, and gets as much work as all the inner ones together.
var (
	widestEffort = worst.Effort{ProvenNodes: 20, TriedNodes: 44, Work: 40_000_000, Steps: 8}
	innerEffort  = worst.Effort{ProvenNodes: 12, TriedNodes: 24, Work: widestEffort.Work / alphaSteps, Steps: 4}
)

// Settings steers [Range].
type Settings struct {
	// Charges are paid in every scenario.
	Charges []network.Charge
	// Name words the reason why a cut is empty.
	Name network.Namer
	// MayBePartlyShort asks, where neither duty has a scenario, for the range of those that are short where the central one is.
	MayBePartlyShort bool
	// Workers changes no answer.
	Workers int
	// Progress, if set, is told how many cuts are done.
	Progress func(done, total int64)
}

// Range returns the range of a network whose groups, if it has any, are limits alone.
func Range(ctx context.Context, n *network.Network, settings Settings) (*result.Range, error) {
	if n.Class() == network.MixedInteger {
		return nil, network.ErrNoFlow
	}
	kinds := n.Kinds(0)
	for _, c := range settings.Charges {
		kinds = kinds.With(c.Cost.Kind())
	}
	widest, err := openAny(ctx, n, settings.Name)
	if err != nil {
		return nil, err
	}
	if settings.MayBePartlyShort && widest.head().empty != "" && n.Class() == network.Flow {
		partly, err := openPartlyShort(ctx, n, settings.Name)
		if err != nil {
			return nil, err
		}
		if partly != nil && partly.empty == "" {
			widest = partly
		}
	}
	steps := 0
	if isFuzzy(kinds) {
		steps = alphaSteps
	}
	s := newSweep(widest, steps, settings)
	if err := s.run(ctx); err != nil {
		return nil, err
	}

	cuts := s.cuts
	nest(cuts)
	for i := range cuts {
		if c := &cuts[i]; n.Objectives[0].Maximize {
			c.Best, c.Worst, c.Bound = 0-c.Best, 0-c.Worst, 0-c.Bound
		}
	}
	r := &result.Range{
		Cut: cuts[0], ShipsAllSupply: widest.head().duty == shipSupply, LargestShortage: s.largestShortage,
		PartlyShort: widest.head().stated != nil,
		OverBands:   kinds.Has(uncertain.KindNormal) || kinds.Has(uncertain.KindHistogram),
	}
	if found := s.scenarios[0]; found != nil {
		r.Scenario = widest.report(*found)
	}
	if steps > 0 {
		r.Cuts = cuts
	}
	return r, nil
}

// opened is a cut whose best case is known. Its totals are costs.
type opened interface {
	head() *cutHead
	// isConvex reports whether the scenarios can be searched.
	isConvex() bool
	// narrowed opens a cut inside the widest one.
	narrowed(ctx context.Context, alpha float64, name network.Namer) (opened, error)
	// findWorst returns the cut's range. As soon as it has the worst scenario, which is no
	// better than inner, it passes that to found. Either is nil if there is none.
	findWorst(ctx context.Context, effort worst.Effort, inner *worst.Scenario, found func(*worst.Scenario)) (result.Cut, error)
	report(s worst.Scenario) *result.Scenario
	largestShortage(ctx context.Context) (float64, error)
}

// cutHead is what every opened cut has.
type cutHead struct {
	cut
	// empty says why the cut has no scenario, if it has none.
	empty    string
	best     worst.Scenario
	bestCost float64
}

func (h *cutHead) head() *cutHead { return h }

// openCut is an opened cut of a flow. Unless it is empty, scenarios holds its scenarios at their worst rates.
type openCut struct {
	cutHead
	scenarios *worst.Box
}

func openAny(ctx context.Context, n *network.Network, name network.Namer) (opened, error) {
	if n.Class() == network.Linear {
		return openWidestLimited(ctx, n, name)
	}
	return openWidest(ctx, n, name)
}

func openWidest(ctx context.Context, n *network.Network, name network.Namer) (*openCut, error) {
	return underFirstDuty(func(d duty) (*openCut, error) { return open(ctx, widestCut(n, d), name) })
}

// underFirstDuty opens the widest cut, under the first duty that some scenario can fulfil.
func underFirstDuty[T opened](openUnder func(duty) (T, error)) (T, error) {
	meeting, err := openUnder(meetDemand)
	if err != nil || meeting.head().empty == "" {
		return meeting, err
	}
	supplying, err := openUnder(shipSupply)
	switch {
	case err != nil:
		return supplying, err
	case !supplying.isConvex():
		meeting.head().empty = "no scenario meets all demand, and those that ship all supply cannot be searched while a minimum may lie above its demand"
	case supplying.head().empty != "":
		meeting.head().empty = neitherDuty
	default:
		return supplying, nil
	}
	return meeting, nil
}

const neitherDuty = "no scenario meets all demand, and in none can all supply go to meet it"

func open(ctx context.Context, c cut, name network.Namer) (*openCut, error) {
	o := &openCut{cutHead: cutHead{cut: c}}
	b, atFault := c.box()
	if b == nil {
		o.empty = floorAboveCeiling(name(c.Terms[atFault].Origin))
		return o, nil
	}
	b.Cost = c.arcCosts(c.costs(worse))
	var err error
	o.best, o.bestCost, err = worst.Best(ctx, b, c.arcCosts(c.costs(better)))
	switch {
	case err == nil:
		o.scenarios = b
	case !errors.Is(err, worst.ErrInfeasible):
		return nil, err
	default:
		o.empty = c.duty.unfulfilled()
	}
	return o, nil
}

func floorAboveCeiling(name string) string {
	return fmt.Sprintf("in every scenario, what %s must move is more than its own ceiling", name)
}

// unfulfilled says why a cut is empty if no scenario fulfils the duty.
func (d duty) unfulfilled() string {
	if d == shipSupply {
		return "in no scenario can all supply go to meet demand"
	}
	return "no scenario meets all demand and floors"
}

func (o *openCut) narrowed(ctx context.Context, alpha float64, name network.Namer) (opened, error) {
	narrower := o.cut
	narrower.alpha = alpha
	return open(ctx, narrower, name)
}

func (o *openCut) report(s worst.Scenario) *result.Scenario {
	values := o.quantities(s)
	if o.stated != nil {
		values = o.stated.Values(values.List)
	}
	return values.Scenario(s.ArcFlow != nil)
}

func (o *openCut) largestShortage(ctx context.Context) (float64, error) {
	return largestShortage(ctx, cmp.Or(o.stated, o.Network))
}

func (o *openCut) findWorst(ctx context.Context, effort worst.Effort, inner *worst.Scenario, found func(*worst.Scenario)) (result.Cut, error) {
	c := result.Cut{Alpha: o.alpha, Empty: o.empty}
	if c.Empty != "" {
		found(nil)
		return c, nil
	}
	known := o.best
	if inner != nil {
		known = *inner
	}
	search, err := worst.Search(ctx, o.scenarios, effort, known)
	if errors.Is(err, mincost.ErrUnbounded) {
		c.Best, c.Worst, c.Bound, c.Proven = math.Inf(-1), math.Inf(-1), math.Inf(-1), true
		found(nil)
		return c, nil
	} else if err != nil {
		return c, err
	}
	// A copy lets go of what the search holds.
	found(new(search.Scenario))
	answer, err := search.Tighten()
	c.Best, c.Worst, c.Bound, c.Proven = min(o.bestCost, answer.Cost), answer.Cost, answer.Bound, answer.Proven
	return c, err
}

func (c cut) addCharges(to *result.Cut, charges []network.Charge) {
	if len(charges) > 0 && to.Empty == "" {
		most := network.TotalOf(charges, c.high)
		to.Best, to.Worst, to.Bound = to.Best+network.TotalOf(charges, c.low), to.Worst+most, to.Bound+most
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
		c.Proven = c.Proven || c.Bound == c.Worst
		if c.Proven {
			c.Bound = c.Worst
		}
	}
}
