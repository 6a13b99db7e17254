package sensitivity

import "slices"

// returns holds, for one part, the shortest way back to each part that has an arc into it.
type returns struct {
	parts   []int32
	lengths []length
}

// wayBack returns the shortest path that closes a cycle with an arc, or zero if it was not worked out.
func (r *ranges) wayBack(from, to int32) length {
	if r.returns == nil || r.part[from] == r.part[to] {
		return length{}
	}
	back := &r.returns[r.part[to]]
	if at, found := findRising(back.parts, r.part[from], len(r.returns)); found {
		return back.lengths[at]
	}
	return endless
}

func (a *analysis) findReturns() []returns {
	all := make([]returns, a.parts())
	for part := range a.parts() {
		entering, back := a.crossings.ofPart[backward][part].arcs, &all[part]
		back.parts = make([]int32, 0, len(entering))
		for _, crossing := range entering {
			if crossing.tier == 0 {
				back.parts = append(back.parts, a.part[crossing.to])
			}
		}
		slices.Sort(back.parts)
		a.hubs.focus(part, forward)
		back.lengths = make([]length, len(back.parts))
		for i, from := range back.parts {
			back.lengths[i] = a.hubs.distance(from)
		}
	}
	return all
}
