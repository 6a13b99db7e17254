package sensitivity

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

// returnPaths holds, for one component, the shortest way back to each component that has an arc into it.
type returnPaths struct {
	components []int32
	lengths    []length
}

// returnPath returns the shortest path that closes a cycle with an arc, or zero if it was not worked out.
func (r *ranges) returnPath(from, to int32) length {
	if r.returnPaths == nil || r.component[from] == r.component[to] {
		return length{}
	}
	back := &r.returnPaths[r.component[to]]
	if at, found := findRising(back.components, r.component[from], len(r.returnPaths)); found {
		return back.lengths[at]
	}
	return graph.Infinite
}

func (a *analysis) findReturnPaths() []returnPaths {
	all := make([]returnPaths, a.components())
	for component := range a.components() {
		entering, back := a.contracted.ofComponent[backward][component].Arcs, &all[component]
		back.components = make([]int32, 0, len(entering))
		for _, crossing := range entering {
			if crossing.Tier == 0 {
				back.components = append(back.components, a.component[crossing.To])
			}
		}
		slices.Sort(back.components)
		a.landmarks.focus(component, forward)
		back.lengths = make([]length, len(back.components))
		for i, from := range back.components {
			back.lengths[i] = a.landmarks.distance(from)
		}
	}
	return all
}
