package booking

import (
	"github.com/greyhaul/greyhaul/engine/internal/scenario/montecarlo"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// simulation works out a booking's total in one scenario after another, with no second plan.
type simulation struct {
	montecarlo.Numbers
	terms *terms
	// amounts holds, for each of the rates, the quantity that it is paid on whatever happens.
	amounts           []float64
	supplies, demands []recourse
}

// recourse is what a place pays once its quantity is known. Its costs are indices of rates.
type recourse struct {
	booked float64
	// under is paid on each unit by which the quantity exceeds the booking, and over and unsold on each by which it falls short.
	under, over, unsold int
}

// free is the index of a rate of zero.
const free = 0

func (s *simulation) rate(n uncertain.Number, amount float64) int {
	if n == (uncertain.Number{}) {
		return free
	}
	s.Rates.Append(n)
	s.amounts = append(s.amounts, amount)
	return len(s.amounts) - 1
}

func (t *terms) newSimulation(b booking) *simulation {
	s := &simulation{terms: t, Numbers: montecarlo.Numbers{Rates: uncertain.SeriesOf(uncertain.Exact(0))}, amounts: []float64{0}}
	sources, moved := len(t.Sources), make([]float64, len(t.places))
	for _, lane := range b.lanes {
		from, to := t.Lanes.Ends(lane.Lane)
		moved[from] += lane.Quantity
		moved[sources+to] += lane.Quantity
		s.rate(t.rates.At(lane.Lane), t.rateSign*lane.Quantity)
	}
	for _, charge := range t.Charges {
		s.rate(charge.Cost, charge.Count)
	}
	for i := range t.Sources {
		source := &t.Sources[i]
		if s.rate(source.HandlingCost, moved[i]); t.withPrices {
			s.rate(source.BuyPrice, b.totals[i])
		}
		if t.places[i].quantity != nil {
			s.Supplies.Append(source.Supply)
			s.supplies = append(s.supplies, recourse{booked: b.totals[i], over: s.rate(*source.CoverCost, 0)})
		}
	}
	for j := range t.Destinations {
		d, p, r := &t.Destinations[j], &t.places[sources+j], recourse{booked: b.totals[sources+j]}
		if s.rate(d.HandlingCost, moved[sources+j]); t.withPrices {
			if price := s.rate(d.SellPrice, -r.booked); p.soldOnDemand {
				r.unsold = price
			}
		}
		if p.quantity == nil {
			continue
		}
		if r.over = s.rate(d.SurplusCost, 0); d.ShortageCost != nil {
			r.under = s.rate(*d.ShortageCost, 0)
		}
		s.Demands.Append(p.number)
		s.demands = append(s.demands, r)
	}
	return s
}

func (s *simulation) total(rates, supplies, demands []float64) float64 {
	cost := 0.0
	for k, amount := range s.amounts {
		cost += float64(rates[k] * amount)
	}
	return s.terms.inOwnSense(cost + recourseCost(s.supplies, supplies, rates) + recourseCost(s.demands, demands, rates))
}

func recourseCost(places []recourse, quantities, rates []float64) (cost float64) {
	for k, r := range places {
		if excess := quantities[k] - r.booked; excess > 0 {
			cost += float64(rates[r.under] * excess)
		} else {
			cost -= float64((rates[r.over] + rates[r.unsold]) * excess)
		}
	}
	return cost
}
