package plan

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// sameTotal is the share by which two totals may differ through rounding alone.
const sameTotal = 1e-11

// Payoff optimises each objective alone at central values, with ties broken by the others,
// and scales each by its spread over those plans. It is nil if the floors cannot be met.
func Payoff(ctx context.Context, p *model.Problem, solve SolveFunc) (*result.TradeOff, error) {
	t := &result.TradeOff{}
	var plans []*model.Plan
	for o := range p.Objectives {
		outcome, err := solve(ctx, Only(p, o, LevelWeights(1, nil)))
		if outcome.Plan == nil || err != nil {
			return nil, err
		}
		t.Payoff, plans = append(t.Payoff, CentralTotals(outcome.Plan)), append(plans, outcome.Plan)
	}
	scale := transport.ScaleOf(stated(p, 1)...)
	for o, best := range plans {
		spread := 0.0
		for _, other := range plans {
			spread = max(spread, distance(p, o, scale, best, other))
		}
		t.Scale = append(t.Scale, cmp.Or(spread, 1))
	}
	return t, nil
}

// distance returns how far apart two plans are in an objective, or 0 if that is only rounding. It counts only
// what they ship differently: the difference of two large totals is too rough a weight to let their plans tie.
func distance(p *model.Problem, objective int, scale mincost.Scale, a, b *model.Plan) float64 {
	change := map[int]int64{}
	for _, s := range a.Shipments {
		change[s.Lane] = scale.Units(s.Quantity[0])
	}
	for _, s := range b.Shipments {
		change[s.Lane] -= scale.Units(s.Quantity[0])
	}
	var total, size float64
	v := transport.ValuationAt(p, objective, 0, 1)
	if objective == p.MoneyObjective {
		ofA, ofB := offLanes(p, v, a), offLanes(p, v, b)
		total, size = transport.Sign(p, objective)*(ofA-ofB), math.Abs(ofA)+math.Abs(ofB)
	}
	for _, lane := range slices.Sorted(maps.Keys(change)) {
		term := float64(v.Lane(lane) * scale.Quantity(change[lane]))
		total, size = total+term, size+math.Abs(term)
	}
	if math.Abs(total) <= sameTotal*size {
		return 0
	}
	return math.Abs(total)
}

// offLanes returns the costs of a plan with one level that do not come with a unit on a lane.
func offLanes(p *model.Problem, v *transport.Valuation, plan *model.Plan) float64 {
	var costs model.Costs
	for _, kind := range kindsOf(&costs) {
		*kind = []float64{0}
	}
	return addPlaces(&costs, 0, v, plan) + network.TotalOf(Charges(p, plan).All(), v.PickCost)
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
