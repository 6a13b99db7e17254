package result

// Sensitivity says which numbers matter, at central values and in the units of the first objective.
type Sensitivity struct {
	// Lanes gives the range of every open lane.
	Lanes LaneRanges
	// Notable lists, by rising number, the used lanes and the 5,000 unused ones nearest to entering.
	Notable []int
	// Fragile lists the lanes whose own uncertainty reaches outside their range, furthest first.
	Fragile []int
	// AtStake holds the fragile lanes that could matter most, with the most money first.
	AtStake []Stake
	// Sources and Destinations are in the problem's order.
	Sources, Destinations []Marginal
	// Hubs is for the hubs' throughputs, in the problem's order. Of is empty for a hub that
	// has none, and for those that a very large network leaves no time for, the full ones last.
	// Products that share a throughput all have its one marginal cost.
	Hubs []Marginal
	// Stocks is in the problem's order.
	Stocks []StockSensitivity
	// AtLeast is set when the plan's own ranges were too much work, so that they may be wider than those given.
	AtLeast bool
	// HoldsAtLeast is set when ties in a large problem may let a marginal cost hold further than given.
	HoldsAtLeast bool
	// Tied is set when another plan has the same total.
	Tied bool
	// Grey holds the limits by centre and width for every lane, where they fit.
	Grey GreyRanges
	// NoGrey says why an interval problem has no grey limits.
	NoGrey string
}

// StockSensitivity says what a stock's numbers are worth. A marginal's Of is the title of the field
// that moves, such as "Max stock" or "Shared max stock". It is empty if the stock has no such number,
// or a very large network leaves no time for it.
type StockSensitivity struct {
	// Of several floors, Min is for the first that binds, its own before those that it shares. So is Max of two ceilings.
	Opening, Min, Max Marginal
	// Holding is the range of the holding cost, as a lane's is of its rate. It is nil if there
	// was no time for it, or if the first objective is not the one that is money.
	Holding *LaneRange
}

// Stake is the most that keeping the central plan would cost over planning again,
// if one lane's rate alone went to either end of its own range.
type Stake struct {
	Lane   int
	Amount float64
	// Repeated is set if the lane has this same rate for other products or periods. It then moves for all of them, and Lane is just one.
	Repeated bool
}

// LaneRanges gives each lane's range on demand, so that millions need not be stored.
type LaneRanges interface {
	At(lane int) LaneRange
}

// LaneRange says how far a lane's rate can move, alone, while the plan stays optimal.
type LaneRange struct {
	// Rate is the lane's own rate, without prices.
	Rate, Quantity float64
	// Reduced is the change in the total for each unit forced onto the lane.
	// It is infinite if such a unit would add to the shortage or break a floor.
	// It is 0 for a lane that carries more than its minimum, but for a full one it is the change that its last unit made.
	Reduced  float64
	Min, Max float64
	// Reach is how far the rate's own uncertainty passes Min or Max; 0 if it stays inside.
	Reach float64
}

// Marginal is the effect of one unit more, and one less, of a supply or demand.
type Marginal struct {
	// Of names the quantity that moves: "Supply", "Throughput", or the first that a
	// destination has of "Demand", "Max demand" and "Min demand".
	Of         string
	More, Less Slope
}

// Slope is a rate of change of the total.
type Slope struct {
	// None is set when the unit would add to the shortage, break a floor or go below zero.
	None bool
	// Change is the change in the total per unit.
	Change float64
	// Holds is the number of units over which Change holds. It may be +Inf.
	Holds float64
	// CutsShortage is set when each unit also takes one off the shortage of the places with no shortage cost.
	// Under limits that products share, it may take off more or less than one.
	CutsShortage bool
}

// GreyRanges gives each lane's grey limits on demand.
type GreyRanges interface {
	At(lane int) GreyRange
}

// GreyRange holds the lower and upper limits of an interval rate, each an interval itself.
// Both ends of Max are +Inf when there is no upper limit.
type GreyRange struct{ Min, Max [2]float64 }
