package inputsheet

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// table is records, one to a row, under a heading for each field. Its first field names the records.
type table struct {
	corner grid.Spot
	rect   grid.Rect
	// records and fields hold the sheet's rows and columns, or the reverse if turned is set.
	records, fields []int
	turned          bool
	// folding is set if each row gives a record for each period.
	folding *folding
}

func (r *reader) tableAt(row int) *table {
	t := &table{corner: r.spot(row, 0), fields: []int{0}}
	for col := 1; text(r.spot(row, col)) != ""; col++ {
		t.fields = append(t.fields, col)
	}
	for below := row + 1; text(r.spot(below, 0)) != "" || text(r.spot(below, 1)) != ""; below++ {
		t.records = append(t.records, below)
	}
	t.rect = grid.Span(t.corner.Pos, grid.Pos{Row: row + len(t.records), Col: len(t.fields) - 1})
	return t
}

func (t *table) at(record, field int) grid.Spot {
	if t.folding != nil {
		return t.folding.at(t.corner.Grid, record, field)
	}
	if t.turned {
		record, field = field, record
	}
	return grid.Spot{Grid: t.corner.Grid, Pos: grid.Pos{Row: record, Col: field}}
}

func (t *table) heading(field int) grid.Spot {
	if t.turned {
		return t.at(t.corner.Col, field)
	}
	return grid.Spot{Grid: t.corner.Grid, Pos: grid.Pos{Row: t.corner.Row, Col: field}}
}

// area returns the cells of a field in a table that has some records.
func (t *table) area(field int) grid.Area {
	first, last := grid.Pos{Row: t.corner.Row + 1, Col: field}, grid.Pos{Row: t.rect.Last.Row, Col: field}
	if t.folding == nil {
		first, last = t.at(t.records[0], field).Pos, t.at(t.records[len(t.records)-1], field).Pos
	}
	return grid.Area{Grid: t.corner.Grid, Rect: grid.Span(first, last)}
}

// column is a field of a table. The zero value is one that the table lacks, whose cells are all blank.
type column struct {
	*table
	field int
}

func (c column) cell(record int) grid.Spot {
	if c.table == nil {
		return grid.Spot{}
	}
	return c.at(record, c.field)
}

func (t *table) names() column { return column{t, t.fields[0]} }

func (t *table) column(title string) column {
	i := slices.IndexFunc(t.fields[1:], func(field int) bool { return strings.EqualFold(text(t.heading(field)), title) })
	if i < 0 {
		return column{}
	}
	return column{t, t.fields[1+i]}
}

// expect records a fault for each field that has none of the titles or repeats one, and the others as read.
func (r *reader) expect(t *table, titles ...string) {
	for _, field := range t.fields[1:] {
		at := t.heading(field)
		i := slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(text(at), title) })
		switch {
		case i < 0:
			r.Failf(at, "this table has no use for %s: delete it, or head it one of %s", cell.Quote(text(at)), strings.Join(titles, ", "))
		case t.column(titles[i]).field != field:
			r.Failf(at, "the heading %s is there twice: delete one", titles[i])
		case len(t.records) > 0 && !slices.Contains(naming, titles[i]):
			r.Used(roleOf(titles[i]), t.area(field))
		}
	}
}

// naming lists the fields that say what a record is about.
var naming = []string{"From", "To", "Product", "From product", "To product", "Mode", "Variable", "Kept at", "Period"}

func text(at grid.Spot) string {
	if at.Grid == nil {
		return ""
	}
	return strings.Clone(cell.Trim(at.Grid.Settled(at.Pos).String()))
}

// number reads a cell that holds a number or is blank, which gives nil. A ceiling may say "no limit".
func (r *reader) number(at grid.Spot, ceiling bool) *uncertain.Number {
	n, meaning, ok := r.Read(at)
	switch {
	case !ok || meaning == cell.Number:
	case meaning == cell.Empty:
		return nil
	case meaning == cell.Infinite && ceiling:
		n = reading.Unlimited()
	default:
		r.Failf(at, "%s cannot stand here: write a number", cell.Quote(text(at)))
	}
	return &n
}

// quantity is number, for one that may not be negative.
func (r *reader) quantity(at grid.Spot, ceiling bool, what, of string) *uncertain.Number {
	n := r.number(at, ceiling)
	if n != nil {
		r.CheckQuantity(at, *n, what, of)
	}
	return n
}

// exact reads a cell that holds a plain number. A blank, or "no limit" where a blank is infinite, gives blank.
func (r *reader) exact(at grid.Spot, blank float64) float64 {
	n := r.number(at, math.IsInf(blank, 0))
	if n == nil || math.IsInf(n.Low(), 1) {
		return blank
	}
	if n.Kind() != uncertain.KindExact {
		r.Failf(at, "this number cannot be uncertain: write a plain one")
	}
	return n.Low()
}

func (r *reader) yes(at grid.Spot) bool {
	answer := strings.ToLower(text(at))
	if answer != "yes" && answer != "no" && answer != "" {
		r.Failf(at, "%s cannot stand here: write yes or no", cell.Quote(text(at)))
	}
	return answer == "yes"
}
