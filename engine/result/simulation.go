package result

// Simulation summarises Monte Carlo draws, each solved to optimality for the first objective.
type Simulation struct {
	// Draws counts all draws; Short and Infeasible count those that miss demand or a floor.
	Draws, Short, Infeasible int64
	// ShortAtCost counts the draws that leave demand unmet only at places with a shortage cost.
	// They are not among Short: they pay that cost, and count in Total and Lanes.
	ShortAtCost int64
	// Unbounded counts the draws with no best plan, because a lane with no limit gains on every unit.
	Unbounded int64
	// Total describes the optimum over the other draws. It is nil if there are none.
	Total *Spread
	// Lanes holds the lanes that those draws used, in rising order.
	Lanes []LaneUse
	// Together, if no correlation was given, holds fewer draws in which the numbers of each kind move as one.
	// It has no Lanes.
	Together *Simulation
}

// UnmetShare returns the share of draws that are short, at a cost or not, or infeasible.
func (s *Simulation) UnmetShare() float64 {
	return float64(s.Short+s.ShortAtCost+s.Infeasible) / float64(max(s.Draws, 1))
}

// Spread describes a simulated total.
type Spread struct {
	Mean, Deviation float64
	// StandardError is that of Mean.
	StandardError float64
	Min, Max      float64
	// Percentiles holds the 1st, 5th, 10th, 25th, 50th, 75th, 90th, 95th and 99th.
	Percentiles []Percentile
	Histogram   Histogram
}

// Percentile is the value that Percent of the draws do not exceed.
type Percentile struct {
	Percent int
	Value   float64
}

// At returns one of the listed percentiles, or 0 for any other.
func (s *Spread) At(percent int) float64 {
	for _, p := range s.Percentiles {
		if p.Percent == percent {
			return p.Value
		}
	}
	return 0
}

// Histogram counts draws in a few bins of equal Width, the first starting at Low.
type Histogram struct {
	Low, Width float64
	Counts     []int64
}

// LaneUse says how a lane fares over the draws that meet demand.
type LaneUse struct {
	Lane int
	// Share is the share of those draws that use the lane.
	Share float64
	// Mean is its quantity over all of them, zeros included.
	Mean, Max float64
	// Histogram of its quantity is kept for the main lanes only.
	Histogram *Histogram
}
