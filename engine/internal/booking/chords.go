package booking

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// chord is the arc for one straight piece of a place's cost.
type chord struct {
	cost     *float64
	capacity *int64
}

type owner struct{ place, direction int32 }

// makeChords lays out the two tables of chords, and returns the most that one node has in each.
func (f *convexFlow) makeChords() (slots int) {
	curved := 3 // to the limit, and to two kinks
	for step := int64(1); step < f.reach*growth; step *= growth {
		curved++
	}
	count := len(f.places)
	firstSlot, endSlot, atNode := make([]int, count), make([]int, count), make([]int, count)
	for v, p := range f.places {
		chords := 3
		if p.isCurved() {
			chords = curved
		}
		firstSlot[v] = atNode[f.node[v]]
		endSlot[v] = firstSlot[v] + chords
		atNode[f.node[v]] = endSlot[v]
	}
	slots = slices.Max(atNode)
	f.leaving = tableOf(count, slots, func(node, slot int) bool { return slot < atNode[node] })
	f.entering = tableOf(slots, count, func(slot, node int) bool { return slot < atNode[node] })
	f.leaving.ColumnNode, f.entering.RowNode = count, count+slots
	f.rising, f.falling = make([][]chord, count), make([][]chord, count)
	f.owners = [2][]owner{make([]owner, len(f.leaving.Cost)), make([]owner, len(f.entering.Cost))}
	for v := range f.places {
		// Flow to the root raises a destination's total and lowers a source's.
		leaving, entering, direction := &f.rising[v], &f.falling[v], int32(1)
		if v < len(f.Sources) {
			leaving, entering, direction = entering, leaving, -1
		}
		for slot := firstSlot[v]; slot < endSlot[v]; slot++ {
			out, in := arcAt(&f.leaving, f.node[v], slot), arcAt(&f.entering, slot, f.node[v])
			*leaving = append(*leaving, chord{&f.leaving.Cost[out], &f.leaving.Capacity[out]})
			*entering = append(*entering, chord{&f.entering.Cost[in], &f.entering.Capacity[in]})
			f.owners[0][out], f.owners[1][in] = owner{int32(v), direction}, owner{int32(v), -direction}
		}
	}
	return slots
}

func (p *place) isCurved() bool {
	return p.quantity != nil && p.number.Kind() != uncertain.KindExact && p.under+p.over > 0
}

func tableOf(rows, columns int, has func(row, column int) bool) flow.Table {
	t := flow.Table{First: make([]int32, 1, rows+1), Columns: columns}
	for row := range rows {
		for column := range columns {
			if has(row, column) {
				t.Column = append(t.Column, int32(column))
			}
		}
		t.First = append(t.First, int32(len(t.Column)))
	}
	t.Cost, t.Capacity = make([]float64, len(t.Column)), make([]int64, len(t.Column))
	return t
}

func arcAt(t *flow.Table, row, column int) int {
	offset, _ := slices.BinarySearch(t.Column[t.First[row]:t.First[row+1]], int32(column))
	return int(t.First[row]) + offset
}

// setChords spans a place's cost from its total to one of its limits. The direction is 1 or -1.
func (f *convexFlow) setChords(chords []chord, p *place, total, limit, direction int64) {
	wanted, span := f.up(p.wanted), distance(total, limit)
	steps := append(make([]int64, 0, 64), span, direction*(wanted-total))
	if p.isCurved() {
		for step := int64(1); step < f.reach*growth; step *= growth {
			steps = append(steps, step)
		}
	} else if p.quantity != nil {
		steps = append(steps, direction*(f.up(p.number.Central())-total))
	}
	steps = slices.DeleteFunc(steps, func(step int64) bool { return step <= 0 || step > span })
	slices.Sort(steps)
	steps = slices.Compact(steps)
	var near int64
	for k, c := range chords {
		if *c.cost, *c.capacity = 0, 0; k >= len(steps) {
			continue
		}
		from, to := total+direction*near, total+direction*steps[k]
		slope := p.slope(f.quantity(min(from, to)), f.quantity(max(from, to)))
		if max(from, to) <= wanted {
			slope -= f.penalty
		}
		*c.cost, *c.capacity, near = float64(direction)*slope, distance(near, steps[k]), steps[k]
	}
}
