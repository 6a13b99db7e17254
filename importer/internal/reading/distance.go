package reading

import (
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// ToDistance returns what turns a distance into the lanes' unit. Where either unit is not stated, it stands as it is.
func (r *Reading) ToDistance(own unit.Measure, at grid.Spot) unit.Factor {
	same := unit.Factor{Times: 1, Over: 1}
	if !own.Stated() || !r.DistanceUnit.Stated() {
		return same
	}
	factor, cause := unit.Convert(own, r.DistanceUnit)
	if cause != unit.Convertible {
		r.Failf(at, "this is in %s, but the lanes' distances are in %s: use one unit throughout", own.Plural(), r.DistanceUnit.Plural())
		return same
	}
	return factor
}
