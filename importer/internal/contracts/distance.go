package contracts

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// ReadMaxDistance reads the setting's value, whose name stands before it, in the unit of the lanes' distances.
func (r Reader) ReadMaxDistance(at grid.Spot) {
	name := grid.Spot{Grid: at.Grid, Pos: grid.Pos{Row: at.Row, Col: at.Col - 1}}
	r.Used("Max distance", grid.Area{Grid: at.Grid, Rect: grid.Span(at.Pos, at.Pos)})
	r.Amend()
	n, meaning, ok := r.Reading.Read(at)
	switch {
	case !ok, meaning == cell.Infinite:
		return
	case meaning != cell.Number || n.Kind() != uncertain.KindExact || n.Low() < 0:
		r.Failf(at, "%s is no distance: write one number of 0 or more", cell.Quote(textAt(at)))
		return
	case len(r.Problem.Distances) == 0:
		r.Failf(at, "%s needs the lanes' distances: add a column or a table Distance, or give the places a Latitude and a Longitude", cell.Quote(textAt(name)))
		return
	}
	own := unit.LengthIn(textAt(at))
	if !own.Stated() {
		own = unit.LengthIn(textAt(name))
	}
	factor := r.ToDistance(own, at)
	r.Problem.MaxDistance = new(factor.Of(n.Low()))
	if !factor.IsOne() && !r.Counted {
		r.Warnf(at, "the maximum distance is in %s, and was read as %.6g %s, as the lanes' distances are: add the row \"counted, yes\" to end this warning",
			own.Plural(), *r.Problem.MaxDistance, r.DistanceUnit.Plural())
	}
	r.CheckDistances(at)
}

// CheckDistances records a fault if a lane to a customer has no distance. The cell, which may be zero, is what asks for them.
func (r Reader) CheckDistances(at grid.Spot) {
	p := r.Problem
	isHub := make([]bool, len(p.Destinations))
	for _, hub := range p.Hubs {
		isHub[hub.Destination] = true
	}
	for lane, distance := range p.Distances {
		if math.IsNaN(distance) && !isHub[p.Lanes.To[lane]] && !r.Overwhelmed() {
			r.Failf(at, "the maximum distance needs the distance of %s, whose rate is in %s: write it, or give both places a Latitude and a Longitude",
				cell.Quote(p.LaneName(lane)), p.Origin.RateCell(lane))
		}
	}
}
