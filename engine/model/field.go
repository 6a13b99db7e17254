package model

import "github.com/greyhaul/greyhaul/engine/uncertain"

// Field is a number that each source, destination, hub, lane or stock of a problem may have. The fields and the
// objectives' rates are all of a problem's uncertain numbers. A field that is listed in [Owner.Fields]
// is validated, cut at the bands, counted among the problem's kinds, and kept on a report's Input sheet.
type Field struct {
	// Name is what a sentence calls it. Title heads it on the Input sheet, and so is a stored format.
	Name, Title string
	Owner       Owner
	Kind        FieldKind
	Role        FieldRole

	// One of these says where it is kept.
	value    func(p *Problem, i int) *uncertain.Number
	optional func(p *Problem, i int) **uncertain.Number
	series   func(p *Problem) *uncertain.Series
}

// Owner is what a field belongs to.
type Owner int

// The owners.
const (
	OfSource Owner = iota
	OfDestination
	OfHub
	OfLane
	OfStock
	OfLimit
	OfDiscount
	OfBand
)

// FieldKind says which values a field may have.
type FieldKind int

// The kinds of field.
const (
	// Quantity is 0 or more. So is Ceiling, which may also have no limit.
	Quantity FieldKind = iota
	Ceiling
	// Cost is money that makes no sense as a gain, and Money may have either sign.
	Cost
	Money
	// Threshold is an exact quantity, at which terms change. Share is exact, from 0 to 1.
	Threshold
	Share
)

// FieldRole says what part a field plays.
type FieldRole int

// The roles of fields.
const (
	// Bound limits what is moved.
	Bound FieldRole = iota
	// PerUnit is paid on each unit.
	PerUnit
	// Price is paid or earned on each unit, if the problem is Priced.
	Price
	// Charge is paid once for a choice, however much is then moved.
	Charge
	// PerUnitBooked is paid on each unit, by a booking alone.
	PerUnitBooked
	// Included is already part of other numbers, so no stage counts it.
	Included
)

// Owners returns every owner.
func Owners() []Owner {
	return []Owner{OfSource, OfDestination, OfHub, OfLane, OfStock, OfLimit, OfDiscount, OfBand}
}

// Fields returns an owner's fields, in the order of the Input sheet. Do not change them.
func (o Owner) Fields() []Field { return fields[o] }

// Count returns how many owners of this kind a problem has.
func (o Owner) Count(p *Problem) int {
	return [...]int{
		OfSource: len(p.Sources), OfDestination: len(p.Destinations), OfHub: len(p.Hubs), OfLane: p.Lanes.Len(), OfStock: len(p.Stocks),
		OfLimit: len(p.Limits), OfDiscount: len(p.Discounts), OfBand: len(p.Bands),
	}[o]
}

// number is short, so that the table below can be read.
type number = uncertain.Number

