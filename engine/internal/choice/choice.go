// Package choice solves the problems that are more than a network: those with sites to open, fixed costs of
// lanes, trucks, single sourcing or a Solver model's conditions, and those whose limits bind across products or levels.
//
// [Solve] starts from the network that is left without all that. If its plan will not do, a search (search.go)
// keeps the best checked plan and the best bound from these, until the two meet or the work runs out:
//
//   - quick plans from the network simplex (heuristics.go, capacities.go);
//   - facility location problems that relax this one (location.go);
//   - the whole problem as a mixed-integer program (formulation.go), for the built-in solver or for CBC (program.go);
//     if it is linear, on no more lanes than it needs (sifting.go).
//
// The least shortage comes first: the search allows that of the network, and looks for the least only if no plan keeps to that.
// [Answer.Explain] searches again with each site's choice reversed (reversal.go), and held_choices.go turns choices into limits.
package choice

import (
	"context"
	"errors"
	"fmt"

	"github.com/greyhaul/greyhaul/engine/internal/cbc"
	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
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
func Solve(ctx context.Context, p *model.Problem, goal plan.Goal, settings Settings) (*Answer, error) {
	choices := feature.Among(p, feature.Choices)
	layers := plan.Layers(p, goal)
	relaxed, err := plan.Relax(ctx, p, goal, layers)
	// The price of trucks, or a Solver model's conditions, may stop what gains without limit.
	unbounded := errors.Is(err, transport.ErrUnbounded) && choices.Has(feature.Trucks|feature.SideModel)
	switch {
	case unbounded:
	case relaxed.Plan == nil:
		return &Answer{}, err
	case choices&^feature.SharedLimits == 0:
		fault := plan.Check(p, relaxed.Plan)
		if fault == nil {
			return &Answer{Outcome: relaxed}, nil
		} else if choices == 0 && !plan.LimitsSpanLevels(p, layers) {
			return nil, plan.Unproven(fault)
		}
	}
	if err := refuseRebates(p); err != nil {
		return nil, err
	}
	t := &task{structure: newStructure(p, goal, layers, !unbounded), settings: settings, relaxed: relaxed.Plan, unbounded: err}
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

func (s *structure) countObstacle() string {
	switch least := s.p.MinOpen; {
	case least > len(s.sites):
		return fmt.Sprintf("min-open is %d, but the places with a fixed cost number only %d. Lower it, or give more places a fixed cost, which may be 0.", least, len(s.sites))
	case least > s.maxOpen():
		return fmt.Sprintf("min-open is %d, which is above the max-open of %d. Change one of them.", least, s.maxOpen())
	}
	return ""
}

// obstacle names what stands between the network, which has a plan, and the problem, which has none.
func (s *structure) obstacle() string {
	var causes []string
	if s.maxOpen() < len(s.sites) {
		causes = append(causes, fmt.Sprintf("the max-open of %d", s.maxOpen()))
	}
	if others := s.features & (feature.SharedLimits | feature.SingleSource | feature.SideModel); others != 0 {
		causes = append(causes, others.String())
	}
	if plan.LimitsSpanLevels(s.p, s.layers) || len(causes) == 0 {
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

// settle fills in the outcome from the search's best plan. Where its choices leave a network, that ships for the last
// time: it gives exact decimals, breaks ties as a plain network does, and has the basis that the later stages need.
func (a *Answer) settle(ctx context.Context) error {
	s := a.search
	a.Outcome = plan.Outcome{Plan: s.best.Plan}
	if s.features.Has(feature.Choices) {
		for c, rounds := s.choicesOf(a.Plan), 0; rounds < 3 && a.Solver == nil; rounds++ {
			shipped, err := s.ship(ctx, c, a.Plan.Side)
			if err != nil && !errors.Is(err, transport.ErrUnbounded) {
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
		sign := transport.Sign(s.p, 0)
		a.Gap = &result.Gap{Value: sign * s.best.value, Bound: sign * s.bound}
		if s.exceeds(s.best.shortage, s.least) {
			a.Gap.Bound, a.Gap.ExtraShortage = -sign*inf, (s.best.shortage-s.least)*float64(len(s.goal.Levels)/len(s.layers))
		}
	}
	return nil
}
