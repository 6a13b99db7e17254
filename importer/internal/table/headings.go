package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// nameLines gives each line of an axis its heading.
func (f *frame) nameLines(a *Axis) {
	if len(a.Tiers) > 0 {
		if a.Across {
			a.Tiers = append(a.Tiers[:1], f.header-1)
		}
		if !f.nameBySubheadings(a) && !f.nameByRepeats(a) {
			f.nameByTiers(a)
		}
	}
	for i := range a.Lines {
		l := &a.Lines[i]
		if l.Heading == "" {
			f.nameFromFarEnd(a, l)
		}
		l.Label = label.Parse(l.Heading)
	}
}

func (f *frame) nameByTiers(a *Axis) {
	if !a.Across && len(a.Tiers) > 1 {
		best := f.bestTier(a)
		a.Tiers = slices.Insert(slices.DeleteFunc(a.Tiers, func(tier int) bool { return tier == best }), 0, best)
	}
	for i := range a.Lines {
		f.nameByFirstFilled(a, &a.Lines[i])
	}
	if a.Across {
		f.takeCaption(a)
		f.joinHeadings(a)
		f.joinLabels(a)
	} else {
		f.carryNamesOverPeriods(a)
	}
}

// carryNamesOverPeriods reads a list in which, as in a pivot table, a place is written once for all its periods.
func (f *frame) carryNamesOverPeriods(rows *Axis) {
	places := rows.Tiers[0]
	i := slices.IndexFunc(rows.Tiers, func(col int) bool {
		heading := f.heading(col)
		return col > places && role.KeyIn(heading, label.Parse(heading)) == role.Period
	})
	if i < 0 {
		return
	}
	for n := 1; n < len(rows.Lines); n++ {
		above, l := &rows.Lines[n-1], &rows.Lines[n]
		period := at(l.Index, rows.Tiers[i])
		if f.text(at(l.Index, places)) != "" || f.text(period) == "" {
			continue
		}
		if above.At.Col == places && !f.label(period).Has(label.Total) {
			l.Heading, l.At = above.Heading, above.At
		}
	}
}

// takeCaption makes a title of a heading such as "Cost per ton" that stands alone over several columns.
func (f *frame) takeCaption(a *Axis) {
	i := slices.IndexFunc(a.Lines, func(l Line) bool { return !isLabel(l.Heading) })
	if i < 0 || i+1 == len(a.Lines) {
		return
	}
	if next := a.Lines[i+1]; next.Heading != "" || next.Sign != 0 {
		return
	}
	caption := &a.Lines[i]
	headedLater := func(o Line) bool { return o.Index > caption.Index && o.Heading != "" && !isLabel(o.Heading) }
	if l := label.Parse(caption.Heading); l.Has(label.Objective|label.To) && !a.Has(headedLater) {
		f.t.Titles, caption.Heading = append(f.t.Titles, Title{Text: caption.Heading, Label: l, Distance: 1}), ""
	}
}

// joinHeadings reads a header of two rows, if the lower one alone does not tell the columns apart.
func (f *frame) joinHeadings(a *Axis) {
	seen, repeats := map[string]bool{}, false
	for _, l := range a.Lines {
		if f.text(at(f.header-1, l.Index)) == "" && !isLabel(l.Heading) {
			return
		}
		repeats, seen[l.Heading] = repeats || seen[l.Heading], true
	}
	for i, l := range a.Lines {
		if above := at(f.header-1, l.Index); repeats && l.At != above && f.text(above) != "" {
			a.Lines[i].Heading, a.Lines[i].At = f.text(above)+" "+l.Heading, above
		}
	}
}

// joinLabels reads a label that is broken over the two rows of a header, as "Fixed" over "Cost" or "Capacity" over "(t)".
func (f *frame) joinLabels(a *Axis) {
	for i := range a.Lines {
		l := &a.Lines[i]
		above := at(f.header-1, l.Index)
		if l.At == above || f.class(above) != cell.Word || f.text(above) == "" {
			continue
		}
		own, whole := label.Parse(l.Heading), label.Parse(f.text(above)+" "+l.Heading)
		unit := strings.HasPrefix(l.Heading, "(") || strings.HasPrefix(l.Heading, "[")
		ownQuantity := role.QuantityIn(own) != role.None
		glossed := unit || f.label(above).IsBound() && ownQuantity
		completesQuantity := glossed && role.QuantityIn(whole) != role.None
		couldBeSecondLine := unit || own.Plain
		saysNothingAlone := couldBeSecondLine && !ownQuantity && role.AttributeIn(own) == role.None
		if completesQuantity || saysNothingAlone && role.AttributeIn(whole) != role.None {
			l.Heading, l.At = f.text(above)+" "+l.Heading, above
		}
	}
}

