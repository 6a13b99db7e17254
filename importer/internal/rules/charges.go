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

// This file holds the rules that tell rates from the other numbers of a rate card.

// pinnedBlock gives a block the use that the user has set, and leaves out what the search found in its place.
func pinnedBlock(b *Block) blockSays {
	says := silent
	for _, pin := range b.book.Pins {
		own := pin.Meets(b.Area()) && (b.book.Pinned(b.Table) && pin.First == b.Table.First || b.Table.Routes != nil && pin.First.Col == pin.Last.Col)
		switch {
		case pin.Role != table.Place:
		case own:
			return blockSays{Role: pin.Use, Weight: evidence.Ordered}
		case pin.Meets(b.Area()):
			says = unused(evidence.Ordered, "it lies outside the range that was given")
		case pin.Use == spec.Rate && pin.Grid == b.Table.Grid && !b.bordered() && b.Title.Subject < Measure:
			says = unused(evidence.Likely+evidence.Clearly, "another range was given for the rates")
		}
	}
	return says
}

// blockTitle believes a title that names a limit or a fixed cost, and a route list's column of shipments.
func blockTitle(b *Block) blockSays {
	switch b.Title.Subject {
	case capacity:
		return blockSays{Role: spec.Capacity, Weight: evidence.Labelled}
	case minimum:
		if b.Title.By.Label.Has(label.Capacity) && b.hasLikelyTwin() {
			return blockSays{Role: spec.Capacity, Weight: evidence.Labelled}
		}
		return blockSays{Role: spec.Minimum, Weight: evidence.Labelled}
	case fixedCost:
		return blockSays{Role: spec.FixedCost, Weight: evidence.Labelled}
	case truckSize:
		return blockSays{Role: spec.TruckCapacity, Weight: evidence.Labelled}
	case Shipments:
		if b.Table.Routes != nil {
			return blockSays{Role: spec.Plan, Weight: evidence.Labelled, Reason: isPlan, Harmless: true}
		}
	}
	return silent
}

// onlyRates reads "Fixed freight per ton" as rates if there are no others.
func onlyRates(b *Block) blockSays {
	by := b.Title.By.Label
	if b.Title.Subject == fixedCost && by.Has(label.Cost) && (b.bordered() || !by.Plain || by.Hints(label.Goods)) && !b.beside((*Block).HoldsMoney) {
		return blockSays{Role: spec.Rate, Weight: evidence.Borne}
	}
	return silent
}

// bareLimit reads "Upper bound", "Limit" or "Max" beside the rates as a limit on what a lane carries.
// A bare Min and Max are the ends of the rates instead, unless the lower one holds nothing but zeros.
func bareLimit(b *Block) blockSays {
	own := b.ownText().Label
	if b.Title.Subject != Untold || b.bordered() || !own.Plain || own.Hints(label.Per|label.Truck) || !b.beside(func(o *Block) bool { return o.HoldsMoney() && o.Title.Bound == label.Whole }) {
		return silent
	}
	return b.asLimit(own)
}

func (b *Block) asLimit(own label.Label) blockSays {
	says := blockSays{Role: spec.Capacity, Weight: evidence.Labelled, Reason: "head it Lane capacity if it is that, or Cost high if it is a rate"}
	bound, named := own.Bound(), own.Stem != "" && own.Stem != "estimate" && own.Stem != "case" || own.IsLimit()
	lowRates := func(o *Block) bool { return o.Title.Bound == label.Low && o.Title.Subject == Untold && !o.isEmpty() }
	switch {
	case bound == label.Low && (named || own.Extreme() && b.isEmpty()):
		says.Role = spec.Minimum
	case bound == label.High && named && own.Stem != "limit":
	case bound == label.High && (named || own.Extreme() && !b.beside(lowRates)), bound == label.Whole && own.Hints(label.Limit):
		says.Weight = evidence.Default + evidence.Slightly
	default:
		return silent
	}
	return says
}

// perTruck reads a cost for each truck as such, if something says what a truck holds.
func perTruck(b *Block) blockSays {
	if b.Title.Subject != Cost || !IsPerTruck(b.Title.By.Label) {
		return silent
	}
	if b.book.TruckCapacity(b.Table.Grid).Grid != nil || b.beside(func(o *Block) bool { return o.Title.Subject == truckSize }) {
		return blockSays{Role: spec.TruckCost, Weight: evidence.Borne}
	}
	return silent
}

// IsPerTruck reports whether a title names a cost for a whole truck, and not for each ton on one.
func IsPerTruck(l label.Label) bool {
	return l.Hints(label.Truck) && !l.Hints(label.Goods|label.Miles) && !l.Has(label.Distance)
}

// TruckCapacity returns a lone figure that says what every truck holds: one on the given sheet, or else on any.
func (k *Book) TruckCapacity(g *grid.Grid) (at grid.Spot) {
	for _, t := range Around(k.Tables, 0) {
		for _, l := range t.Rows.Lines[max(0, len(t.Rows.Lines)-edge):] {
			if limitOf(l.Label) == truckSize && len(t.Cols.Lines) > 0 && (at.Grid == nil || t.Grid == g) {
				at = t.Spot(grid.Pos{Row: l.Index, Col: t.Cols.Lines[0].Index})
			}
		}
	}
	return at
}

