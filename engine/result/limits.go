package result

// Limit is one bound of one of the problem's limits, in one period.
type Limit struct {
	// Limit is its place among the problem's limits.
	Limit, Period int
	Bound         LimitBound
	// Amount is the bound, as a quantity or a number of trucks, and Used what the plan has there. Both are by level.
	Amount, Used []float64
	// Reached is set if the plan is at the bound at some level.
	Reached bool
	// OneMore is the effect of raising the bound by one unit. It is nil if that is not known.
	OneMore *Worth
}

// LimitBound says which of a limit's numbers is meant.
type LimitBound string

// The bounds of a limit.
const (
	LimitMin      LimitBound = "min"
	LimitMax      LimitBound = "max"
	LimitMinShare LimitBound = "min_share"
	LimitMaxShare LimitBound = "max_share"
	LimitTrucks   LimitBound = "trucks"
)

// IsFloor reports whether the bound is a least amount.
func (b LimitBound) IsFloor() bool { return b == LimitMin || b == LimitMinShare }

// Worth is the effect of raising a bound by one, in the units of the first objective.
//
// A quantity is raised at central values, with the plan's choices held. A number of
// trucks that are all in use is raised in every period, and all choices are made again.
type Worth struct {
	// None is set if a higher floor would add to the shortage, or leave no plan.
	None bool
	// Change is the change in the total, and Shortage that in the shortage of the places with no shortage cost.
	Change, Shortage float64
	// Unproven is set if the plan, or the one with a truck more, is not proven best.
	Unproven bool
}

// StageLimits finds what one more unit of each limit is worth.
const StageLimits Stage = "limits"
