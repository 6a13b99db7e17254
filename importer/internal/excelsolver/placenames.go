package excelsolver

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// findNames looks for the names of a block's rows, or of its columns, beside the shipments and beside the rates.
func (b *builder) findNames(s *side, across bool) {
	byShipments := b.namesBeside(s, across, func(v int) grid.Spot { return b.variables[v] })
	byRates := b.namesBeside(s, across, b.rateSpot)
	if s.names = byShipments; byShipments == nil {
		s.names = byRates
		return
	}
	key := func(at grid.Spot) string { return label.Key(at.Cell().String()) }
	for i, at := range byRates {
		if key(at) != key(byShipments[i]) && slices.ContainsFunc(byShipments, func(o grid.Spot) bool { return key(o) == key(at) }) {
			b.Failf(at, "the rates of %s are multiplied by the shipments of %s in %s: put both blocks in the same order",
				cell.Quote(at.Cell().String()), cell.Quote(byShipments[i].Cell().String()), b.WhereIs(byShipments[i]))
			return
		}
	}
}

// namesBeside returns the nearest line of names to the left of the places' cells, or above them.
func (b *builder) namesBeside(s *side, across bool, spotOf func(variable int) grid.Spot) []grid.Spot {
	const reach = 8
	line, edge := make([]grid.Spot, len(s.lanes)), math.MaxInt
	for i, lanes := range s.lanes {
		if line[i] = spotOf(lanes[0]); line[i].Grid == nil {
			return nil
		}
		if across {
			edge = min(edge, line[i].Row)
		} else {
			edge = min(edge, line[i].Col)
		}
	}
	for at, nearest := edge-1, true; at >= max(0, edge-reach); at-- {
		for i := range line {
			if across {
				line[i].Row = at
			} else {
				line[i].Col = at
			}
		}
		words, numbers, distinct := b.countKinds(line)
		if words+numbers < len(line) {
			continue
		}
		if 2*words >= len(line) && !b.onlyLabels(line) || nearest && distinct && !b.isRead(line[0]) {
			return line
		}
		nearest = false
	}
	return nil
}

// countKinds counts the cells that could be names.
func (b *builder) countKinds(line []grid.Spot) (words, numbers int, distinct bool) {
	seen := map[string]bool{}
	for _, at := range line {
		c := at.Cell()
		switch class := cell.Classify(c); {
		case class == cell.Word || class == cell.Either:
			words++
		case c.Kind == grid.Number && c.Number == math.Trunc(c.Number) && !b.varies(areaOf(at)):
			numbers++
		}
		seen[c.String()] = true
	}
	return words, numbers, len(seen) == len(line)
}

// onlyLabels knows a row of units, or of captions repeated over each column.
func (b *builder) onlyLabels(line []grid.Spot) bool {
	return len(line) > 1 && !slices.ContainsFunc(line, func(at grid.Spot) bool { return at.Cell().Text != line[0].Cell().Text })
}

func (b *builder) isRead(at grid.Spot) bool {
	holds := func(t term) bool { return t.at == at }
	return slices.ContainsFunc(b.objective, holds) || slices.ContainsFunc(b.limits, func(l limit) bool { return slices.ContainsFunc(l.bound, holds) })
}

// placeNames returns a side's names: those found, or else the captions of its constraints, or else made-up ones.
func (b *builder) placeNames(s *side, kind string) []string {
	spots := s.names
	if spots == nil {
		for _, limits := range s.limits {
			if len(limits) > 0 {
				spots = append(spots, wordBefore(limits[0].at, false, limits[0].at.Col))
			}
		}
		if words, _, distinct := b.countKinds(spots); words < len(s.lanes) || !distinct {
			spots = nil
		}
	}
	names := make([]string, len(s.lanes))
	for i := range names {
		if names[i] = fmt.Sprint(kind, " ", i+1); spots != nil {
			names[i] = strings.Clone(cell.Trim(spots[i].Cell().String()))
		}
	}
	b.CheckNames(names, func(i int) grid.Spot { return spots[i] })
	return names
}
