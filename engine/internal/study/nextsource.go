package study

import (
	"context"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Optimum is the plan at central values, with what is known of it.
type Optimum struct {
	plan.Compiled
	Plan *model.Plan
	// Held is the network with the plan's choices held, which Sensitivity is about. With no choices, it is the compiled one.
	Held        *network.Network
	Sensitivity *result.Sensitivity
	Goal        plan.Goal
}

// WithNextSources returns a copy of serving in which each customer has its next best source, among the open sites and the places that are none.
//
// What a unit on a lane would add is the lane's reduced cost. A lane that a held choice bars, such as single sourcing
// or its lack of a truck, has none. For that it is the cheapest cycle through the lane, with the lane's own charges.
func WithNextSources(ctx context.Context, serving *result.Serving, o *Optimum) (*result.Serving, error) {
	p, with := o.Problem, *serving
	with.Customers = slices.Clone(serving.Customers)
	placeOf := make(map[customer]int, len(with.Customers))
	for k, served := range with.Customers {
		placeOf[customer{served.Name, served.Product}] = k
	}
	servedAt := make([]*result.Served, len(p.Destinations))
	for j := range p.Destinations {
		if k, isCustomer := placeOf[customerOf(&p.Destinations[j])]; isCustomer && o.Plan.Destinations[j].Moved[0] > 0 {
			servedAt[j] = &with.Customers[k]
		}
	}
	alternatives := newAlternatives(o)
	if o.Held == o.Network {
		// The notable lanes are those that add least, so a customer with one of them needs no look at its others.
		for _, lane := range o.Sensitivity.Notable {
			from, to := p.Lanes.Ends(lane)
			alternatives.offer(servedAt[to], from, lane)
		}
		for j, served := range servedAt {
			if served != nil && served.Next != nil {
				servedAt[j] = nil
			}
		}
	}
	for i := range p.Sources {
		if _, isOpen := slices.BinarySearch(o.Plan.Open, i); p.Sources[i].FixedCost != nil && !isOpen {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			if served := servedAt[p.Lanes.To[lane]]; served != nil {
				alternatives.offer(served, i, lane)
			}
		}
	}
	return &with, nil
}

// alternatives prices a first unit on each lane, source by source.
type alternatives struct {
	*Optimum
	sign float64
	// own and held give the numbers of the two networks, and residual is made for the first barred lane.
	own, held *network.Values
	residual  *residual
	loads     map[int]laneLoad
}

// laneLoad is what a physical lane carries, and its trucks.
type laneLoad struct{ quantity, trucks float64 }

func newAlternatives(o *Optimum) *alternatives {
	return &alternatives{Optimum: o, sign: o.Network.Objectives[0].Sign(), own: o.Network.Central(), held: o.Held.Central()}
}

// offer makes a lane's source the next best of a customer, which may be nil, if it does not serve it and is the best so far.
func (a *alternatives) offer(served *result.Served, source, lane int) {
	if served == nil {
		return
	}
	extra, charge := a.extra(source, lane)
	if math.IsInf(extra, 0) || served.Next != nil && served.Next.Extra <= extra {
		return
	}
	name := a.Problem.Sources[source].Name
	if !slices.ContainsFunc(served.From, func(s result.Supplier) bool { return s.Name == name }) {
		served.Next = &result.NextSource{Name: name, Extra: extra, Charge: charge}
	}
}

// extra is +Inf if the lane can take no unit.
func (a *alternatives) extra(source, lane int) (extra, charge float64) {
	if a.Held == a.Network || a.held.Ceiling(a.Held.Capacity.Ref(lane)) > 0 {
		return a.sign*a.Sensitivity.Lanes.At(lane).Reduced + 0, 0 // adding 0 leaves no negative zero
	}
	if a.own.Ceiling(a.Network.Capacity.Ref(lane)) == 0 || a.lacksMinimumLot(lane) {
		return math.Inf(1), 0
	}
	if a.residual == nil {
		a.residual, a.loads = newResidual(a.Optimum), loadsByLane(a.Problem, a.Plan)
	}
	charge = a.Goal.Objectives[a.Problem.MoneyObjective] * a.chargeOf(lane)
	return tidySigned(a.residual.cycleThrough(source, lane) + charge), charge
}

func (a *alternatives) lacksMinimumLot(lane int) bool {
	return centralAt(&a.Problem.MinIfUsed, lane, 0) > 1
}

// chargeOf returns what a lane pays once, for a unit that it does not carry now.
func (a *alternatives) chargeOf(lane int) (charge float64) {
	p, load := a.Problem, a.loads[lane]
	if load.quantity == 0 {
		rate := centralAt(&p.Objectives[p.MoneyObjective].Rates, lane, 0)
		charge += centralAt(&p.FixedCost, lane, 0) + max(centralAt(&p.MinCharge, lane, math.Inf(-1))-rate, 0)
	}
	if size := centralAt(&p.TruckCapacity, lane, 0); size > 0 && load.quantity >= load.trucks*size {
		charge += centralAt(&p.TruckCost, lane, 0)
	}
	return charge
}

// loadsByLane gives each of the lanes that products share the load of them all.
func loadsByLane(p *model.Problem, chosen *model.Plan) map[int]laneLoad {
	loads := map[int]laneLoad{}
	for _, s := range chosen.Shipments {
		loads[s.Lane] = laneLoad{s.Quantity[0], float64(s.Trucks)}
	}
	for _, group := range p.SharedLanes {
		var sum laneLoad
		for _, lane := range group {
			sum.quantity, sum.trucks = sum.quantity+loads[lane].quantity, sum.trucks+loads[lane].trucks
		}
		for _, lane := range group {
			loads[lane] = sum
		}
	}
	return loads
}

func tidySigned(v float64) float64 {
	if v < 0 {
		return 0 - tidy(-v)
	}
	return tidy(v)
}
