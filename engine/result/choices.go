package result

// Choices describes the decisions of a problem that is more than a network: what to open,
// which lanes to use and how many trucks. Its totals weigh the levels as the plan does.
type Choices struct {
	// Solver names what made them: "built-in" or "CBC".
	Solver string
	// Total is the plan's, in the units of the problem's MoneyObjective.
	Total float64
	// AllOpen, if known, is the total with every place open.
	AllOpen *float64
	// Sites has an entry for each place with a fixed cost.
	Sites []Site
}

// Site is a place that can be open or closed.
type Site struct {
	// Source is the first source of its name.
	Source int
	Open   bool
	// Reversed is the best total found with this choice reversed and the others free, or nil if
	// none was found. No such plan beats Bound, and Proven is set when the two meet.
	Reversed *float64
	Bound    float64
	Proven   bool
	// Impossible is set when it is kept open, or reversing it would add to the shortage or leave no plan.
	Impossible bool
}

// Omission is a stage of the analysis that was left out, since it cannot honour a feature of the problem or had no time.
type Omission struct {
	Stage  Stage
	Reason string
}

// Stage is a part of the analysis.
type Stage string

// The stages that can be left out.
const (
	StageMethods     Stage = "methods"
	StageTradeOff    Stage = "trade-off"
	StageSensitivity Stage = "sensitivity"
	StageRange       Stage = "range"
	StageSimulation  Stage = "simulation"
	StageBooking     Stage = "booking"
	StageStakes      Stage = "stakes"
	StageTogether    Stage = "joint-simulation"
)
