package result

// Objective is how one objective fares under the plan.
type Objective struct {
	Name     string
	Maximize bool
	// Weight and Total have a number for each level. An objective's weights
	// differ between levels only under the grey situation method.
	Weight, Total []float64
}

// TradeOff compares several objectives at central values.
type TradeOff struct {
	// Payoff[i][j] is objective j's total under the plan that is best for objective i.
	Payoff [][]float64
	// Scale holds what each objective is divided by before it is weighted.
	Scale []float64
	// Chosen holds each objective's total under the weighted plan.
	Chosen []float64
	// Frontier holds, for two objectives, the corner points by rising first total.
	Frontier [][2]float64
	// Partial is set when the frontier has too many corners to find them all.
	// Those listed are still efficient, and spread along its whole length.
	Partial bool
}

// SavedPlan judges the shipments found in a saved Excel Solver model, at central values.
type SavedPlan struct {
	Total, Optimum float64
	// Fault says why the saved shipments are no valid plan, if they are not.
	Fault string
}

// Gap says how far from optimal a plan can be, when it is not proven best.
type Gap struct {
	// Value is the plan's level-weighted total. No valid plan with as little shortage beats Bound.
	Value, Bound float64
	// ExtraShortage is the most shortage that another plan could save, over all levels.
	// If it is above zero, nothing is known about the total, and Bound is infinite.
	ExtraShortage float64
}
