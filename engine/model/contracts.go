package model

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Limit bounds what some lanes carry together. It counts in each period in which goods may leave on one of them.
type Limit struct {
	// Name is for readers, such as "Rail". If it is empty, they are shown Where.
	Name  string
	Where Selection
	// Min is a hard floor on the sum, and Max, if set, a ceiling; +Inf is no limit.
	Min uncertain.Number
	Max *uncertain.Number
	// MinShare and MaxShare are the same as shares of all the period's demand. They are exact, from 0 to 1.
	MinShare uncertain.Number
	MaxShare *uncertain.Number
	// Trucks, if set, is the most whole trucks on those lanes. It is exact. A truck that
	// several products share counts once, if one of its lanes is selected.
	Trucks *uncertain.Number
}

// Discount is one tier of a discount. Once the lanes carry From in a period, Share comes off all of their freight there:
// the rates, the minimum charges and the trucks. With uncertain quantities, the lowest level must reach it.
//
// The tiers of one discount have the same Name and Where, and the best that is reached applies.
// Different discounts on one lane add up: each is a share of the freight before any discount.
type Discount struct {
	// Name is for readers, such as "Rail". If it is empty, they are shown Where.
	Name  string
	Where Selection
	// From and Share are exact, and Share is from 0 to 1.
	From, Share uncertain.Number
}

// Band is a rate for all that a lane carries, once that is From or more. It runs up to the lane's next band, and
// below the first the lane has its own rate. On an edge, the cheaper applies. With uncertain quantities, all levels pay
// the rate of the dearest band that they touch. Lanes that are shared state the same edges, which count for their sum.
type Band struct {
	Lane int
	// From is exact, and above 0. Rate is the MoneyObjective's.
	From, Rate uncertain.Number
}

// LimitUse is what the lanes of a limit carry in one period, at each level.
type LimitUse struct {
	// Limit is its place among the problem's limits.
	Limit, Period int
	Carried       []float64
	// Demand is all of the period's, of which the limit's shares are taken.
	Demand []float64
	Trucks int
}

// DiscountUse is what the lanes of a discount carry in one period, and what that earns, at each level.
type DiscountUse struct {
	// Tiers lists its places among the problem's discounts, by rising From.
	Tiers  []int
	Period int
	// Reached is the one of Tiers that applies, or -1.
	Reached int
	// Freight is before any discount, and Saved is what this one takes off.
	Carried, Freight, Saved []float64
}

// Title returns what readers call the limit.
func (l *Limit) Title() string { return cmp.Or(l.Name, l.Where.String()) }

// Title returns what readers call the discount.
func (d *Discount) Title() string { return cmp.Or(d.Name, d.Where.String()) }

// Tiers returns, for each discount, the places of its tiers in Discounts, by rising From.
func (p *Problem) Tiers() (discounts [][]int) {
	type identity struct{ name, where string }
	placeOf := map[identity]int{}
	for i := range p.Discounts {
		key := identity{p.Discounts[i].Name, p.Discounts[i].Where.key()}
		place, known := placeOf[key]
		if !known {
			place = len(discounts)
			placeOf[key], discounts = place, append(discounts, nil)
		}
		discounts[place] = append(discounts[place], i)
	}
	for _, tiers := range discounts {
		slices.SortStableFunc(tiers, func(a, b int) int { return cmp.Compare(p.Discounts[a].From.Low(), p.Discounts[b].From.Low()) })
	}
	return discounts
}

// NextTier returns the first tier of a discount that takes off more than the one that is reached, or -1.
func (p *Problem) NextTier(use DiscountUse) int {
	share := 0.0
	if use.Reached >= 0 {
		share = p.Discounts[use.Reached].Share.Low()
	}
	for _, tier := range use.Tiers {
		if p.Discounts[tier].Share.Low() > share {
			return tier
		}
	}
	return -1
}

// LanesByPeriod returns the lanes of a valid selection in rising order, by the period in which they leave. Without periods there is one.
func (p *Problem) LanesByPeriod(where Selection) [][]int {
	lanes, _ := p.SelectLanes(where) // a faulty selection has none
	if len(p.Periods) == 0 {
		return [][]int{lanes}
	}
	byPeriod := make([][]int, len(p.Periods))
	for _, lane := range lanes {
		period := p.LanePeriod(lane)
		byPeriod[period] = append(byPeriod[period], lane)
	}
	return byPeriod
}

// BandsOf returns the places of a lane's bands in Bands, as the half-open range [first, end).
func (p *Problem) BandsOf(lane int) (first, end int) {
	byLane := func(b Band, lane int) int { return b.Lane - lane }
	first, _ = slices.BinarySearchFunc(p.Bands, lane, byLane)
	end, _ = slices.BinarySearchFunc(p.Bands, lane+1, byLane)
	return first, end
}

// HasTariffs reports whether bands, minimum charges or discounts make some freight another thing than its rate times its quantity.
func (p *Problem) HasTariffs() bool {
	return len(p.Bands) > 0 || len(p.Discounts) > 0 || p.MinCharge.Len() > 0
}

// TooFar lists, in rising order, the lanes that MaxDistance closes.
func (p *Problem) TooFar() (lanes []int) {
	if p.MaxDistance == nil {
		return nil
	}
	isHub := p.hubDestinations()
	for lane, distance := range p.Distances {
		if distance > *p.MaxDistance && !isHub[p.Lanes.To[lane]] {
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

func (p *Problem) hubDestinations() []bool {
	isHub := make([]bool, len(p.Destinations))
	for _, hub := range p.Hubs {
		isHub[hub.Destination] = true
	}
	return isHub
}
