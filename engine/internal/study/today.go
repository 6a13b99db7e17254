package study

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// today is the variant of a problem in which the listed customers are served as they are today.
type today struct {
	p *model.Problem
	// ships names the places that ship today, and inUse also the depots that receive. sites counts those of them that have a fixed cost.
	ships, inUse map[string]bool
	sites        int
	// unlisted names the sites on a leg of which today's shipments say nothing. They are planned at least cost.
	unlisted map[string]bool
	// listed holds the destinations that are served as today, in rising order.
	listed []listedCustomer
	// deliveryOn holds the delivery of each lane that has one, unless its customer keeps stock, and so need not get its demand in each period.
	deliveryOn map[int]*delivery
	// isBarred marks the lanes into listed customers that are not used today.
	isBarred   []bool
	overLimits []result.OverLimit
}

type listedCustomer struct {
	destination int
	// takes is its demand or, where that is left open, what it gets today.
	takes      float64
	keepsStock bool
	deliveries []*delivery
}

// delivery is a customer's share from one place, by the carrier that today's shipments name, or else by any.
type delivery struct {
	from, carrier string
	lanes         []int
	// dated is what is shipped today for the destination's period, and overall for all periods.
	dated, overall  float64
	share, quantity float64
}

func newToday(base *model.Problem, shipments []matchedShipment) *today {
	t := &today{p: base.Copy(), ships: map[string]bool{}, inUse: map[string]bool{}, deliveryOn: map[int]*delivery{}, isBarred: make([]bool, base.Lanes.Len())}
	t.p.Scenarios, t.p.Today = nil, nil
	t.openSites(shipments)
	t.listCustomers(shipments)
	t.closeOtherLanes(shipments)
	t.fixShares()
	t.moveLimits()
	return t
}

// customers marks the destinations whose receipts today say how their demand is served. A hub's do only if it has a demand, and neither makes nor ships anything.
func (t *today) customers() []bool {
	p := t.p
	isCustomer := make([]bool, len(p.Destinations))
	for j := range p.Destinations {
		isCustomer[j] = p.Destinations[j].Status != model.Closed
	}
	for _, hub := range p.Hubs {
		s, d := &p.Sources[hub.Source], &p.Destinations[hub.Destination]
		if t.ships[s.Name] || s.Supply.High() > 0 || d.Demand == nil || d.Demand.High() == 0 {
			isCustomer[hub.Destination] = false
		}
	}
	return isCustomer
}

func (t *today) listCustomers(shipments []matchedShipment) {
	p, isCustomer := t.p, t.customers()
	takesAnyCarrier := map[model.Route]bool{}
	for _, s := range shipments {
		if s.Carrier == "" || len(p.Modes) == 0 {
			takesAnyCarrier[model.Route{From: s.From, To: s.To}] = true
		}
	}
	byDestination := map[int][]*delivery{}
	for _, s := range shipments {
		carrier := s.Carrier
		if takesAnyCarrier[model.Route{From: s.From, To: s.To}] {
			carrier = ""
		}
		isDated := map[*delivery]bool{}
		for _, lane := range s.lanes {
			j := int(p.Lanes.To[lane])
			if !isCustomer[j] {
				continue
			}
			k := slices.IndexFunc(byDestination[j], func(d *delivery) bool { return d.from == s.From && d.carrier == carrier })
			if k < 0 {
				k, byDestination[j] = len(byDestination[j]), append(byDestination[j], &delivery{from: s.From, carrier: carrier})
			}
			d := byDestination[j][k]
			if !slices.Contains(d.lanes, lane) {
				d.lanes = append(d.lanes, lane)
			}
			isDated[d] = isDated[d] || s.leavesIn(p, lane)
		}
		for d, dated := range isDated {
			if d.overall += s.Quantity; dated {
				d.dated += s.Quantity
			}
		}
	}
	keepsStock := destinationsWithStock(p)
	for _, j := range slices.Sorted(maps.Keys(byDestination)) {
		c := listedCustomer{destination: j, keepsStock: keepsStock[j], deliveries: byDestination[j]}
		c.divide(p)
		t.listed = append(t.listed, c)
	}
}

