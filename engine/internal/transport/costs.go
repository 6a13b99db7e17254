package transport

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Sign returns what an objective is multiplied by to make it a cost: -1 if it is maximised, and else 1.
func Sign(p *model.Problem, objective int) float64 {
	if p.Maximizes(objective) {
		return -1
	}
	return 1
}

// Margin returns sell − buy − rate, and exactly zero where they cancel but for rounding.
func Margin(sell, buy, rate float64) float64 {
	const rounding = 0x1p-50
	if margin := sell - buy - rate; math.Abs(margin) > rounding*(math.Abs(sell)+math.Abs(buy)) {
		return margin
	}
	return 0
}

// LevelValue returns what a unit on a lane adds to an objective at level k: its rate or,
// with prices, its margin by interval subtraction.
func LevelValue(p *model.Problem, objective, lane, k, levels int) float64 {
	rates := &p.Objectives[objective].Rates
	if objective > 0 || !p.Priced {
		return rates.Level(k, levels)[lane]
	}
	from, to := p.Lanes.Ends(lane)
	opposite := levels - 1 - k
	return Margin(p.Destinations[to].SellPrice.Level(k, levels),
		p.Sources[from].BuyPrice.Level(opposite, levels), rates.Level(opposite, levels)[lane])
}

// LevelValues returns [LevelValue] for every lane. The slice may be shared: do not change it.
func LevelValues(p *model.Problem, objective, k, levels int) []float64 {
	rates := &p.Objectives[objective].Rates
	if objective > 0 || !p.Priced {
		return rates.Level(k, levels)
	}
	opposite := levels - 1 - k
	return margins(p, AtLevel(k, levels), AtLevel(opposite, levels), rates.Level(opposite, levels))
}

// CentralValues is [LevelValues] at central values.
func CentralValues(p *model.Problem, objective int) []float64 {
	rates := p.Objectives[objective].Rates.Central()
	if objective > 0 || !p.Priced {
		return rates
	}
	return margins(p, uncertain.Number.Central, uncertain.Number.Central, rates)
}

// CentralCosts is [CentralValues] times [Sign]. The slice may be shared: do not change it.
func CentralCosts(p *model.Problem, objective int) []float64 {
	return toMinimise(p, objective, CentralValues(p, objective))
}

func margins(p *model.Problem, pickSell, pickBuy Pick, rates []float64) []float64 {
	sell := make([]float64, len(p.Destinations))
	for j := range sell {
		sell[j] = pickSell(p.Destinations[j].SellPrice)
	}
	values := make([]float64, len(rates))
	for i := range p.Sources {
		buy := pickBuy(p.Sources[i].BuyPrice)
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			values[lane] = Margin(sell[p.Lanes.To[lane]], buy, rates[lane])
		}
	}
	return values
}

func toMinimise(p *model.Problem, objective int, values []float64) []float64 {
	if !p.Maximizes(objective) {
		return values
	}
	costs := make([]float64, len(values))
	for lane, v := range values {
		costs[lane] = -v
	}
	return costs
}
