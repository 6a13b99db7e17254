package build

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file gives the lanes their distances, for a problem that has a maximum distance.

// lengths is the tables that give the lanes' distances, and what turns each one's numbers into the unit of the first.
type lengths struct {
	tables  stack
	factors []unit.Factor
}

func isDistance(v *view) bool {
	return v.Factor.Grid != nil || v.Title.By.Label.Has(label.Distance) && !v.Title.IsMoney()
}

// findLengths chooses the tables of distances, and their unit.
func (b *builder) findLengths() {
	if !b.NeedsDistances {
		return
	}
	for _, s := range slices.Concat([]stack{b.distances}, b.information, b.objectives) {
		if len(s) > 0 && isDistance(s[0]) {
			b.lengths.tables = append(b.lengths.tables, s...)
		}
	}
	for _, v := range b.lengths.tables {
		own := unitOfLengths(v)
		if !b.DistanceUnit.Stated() {
			b.DistanceUnit = own
		}
		b.lengths.factors = append(b.lengths.factors, b.ToDistance(own, v.Spot()))
		if !slices.Contains(b.Areas, v.Area()) {
			b.Used("Distance", v.Area())
		}
	}
}

func unitOfLengths(v *view) unit.Measure {
	numbers := numbersOf(&v.Series, unit.Distance, "")
	for _, text := range append([]unit.Text{numbers.Heading}, numbers.Titles...) {
		if m := unit.LengthIn(text.Text); m.Stated() {
			return m
		}
	}
	return unit.Measure{}
}

// readDistance adds that of the lane in hand, which is NaN if no cell gives it. Of an uncertain one, the central value counts.
func (l *laneReader) readDistance() {
	if len(l.lengths.tables) > 0 {
		l.p.Distances = append(l.p.Distances, l.distance())
	}
}

func (l *laneReader) distance() float64 {
	for k := range l.lengths.tables {
		sum, count := 0.0, 0.0
		for _, p := range l.partsOf(l.lengths.tables[k : k+1]) {
			n, ok := l.source.Quiet(p.at.Grid.Settled(p.at.Pos))
			if !ok {
				continue
			}
			if n.Low() < 0 {
				l.Failf(p.at, "the distance of %s is negative: write 0 or more", l.name())
			}
			sum, count = sum+l.factorOf(k, p.at).Of(n.Central()), count+1
		}
		if count > 0 {
			return sum / count
		}
	}
	return math.NaN()
}

// finishDistances is for the lanes of plain tables, which are not read one by one. Their distances can only be an objective.
func (l *laneReader) finishDistances() {
	if l.only == nil {
		return
	}
	l.p.Distances = nil
	if o := slices.IndexFunc(l.objectives, func(s stack) bool { return isDistance(s[0]) }); o >= 0 && l.NeedsDistances {
		for lane := range l.p.Lanes.Len() {
			l.p.Distances = append(l.p.Distances, l.p.Objectives[o].Rates.At(lane).Central())
		}
	}
}

// factorOf heeds a unit in the cell itself.
func (l *laneReader) factorOf(table int, at grid.Spot) unit.Factor {
	own := unit.LengthIn(at.Cell().Text)
	if !own.Stated() {
		return l.lengths.factors[table]
	}
	if !l.DistanceUnit.Stated() {
		l.DistanceUnit = own
	}
	return l.ToDistance(own, at)
}

// measureRest gives the lanes that have no distance the one between their ends' coordinates, times the road factor.
func (b *builder) measureRest() {
	p := b.p
	if !b.NeedsDistances || len(p.Origin.Locations) == 0 || b.Failed() {
		return
	}
	if len(p.Distances) == 0 {
		p.Distances, b.DistanceUnit = slices.Repeat([]float64{math.NaN()}, p.Lanes.Len()), unit.LengthIn("km")
	}
	if !b.DistanceUnit.Stated() || !slices.ContainsFunc(p.Distances, math.IsNaN) {
		return // kilometres must not be mixed with numbers that may be miles
	}
	factor := b.ToDistance(unit.LengthIn("km"), grid.Spot{}).Of(1)
	if b.RoadFactor.Grid != nil {
		factor *= b.setting(b.RoadFactor, "Road factor").Central()
	}
	points := map[string]point{}
	for _, l := range p.Origin.Locations {
		points[l.Name] = point{l.Latitude * math.Pi / 180, l.Longitude * math.Pi / 180}
	}
	for i := range p.Sources {
		from, isLocated := points[p.Sources[i].Name]
		for lane, end := p.Lanes.Of(i); isLocated && lane < end; lane++ {
			if to, ok := points[p.Destinations[p.Lanes.To[lane]].Name]; ok && math.IsNaN(p.Distances[lane]) {
				p.Distances[lane] = factor * greatCircle(from, to)
			}
		}
	}
}
