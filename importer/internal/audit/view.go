package audit

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// View returns a copy of a sheet's cells with the part that each played. Of a large sheet
// it has the first and last rows and columns, and those in which a suspect piece starts.
func (a *Audit) View(g *grid.Grid) model.SheetView {
	s := a.sheets[g]
	if s.view != nil {
		return *s.view
	}
	windows, abridged := s.windows()
	s.view = &model.SheetView{Name: g.Name, Abridged: abridged}
	read := a.Ledger.Of(g)
	if !abridged {
		s.view.Cells = slices.Grow(s.view.Cells, int(g.Filled()))
	}
	for _, w := range windows {
		for p, c := range g.In(w) {
			v := model.CellView{Row: p.Row, Column: p.Col, Number: c.Number}
			if c.Kind != grid.Number {
				v.Text = strings.Clone(cmp.Or(c.Text, "="))
			}
			if piece := s.left.pieceAt(p); piece != nil {
				v.Class = piece.Class
			} else if read.Has(p) {
				v.Class, v.Role = model.Read, "Name"
			}
			s.view.Cells = append(s.view.Cells, v)
		}
	}
	if abridged { // its windows overlap
		slices.SortStableFunc(s.view.Cells, func(x, y model.CellView) int { return posOf(&x).Compare(posOf(&y)) })
		s.view.Cells = slices.CompactFunc(s.view.Cells, func(x, y model.CellView) bool { return posOf(&x) == posOf(&y) })
	}
	cells := s.view.Cells
	paint := func(area grid.Area, apply func(*model.CellView)) {
		for _, w := range windows {
			if area.Grid != g || !w.Overlaps(area.Rect) {
				continue
			}
			part := overlap(w, area.Rect)
			first := sort.Search(len(cells), func(i int) bool { return posOf(&cells[i]).Compare(part.First) >= 0 })
			for i := first; i < len(cells) && cells[i].Row <= part.Last.Row; i++ {
				if part.Contains(posOf(&cells[i])) {
					apply(&cells[i])
				}
			}
		}
	}
	for _, r := range s.readings {
		for i, area := range r.Areas {
			paint(area, func(v *model.CellView) {
				if v.Role == "Name" {
					v.Role = r.Role(i)
				}
			})
		}
	}
	for _, p := range s.pieces {
		if p.Class == model.Suspect {
			paint(p.Area, func(v *model.CellView) { v.Class = cmp.Or(v.Class, model.Suspect) })
		}
	}
	return *s.view
}

func posOf(v *model.CellView) grid.Pos { return grid.Pos{Row: v.Row, Col: v.Column} }

func overlap(a, b grid.Rect) grid.Rect {
	return grid.Rect{
		First: grid.Pos{Row: max(a.First.Row, b.First.Row), Col: max(a.First.Col, b.First.Col)},
		Last:  grid.Pos{Row: min(a.Last.Row, b.Last.Row), Col: min(a.Last.Col, b.Last.Col)},
	}
}

// windows returns the ranges of a sheet that are shown.
func (s *sheet) windows() (windows []grid.Rect, abridged bool) {
	const whole, firstRows, firstCols, tail, mostSuspects = 3000, 40, 24, 5, 4
	last := s.Last()
	if s.Filled() <= whole {
		return []grid.Rect{{Last: last}}, false
	}
	var first grid.Pos
	if len(s.tables) > 0 {
		first = grid.Pos{Row: max(0, s.tables[0].First.Row-tail), Col: max(0, s.tables[0].First.Col-1)}
	}
	starts := []grid.Pos{{Row: last.Row - tail + 1, Col: last.Col - tail + 1}}
	for _, p := range s.pieces {
		if p.Class == model.Suspect && len(starts) <= mostSuspects {
			starts = append(starts, grid.Pos{Row: p.First.Row - 1, Col: p.First.Col - 1})
		}
	}
	rows, cols := [][2]int{{first.Row, first.Row + firstRows - 1}}, [][2]int{{first.Col, first.Col + firstCols - 1}}
	for _, p := range starts {
		rows, cols = append(rows, [2]int{max(p.Row, 0), p.Row + tail - 1}), append(cols, [2]int{max(p.Col, 0), p.Col + tail - 1})
	}
	for _, r := range rows {
		for _, c := range cols {
			windows = append(windows, grid.Span(grid.Pos{Row: r[0], Col: c[0]}, grid.Pos{Row: r[1], Col: c[1]}))
		}
	}
	return windows, true
}
