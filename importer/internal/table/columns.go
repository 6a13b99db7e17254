package table

import (
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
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
		case t.taken > 0, gap > 0 && f.endsLowerTable(col):
			return first
		case t.filled() == 0 && f.headsNoPlace(col) && f.labelBelow(col):
			return f.takeNames(col)
		case t.filled() > 0 && f.holdsNames(col, t):
			return f.takeNames(col)
		case t.filled() > 0:
			first, gap = col, 0
		case f.heading(col) == "":
			gap++
		}
	}
	return first
}

// endsLowerTable reports whether a column is the last of a table whose header is level with this one's first numbers.
func (f *frame) endsLowerTable(col int) bool {
	startsHere := func(col int) bool {
		return f.heading(col) == "" && f.class(at(f.seed.Row, col)) == cell.Word && f.class(at(f.seed.Row+1, col)) == cell.Value
	}
	return startsHere(col) && startsHere(col-1)
}

// holdsNames tells a column of names, which may be numbers, from one of values, which may have faults.
func (f *frame) holdsNames(col int, t tally) bool {
	left := f.column(col-1, f.probe)
	beyond := f.column(col-2, f.probe)
	spacerAtLeft := left.filled() == 0 && beyond.values+beyond.dashes == 0
	if spacerAtLeft && (f.header == none || f.heading(col) != "") {
		left = beyond
	}
	namedAlready := left.names() > 0 && 2*left.filled() > len(f.probe)
	switch heading := f.heading(col); {
	case t.isSigns(), left.words == 0 && f.withinHeader(col, t):
		return false
	case t.values == 0 && t.words > 0:
		return !namedAlready || !f.quantityBelow(col)
	case t.values == 0:
		couldBeNames := t.eithers > 0 && t.distinct()
		return couldBeNames && (!namedAlready || heading == "")
	case namedAlready:
		return t.numbering() && label.Parse(heading).NamesCodes() && label.Parse(f.heading(col-1)).NamesPlaces()
	}
	if t.words > 0 && (left.values == 0 || f.labelBelow(col)) {
		return true
	}
	return f.numbersPlaces(col, t, left)
}

// numbersPlaces reports whether a column of numbers, with no names to its left, holds the names itself.
func (f *frame) numbersPlaces(col int, t, left tally) bool {
	switch {
	case left.values+left.dashes > 0, f.column(col+1, f.probe).filled()+f.column(col+2, f.probe).filled() == 0 && f.heading(col+1) == "":
		return false
	case left.filled() == 0 && f.labelBelow(col-1), left.words > 0 && role.QuantityIn(label.Parse(left.cells()[left.filled()-1].Text)) != role.None:
		return false // Demand stands where the names would
	case f.labelBelow(col):
		return true
	}
	heading := f.heading(col)
	l := label.Parse(heading)
	named := role.AttributeIn(l)
	if named != role.None && f.namesFollow(col) {
		return false // the names are in the next column
	}
	if named == role.FixedCost && !countsFromOne(t) {
		return false // the heading says what the numbers are, and is no title in the corner
	}
	blankCorner := heading == "" && f.header != none
	if blankCorner || isCorner(heading) && !l.IsBound() {
		return t.wholes == t.values || t.distinct()
	}
	return t.numbering() && len(f.probe) > 1 && role.QuantityIn(l) == role.None
}

// namesFollow reports whether the run of filled columns after col has one of words alone.
func (f *frame) namesFollow(col int) bool {
	for col++; ; col++ {
		if t := f.column(col, f.probe); t.filled() == 0 || t.words == t.filled() {
			return t.words > 0
		}
	}
}

// withinHeader reports whether a column's heading follows another, and is not one for a column of names.
func (f *frame) withinHeader(col int, t tally) bool {
	return !f.headsNoPlace(col) && (t.words == 0 || !isCorner(f.heading(col)))
}

// headsNoPlace reports whether a column could be the first: it is not in the middle of a header.
func (f *frame) headsNoPlace(col int) bool {
	return f.heading(col) == "" || f.heading(col-1) == ""
}

