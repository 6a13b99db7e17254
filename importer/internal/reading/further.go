package reading

import (
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// AddUnits has [Reading.Read] convert one more range to the units of a problem that has been read. See [unit.System.Add].
// Each conversion gets a warning, unless counted is set.
func (r *Reading) AddUnits(numbers unit.Numbers, counted bool) {
	mismatches, conversions := r.units.Add(r.source.Mark, &numbers)
	r.failMismatches(mismatches)
	r.warnOfAdded(numbers, conversions, counted)
}

// TryUnits is [Reading.AddUnits] for numbers that can be done without. It returns a clause that says why they cannot be converted, or "".
func (r *Reading) TryUnits(numbers unit.Numbers, counted bool) (clash string) {
	mismatches, conversions := r.units.Add(r.source.Mark, &numbers)
	switch {
	case len(mismatches) == 0:
		r.warnOfAdded(numbers, conversions, counted)
		return ""
	case mismatches[0].Cause == unit.PartlyStated:
		return "only some of its numbers have a unit"
	}
	return r.contrast(mismatches[0].Here, mismatches[0].There)
}

func (r *Reading) warnOfAdded(numbers unit.Numbers, conversions []unit.Conversion, counted bool) {
	if counted {
		return
	}
	at := grid.Spot{Grid: numbers.Grid, Pos: numbers.First}
	for _, c := range conversions {
		r.Warnf(at, "%s, so %s was %s: add the row \"counted, yes\" to end this warning", stated(c.From), numbers.Area, operation(c.Factor))
	}
}

// Amend brings the problem's origin up to date with what was read after [Reading.Finish].
func (r *Reading) Amend() { r.Problem.Origin.Ranges = r.ranges }
