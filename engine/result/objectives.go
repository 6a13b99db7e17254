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
}

// SavedPlan judges the shipments found in a saved Excel Solver model, at central values.
type SavedPlan struct {
	Total, Optimum float64
	// Fault says why the saved shipments are no valid plan, if they are not.
	Fault string
}

// Gap says how far from optimal a plan can be when lane capacities bind across levels.
type Gap struct {
	// Value is the plan's level-weighted total, and Bound that of the plan with no capacities.
	Value, Bound float64
}
