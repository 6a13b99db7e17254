package network

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// addContracts adds the groups of the limits, the minimums if used, the bands and the discounts.
// It comes after the lanes' own groups, whose batches the fleets count.
func (c *compiler) addContracts() {
	p := c.p
	if len(p.Limits) == 0 && p.MinIfUsed.Len() == 0 && !p.HasTariffs() {
		return
	}
	c.contractBounds = c.AddList(Supply, uncertain.Series{})
	c.addLimits()
	c.addLots()
	if p.HasTariffs() {
		c.ListRates = new(c.Objectives[c.Money].Rates)
		c.addBands()
		c.addDiscounts()
		c.lowerRates()
	}
}

// closeFarLanes returns the lanes' capacities, with none for those that the maximum distance closes.
func closeFarLanes(p *model.Problem) uncertain.Series {
	far := p.TooFar()
	if len(far) == 0 {
		return p.Capacity
	}
	var capacities uncertain.Series
	capacities.Grow(p.Lanes.Len())
	for lane := range p.Lanes.Len() {
		switch {
		case len(far) > 0 && far[0] == lane:
			far = far[1:]
			capacities.Append(uncertain.Exact(0))
		case p.Capacity.Len() > 0:
			capacities.Append(p.Capacity.At(lane))
		default:
			capacities.Append(uncertain.Exact(math.Inf(1)))
		}
	}
	return capacities
}

func arcsOf(lanes []int) []int32 {
	arcs := make([]int32, len(lanes))
	for i, lane := range lanes {
		arcs[i] = int32(lane)
	}
	return arcs
}

// addLimits makes, in each period, a group of a limit's own numbers, one of its shares, and a fleet of its trucks.
func (c *compiler) addLimits() {
	for i := range c.p.Limits {
		l := &c.p.Limits[i]
		for period, lanes := range c.p.LanesByPeriod(l.Where) {
			if len(lanes) == 0 {
				continue
			}
			origin, arcs := LimitOrigin(c.p, i, period), arcsOf(lanes)
			c.addLimit(Group{Origin: origin, Arcs: arcs}, l.Min, l.Max)
			c.addShares(Group{Origin: origin, Arcs: arcs}, l, period)
			if l.Trucks != nil {
				c.Fleets = append(c.Fleets, Fleet{Origin: origin, Groups: c.batchedAmong(arcs), Most: int(l.Trucks.Low())})
			}
		}
	}
}

// addLimit adds a group with these bounds, unless they ask nothing.
func (c *compiler) addLimit(g Group, floor uncertain.Number, ceiling *uncertain.Number) {
	g.Floor = c.addUnlessZero(c.contractBounds, floor)
	if ceiling != nil && ceiling.Low() < model.NoLimitFrom {
		g.Ceiling = c.AddNumber(c.contractBounds, *ceiling)
	}
	if g.IsLimit() {
		c.Groups = append(c.Groups, g)
	}
}

func (c *compiler) addShares(g Group, l *model.Limit, period int) {
	if l.MinShare.High() == 0 && l.MaxShare == nil {
		return
	}
	g.Share = &Share{Least: l.MinShare.Low()}
	var demand uncertain.Number
	for j := range c.p.Destinations {
		if d := &c.p.Destinations[j]; d.Demand != nil && d.Period == period {
			demand = demand.Add(cutAtZero(*d.Demand))
			g.Share.Of = append(g.Share.Of, int32(len(c.p.Sources)+j))
		}
	}
	// A floor stays even where there is no demand, since one more unit of that would raise it.
	if g.Share.Least > 0 {
		g.Floor = c.AddNumber(c.contractBounds, demand.Mul(l.MinShare))
	}
	if l.MaxShare != nil {
		g.Share.Most, g.Ceiling = l.MaxShare.Low(), c.AddNumber(c.contractBounds, demand.Mul(*l.MaxShare))
	}
	c.Groups = append(c.Groups, g)
}

// cutAtZero makes 0 of the corners below it, as the tail of a normal quantity may have.
func cutAtZero(n uncertain.Number) uncertain.Number { return n.Neg().AtMost(uncertain.Exact(0)).Neg() }

// batchedAmong returns the groups with batches that have one of some arcs, which are in rising order.
func (c *compiler) batchedAmong(arcs []int32) (groups []int32) {
	isAmong := func(arc int32) bool {
		_, found := slices.BinarySearch(arcs, arc)
		return found
	}
	for number := range c.Groups {
		if g := &c.Groups[number]; g.BatchSize.IsSet() && slices.ContainsFunc(g.Arcs, isAmong) {
			groups = append(groups, int32(number))
		}
	}
	return groups
}

// wholeLanes yields the arcs of each lane that passes a test, with all the products that share it.
func (c *compiler) wholeLanes(test func(lane int) bool) func(yield func([]int32) bool) {
	return func(yield func([]int32) bool) {
		shared := make([]bool, c.Table.Len())
		for _, lanes := range c.p.SharedLanes {
			for _, lane := range lanes {
				shared[lane] = true
			}
			if test(lanes[0]) && !yield(arcsOf(lanes)) {
				return
			}
		}
		for lane := range shared {
			if !shared[lane] && test(lane) && !yield([]int32{int32(lane)}) {
				return
			}
		}
	}
}

