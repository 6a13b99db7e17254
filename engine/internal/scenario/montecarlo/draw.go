package montecarlo

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// outcome is what becomes of a draw.
type outcome int

const (
	met outcome = iota
	// shortAtCost leaves demand unmet only where that has a cost, and counts among the totals.
	shortAtCost
	short
	infeasible
	unbounded
	outcomes
	// undecided is the outcome of a draw that has to be solved.
	undecided = outcomes
)

// samplers draws every number of a problem. All workers share it.
type samplers struct {
	problem *model.Problem
	// places holds each source's floor and supply, then each destination's floor, demand and ceiling.
	// prices holds the sources' prices and then the destinations'.
	places, capacities, rates, prices *sampler
	// totalsDecide is set when every source can send any amount to every destination.
	totalsDecide bool
	// startingPrices is what each chunk of a lopsided problem starts from. It may be nil.
	startingPrices []float64
	// order lists the draws as they are solved. It is nil if they go by number.
	order []int64
	// network is nil unless the problem has numbers beyond those.
	network *networkSamplers
}

func samplersOf(p *model.Problem, charges ...transport.Charge) *samplers {
	var places, prices uncertain.Series
	for i := range p.Sources {
		places.Append(p.Sources[i].MinSupply)
		places.Append(p.Sources[i].Supply)
		if p.Priced {
			prices.Append(p.Sources[i].BuyPrice)
		}
	}
	for j := range p.Destinations {
		d := &p.Destinations[j]
		places.Append(d.MinDemand)
		places.Append(valueOr(d.Demand, 0))
		places.Append(valueOr(d.MaxDemand, math.Inf(1)))
		if p.Priced {
			prices.Append(d.SellPrice)
		}
	}
	return &samplers{
		problem: p, places: samplerOf(&places), capacities: samplerOf(&p.Capacity),
		rates: samplerOf(&p.Objectives[0].Rates), prices: samplerOf(&prices),
		network:      networkSamplersOf(p, charges),
		totalsDecide: p.Capacity.Len() == 0 && feature.Among(p, feature.Hubs|feature.Carriers) == 0 && p.Lanes.Len() == len(p.Sources)*len(p.Destinations),
	}
}

func valueOr(n *uncertain.Number, absent float64) uncertain.Number {
	if n == nil {
		return uncertain.Exact(absent)
	}
	return *n
}

// drawer turns random numbers into one instance after another, in place.
type drawer struct {
	*samplers
	instance *transport.Instance
	source
	placeValues, rateValues, priceValues []float64
	tariff                               *transport.Tariff
	// costsDiffer is set when the costs are not the rates themselves.
	costsDiffer bool
	networkValues
}

func newDrawer(s *samplers, settings *Settings) *drawer {
	d := &drawer{
		samplers: s, source: newSource(settings), instance: transport.Quantities(s.problem, uncertain.Number.Central),
		placeValues: s.places.newValues(), rateValues: s.rates.newValues(), priceValues: s.prices.newValues(),
	}
	d.tariff = transport.NewTariff(s.problem, 0, uncertain.Number.Central, uncertain.Number.Central)
	if sources := len(s.problem.Sources); s.problem.Priced {
		d.tariff.Buy, d.tariff.Sell = d.priceValues[:sources], d.priceValues[sources:]
	}
	d.costsDiffer = s.problem.Maximizes(0) || !d.tariff.RatesAlone()
	d.instance.Cost = d.tariff.Costs(d.rateValues, nil)
	if s.network != nil {
		d.networkValues = s.network.newValues()
	}
	return d
}

// drawPlaces draws the places' quantities, and returns the outcome if their totals settle it.
func (d *drawer) drawPlaces() outcome {
	d.drawSplit(d.places, d.placeValues, 2*len(d.instance.Sources))
	values := d.placeValues
	var mustShip, canShip, mustTake, wanted, canTake, crossed float64
	for i := range d.instance.Sources {
		floor, ceiling := positive(values[0]), limit(values[1])
		values = values[2:]
		crossed += positive(floor - ceiling)
		if d.problem.Sources[i].ShipAll && floor < ceiling {
			floor = ceiling
		}
		d.instance.Sources[i] = transport.Bounds{Floor: floor, Ceiling: ceiling}
		mustShip, canShip = mustShip+floor, canShip+ceiling
	}
	for j := range d.instance.Destinations {
		floor, want, ceiling := positive(values[0]), positive(values[1]), limit(values[2])
		values = values[3:]
		if place := &d.problem.Destinations[j]; place.MaxDemand == nil && place.Demand != nil {
			ceiling = want
		}
		crossed += positive(floor - ceiling)
		d.instance.Destinations[j] = transport.Bounds{Floor: floor, Want: want, Ceiling: ceiling}
		if d.instance.CostsShortage(j) {
			want = 0
		}
		mustTake, wanted, canTake = mustTake+floor, wanted+want, canTake+ceiling
	}
	// Anything closer than this is left to the solver, which knows what counts as rounding.
	plainly := 1e-5 + 1e-8*(mustShip+mustTake+wanted)
	switch {
	case crossed > plainly || mustShip > canTake+plainly || mustTake > canShip+plainly:
		return infeasible
	case wanted > canShip+plainly && d.instance.Minimum == nil && (d.totalsDecide || mustShip+mustTake == 0):
		return short
	}
	return undecided
}

// positive cuts a quantity off at zero, without a branch that random numbers would defeat.
func positive(quantity float64) float64 {
	bits := math.Float64bits(quantity)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}

func limit(quantity float64) float64 {
	if quantity >= model.NoLimitFrom {
		return math.Inf(1)
	}
	return positive(quantity)
}

// drawLanes draws the capacities, rates and prices.
func (d *drawer) drawLanes() {
	if d.capacities.varies() {
		d.draw(d.capacities, d.instance.Capacity, supplyGroup)
		for lane, capacity := range d.instance.Capacity {
			d.instance.Capacity[lane] = limit(capacity)
		}
	}
	d.draw(d.rates, d.rateValues, rateGroup)
	d.draw(d.prices, d.priceValues, rateGroup)
	if d.network != nil {
		d.drawNetwork()
	}
	if d.costsDiffer && (d.rates.varies() || d.prices.varies() || d.network != nil && d.network.handling.varies()) {
		d.tariff.Costs(d.rateValues, d.instance.Cost)
	}
}
