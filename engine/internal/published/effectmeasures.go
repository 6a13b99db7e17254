package published

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
)

// comprehensive returns the weighted sum of the objectives' shortfalls at one end of the rates, and the weights.
func comprehensive(p *model.Problem, end int, s *Settings) (costs, weights []float64) {
	measures := make([][]float64, len(p.Objectives))
	for o := range measures {
		measures[o] = shortfalls(p, p.Objectives[o].Rates.Level(end, 2), p.Maximizes(o))
	}
	if weights = slices.Clone(s.Weights); len(weights) == 0 {
		weights = entropyWeights(p, measures, s.Mu)
	}
	largest, sum := slices.Max(weights), 0.0
	for _, weight := range weights {
		sum += weight / largest
	}
	costs = make([]float64, p.Lanes.Len())
	for o := range weights {
		weights[o] = weights[o] / largest / sum
		for lane, measure := range measures[o] {
			costs[lane] += float64(weights[o] * measure)
		}
	}
	return costs, weights
}

// shortfalls returns 1 less each lane's effect measure, which is the ratio, at most 1, between
// its rate and the best rate of its row and column. The paper's formula takes the best of the
// whole table, but its numbers come from this rule.
func shortfalls(p *model.Problem, rates []float64, maximise bool) []float64 {
	better, worst := math.Min, math.Inf(1)
	if maximise {
		better, worst = math.Max, 0
	}
	rowBest := slices.Repeat([]float64{worst}, len(p.Sources))
	columnBest := slices.Repeat([]float64{worst}, len(p.Destinations))
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			j := p.Lanes.To[lane]
			rowBest[i], columnBest[j] = better(rowBest[i], rates[lane]), better(columnBest[j], rates[lane])
		}
	}
	measures := make([]float64, len(rates))
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			best := better(rowBest[i], columnBest[p.Lanes.To[lane]])
			measures[lane] = 1 - min(best, rates[lane])/max(best, rates[lane])
		}
	}
	return measures
}

// entropyWeights returns weights in proportion to exp(μ(D⁻ − D⁺) / (1 − 2μ)), where D⁻ and D⁺
// add up each measure's distance from the least and from the greatest of its row.
func entropyWeights(p *model.Problem, measures [][]float64, mu float64) []float64 {
	weights := make([]float64, len(measures))
	for o := range measures {
		for i := range p.Sources {
			if first, end := p.Lanes.Of(i); first < end {
				row := measures[o][first:end]
				least, greatest := slices.Min(row), slices.Max(row)
				for _, measure := range row {
					weights[o] += (measure - least) - (greatest - measure)
				}
			}
		}
	}
	// The exponents grow with the table, and would overflow if the largest were not subtracted.
	largest := slices.Max(weights)
	for o, distance := range weights {
		weights[o] = math.Exp(mu * (distance - largest) / (1 - 2*mu))
	}
	return weights
}