// addLots has each lane with a minimum if used carry nothing, or at least that.
func (c *compiler) addLots() {
	lots := c.AddList(Supply, c.p.MinIfUsed)
	for arcs := range c.wholeLanes(func(lane int) bool { return c.ifAboveZero(lots, lane).IsSet() }) {
		steps := []Step{{Closed: true}, {Floor: RefTo(lots, int(arcs[0]))}}
		c.Groups = append(c.Groups, Group{Origin: Origin{Lot, arcs[0]}, Arcs: arcs, Steps: steps})
	}
}

// addBands gives each lane with bands or a minimum charge a step for each band. One with a minimum charge can also stay unused.
func (c *compiler) addBands() {
	bandRates, minCharges := c.AddList(Cost, uncertain.Series{}), c.AddList(Cost, c.p.MinCharge)
	hasTariff := func(lane int) bool {
		first, end := c.p.BandsOf(lane)
		return first < end || c.ifAboveZero(minCharges, lane).IsSet()
	}
	for arcs := range c.wholeLanes(hasTariff) {
		first, end := c.p.BandsOf(int(arcs[0]))
		steps, least := make([]Step, 1+end-first), c.ifAboveZero(minCharges, int(arcs[0]))
		for _, arc := range arcs {
			steps[0].Rates = append(steps[0].Rates, c.ListRates.Ref(int(arc)))
			own, _ := c.p.BandsOf(int(arc))
			for band := 1; band < len(steps); band++ {
				steps[band].Rates = append(steps[band].Rates, c.AddNumber(bandRates, c.p.Bands[own+band-1].Rate))
			}
		}
		for band := range steps {
			steps[band].LeastFreight = least
			c.boundBand(steps, band, c.p.Bands[first:end])
		}
		if least.IsSet() {
			steps = slices.Insert(steps, 0, Step{Closed: true, Rates: steps[0].Rates})
		}
		c.Groups = append(c.Groups, Group{Origin: Origin{Band, arcs[0]}, Arcs: arcs, Steps: steps})
	}
}

// boundBand lets a band's rate be paid in the bands around it that are no dearer, so that a plan's levels may lie in several.
func (c *compiler) boundBand(steps []Step, band int, edges []model.Band) {
	isNoDearer := func(other int) bool {
		return slices.EqualFunc(steps[other].Rates, steps[band].Rates, func(its, own Ref) bool { return c.Number(its).Central() <= c.Number(own).Central() })
	}
	low, high := band, band
	for low > 0 && isNoDearer(low-1) {
		low--
	}
	for high < len(edges) && isNoDearer(high+1) {
		high++
	}
	if low > 0 {
		steps[band].Floor = c.AddNumber(c.contractBounds, edges[low-1].From)
	}
	if high < len(edges) {
		steps[band].Ceiling = c.AddNumber(c.contractBounds, edges[high].From)
	}
}

// addDiscounts gives each discount, in each period, a step with none and a step for each tier that is better than those below it.
func (c *compiler) addDiscounts() {
	for _, tiers := range c.p.Tiers() {
		steps := []Step{{}}
		for _, tier := range tiers {
			d, last := &c.p.Discounts[tier], &steps[len(steps)-1]
			switch {
			case d.Share.Low() <= last.Rebate:
			case d.From.Equal(c.Number(last.Floor)):
				last.Rebate = d.Share.Low()
			default:
				steps = append(steps, Step{Floor: c.AddNumber(c.contractBounds, d.From), Rebate: d.Share.Low()})
			}
		}
		for _, lanes := range c.p.LanesByPeriod(c.p.Discounts[tiers[0]].Where) {
			if g := (Group{Origin: Origin{Discount, int32(tiers[0])}, Arcs: arcsOf(lanes), Steps: steps}); len(lanes) > 0 && g.BestRebate() > 0 {
				c.Groups = append(c.Groups, g)
			}
		}
	}
}

// lowerRates gives the objective the least rates that any steps can, and the batches their least charges.
func (c *compiler) lowerRates() {
	least := make([]uncertain.Number, c.Table.Len())
	for arc := range least {
		least[arc] = c.Number(c.ListRates.Ref(arc))
	}
	for number := range c.Groups {
		g := &c.Groups[number]
		for _, step := range g.Steps {
			for i, rate := range step.Rates {
				least[g.Arcs[i]] = least[g.Arcs[i]].AtMost(c.Number(rate))
			}
		}
	}
	rebates, best := c.Rebates(), c.BestRebateOf
	for arc := range least {
		least[arc] = least[arc].Scaled(rebates.Paid(best, int32(arc)))
	}
	batchCharges := c.AddList(Cost, uncertain.Series{})
	for number := range c.Groups {
		if g := &c.Groups[number]; g.BatchCharge.IsSet() && len(rebates.On(g.Arcs...)) > 0 {
			g.BatchCharge = c.AddNumber(batchCharges, c.Number(g.BatchCharge).Scaled(rebates.Paid(best, g.Arcs...)))
		}
	}
	c.Objectives[c.Money].Rates = PerArc{List: c.AddList(Cost, uncertain.SeriesOf(least...))}
}
