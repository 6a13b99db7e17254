package table

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// This file reads headers of two tiers, in which each place has several lines.

// nameBySubheadings names lines headed Low and High after the heading that they share.
func (f *frame) nameBySubheadings(a *Axis) bool {
	if len(a.Tiers) < 2 {
		return false
	}
	bounds := f.subheadings(a)
	if bounds == nil || f.boundsDescribeRows(a) {
		return false
	}
	for start := 0; start < len(a.Lines); {
		if bounds[start] == label.Whole {
			f.nameByFirstFilled(a, &a.Lines[start])
			start++
			continue
		}
		end, parts := start, []label.Bound(nil)
		for ; end < len(a.Lines) && bounds[end] != label.Whole && !StartsOver(parts, bounds[end]); end++ {
			if end > start && f.namesAnother(a, start, end) {
				break
			}
			parts = append(parts, bounds[end])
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

// boundsDescribeRows reports whether High and Low stand under a heading such as Priority, in rows that each have a name of their own.
func (f *frame) boundsDescribeRows(a *Axis) bool {
	if a.Across || f.heading(a.Tiers[0]) == "" {
		return false
	}
	seen := map[string]bool{"": true}
	for _, l := range a.Lines {
		name := f.text(a.Pos(l.Index, a.Tiers[1]))
		if seen[name] {
			return false
		}
		seen[name] = true
	}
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

// overSubheadings reports whether the number at p is a place's name, over columns headed Low and High.
func (s scanner) overSubheadings(p grid.Pos) bool {
	isBound := func(col int) bool {
		text := s.text(at(p.Row+1, col))
		return label.BoundOfLetter(text) != label.Whole || s.label(at(p.Row+1, col)).IsBound()
	}
	// M, M is two closed lanes.
	another := func(col int) bool { return isBound(col) && s.text(at(p.Row+1, col)) != s.text(at(p.Row+1, p.Col)) }
	severalBounds := isBound(p.Col) && (another(p.Col-1) || another(p.Col+1))
	return severalBounds && s.class(at(p.Row+2, p.Col)) != cell.Word
}

// subheadings returns each line's bound, or nil if the nearest headings are not bounds.
func (f *frame) subheadings(a *Axis) []label.Bound {
	bounds, worded, lettered, lows := make([]label.Bound, len(a.Lines)), 0, 0, 0
	for i, line := range a.Lines {
		text := f.text(a.Pos(line.Index, a.Tiers[0]))
		if l := label.Parse(text); l.IsBound() {
			bounds[i] = l.Bound()
			worded++
		} else if bound := label.BoundOfLetter(text); bound != label.Whole {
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

// nameByRepeats names columns after the places above them, if each place has the same few headings under it, of which one is for rates.
func (f *frame) nameByRepeats(a *Axis) bool {
	isRates := func(l Line) bool { return f.label(at(f.header, l.Index)).NamesRates() }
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

// StartsOver reports whether a line with some bound belongs to the next place, after lines with these. A trapezoid has two likely values.
func StartsOver(earlier []label.Bound, bound label.Bound) bool {
	i := slices.Index(earlier, bound)
	return i >= 0 && (bound != label.Likely || i < len(earlier)-1)
}
