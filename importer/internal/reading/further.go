package reading

import (
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// AddUnits has [Reading.Read] convert one more range to the units of a problem that has been read. See [unit.System.Add].
// Each conversion gets a warning, unless counted is set.
func (r *Reading) AddUnits(numbers unit.Numbers, counted bool) {
	if r.units == nil {
		return
	}
	mismatches, conversions := r.units.Add(r.source.Mark, &numbers)
	r.failMismatches(mismatches)
	if counted {
		return
	}
	at := grid.Spot{Grid: numbers.Grid, Pos: numbers.First}
	for _, c := range conversions {
		r.Warnf(at, "%s, so this number was %s: add the row \"counted, yes\" to end this warning", stated(c.From), operation(c.Factor))
	}
}

// Amend brings the problem's origin up to date with what was read after [Reading.Finish].
func (r *Reading) Amend() { r.Problem.Origin.Ranges = r.ranges }
