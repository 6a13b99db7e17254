package transport

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/network"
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

// Valuation says what a unit adds to an objective at one level, or at central values if there is one level.
// A profit follows interval subtraction: its low level takes the high level of every cost.
type Valuation struct {
	*Tariff
	// PickCost picks any further cost in the same way.
	PickCost                 network.Pick
	rates                    *uncertain.Series
	level, rateLevel, levels int
	hasTariffs               bool
}

// ValuationAt returns the valuation of level k of so many.
func ValuationAt(p *model.Problem, objective, k, levels int) *Valuation {
	v := &Valuation{PickCost: network.AtLevel(k, levels), rates: &p.Objectives[objective].Rates, level: k, rateLevel: k, levels: levels}
	v.hasTariffs = objective == p.MoneyObjective && p.HasTariffs()
	if p.Maximizes(objective) {
		v.PickCost = network.AtLevel(levels-1-k, levels)
	}
	if objective == 0 && p.Priced {
		v.rateLevel = levels - 1 - k
	}
	v.Tariff = newTariff(p, objective, v.PickCost, network.AtLevel(k, levels))
	return v
}

// Rate returns a lane's own rate.
func (v *Valuation) Rate(lane int) float64 {
	if v.levels == 1 {
		return v.rates.At(lane).Central()
	}
	return v.rates.Level(v.rateLevel, v.levels)[lane]
}

// Lane returns what a unit on a lane adds to the objective.
func (v *Valuation) Lane(lane int) float64 {
	if v.ratesAlone() {
		return v.Rate(lane)
	}
	from, to := v.p.Lanes.Ends(lane)
	return v.Value(from, to, v.Rate(lane))
}

// laneCosts returns [Valuation.Lane] times [Sign] for every lane.
func (v *Valuation) laneCosts() []float64 {
	costs := make([]float64, v.p.Lanes.Len())
	for from := range v.p.Sources {
		for lane, end := v.p.Lanes.Of(from); lane < end; lane++ {
			costs[lane] = v.sign * v.Value(from, int(v.p.Lanes.To[lane]), v.Rate(lane))
		}
	}
	return costs
}

// Multiplied returns which level of a shipment a lane's value multiplies. A negative value takes the opposite
// one, as in interval multiplication. With prices and hubs or stock it does not: the lanes into a hub lose and those out
// of it earn, and a level's profit would else sell its own shipments and buy those of another level.
// Nor does it for freight with bands or discounts, which are reached level by level.
func (v *Valuation) Multiplied(value float64) int {
	if v.hasTariffs {
		return v.level
	}
	if value < 0 && (v.Buy == nil || !v.passesOn) {
		return v.levels - 1 - v.level
	}
	return v.level
}
