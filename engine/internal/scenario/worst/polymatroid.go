package worst

import "slices"

// tryEveryOrder enumerates the vertices that Edmonds's greedy algorithm gives, one for each order.
// It is exact if capacities are certain. The plans then form a polymatroid, so the response to
// potentials depends only on their order and on where zero falls in it; and the worst scenario is a response.
func (s *searcher) tryEveryOrder() (complete bool) {
	const zero = -1
	order := append(slices.Clone(s.movable), zero)
	clear(s.trial)
	complete = true
	permute(order, 0, func() {
		origin := slices.Index(order, zero)
		for rank, v := range order {
			if v != zero {
				s.trial[v] = float64(rank - origin)
			}
		}
		_, feasible := s.solveResponse()
		complete = complete && feasible
	})
	return complete
}

func permute(items []int, from int, visit func()) {
	if from == len(items) {
		visit()
	}
	for i := from; i < len(items); i++ {
		items[from], items[i] = items[i], items[from]
		permute(items, from+1, visit)
		items[from], items[i] = items[i], items[from]
	}
}

// ordersWithin reports whether so many items have no more than so many orders.
func ordersWithin(items, most int) bool {
	for ; items > 1 && most > 0; items-- {
		most /= items
	}
	return most > 0
}
