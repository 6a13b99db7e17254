package choice

import (
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/model"
)

// stepsPerHeldArc bounds the work of the linear program that some choices leave, for each of its arcs at each level.
const stepsPerHeldArc = 100_000

// tryChoices offers the best shipments for some choices. If they split a demand that may not be, each keeps its main arc.
func (s *search) tryChoices(c *choices) error {
	for range 2 {
		refused, err := s.offerShipments(c)
		if refused == nil || len(s.singles) == 0 {
			return err
		}
		s.serveBy(c, s.balance(refused, c.Barred), s.topLoads(refused))
	}
	return nil
}

// offerShipments offers the flow for some choices or, if that breaks a limit, the linear program's plan.
// It returns the last plan if that fails the check too, and might else be of use.
func (s *search) offerShipments(c *choices) (refused *model.Plan, err error) {
	flow, err := s.ship(s.meter.Context(), c, nil)
	s.meter.Spend(5 * s.flowSteps(s.Table.Len(), s.Table.Columns))
	if errors.Is(err, mincost.ErrUnbounded) {
		return nil, nil
	}
	if flow.Plan == nil || s.offer(flow.Plan) != nil {
		return nil, err
	}
	if !s.choicesLeaveLinearPart() {
		return flow.Plan, nil
	}
	if s.cannotBeImprovedFrom(flow.Plan) {
		return nil, nil
	}
	chosen, err := s.shipWithinLimits(c)
	if chosen == nil {
		return flow.Plan, err
	}
	if s.offer(chosen) != nil {
		return nil, nil
	}
	return chosen, nil
}

// choicesLeaveLinearPart reports whether any choices leave more than a flow, and no more than a [linearPart].
func (s *structure) choicesLeaveLinearPart() bool {
	if s.Network.Side != nil || slices.ContainsFunc(s.bundles, func(b bundle) bool { return b.IsLimit() }) {
		return false
	}
	return len(s.limits)+len(s.sums) > 0 || s.conditional || mincost.Relaxes(s.layers)
}

// cannotBeImprovedFrom reports whether a flow is no better than the best plan, although it breaks limits.
func (s *search) cannotBeImprovedFrom(flow *model.Plan) bool {
	flow = s.withoutIdleSites(flow)
	return !s.beats(&candidate{shortage: s.shortage(flow), value: s.goal.Value(s.Problem, flow)}, s.best)
}

// shipWithinLimits solves the linear program that some choices leave. The plan is nil if none was found, and has not been checked.
func (s *search) shipWithinLimits(c *choices) (*model.Plan, error) {
	part := s.leftBy(c)
	meter := s.meter.Extra(part.steps())
	if s.best == nil {
		meter = s.meter.Untimed(part.steps())
	}
	sift := func(goal siftingGoal) (*model.Plan, mip.Solution, error) {
		flows, solution, err := s.sift(part, goal, meter)
		if flows == nil {
			return nil, solution, err
		}
		return s.Build(flows, len(s.goal.Levels), s.sourcesOf(c.open), nil), solution, err
	}
	chosen, solution, err := sift(siftingGoal{allowance: s.allowance})
	if chosen != nil || !solution.Proven || s.within() {
		return chosen, err
	}
	// These choices leave more short than is allowed, but such a plan is better than none.
	if chosen, _, err = sift(siftingGoal{ofShortage: true, allowance: inf}); chosen != nil {
		chosen, _, err = sift(siftingGoal{allowance: s.shortage(chosen)})
	}
	return chosen, err
}

// steps returns the most work that is spent on the linear program of one set of choices.
func (p linearPart) steps() float64 {
	return stepsPerHeldArc * float64(len(p.layers)*(p.Table.Len()+len(p.Links)))
}

// leftBy returns what some choices leave: the arcs that they do not bar, and the limits on links. Bundles cost what the choices' steering says.
func (s *structure) leftBy(c *choices) linearPart {
	held := *s
	held.groups = groups{siteOfLink: nones(len(s.Links)), limits: s.limits, grouped: s.grouped}
	held.singleOf = nones(s.Table.Columns)
	held.layers = s.copyLayers()
	s.openOnly(held.layers, c.open)
	held.limits = slices.Concat(s.limits, s.holdConditions(held.layers, c.open))
	for k, steered := range c.steering {
		held.layers[k].Costs = steered.Costs
	}
	allowed := make([]bool, s.Table.Len())
	for arc := range allowed {
		allowed[arc] = !c.Barred[arc]
	}
	arcs, part := held.restrict(allowed)
	return linearPart{part, arcs}
}
