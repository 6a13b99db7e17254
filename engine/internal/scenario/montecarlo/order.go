package montecarlo

import (
	"cmp"
	"slices"
)

// orderByTightness sorts the draws by how far demand presses on supply, so that each is a good start for the next.
// It returns nil unless all numbers move as one, for only then does a draw depend on its number alone.
func orderByTightness(s *samplers, settings *Settings) []int64 {
	if settings.Correlation != [groups]float64{1, 1, 1} || settings.Draws > keptValues {
		return nil
	}
	d := newDrawer(s, settings)
	firstDemand := 2 * len(s.problem.Sources)
	// spreads is in proportion to how far all supplies, and all demands, move between a low and a high draw.
	var spreads [2]float64
	for _, share := range [...]float64{0.1, 0.9} {
		f := factorAt(share, 1)
		d.fill(s.places, d.placeValues, &twoFactors{&f, &f, firstDemand})
		for at, quantity := range d.placeValues {
			if quantity != s.places.central[at] {
				spreads[min(at/firstDemand, 1)] += (share - 0.5) * quantity
			}
		}
	}
	order, tightness := make([]int64, settings.Draws), make([]float64, settings.Draws)
	for draw := range settings.Draws {
		d.begin(draw)
		order[draw], tightness[draw] = draw, float64(spreads[1]*d.factors[demandGroup].share)-float64(spreads[0]*d.factors[supplyGroup].share)
	}
	slices.SortStableFunc(order, func(a, b int64) int {
		return cmp.Compare(tightness[a], tightness[b])
	})
	return order
}

// numberAt returns the number of the draw that is solved in a given turn.
func (s *samplers) numberAt(turn int64) int64 {
	if s.order == nil {
		return turn
	}
	return s.order[turn]
}
