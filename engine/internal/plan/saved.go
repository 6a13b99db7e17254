package plan

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// JudgeSaved compares shipments that came with a problem with the optimum at central values.
func JudgeSaved(p *model.Problem, saved []model.Shipment, optimum *model.Plan) *result.SavedPlan {
	if p.Side != nil && len(p.Side.Variables) > 0 || len(p.Stocks) > 0 {
		return nil // the shipments are not the whole of the saved answer
	}
	verdict := &result.SavedPlan{Optimum: optimum.Totals[0][0]}
	saved = slices.SortedFunc(slices.Values(saved), func(a, b model.Shipment) int { return cmp.Compare(a.Lane, b.Lane) })
	if slices.ContainsFunc(saved, func(s model.Shipment) bool { return s.Lane < 0 || s.Lane >= p.Lanes.Len() || len(s.Quantity) != 1 }) {
		verdict.Fault = "ships on a lane that is closed"
		return verdict
	}
	plan := Build(p, 1, saved)
	verdict.Total = plan.Totals[0][0]
	// Excel's Solver keeps its constraints only to about this share.
	const solverPrecision = 1e-6
	moved := 1.0
	for _, s := range saved {
		moved = max(moved, s.Quantity[0])
	}
	if err := checkWithin(p, plan, solverPrecision*moved); err != nil {
		verdict.Fault = err.Error()
	} else if extra := RankedShortage(p, plan) - RankedShortage(p, optimum); extra > solverPrecision*moved {
		verdict.Fault = "leaves " + words.Number(extra) + " of the demand unmet that could be met"
	}
	return verdict
}
