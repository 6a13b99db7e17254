package plan

import (
	"context"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// sameTotal is the share by which two totals may differ through rounding alone.
const sameTotal = 1e-11

// Payoff optimises each objective alone at central values, with ties broken by the others,
// and scales each by its spread over those plans. It is nil if the floors cannot be met.
func Payoff(ctx context.Context, p *model.Problem) (*result.TradeOff, error) {
	t := &result.TradeOff{}
	for o := range p.Objectives {
		outcome, err := Solve(ctx, p, Only(p, o, LevelWeights(1, nil)))
		if outcome.Plan == nil || err != nil {
			return nil, err
		}
		t.Payoff = append(t.Payoff, CentralTotals(outcome.Plan))
	}
	for o := range p.Objectives {
		least, most := math.Inf(1), math.Inf(-1)
		for _, totals := range t.Payoff {
			least, most = min(least, totals[o]), max(most, totals[o])
		}
		spread := most - least
		if spread <= sameTotal*math.Abs(most) {
			spread = 1
		}
		t.Scale = append(t.Scale, spread)
	}
	return t, nil
}

// CentralTotals returns each objective's total under a plan with one level.
func CentralTotals(plan *model.Plan) []float64 {
	totals := make([]float64, len(plan.Totals))
	for o := range totals {
		totals[o] = plan.Totals[o][0]
	}
	return totals
}

// ObjectiveWeights returns the weight of a unit of each objective, given its share and the
// payoff table, if there is one. The first objective that counts at all has weight 1.
func ObjectiveWeights(shares []float64, t *result.TradeOff) []float64 {
	weights, first := make([]float64, len(shares)), 0.0
	for o, share := range shares {
		if t != nil {
			share /= t.Scale[o]
		}
		if first == 0 {
			first = share
		}
		if share != 0 {
			weights[o] = share / first
		}
	}
	return weights
}

// signed turns the totals of two objectives into costs, or back.
func signed(p *model.Problem, first, second float64) point {
	return point{transport.Sign(p, 0) * first, transport.Sign(p, 1) * second}
}
