package model

// Plan says what to ship. Every slice of numbers has one for each level, from low to high.
type Plan struct {
	// Shipments holds the used lanes in rising order.
	Shipments []Shipment
	// Totals holds the total of each objective.
	Totals [][]float64
	// Shortage is the demand that is not met.
	Shortage []float64
	// Sources and Destinations hold each place's balance, in the problem's order.
	Sources, Destinations []Balance
}

// Shipment is what one lane carries at each level.
type Shipment struct {
	Lane     int
	Quantity []float64
}

// Balance is what passes through a place at each level.
type Balance struct {
	// Moved is what a source ships or a destination receives.
	Moved []float64
	// Left is a source's unused supply (+Inf if it has no limit) or a destination's shortage.
	Left []float64
}
