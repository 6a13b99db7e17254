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
	// Costs splits the total of the problem's MoneyObjective by kind.
	Costs Costs
	// Hubs holds what each hub ships out, in the problem's order.
	Hubs [][]float64
	// Open lists, in rising order, the sources with a fixed cost that are open.
	Open []int
	// Side holds the value of each of the problem's side variables.
	Side []float64
	// Limits and Discounts have an entry for each of the problem's, in each period in which it counts.
	Limits    []LimitUse
	Discounts []DiscountUse
	// Stocks holds what is in each of the problem's stocks at the end of its period, in the problem's order.
	Stocks [][]float64
}

// Costs splits a total by kind, at each level. A cost is Transport + Handling + Fixed + Shortage + Holding.
// A profit from prices is Revenue less all the others; any other profit is Transport less the others.
type Costs struct {
	// Transport is from the lanes' rates and trucks. Fixed includes a Solver model's side costs.
	Transport, Handling, Fixed, Shortage, Purchase, Revenue []float64
	// Holding is paid for stock, and Production is the part of Handling that is paid for making goods.
	Holding, Production []float64
}

// Shipment is what one lane carries at each level.
type Shipment struct {
	Lane     int
	Quantity []float64
	// Trucks is the number paid for. Of a group of shared lanes, the first that is used has them all.
	Trucks int
	// Band is the one whose rate it pays, counted from 1 among the lane's. It is 0 for the lane's own rate.
	Band int
	// Adjustment is nil, or what bands, a minimum charge and discounts add at each level to the cost of
	// the quantity at the lane's own rate, and of the trucks. It is part of [Costs.Transport].
	Adjustment []float64
}

// Balance is what passes through a place at each level.
type Balance struct {
	// Moved is what a source ships or a destination receives. At a hub, and at a place with stock, it is what is made, or used, there.
	Moved []float64
	// Left is a source's unused supply (+Inf if it has no limit) or a destination's shortage.
	Left []float64
}