// extraCharge leaves out what a rate card or a worked exercise has beside its rates, and that is no objective.
func extraCharge(b *Block) blockSays {
	says := b.asExtra()
	if says != silent && b.beside(func(o *Block) bool {
		return o.Use() == spec.Rate && o.Table.Grid == b.Table.Grid && o.HoldsMoney() && o.asExtra() == silent
	}) {
		return says
	}
	return silent
}

func (b *Block) asExtra() blockSays {
	switch l := b.ownText().Label; {
	case b.Title.Sense != label.Unstated || b.bordered() || b.Use() != spec.Rate:
	case l.Hints(label.Discount | label.Yield):
		return unused(evidence.Labelled, "it is no rate")
	case (l.Hints(label.Extra) || l.Hints(label.Handling|label.Making) && l.Has(label.Cost)) && !l.Has(label.Total):
		return unused(evidence.Labelled, "a surcharge is not added to the rates; add a column Total rate that includes it")
	case b.Table.Routes != nil && l.IsUnit():
		return unused(evidence.Labelled, "it seems to be there for information; add (min) to its heading if it is an objective")
	case l.Hints(label.Dual) && l.Has(label.Cost|label.Price):
		return blockSays{Role: spec.Unused, Weight: evidence.Labelled, Reason: "it is worked out from a plan", Harmless: true}
	case b.Table.Routes != nil && l.Has(label.Cost) && l.Extreme() && l.Bound() == label.Low && !b.hasOtherEnd():
		return unused(evidence.Labelled, "a minimum charge is not modelled")
	}
	return silent
}

func (b *Block) hasOtherEnd() bool {
	return b.beside(func(o *Block) bool {
		return o.Title.Bound == label.High && o.Title.By.Label.Stem == b.Title.By.Label.Stem
	})
}

// outdone reports whether another column of the same route list plainly holds rates.
func (b *Block) outdone() bool {
	return b.Table.Routes != nil && b.Use() == spec.Rate && slices.ContainsFunc(b.book.BlocksOf(b.Table), func(o *Block) bool {
		return o != b && o.Title.Stated() && !o.Column.Label.Has(label.Total) && (!b.Title.Stated() || o.Title.Subject == b.Title.Subject)
	})
}

// unknownColumn keeps a route list's column with an unknown heading only if there is no better one.
func unknownColumn(b *Block) blockSays {
	if b.Title.Stated() || !b.outdone() || b.Title.Bound != label.Whole && b.Title.Name == "" && !b.Column.Label.Hints(label.Truck) || bareLimit(b) != silent {
		return silent
	}
	return unused(evidence.Likely, "its heading names no objective; add (min) or (max) to it if it is one")
}

func (b *Block) isTotalColumn() bool {
	return b.Column.Label.Has(label.Total) && b.Title.Stated() && b.outdone()
}

// totalColumn leaves out a route list's "Total cost", unless it is a rate made up of other columns, as a landed cost is.
func totalColumn(b *Block) blockSays {
	if !b.isTotalColumn() {
		return silent
	}
	if n, _ := formula.At(b.book.Book, b.Spot()); n.Text == "+" || n.Text == "SUM" || b.addends() != nil {
		return silent
	}
	says := unused(evidence.Labelled, "it is a total, not a rate")
	says.Harmless = slices.ContainsFunc(b.book.BlocksOf(b.Table), func(o *Block) bool { return o.Use() == spec.Plan })
	return says
}

const isInput = "the rates are worked out from it"

// partOfTotal leaves out a column that a total rate includes.
func partOfTotal(b *Block) blockSays {
	if slices.ContainsFunc(b.book.BlocksOf(b.Table), func(o *Block) bool { return o.isTotalColumn() && slices.Contains(o.addends(), b) }) {
		return blockSays{Role: spec.Unused, Weight: evidence.Proven, Reason: isInput, Harmless: true}
	}
	return silent
}

// addends returns the columns just before this one, if it holds their sums.
func (b *Block) addends() []*Block {
	const (
		mostParts = 8
		rounding  = 0.011 // each part may be shown to the cent
	)
	columns := b.book.BlocksOf(b.Table)
	end := slices.Index(columns, b)
	for start := end - 2; start >= max(0, end-mostParts) && columns[start].Use() != spec.Plan && columns[start+1].Use() != spec.Plan; start-- {
		if !slices.ContainsFunc(b.Table.Routes.List, func(r table.Route) bool {
			at := func(o *Block) float64 {
				n, _ := b.book.Number(b.Table.Spot(grid.Pos{Row: int(r.Row), Col: o.Column.Index}))
				return n
			}
			rest := at(b)
			for _, part := range columns[start:end] {
				rest -= at(part)
			}
			return math.Abs(rest) > rounding*min(1, math.Abs(at(b)))
		}) && !b.isEmpty() {
			return columns[start:end]
		}
	}
	return nil
}

// isEmpty reports whether a block has nothing but zeros and blanks.
func (b *Block) isEmpty() bool { return b.planSigns().empty }
