package plan

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Bands, minimum charges and discounts, worked out from the problem and a plan's shipments alone.

const (
	// ownRate stands for the band below a lane's first, and noTier for a discount that is not reached.
	ownRate, noTier = 0, -1
	// noBand is the band of a load whose levels lie in bands of which none is the dearest for every product.
	noBand = -1
)

// tariffs holds the bands and the tiers that a plan reaches.
type tariffs struct {
	p *model.Problem
	// sharing holds, for each shared lane, all the lanes that are one with it.
	sharing map[int][]int
	// banded lists the used lanes with bands or a minimum charge.
	banded    []bandedLane
	discounts []discount
}

type bandedLane struct {
	// lanes holds all the products that share it.
	lanes []int
	// band counts from ownRate.
	band int
}

// discount is one of the problem's in one period.
type discount struct {
	tiers, lanes    []int
	period, reached int
}

// reachTariffs returns what some shipments reach, to within a tolerance.
func reachTariffs(p *model.Problem, shipments []model.Shipment, levels int, tolerance float64) *tariffs {
	t := &tariffs{p: p, sharing: sharingOf(p)}
	for _, l := range loadsOf(p, shipments) {
		first, end := p.BandsOf(l.first.Lane)
		hasMinCharge := p.MinCharge.Len() > 0 && p.MinCharge.At(l.first.Lane).High() > 0
		if (first < end || hasMinCharge) && slices.Max(l.quantity) > 0 {
			lanes := t.wholeLane(l.first.Lane)
			t.banded = append(t.banded, bandedLane{lanes, t.bandOf(lanes, shipments, l.quantity, tolerance)})
		}
	}
	for _, tiers := range p.Tiers() {
		for period, lanes := range p.LanesByPeriod(p.Discounts[tiers[0]].Where) {
			if len(lanes) > 0 {
				lowest := slices.Min(carriedBy(lanes, shipments, levels))
				t.discounts = append(t.discounts, discount{tiers, lanes, period, bestTier(p, tiers, lowest+tolerance)})
			}
		}
	}
	return t
}

func sharingOf(p *model.Problem) map[int][]int {
	sharing := map[int][]int{}
	for _, lanes := range p.SharedLanes {
		for _, lane := range lanes {
			sharing[lane] = lanes
		}
	}
	return sharing
}

func (t *tariffs) wholeLane(lane int) []int {
	if lanes, isShared := t.sharing[lane]; isShared {
		return lanes
	}
	return []int{lane}
}

// findShipment returns where a lane's shipment is, or would be.
func findShipment(shipments []model.Shipment, lane int) (at int, isUsed bool) {
	return slices.BinarySearchFunc(shipments, lane, func(s model.Shipment, lane int) int { return s.Lane - lane })
}

func isAmong(lanes []int, lane int) bool {
	_, found := slices.BinarySearch(lanes, lane)
	return found
}

// carriedBy adds up the shipments of some lanes, which are in rising order.
func carriedBy(lanes []int, shipments []model.Shipment, levels int) []float64 {
	carried := make([]float64, levels)
	for _, s := range shipments {
		if !isAmong(lanes, s.Lane) {
			continue
		}
		for k, quantity := range s.Quantity {
			carried[k] += quantity
		}
	}
	return carried
}

func bestTier(p *model.Problem, tiers []int, carried float64) int {
	best, share := noTier, 0.0
	for _, tier := range tiers {
		if d := &p.Discounts[tier]; d.From.Low() <= carried && (best == noTier || d.Share.Low() > share) {
			best, share = tier, d.Share.Low()
		}
	}
	return best
}

func (t *tariffs) rate(lane, band int) uncertain.Number {
	if band <= ownRate {
		return t.p.Objectives[t.p.MoneyObjective].Rates.At(lane)
	}
	first, _ := t.p.BandsOf(lane)
	return t.p.Bands[first+band-1].Rate
}

