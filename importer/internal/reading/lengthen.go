package reading

import "github.com/greyhaul/greyhaul/importer/internal/grid"

// Lengthen adds a row or a column to the range that was listed last, if it adjoins that and has its role. It reports whether it did.
func (r *Reading) Lengthen(role string, a grid.Area) bool {
	n := len(r.Areas) - 1
	if n < 0 || r.ranges[n].Role != role || r.Areas[n].Grid != a.Grid {
		return false
	}
	last := &r.Areas[n]
	nextColumn := a.First == grid.Pos{Row: last.First.Row, Col: last.Last.Col + 1} && a.Last.Row == last.Last.Row
	nextRow := a.First == grid.Pos{Row: last.Last.Row + 1, Col: last.First.Col} && a.Last.Col == last.Last.Col
	if !nextColumn && !nextRow {
		return false
	}
	last.Last = a.Last
	r.ranges[n].Cells = last.String()
	return true
}
