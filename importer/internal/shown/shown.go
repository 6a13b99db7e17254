// Package shown compares the cells that a problem was read from with what the analyst sees. It warns of
// what reaches the plan unseen, such as hidden rows, struck-out cells and zeros shown as dashes. It
// refuses numbers that only look comparable, such as rates in two currencies.
package shown

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Kind says what a range holds.
type Kind uint8

// The kinds of range.
const (
	// Measure is a rate that is no money, such as a time. Its ranges are compared if their roles are the same.
	Measure Kind = iota
	// Money is a rate or a price for each unit.
	Money
	// Charge is money that is not paid by the unit: a fixed cost, or a cost for each truck.
	Charge
	// Quantity is a place's supply, demand, floor or throughput.
	Quantity
	// LaneQuantity is a lane's capacity, minimum or truck size.
	LaneQuantity
	// Names is the names of places, or any other text that was read.
	Names
)

// Range is cells that were read, and what as.
type Range struct {
	grid.Area
	Role string
	Kind Kind
}

// Finding is a warning or a fault.
type Finding struct {
	At      grid.Spot
	Message string
	Fault   bool
}

type checker struct {
	book     *grid.Book
	ranges   []Range
	parser   cell.Parser
	findings []Finding
	remarks  [remarkCount]remarked
	// currencies and units hold the first of each, by what they measure.
	currencies, units map[string]marked
}

// Check returns the findings about the ranges of one problem.
func Check(book *grid.Book, ranges []Range) []Finding {
	c := checker{book: book, ranges: ranges, parser: cell.Parser{Mark: cell.Point}, currencies: map[string]marked{}, units: map[string]marked{}}
	for _, r := range ranges {
		c.checkCells(r)
		if r.Kind == Quantity {
			c.checkMergedQuantities(r)
		}
	}
	for _, g := range book.Sheets {
		c.checkLines(g)
		c.checkOverlong(g)
	}
	c.reportRemarks()
	if book.SolverLost {
		c.warnf(grid.Spot{}, "the saved Solver model was not used, since this file's format does not give its formulas; the sheet was read by its labels: save it as .xlsx to use the model")
	}
	return c.findings
}

func (c *checker) warnf(at grid.Spot, format string, args ...any) {
	c.findings = append(c.findings, Finding{At: at, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) failf(at grid.Spot, format string, args ...any) {
	c.findings = append(c.findings, Finding{at, fmt.Sprintf(format, args...), true})
}

// where returns a cell's address, with its sheet if that differs from the note's own.
func where(at, from grid.Spot) string {
	if at.Grid == from.Grid {
		return at.String()
	}
	return at.String() + " of " + at.Grid.Name
}

// mostListed bounds the cells or lines that one message names.
const mostListed = 10

func list(items []string, count int) string {
	if count > len(items) {
		return strings.Join(items, ", ") + ", …"
	}
	return strings.Join(items, ", ")
}

// remark is something to be said once of all the cells that it is true of.
type remark uint8

const (
	struck remark = iota
	corrected
	hiddenZero
	hiddenNumber
	footnote
	clock
	outdated
	unverified
	underMerge
	remarkCount
)

var remarkTexts = [remarkCount]string{
	struck:       "the cell is struck out, but was read like any other: delete it, or write - to close a lane",
	corrected:    "a part of the cell is struck out, so only the rest was read",
	hiddenZero:   "the cell shows a dash or nothing, but holds a zero and was read as 0: if the lane is closed, type - instead",
	hiddenNumber: "the cell's format hides its number, which was read all the same: clear the cell if it is not meant",
	footnote:     "the number has a footnote mark, and was read without it: check that the footnote does not change it",
	clock:        "the time was read as a duration in hours, so 2:30 is 2.5",
	outdated:     "the value stored with the formula is out of date, so it was calculated again: open the file in Excel and save it to see the new value",
	unverified:   "the formula's stored value may be out of date and cannot be calculated here, but was used: open the file in Excel and save it again",
	underMerge:   "a merged range hides another value here, so the one that it shows was read: unmerge the cells if that is wrong",
}

type remarked struct {
	first []grid.Spot
	count int
}

func (c *checker) remark(r remark, at grid.Spot) {
	m := &c.remarks[r]
	if slices.Contains(m.first, at) {
		return
	}
	if m.count++; len(m.first) < mostListed {
		m.first = append(m.first, at)
	}
}

func (c *checker) reportRemarks() {
	for r, m := range c.remarks {
		if m.count == 0 {
			continue
		}
		var others []string
		for _, at := range m.first[1:] {
			others = append(others, where(at, m.first[0]))
		}
		message := remarkTexts[r]
		if others != nil {
			message += " (also in " + list(others, m.count-1) + ")"
		}
		c.warnf(m.first[0], "%s", message)
	}
}

func (c *checker) checkCells(r Range) {
	for p, own := range r.Grid.Notable(r.Rect) {
		at, style := grid.Spot{Grid: r.Grid, Pos: p}, r.Grid.Style(own)
		c.checkFlags(at, own.Flags)
		if style.Struck {
			c.remark(struck, at)
		}
		switch {
		case r.Kind == Names:
		case own.Kind == grid.Number:
			c.checkNumber(r, at, own, style)
		case own.Kind == grid.Text:
			c.checkText(r, at, own)
		}
	}
}

func (c *checker) checkFlags(at grid.Spot, flags grid.Flags) {
	if flags&grid.Corrected != 0 {
		c.remark(corrected, at)
	}
	if flags&grid.Outdated != 0 {
		c.remark(outdated, at)
	}
	if flags&grid.Unverified != 0 {
		c.remark(unverified, at)
	}
	if _, hides := at.Grid.UnderMerge(at.Pos); hides {
		c.remark(underMerge, at)
	}
}

func (c *checker) checkNumber(r Range, at grid.Spot, own grid.Cell, style *grid.Style) {
	switch {
	case own.Number == 0:
		// A supply or a demand that shows a dash means none, as it was read.
		if (style.ZeroHidden || r.Grid.ZerosHidden) && r.Kind != Quantity {
			c.remark(hiddenZero, at)
		}
		return
	case style.NumberHidden:
		c.remark(hiddenNumber, at)
	case style.Time != grid.NoTime:
		c.checkDuration(r, at, style.Time == grid.Clock)
		return
	}
	c.checkCurrency(r, at, style.Currency)
	c.checkUnit(r, at, cell.Unit{Of: style.Unit, Per: style.Per}, true)
}

func (c *checker) checkText(r Range, at grid.Spot, own grid.Cell) {
	n, meaning, err := c.parser.Read(own)
	if err != nil || meaning != cell.Number {
		return
	}
	if c.parser.Footnote() != "" {
		c.remark(footnote, at)
	}
	switch {
	case c.parser.Clock():
		c.checkDuration(r, at, true)
	case n.Low() != 0 || n.High() != 0:
		c.checkCurrency(r, at, c.parser.Currency())
		c.checkUnit(r, at, c.parser.Unit(), false)
	}
}
