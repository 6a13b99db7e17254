package facts

import (
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// TitleAsBand makes a series whose heading is a band the costs for that band.
func (s *Series) TitleAsBand() {
	band, _ := label.ParseBand(s.Heading)
	s.Band, s.Label = &band, label.Parse("Cost")
	s.Bound = label.Parse(band.Rest).Bound()
	by := table.Title{Text: s.Heading, Label: s.Label}
	s.Title = Title{Name: "Cost", Subject: Cost, Bound: s.Bound, By: by, BoundBy: by}
}

// VariesWithinLanes reports whether a route list's column differs between two rows that have all the same keys.
func (l *Line) VariesWithinLanes() bool {
	type lane struct {
		from, to int
		by       [keys.Kinds]int
	}
	t, first := l.Axis.Table, map[lane]string{}
	if !t.RepeatsRows() {
		return false
	}
	for _, row := range t.Routes.Rows {
		p := grid.Pos{Row: row}
		own := lane{from: t.From.Of(p), to: t.To.Of(p)}
		for kind, k := range t.By {
			if k != nil {
				own.by[kind] = k.Of(p)
			}
		}
		text := l.Spot(row).Cell().String()
		if earlier, seen := first[own]; seen && earlier != text {
			return true
		}
		first[own] = text
	}
	return false
}
