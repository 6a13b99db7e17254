package worst

import "github.com/greyhaul/greyhaul/engine/model"

// groups is a union-find structure over places.
type groups struct {
	leaders []int
	count   int
}

func newGroups(places int) *groups {
	g := &groups{leaders: make([]int, places), count: places}
	for v := range g.leaders {
		g.leaders[v] = v
	}
	return g
}

func (g *groups) leader(v int) int {
	for ; g.leaders[v] != v; v = g.leaders[v] {
		g.leaders[v] = g.leaders[g.leaders[v]]
	}
	return v
}

// join puts two places in one group, and reports whether they were apart.
func (g *groups) join(a, b int) bool {
	if g.count == 1 || g.leader(a) == g.leader(b) {
		return false
	}
	g.leaders[g.leader(a)] = g.leader(b)
	g.count--
	return true
}

// region is a part of a box that no lane joins to the rest, so its worst scenario can be found apart.
type region struct {
	*Box
	// places and lanes give the numbers that the region's own have in the whole box.
	places, lanes []int
}

// regions returns the parts of a box that have lanes, or nil if it is all of a piece.
func (b *Box) regions() (regions []*region) {
	g := newGroups(len(b.Places))
	b.eachLane(func(_, from, to int) { g.join(from, to) })
	if g.count == 1 {
		return nil
	}
	byLeader, local := make([]*region, len(b.Places)), make([]int, len(b.Places))
	for v, place := range b.Places {
		r := &byLeader[g.leader(v)]
		if *r == nil {
			*r = &region{Box: &Box{Lanes: model.Lanes{First: []int32{0}}}}
		}
		local[v] = len((*r).places)
		(*r).places, (*r).Places = append((*r).places, v), append((*r).Places, place)
	}
	regions = []*region{}
	for _, r := range byLeader {
		if r != nil && len(r.places) > 1 {
			r.takeLanes(b, local)
			regions = append(regions, r)
		}
	}
	return regions
}

// takeLanes copies the region's lanes from the whole box, given each place's number in its own region.
func (r *region) takeLanes(whole *Box, local []int) {
	sources := 0
	for r.places[sources] < whole.sources() {
		sources++
	}
	for _, source := range r.places[:sources] {
		for lane, end := whole.Lanes.Of(source); lane < end; lane++ {
			r.lanes = append(r.lanes, lane)
			r.Lanes.To = append(r.Lanes.To, int32(local[whole.sources()+int(whole.Lanes.To[lane])]-sources))
		}
		r.Lanes.First = append(r.Lanes.First, int32(len(r.lanes)))
	}
	r.Cost, r.LowCapacity, r.HighCapacity = gather(whole.Cost, r.lanes), gather(whole.LowCapacity, r.lanes), gather(whole.HighCapacity, r.lanes)
}

// gather returns the values at the given indices, or nil if there are no values.
func gather(values []float64, indices []int) (gathered []float64) {
	for k := 0; k < len(indices) && values != nil; k++ {
		gathered = append(gathered, values[indices[k]])
	}
	return gathered
}

// scatter is the inverse of gather.
func scatter(gathered []float64, indices []int, values []float64) {
	for k, v := range gathered {
		values[indices[k]] = v
	}
}
