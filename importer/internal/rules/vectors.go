package rules

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// vectorsOf returns the lines of a table that hold a number for each place.
func vectorsOf(t *table.Table) (vectors []*spec.Vector) {
	// A bound stands at one end of a title: "Part (b), with a higher demand at Cork" names none.
	var bound label.Bound
	for _, text := range t.AllTitles() {
		if bound == label.Whole && (!text.Label.Extreme() || table.RoleOf(text.Label) == table.Place) && (text.Label.Plain || text.Distance <= table.Near && label.WithoutBound(text.Text) != text.Text || text.OfFile) {
			bound = text.Label.Bound()
		}
	}
	for _, a := range t.Axes() {
		for _, l := range a.Lines {
			if !l.Role.IsNumber() {
				continue
			}
			v := spec.Vector{Table: t, Line: l, Places: t.Other(a).Places, Role: l.Role, Bound: cmp.Or(l.Bound, bound)}
			if title, _ := titleOfList(t); table.RoleOf(l.Label) == table.Place && table.AttributeOf(l.Label) == table.Place && !l.Doubtful {
				v.Line.Label = label.Parse(title + " " + l.Heading)
			}
			if t.Routes != nil {
				v.Places = placesOfColumn(t, l)
			}
			vectors = append(vectors, split(v)...)
		}
	}
	return slices.DeleteFunc(vectors, func(v *spec.Vector) bool { return v.Places.Len() == 0 })
}

func placesOfColumn(t *table.Table, l table.Line) *table.Places {
	if either := l.Role.OfEither() || l.Role == table.Throughput || l.Role == table.FixedCost; either && t.SameForEach(l.Index, t.Routes.From) || !either && l.Role.OfSource() {
		return t.Routes.From
	}
	return t.Routes.To
}

// split makes a vector of each share of a line.
func split(v spec.Vector) []*spec.Vector {
	as := func(role table.Role, places *table.Places) *spec.Vector {
		share := v
		share.Role, share.Places = role, places
		return &share
	}
	switch t := v.Table; v.Line.Split {
	case table.ByLanes:
		return []*spec.Vector{&v, as(table.Demand, v.Places)}
	case table.ByKind:
		kinds := kindColumn(t)
		of := func(role table.Role) *spec.Vector {
			return as(role, t.Gather(&t.Rows, func(l table.Line) bool { return kinds[l.Index] == role }))
		}
		return []*spec.Vector{of(table.Supply), of(table.Demand), of(table.Throughput)}
	case table.ByProduct:
		v.Product = v.Line.Heading
	}
	return []*spec.Vector{&v}
}

// kindColumn returns what the number of each row is, if a column calls some rows sources, some
// destinations, and the others hubs. A hub's number is its throughput.
func kindColumn(t *table.Table) map[int]table.Role {
	columns := slices.DeleteFunc(slices.Concat(t.Names[min(1, len(t.Names)):], t.Cols.Lines[:min(edge, len(t.Cols.Lines))]), func(l table.Line) bool { return !l.Textual })
	for _, column := range columns {
		kinds, seen := map[int]table.Role{}, map[table.Role]bool{}
		for i := 0; i < len(t.Rows.Lines) && !seen[table.Place]; i++ {
			if l := &t.Rows.Lines[i]; !l.Label.Has(label.Total) {
				role := kindOfPlace(label.Parse(t.Grid.At(grid.Pos{Row: l.Index, Col: column.Index}).Text))
				kinds[l.Index], seen[role] = role, true
			}
		}
		if !seen[table.Place] && seen[table.Demand] && seen[table.Throughput] && !seen[table.Supply] {
			for row, role := range kinds { // the depots have nothing to pass on, so they are the sources
				if role == table.Throughput {
					kinds[row], seen[table.Supply] = table.Supply, true
				}
			}
		}
		if !seen[table.Place] && seen[table.Supply] && seen[table.Demand] {
			return kinds
		}
	}
	return nil
}

func kindOfPlace(l label.Label) table.Role {
	switch source, destination := l.Has(label.From|label.Origin), l.Has(label.To|label.Target); {
	case l.Heads(label.Hub), l.Heads(label.Depot) && !source && !destination, l.Stem == "distribution centre" || l.Stem == "distribution center":
		return table.Throughput
	case !l.Plain:
		return table.Place
	case table.RoleOf(l) != table.Place || source == destination:
		return table.RoleOf(l)
	case source:
		return table.Supply
	}
	return table.Demand
}

// TypedHubs returns the names that a column of a list calls hubs, and nothing else.
func TypedHubs(t *table.Table) (names []string) {
	kinds, key := kindColumn(t), t.Key(table.Kind)
	if kinds == nil && key == nil {
		return nil
	}
	others := map[string]bool{}
	for _, l := range t.Rows.Lines {
		if kinds[l.Index] == table.Throughput || key != nil && label.Parse(t.Grid.At(grid.Pos{Row: l.Index, Col: key.Index}).Text).Heads(label.Hub) {
			names = append(names, l.Heading)
		} else {
			others[l.Heading] = true
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return others[name] })
}
