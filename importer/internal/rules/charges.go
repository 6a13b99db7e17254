package rules

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds the rules that tell rates from the other numbers of a rate card.

// extraCharge leaves out what a rate card or a worked exercise has beside its rates, and that is no objective.
func extraCharge(b *block) *finding {
	f := b.asExtra()
	if f == nil {
		return nil
	}
	if !b.beside(func(o *block) bool { return o.Sheet() == b.Sheet() && o.holdsMoney() && o.asExtra() == nil }) {
		return nil // it is all the rates that there are
	}
	return f
}

// asExtra returns why a block would be no objective beside the rates, or nil.
func (b *block) asExtra() *finding {
	if b.Title.Sense != label.Unstated || b.isBordered() {
		return nil
	}
	l := b.Label
	ofPlace := l.Hints(label.Handling|label.Making) && l.Has(label.Cost)
	switch {
	case l.Hints(label.Discount | label.Yield):
		return aside("it is no rate")
	case (l.Hints(label.Extra) || ofPlace) && !l.Has(label.Total):
		return aside("only a fuel surcharge is added to the rates; add a column Total rate that includes it")
	case l.Hints(label.Dual) && l.Has(label.Cost|label.Price):
		return harmless("it is worked out from a plan")
	case label.IsPerDistance(b.Heading):
		return aside("it is a cost for each kilometre or mile, and the lane has a rate of its own")
	case !b.IsMatrix() && l.Has(label.Cost) && l.Says(label.Yearly):
		return aside("it is what was paid in some time, and not for each unit")
	}
	return nil
}

// hasPlainerColumn reports whether another column of the same route list passes the test, and plainly holds an objective.
func (b *block) hasPlainerColumn(test func(o *facts.Series) bool) bool {
	return !b.IsMatrix() && slices.ContainsFunc(b.Table.Lanes, func(o *facts.Series) bool {
		return o != b.Series && o.Title.Stated() && !o.Label.Has(label.Total) && test(o)
	})
}

// unknownColumn keeps a route list's column with an unknown heading only if there is no better one.
func unknownColumn(b *block) *finding {
	if b.Title.Stated() || !b.hasPlainerColumn(func(*facts.Series) bool { return true }) {
		return nil
	}
	if b.Title.Bound != label.Whole && b.Title.Name == "" && !b.Label.Hints(label.Truck) {
		return nil // it is a bare end of the rates, such as Low
	}
	return aside("its heading names no objective; add (min) or (max) to it if it is one")
}

// isTotalColumn reports whether a column is headed as the total of what another one holds.
func (b *block) isTotalColumn() bool {
	sameSubject := func(o *facts.Series) bool { return o.Title.Subject == b.Title.Subject }
	return b.Label.Has(label.Total) && b.Title.Stated() && b.hasPlainerColumn(sameSubject)
}

// totalColumn leaves out a route list's "Total cost", unless it is a rate made up of other columns, as a landed cost is.
func totalColumn(b *block) *finding {
	if !b.isTotalColumn() {
		return nil
	}
	if n, _ := formula.At(b.book.Book, b.Spot()); n.Text == "+" || n.Text == "SUM" || b.addends() != nil {
		return nil
	}
	f := aside("it is a total, not a rate")
	f.Harmless = slices.ContainsFunc(b.Table.Lanes, func(o *facts.Series) bool { return o.Role == role.Plan })
	return f
}

// partOfTotal leaves out a column that a total rate includes.
func partOfTotal(b *block) *finding {
	includesIt := func(o *block) bool {
		return o.Table == b.Table && o.isTotalColumn() && slices.Contains(o.addends(), b.Series)
	}
	if !b.beside(includesIt) {
		return nil
	}
	return harmless(isInput)
}

// addends returns the columns just before this one, if it holds their sums.
func (b *block) addends() []*facts.Series {
	const mostParts = 8
	columns := b.Table.Lanes
	end := slices.Index(columns, b.Series)
	for start := end - 2; start >= max(0, end-mostParts); start-- {
		parts := columns[start:end]
		if slices.ContainsFunc(parts, func(o *facts.Series) bool { return o.Role == role.Plan }) {
			return nil
		}
		if b.isSumOf(parts) && !b.isEmpty() {
			return parts
		}
	}
	return nil
}

func (b *block) isSumOf(parts []*facts.Series) bool {
	const rounding = 0.011 // each part may be shown to the cent
	for _, row := range b.Table.Routes.Rows {
		total, _ := b.book.Number(b.At(row))
		rest := total
		for _, part := range parts {
			n, _ := b.book.Number(part.At(row))
			rest -= n
		}
		if math.Abs(rest) > rounding*min(1, math.Abs(total)) {
			return false
		}
	}
	return true
}
