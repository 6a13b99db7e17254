package table

import (
	"context"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// none stands for a missing header row or column of names.
const none = -1

// frame is a table while its extent is being found.
type frame struct {
	survey
	// seed is the first value, and header the row of headings above it.
	seed   grid.Pos
	header int
	// probe lists the first rows of the body.
	probe []int
	t     *Table
}

// outline finds where a sheet's tables lie. Each grows from the first value that no earlier one has claimed.
func outline(ctx context.Context, g *grid.Grid) ([]*Table, error) {
	s := survey{g, g.NewSet()}
	var tables []*Table
	for p, c := range s.claimed.Others() {
		if p.Col == 0 && ctx.Err() != nil {
			break
		}
		if cell.Classify(c) != cell.Value || s.inSetting(p) || s.overSubheadings(p) {
			continue
		}
		t, err := s.grow(ctx, p, tables)
		if err != nil {
			return nil, err
		}
		s.claimed.Add(t.Rect)
		tables = append(tables, t)
	}
	// Of tables side by side, the left one is read first, even if it starts lower.
	for i := range tables {
		for k := i; k > max(0, i-probeSize) && tables[k].Last.Col < tables[k-1].First.Col && tables[k].First.Row <= tables[k-1].Last.Row; k-- {
			tables[k], tables[k-1] = tables[k-1], tables[k]
		}
	}
	return tables, ctx.Err()
}

func (s survey) grow(ctx context.Context, seed grid.Pos, earlier []*Table) (*Table, error) {
	window := s.window(seed)
	f := frame{survey: s, seed: seed, header: s.headerAbove(seed, window), t: &Table{Area: grid.Area{Grid: s.g, Rect: grid.Span(seed, seed)}}}
	f.t.Cols.Across = true
	if body := s.rowBelow(seed.Row, window); body != none && s.isNumberedHeader(seed, body, window, f.header != none, earlier) {
		f.header, f.seed.Row = seed.Row, body
	}
	f.probe = s.probeRows(f.seed.Row, window)
	if f.header != none {
		f.t.Cols.tiers = []int{f.header}
	}
	if ends, ok := f.routeEnds(); ok {
		return f.t, f.readRoutes(ctx, ends)
	}
	f.findColumns(f.findNames())
	f.findRows()
	f.nameLines(&f.t.Cols)
	f.nameLines(&f.t.Rows)
	f.enclose()
	return f.t, ctx.Err()
}

// headerAbove returns the row that names the window's columns.
func (s survey) headerAbove(seed grid.Pos, window []int) int {
	const farthest = 1000 // an empty block of shipments may lie between a Demand row and its header
	partial := none
	for row, gap := seed.Row-1, 0; row >= max(0, seed.Row-farthest) && gap <= widestGap; row-- {
		t := s.row(row, window)
		named := s.nameBeside(at(row, seed.Col)) != ""
		switch {
		case t.taken > 0 || t.values > 0 || s.inSetting(at(row, seed.Col)):
			return partial
		case t.words == 0 && (t.eithers == 0 || t.dashes > 0 || !t.distinct() || t.eithers == 1 && named):
			if !named && t.filled() == 0 {
				gap++
			}
		case t.names() > 1 || len(window) == 1 || len(window) == 2 && s.text(at(row, window[1])) != "":
			if above := s.row(row-1, window); s.holdsUnits(row, window) && above.names() >= t.names() && above.values+above.taken == 0 {
				return row - 1
			}
			return row
		case partial == none && s.text(at(row, window[0])) == "" && RoleOf(label.Parse(t.cells[0].Text)) != Place:
			partial = row // a lone Supply above numbers that have no names
		default:
			gap++
		}
	}
	return partial
}

// holdsUnits reports whether a row has texts such as "$/t" or "(pallets)" that only gloss the headings above.
func (s survey) holdsUnits(row int, window []int) bool {
	for _, col := range window {
		text := s.text(at(row, col))
		l := label.Parse(text)
		unit := strings.HasPrefix(text, "(") || strings.HasPrefix(text, "[") || strings.ContainsAny(text, "$€£¥") || l.Only(label.Measure)
		if text != "" && (!unit || l.Bound() != label.Whole || RoleOf(l) != Place) {
			return false
		}
	}
	return true
}

// rowBelow returns the next row that holds values in the window.
func (s survey) rowBelow(row int, window []int) int {
	for below := row + 1; below <= row+widestGap; below++ {
		switch t := s.row(below, window); {
		case t.values+t.dashes > 0:
			return below
		case t.taken > 0 || t.filled() > 0:
			return none
		}
	}
	return none
}

// isNumberedHeader reports whether the numbers at seed are the names of the columns below them.
func (s survey) isNumberedHeader(seed grid.Pos, body int, window []int, headed bool, earlier []*Table) bool {
	numbers := s.row(seed.Row, window)
	if !numbers.distinct() && !numbers.numbering() && headed {
		return false
	}
	labels, words := s.wordsOverValues(seed, body, window)
	names := s.filledBeside(at(body, seed.Col))
	corner, beside := "", s.text(names)
	if p := s.filledBeside(seed); p.Col >= names.Col-1 && (p.Col >= names.Col || s.text(at(body, p.Col)) != "") {
		corner = s.text(p)
	}
	switch {
	case labels > 0 && (!headed || s.class(at(seed.Row, window[len(window)-1]+1)) == cell.Word):
		return true
	case headed || !numbers.distinct():
		return false
	case words >= max(2, numbers.values):
		return true
	case beside == "":
		return false
	case corner == "":
		return numbers.values > 1 || numbers.numbering()
	case !numbers.numbering():
		return false
	case numbers.values == 1:
		const firstYear, lastYear = 1990, 2100
		year := numbers.cells[0].Number
		return isCorner(corner) && year >= firstYear && year <= lastYear
	}
	return isCorner(corner) || repeatsHeader(numbers, recentHeadings(earlier)) || countsFromOne(numbers) && RoleOf(label.Parse(corner)) == Place
}

// wordsOverValues counts the words in seed's row, on both sides of the window, that have a value under them.
func (s survey) wordsOverValues(seed grid.Pos, body int, window []int) (labels, words int) {
	for _, step := range []int{-1, 1} {
		col := seed.Col
		if step > 0 {
			col = window[len(window)-1]
		}
		for gap := 0; gap <= widestGap && col+step >= 0; gap++ {
			col += step
			p, under := at(seed.Row, col), s.class(at(body, col))
			if under == cell.Word || s.claimed.Has(p) || under != cell.Blank && s.class(p) == cell.Blank && under != cell.Sign {
				break
			}
			if s.class(p) != cell.Blank {
				gap = -1
			}
			if s.class(p) == cell.Word && under == cell.Value {
				l := s.label(p)
				if step < 0 && (isCorner(s.text(p)) || s.text(at(body, col-1)) == "") {
					break
				}
				if words++; step > 0 && (RoleOf(l) != Place || l.Is(label.Total|label.Shipments)) {
					labels++
				}
			}
		}
	}
	return labels, words
}

func countsFromOne(t tally) bool {
	for i, c := range t.cells {
		if c.Number != float64(i+1) {
			return false
		}
	}
	return true
}

// repeatsHeader reports whether all the numbers are among the headings.
func repeatsHeader(numbers tally, headings []string) bool {
	return !slices.ContainsFunc(numbers.cells, func(c grid.Cell) bool { return !slices.Contains(headings, c.String()) })
}

// recentHeadings returns the headings of the last few tables.
func recentHeadings(tables []*Table) (headings []string) {
	for _, t := range tables[max(0, len(tables)-4):] {
		for _, l := range t.Cols.lines {
			headings = append(headings, l.Heading)
		}
	}
	return headings
}

// enclose sets the table's range, and collects the titles around it.
func (f *frame) enclose() {
	t := f.t
	for _, a := range []*Axis{&t.Rows, &t.Cols} {
		for _, l := range a.lines {
			if t.Rect = t.With(a.Pos(l.Index, a.cross(f.seed))); l.Heading != "" {
				t.Rect = t.With(l.At)
			}
		}
	}
	for _, col := range t.Rows.tiers {
		t.Rect = t.With(at(f.seed.Row, col))
	}
	left := t.First.Col
	if len(t.Cols.lines) > 0 {
		left = t.Cols.lines[0].Index
	}
	if f.header != none {
		t.Rect = t.With(at(f.header, f.seed.Col))
		for row := f.header; row >= t.First.Row; row-- {
			f.addTitle(row, t.First.Col, left-1, 0)
		}
	}
	f.addTitlesAbove()
	if len(t.Rows.tiers) > 0 {
		f.addTitle(max(f.header, t.First.Row), t.First.Col-1, t.First.Col-1, 1)
	}
}

// cross returns p's index along the other axis.
func (a *Axis) cross(p grid.Pos) int {
	if a.Across {
		return p.Row
	}
	return p.Col
}

func (f *frame) addTitlesAbove() {
	const farthest = 4
	t := f.t
	for distance := 1; distance <= farthest; distance++ {
		if !f.addTitle(t.First.Row-distance, t.First.Col-1, t.Last.Col, distance) {
			return
		}
	}
}

// addTitle takes the first words in a stretch of a row. It returns false on meeting another table.
func (f *frame) addTitle(row, first, last, distance int) bool {
	if row < 0 || last < max(first, 0) {
		return true
	}
	found := 0
	for p, c := range f.g.In(grid.Rect{First: at(row, max(first, 0)), Last: at(row, last)}) {
		if f.claimed.Has(p) || f.inSetting(at(row, p.Col+1)) {
			return false
		}
		if text := cell.Trim(c.Text); cell.Classify(c) == cell.Word && found < 2 {
			f.t.Titles = append(f.t.Titles, Title{text, label.Parse(text), distance})
			found++
		}
	}
	return true
}
