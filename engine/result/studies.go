package result

import "github.com/greyhaul/greyhaul/engine/model"

// Outcome is a variant of a problem, planned at central values.
type Outcome struct {
	// Problem is the variant, with exact numbers. It has the base's sources and destinations, and its lanes unless a lead time was changed.
	Problem *model.Problem
	// Plan has one level, and has been checked. If it is nil, Reason says why.
	Plan   *model.Plan
	Reason string
	// Infeasible is set if it is proven that there is no plan.
	Infeasible bool
	// Gap is set if the plan is not proven best.
	Gap *Gap
}

// Total returns the first objective's total. There must be a plan.
func (o *Outcome) Total() float64 { return o.Plan.Totals[0][0] }

// Shortage returns the demand that is not met. There must be a plan.
func (o *Outcome) Shortage() float64 { return o.Plan.Shortage[0] }

// Delivered returns what the customers receive, with what hubs use themselves. There must be a plan.
func (o *Outcome) Delivered() (total float64) {
	for _, balance := range o.Plan.Destinations {
		total += balance.Moved[0]
	}
	return total
}

// OpenSites names the places with a fixed cost that are open, in the problem's order. There must be a plan.
func (o *Outcome) OpenSites() (names []string) {
	seen := map[string]bool{}
	for _, i := range o.Plan.Open {
		if name := o.Problem.Sources[i].Name; !seen[name] {
			seen[name], names = true, append(names, name)
		}
	}
	return names
}

// WhatIfs sets a problem's scenarios beside their base.
type WhatIfs struct {
	// Base is planned just as the scenarios are, so one that changes nothing has the same total.
	// With uncertain numbers it may make other choices than the ordered plan, which must serve at every level.
	Base Outcome
	// Scenarios is in the problem's order.
	Scenarios []WhatIf
}

// WhatIf is the outcome of one of a problem's scenarios.
type WhatIf struct {
	Name string
	Outcome
	// Change is its total less the base's, or nil if one of them has no plan.
	Change *float64
	// Saving is what it gains on the base, in cost or in profit; a loss is negative. It is nil if Change is, or it leaves more demand unmet.
	Saving *float64
	// Kept is the plan with the base's sites kept: the cost of not reacting. It is nil where
	// there are no sites, or keeping them is impossible or adds to the shortage.
	Kept *Outcome
	// Moves lists the customers that are served from elsewhere than in the base.
	Moves []Move
}

// Move is a customer whose main source differs between two plans.
type Move struct {
	Customer, Product string
	// From and To name the sources that bring it most, before and after. One is empty if it then gets nothing.
	From, To string
	// Quantity is what it gets from To afterwards, or else got from From.
	Quantity float64
}

// Baseline compares the plan with what is shipped today, at central values.
type Baseline struct {
	// Today serves each listed customer's demand over today's lanes, in today's shares, and is planned at least cost otherwise.
	Today Outcome
	// Planned is the base with the plan's sites.
	Planned Outcome
	// Saving is what Planned gains on Today, in cost or in profit. It is nil if one has no plan, or their shortages differ.
	Saving *float64
	// Priced is the freight of the listed shipments at the problem's rates, or nil if one has no rate.
	Priced *float64
	// Paid is the sum of what was invoiced, or nil if that is given for none. PaidFor counts the shipments for which it is.
	Paid    *float64
	PaidFor int
	// Listed counts the destinations that are served as today.
	Listed int
	// OverLimits lists the limits that today's deliveries alone break.
	OverLimits []OverLimit
	// ExtraSites names the sites that ship nothing today, and were opened to cut a shortage.
	ExtraSites []string
	// Moves lists the customers that the plan serves from elsewhere than today.
	Moves []Move
}

// OverLimit is a limit that was moved, so that today's deliveries keep to it.
type OverLimit struct {
	// Of names the place, lane or contract, and is empty for a setting. What is the kind of limit, such as "supply".
	Of, What string
	// Limit is the problem's, and Today what the deliveries make of it.
	Limit, Today float64
}

// Serving shares the money objective's total among the customers, for the plan at central values.
// Their costs and Unassigned add up to all that the plan pays.
type Serving struct {
	// Customers has an entry for each place and product that wants or gets anything, over all periods.
	Customers  []Served
	Unassigned Unassigned
	// StraightLines is set if the distances are great circles in kilometres, since the problem does not give one for every lane.
	StraightLines bool
}

// Unassigned is what a plan pays that reaches no customer.
type Unassigned struct {
	// Shortage is paid for unmet demand, and IdleSites for open sites that ship nothing.
	Shortage, IdleSites float64
	// StockLeft is what has been spent on the goods that are in stock at the end.
	StockLeft float64
	// Other is for trucks and lanes that are paid and carry nothing, goods that go round in a circle, and a Solver model's side costs.
	Other float64
}

// Served is what it takes to serve one customer with one product.
type Served struct {
	Name, Product      string
	Quantity, Shortage float64
	// Cost follows the goods: each place passes on the average cost of what it has, with its own costs spread over what it ships.
	Cost CostToServe
	// Earned is its revenue or, where the rates are profits, those of the lanes that its goods take.
	Earned float64
	// From lists where its goods come from, the most first. A hub that makes them itself has no entry for that.
	From []Supplier
	// Distance is that from its sources, averaged by quantity. It is nil if one is not known.
	Distance *float64
	// Next is nil if no other source could bring it a unit with the plan's sites, or there was no sensitivity analysis.
	Next *NextSource
}

// CostToServe splits a customer's cost by kind. Handling includes production.
type CostToServe struct{ Transport, Handling, Fixed, Purchase, Holding float64 }

// Total returns the sum of the parts.
func (c CostToServe) Total() float64 {
	return c.Transport + c.Handling + c.Fixed + c.Purchase + c.Holding
}

// Supplier is a place that ships to a customer.
type Supplier struct {
	Name     string
	Quantity float64
	// Upstream names the places that its goods come through, tier by tier: first those that ship to it, and last the plants.
	Upstream [][]string
}

// NextSource is the best place that could serve a customer, of those that do not.
type NextSource struct {
	Name string
	// Extra is what the first unit from there would add to the cost, or take off the profit, with the rest planned again
	// and the plan's choices held. With several objectives, it is their weighted sum in the units of the first.
	Extra float64
	// Charge is the part of Extra that is paid once: for the lane, its first truck or its minimum charge.
	Charge float64
}
