package table

import (
	"context"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

func decodeRoutes(ctx context.Context, s scanner, rows []int, h routeHeader) (*Routes, error) {
	const rowsPerCheck = 4096
	routes := &Routes{List: make([]Route, 0, len(rows))}
	from, to := newRegister(s.g, h.from), newRegister(s.g, h.to)
	for i, row := range rows {
		if i%rowsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		source, destination := h.ends(s, row)
		// As in a pivot table, the left-hand name may be written once for all its rows.
		if source == "" && h.from < h.to {
			source = from.previous
		} else if destination == "" && h.to < h.from {
			destination = to.previous
		}
		switch {
		case source == "":
			routes.Nameless = append(routes.Nameless, at(row, h.from))
		case destination == "":
			routes.Nameless = append(routes.Nameless, at(row, h.to))
		default:
			routes.List = append(routes.List, Route{int32(row), from.add(source, row), to.add(destination, row)})
		}
	}
	routes.From, routes.To = from.places, to.places
	return routes, nil
}

// register numbers the places of one column as they first appear.
type register struct {
	col           int
	places        *Places
	byKey, byName map[string]int32
	// previous is the name that was added last, and index its place.
	previous string
	index    int32
}

func newRegister(g *grid.Grid, col int) *register {
	return &register{col: col, places: &Places{Grid: g, Named: true}, byKey: map[string]int32{}, byName: map[string]int32{}}
}

func (r *register) add(name string, row int) int32 {
	if name != r.previous {
		r.previous, r.index = name, r.find(name, row)
	}
	e := &r.places.List[r.index]
	e.Parts = append(e.Parts, Part{Index: row})
	return r.index
}

func (r *register) find(name string, row int) int32 {
	i, known := r.byName[name]
	if !known {
		key := label.Key(name)
		if i, known = r.byKey[key]; !known {
			i = int32(r.places.Len())
			r.byKey[key] = i
			r.places.List = append(roomy(r.places.List), Entry{Name: name, At: at(row, r.col)})
		}
		r.byName[name] = i
	}
	return i
}
