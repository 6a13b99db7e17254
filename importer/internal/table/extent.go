package table

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// heading returns the text over a column. One that spans two rows is stored in the upper.
func (f *frame) heading(col int) string {
	if f.header == none {
		return ""
	}
	if text := f.text(at(f.header, col)); text != "" || f.class(at(f.header-1, col)) != cell.Word {
		return text
	}
	return f.text(at(f.header-1, col))
}

// findNames finds the columns that name the rows, and returns the first column after them.
func (f *frame) findNames() int {
	first := f.seed.Col
	for col, gap := f.seed.Col, 0; col >= 0 && gap <= widestGap; col-- {
		t := f.column(col, f.probe)
		switch {
		case t.taken > 0:
			return first
		case t.filled() == 0 && f.labelBelow(col), t.filled() > 0 && f.holdsNames(col, t):
			return f.takeNames(col)
		case t.filled() > 0:
			first, gap = col, 0
		case f.heading(col) == "":
			gap++
		}
	}
	return first
}

// holdsNames tells a column of names, which may be numbers, from one of values, which may have faults.
func (f *frame) holdsNames(col int, t tally) bool {
	left := f.column(col-1, f.probe)
	if beyond := f.column(col-2, f.probe); left.filled() == 0 && beyond.values == 0 {
		left = beyond
	}
	namedAlready := left.names() > 0 && 2*left.filled() > len(f.probe)
	heading := f.heading(col)
	l := label.Parse(heading)
	switch {
	case t.signs > 0 && t.values+t.words == 0:
		return false
	case t.values == 0 && t.words > 0:
		return !namedAlready || !f.quantityBelow(col)
	case t.values == 0:
		return t.eithers > 0 && t.distinct() && (!namedAlready || heading == "")
	case namedAlready:
		return t.numbering() && l.Has(label.Place) && namesPlaces(l) && namesPlaces(label.Parse(f.heading(col-1))) && isCode(heading)
	case t.names() > 0:
		return true
	case left.filled() == 0 && f.labelBelow(col-1), left.values > 0, f.column(col+1, f.probe).filled()+f.column(col+2, f.probe).filled() == 0:
		return false
	case f.labelBelow(col):
		return true
	case left.words > 0 && RoleOf(label.Parse(left.cells[len(left.cells)-1].Text)) != Place:
		return false
	}
	titled := heading == "" && f.header != none || isCorner(heading) && !l.IsBound()
	return titled && t.wholes == t.values || t.distinct() && titled || t.numbering() && len(f.probe) > 1 && RoleOf(l) == Place
}

// isCode reports whether a heading announces the numbers of places.
func isCode(heading string) bool {
	key := label.Parse(heading).Stem
	return slices.ContainsFunc([]string{"id", "code", "no", "nr", "number", "zip"}, func(word string) bool {
		return key == word || len(key) > len(word) && key[len(key)-len(word)-1:] == " "+word
	})
}

// labelBelow reports whether a label such as Demand stands in the column, beside the body's last rows.
func (f *frame) labelBelow(col int) bool {
	for row, gap := f.seed.Row, 0; col >= 0 && gap <= widestGap; row++ {
		if f.claimed.Has(at(row, col)) {
			return false
		}
		if f.class(at(row, col)) == cell.Word {
			return RoleOf(f.label(at(row, col))) != Place && f.class(at(row, col+1)) == cell.Value
		}
		if gap++; f.g.At(at(row, f.seed.Col)).Kind != grid.Blank {
			gap = 0
		}
	}
	return false
}

// quantityBelow reports whether a column has a number in a row such as Demand. It is then a place, whatever words it holds.
func (f *frame) quantityBelow(col int) bool {
	for row, gap := f.seed.Row, 0; gap <= widestGap; row++ {
		name := f.nameBeside(at(row, col))
		if f.class(at(row, col)) == cell.Value {
			return RoleOf(label.Parse(name)) != Place && f.class(at(row-1, col)) != cell.Blank
		}
		if gap++; name != "" {
			gap = 0
		}
	}
	return false
}

// takeNames records the column of names with the others that adjoin it, and returns the next column.
func (f *frame) takeNames(col int) int {
	const mostTiers = 6
	first, last := col, col
	for last-first < mostTiers && f.column(last+1, f.probe).wordy() && !f.quantityBelow(last+1) && RoleOf(label.Parse(f.heading(last+1))) == Place {
		last++
	}
	for first > 0 && last-first < mostTiers {
		if t := f.column(first-1, f.probe); t.taken > 0 || t.filled() == 0 || t.values > 0 && !t.numbering() {
			break
		}
		first--
	}
	for tier := last; tier >= first; tier-- {
		f.t.Rows.tiers = append(f.t.Rows.tiers, tier)
	}
	return last + 1
}