func destinationsWithStock(p *model.Problem) map[int]bool {
	keeps, atSource := map[int]bool{}, map[int]bool{}
	for _, stock := range p.Stocks {
		if stock.AtDestination {
			keeps[stock.Place] = true
		} else {
			atSource[stock.Place] = true
		}
	}
	for _, hub := range p.Hubs {
		keeps[hub.Destination] = atSource[hub.Source]
	}
	return keeps
}

// divide shares what the customer takes among its deliveries: as in its own period, or as in all if nothing is listed for that.
func (c *listedCustomer) divide(p *model.Problem) {
	dated, overall := 0.0, 0.0
	for _, d := range c.deliveries {
		dated, overall = dated+d.dated, overall+d.overall
	}
	for _, d := range c.deliveries {
		if d.share = d.overall / overall; dated > 0 {
			d.share = d.dated / dated
		}
	}
	c.deliveries = slices.DeleteFunc(c.deliveries, func(d *delivery) bool { return d.share == 0 })
	c.takes = takenToday(p, &p.Destinations[c.destination], dated)

	// The flows count in decimal units, so the parts are decimals that add up to the whole.
	perUnit, left := 1e6*math.Pow10(max(-int(math.Floor(math.Log10(max(c.takes, 1e-9)))), 0)), c.takes
	for k, d := range c.deliveries {
		if d.quantity = min(math.Round(d.share*c.takes*perUnit)/perUnit, left); k == len(c.deliveries)-1 {
			d.quantity = tidy(left)
		}
		left -= d.quantity
	}
}

// tidy removes the noise of adding decimals as floats.
func tidy(v float64) float64 {
	const perUnit, noise = 1e9, 1e-13
	if rounded := math.Round(v*perUnit) / perUnit; math.Abs(rounded-v) <= noise*math.Abs(v) {
		return max(rounded, 0)
	}
	return max(v, 0)
}

// takenToday returns a customer's demand. Where the plan may choose how much it gets, that is what it gets today, within its limits.
func takenToday(p *model.Problem, d *model.Destination, shipped float64) float64 {
	least, most := d.MinDemand.Central(), math.Inf(1)
	if d.Demand != nil {
		least, most = max(least, d.Demand.Central()), d.Demand.Central()
	}
	if d.MaxDemand != nil {
		most = d.MaxDemand.Central()
	}
	if least > 0 && !p.Maximizes(0) {
		return min(least, most)
	}
	return min(max(shipped, least), most)
}

// closeOtherLanes bars the listed customers' other lanes, and opens all that are used today.
func (t *today) closeOtherLanes(shipments []matchedShipment) {
	p := t.p
	isListed, isUsed := make([]bool, len(p.Destinations)), make([]bool, p.Lanes.Len())
	for _, c := range t.listed {
		isListed[c.destination] = true
		for _, d := range c.deliveries {
			for _, lane := range d.lanes {
				isUsed[lane] = true
				if !c.keepsStock {
					t.deliveryOn[lane] = d
				}
			}
		}
	}
	for _, s := range shipments {
		for _, lane := range s.lanes {
			isUsed[lane] = isUsed[lane] || !isListed[p.Lanes.To[lane]]
		}
	}
	wasClosed := t.liftClosures(shipments)
	p.ClosedLanes = nil
	for lane, j := range p.Lanes.To {
		t.isBarred[lane] = !isUsed[lane] && (isListed[j] || wasClosed[lane])
		if t.isBarred[lane] {
			p.ClosedLanes = append(p.ClosedLanes, lane)
		}
	}
}

// liftClosures marks the lanes that the base closes, and lifts the maximum distance, which it names if today's lanes are longer.
func (t *today) liftClosures(shipments []matchedShipment) (wasClosed []bool) {
	p, tooFar := t.p, t.p.TooFar()
	wasClosed = make([]bool, p.Lanes.Len())
	for _, lane := range slices.Concat(p.ClosedLanes, tooFar) {
		wasClosed[lane] = true
	}
	longest := 0.0
	for _, s := range shipments {
		for _, lane := range s.lanes {
			if _, isTooFar := slices.BinarySearch(tooFar, lane); isTooFar && s.leavesIn(p, lane) {
				longest = max(longest, p.Distances[lane])
			}
		}
	}
	if longest > 0 {
		t.moved("", "max-distance", *p.MaxDistance, longest)
	}
	p.MaxDistance = nil
	return wasClosed
}