// labelBelow reports whether a label such as Demand stands in the column, beside the body's last rows.
func (f *frame) labelBelow(col int) bool {
	for row, gap := f.seed.Row, 0; col >= 0 && gap <= widestGap; row++ {
		if f.claimed.Has(at(row, col)) {
			return false
		}
		if f.class(at(row, col)) == cell.Word {
			return role.QuantityIn(f.label(at(row, col))) != role.None && f.class(at(row, col+1)) == cell.Value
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
			return role.QuantityIn(label.Parse(name)) != role.None && f.class(at(row-1, col)) != cell.Blank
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
	isTier := func(col int) bool {
		t, heading := f.column(col, f.probe), f.heading(col)
		holdsKeys := func() bool {
			return t.values == 0 && t.names() > 0 && role.KeyIn(heading, label.Parse(heading)) != role.None
		}
		if (t.wordy() || holdsKeys()) && !f.quantityBelow(col) {
			return true
		}
		return isCorner(heading) && f.labelBelow(col)
	}
	for next := f.beside(last, 1); last-first < mostTiers; next = f.beside(last, 1) {
		if role.QuantityIn(label.Parse(f.heading(next))) != role.None || !isTier(next) {
			break
		}
		last = next
	}
	for next := f.beside(first, -1); next >= 0 && last-first < mostTiers; next = f.beside(first, -1) {
		// A place's number comes again beside each of its bounds.
		t := f.column(next, f.probe)
		numbered := t.numbering() || t.wholes == t.values && f.label(at(f.probe[0], first)).IsBound()
		holdsFigures := t.values > 0 && !numbered
		if t.taken > 0 || t.filled() == t.dashes || holdsFigures {
			break
		}
		first = next
	}
	for tier := last; tier >= first; tier = f.beside(tier, -1) {
		f.t.Rows.Tiers = append(f.t.Rows.Tiers, tier)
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
		if f.ignoresColumn(col) {
			continue
		}
		if t.isSigns() {
			sign, gap = col, 0
			continue
		}
		if t.filled() == 0 && heading == "" {
			gap, parted = gap+1, kept > 0
			continue
		}
		if kept > 0 && !parted && f.suppliesNames(t, heading) {
			f.t.Rows.Tiers = []int{col} // the names stand after the numbers, or among them
			if f.column(col+1, f.probe).filled() == 0 {
				break
			}
			continue
		}
		furtherColumn := col > f.seed.Col && t.filled() > 0 && sign == 0
		if furtherColumn && f.startsAnother(col, t, parted, seen[heading]) {
			break
		}
		lines, seen[heading] = append(roomy(lines), Line{Index: col, Sign: sign, Loose: parted, Textual: t.values == 0 && t.words > 0}), true
		if gap, sign = 0, 0; t.filled() > 0 || !parted {
			kept, parted = len(lines), false
		}
	}
	f.t.Cols.Lines = lines[:kept]
}

// beside returns the next column to the right, or with a step of −1 to the left, that is not ignored.
func (f *frame) beside(col, step int) int {
	col += step
	for col >= 0 && f.ignoresColumn(col) {
		col += step
	}
	return col
}

func (f *frame) ignoresColumn(col int) bool {
	return f.ignores(at(f.seed.Row, col)) && f.ignores(at(f.probe[len(f.probe)-1], col))
}

func (f *frame) suppliesNames(t tally, heading string) bool {
	if f.t.Rows.Tiers != nil {
		return false // the rows have their names
	}
	if !t.wordy() || isLabel(heading) {
		return false
	}
	return t.distinct() || label.Parse(heading).NamesPlaces()
}

// startsAnother reports whether a column belongs to a table or a note at the side.
func (f *frame) startsAnother(col int, t tally, parted, repeated bool) bool {
	heading := f.heading(col)
	if !parted && !t.wordy() {
		numbersPlaces := t.wholes == t.values && label.Parse(heading).NamesPlaces() && t.numbering()
		return numbersPlaces && isLabel(f.heading(col-1)) && isLabel(f.heading(col+1))
	}
	l, next := label.Parse(heading), f.column(col+1, f.probe)
	switch {
	case t.wordy():
		// A Supply column may be full of faults, and a Product column stands among the numbers.
		if role.QuantityIn(l) != role.None && next.values == 0 {
			return false
		}
		if !parted && role.KeyIn(heading, l) != role.None {
			return false
		}
		return f.namesAnotherTable(col, t, parted)
	case heading == "":
		return next.signs == 0
	case l.Has(label.Objective) && next.wordy() && f.startsLaneEnds(col+1):
		return true // a route list with its rates before its places
	}
	if repeated && !l.IsBound() {
		return true // only bounds come twice in one header
	}
	if f.inSetting(at(f.probe[0], col)) {
		return true
	}
	return role.QuantityIn(l) == role.None && (t.words > 1 || f.startsNumberedTable(col, t))
}

// startsLaneEnds reports whether a column of words is headed as places, or has another such column beside it.
func (f *frame) startsLaneEnds(col int) bool {
	return f.column(col+1, f.probe).wordy() || label.Parse(f.heading(col)).NamesPlaces()
}

func (f *frame) namesAnotherTable(col int, t tally, parted bool) bool {
	if parted || f.heading(col) == "" {
		return true
	}
	severalNames := t.distinct() && t.filled() > 1
	return severalNames && f.column(col+1, f.probe).values > 0
}

// startsNumberedTable reports whether a column after a gap holds the numbers that name another table's rows.
func (f *frame) startsNumberedTable(col int, t tally) bool {
	heading, next := f.heading(col), f.heading(col+1)
	switch l := label.Parse(heading); {
	case t.words == 0 && t.wholes < t.values:
		return false
	case f.class(at(f.header, col)) == cell.Value: // the other table's header may be a row higher
		return f.label(at(f.header-1, col)).NamesPlaces() && f.class(at(f.header-1, col+1)) == cell.Word
	case l.NamesPlaces():
		return next != "" || t.words > 0 || l.Has(label.From|label.To)
	default:
		if l.IsBound() { // High in a corner, as Low is in this table's
			return len(f.t.Rows.Tiers) > 0 && label.Parse(f.heading(f.t.Rows.Tiers[0])).IsBound()
		}
		return isCorner(heading) && !isLabel(next)
	}
}