// bandOf returns the cheapest band that, with those around it that are no dearer, holds all the levels of a load.
func (t *tariffs) bandOf(lanes []int, shipments []model.Shipment, load []float64, tolerance float64) int {
	first, end := t.p.BandsOf(lanes[0])
	edges := t.p.Bands[first:end]
	cheapest, least := noBand, math.Inf(1)
	for band := range len(edges) + 1 {
		isDearer := func(other int) bool {
			return slices.ContainsFunc(lanes, func(lane int) bool { return t.rate(lane, other).Central() > t.rate(lane, band).Central() })
		}
		holds := true
		for e, edge := range edges {
			fallsIntoDearer := e < band && isDearer(e) && slices.Min(load) < edge.From.Low()-tolerance
			risesIntoDearer := e >= band && isDearer(e+1) && slices.Max(load) > edge.From.Low()+tolerance
			holds = holds && !fallsIntoDearer && !risesIntoDearer
		}
		freight := 0.0
		for _, lane := range lanes {
			if at, isUsed := findShipment(shipments, lane); isUsed {
				freight += float64(t.rate(lane, band).Central() * sum(shipments[at].Quantity))
			}
		}
		if holds && freight < least {
			cheapest, least = band, freight
		}
	}
	return cheapest
}

// bill is what tariffs make of a plan's freight.
type bill struct {
	// adjustments has an entry for each shipment, as [model.Shipment.Adjustment].
	adjustments [][]float64
	discounts   []model.DiscountUse
}

// billFor prices some shipments, among which is one for each banded lane.
func (t *tariffs) billFor(shipments []model.Shipment, levels int) bill {
	b := bill{adjustments: make([][]float64, len(shipments))}
	for _, d := range t.discounts {
		b.discounts = append(b.discounts, model.DiscountUse{
			Tiers: d.tiers, Period: d.period, Reached: d.reached,
			Carried: carriedBy(d.lanes, shipments, levels), Freight: make([]float64, levels), Saved: make([]float64, levels),
		})
	}
	for k := range levels {
		adjust := func(shipment int, amount float64) {
			if amount == 0 {
				return
			}
			if b.adjustments[shipment] == nil {
				b.adjustments[shipment] = make([]float64, levels)
			}
			b.adjustments[shipment][k] += amount
		}
		freights := t.freightsAt(shipments, k, levels)
		for i, f := range freights {
			adjust(i, f.banded-f.listed+f.topUp)
		}
		for i, d := range t.discounts {
			use := &b.discounts[i]
			for at, s := range shipments {
				if !isAmong(d.lanes, s.Lane) {
					continue
				}
				freight := freights[at].banded
				if t.coversWholeLane(d, s.Lane) {
					freight += freights[at].topUp + freights[at].trucks
				}
				saved := float64(t.shareOf(d) * freight)
				use.Freight[k], use.Saved[k] = use.Freight[k]+freight, use.Saved[k]+saved
				adjust(at, -saved)
			}
		}
	}
	return b
}

func (t *tariffs) shareOf(d discount) float64 {
	if d.reached == noTier {
		return 0
	}
	return t.p.Discounts[d.reached].Share.Low()
}

// coversWholeLane reports whether a discount is for all the products on one of its lanes, and so for what they pay together.
func (t *tariffs) coversWholeLane(d discount, lane int) bool {
	return !slices.ContainsFunc(t.sharing[lane], func(other int) bool { return !isAmong(d.lanes, other) })
}

// freight is what a shipment pays at one level, before any discount.
type freight struct {
	// listed is its quantity at the lane's own rate, and banded at its band's.
	listed, banded float64
	// topUp is what the lane lacks of its minimum charge. Like the trucks, it is the first shipment's where products share the lane.
	topUp, trucks float64
}

