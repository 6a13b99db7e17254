package flow

import "slices"

type candidate struct {
	reduced   float64
	row, lane int32
}

// bestLanes keeps the few best candidates of each line of a table.
type bestLanes struct {
	few int
	// slots holds each line's candidates, best first. An unused slot has lane -1.
	slots []candidate
	// limits holds what a candidate must beat to be kept.
	limits []float64
}

func (b *bestLanes) reset(lines, few int, limit float64) {
	b.few = few
	b.slots = slices.Grow(b.slots[:0], lines*few)[:lines*few]
	b.limits = slices.Grow(b.limits[:0], lines)[:lines]
	for i := range b.slots {
		b.slots[i] = candidate{reduced: limit, lane: -1}
	}
	for i := range b.limits {
		b.limits[i] = limit
	}
}

func (b *bestLanes) consider(line int, c candidate) {
	if c.reduced >= b.limits[line] {
		return
	}
	slots := b.slots[line*b.few : (line+1)*b.few]
	i := len(slots) - 1
	for ; i > 0 && c.reduced < slots[i-1].reduced; i-- {
		slots[i] = slots[i-1]
	}
	slots[i] = c
	b.limits[line] = slots[len(slots)-1].reduced
}
