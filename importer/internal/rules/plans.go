package rules

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules that tell a plan from rates.

const isPlan = "it holds shipments, not rates"

// meetsQuantities knows a plan by its sums: they equal the quantities of one side, and stay within those of the other.
func meetsQuantities(b *Block) blockSays {
	rows, cols := b.Ends()
	candidate := b.Use() == spec.Rate || b.Use() == spec.Unused && !b.Verdict.Harmless
	if !candidate || rows.Len() < 2 || cols.Len() < 2 || !b.beside(func(o *Block) bool { return o.Use() == spec.Rate }) {
		return silent
	}
	if b.fits(rows, cols, true) && b.fits(cols, rows, false) || b.fits(cols, rows, true) && b.fits(rows, cols, false) {
		return blockSays{Role: spec.Plan, Weight: evidence.Proven, Reason: "it is a plan that meets the supplies and demands", Harmless: true}
	}
	return silent
}

// fits reports whether the sums of a block's places equal the quantities of some list, or if not exactly, stay within them.
func (b *Block) fits(places, across *table.Places, exactly bool) bool {
	const rounding = 1e-3
	return slices.ContainsFunc(b.book.VectorsNear(b.Table), func(v *spec.Vector) bool {
		if v.Role != table.Supply && v.Role != table.Demand || places.Shared(v.Places) == 0 {
			return false
		}
		indexes, _ := places.Match(v.Places)
		for i, k := range indexes {
			if k < 0 {
				continue // a dummy
			}
			quantity, _ := b.book.Number(v.First(k))
			if gap, room := b.sumOf(places, i, across)-math.Abs(quantity), rounding*max(1, quantity); gap > room || exactly && gap < -room {
				return false
			}
		}
		return true
	})
}

// sumOf adds up the lanes of one place.
func (b *Block) sumOf(places *table.Places, i int, across *table.Places) (sum float64) {
	add := func(row, col int) {
		if places.Across {
			row, col = col, row
		}
		n, _ := b.book.Number(b.Table.Spot(grid.Pos{Row: row, Col: col}))
		sum += n
	}
	if b.Table.Routes != nil {
		for _, p := range places.List[i].Parts {
			add(p.Index, b.Column.Index)
		}
		return sum
	}
	for _, e := range across.List {
		add(places.List[i].Parts[0].Index, e.Parts[0].Index)
	}
	return sum
}

// looksLikePlan leaves out a block that has more signs of shipments than another one over the same places.
func looksLikePlan(b *Block) blockSays {
	if b.Use() != spec.Rate {
		return silent
	}
	own := b.planSigns()
	alone := !b.Title.Stated() && (own.titled && own.totalled || own.summed && own.sparse) // even if no rates are to be found
	if !alone && (own.score() == 0 || !b.beside(func(o *Block) bool { return (o.Use() == spec.Rate || o.Use() == spec.TruckCost) && b.outweighs(o) })) {
		return silent
	}
	if !own.likely() {
		return blockSays{Role: spec.Plan, Weight: evidence.Labelled, Reason: "it is mostly zeros, and seems to hold shipments"}
	}
	return blockSays{Role: spec.Plan, Weight: evidence.Labelled, Reason: isPlan, Harmless: true}
}

// planSigns is what suggests that a block holds shipments.
type planSigns struct {
	// empty: nothing but zeros and blanks. totalled: its rows or columns are added up, and summed: by formulas.
	// sparse: no more lanes are used than a corner solution has.
	empty, totalled, summed, sparse, titled bool
	// used counts the cells that are not zero, up to one more than a corner solution has.
	used int
}

func (s planSigns) likely() bool { return s.score() > 1 }

func (s planSigns) score() (score int) {
	for _, sign := range []struct {
		seen   bool
		weight int
	}{{s.empty, 4}, {s.totalled, 2}, {s.titled, 2}, {s.sparse, 1}} {
		if sign.seen {
			score += sign.weight
		}
	}
	return score
}

func (b *Block) outweighs(o *Block) bool {
	s, other, t, sameSheet := b.planSigns(), o.planSigns(), b.Title, b.Table.Grid == o.Table.Grid
	if s.sparse && other.used <= s.used {
		s.sparse, other.sparse = false, false // both have the same lanes closed
	}
	switch {
	case s.score() <= other.score(), t.Subject == Measure, t.Sense != label.Unstated, t.Bound != label.Whole && o.Title.Bound != label.Whole:
		return false
	case t.Stated() && t.By.Distance != table.SheetDistance:
		// "Cost" over zeros and sums is the cost of a plan, if there is another such block.
		return sameSheet && (s.empty || s.sparse || s.totalled) && (o.Title.Subject == t.Subject || o.Title.Subject == Untold)
	}
	return sameSheet || s.empty || s.totalled && (s.sparse || s.titled) || s.likely() && (!b.bordered() || !o.bordered())
}

func (b *Block) planSigns() planSigns {
	if b.signs != nil {
		return *b.signs
	}
	rows, cols := b.Ends()
	t, corner, lanes := b.Table, rows.Len()+cols.Len()-1, rows.Len()*cols.Len()
	if t.Routes != nil {
		lanes = len(t.Routes.List)
	}
	used, zeros := 0, 0
	for p := range t.Grid.In(b.Area().Rect) {
		if n, ok := b.book.Number(t.Spot(p)); ok && n == 0 {
			zeros++
		} else if used++; used > corner {
			break
		}
	}
	adds := func(l table.Line) bool { return l.Reason == addsBody }
	s := planSigns{used: used, empty: used == 0, summed: t.Rows.Has(adds) || t.Cols.Has(adds), sparse: used <= corner && corner < lanes && (zeros > 0 || !b.book.Bordered(t))}
	s.totalled = s.summed || t.Routes == nil && b.addsUp()
	// A long title counts where there are sums to bear it out.
	s.titled = b.Title.Subject == Shipments || s.totalled && b.Title.Subject == Untold && slices.ContainsFunc(t.Titles, func(t table.Title) bool {
		return t.Distance <= table.Near && subjectOf(t.Label) == Shipments
	})
	b.signs = &s
	return s
}

// addsUp reports whether some line holds the sums of the block's rows, or of its columns. A single sum may fit by chance.
func (b *Block) addsUp() bool {
	const rounding = 1e-9
	t := b.Table
	for _, a := range t.Axes() {
		places := t.Other(a).Places
		for _, l := range a.Lines {
			if l.Role == table.Place || places.Len() < 2 {
				continue
			}
			at := func(i int) grid.Spot { return t.Spot(a.Pos(l.Index, places.List[i].Parts[0].Index)) }
			holds := true
			for i := 0; holds && i < places.Len(); i++ {
				total, ok := b.book.Number(at(i))
				holds = ok && math.Abs(total-b.sumOf(places, i, a.Places)) <= rounding*max(total, 1)
			}
			// Under a plan of ones, what a column costs is the sum of its rates; but that formula reaches into another table.
			if n, _ := formula.At(b.book.Book, at(0)); holds && !slices.ContainsFunc(n.Areas(), func(input grid.Area) bool { return !t.Meets(input) }) {
				return true
			}
		}
	}
	return false
}
