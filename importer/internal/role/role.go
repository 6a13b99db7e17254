// Package role lists what a row, a column or a block of a table can hold, and says which of these a heading's words name.
package role

import "strings"

// Role is what some cells hold.
type Role uint8

// The roles.
const (
	// None is that of a line whose heading is a name, or says nothing that is known.
	None Role = iota

	// The quantities and prices of sources, then those of destinations.
	Supply
	MinSupply
	BuyPrice
	Demand
	MinDemand
	MaxDemand
	SellPrice

	// The attributes of sources, of destinations, and of either.
	Throughput
	FixedCost
	CoverCost
	ShortageCost
	SurplusCost
	HandlingCost
	HoldingCost
	OpeningStock
	MinStock
	MaxStock
	ClosingStock
	Latitude
	Longitude
	// ShipmentSize is a destination's, for a rate card.
	ShipmentSize

	// A lane's rate, and its terms.
	Rate
	Capacity
	Minimum
	MinIfUsed
	LaneFixedCost
	TruckCost
	TruckCapacity
	LeadTime
	// The parts of a rate card. Band names a whole band, and BandFrom and BandTo its edges.
	MinCharge
	Surcharge
	LaneShipmentSize
	Band
	BandFrom
	BandTo
	Allowed
	Barred

	// The keys that tell rows apart beside their places.
	Product
	Carrier
	Period
	Scenario
	Date
	Kind

	// What is no part of a problem: shipments, the columns that only describe the rows of a list, and the rest.
	Plan
	Description
	Aside

	Count
)

var names = [Count]string{
	None: "Name", Supply: "Supply", MinSupply: "Min supply", BuyPrice: "Buy price",
	Demand: "Demand", MinDemand: "Min demand", MaxDemand: "Max demand", SellPrice: "Sell price",
	Throughput: "Throughput", FixedCost: "Fixed cost", CoverCost: "Cover cost", ShortageCost: "Shortage cost",
	SurplusCost: "Surplus cost", HandlingCost: "Handling cost", Latitude: "Latitude", Longitude: "Longitude",
	HoldingCost: "Holding cost", OpeningStock: "Opening stock", MinStock: "Min stock", MaxStock: "Max stock", ClosingStock: "Closing stock",
	Rate: "Rates", Capacity: "Lane capacity", Minimum: "Min quantity", MinIfUsed: "Min if used", LaneFixedCost: "Lane fixed cost",
	TruckCost: "Cost per truck", TruckCapacity: "Truck capacity", LeadTime: "Lead time", Allowed: "Allowed", Barred: "Barred",
	ShipmentSize: "Shipment size", MinCharge: "Min charge", Surcharge: "Fuel surcharge", LaneShipmentSize: "Lane shipment size",
	Band: "Weight band", BandFrom: "Min weight", BandTo: "Max weight",
	Product: "Product", Carrier: "Carrier", Period: "Period", Scenario: "Scenario", Date: "Date", Kind: "Type",
	Plan: "Shipments", Description: "Description", Aside: "Aside",
}

func (r Role) String() string { return names[r] }

// Noun returns the role as it stands in a sentence.
func (r Role) Noun() string { return strings.ToLower(r.String()) }

func (r Role) within(first, last Role) bool { return r >= first && r <= last }

// OfPlace reports whether the role is a number for each place.
func (r Role) OfPlace() bool { return r.within(Supply, ShipmentSize) }

// OfLane reports whether the role is a number for each lane.
func (r Role) OfLane() bool { return r.within(Rate, Barred) }

// OfCard reports whether the role is a part of a rate card, other than its rates.
func (r Role) OfCard() bool { return r.within(MinCharge, BandTo) }

// OfSource reports whether only a source has the role.
func (r Role) OfSource() bool { return r.within(Supply, BuyPrice) || r.within(Throughput, CoverCost) }

// OfEither reports whether sources and destinations alike may have the role.
func (r Role) OfEither() bool { return r.within(HandlingCost, Longitude) }

// IsQuantity reports whether the role is a quantity or a price, which shows the side that its places are on.
func (r Role) IsQuantity() bool { return r.within(Supply, SellPrice) }

// IsAttribute reports whether the role is a number for each place other than a quantity or a price.
func (r Role) IsAttribute() bool { return r.within(Throughput, ShipmentSize) }

// IsSupplyOrDemand reports whether the role is one of these two.
func (r Role) IsSupplyOrDemand() bool { return r == Supply || r == Demand }

// IsDemand reports whether the role is a demand, or its floor or ceiling.
func (r Role) IsDemand() bool { return r.within(Demand, MaxDemand) }

// IsPrice reports whether the role is a buy or a sell price.
func (r Role) IsPrice() bool { return r == BuyPrice || r == SellPrice }

// IsAmount reports whether the role is an amount of goods at a place, and not money.
func (r Role) IsAmount() bool {
	return r.within(Supply, Throughput) && !r.IsPrice() || r.within(OpeningStock, ClosingStock)
}

// IsStock reports whether the role lets a place keep goods from one period to the next.
func (r Role) IsStock() bool { return r.within(HoldingCost, ClosingStock) }

// IsCost reports whether the role is a cost of a place.
func (r Role) IsCost() bool { return r.within(FixedCost, HoldingCost) }

// IsCoordinate reports whether the role is a latitude or a longitude.
func (r Role) IsCoordinate() bool { return r.within(Latitude, Longitude) }

// IsKey reports whether a column with the role tells rows apart.
func (r Role) IsKey() bool { return r.within(Product, Kind) }
