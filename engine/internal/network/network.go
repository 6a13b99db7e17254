// Package network is the one form of a problem that the engine's stages read: a directed graph whose arcs
// have uncertain costs and bounds, and groups of arcs with a limit on their sum or a charge for their use.
//
// [Compile] lowers a [model.Problem] to a [Network], and is the only code to know what hubs, products and periods mean.
// Each arc and group has an [Origin], by which an answer finds its way back to the problem.
//
// A network holds each of the problem's numbers once, in a [List], and any number of arcs may refer to it.
// [Values] gives every number a value: a level, an end of its range, or a random draw. That makes
// an [Instance], a minimum-cost flow problem on the same [Graph], which package mincost solves.
// An instance knows nothing of groups. It relaxes them.
package network

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
)

// Network is a graph with uncertain numbers. It does not change once it is in use.
type Network struct {
	Graph
	// Lists holds the numbers, in the order in which a simulation draws them.
	Lists []List
	// Objectives holds at least one objective. The one numbered Money pays for everything, and the others for their rates alone.
	Objectives []Objective
	Money      int

	// Minimum and Capacity bound the table's arcs. Either is nil if no arc has one.
	Minimum, Capacity *PerArc
	// Tolls is nil, or has an entry for each row of the table and then for each column.
	Tolls []Toll
	// Terms has an entry for each link.
	Terms []Terms
	// Stocks has an entry for each of the problem's stocks, by which answers about their numbers find their way back.
	Stocks []StockNumbers

	Groups []Group
	Counts []Count
	Fleets []Fleet
	// ListRates is nil, or holds the rates of the Money objective as they are before any [Step] changes them.
	ListRates *PerArc
	// A held network has these in place of steps. paidShares is nil, or holds [Network.PaidOn] for each of the table's arcs.
	LeastFreights []LeastFreight
	Concessions   *Concessions
	paidShares    []float64
	// Side holds further linear conditions on the table's arcs, or is nil.
	Side *model.Side
}

// Objective says what the table's arcs add to a total.
type Objective struct {
	// Rates holds what each unit costs or, if that is the role of its list, earns.
	Rates    PerArc
	Maximize bool
	// OwnLevel has every arc's value multiply the flow of its own level. Without it, a negative value multiplies
	// that of the opposite level, as in interval arithmetic. That suits only arcs whose value is a whole sale's.
	OwnLevel bool
}

// Sign returns what the objective is multiplied by to make it a cost: -1 if it is maximised, and else 1.
func (o *Objective) Sign() float64 {
	if o.Maximize {
		return -1
	}
	return 1
}

// Toll is what each unit on the arcs of one row, or of one column, adds to their rate.
type Toll struct {
	// Handling is paid. Price is paid at a row, and earned at a column.
	Handling, Price Ref
}

// Terms holds an arc's numbers. Those that are not set are 0, but for Ceiling, which is then no limit.
type Terms struct {
	Origin Origin
	// Floor and Ceiling are hard.
	Floor, Ceiling Ref
	// Want is met as far as it can be. Only a link that enters the root has one. It is often the same number as Ceiling.
	Want Ref
	// Cost is paid on each unit or, if that is the role of its list, earned.
	Cost Ref
	// ShortageCost is paid on each unit below Want. It is set where [Link.CostsShortage] is.
	ShortageCost Ref
	// ExcessCost is paid on each unit that is booked above what Want, or else Ceiling, turns out to be.
	ExcessCost Ref
	// Full makes Ceiling, whatever it turns out to be, a floor as well.
	Full bool
}

// Origin says which part of a problem an arc, a group or a count stands for.
type Origin struct {
	Kind  Kind
	Index int32
}

// Kind says what an origin's index counts.
type Kind uint8

// The kinds of origin.
const (
	// Lane is one of the problem's lanes. Of a group, it is the first of the lanes that are one.
	Lane Kind = iota
	// Source is what a source supplies. Of a group, it is the first source of a site.
	Source
	// Destination is what a destination takes.
	Destination
	// Hub is what a hub ships out. Of a group, it is the first of the hubs that share a throughput.
	Hub
	// Trucks is the room in the trucks that a plan has chosen for a lane.
	Trucks
	// Limit is one of the problem's limits in one period, as [LimitOrigin] numbers them. Discount is the first tier of a discount.
	Limit
	Discount
	// Band is a lane's bands and minimum charge, and Lot its minimum if used. The index is as for a group of a Lane.
	Band
	Lot
	// Stock is what a stock holds at the end of its period. Of a group, it is the first of the stocks that share a limit.
	Stock
	// Opening is a stock's opening stock. Closing is its closing stock, where that is a floor apart from its minimum.
	Opening
	Closing
	// Outlet is what a source with a stock ships out.
	Outlet
	// Purchase is what a source pays its buy price on, where its supply pays a production cost.
	Purchase
)