var fields = [...][]Field{
	OfSource: {
		{Name: "minimum supply", Title: "Min supply", Owner: OfSource, Kind: Quantity, Role: Bound,
			value: func(p *Problem, i int) *number { return &p.Sources[i].MinSupply }},
		{Name: "supply", Title: "Supply", Owner: OfSource, Kind: Ceiling, Role: Bound,
			value: func(p *Problem, i int) *number { return &p.Sources[i].Supply }},
		{Name: "buy price", Title: "Buy price", Owner: OfSource, Kind: Money, Role: Price,
			value: func(p *Problem, i int) *number { return &p.Sources[i].BuyPrice }},
		{Name: "handling cost", Title: "Handling cost", Owner: OfSource, Kind: Money, Role: PerUnit,
			value: func(p *Problem, i int) *number { return &p.Sources[i].HandlingCost }},
		{Name: "fixed cost", Title: "Fixed cost", Owner: OfSource, Kind: Cost, Role: Charge,
			optional: func(p *Problem, i int) **number { return &p.Sources[i].FixedCost }},
		{Name: "cover cost", Title: "Cover cost", Owner: OfSource, Kind: Cost, Role: PerUnitBooked,
			optional: func(p *Problem, i int) **number { return &p.Sources[i].CoverCost }},
		{Name: "production cost", Title: "Production cost", Owner: OfSource, Kind: Money, Role: PerUnit,
			value: func(p *Problem, i int) *number { return &p.Sources[i].ProductionCost }},
	},
	OfDestination: {
		{Name: "demand", Title: "Demand", Owner: OfDestination, Kind: Quantity, Role: Bound,
			optional: func(p *Problem, j int) **number { return &p.Destinations[j].Demand }},
		{Name: "minimum demand", Title: "Min demand", Owner: OfDestination, Kind: Quantity, Role: Bound,
			value: func(p *Problem, j int) *number { return &p.Destinations[j].MinDemand }},
		{Name: "maximum demand", Title: "Max demand", Owner: OfDestination, Kind: Ceiling, Role: Bound,
			optional: func(p *Problem, j int) **number { return &p.Destinations[j].MaxDemand }},
		{Name: "sell price", Title: "Sell price", Owner: OfDestination, Kind: Money, Role: Price,
			value: func(p *Problem, j int) *number { return &p.Destinations[j].SellPrice }},
		{Name: "handling cost", Title: "Handling cost", Owner: OfDestination, Kind: Money, Role: PerUnit,
			value: func(p *Problem, j int) *number { return &p.Destinations[j].HandlingCost }},
		{Name: "shortage cost", Title: "Shortage cost", Owner: OfDestination, Kind: Cost, Role: PerUnit,
			optional: func(p *Problem, j int) **number { return &p.Destinations[j].ShortageCost }},
		{Name: "surplus cost", Title: "Surplus cost", Owner: OfDestination, Kind: Money, Role: PerUnitBooked,
			value: func(p *Problem, j int) *number { return &p.Destinations[j].SurplusCost }},
	},
	OfHub: {
		{Name: "throughput", Title: "Throughput", Owner: OfHub, Kind: Ceiling, Role: Bound,
			optional: func(p *Problem, h int) **number { return &p.Hubs[h].Throughput }},
	},
	OfStock: {
		{Name: "holding cost", Title: "Holding cost", Owner: OfStock, Kind: Money, Role: PerUnit,
			value: func(p *Problem, s int) *number { return &p.Stocks[s].HoldingCost }},
		{Name: "opening stock", Title: "Opening stock", Owner: OfStock, Kind: Quantity, Role: Bound,
			value: func(p *Problem, s int) *number { return &p.Stocks[s].Opening }},
		{Name: "minimum stock", Title: "Min stock", Owner: OfStock, Kind: Quantity, Role: Bound,
			value: func(p *Problem, s int) *number { return &p.Stocks[s].Min }},
		{Name: "maximum stock", Title: "Max stock", Owner: OfStock, Kind: Ceiling, Role: Bound,
			optional: func(p *Problem, s int) **number { return &p.Stocks[s].Max }},
		{Name: "closing stock", Title: "Closing stock", Owner: OfStock, Kind: Quantity, Role: Bound,
			value: func(p *Problem, s int) *number { return &p.Stocks[s].Closing }},
		{Name: "minimum stock of all products", Title: "Shared min stock", Owner: OfStock, Kind: Quantity, Role: Bound,
			value: func(p *Problem, s int) *number { return &p.Stocks[s].SharedMin }},
		{Name: "maximum stock of all products", Title: "Shared max stock", Owner: OfStock, Kind: Ceiling, Role: Bound,
			optional: func(p *Problem, s int) **number { return &p.Stocks[s].SharedMax }},
		{Name: "closing stock of all products", Title: "Shared closing stock", Owner: OfStock, Kind: Quantity, Role: Bound,
			value: func(p *Problem, s int) *number { return &p.Stocks[s].SharedClosing }},
	},
	OfLimit: {
		{Name: "minimum", Title: "Min", Owner: OfLimit, Kind: Quantity, Role: Bound,
			value: func(p *Problem, l int) *number { return &p.Limits[l].Min }},
		{Name: "maximum", Title: "Max", Owner: OfLimit, Kind: Ceiling, Role: Bound,
			optional: func(p *Problem, l int) **number { return &p.Limits[l].Max }},
		{Name: "minimum share", Title: "Min share", Owner: OfLimit, Kind: Share, Role: Bound,
			value: func(p *Problem, l int) *number { return &p.Limits[l].MinShare }},
		{Name: "maximum share", Title: "Max share", Owner: OfLimit, Kind: Share, Role: Bound,
			optional: func(p *Problem, l int) **number { return &p.Limits[l].MaxShare }},
		{Name: "number of trucks", Title: "Trucks available", Owner: OfLimit, Kind: Threshold, Role: Bound,
			optional: func(p *Problem, l int) **number { return &p.Limits[l].Trucks }},
	},
	OfDiscount: {
		{Name: "qualifying quantity", Title: "From quantity", Owner: OfDiscount, Kind: Threshold, Role: Bound,
			value: func(p *Problem, d int) *number { return &p.Discounts[d].From }},
		{Name: "share", Title: "Discount", Owner: OfDiscount, Kind: Share, Role: PerUnit,
			value: func(p *Problem, d int) *number { return &p.Discounts[d].Share }},
	},
	OfBand: {
		{Name: "start of a band", Title: "Band from", Owner: OfBand, Kind: Threshold, Role: Bound,
			value: func(p *Problem, b int) *number { return &p.Bands[b].From }},
		{Name: "rate of a band", Title: "Band rate", Owner: OfBand, Kind: Cost, Role: PerUnit,
			value: func(p *Problem, b int) *number { return &p.Bands[b].Rate }},
	},
	OfLane: {
		{Name: "capacity", Title: "Lane capacity", Owner: OfLane, Kind: Ceiling, Role: Bound,
			series: func(p *Problem) *uncertain.Series { return &p.Capacity }},
		{Name: "minimum quantity", Title: "Min quantity", Owner: OfLane, Kind: Quantity, Role: Bound,
			series: func(p *Problem) *uncertain.Series { return &p.Minimum }},
		{Name: "fixed cost", Title: "Fixed cost", Owner: OfLane, Kind: Cost, Role: Charge,
			series: func(p *Problem) *uncertain.Series { return &p.FixedCost }},
		{Name: "cost per truck", Title: "Cost per truck", Owner: OfLane, Kind: Cost, Role: Charge,
			series: func(p *Problem) *uncertain.Series { return &p.TruckCost }},
		{Name: "truck capacity", Title: "Truck capacity", Owner: OfLane, Kind: Quantity, Role: Bound,
			series: func(p *Problem) *uncertain.Series { return &p.TruckCapacity }},
		{Name: "minimum charge", Title: "Min charge", Owner: OfLane, Kind: Cost, Role: Charge,
			series: func(p *Problem) *uncertain.Series { return &p.MinCharge }},
		{Name: "minimum if used", Title: "Min if used", Owner: OfLane, Kind: Quantity, Role: Bound,
			series: func(p *Problem) *uncertain.Series { return &p.MinIfUsed }},
		{Name: "fuel surcharge", Title: "Fuel surcharge", Owner: OfLane, Kind: Money, Role: Included,
			series: func(p *Problem) *uncertain.Series { return &p.Surcharge }},
	},
}