func (f *frame) nameByFirstFilled(a *Axis, l *Line) {
	l.At = a.Pos(l.Index, a.Tiers[0])
	for i, tier := range a.Tiers {
		p := a.Pos(l.Index, tier)
		text := f.text(p)
		// A caption over all the places is no name for the one that it happens to start at.
		if text != "" && (i == 0 || !label.Parse(text).NamesPlaces()) {
			l.Heading, l.At = text, p
			return
		}
	}
}

// bestTier returns the column with the most different names: words before numbers, and the left before the right.
func (f *frame) bestTier(a *Axis) int {
	best, bestScore := a.Tiers[0], -2
	for _, tier := range a.Tiers {
		seen, words := map[string]bool{}, 0
		for _, l := range a.Lines {
			p := a.Pos(l.Index, tier)
			if f.text(p) == "" {
				continue
			}
			heading := f.label(p)
			if heading.Plain && (role.QuantityIn(heading) != role.None || heading.Has(label.Total|label.From|label.To)) {
				continue
			}
			if seen[f.text(p)] = true; f.class(p) != cell.Value {
				words = 2
			}
		}
		if heading := f.heading(tier); role.KeyIn(heading, label.Parse(heading)) != role.None {
			seen, words = nil, -1
		} else if label.Parse(heading).NamesCodes() {
			words--
		}
		if score := 4*len(seen) + words; score > bestScore || score == bestScore && len(seen) > 1 {
			best, bestScore = tier, score
		}
	}
	return best
}

// nameFromFarEnd finds a label that stands after its row, or under its column.
func (f *frame) nameFromFarEnd(a *Axis, l *Line) {
	other := f.t.Other(a).Lines
	if len(other) == 0 {
		return
	}
	last := other[len(other)-1].Index
	if len(a.Tiers) == 0 {
		l.At = a.Pos(l.Index, other[0].Index)
	}
	for cross := last; cross <= last+1; cross++ {
		p := a.Pos(l.Index, cross)
		own := cross > last || l.Index == a.Lines[len(a.Lines)-1].Index && !a.Across
		heading := f.label(p)
		namesQuantity := own && heading.Plain && role.QuantityIn(heading) != role.None
		if namesQuantity && f.class(a.Pos(l.Index, cross+1)) == cell.Blank {
			l.Heading, l.At = f.text(p), p
		}
	}
}

// headNames records the headings over the columns of names.
func (f *frame) headNames() {
	for _, col := range f.t.Rows.Tiers {
		heading := f.heading(col)
		f.t.Names = append(f.t.Names, Line{Index: col, Heading: heading, At: at(max(f.header, 0), col), Label: label.Parse(heading), Textual: true})
	}
}

// nameByCorner reads a corner like "Supply \ Demand", which heads the column under it and the row beside it.
func (f *frame) nameByCorner() {
	if len(f.t.Rows.Lines) < 2 || len(f.t.Cols.Lines) < 2 {
		return
	}
	row, col := &f.t.Rows.Lines[0], &f.t.Cols.Lines[0]
	corner := at(row.Index, col.Index)
	text := f.g.At(corner).Text
	under, beside, _ := strings.Cut(strings.ReplaceAll(text, "/", `\`), `\`)
	if row.Heading+col.Heading != "" || !label.Parse(text).NamesBothSides() {
		return
	}
	// "Demand/Supply" need not follow the order of rows and columns.
	if role.QuantityIn(label.Parse(under)) != role.Supply && !strings.Contains(text, `\`) {
		return
	}
	col.Heading, col.At, col.Label = strings.TrimSpace(under), corner, label.Parse(under)
	row.Heading, row.At, row.Label = strings.TrimSpace(beside), corner, label.Parse(beside)
}
