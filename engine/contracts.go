package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/scenario"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// What bands, discounts and the maximum distance add to the stages.

// applyOptionsToContracts validates again a problem whose contracts the options bear on. It sets
// the maximum distance aside where there are no distances, since one flag serves a whole folder of sheets.
func (a *analysis) applyOptionsToContracts() error {
	p, distance := a.Problem, a.Options.MaxDistance
	if distance != nil && len(p.Distances) == 0 {
		a.warn(model.NoteLeftOut, "max-distance was not used: the lanes have no distances. Add a Distance column, or the places' coordinates.")
		distance = nil
	}
	if distance == nil && (!a.Options.Maximize || !p.HasTariffs()) {
		return nil
	}
	p.MaxDistance = cmp.Or(distance, p.MaxDistance)
	return p.Validate()
}

// boundRange corrects the bound of a range that was found with the plan's bands and tiers as floors. A scenario that cannot
// reach them is no part of that range, but pays dearer rates. Unless there is no such scenario, those rates bound its cost.
func (a *analysis) boundRange(ctx context.Context, r *Result, settings scenario.Settings) error {
	p, mayFall := r.Problem, a.held.Concessions != nil
	hasContracts := len(p.Limits) > 0 || p.HasTariffs() || p.MinIfUsed.Len() > 0
	if !hasContracts || r.Range == nil || r.Range.Empty != "" || a.held.QuantityKinds().Levels() == 1 {
		return nil
	}
	if r.Range.Proven && !mayFall {
		return nil
	}
	sign := a.held.Objectives[0].Sign()
	served, bound, err := scenario.ServeEveryScenario(ctx, a.held.WithoutCopiedLimits())
	if served {
		bound += network.TotalOf(settings.Charges, uncertain.Number.High)
		eachCut(r.Range, func(_ int, c *result.Cut) { setBound(c, sign, min(sign*c.Bound, bound)) })
	}
	if served || !mayFall || err != nil {
		return err
	}
	if p.MoneyObjective == 0 {
		settings.Charges = plan.Charges(p, r.Plan).All()
	}
	settings.Progress = nil
	lapsed, err := scenario.Range(ctx, a.held.Concessions.Lapsed().WithoutCopiedLimits(), settings)
	if err != nil && !errors.Is(err, linear.ErrUnsettled) {
		return err
	}
	eachCut(r.Range, func(i int, c *result.Cut) {
		setBound(c, sign, max(sign*c.Bound, lapsedBound(lapsed, r.Range, i, sign)))
	})
	return nil
}

// eachCut visits the cuts that have a scenario, each with its place in the list. The widest comes twice.
func eachCut(r *result.Range, visit func(i int, c *result.Cut)) {
	visit(0, &r.Cut)
	for i := range r.Cuts {
		if r.Cuts[i].Empty == "" {
			visit(i, &r.Cuts[i])
		}
	}
}

// setBound gives a cut a bound, which is a cost.
func setBound(c *result.Cut, sign, bound float64) {
	const rounding = 1e-9
	c.Bound, c.Proven = sign*bound, bound-sign*c.Worst <= rounding*math.Abs(c.Worst)
	if c.Proven {
		c.Bound = c.Worst
	}
}

// lapsedBound returns, as a cost, what a range without the bands and tiers says of a cut of the range with them.
func lapsedBound(lapsed, held *result.Range, cut int, sign float64) float64 {
	if lapsed == nil || lapsed.Empty != "" || lapsed.ShipsAllSupply != held.ShipsAllSupply {
		return math.Inf(1)
	}
	if lapsed.PartlyShort || held.PartlyShort {
		return math.Inf(1) // the two may be short in different places, and so be over different scenarios
	}
	if cut < len(lapsed.Cuts) && lapsed.Cuts[cut].Empty == "" {
		return sign * lapsed.Cuts[cut].Bound
	}
	return sign * lapsed.Bound
}

// tariffRanges turns the ranges of the rates that are paid into those of the rates before any discount.
// On a lane with a minimum charge, it ends them where that starts or stops being paid.
type tariffRanges struct {
	result.LaneRanges
	held *network.Network
	// multiples is as [network.Network.Around] returns it.
	multiples map[int]float64
}

// At is safe for concurrent use.
func (t tariffRanges) At(lane int) result.LaneRange {
	r, paid := t.LaneRanges.At(lane), t.held.PaidOn(lane)
	r.Rate = t.held.Number(t.held.Objectives[0].Rates.Ref(lane)).Central() / paid
	r.Min, r.Max, r.Reach = r.Min/paid, r.Max/paid, r.Reach/paid
	switch multiple, hasLeast := t.multiples[lane]; {
	case !hasLeast:
	case multiple == 0:
		r.Min, r.Max = 0, math.Inf(1)
	case multiple < 1:
		r.Min, r.Max = 0, r.Rate/multiple
	case multiple == 1:
		r.Min, r.Max = r.Rate, r.Rate
	default:
		r.Min = max(r.Min, r.Rate/multiple)
	}
	return r
}

// restateRanges is for the sensitivity of a problem with tariffs.
func (a *analysis) restateRanges(r *Result, multiples map[int]float64) {
	if r.Sensitivity == nil || !r.Problem.HasTariffs() || r.Problem.MoneyObjective != 0 {
		return
	}
	s := r.Sensitivity
	s.Lanes = tariffRanges{LaneRanges: s.Lanes, held: a.held, multiples: multiples}
	s.AtLeast = s.AtLeast || len(multiples) > 0
}

// explainContracts names the limits that cause a shortage, or that leave no plan.
func (a *analysis) explainContracts(ctx context.Context, r *Result) error {
	if r.Status == Infeasible {
		causes, err := plan.ExplainContractFloors(ctx, a.compiled)
		r.Errors = slices.Concat(causes, r.Errors)
		return err
	}
	if r.Status != Short {
		return nil
	}
	causes, err := plan.ExplainContractShortage(ctx, a.compiled, r.Plan)
	r.Warnings = append(r.Warnings, causes...)
	return err
}
