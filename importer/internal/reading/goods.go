package reading

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// Goods returns what the problem's quantities are counted in, once the units are settled.
func (r *Reading) Goods() unit.Measure { return r.units.Goods }

// ConvertsGoods reports whether the quantities, and what the rates are for, are given in more than one unit.
func (r *Reading) ConvertsGoods() bool {
	return slices.ContainsFunc(r.units.Conversions, func(c unit.Conversion) bool { return c.From.Dimension() == unit.Goods })
}

// ToGoods returns what turns the figures of a band into the problem's unit. After a fault, which it records, ok is false.
func (r *Reading) ToGoods(own unit.Measure, at grid.Spot) (factor unit.Factor, ok bool) {
	same := unit.Factor{Times: 1, Over: 1}
	switch goods := r.Goods(); {
	case !own.Stated() && r.ConvertsGoods():
		r.Failf(at, "the band has no unit, and the quantities are in several: add the unit to its heading, as in \"0-999 kg\" or \"Min weight (kg)\"")
		return same, false
	case !own.Stated() || !goods.Stated():
		return same, true
	}
	if factor, known := r.factors[own]; known {
		return factor, true
	}
	factor, cause := unit.Convert(own, r.Goods())
	if cause != unit.Convertible {
		r.Failf(at, "the band is in %s, but the goods are counted in %s, and the one unit cannot be converted to the other: use one unit throughout", own.Plural(), r.Goods().Plural())
		return same, false
	}
	if r.factors == nil {
		r.factors = map[unit.Measure]unit.Factor{}
	}
	r.factors[own] = factor
	return factor, true
}

// Overwhelmed reports whether there have been so many faults that a further one is not worth a search for its cell.
func (r *Reading) Overwhelmed() bool { return r.errors.seen > mostNotes }
