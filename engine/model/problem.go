// Package model describes a transportation problem and a plan for it.
package model

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Problem is a transportation problem: what to ship from each source to each
// destination over the open lanes.
type Problem struct {
	Sources      []Source
	Destinations []Destination
	Lanes        Lanes
	// Objectives holds at least one objective. Totals, ranges and simulations are for the first.
	Objectives []Objective
	// Capacity is empty, or holds the most that each lane can carry; +Inf is no limit.
	Capacity uncertain.Series
	// Priced makes the first objective a profit: a lane earns the destination's
	// SellPrice less the source's BuyPrice and the lane's rate.
	Priced bool
	Origin Origin

	// Hubs lists the places that pass goods on.
	Hubs []Hub
	// Modes is empty, or names each lane's carrier. With it, a source may have several lanes to one destination.
	Modes []string
	// Minimum is empty, or holds the least that each lane must carry.
	Minimum uncertain.Series
	// FixedCost is empty, or holds what each lane costs if it carries anything.
	FixedCost uncertain.Series
	// TruckCost and TruckCapacity are both empty, or have an entry for each lane. A lane whose
	// TruckCapacity is above 0 pays for whole trucks, on top of its rate.
	TruckCost, TruckCapacity uncertain.Series
	// SharedLanes lists groups of lanes that are one lane with several products on it. Each lane of a group
	// states the same capacity, minimum, fixed cost and trucks, which count once, for the group's sum.
	SharedLanes [][]int
	// MoneyObjective is the objective that pays for places, shortage, fixed costs and trucks.
	// They add to a cost, and come off a profit.
	MoneyObjective int

	// MinOpen and MaxOpen bound how many of the places with a fixed cost are open.
	MinOpen int
	MaxOpen *int
	// SingleSource has each destination that is no hub served by one lane, the same in every period.
	SingleSource bool
	// Side holds what an Excel Solver model asks beyond a network.
	Side *Side
	// Unit is what the quantities are counted in, as it follows a number: "t" or "pallets". It is empty if that is not known.
	Unit string

	// Periods is empty, or names the periods in their order. There is then a Source, a Destination and a Hub for each
	// place, product and period, and a lane for each period in which goods may leave. A lead time is a lane whose
	// destination is in a later period than its source. Every limit and charge counts in its own period.
	Periods []string
	// Stocks lists where goods can be kept from one period to the next.
	Stocks []Stock

	// Limits bound what selections of lanes carry, and Discounts reward it. Both count in each period.
	Limits    []Limit
	Discounts []Discount
	// Bands holds the lanes' rates above their own, by rising lane and then by rising From.
	Bands []Band
	// MinCharge is empty, or holds the least that each lane's rate comes to if it carries anything. Trucks and fixed costs are on top.
	MinCharge uncertain.Series
	// MinIfUsed is empty, or holds the least that each lane carries if it carries anything. Like MinCharge, it counts once for SharedLanes.
	MinIfUsed uncertain.Series
	// Surcharge is empty, or holds each lane's fuel surcharge, as a share. It is already in the rates of the
	// MoneyObjective, in TruckCost, in MinCharge and in Bands: only a scenario that changes it reads it.
	Surcharge uncertain.Series
	// Distances is empty, or holds each lane's length, with NaN where that is not known.
	Distances []float64
	// MaxDistance, if set, closes the longer lanes, but for those that lead to a hub.
	MaxDistance *float64

	// Groups gives names to sets of places, for selections.
	Groups []PlaceGroup
	// ClosedLanes lists, in rising order, the lanes whose status is [Closed]. A scenario may open them.
	ClosedLanes []int
	// Scenarios are each planned afresh, and set beside this problem, their base.
	Scenarios []Scenario
	// Today holds what is shipped today, as the baseline that the plan's saving is measured from.
	Today []ActualShipment
}