// Origin returns what any arc stands for.
func (n *Network) Origin(arc int) Origin {
	if link, isLink := n.LinkOf(arc); isLink {
		return n.Terms[link].Origin
	}
	return Origin{Lane, int32(arc)}
}

// TermsOf returns the numbers of any arc. The cost of one in the table is its rate under the first objective, without its tolls.
func (n *Network) TermsOf(arc int) Terms {
	if link, isLink := n.LinkOf(arc); isLink {
		return n.Terms[link]
	}
	return Terms{Origin: n.Origin(arc), Floor: n.Minimum.Ref(arc), Ceiling: n.Capacity.Ref(arc), Cost: n.Objectives[0].Rates.Ref(arc)}
}

// AddLink adds a link to a network whose nodes are all counted, and returns its number among the arcs.
func (n *Network) AddLink(link Link, terms Terms) (arc int32) {
	link.CostsShortage = terms.ShortageCost.IsSet()
	n.Links, n.Terms = append(n.Links, link), append(n.Terms, terms)
	return int32(n.Arcs() - 1)
}

// Group is a set of arcs with limits on their sum, or charges for using them. The limits hold at each
// level. What is used and paid for is one choice for all levels. An arc may be in several groups, and a group with a charge has an arc.
type Group struct {
	Origin Origin
	Arcs   []int32
	// Floor and Ceiling bound the sum.
	Floor, Ceiling Ref
	// Charge, if set, is paid if the group is open, and its arcs carry nothing unless it is.
	Charge Ref
	// KeptOpen has the group open in every plan. Only a site is.
	KeptOpen bool
	// LaterCharges are paid along with Charge. Only a site has any: what it pays in each later period.
	LaterCharges []Ref
	// IfOpen holds floors on links that hold only if this group is open, and IfClosed ceilings that hold only if it is not. Only a site has any.
	IfOpen, IfClosed []Group
	// BatchSize, if set, has the sum carried in whole batches, such as trucks, which cost BatchCharge each.
	BatchSize, BatchCharge Ref
	// Single lets the arcs of only one option carry anything.
	Single bool
	// Options numbers each arc's option, below the number of arcs. It is nil if each arc is an option of its own.
	Options []int32
	// Share, if set, says how Floor and Ceiling follow from the demands.
	Share *Share
	// Steps, if there are any, are alternative terms of which a plan takes one. Such a group has none of the above.
	Steps []Step
}

// Option returns the option that the group's i-th arc belongs to.
func (g *Group) Option(i int) int {
	if g.Options == nil {
		return i
	}
	return int(g.Options[i])
}

// IsLimit reports whether the group bounds its sum.
func (g *Group) IsLimit() bool { return g.Floor.IsSet() || g.Ceiling.IsSet() }

// IsCharged reports whether using the group has a price.
func (g *Group) IsCharged() bool { return g.Charge.IsSet() || g.BatchSize.IsSet() }

// IsChoice reports whether the group asks for a decision in whole numbers.
func (g *Group) IsChoice() bool { return g.IsCharged() || g.Single || len(g.Steps) > 0 }

// Count bounds how many of some groups, each with a charge, are open.
type Count struct {
	Groups      []int32
	Least, Most int
}

// Class is the simplest kind of program that can express a network at one level.
type Class int

// The classes, from the simplest up.
const (
	Flow Class = iota
	Linear
	MixedInteger
)

// Class says which solver serves. Side conditions count as choices, whether or not they ask for whole numbers.
func (n *Network) Class() Class {
	switch {
	case n.Side != nil || len(n.Counts) > 0:
		return MixedInteger
	case slices.ContainsFunc(n.Groups, func(g Group) bool { return g.IsChoice() }):
		return MixedInteger
	case len(n.Groups) > 0 || len(n.LeastFreights) > 0:
		return Linear
	}
	return Flow
}
