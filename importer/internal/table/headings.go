package table

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// nameLines gives each line of an axis its heading.
func (f *frame) nameLines(a *Axis) {
	if len(a.tiers) > 0 {
		if a.Across {
			a.tiers = append(a.tiers[:1], f.header-1)
		}
		if !f.nameBySubheadings(a) {
			f.nameByTiers(a)
		}
	}
	for i := range a.lines {
		l := &a.lines[i]
		if l.Heading == "" {
			f.nameFromFarEnd(a, l)
		}
		l.Label = label.Parse(l.Heading)
	}
}

func (f *frame) nameByTiers(a *Axis) {
	if !a.Across && len(a.tiers) > 1 {
		best := f.bestTier(a)
		a.tiers = slices.Insert(slices.DeleteFunc(a.tiers, func(tier int) bool { return tier == best }), 0, best)
	}
	for i := range a.lines {
		f.nameByFirstFilled(a, &a.lines[i])
	}
	if a.Across {
		f.takeCaption(a)
		f.joinHeadings(a)
	}
}

// takeCaption makes a title of a heading such as "Cost per ton" that stands alone over several columns.
func (f *frame) takeCaption(a *Axis) {
	i := slices.IndexFunc(a.lines, func(l Line) bool { return !isLabel(l.Heading) })
	if i < 0 || i+1 == len(a.lines) || a.lines[i+1].Heading != "" || a.lines[i+1].Sign != 0 {
		return
	}
	caption := &a.lines[i]
	if l := label.Parse(caption.Heading); l.Has(label.Objective|label.To) && !a.has(func(o Line) bool { return o.Index > caption.Index && o.Heading != "" && !isLabel(o.Heading) }) {
		f.t.Titles, caption.Heading = append(f.t.Titles, Title{Text: caption.Heading, Label: l, Distance: 1}), ""
	}
}

// joinHeadings reads a header of two rows, if the lower one alone does not tell the columns apart.
func (f *frame) joinHeadings(a *Axis) {
	seen, repeats := map[string]bool{}, false
	for _, l := range a.lines {
		if f.text(at(f.header-1, l.Index)) == "" && !isLabel(l.Heading) {
			return
		}
		repeats, seen[l.Heading] = repeats || seen[l.Heading], true
	}
	for i, l := range a.lines {
		if above := at(f.header-1, l.Index); repeats && l.At != above && f.text(above) != "" {
			a.lines[i].Heading, a.lines[i].At = f.text(above)+" "+l.Heading, above
		}
	}
}

func (f *frame) nameByFirstFilled(a *Axis, l *Line) {
	l.At = a.Pos(l.Index, a.tiers[0])
	for i, tier := range a.tiers {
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
	best, bestScore := a.tiers[0], -2
	for _, tier := range a.tiers {
		seen, words := map[string]bool{}, 0
		for _, l := range a.lines {
			p := a.Pos(l.Index, tier)
			if heading := f.label(p); f.text(p) == "" || heading.Plain && (RoleOf(heading) != Place || heading.Has(label.Total|label.From|label.To)) {
				continue
			}
			if seen[f.text(p)] = true; f.class(p) != cell.Value {
				words = 2
			}
		}
		if isCode(f.heading(tier)) {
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
	if len(a.tiers) < 2 {
		return false
	}
	bounds := f.subheadings(a)
	if bounds == nil {
		return false
	}
	for start := 0; start < len(a.lines); {
		if bounds[start] == label.Whole {
			f.nameByFirstFilled(a, &a.lines[start])
			start++
			continue
		}
		end, parts := start, []Part(nil)
		for ; end < len(a.lines) && bounds[end] != label.Whole && !startsOver(parts, bounds[end]); end++ {
			if end > start && f.namesAnother(a, start, end) {
				break
			}
			parts = append(parts, Part{end, bounds[end]})
		}
		name, nameAt := f.sharedHeading(a, a.lines[start:end])
		for i := start; i < end; i++ {
			l := &a.lines[i]
			l.Heading, l.At, l.sub, l.Bound = name, nameAt, f.text(a.Pos(l.Index, a.tiers[0])), bounds[i]
			if name == "" {
				l.Heading, l.At, l.sub, l.Bound = l.sub, a.Pos(l.Index, a.tiers[0]), "", label.Whole
			}
		}
		start = end
	}
	a.tiers = a.tiers[1:2]
	return true
}

func (f *frame) sharedHeading(a *Axis, lines []Line) (string, grid.Pos) {
	for _, l := range lines {
		if p := a.Pos(l.Index, a.tiers[1]); f.text(p) != "" {
			return f.text(p), p
		}
	}
	return "", grid.Pos{}
}

func (f *frame) namesAnother(a *Axis, start, i int) bool {
	name, _ := f.sharedHeading(a, a.lines[start:i])
	own := f.text(a.Pos(a.lines[i].Index, a.tiers[1]))
	return name != "" && own != "" && own != name
}

var boundLetters = map[string]label.Bound{"l": label.Low, "m": label.Likely, "u": label.High, "h": label.High}

// overSubheadings reports whether the number at p is a place's name, over columns headed Low and High.
func (s survey) overSubheadings(p grid.Pos) bool {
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
	bounds, worded, lettered, lows := make([]label.Bound, len(a.lines)), 0, 0, 0
	for i, line := range a.lines {
		text := f.text(a.Pos(line.Index, a.tiers[0]))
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
	other := f.t.Other(a).lines
	if len(other) == 0 {
		return
	}
	last := other[len(other)-1].Index
	if len(a.tiers) == 0 {
		l.At = a.Pos(l.Index, other[0].Index)
	}
	for cross := last; cross <= last+1; cross++ {
		p := a.Pos(l.Index, cross)
		own := cross > last || l.Index == a.lines[len(a.lines)-1].Index && !a.Across
		if heading := f.label(p); own && heading.Plain && RoleOf(heading) != Place && f.class(a.Pos(l.Index, cross+1)) == cell.Blank {
			l.Heading, l.At = f.text(p), p
		}
	}
}