func (t *tariffs) freightsAt(shipments []model.Shipment, k, levels int) []freight {
	p, freights := t.p, make([]freight, len(shipments))
	pick := transport.ValuationAt(p, p.MoneyObjective, k, levels).PickCost
	for i, s := range shipments {
		listed := float64(pick(t.rate(s.Lane, ownRate)) * s.Quantity[k])
		freights[i] = freight{listed: listed, banded: listed}
		if s.Trucks > 0 {
			freights[i].trucks = float64(float64(s.Trucks) * pick(p.TruckCost.At(s.Lane)))
		}
	}
	for _, b := range t.banded {
		first, total := len(shipments), 0.0
		for _, lane := range b.lanes {
			if at, isUsed := findShipment(shipments, lane); isUsed {
				freights[at].banded = float64(pick(t.rate(lane, b.band)) * shipments[at].Quantity[k])
				first, total = min(first, at), total+freights[at].banded
			}
		}
		if p.MinCharge.Len() > 0 {
			freights[first].topUp = max(pick(p.MinCharge.At(b.lanes[0]))-total, 0)
		}
	}
	return freights
}

// addTo adds the bill to totals and costs that were worked out at the lanes' own rates.
func (b bill) addTo(p *model.Problem, totals [][]float64, costs *model.Costs) {
	money := p.MoneyObjective
	for _, adjustment := range b.adjustments {
		for k, amount := range adjustment {
			totals[money][k] += transport.Sign(p, money) * amount
			costs.Transport[k] += amount
		}
	}
}

// payTariffs has a plan, whose totals are at the lanes' own rates, pay the bands and the tiers that chosen reaches.
// That is the plan itself, or the one whose choices it holds.
func payTariffs(p *model.Problem, plan, chosen *model.Plan) {
	if !p.HasTariffs() {
		return
	}
	t, levels := tariffsOf(p, chosen), len(plan.Shortage)
	plan.Shipments = slices.Clone(plan.Shipments)
	for _, b := range t.banded {
		isUsed := func(lane int) bool {
			_, found := findShipment(plan.Shipments, lane)
			return found
		}
		if !slices.ContainsFunc(b.lanes, isUsed) { // its minimum charge is paid all the same
			at, _ := findShipment(plan.Shipments, b.lanes[0])
			plan.Shipments = slices.Insert(plan.Shipments, at, model.Shipment{Lane: b.lanes[0], Quantity: make([]float64, levels)})
		}
	}
	b := t.billFor(plan.Shipments, levels)
	b.addTo(p, plan.Totals, &plan.Costs)
	for i := range plan.Shipments {
		plan.Shipments[i].Band, plan.Shipments[i].Adjustment = ownRate, b.adjustments[i]
	}
	for _, banded := range t.banded {
		for _, lane := range banded.lanes {
			if at, isUsed := findShipment(plan.Shipments, lane); isUsed {
				plan.Shipments[at].Band = max(banded.band, ownRate)
			}
		}
	}
	plan.Discounts = b.discounts
}

func tariffsOf(p *model.Problem, plan *model.Plan) *tariffs {
	levels := len(plan.Shortage)
	return reachTariffs(p, plan.Shipments, levels, ReachTolerance(transport.ScaleOf(stated(p, levels)...).Tolerance(), levels))
}

// ReachTolerance returns how far below a band or a tier a plan may be by rounding, given the quantity that counts as nothing.
func ReachTolerance(nothing float64, levels int) float64 { return 4 * float64(levels) * nothing }

// HeldCharges returns what a plan's choices cost however much is then shipped, after its discounts.
func HeldCharges(p *model.Problem, plan *model.Plan) []network.Charge {
	paid := Charges(p, plan)
	if len(p.Discounts) == 0 || len(paid.Trucks) == 0 {
		return paid.All()
	}
	t := tariffsOf(p, plan)
	paid.Trucks = nil
	for _, s := range plan.Shipments {
		if s.Trucks == 0 {
			continue
		}
		share := 1.0
		for _, d := range t.discounts {
			if isAmong(d.lanes, s.Lane) && t.coversWholeLane(d, s.Lane) {
				share -= t.shareOf(d)
			}
		}
		trucks := network.Charge{Cost: p.TruckCost.At(s.Lane), Count: share * float64(s.Trucks), Payee: network.LanePayee(p, s.Lane)}
		paid.Trucks = append(paid.Trucks, trucks)
	}
	return paid.All()
}
