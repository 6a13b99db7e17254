package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Arrows part the ends of a lane wherever they stand, and dashes only under a heading such as Route.
var (
	arrows = []string{"-->", "->", "=>", "→", "⇒", "➔", "⟶", ">"}
	dashes = []string{" to ", " - ", "–", "—", "-", "/"}
)

// ends returns the places of a route list's row. A text that cannot be parted in just one way is all in from.
func (h routeHeader) ends(s scanner, row int) (from, to string) {
	if h.arrow == "" {
		return s.text(at(row, h.from)), s.text(at(row, h.to))
	}
	text := s.text(at(row, h.from))
	if strings.Count(text, h.arrow) != 1 {
		return text, ""
	}
	from, to, _ = strings.Cut(text, h.arrow)
	return cell.Trim(from), cell.Trim(to)
}

// joinedEnds finds a column that names both ends of each lane, as "Leeds -> Cork" does.
func (f *frame) joinedEnds(h routeHeader) (routeHeader, bool) {
	for col := h.first; col <= h.last; col++ {
		if !slices.ContainsFunc(f.probe, func(row int) bool {
			return f.g.At(at(row, col)).Kind == grid.Text && f.class(at(row, col)) == cell.Word
		}) {
			continue
		}
		marks := arrows
		if l := label.Parse(f.heading(col)); l.Is(label.Lane|label.From) && (l.Has(label.Lane) || l.Has(label.To)) && f.hasObjective(h) {
			marks = slices.Concat(arrows, dashes)
		}
		for _, mark := range marks {
			if h.from, h.to, h.arrow = col, col, mark; f.partsMost(h) {
				return h, true
			}
		}
	}
	return h, false
}

// partsMost reports whether the header's arrow parts most of the first rows, and some place comes again.
func (f *frame) partsMost(h routeHeader) bool {
	parted, again, seen := 0, false, map[string]bool{}
	for _, row := range f.probe {
		if from, to := h.ends(f.scanner, row); from != "" && to != "" && f.class(at(row, h.from)) == cell.Word {
			parted, again = parted+1, again || seen[from] || seen[to]
			seen[from], seen[to] = true, true
		}
	}
	return 2*parted > len(f.probe) && (again || slices.Contains(arrows, h.arrow))
}
