package published

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// threeTable solves the low, likely and high tables apart. That drops its own
// model's rule that a shipment rises from low to high, so it often does not.
func threeTable(ctx context.Context, p *model.Problem, s *Settings) (Outcome, error) {
	const levels = 3
	var tables []Table
	for k, title := range [levels]string{"Low table", "Likely table", "High table"} {
		in := transport.Level(p, k, levels)
		if len(s.FuzzyWeights) > 0 {
			in.Cost = weighted(in.Cost, plan.LevelWeights(levels, s.FuzzyWeights)[k])
			title += " at weighted rates"
		}
		tables = append(tables, Table{title, in, p.Maximizes(0)})
	}
	shipments, _, err := solveTables(ctx, s, tables...)
	if err != nil {
		return Outcome{}, err
	}
	return judgeOrdered(p, plan.Build(p, levels, shipments), s, uncertain.CompareTriangles), nil
}

func weighted(costs []float64, weight float64) []float64 {
	products := make([]float64, len(costs))
	for lane, cost := range costs {
		product := cost * weight
		products[lane] = tidy(product, max(product, -product))
	}
	return products
}
