package booking

import (
	"cmp"
	"fmt"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/distribution"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// usualServiceLevel is for a destination that has no shortage cost, where none was given.
const usualServiceLevel = 0.95

// terms is the expected cost of a booking and its limits. A profit counts as a negative cost.
type terms struct {
	*model.Problem
	*Request
	basis result.Basis
	rates *uncertain.Series
	// rateSign is -1 where the rates are profits. withPrices is set where prices count.
	rateSign   float64
	withPrices bool
	// whole is set when all quantities are given in whole numbers.
	whole bool
	// laneCosts holds each lane's mean rate with the handling at its ends.
	laneCosts []float64
	fixedCost float64
	// places and isHub have the sources first.
	places []place
	isHub  []bool
}

// place is the cost of the total y that a source gives or a destination takes, with X its own quantity:
// linear·y + under·E max(X − y, 0) + over·E max(y − X, 0).
type place struct {
	name string
	// floor and ceiling are hard. wanted is what a service level asks for, which comes before any cost.
	floor, wanted, ceiling float64
	linear, under, over    float64
	// quantity is the distribution of number, or nil where the cost is linear.
	number   uncertain.Number
	quantity distribution.Distribution
	// soldOnDemand is set when a unit above the demand earns no sell price.
	soldOnDemand bool
}

// deviations returns the mean amounts by which the quantity, cut off at zero, lies above and below y.
func (p *place) deviations(y float64) (above, below float64) {
	above = p.quantity.Loss(y)
	return above, max(y-p.quantity.Loss(0)+above, 0)
}

func (p *place) cost(y float64) float64 {
	cost := float64(p.linear * y)
	if p.quantity != nil {
		above, below := p.deviations(y)
		cost += float64(p.under*above) + float64(p.over*below)
	}
	return cost
}

// slope returns the mean slope of the cost between two totals, of which the higher may be infinite.
func (p *place) slope(low, high float64) float64 {
	if p.quantity == nil {
		return p.linear
	}
	// On a short stretch a difference of losses would be mostly rounding.
	const shortest = 1e-6
	chanceAbove := p.quantity.Above((low + high) / 2)
	if high-low > shortest*low {
		chanceAbove = (p.quantity.Loss(low) - p.quantity.Loss(min(high, math.MaxFloat32))) / (high - low)
	}
	return p.linear + p.over - float64((p.under+p.over)*chanceAbove)
}

func mean(n uncertain.Number) float64 {
	if n.Kind() == uncertain.KindExact {
		return n.Low()
	}
	return distribution.Of(n).Mean()
}

// floorOf and ceilingOf return a limit that holds in every scenario.
func floorOf(n uncertain.Number) float64 { return max(n.High(), 0) }

func ceilingOf(n uncertain.Number) float64 {
	if n.Low() >= model.NoLimitFrom {
		return math.Inf(1)
	}
	return max(n.Low(), 0)
}

// quantile is cut off at zero, and at the outer band where a normal distribution has no end.
func quantile(n uncertain.Number, share float64) float64 {
	switch q := distribution.Of(n).Quantile(share); {
	case math.IsInf(q, 1):
		return max(n.High(), 0)
	case math.IsInf(q, -1):
		return max(n.Low(), 0)
	default:
		return max(q, 0)
	}
}

func newTerms(p *model.Problem, request *Request) (*terms, error) {
	money := p.MoneyObjective
	t := &terms{
		Problem: p, Request: request, basis: BasisOf(p, request.ServiceLevel), rates: &p.Objectives[money].Rates,
		rateSign: 1, withPrices: p.Priced, whole: hasWholeQuantities(p), isHub: make([]bool, len(p.Sources)+len(p.Destinations)),
	}
	if p.Maximizes(money) && !t.withPrices {
		if t.rateSign = -1; t.basis == result.ExpectedCost {
			return nil, &Impossible{"its rates are profits, which do not say what a unit costs that nobody demands; give the freight and a Sell price instead"}
		}
	}
	for _, hub := range p.Hubs {
		t.isHub[hub.Source], t.isHub[len(p.Sources)+hub.Destination] = true, true
	}
	for i := range p.Sources {
		t.places = append(t.places, t.source(i))
	}
	for j := range p.Destinations {
		t.places = append(t.places, t.destination(j))
	}
	for _, charge := range request.Charges {
		t.fixedCost += float64(charge.Count * mean(charge.Cost))
	}
	t.laneCosts = make([]float64, p.Lanes.Len())
	for i := range p.Sources {
		handling := mean(p.Sources[i].HandlingCost)
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			t.laneCosts[lane] = t.rateSign*mean(t.rates.At(lane)) + handling + mean(p.Destinations[p.Lanes.To[lane]].HandlingCost)
		}
	}
	return t, t.checkConvex()
}

