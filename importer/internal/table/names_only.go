package table

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file finds the lists that have names and no numbers, such as one that pairs each customer with its code.

// findNamedRows takes the rows of a table that has nothing but columns of names, down to the first that pairs nothing.
func (f *frame) findNamedRows() {
	tiers := f.t.Rows.Tiers
	for row := f.seed.Row; f.row(row, tiers).filled() >= 2 && f.text(at(row, slices.Min(tiers))) != ""; row++ {
		f.t.Rows.Lines = append(roomy(f.t.Rows.Lines), Line{Index: row})
	}
}

// listOfWords returns the list of words that starts under a heading such as "Customer ID", or under From and To, or nil.
func (s scanner) listOfWords(heading grid.Pos, c grid.Cell) *Table {
	first := at(heading.Row+1, heading.Col)
	next := at(heading.Row, heading.Col+1)
	if s.class(first) != cell.Word || s.text(next) == "" {
		return nil
	}
	l := label.Parse(c.Text)
	headsSources := l.NamesPlaces() && l.Has(label.From|label.Origin)
	ofLanes := headsSources && s.label(next).NamesPlaces() && s.label(next).Has(label.To|label.Target)
	ofProducts := role.KeyIn(c.Text, l) == role.Product && (s.label(next).Heads(label.Product) || s.label(next).NamesPlaces())
	describes := s.label(next).Says(label.Area) || s.label(next).Says(label.Grouping) || label.HeadsStatus(s.text(next))
	pairsNames := ofLanes || ofProducts || l.NamesPlaces() && describes
	if !pairsNames && !l.NamesCodes() {
		return nil
	}
	f := frame{scanner: s, seed: first, header: heading.Row, t: &Table{Area: grid.Area{Grid: s.g, Rect: grid.Span(heading, first)}}}
	f.t.Cols = Axis{Across: true, Tiers: []int{heading.Row}}
	for col := heading.Col; s.text(at(heading.Row, col)) != "" && s.text(at(first.Row, col)) != ""; col++ {
		f.t.Rows.Tiers = append(f.t.Rows.Tiers, col)
	}
	if len(f.t.Rows.Tiers) < 2 {
		return nil
	}
	f.findNamedRows()
	f.nameLines(&f.t.Rows)
	f.headNames()
	f.enclose()
	if ofLanes {
		f.t.AsRoutes(heading.Col, next.Col)
	}
	return f.t
}
