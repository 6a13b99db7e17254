package table

import (
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Role is what a line holds.
type Role uint8

// The roles. In a route list, a column with the role Place holds a number for each lane.
const (
	Place Role = iota

	// The quantities and prices: those of sources, then those of destinations.
	Supply
	MinSupply
	BuyPrice
	Demand
	MinDemand
	MaxDemand
	SellPrice

	// The attributes: those of sources, of destinations, and of either.
	Throughput
	FixedCost
	CoverCost
	ShortageCost
	SurplusCost
	HandlingCost
	Latitude
	Longitude

	// The keys, which tell rows apart.
	Product
	Carrier
	Period
	Date
	Kind

	Aside
)

func (r Role) String() string {
	return [...]string{"Place", "Supply", "Min supply", "Buy price", "Demand", "Min demand", "Max demand", "Sell price",
		"Throughput", "Fixed cost", "Cover cost", "Shortage cost", "Surplus cost", "Handling cost", "Latitude", "Longitude",
		"Product", "Carrier", "Period", "Date", "Type", "Aside"}[r]
}

// Noun returns the role as it stands in a sentence.
func (r Role) Noun() string { return strings.ToLower(r.String()) }

// OfSource reports whether the role is one that only a source has.
func (r Role) OfSource() bool {
	return r >= Supply && r <= BuyPrice || r >= Throughput && r <= CoverCost
}

// OfEither reports whether sources and destinations alike may have the role.
func (r Role) OfEither() bool { return r >= HandlingCost && r <= Longitude }

// IsQuantity reports whether the role is a quantity or a price, which shows the side that its places are on.
func (r Role) IsQuantity() bool { return r >= Supply && r <= SellPrice }

// IsNumber reports whether a line with the role holds a number for each place.
func (r Role) IsNumber() bool { return r >= Supply && r <= Longitude }

// IsCost reports whether the role is a cost of a place.
func (r Role) IsCost() bool { return r >= FixedCost && r <= HandlingCost }

// AsideWords head the lines that are plainly no place, unless they name a role.
const AsideWords = label.Total | label.Shipments | label.Leftover | label.Fixed | label.Remark | label.Cost | label.Profit | label.Price

// RoleOf returns the quantity or price that a heading's words name, plain or not.
func RoleOf(l label.Label) Role {
	supply, demand := l.Has(label.Supply), l.Has(label.Demand)
	supply = supply || l.Hints(label.Making) && l.Extreme() && l.Plain && !demand // "Max production"
	floor := l.Extreme() && l.Bound() == label.Low
	switch {
	case l.Has(label.Leftover | label.Fixed | label.Lane), l.Hints(label.Order) && (l.Hints(label.Code|label.Date|label.Money) || strings.Contains(l.Stem, "value")):
		return Place
	case l.Has(label.Buy) && l.Has(label.Price|label.Cost):
		return BuyPrice
	case l.Has(label.Sell) && l.Has(label.Price):
		return SellPrice
	case supply == demand || l.Has(label.Cost|label.Profit|label.Price):
		return Place
	case supply && floor:
		return MinSupply
	case supply:
		return Supply
	case floor:
		return MinDemand
	case l.Extreme() && l.Bound() == label.High:
		return MaxDemand
	}
	return Demand
}

// AttributeOf returns the attribute of a place that a heading's words name, or Place.
func AttributeOf(l label.Label) Role {
	cost := l.Has(label.Cost) || l.Hints(label.Money) && !l.Has(label.Profit|label.Price)
	switch {
	case l.Has(label.Total|label.Lane) || l.Hints(label.Dual):
	case l.Has(label.Fixed) && (cost || l.Only(label.Fixed)):
		return FixedCost
	case cost || l.Hints(label.Penalty) && l.Hints(label.Shortage|label.Surplus):
		return costOf(l)
	case l.Hints(label.Throughput) && !l.Has(label.Leftover) && (!l.Extreme() || l.Bound() != label.Low):
		return Throughput
	case l.Heads(label.Latitude):
		return Latitude
	case l.Heads(label.Longitude):
		return Longitude
	}
	return Place
}

func costOf(l label.Label) Role {
	switch {
	case l.Hints(label.Surplus):
		return SurplusCost
	case l.Hints(label.Shortage | label.Penalty):
		return ShortageCost
	case l.Hints(label.Cover):
		return CoverCost
	case l.Hints(label.Handling | label.Making | label.Variable | label.Throughput):
		return HandlingCost
	}
	return Place
}

// KeyOf returns what a column tells its rows apart by, if its heading says so, or Place.
func KeyOf(heading string, l label.Label) Role {
	switch {
	case l.Hints(label.Order) && l.Heads(label.Date):
		return Date
	case l.Has(label.Objective|label.Supply|label.Demand|label.Price|label.From|label.To|label.Origin|label.Target|label.Total) && !l.Hints(label.Kind),
		l.Hints(label.Per | label.Amount), strings.ContainsAny(heading, "0123456789/"):
	case l.Heads(label.Product):
		return Product
	case l.Heads(label.Carrier), l.Heads(label.Truck) && l.Hints(label.Kind):
		return Carrier
	case l.Heads(label.Date):
		return Date
	case l.Heads(label.Period):
		return Period
	case l.Heads(label.Kind):
		return Kind
	}
	return Place
}