// Optional reports whether a place may lack the number, which is then another thing than 0.
func (f *Field) Optional() bool { return f.optional != nil }

// Series returns the problem's own list of a field of the lanes. It is empty if no lane has the number.
func (f *Field) Series(p *Problem) *uncertain.Series { return f.series(p) }

// At returns the number of the i-th owner, and whether it has one.
func (f *Field) At(p *Problem, i int) (n uncertain.Number, has bool) {
	if f.series != nil {
		if numbers := f.series(p); numbers.Len() > 0 {
			return numbers.At(i), true
		}
	} else if kept := f.ofPlace(p, i); kept != nil {
		return *kept, true
	}
	return uncertain.Number{}, false
}

// ofPlace returns where a place keeps its number, or nil if it has none.
func (f *Field) ofPlace(p *Problem, i int) *uncertain.Number {
	if f.optional != nil {
		return *f.optional(p, i)
	}
	return f.value(p, i)
}

// Set gives the i-th source, destination, hub or stock a number. It changes the
// problem's list of those places, but no number that a place points to.
func (f *Field) Set(p *Problem, i int, n uncertain.Number) {
	if f.optional != nil {
		*f.optional(p, i) = new(n)
	} else {
		*f.value(p, i) = n
	}
}

// kindsOf returns the kinds of the numbers in the fields that count.
func (p *Problem) kindsOf(counts func(FieldRole) bool) (kinds uncertain.KindSet) {
	for _, owner := range Owners() {
		var ofPlaces []*Field
		for k := range owner.Fields() {
			switch f := &owner.Fields()[k]; {
			case !counts(f.Role):
			case owner == OfLane:
				kinds |= f.Series(p).Kinds()
			default:
				ofPlaces = append(ofPlaces, f)
			}
		}
		for i := 0; len(ofPlaces) > 0 && i < owner.Count(p); i++ {
			for _, f := range ofPlaces {
				if n := f.ofPlace(p, i); n != nil {
					kinds = kinds.With(n.Kind())
				}
			}
		}
	}
	return kinds
}
