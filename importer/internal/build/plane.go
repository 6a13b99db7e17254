package build

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// planeColumns is a pair of columns X and Y in a list of places.
type planeColumns struct {
	places *keys.Key
	x, y   *facts.Line
}

// locateOnPlane keeps the places' X and Y for a map. The two letters often name products or customers,
// so they are coordinates only if nothing has those names, and both sources and destinations have them.
func (b *builder) locateOnPlane() {
	columns := b.planeColumns()
	if len(columns) == 0 {
		return
	}
	isAxis := func(name string) bool { return label.IsX(name) || label.IsY(name) }
	namesSource := func(s model.Source) bool { return isAxis(s.Name) || isAxis(s.Product) }
	namesDestination := func(d model.Destination) bool { return isAxis(d.Name) || isAxis(d.Product) }
	if slices.ContainsFunc(b.p.Sources, namesSource) || slices.ContainsFunc(b.p.Destinations, namesDestination) {
		return
	}
	sources, destinations := b.planePoints(b.sources, columns), b.planePoints(b.destinations, columns)
	if len(sources) == 0 || len(destinations) == 0 {
		return
	}
	seen := map[string]bool{}
	for _, at := range slices.Concat(sources, destinations) {
		if !seen[at.Name] {
			seen[at.Name], b.p.Origin.Points = true, append(b.p.Origin.Points, at)
		}
	}
	for _, c := range columns {
		b.Explain(c.x.Cells(), "it is a coordinate, which only the map uses")
		b.Explain(c.y.Cells(), "it is a coordinate, which only the map uses")
	}
}

func (b *builder) planeColumns() (columns []planeColumns) {
	for _, t := range b.listTables() {
		lines := t.Cols.Lines
		for n := 1; n < len(lines); n++ {
			x, y := lines[n-1], lines[n]
			if x.Role != role.None || y.Role != role.None {
				continue
			}
			runsOn := n+1 < len(lines) && label.Key(lines[n+1].Heading) == "z"
			if label.IsX(x.Heading) && label.IsY(y.Heading) && !runsOn {
				columns = append(columns, planeColumns{t.Rows.Key, x, y})
			}
		}
	}
	return columns
}

func (b *builder) planePoints(s *side, columns []planeColumns) (points []model.Point) {
	for _, c := range columns {
		for _, n := range c.places.Names {
			i, isPlace := s.index[n.ID]
			x, hasX := b.source.Quiet(c.x.Spot(n.Lines[0]).Cell())
			y, hasY := b.source.Quiet(c.y.Spot(n.Lines[0]).Cell())
			if isPlace && hasX && hasY {
				points = append(points, model.Point{Name: s.places[i].name, X: x.Central(), Y: y.Central()})
			}
		}
	}
	return points
}
