// Package result holds the parts of an analysis. Lanes and places are numbered
// as in the problem. No number is NaN, and an infinite one means no limit.
package result

// Range says what the optimum of the first objective can come to once the numbers
// are known, over the scenarios in which demand and floors can be met.
// When maximising, best is the most profit and worst the least.
type Range struct {
	// Cut is the widest cut, at alpha 0.
	Cut
	// Scenario holds quantities that give Worst, with every rate and price at its worse end.
	Scenario *Scenario
	// Cuts holds alpha = 0, 0.1, …, 1 when there are fuzzy numbers.
	Cuts []Cut
	// ShipsAllSupply is set when no scenario meets demand, so that the
	// range is over the scenarios that ship all supply instead.
	ShipsAllSupply bool
	// PartlyShort is set when no scenario over some periods either meets all demand or ships all supply. The range is then over
	// those that are short where the central one is: all that can get there is used, and all other demand is met.
	PartlyShort bool
	// OverBands is set when distributions were cut off at their outer band.
	OverBands bool
	// LargestShortage is the most demand that any scenario leaves unmet.
	LargestShortage float64
}

// Cut is the range of the optimum when every number lies in its alpha-cut.
type Cut struct {
	Alpha float64
	// Empty, if set, says why no scenario qualifies; the other numbers then mean nothing.
	Empty string
	// Best is exact. Worst is the worst scenario found, and none is worse than Bound.
	Best, Worst, Bound float64
	// Proven is set when Worst and Bound meet.
	Proven bool
}

// Scenario gives a value to each quantity. A slice is nil if no place has that quantity.
type Scenario struct {
	// Supply is per source. Demand is per destination: its Demand, or else its ceiling.
	Supply, Demand []float64
	// MinSupply is per source; MinDemand and MaxDemand are per destination.
	MinSupply, MinDemand, MaxDemand []float64
	// Capacity is per lane, and nil unless a capacity is uncertain.
	Capacity []float64
	// Minimum is the same for the lanes' minimums. Throughput is per hub, and may be nil unless one is uncertain.
	Minimum, Throughput []float64
	// Stocks is per stock.
	Stocks []StockScenario
}

// StockScenario gives a value to each quantity of a stock. A ceiling that it lacks is +Inf.
type StockScenario struct {
	Opening, Min, Closing, Max          float64
	SharedMin, SharedClosing, SharedMax float64
}
