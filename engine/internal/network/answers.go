package network

import (
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// The analyses work on arcs. This file takes their answers back to the problem's places, by the arcs' origins, and brings plans in.
// Answers about lanes need no such step: the table's arcs have the numbers that the lanes have in a result.

// ErrNoFlow reports that an analysis which takes only a flow was given a network with groups.
var ErrNoFlow = errors.New("this analysis cannot take account of limits or charges on groups of arcs")

// Namer returns what readers call the part of a problem that an origin stands for.
type Namer func(Origin) string

// NamesIn returns the names that a problem gives.
func NamesIn(p *model.Problem) Namer { return func(o Origin) string { return o.Name(p) } }

// byOrigin returns a value for each link of a kind, at its origin's index. It is nil if there is no such link.
func byOrigin[T any](n *Network, kind Kind, value func(link int, t *Terms) T) []T {
	count := 0
	for link := range n.Terms {
		if origin := n.Terms[link].Origin; origin.Kind == kind {
			count = max(count, int(origin.Index)+1)
		}
	}
	if count == 0 {
		return nil
	}
	values := make([]T, count)
	for link := range n.Terms {
		if t := &n.Terms[link]; t.Origin.Kind == kind {
			values[t.Origin.Index] = value(link, t)
		}
	}
	return values
}

// hasLink reports whether a link of a kind passes a test.
func (n *Network) hasLink(kind Kind, test func(t Terms) bool) bool {
	return slices.ContainsFunc(n.Terms, func(t Terms) bool { return t.Origin.Kind == kind && test(t) })
}

// LinkFlows returns what a plan with one level has on each link, and what it leaves unmet of each link's want.
func (n *Network) LinkFlows(plan *model.Plan) (carried, unmet []float64) {
	carried, unmet = make([]float64, len(n.Links)), make([]float64, len(n.Links))
	for link := range n.Terms {
		switch o := n.Terms[link].Origin; o.Kind {
		case Source, Purchase:
			carried[link] = plan.Sources[o.Index].Moved[0]
		case Destination:
			carried[link], unmet[link] = plan.Destinations[o.Index].Moved[0], plan.Destinations[o.Index].Left[0]
		case Hub:
			carried[link] = plan.Hubs[o.Index][0]
		case Stock, Closing:
			carried[link] = plan.Stocks[o.Index][0]
		case Opening:
			carried[link] = max(n.Number(n.Terms[link].Ceiling).Central(), 0)
		case Outlet:
			carried[link] = n.shippedBy(int(o.Index), plan)
		}
	}
	return carried, unmet
}

// shippedBy returns what a plan with one level has on the arcs of a row.
func (n *Network) shippedBy(row int, plan *model.Plan) (shipped float64) {
	first, end := n.Table.Of(row)
	i, _ := slices.BinarySearchFunc(plan.Shipments, first, func(s model.Shipment, lane int) int { return s.Lane - lane })
	for ; i < len(plan.Shipments) && plan.Shipments[i].Lane < end; i++ {
		shipped += plan.Shipments[i].Quantity[0]
	}
	return shipped
}

// Scenario returns the values of the places' quantities and, if asked, of the lanes' and the hubs' limits.
func (v *Values) Scenario(withLimits bool) *result.Scenario {
	n := v.network
	floor := func(_ int, t *Terms) float64 { return v.Floor(t.Floor) }
	ceiling := func(_ int, t *Terms) float64 { return v.Ceiling(t.Ceiling) }
	hasFloor := func(t Terms) bool { return t.Floor.IsSet() }

	s := &result.Scenario{Supply: byOrigin(n, Source, ceiling)}
	s.Demand = byOrigin(n, Destination, func(_ int, t *Terms) float64 {
		if t.Want.IsSet() {
			return v.Floor(t.Want)
		}
		return v.Ceiling(t.Ceiling)
	})
	if n.hasLink(Source, hasFloor) {
		s.MinSupply = byOrigin(n, Source, floor)
	}
	if n.hasLink(Destination, hasFloor) {
		s.MinDemand = byOrigin(n, Destination, floor)
	}
	if n.hasLink(Destination, func(t Terms) bool { return t.Ceiling != t.Want }) {
		s.MaxDemand = byOrigin(n, Destination, ceiling)
	}
	s.Stocks = v.stockScenarios()
	if !withLimits {
		return s
	}
	s.Capacity, s.Minimum = n.ifUncertain(n.Capacity, v.Ceiling), n.ifUncertain(n.Minimum, v.Floor)
	if n.hasLink(Hub, func(t Terms) bool { return !math.IsInf(v.Ceiling(t.Ceiling), 1) }) {
		s.Throughput = byOrigin(n, Hub, ceiling)
	}
	return s
}

// ifUncertain returns the value of each lane's number, or nil if all are exact.
func (n *Network) ifUncertain(numbers *PerArc, value func(Ref) float64) []float64 {
	if numbers == nil || n.Lists[numbers.List].Numbers.Kinds().Levels() == 1 {
		return nil
	}
	values := make([]float64, n.Table.Len())
	for arc := range values {
		values[arc] = value(numbers.Ref(arc))
	}
	return values
}

// Bound names one of an arc's numbers.
type Bound uint8

// The bounds whose marginal cost can be asked for.
const (
	NoBound Bound = iota
	FloorBound
	WantBound
	CeilingBound
)

// Marginal is the effect of one unit more, and one less, of one of a link's bounds.
type Marginal struct {
	Of         Bound
	More, Less result.Slope
	// Floor is set beside the marginal of a ceiling if the link has a floor too, and is for that.
	Floor *Marginal
}

// boundNames holds what readers call each bound of a link, by its kind.
var boundNames = map[Kind][CeilingBound + 1]string{
	Source:      {CeilingBound: "Supply"},
	Destination: {FloorBound: "Min demand", WantBound: "Demand", CeilingBound: "Max demand"},
	Hub:         {CeilingBound: "Throughput"},
}

// SetMarginals gives a sensitivity the marginal costs of its places, from those of the links.
func (n *Network) SetMarginals(s *result.Sensitivity, marginals []Marginal) {
	named := func(link int, t *Terms) result.Marginal {
		m := &marginals[link]
		name := boundNames[t.Origin.Kind][m.Of]
		if name == "" {
			return result.Marginal{}
		}
		return result.Marginal{Of: name, More: m.More, Less: m.Less}
	}
	s.Sources, s.Destinations, s.Hubs = byOrigin(n, Source, named), byOrigin(n, Destination, named), byOrigin(n, Hub, named)
}
