package worst

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/model"
)

// component is a connected component of a box: no lane joins it to the rest, so its worst scenario can be found apart.
type component struct {
	*Box
	// places and lanes give the numbers that the component's own have in the whole box.
	places, lanes []int
}

// components returns the parts of a box that have lanes, or nil if it is all of a piece.
func (b *Box) components() (components []*component) {
	g := graph.NewDisjointSets(len(b.Places))
	b.eachLane(func(_, from, to int) { g.Union(from, to) })
	if g.Count() == 1 {
		return nil
	}
	byLeader, local := make([]*component, len(b.Places)), make([]int, len(b.Places))
	for v, place := range b.Places {
		r := &byLeader[g.Find(v)]
		if *r == nil {
			*r = &component{Box: &Box{Lanes: model.Lanes{First: []int32{0}}}}
		}
		local[v] = len((*r).places)
		(*r).places, (*r).Places = append((*r).places, v), append((*r).Places, place)
	}
	components = []*component{}
	for _, r := range byLeader {
		if r != nil && len(r.places) > 1 {
			r.takeLanes(b, local)
			components = append(components, r)
		}
	}
	return components
}

// takeLanes copies the component's lanes from the whole box, given each place's number in its own component.
func (r *component) takeLanes(whole *Box, local []int) {
	sources, _ := slices.BinarySearch(r.places, whole.sources())
	rows, _ := slices.BinarySearch(r.places, whole.rows())
	r.Transit, r.Parallel = rows-sources, whole.Parallel
	for _, row := range r.places[:rows] {
		for lane, end := whole.Lanes.Of(row); lane < end; lane++ {
			r.lanes = append(r.lanes, lane)
			r.Lanes.To = append(r.Lanes.To, int32(local[whole.sources()+int(whole.Lanes.To[lane])]-sources))
		}
		r.Lanes.First = append(r.Lanes.First, int32(len(r.lanes)))
	}
	r.gatherLanes(whole, r.lanes)
}

// gatherLanes takes the numbers of some of another box's lanes.
func (b *Box) gatherLanes(whole *Box, lanes []int) {
	b.Cost, b.LowCapacity, b.HighCapacity = gather(whole.Cost, lanes), gather(whole.LowCapacity, lanes), gather(whole.HighCapacity, lanes)
	b.LowMinimum, b.HighMinimum = gather(whole.LowMinimum, lanes), gather(whole.HighMinimum, lanes)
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
