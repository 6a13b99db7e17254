// Package feature names what a problem has beyond sources that ship straight to destinations.
// The papers' methods take none of it. For the other stages the network says what they can honour, and this package what to call the rest.
package feature

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Set is a set of features.
type Set uint

// The features.
const (
	Hubs Set = 1 << iota
	HandlingCosts
	ShortageCosts
	LaneMinimums
	Carriers
	Products
	Periods
	SharedLimits
	FixedCosts
	OpenCount
	SingleSource
	Trucks
	SideModel
	Limits
	Fleets
	Lots
	Bands
	Discounts
	MaxDistance

	// Network holds the features that a minimum-cost flow can honour, and Choices the others.
	Network = Hubs | HandlingCosts | ShortageCosts | LaneMinimums | Carriers | Products | MaxDistance | Periods
	Choices = SharedLimits | FixedCosts | OpenCount | SingleSource | Trucks | SideModel | Limits | Fleets | Lots | Bands | Discounts
	All     = Network | Choices
)

// table has a row for each feature, in order.
var table = [...]struct {
	name string
	in   func(p *model.Problem) bool
}{
	{"hubs", func(p *model.Problem) bool { return len(p.Hubs) > 0 }},
	{"handling or production costs", hasHandlingCosts},
	{"shortage costs", func(p *model.Problem) bool {
		return some(p.Destinations, func(d *model.Destination) bool { return d.ShortageCost != nil })
	}},
	{"lane minimums", func(p *model.Problem) bool { return anyAboveZero(&p.Minimum) }},
	{"carriers", func(p *model.Problem) bool { return len(p.Modes) > 0 }},
	{"products", func(p *model.Problem) bool {
		return some(p.Sources, func(s *model.Source) bool { return s.Product != "" }) ||
			some(p.Destinations, func(d *model.Destination) bool { return d.Product != "" })
	}},
	{"periods", func(p *model.Problem) bool { return len(p.Periods) > 0 }},
	{"limits that products share", hasSharedLimits},
	{"fixed costs", func(p *model.Problem) bool {
		return anyAboveZero(&p.FixedCost) || some(p.Sources, func(s *model.Source) bool { return s.FixedCost != nil })
	}},
	{"a limit on how many places are open", func(p *model.Problem) bool { return p.MinOpen > 0 || p.MaxOpen != nil }},
	{"single sourcing", func(p *model.Problem) bool { return p.SingleSource }},
	{"whole trucks", func(p *model.Problem) bool { return anyAboveZero(&p.TruckCapacity) }},
	{"the further conditions of a Solver model", func(p *model.Problem) bool { return p.Side != nil }},
	{"limits on what lanes carry together", func(p *model.Problem) bool { return len(p.Limits) > 0 }},
	{"the trucks available", func(p *model.Problem) bool {
		return some(p.Limits, func(l *model.Limit) bool { return l.Trucks != nil })
	}},
	{"minimums if used", func(p *model.Problem) bool { return anyAboveZero(&p.MinIfUsed) }},
	{"bands or minimum charges", func(p *model.Problem) bool { return len(p.Bands) > 0 || anyAboveZero(&p.MinCharge) }},
	{"discounts", func(p *model.Problem) bool { return len(p.Discounts) > 0 }},
	{"a maximum distance", func(p *model.Problem) bool { return p.MaxDistance != nil }},
}

// Of returns the features of a problem.
func Of(p *model.Problem) Set { return Among(p, All) }

// Among is [Of] for some features only, which spares the search for the others.
func Among(p *model.Problem, wanted Set) (found Set) {
	for i, row := range table {
		if f := Set(1) << i; wanted.Has(f) && row.in(p) {
			found |= f
		}
	}
	return found
}

// ofContracts holds the feature of each kind of group that a contract gives.
var ofContracts = map[network.Kind]Set{network.Limit: Limits, network.Lot: Lots, network.Band: Bands, network.Discount: Discounts}

// BeyondFlow returns what makes a network more than a flow, by the origins of its groups. It is for telling readers so.
func BeyondFlow(n *network.Network) (found Set) {
	for i := range n.Groups {
		g := &n.Groups[i]
		if contract, isContract := ofContracts[g.Origin.Kind]; isContract {
			found |= contract
			continue
		}
		if g.Origin.Kind == network.Trucks || g.BatchSize.IsSet() {
			found |= Trucks
		}
		if g.Origin.Kind != network.Trucks && g.IsLimit() {
			found |= SharedLimits
		}
		if g.Charge.IsSet() {
			found |= FixedCosts
		}
		if g.Single {
			found |= SingleSource
		}
	}
	if len(n.Counts) > 0 {
		found |= OpenCount
	}
	if len(n.Fleets) > 0 {
		found |= Fleets
	}
	if len(n.LeastFreights) > 0 {
		found |= Bands
	}
	if n.Side != nil {
		found |= SideModel
	}
	return found
}

// Has reports whether s has any of the given features.
func (s Set) Has(features Set) bool { return s&features != 0 }

// String returns a phrase like "hubs and lane minimums".
func (s Set) String() string {
	var names []string
	for i, row := range table {
		if s.Has(1 << i) {
			names = append(names, row.name)
		}
	}
	return words.List(names)
}

func some[T any](items []T, has func(*T) bool) bool {
	for i := range items {
		if has(&items[i]) {
			return true
		}
	}
	return false
}

func anyAboveZero(numbers *uncertain.Series) bool {
	return slices.ContainsFunc(numbers.Level(1, 2), func(high float64) bool { return high > 0 })
}

func isNonzero(n *uncertain.Number) bool { return n.Low() != 0 || n.High() != 0 }

func hasHandlingCosts(p *model.Problem) bool {
	return some(p.Sources, func(s *model.Source) bool { return isNonzero(&s.HandlingCost) || isNonzero(&s.ProductionCost) }) ||
		some(p.Destinations, func(d *model.Destination) bool { return isNonzero(&d.HandlingCost) })
}

func sharesStockLimit(s *model.Stock) bool {
	return isNonzero(&s.SharedMin) || isNonzero(&s.SharedClosing) || s.SharedMax != nil && s.SharedMax.Low() < model.NoLimitFrom
}

func hasSharedLimits(p *model.Problem) bool {
	limited := func(lane int) bool {
		return p.Capacity.Len() > 0 && p.Capacity.At(lane).Low() < model.NoLimitFrom || p.Minimum.Len() > 0 && p.Minimum.At(lane).High() > 0
	}
	return slices.ContainsFunc(p.SharedLanes, func(group []int) bool { return len(group) > 1 && limited(group[0]) }) ||
		some(p.Stocks, sharesStockLimit) ||
		some(p.Hubs, func(h *model.Hub) bool {
			return h.Shared && h.Throughput != nil && h.Throughput.Low() < model.NoLimitFrom
		})
}
