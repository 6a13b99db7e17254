package rules

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules that go by how a block is tied to others: by formulas, or by the places of a list.

// Inputs returns what the formulas in a block's first and last cells refer to.
func (b *Block) Inputs() (inputs []grid.Area) {
	if b.inputs == nil {
		area := b.Area()
		for _, p := range []grid.Pos{area.First, area.Last} {
			n, _ := formula.At(b.book.Book, b.Table.Spot(p))
			inputs = append(inputs, n.Areas()...)
		}
		b.inputs = &inputs
	}
	return *b.inputs
}

func (b *Block) drawsOn(o *Block) bool {
	return o != b && len(b.Inputs()) > 0 && slices.ContainsFunc(b.Inputs(), o.Area().Meets)
}

// overPlan leaves out a block of formulas over the shipments, or over the empty cells of a plan that is still to be filled in.
func overPlan(b *Block) blockSays {
	if b.Use() == spec.Plan || len(b.Inputs()) == 0 {
		return silent
	}
	blank := func(a grid.Area) bool { return a.First == a.Last && a.Grid.At(a.First).Kind == grid.Blank }
	if b.isEmpty() && slices.ContainsFunc(b.Inputs(), blank) || slices.ContainsFunc(b.near(), func(o *Block) bool { return o.Use() == spec.Plan && b.drawsOn(o) }) {
		return blockSays{Role: spec.Unused, Weight: evidence.Proven, Reason: "it is worked out from the shipments", Harmless: true}
	}
	return silent
}

// feedsRates leaves out a block that the rates are worked out from, such as distances.
func feedsRates(b *Block) blockSays {
	isMoney := func(b *Block) bool { return b.Title.Subject != Measure }
	if (b.Use() == spec.Rate || b.Use() == spec.Unused || b.Use() == spec.TruckCost || b.Use() == spec.TruckCapacity) && b.beside(func(o *Block) bool {
		if o.Use() != spec.Rate || !o.drawsOn(b) || o.Title.Bound != label.Whole && o.Title.Bound != b.Title.Bound && o.Title.SameAs(b.Title) {
			return false
		}
		apart := o.Table != b.Table && b.bordered() && (o.bordered() || o.Table.Grid != b.Table.Grid && !o.Title.Stated())
		return !apart && (isMoney(o) || !isMoney(b)) && overPlan(o) == silent
	}) {
		return blockSays{Role: spec.Unused, Weight: evidence.Proven, Reason: isInput, Harmless: true}
	}
	return silent
}

// spareColumns leaves out the rest of a list that another block needs, such as its staff or its ages.
func spareColumns(b *Block) blockSays {
	k, t := b.book, b.Table
	if b.Use() != spec.Rate || t.Routes != nil || len(k.VectorsOf(t)) == 0 {
		return silent
	}
	places, rest := k.VectorsOf(t)[0].Places, t.Cols.Places
	if places.Across {
		rest = t.Rows.Places
	}
	if slices.ContainsFunc(k.VectorsOf(t), func(v *spec.Vector) bool { return v.Places.Across != places.Across }) ||
		slices.ContainsFunc(k.VectorsNear(t), func(v *spec.Vector) bool { return v.Table != t && v.Places.SharesNames(rest) }) {
		return silent
	}
	others := slices.DeleteFunc(slices.Clone(b.near()), func(o *Block) bool { return o.Table == t || o.Use() >= spec.Uses || b.Alike(&o.Layer) })
	if slices.ContainsFunc(others, func(o *Block) bool { return b.isListFor(o, places) }) && !slices.ContainsFunc(others, func(o *Block) bool { return b.leadsTo(o, rest) }) {
		return blockSays{Role: spec.Spare, Weight: evidence.Borne, Reason: noRole}
	}
	return silent
}

// isListFor reports whether the quantities beside a block are for one side of another, which lacks them.
func (b *Block) isListFor(o *Block, places *table.Places) bool {
	from, to := o.Ends()
	return (places.SharesNames(from) || places.SharesNames(to)) && !slices.ContainsFunc(b.book.VectorsOf(b.Table), func(v *spec.Vector) bool {
		return v.Role.IsQuantity() && slices.ContainsFunc(b.book.VectorsOf(o.Table), func(own *spec.Vector) bool { return own.Role == v.Role && own.Places.SharesNames(places) })
	})
}

// leadsTo reports whether a block's other side is places after all: hubs have no quantities, and are known from the next stage.
func (b *Block) leadsTo(o *Block, rest *table.Places) bool {
	from, to := o.Ends()
	titled := b.Title.Stated() && o.Title.Stated() && b.Title.By.Distance <= table.Near
	return rest.SharesNames(from) || rest.SharesNames(to) && (len(b.book.VectorsOf(o.Table)) == 0 || titled)
}