// Source is a place that ships.
type Source struct {
	Name string
	// Supply is a ceiling; +Inf is no limit.
	Supply uncertain.Number
	// MinSupply is a hard floor.
	MinSupply uncertain.Number
	// ShipAll makes Supply, whatever it turns out to be, the floor as well.
	ShipAll  bool
	BuyPrice uncertain.Number

	// Product is what it ships; if empty, any. Sources of one Name are one place, with a Source for each product and period.
	Product string
	// HandlingCost is paid on each unit that it ships out.
	HandlingCost uncertain.Number
	// FixedCost, if set, is paid if the place is open, and it ships nothing unless it is.
	// The sources of one place and period state the same cost, which is paid once. A place is open in all periods or in none.
	FixedCost *uncertain.Number
	// CoverCost, if set, is paid on each unit booked above what the supply turns out to be.
	CoverCost *uncertain.Number
	// Period is its place in [Problem.Periods], or 0 if there are none.
	Period int
	// ProductionCost is paid on each unit of Supply that is used, in the period in which it is made.
	ProductionCost uncertain.Number
	// Status, at a hub, is that of the whole hub.
	Status Status
}

// Destination is a place that receives. With neither Demand nor MaxDemand it has no ceiling.
type Destination struct {
	Name string
	// Demand is met as far as it can be, and is the ceiling unless MaxDemand is set.
	Demand *uncertain.Number
	// MinDemand is a hard floor.
	MinDemand uncertain.Number
	// MaxDemand is a ceiling with no duty to reach it; +Inf is no limit.
	MaxDemand *uncertain.Number
	SellPrice uncertain.Number

	// Product is what it receives; if empty, any. Destinations of one Name are one place.
	Product string
	// HandlingCost is paid on each unit that it receives. A hub's is its source's.
	HandlingCost uncertain.Number
	// ShortageCost, if set, is paid on each unit of Demand that is not met. Its shortage is
	// then weighed as a cost, after the shortage of the places that have none.
	ShortageCost *uncertain.Number
	// SurplusCost is paid on each unit booked above what the demand turns out to be. Salvage is negative.
	SurplusCost uncertain.Number
	// Period is its place in [Problem.Periods], or 0 if there are none.
	Period int
	// Status, at a hub, is not used: that of its source counts.
	Status Status
}

// Objective is something to minimise or maximise, such as cost, time or CO2.
type Objective struct {
	Name     string
	Maximize bool
	// Rates holds the amount per unit shipped, for each lane.
	Rates uncertain.Series
}

// Maximizes reports whether more of the given objective is better.
func (p *Problem) Maximizes(objective int) bool {
	return p.Objectives[objective].Maximize || (objective == 0 && p.Priced)
}

// Levels returns how many values describe each number of a plan, from 1 to 4.
func (p *Problem) Levels() int { return p.Kinds().Levels() }

// Kinds returns the kinds of all the problem's numbers.
func (p *Problem) Kinds() uncertain.KindSet { return p.RateKinds() | p.QuantityKinds() }

// RateKinds returns the kinds of the rates, prices and costs, but for those that only a booking pays.
func (p *Problem) RateKinds() uncertain.KindSet {
	var kinds uncertain.KindSet
	for o := range p.Objectives {
		kinds |= p.Objectives[o].Rates.Kinds()
	}
	paysMoney := p.MoneyObjective < len(p.Objectives)
	return kinds | p.kindsOf(func(role FieldRole) bool {
		if role == Price {
			return p.Priced
		}
		return paysMoney && (role == PerUnit || role == Charge)
	})
}

// QuantityKinds returns the kinds of the supplies, demands, floors, ceilings, capacities, throughputs and stocks.
func (p *Problem) QuantityKinds() uncertain.KindSet {
	return p.kindsOf(func(role FieldRole) bool { return role == Bound })
}

// LaneName returns a lane as "Leeds → Cork" or, with a carrier, a product and the period in which it leaves, "Leeds → Cork (Rail, Tiles, May)".
func (p *Problem) LaneName(lane int) string {
	from, to := p.Lanes.Ends(lane)
	ends := p.Sources[from].Name + " → " + p.Destinations[to].Name
	return qualified(ends, p.LaneMode(lane), p.LaneProduct(lane), p.PeriodName(p.Sources[from].Period))
}

func qualified(name string, qualifiers ...string) string {
	if qualifiers = slices.DeleteFunc(qualifiers, func(q string) bool { return q == "" }); len(qualifiers) == 0 {
		return name
	}
	return name + " (" + strings.Join(qualifiers, ", ") + ")"
}
