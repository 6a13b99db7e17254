// Package reading turns the cells that a layout or a Solver model points at
// into numbers, and collects every fault on the way with its address.
package reading

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// Source is a book and the way its numbers are written.
type Source struct {
	*grid.Book
	Mark cell.Mark
	// Presumed is set if no cell showed the decimal mark.
	Presumed bool
	// Ledger, if set, keeps track of the cells that are read.
	Ledger *Ledger
}

// Reading is one problem being read.
type Reading struct {
	// Home is the problem's sheet. A note about a cell elsewhere names that cell's sheet.
	Home *grid.Grid
	// At is where the problem starts on its sheet.
	At      grid.Pos
	Problem *model.Problem
	// Areas lists the cells that were read.
	Areas []grid.Area
	// Marks and Names hold what else the audit should know.
	Marks []Mark
	Names []grid.Area
	// AtLeast lists the destinations whose demand was written with >=.
	AtLeast []int
	// SenseStated is set if a title or a Solver model says whether the total is minimised or maximised.
	SenseStated bool
	// Span, if it is stated, is how long each period of the plan is.
	Span unit.Statement
	// DistanceUnit, if it is stated, is that of the problem's distances.
	DistanceUnit unit.Measure

	source     Source
	parser     cell.Parser
	ranges     []model.Range
	errors     faults
	warnings   notes
	blanks     []grid.Spot
	blankCount int
	units      *unit.System
	// factors holds what turns the figures of bands into the problem's unit.
	factors map[unit.Measure]unit.Factor
}

// New starts reading a problem on the given sheet.
func (s Source) New(home *grid.Grid, at grid.Pos) *Reading {
	return &Reading{Home: home, At: at, source: s, parser: cell.Parser{Mark: s.Mark}}
}

// notes keeps a list short enough to read, and free of repeats.
type notes struct {
	list    []model.Note
	dropped int
}

const mostNotes = 100

func (n *notes) add(note func() model.Note) {
	if len(n.list) >= mostNotes {
		n.dropped++
		return
	}
	if added := note(); !slices.Contains(n.list, added) {
		n.list = append(n.list, added)
	}
}

func (n *notes) all() []model.Note {
	if n.dropped == 0 {
		return n.list
	}
	return append(slices.Clip(n.list), model.Note{Message: fmt.Sprintf("and %d more", n.dropped)})
}

// Failf records a fault. The spot may be zero.
func (r *Reading) Failf(at grid.Spot, format string, args ...any) {
	r.errors.add(format, func() model.Note { return r.note(at, fmt.Sprintf(format, args...)) })
}

// Warnf records something that the sheet's author should know.
func (r *Reading) Warnf(at grid.Spot, format string, args ...any) {
	r.warnings.add(func() model.Note { return r.note(at, fmt.Sprintf(format, args...)) })
}

func (r *Reading) note(at grid.Spot, message string) model.Note {
	switch at.Grid {
	case nil:
		return model.Note{Message: message}
	case r.Home:
		return model.Note{Cell: at.String(), Message: message}
	}
	return model.Note{Cell: at.String(), Sheet: at.Grid.Name, Message: r.sheetName(at.Grid) + ": " + message}
}

func (r *Reading) sheetName(g *grid.Grid) string {
	if r.source.Separator != 0 {
		return "in " + g.Name
	}
	return "on sheet " + g.Name
}

// Where returns a range's address for a message, with its sheet if that is not the problem's.
func (r *Reading) Where(a grid.Area) string {
	if a.Grid == r.Home {
		return a.String()
	}
	return a.String() + " " + r.sheetName(a.Grid)
}

// WhereIs is Where for one cell.
func (r *Reading) WhereIs(s grid.Spot) string {
	return r.Where(grid.Area{Grid: s.Grid, Rect: grid.Span(s.Pos, s.Pos)})
}

// Failed reports whether there has been a fault.
func (r *Reading) Failed() bool { return len(r.errors.list) > 0 }

// Errors returns the faults.
func (r *Reading) Errors() []model.Note { return r.errors.all() }

// Warnings returns the warnings.
func (r *Reading) Warnings() []model.Note { return r.warnings.all() }

// Used records that a range was read, and as what.
func (r *Reading) Used(role string, a grid.Area) {
	r.Listed(role, a)
	if r.source.Ledger != nil {
		r.source.Ledger.Of(a.Grid).Add(a.Rect)
	}
}

// Read returns what a cell means, in the problem's units. After a fault, which it records, ok is false.
func (r *Reading) Read(at grid.Spot) (n uncertain.Number, meaning cell.Meaning, ok bool) {
	c := at.Cell()
	if c.Kind == grid.Pending {
		c = at.Grid.Settled(at.Pos)
	}
	n, meaning, err := r.parser.Read(c)
	if err != nil {
		r.Failf(at, "%v", err)
		return n, meaning, false
	}
	if r.source.Presumed && r.parser.TwoFaced() {
		r.source.Presumed = false
		r.Warnf(at, "no cell shows the file's decimal mark, so %s was read as %v, and others like it in the same way", cell.Quote(c.String()), n)
	}
	if meaning != cell.Number {
		return n, meaning, true
	}
	if n, err = r.units.Convert(at, c, &r.parser, n); err != nil {
		r.Failf(at, "the number cannot be converted to the problem's unit: %v", err)
		return n, meaning, false
	}
	return n, meaning, true
}