func (t *terms) source(i int) place {
	s := &t.Sources[i]
	p := place{name: words.Source(t.Problem, i), floor: floorOf(s.MinSupply), ceiling: ceilingOf(s.Supply), number: s.Supply}
	if t.withPrices {
		p.linear = mean(s.BuyPrice)
	}
	if s.ShipAll {
		p.floor = max(p.floor, floorOf(s.Supply))
	}
	if s.Supply.Kind() == uncertain.KindExact {
		return p
	}
	if s.CoverCost != nil {
		p.ceiling, p.over, p.quantity = floorOf(s.Supply), mean(*s.CoverCost), distribution.Of(s.Supply)
	}
	if t.basis == result.ServiceLevel {
		p.ceiling = quantile(s.Supply, 1-t.ServiceLevel)
	}
	return p
}

func (t *terms) destination(j int) place {
	d := &t.Destinations[j]
	p := place{name: words.Destination(t.Problem, j), floor: floorOf(d.MinDemand), ceiling: math.Inf(1)}
	if t.withPrices {
		p.linear = -mean(d.SellPrice)
	}
	weighed := t.basis == result.ExpectedCost && d.ShortageCost != nil
	demand, limit := d.Demand, d.MaxDemand
	if demand == nil && weighed && limit != nil && limit.High() < model.NoLimitFrom {
		demand, limit = limit, nil // a distributor's sheet gives what a market takes as its maximum
	}
	if limit != nil {
		p.ceiling = ceilingOf(*limit)
	}
	if demand == nil {
		return p
	}
	p.number, p.quantity, p.over, p.soldOnDemand = *demand, distribution.Of(*demand), mean(d.SurplusCost), limit == nil
	if p.soldOnDemand {
		p.over -= p.linear
	}
	if d.ShortageCost != nil {
		p.under = mean(*d.ShortageCost)
	}
	if d.Demand != nil && (!weighed || t.ServiceLevel > 0) {
		if p.wanted = quantile(*demand, cmp.Or(t.ServiceLevel, usualServiceLevel)); t.whole {
			p.wanted = math.Ceil(p.wanted * (1 - 0x1p-48))
		}
	}
	if !weighed && limit == nil {
		p.ceiling = max(p.wanted, p.floor)
	}
	return p
}

func (t *terms) checkConvex() error {
	for v := range t.places {
		switch p := &t.places[v]; {
		case p.under+p.over >= 0:
		case v < len(t.Sources):
			return fmt.Errorf("the cover cost of %s is %s: it must be 0 or more", p.name, words.Number(p.over))
		default:
			return fmt.Errorf("the salvage value at %s is above its shortage cost plus its sell price, so a unit would be worth more unsold than sold: raise its Surplus cost or its Shortage cost", p.name)
		}
	}
	return nil
}

// inOwnSense turns a cost into the objective's total, without making a negative zero.
func (t *terms) inOwnSense(cost float64) float64 {
	if t.Maximizes(t.MoneyObjective) {
		return 0 - cost
	}
	return cost
}

// laneLimits returns the least and the most that a lane may be booked for.
func (t *terms) laneLimits(lane int) (floor, ceiling float64) {
	if ceiling = math.Inf(1); t.Capacity.Len() > 0 {
		ceiling = ceilingOf(t.Capacity.At(lane))
	}
	if t.Minimum.Len() > 0 {
		floor = floorOf(t.Minimum.At(lane))
	}
	return floor, ceiling
}

func throughputOf(hub model.Hub) float64 {
	if hub.Throughput == nil {
		return math.Inf(1)
	}
	return ceilingOf(*hub.Throughput)
}
