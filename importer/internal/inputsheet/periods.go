package inputsheet

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// This file unfolds the lists over the periods, so that each row gives a record for each of them.

const (
	periodsLabel = "Periods"
	// byPeriodMark stands for a number that is in a second table, and ends the first heading of that.
	byPeriodMark  = "by period"
	listedTitle   = "Listed"
	leadTimeTitle = "Lead time"
)

// foldedCorners holds the first headings of the lists that have one row for all periods.
var foldedCorners = []string{"From", "Source", "Destination", "Hub", "Stock"}

// folding says where the cells of an unfolded list are. Its records are numbered as row × periods + period.
type folding struct {
	periods int
	// spread holds the first period's cell for each cell that says "by period".
	spread map[grid.Pos]grid.Pos
	// ownPeriod holds the one period that a column's numbers are for, if they are not for all.
	ownPeriod map[int]int
}

func (f *folding) at(g *grid.Grid, record, field int) grid.Spot {
	own, period := grid.Pos{Row: record / f.periods, Col: field}, record%f.periods
	if first, spread := f.spread[own]; spread {
		return grid.Spot{Grid: g, Pos: grid.Pos{Row: first.Row, Col: first.Col + period}}
	}
	if only, has := f.ownPeriod[field]; has && only != period {
		return grid.Spot{}
	}
	return grid.Spot{Grid: g, Pos: own}
}

// periodOf returns the period of a record: by its number in an unfolded list, and else by a column Period.
func (r *reader) periodOf(t *table, record int) int {
	if t.folding != nil {
		return record % t.folding.periods
	}
	if len(r.p.Periods) == 0 {
		return 0
	}
	at := t.column("Period").cell(record)
	period := slices.IndexFunc(r.p.Periods, func(name string) bool { return label.Key(name) == label.Key(text(at)) })
	if period < 0 {
		r.Failf(t.names().cell(record), "there is no period %s: name one of the row %s", cell.Quote(text(at)), periodsLabel)
	}
	return max(period, 0)
}

func (r *reader) readPeriods(row int) {
	for col := 1; text(r.spot(row, col)) != ""; col++ {
		r.p.Periods = append(r.p.Periods, text(r.spot(row, col)))
	}
	r.CheckNames(r.p.Periods, func(i int) grid.Spot { return r.spot(row, 1+i) })
}

// unfoldLists gives each row of the lists a record for each period in which it is listed.
func (r *reader) unfoldLists() {
	periods := len(r.p.Periods)
	for _, corner := range foldedCorners {
		t, second := r.lists[corner], r.lists[corner+" "+byPeriodMark]
		if t == nil || periods == 0 {
			if second != nil {
				r.Failf(second.corner, "this table needs a row %s and a list headed %s: add them, or delete it", periodsLabel, corner)
			}
			continue
		}
		f := &folding{periods: periods, spread: r.findSpread(t, second), ownPeriod: map[int]int{}}
		for title, period := range map[string]int{"Opening stock": 0, "Closing stock": periods - 1, "Shared closing stock": periods - 1} {
			if c := t.column(title); c.table != nil {
				f.ownPeriod[c.field] = period
			}
		}
		rows, listed := t.records, t.column(listedTitle)
		t.folding, t.records = f, make([]int, 0, len(rows)*periods)
		for _, row := range rows {
			for record := row * periods; record < (row+1)*periods; record++ {
				if listed.table == nil || r.yes(listed.cell(record)) {
					t.records = append(t.records, record)
				}
			}
		}
		t.fields = slices.DeleteFunc(t.fields, func(field int) bool { return listed.table != nil && field == listed.field })
	}
}

// findSpread pairs each cell of a list that says "by period" with the next row of the second table that has its names and its heading.
func (r *reader) findSpread(t, second *table) map[grid.Pos]grid.Pos {
	names := slices.IndexFunc(t.fields[1:], func(field int) bool { return !slices.Contains(naming, text(t.heading(field))) }) + 1
	keyOf := func(of *table, row int, title string) string {
		var key strings.Builder
		for field := range names {
			key.WriteString(text(of.at(row, field)) + "\n")
		}
		return key.String() + label.Key(title)
	}
	waiting := map[string][]int{}
	if second != nil && r.hasColumnsOfPeriods(second, names) {
		for _, row := range second.records {
			key := keyOf(second, row, text(second.at(row, names)))
			waiting[key] = append(waiting[key], row)
		}
	}
	spread := map[grid.Pos]grid.Pos{}
	for _, row := range t.records {
		for _, field := range t.fields[names:] {
			at := t.at(row, field)
			if !strings.EqualFold(at.Cell().Text, byPeriodMark) {
				continue
			}
			key := keyOf(t, row, text(t.heading(field)))
			if len(waiting[key]) == 0 {
				r.Failf(at, "this number has no row in a table headed \"%s %s\": add one, or write the number that holds in each period", text(t.corner), byPeriodMark)
				continue
			}
			spread[at.Pos], waiting[key] = grid.Pos{Row: waiting[key][0], Col: names + 1}, waiting[key][1:]
		}
	}
	var spare []int
	for _, rows := range waiting {
		spare = append(spare, rows...)
	}
	for _, row := range slices.Sorted(slices.Values(spare)) {
		r.Failf(second.at(row, 0), "no cell of the list in %s says %q for this row: write that there, or delete the row", r.WhereIs(t.corner), byPeriodMark)
	}
	return spread
}

// hasColumnsOfPeriods checks that a table has the names of its list, a column Number, and then the periods in their order.
func (r *reader) hasColumnsOfPeriods(t *table, names int) bool {
	columns := t.fields[min(names+1, len(t.fields)):]
	if !slices.EqualFunc(columns, r.p.Periods, func(field int, name string) bool { return text(t.heading(field)) == name }) {
		r.Failf(t.corner, "this table needs the names of its list, a column Number, and then a column for each period, in the order of the row %s", periodsLabel)
		return false
	}
	if len(t.records) > 0 {
		r.Used("Numbers by period", grid.Area{Grid: r.Home, Rect: grid.Span(t.at(t.records[0], columns[0]).Pos, t.rect.Last)})
	}
	return true
}

// leadTime reads how many periods a lane's goods are under way.
func (r *reader) leadTime(at grid.Spot) int {
	if at.Grid == nil {
		return 0
	}
	lead := r.exact(at, 0)
	if lead < 0 || lead != math.Trunc(lead) || len(r.p.Periods) == 0 {
		r.Failf(at, "a lead time is a whole number of the periods in the row %s", periodsLabel)
		return 0
	}
	return int(min(lead, float64(len(r.p.Periods))))
}

func (r *reader) readStocks(t *table) {
	if t == nil {
		return
	}
	if t.folding == nil {
		r.Failf(t.corner, "stock is kept from one period to the next: add a row %s with their names", periodsLabel)
		return
	}
	r.expect(t, append(placeTitles(model.OfStock), "Kept at")...)
	columns, products, sides := r.numberColumns(t, model.OfStock), t.column("Product"), t.column("Kept at")
	for s, record := range t.records {
		at, list := t.names().cell(record), r.sources
		stock := model.Stock{AtDestination: strings.EqualFold(text(sides.cell(record)), "destination")}
		if stock.AtDestination {
			list = r.destinations
		}
		stock.Place = r.findIn(list, at, text(products.cell(record)), r.periodOf(t, record))
		r.p.Stocks = append(r.p.Stocks, stock)
		for _, c := range columns {
			r.readNumber(&c, record, s, c.Kind == model.Ceiling, text(at))
		}
	}
}