// isPinned reports whether a ceiling on each of its lanes is all that it takes to keep a customer to its shares.
func (c *listedCustomer) isPinned() bool {
	return !c.keepsStock && !slices.ContainsFunc(c.deliveries, func(d *delivery) bool { return len(d.lanes) > 1 })
}

// fixShares has each listed customer take no more than today, and states as side constraints the shares that [today.pin] cannot.
func (t *today) fixShares() {
	p := t.p
	side := model.Side{}
	if p.Side != nil {
		side = *p.Side
		side.Constraints = slices.Clone(side.Constraints)
	}
	for _, c := range t.listed {
		if d := &p.Destinations[c.destination]; d.Demand == nil || d.MaxDemand != nil {
			d.MaxDemand = new(uncertain.Exact(c.takes))
		}
		if c.isPinned() {
			continue
		}
		for _, d := range c.deliveries[1:] {
			side.Constraints, p.Side = append(side.Constraints, c.shareConstraint(p, d)), &side
		}
	}
}

// shareConstraint has a delivery carry its share of all that the customer receives.
func (c *listedCustomer) shareConstraint(p *model.Problem, of *delivery) model.Constraint {
	constraint := model.Constraint{Name: fmt.Sprintf("today's share of %s in %s", of.from, p.DestinationName(c.destination))}
	for _, d := range c.deliveries {
		factor := -of.share
		if d == of {
			factor++
		}
		for _, lane := range d.lanes {
			constraint.Lanes = append(constraint.Lanes, model.Term{Index: lane, Factor: factor})
		}
	}
	return constraint
}

// withFirmDemand returns the variant with a floor under each listed customer that a plan might choose to bring less, or nil if there is none.
func (t *today) withFirmDemand() *model.Problem {
	firm, hasFloors := t.p.Copy(), false
	for _, c := range t.listed {
		d := &firm.Destinations[c.destination]
		isRanked := d.Demand != nil && d.ShortageCost == nil && d.Demand.Central() >= c.takes
		if !isRanked && d.MinDemand.Central() < c.takes {
			d.MinDemand, hasFloors = uncertain.Exact(c.takes), true
		}
	}
	if !hasFloors {
		return nil
	}
	return firm
}

// pins yields each lane that carries a customer's share by itself, beside other such lanes, with that share.
func (t *today) pins(yield func(lane int, quantity float64) bool) {
	for _, c := range t.listed {
		if len(c.deliveries) == 1 || !c.isPinned() {
			continue
		}
		for _, d := range c.deliveries {
			if !yield(d.lanes[0], d.quantity) {
				return
			}
		}
	}
}

// pin gives the lanes their shares as ceilings. It does so in the network, since a problem has one capacity for all the products on a lane.
func (t *today) pin(n *network.Network) {
	values := n.Central()
	capacities := make([]float64, n.Table.Len())
	for lane := range capacities {
		capacities[lane] = values.Ceiling(n.Capacity.Ref(lane))
	}
	for lane, quantity := range t.pins {
		capacities[lane] = min(capacities[lane], quantity)
	}
	n.Capacity = &network.PerArc{List: n.AddList(network.Supply, uncertain.ExactSeries(capacities))}
}

// keepsToShares checks what [today.pin] asks, which the check of the problem does not see.
func (t *today) keepsToShares(chosen *model.Plan) bool {
	const rounding = 1e-6
	carried := map[int]float64{}
	for _, s := range chosen.Shipments {
		carried[s.Lane] = s.Quantity[0]
	}
	for lane, quantity := range t.pins {
		if carried[lane] > quantity+rounding*(1+quantity) {
			return false
		}
	}
	return true
}