// Quiet returns a cell's number, if it has one, and records nothing.
func (s Source) Quiet(c grid.Cell) (uncertain.Number, bool) {
	parser := cell.Parser{Mark: s.Mark}
	n, meaning, err := parser.Read(c)
	return n, err == nil && meaning == cell.Number
}

// IsRate reports whether what was read from a rate's cell opens the lane.
func (r *Reading) IsRate(at grid.Spot, n uncertain.Number, meaning cell.Meaning) bool {
	const listed = 10
	switch meaning {
	case cell.Empty:
		if r.blankCount++; len(r.blanks) < listed {
			r.blanks = append(r.blanks, at)
		}
	case cell.All:
		r.Failf(at, "\"all\" is not a rate: write a number, or - for a closed lane")
	case cell.Number:
		if n.Low() > model.LargestRate { // like 1E+30, Excel Solver's infinity
			r.Warnf(at, "the rate is above 1e20, so the lane is closed: write - to say so")
			return false
		}
		if max(-n.Low(), n.High()) > model.LargestRate {
			r.Failf(at, "the rate is too large to calculate with: write - to close the lane")
		}
	}
	return meaning == cell.Number
}

// CheckQuantity records a fault if n cannot be a quantity.
func (r *Reading) CheckQuantity(at grid.Spot, n uncertain.Number, what, place string) {
	lowest := n.Low()
	if n.Kind() == uncertain.KindNormal {
		lowest = n.Central() // its tail is cut off at zero
	}
	if lowest < 0 {
		r.Failf(at, "the %s of %s is negative: write a quantity of 0 or more", what, place)
	} else if n.High() >= model.NoLimitFrom && n.Low() < model.NoLimitFrom {
		r.Failf(at, "the %s of %s is too large to count exactly: write \"no limit\", or use a larger unit", what, place)
	}
}

// CheckNames records a fault for each name that is used twice.
func (r *Reading) CheckNames(names []string, at func(i int) grid.Spot) {
	first := make(map[string]int, len(names))
	for i, name := range names {
		key := label.Key(name)
		if earlier, twice := first[key]; twice {
			r.Failf(at(i), "the name %s is used twice, here and in %s: give each place its own name", cell.Quote(name), r.WhereIs(at(earlier)))
		} else {
			first[key] = i
		}
	}
}

// Finish completes the problem's origin, unless there was a fault. rateCell must not hold on to a grid.
func (r *Reading) Finish(p *model.Problem, firstRate grid.Spot, rateCell func(lane int) string) {
	r.warnOfBlanks()
	if r.units == nil {
		r.checkUnits()
	}
	if r.Failed() {
		return
	}
	p.Unit = cmp.Or(p.Unit, r.units.Name())
	p.Origin.Ranges, p.Origin.RateCell = r.ranges, rateCell
	if c := firstRate.Cell(); c.Money > 0 {
		p.Origin.MoneyFormat = r.source.MoneyFormats[c.Money-1]
	} else {
		p.Origin.MoneyFormat = cell.MoneyFormat(c.Text)
	}
	r.Problem = p
}

func (r *Reading) warnOfBlanks() {
	if r.blankCount == 1 {
		r.Warnf(r.blanks[0], "the rate is blank, so the lane is closed: write - to say so, or 0 if it is free")
	} else if r.blankCount > 1 {
		cells := make([]string, len(r.blanks))
		for i, at := range r.blanks {
			cells[i] = at.String()
		}
		if r.blankCount > len(cells) {
			cells = append(cells, "…")
		}
		r.Warnf(r.blanks[0], "%d rates are blank (%s), so their lanes are closed: write - to say so, or 0 for a free lane", r.blankCount, strings.Join(cells, ", "))
	}
}

// Unlimited is a ceiling that is never reached.
func Unlimited() uncertain.Number { return uncertain.Exact(math.Inf(1)) }

// OpenCeilings lets the destinations in AtLeast receive more than their demand, but only
// where that could change the plan: the worst case is proven for plain demands alone.
func (r *Reading) OpenCeilings(maximized bool) {
	p := r.Problem
	if p == nil || len(r.AtLeast) == 0 {
		return
	}
	matters := maximized || p.Maximizes(0) || slices.ContainsFunc(p.Objectives[0].Rates.Level(0, 2), func(rate float64) bool { return rate < 0 }) ||
		slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.ShipAll || s.MinSupply.High() > 0 })
	for _, j := range r.AtLeast {
		if d := &p.Destinations[j]; matters && d.MaxDemand == nil {
			d.MaxDemand = new(Unlimited())
		}
	}
}
