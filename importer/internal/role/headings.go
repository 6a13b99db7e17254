package role

import (
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// AsideWords head the lines that are plainly no place, unless they name a role.
const AsideWords = label.Total | label.Shipments | label.Leftover | label.Fixed | label.Remark | label.Cost | label.Profit | label.Price

// QuantityIn returns the quantity or price that a heading's words name, plain or not.
func QuantityIn(l label.Label) Role {
	if l.Has(label.Leftover | label.Fixed | label.Lane) {
		return None
	}
	if l.Hints(label.Order) && (l.Hints(label.Code|label.Date|label.Money) || l.Says(label.Worth)) {
		return None // "Order no" and "Order value" are no demands
	}
	if l.Has(label.Cost | label.Profit | label.Price) {
		return priceIn(l)
	}
	demand := l.Has(label.Demand)
	limitsMaking := l.Plain && l.Hints(label.Making) && l.Extreme() && !demand // "Max production"
	supply := l.Has(label.Supply) || limitsMaking
	floor := l.Extreme() && l.Bound() == label.Low
	switch {
	case supply == demand:
		return None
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

func priceIn(l label.Label) Role {
	switch {
	case l.Has(label.Buy) && l.Has(label.Price|label.Cost):
		return BuyPrice
	case l.Has(label.Sell) && l.Has(label.Price):
		return SellPrice
	}
	return None
}

// AttributeIn returns the attribute of a place that a heading's words name.
func AttributeIn(l label.Label) Role {
	if l.Has(label.Total|label.Lane) || l.Hints(label.Dual) {
		return None
	}
	cost := l.Has(label.Cost) || l.Hints(label.Money) && !l.Has(label.Profit|label.Price)
	floor := l.Extreme() && l.Bound() == label.Low
	switch {
	case l.Has(label.Fixed) && (cost || l.Only(label.Fixed)):
		return FixedCost
	case cost, l.Hints(label.Penalty) && l.Hints(label.Shortage|label.Surplus):
		return costIn(l)
	case l.Hints(label.Throughput) && !l.Has(label.Leftover) && !floor:
		return Throughput
	case l.Says(label.Passing) && l.Has(label.Capacity) && !floor:
		return Throughput
	case l.NamesShipmentSize():
		return ShipmentSize
	case l.Heads(label.Latitude):
		return Latitude
	case l.Heads(label.Longitude):
		return Longitude
	}
	return None
}

func costIn(l label.Label) Role {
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
	return None
}

// In returns the number of a place that a heading's words name: an attribute, or else a quantity.
func In(l label.Label) Role {
	if attribute := AttributeIn(l); attribute != None {
		return attribute
	}
	return QuantityIn(l)
}

// KeyIn returns what a column tells its rows apart by, if its heading says so.
func KeyIn(heading string, l label.Label) Role {
	const numbersOrEnds = label.Objective | label.Supply | label.Demand | label.Price | label.Total | label.From | label.To | label.Origin | label.Target
	switch {
	case l.Hints(label.Order) && l.Heads(label.Date):
		return Date
	case l.IsTimePeriod(), !l.Plain && label.HeadsPeriods(heading):
		return Period
	case l.Has(numbersOrEnds) && !l.Hints(label.Kind):
		return None
	case l.Hints(label.Per | label.Amount), strings.ContainsAny(heading, "0123456789/"):
		return None // "Tons per week" and "Week 3" head numbers
	case l.Heads(label.Product):
		return Product
	case l.Heads(label.Carrier), l.Heads(label.Truck) && l.Hints(label.Kind):
		return Carrier
	case l.Heads(label.Date):
		return Date
	case l.Heads(label.Period):
		return Period
	case l.Says(label.Scenario):
		return Scenario
	case l.Heads(label.Kind):
		return Kind
	}
	return None
}

// OfType returns the number that a place of some type has: a plant's is a supply, and a hub's a throughput.
func OfType(l label.Label) Role {
	source, destination := l.Has(label.From|label.Origin), l.Has(label.To|label.Target)
	switch {
	case l.NamesHubs():
		return Throughput
	case !l.Plain:
		return None
	case QuantityIn(l) != None, source == destination:
		return QuantityIn(l)
	case source:
		return Supply
	}
	return Demand
}

// Called returns the role that a Read setting names, in lower case.
func Called(noun string) Role {
	switch noun {
	case "rate", "cost", "costs":
		return Rate
	case "capacity", "capacities", "max quantity":
		return Capacity
	case "supplies":
		return Supply
	case "demands":
		return Demand
	case "production cost", "variable cost":
		return HandlingCost
	}
	for r := Supply; r <= Barred; r++ {
		if noun == r.Noun() {
			return r
		}
	}
	return None
}
