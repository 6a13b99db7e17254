// Package choice solves the networks that are more than a flow: those with groups, such as sites to open, trucks, single
// sourcing, limits, bands or discounts, those with side conditions, and those whose limits bind across levels.
//
// [Solve] starts from the flow that is left without all that. If its plan will not do, a search (search.go)
// keeps the best checked plan and the best bound from these, until the two meet or the work runs out:
//
//   - quick plans from the network simplex (heuristics.go, capacities.go), and the best shipments for given choices (trychoices.go, balancing.go);
//   - facility location problems that relax this one (locating.go, location.go, pricedlocator.go);
//   - annealing over the pivots of a spanning tree, for charges on lanes (annealing.go);
//   - the whole network as a mixed-integer program (formulation.go, balances.go, group_rows.go, step_rows.go),
//     for the built-in solver or for CBC (program.go);
//     if it is linear, on no more arcs than it needs (sifting.go), which flows with prices on the limits point out (pricedlimits.go).
//
// The least shortage comes first: the search allows that of the flow, and looks for the least only if no plan keeps to that.
// [Answer.Explain] reverses each site's choice (reversal.go): it mends the plan locally (mending.go), and then searches for a proof.
// held_choices.go turns choices into limits.
package choice

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/cbc"
	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/result"
)

// defaultSteps is the work of a search at an effort of 1.
const defaultSteps = 1e10

// errNotFound is no proof of infeasibility, and must not be reported as one.
var errNotFound = errors.New("no plan was found within the effort allowed, though one may exist: raise --effort, try --mip cbc, " +
	"or loosen the tightest floors and capacities")

// Settings steers a solve.
type Settings struct {
	// Effort multiplies the work that is allowed.
	Effort float64
	// UseCBC hands the program to the CBC at CBCPath, or on the PATH.
	UseCBC  bool
	CBCPath string
}

// Answer is a checked plan, or the lack of one.
type Answer struct {
	plan.Outcome
	// Obstacle, if there is no plan, says why; it is empty if the network alone has none.
	Obstacle string
	// search is nil if the network's plan was all that it took.
	search *search
}

// Solve finds the ordered plan with the least shortage and then the least value of the goal, with one set of choices for all levels.
func Solve(ctx context.Context, c plan.Compiled, goal plan.Goal, settings Settings) (*Answer, error) {
	class, layers := c.Network.Class(), plan.Layers(c.Network, goal)
	relaxed, err := plan.Relax(ctx, c, goal, layers)
	unbounded := errors.Is(err, mincost.ErrUnbounded) && mayStopGain(c.Network, layers)
	switch {
	case unbounded:
	case relaxed.Plan == nil:
		return &Answer{}, err
	case class != network.MixedInteger:
		fault := plan.Check(c.Problem, relaxed.Plan)
		if fault == nil {
			return &Answer{Outcome: relaxed}, nil
		}
		if class == network.Flow && !mincost.Relaxes(layers) {
			return nil, plan.Unproven(fault)
		}
	}
	t := &task{structure: newStructure(c, goal, layers, !unbounded), class: class, settings: settings, relaxed: relaxed.Plan, unbounded: err}
	if obstacle := t.countObstacle(); obstacle != "" {
		return &Answer{Obstacle: obstacle}, nil
	}
	if settings.UseCBC {
		solver, err := cbc.Find(settings.CBCPath)
		if err != nil {
			return nil, err
		}
		t.cbc = &solver
	}
	t.meter = effort.New(ctx, settings.Effort*defaultSteps)
	s := t.newSearch(nil)
	if err := s.run(); err != nil {
		return nil, err
	}
	return s.answer(ctx)
}

// mayStopGain reports whether something that a flow leaves out may stop what gains there without limit:
// the price of batches, side conditions, a group's ceiling, or the bounds of a link that falls between levels.
func mayStopGain(n *network.Network, layers []*network.Instance) bool {
	if n.Side != nil || hasBatches(n) {
		return true
	}
	if len(layers) > 1 && slices.ContainsFunc(n.Links, func(l network.Link) bool { return l.MayFall }) {
		return true
	}
	return slices.ContainsFunc(n.Groups, func(g network.Group) bool { return limitsUnlimitedArc(&g, layers[0]) })
}

func (s *structure) countObstacle() string {
	keptOpen := 0
	for _, site := range s.sites {
		if site.KeptOpen {
			keptOpen++
		}
	}
	switch least := s.minOpen; {
	case keptOpen > s.maxOpen:
		return fmt.Sprintf("max-open is %d, but %d places are to be kept open. Raise it, or leave some of them to the plan.", s.maxOpen, keptOpen)
	case least > len(s.sites):
		return fmt.Sprintf("min-open is %d, but the places with a fixed cost number only %d. Lower it, or give more places a fixed cost, which may be 0.", least, len(s.sites))
	case least > s.maxOpen:
		return fmt.Sprintf("min-open is %d, which is above the max-open of %d. Change one of them.", least, s.maxOpen)
	}
	return ""
}

// obstacle names what stands between the flow, which has a plan, and the problem, which has none.
func (s *structure) obstacle() string {
	var causes []string
	if s.maxOpen < len(s.sites) {
		causes = append(causes, fmt.Sprintf("the max-open of %d", s.maxOpen))
	}
	if others := feature.BeyondFlow(s.Network) & (feature.SharedLimits | feature.SingleSource | feature.SideModel | feature.Limits | feature.Fleets | feature.Lots); others != 0 {
		causes = append(causes, others.String())
	}
	if mincost.Relaxes(s.layers) || len(causes) == 0 {
		causes = append(causes, "the limits of lanes and hubs at every level, with shipments that rise from the low level to the high")
	}
	return "No plan meets the floors and keeps to " + words.List(causes) + ". Lower the floors, or loosen those conditions."
}

func (s *search) answer(ctx context.Context) (*Answer, error) {
	if s.best == nil {
		return &Answer{Obstacle: s.obstacle()}, nil
	}
	a := &Answer{search: s}
	return a, a.settle(ctx)
}

// settle fills in the outcome from the search's best plan. Where its choices leave a flow, that ships for the last
// time: it gives exact decimals, breaks ties as a plain flow does, and has the basis that the later stages need.
func (a *Answer) settle(ctx context.Context) error {
	s := a.search
	a.Outcome = plan.Outcome{Plan: s.best.Plan}
	if s.class != network.Flow {
		for c, rounds := s.choicesOf(a.Plan), 0; rounds < 3 && a.Solver == nil; rounds++ {
			shipped, err := s.ship(ctx, c, a.Plan.Side)
			if err != nil && !errors.Is(err, mincost.ErrUnbounded) {
				return err
			}
			again := s.judge(shipped.Plan)
			if again == nil || s.beats(s.best, again) {
				break
			}
			s.best, a.Plan = again, again.Plan
			before := c
			if c = s.choicesOf(a.Plan); c.equal(before) {
				a.Outcome = shipped
				break
			}
		}
		a.Held = s.hold(s.choicesOf(a.Plan))
	}
	if !s.proven() {
		sign := s.Network.Objectives[0].Sign()
		a.Gap = &result.Gap{Value: sign * s.best.value, Bound: sign * s.bound}
		if s.exceeds(s.best.shortage, s.least) {
			a.Gap.Bound, a.Gap.ExtraShortage = -sign*inf, (s.best.shortage-s.least)*float64(len(s.goal.Levels)/len(s.layers))
		}
	}
	return nil
}
