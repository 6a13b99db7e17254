package table

import (
	"context"
	"io"
	"slices"

	"github.com/gocarina/gocsv"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// routeRecord is the text of a route's row. Its numbers stay in the grid, with their types and addresses.
type routeRecord struct {
	From string `csv:"from"`
	To   string `csv:"to"`
}

// routeBatch offers some rows of the grid to gocsv.
type routeBatch [][]string

func (b *routeBatch) Read() ([]string, error) {
	if len(*b) == 0 {
		return nil, io.EOF
	}
	record := (*b)[0]
	*b = (*b)[1:]
	return record, nil
}

func (b *routeBatch) ReadAll() ([][]string, error) { return *b, nil }

func decodeRoutes(ctx context.Context, s survey, rows []int, h routeHeader) (*Routes, error) {
	const batchSize = 4096
	fromCol, toCol := h.from, h.to
	routes := &Routes{List: make([]Route, 0, len(rows))}
	from, to := newRegister(fromCol), newRegister(toCol)
	for chunk := range slices.Chunk(rows, batchSize) {
		batch := routeBatch{{"from", "to"}}
		for _, row := range chunk {
			source, destination := h.ends(s, row)
			batch = append(batch, []string{source, destination})
		}
		var records []routeRecord
		if err := gocsv.UnmarshalCSV(&batch, &records); err != nil {
			return nil, err
		}
		for i, r := range records {
			row := chunk[i]
			// As in a pivot table, the left-hand name may be written once for all its rows.
			if r.From == "" && fromCol < toCol {
				r.From = from.previous
			} else if r.To == "" && toCol < fromCol {
				r.To = to.previous
			}
			switch {
			case r.From == "":
				routes.Nameless = append(routes.Nameless, at(row, fromCol))
			case r.To == "":
				routes.Nameless = append(routes.Nameless, at(row, toCol))
			default:
				routes.List = append(routes.List, Route{int32(row), from.add(r.From, row), to.add(r.To, row)})
			}
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	routes.From, routes.To = from.places, to.places
	return routes, nil
}

// register numbers the places of one column as they first appear.
type register struct {
	col      int
	places   *Places
	byKey    map[string]int32
	previous string
}

func newRegister(col int) *register {
	return &register{col: col, places: &Places{Named: true}, byKey: map[string]int32{}}
}

func (r *register) add(name string, row int) int32 {
	r.previous = name
	key := label.Key(name)
	i, known := r.byKey[key]
	if !known {
		i = int32(r.places.Len())
		r.byKey[key] = i
		r.places.List = append(r.places.List, Entry{Name: name, At: at(row, r.col)})
	}
	e := &r.places.List[i]
	e.Parts = append(e.Parts, Part{Index: row})
	return i
}
