package choice

import "math"

// Most demands are met in full by one arc of the working set. Pinning that arc at the demand takes its rows and columns
// out of the linear program, which is then many times smaller. The duals of those rows are worked out afterwards.

// pin is an arc that carries the whole demand of its column at one level.
type pin struct{ arc, level, row int }

// pinLoneArcs pins each arc that is the only one into a demand, and meets it in full at a point, which may be nil.
// It leaves out the columns that have been released.
func (f *formulation) pinLoneArcs(point []float64, released []bool) (pins []pin) {
	if point == nil {
		return nil
	}
	const several = -2
	lone := nones(f.Table.Columns)
	for arc, column := range f.Table.To {
		if lone[column] != none || released[column] || !f.meetsDemand(arc, point) {
			lone[column] = several
		} else {
			lone[column] = arc
		}
	}
	for _, share := range f.shares {
		column := int(share.node) - f.Table.Rows()
		if column < 0 || column >= len(lone) || lone[column] < 0 {
			continue
		}
		p := pin{lone[column], share.level, share.row}
		carried, demand := &f.Columns[f.flow[p.level][p.arc].Column], f.demandBy(p.level, p.arc)
		carried.Low, carried.High = demand, demand
		if short := f.shortOf(p); short != none {
			f.Columns[short].High = 0
		}
		pins = append(pins, p)
	}
	return pins
}

// meetsDemand reports whether an arc may carry the whole of a demand that takes no more, and does so at a point.
func (f *formulation) meetsDemand(arc int, point []float64) bool {
	link := f.demandAt(f.Table.To[arc])
	if link == none || f.grouped[link] {
		return false
	}
	for k, in := range f.layers {
		n, b := f.needAt(k, link), in.BoundsOf(arc)
		if n.extra > 0 || n.base < b.Floor || n.base > b.Ceiling {
			return false
		}
		if math.Abs(point[f.flow[k][arc].Column]-n.base) > f.tolerance {
			return false
		}
	}
	return true
}

// shortOf returns the column for the shortage of a pinned demand, or none.
func (f *formulation) shortOf(p pin) int { return f.short[p.level][f.demandAt(f.Table.To[p.arc])] }

// releaseAll releases the pinned demands that may fall short, and reports whether there were any.
func (f *formulation) releaseAll(pins []pin, released []bool) (some bool) {
	for _, p := range pins {
		if f.shortOf(p) != none {
			released[f.Table.To[p.arc]], some = true, true
		}
	}
	return some
}

// settlePins gives each pinned row the dual at which its arc has no reduced cost. It releases the demands that would then
// be better left short, and returns the most that this could save.
func (f *formulation) settlePins(pins []pin, duals []float64, released []bool) (saving float64, some bool) {
	if len(pins) == 0 {
		return 0, false
	}
	reduced := make([]float64, len(f.Columns))
	for j, c := range f.Columns {
		reduced[j] = c.Cost
	}
	for i, row := range f.Rows {
		for _, t := range row.Terms {
			reduced[t.Column] -= float64(duals[i] * t.Factor)
		}
	}
	for _, p := range pins {
		worth := reduced[f.flow[p.level][p.arc].Column]
		duals[p.row] += worth
		if short := f.shortOf(p); short != none && reduced[short]-worth < -1e-11*math.Abs(worth) {
			saving += float64((worth - reduced[short]) * f.demandBy(p.level, p.arc))
			released[f.Table.To[p.arc]], some = true, true
		}
	}
	return saving, some
}