// findColumns takes columns up to a wide gap or the start of another table.
func (f *frame) findColumns(first int) {
	var (
		lines      []Line
		kept, sign int
		seen       = map[string]bool{}
	)
	for col, gap, parted := first, 0, false; gap <= widestGap; col++ {
		t, heading := f.column(col, f.probe), f.heading(col)
		if t.taken > 0 || f.header != none && f.claimed.Has(at(f.header, col)) {
			break
		}
		if t.signs > 0 && t.values+t.words == 0 {
			sign, gap = col, 0
			continue
		}
		if t.filled() == 0 && heading == "" {
			gap, parted = gap+1, kept > 0
			continue
		}
		repeated := seen[heading] && !label.Parse(heading).IsBound()
		if col > f.seed.Col && t.filled() > 0 && sign == 0 && f.startsAnother(col, t, parted, repeated) {
			break
		}
		lines, seen[heading] = append(lines, Line{Index: col, Sign: sign, loose: parted, textual: t.values == 0 && t.words > 0}), true
		if gap, sign = 0, 0; t.filled() > 0 || !parted {
			kept, parted = len(lines), false
		}
	}
	f.t.Cols.lines = lines[:kept]
}

// startsAnother reports whether a column belongs to a table or a note at the side.
func (f *frame) startsAnother(col int, t tally, parted, repeated bool) bool {
	heading := f.heading(col)
	role := RoleOf(label.Parse(heading))
	switch {
	case t.wordy():
		if role != Place && !namesPlaces(label.Parse(heading)) && f.column(col+1, f.probe).values == 0 {
			return false
		}
		return parted || heading == "" || t.distinct() && t.filled() > 1 && f.column(col+1, f.probe).values > 0
	case !parted:
		return t.numbering() && namesPlaces(label.Parse(heading)) && isLabel(f.heading(col-1)) && isLabel(f.heading(col+1))
	case f.class(at(f.header, col)) == cell.Value && namesPlaces(f.label(at(f.header-1, col))) && f.class(at(f.header-1, col+1)) == cell.Word:
		return true // a list that starts a row higher
	case heading == "":
		return f.column(col+1, f.probe).signs == 0
	}
	l, next := label.Parse(heading), f.heading(col+1)
	numbered := t.words > 0 || t.wholes == t.values
	corner := isCorner(heading) && !l.IsBound() && !isLabel(next)
	if namesPlaces(l) {
		corner = next != "" || t.words > 0 || l.Has(label.From|label.To)
	}
	return repeated || role == Place && (numbered && corner || t.words > 1) || f.inSetting(at(f.probe[0], col))
}

// rowHeading returns the nearest text in the columns of names.
func (f *frame) rowHeading(row int) string {
	for _, col := range f.t.Rows.tiers {
		if text := f.text(at(row, col)); text != "" {
			return text
		}
	}
	return ""
}

// sample returns the first and the last columns.
func (f *frame) sample() []int {
	var cols []int
	for i, l := range f.t.Cols.lines {
		if i < probeSize/2 || i >= len(f.t.Cols.lines)-probeSize/2 {
			cols = append(cols, l.Index)
		}
	}
	return cols
}

// rowWalk is the state of the walk down a table's rows.
type rowWalk struct {
	sample []int
	// parted is set after a blank row or a caption, and closed after a label such as Demand that follows places.
	parted, closed bool
	sign           int
}

// findRows takes rows down to a wide gap or the start of another table.
func (f *frame) findRows() {
	w := rowWalk{sample: f.sample()}
	if len(w.sample) == 0 {
		return
	}
	first := f.seed.Row
	for row := first - 1; f.header != none && row > f.header; row-- {
		if t := f.row(row, w.sample); t.dashes+t.eithers > 0 && t.words == 0 {
			first = row // all its lanes are closed
		}
	}
	for row, gap := first, 0; gap <= widestGap; row++ {
		t, name := f.wholeRow(row, w.sample), f.rowHeading(row)
		switch {
		case t.taken > 0:
			return
		case t.signs > 0 && t.values+t.words == 0:
			w.sign, gap = row, 0
		case t.filled() == 0 && name == "":
			w.parted, gap = true, gap+1
		case t.filled() == 0:
			if l := label.Parse(name); (w.parted || l.Plain) && l.Has(label.Supply|label.Demand|label.Objective|label.Shipments) {
				return
			}
		case row > f.seed.Row && f.endsBefore(row, t, name, &w):
			return
		default:
			f.t.Rows.lines = append(f.t.Rows.lines, Line{Index: row, Sign: w.sign, loose: w.parted, textual: t.values == 0 && t.words > 0})
			if len(f.t.Rows.lines) > 1 && t.filled() < len(w.sample) {
				l := label.Parse(name)
				w.closed = w.closed || l.Plain && RoleOf(l) != Place
			}
			w.parted, w.sign, gap = false, 0, 0
		}
	}
}

