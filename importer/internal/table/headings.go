package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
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
	}
}

// takeCaption makes a title of a heading such as "Cost per ton" that stands alone over several columns.
func (f *frame) takeCaption(a *Axis) {
	i := slices.IndexFunc(a.Lines, func(l Line) bool { return !isLabel(l.Heading) })
	if i < 0 || i+1 == len(a.Lines) || a.Lines[i+1].Heading != "" || a.Lines[i+1].Sign != 0 {
		return
	}
	caption := &a.Lines[i]
	if l := label.Parse(caption.Heading); l.Has(label.Objective|label.To) && !a.Has(func(o Line) bool { return o.Index > caption.Index && o.Heading != "" && !isLabel(o.Heading) }) {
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

func (f *frame) nameByFirstFilled(a *Axis, l *Line) {
	l.At = a.Pos(l.Index, a.Tiers[0])
	for i, tier := range a.Tiers {
		p := a.Pos(l.Index, tier)
		text := f.text(p)
		// A caption over all the places is no name for the one that it happens to start at.
		if text != "" && (i == 0 || !namesPlaces(label.Parse(text))) {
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
			if heading := f.label(p); f.text(p) == "" || heading.Plain && (RoleOf(heading) != Place || heading.Has(label.Total|label.From|label.To)) {
				continue
			}
			if seen[f.text(p)] = true; f.class(p) != cell.Value {
				words = 2
			}
		}
		if heading := f.heading(tier); KeyOf(heading, label.Parse(heading)) != Place {
			seen, words = nil, -1
		} else if isCode(heading) {
			words--
		}
		if score := 4*len(seen) + words; score > bestScore || score == bestScore && len(seen) > 1 {
			best, bestScore = tier, score
		}
	}
	return best
}

// nameBySubheadings names lines headed Low and High after the heading that they share.
func (f *frame) nameBySubheadings(a *Axis) bool {
	if len(a.Tiers) < 2 {
		return false
	}
	bounds := f.subheadings(a)
	if bounds == nil {
		return false
	}
	for start := 0; start < len(a.Lines); {
		if bounds[start] == label.Whole {
			f.nameByFirstFilled(a, &a.Lines[start])
			start++
			continue
		}
		end, parts := start, []Part(nil)
		for ; end < len(a.Lines) && bounds[end] != label.Whole && !startsOver(parts, bounds[end]); end++ {
			if end > start && f.namesAnother(a, start, end) {
				break
			}
			parts = append(parts, Part{end, bounds[end]})
		}
		name, nameAt := f.sharedHeading(a, a.Lines[start:end])
		for i := start; i < end; i++ {
			l := &a.Lines[i]
			l.Heading, l.At, l.Sub, l.SubBound = name, nameAt, f.text(a.Pos(l.Index, a.Tiers[0])), bounds[i]
			if name == "" {
				l.Heading, l.At, l.Sub, l.SubBound = l.Sub, a.Pos(l.Index, a.Tiers[0]), "", label.Whole
			}
		}
		start = end
	}
	a.Tiers = a.Tiers[1:2]
	return true
}

func (f *frame) sharedHeading(a *Axis, lines []Line) (string, grid.Pos) {
	for _, l := range lines {
		if p := a.Pos(l.Index, a.Tiers[1]); f.text(p) != "" {
			return f.text(p), p
		}
	}
	return "", grid.Pos{}
}

func (f *frame) namesAnother(a *Axis, start, i int) bool {
	name, _ := f.sharedHeading(a, a.Lines[start:i])
	own := f.text(a.Pos(a.Lines[i].Index, a.Tiers[1]))
	return name != "" && own != "" && own != name
}

var boundLetters = map[string]label.Bound{"l": label.Low, "m": label.Likely, "u": label.High, "h": label.High}

// overSubheadings reports whether the number at p is a place's name, over columns headed Low and High.
func (s scanner) overSubheadings(p grid.Pos) bool {
	isBound := func(col int) bool {
		text := s.text(at(p.Row+1, col))
		return boundLetters[label.Key(text)] != label.Whole || s.label(at(p.Row+1, col)).IsBound()
	}
	// M, M is two closed lanes.
	another := func(col int) bool { return isBound(col) && s.text(at(p.Row+1, col)) != s.text(at(p.Row+1, p.Col)) }
	return isBound(p.Col) && (another(p.Col-1) || another(p.Col+1)) && s.class(at(p.Row+2, p.Col)) != cell.Word
}

// subheadings returns each line's bound, or nil if the nearest headings are not bounds.
func (f *frame) subheadings(a *Axis) []label.Bound {
	bounds, worded, lettered, lows := make([]label.Bound, len(a.Lines)), 0, 0, 0
	for i, line := range a.Lines {
		text := f.text(a.Pos(line.Index, a.Tiers[0]))
		if l := label.Parse(text); l.IsBound() {
			bounds[i] = l.Bound()
			worded++
		} else if bound, ok := boundLetters[label.Key(text)]; ok {
			if bounds[i] = bound; bound == label.Low {
				lows++
			}
			lettered++
		}
	}
	if worded >= 2 && lettered == 0 || lows >= 2 {
		return bounds
	}
	return nil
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
		if heading := f.label(p); own && heading.Plain && RoleOf(heading) != Place && f.class(a.Pos(l.Index, cross+1)) == cell.Blank {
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

// nameByRepeats names columns after the places above them, if each place has the same few headings under it, of which one is for rates.
func (f *frame) nameByRepeats(a *Axis) bool {
	isRates := func(l Line) bool { return IsRates(f.label(at(f.header, l.Index))) }
	first := slices.IndexFunc(a.Lines, func(l Line) bool { return f.text(at(f.header-1, l.Index)) != "" && !isLabel(f.heading(l.Index)) })
	if !a.Across || first < 0 {
		return false
	}
	under := func(i int) string { return f.text(at(f.header, a.Lines[i].Index)) }
	width := slices.IndexFunc(a.Lines[first+1:], func(l Line) bool { return f.text(at(f.header, l.Index)) == under(first) }) + 1
	if width < 2 || under(first) == "" || len(slices.DeleteFunc(slices.Clone(a.Lines[first:first+width]), isRates)) != width-1 {
		return false
	}
	for i := range a.Lines {
		l := &a.Lines[i]
		if f.nameByFirstFilled(a, l); i >= first && under(i) == under(first+(i-first)%width) {
			l.At = at(f.header-1, a.Lines[i-(i-first)%width].Index)
			l.Heading, l.Under = f.text(l.At), under(i)
		}
	}
	return true
}

// IsRates reports whether a heading names a cost or a profit for each unit.
func IsRates(l label.Label) bool {
	return l.Has(label.Cost|label.Profit) && !l.Has(label.Total) || l.IsMoneyPerUnit()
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
	// "Demand/Supply" need not follow the order of rows and columns.
	if row.Heading+col.Heading != "" || !NamesBothSides(label.Parse(text)) || RoleOf(label.Parse(under)) != Supply && !strings.Contains(text, `\`) {
		return
	}
	col.Heading, col.At, col.Label = strings.TrimSpace(under), corner, label.Parse(under)
	row.Heading, row.At, row.Label = strings.TrimSpace(beside), corner, label.Parse(beside)
}

// NamesBothSides reports whether a heading is one like "Supply/Demand".
func NamesBothSides(l label.Label) bool {
	return l.Has(label.Supply) && l.Has(label.Demand) && l.Only(label.Supply|label.Demand)
}