// wholeRow tallies the sample of a row, or looks further if that is blank.
func (f *frame) wholeRow(row int, sample []int) tally {
	t := f.row(row, sample)
	if t.filled() == 0 && len(sample) < len(f.t.Cols.lines) {
		for p := range f.g.In(grid.Span(at(row, sample[0]), at(row, sample[len(sample)-1]))) {
			if f.count(&t, p); t.filled() > 0 {
				break
			}
		}
	}
	return t
}

// endsBefore reports whether a row belongs to a table, a setting or a note below.
func (f *frame) endsBefore(row int, t tally, name string, w *rowWalk) bool {
	if f.isSettingRow(row, t, w) {
		return true
	}
	if !w.parted && t.words == 0 && name != "" && !t.wordy() && !t.numbering() {
		return false
	}
	if f.isHeaderRow(row, t, name, w) {
		return true
	}
	if !w.parted || w.sign != 0 {
		return false
	}
	l, beyond := label.Parse(name), w.sample[len(w.sample)-1]+1
	switch {
	case isCorner(name) && !l.Has(label.Shipments) && (l.Has(label.Objective) || f.text(at(row, beyond)) != ""):
		return true
	case name == "":
		return f.row(row+1, w.sample).signs == 0
	case RoleOf(l) != Place, l.Is(label.Total | label.Shipments | label.Leftover):
		return false
	}
	lastFilled := len(w.sample) > 2 && f.text(at(row, w.sample[len(w.sample)-1])) != ""
	return w.closed || 2*t.filled() <= len(w.sample) && !lastFilled
}

func (f *frame) isSettingRow(row int, t tally, w *rowWalk) bool {
	for _, col := range f.t.Rows.tiers {
		if name, ok := SettingName(f.text(at(row, col))); ok {
			return w.parted || w.closed || t.values == 0 || 2*t.filled() < len(w.sample) || !couldNamePlace(name)
		}
	}
	return false
}

func (f *frame) isHeaderRow(row int, t tally, name string, w *rowWalk) bool {
	labelled := slices.ContainsFunc(t.cells, func(c grid.Cell) bool {
		l := label.Parse(c.Text)
		return l.Plain && (RoleOf(l) != Place || l.IsBound() || l.Has(label.Objective|label.Total))
	})
	repeats := f.header != none && t.filled() > 1 && !slices.ContainsFunc(w.sample, func(col int) bool {
		text := f.text(at(row, col))
		return text != "" && text != f.text(at(f.header, col))
	})
	switch {
	case labelled && (name != "" || t.values != t.filled()-1 || f.row(row+1, w.sample).values > 0):
		return true
	case t.wordy():
		last := w.sample[len(w.sample)-1]
		return w.parted || repeats || name == "" || f.header == none || 2*t.filled() < len(w.sample) ||
			f.rowHeading(row-1) != "" && f.row(row-1, w.sample).filled() == 0 ||
			t.distinct() && (t.words > t.eithers || isCorner(name)) && (t.filled() > 1 || f.class(at(row, last+1)) == cell.Word) && f.row(row+1, w.sample).values > 0
	case repeats:
		return w.parted || name == "" || isCorner(name)
	}
	if !w.parted || !t.numbering() || t.values < 2 || name != "" && !isCorner(name) {
		return false
	}
	// "Shipped" may head a block of numbered places, or a row of totals.
	next := f.row(row+1, w.sample)
	return next.values+next.dashes > 0 && (name != "" && !label.Parse(name).Has(label.Shipments) || repeatsHeader(t, f.headings()))
}

func (f *frame) headings() []string {
	headings := make([]string, len(f.t.Cols.lines))
	for i, l := range f.t.Cols.lines {
		headings[i] = f.heading(l.Index)
	}
	return headings
}
