package inputsheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// places numbers the sources, or the destinations.
type places struct {
	kind string
	// exact goes by names as they are written, and loose by any spelling that an analyst may type.
	exact, loose map[placeKey]int
}

type placeKey struct {
	name, product string
	period        int
}

func (k placeKey) loose() placeKey {
	return placeKey{label.Key(k.name), label.Key(k.product), k.period}
}

func (r *reader) listPlaces(kind string, t *table) (places, []placeKey) {
	list := places{kind, map[placeKey]int{}, map[placeKey]int{}}
	keys, product := make([]placeKey, len(t.records)), t.column("Product")
	for i, record := range t.records {
		at := t.names().cell(record)
		keys[i] = placeKey{text(at), text(product.cell(record)), r.periodOf(t, record)}
		if earlier, twice := list.exact[keys[i]]; twice {
			r.Failf(at, "the name %s is used twice, here and in %s: give each place its own name", cell.Quote(keys[i].name), r.WhereIs(t.names().cell(t.records[earlier])))
		}
		list.exact[keys[i]], list.loose[keys[i].loose()] = i, i
	}
	return list, keys
}

// find returns the place that a cell names: the one for the product, or else the one for any. A fault gives -1.
func (r *reader) find(list places, at grid.Spot, product string) int {
	return r.findIn(list, at, product, 0)
}

// findIn is find for a period other than the first.
func (r *reader) findIn(list places, at grid.Spot, product string, period int) int {
	name := text(at)
	keys := []placeKey{{name, product, period}, {name, "", period}}
	for _, key := range keys {
		if i, ok := list.exact[key]; ok {
			return i
		}
	}
	for _, key := range keys {
		if i, ok := list.loose[key.loose()]; ok {
			return i
		}
	}
	r.Failf(at, "there is no %s %s: add it to their list, or spell the name as it is there", list.kind, cell.Quote(strings.TrimSpace(name+" "+product)))
	return -1
}

// placeTables returns the lists of places, or cuts them from the borders of the first matrix.
func (r *reader) placeTables() (sources, destinations *table, err error) {
	sources, destinations = r.lists["Source"], r.lists["Destination"]
	switch {
	case (r.lists["From"] == nil) == (len(r.matrices) == 0), (sources == nil) != (destinations == nil), sources == nil && len(r.matrices) == 0:
		return nil, nil, errEdited
	case len(r.p.Periods) > 0 && (sources == nil || len(r.matrices) > 0):
		return nil, nil, errEdited
	case sources == nil:
		sources, destinations = cutBorders(r.matrices[0])
	}
	if sources == nil || len(sources.records) == 0 || len(destinations.records) == 0 {
		return nil, nil, errEdited
	}
	return sources, destinations, nil
}

// cutBorders goes by position, since a place may be named like a border: the last rows have no supply, and the last columns no demand.
func cutBorders(t *table) (sources, destinations *table) {
	headed := func(i int, title string) bool { return i > 0 && text(t.heading(t.fields[i])) == title }
	supply := len(t.fields) - 1
	if headed(supply, "Buy price") {
		supply--
	}
	if !headed(supply, "Supply") {
		return nil, nil
	}
	rows := len(t.records)
	for rows > 0 && text(t.at(t.records[rows-1], t.fields[supply])) == "" && slices.Contains(placeTitles(model.OfDestination), text(t.names().cell(t.records[rows-1]))) {
		rows--
	}
	cols := supply
	if supply > 2 && headed(supply-1, "Min supply") && !slices.ContainsFunc(t.records[rows:], func(row int) bool { return text(t.at(row, t.fields[supply-1])) != "" }) {
		cols--
	}
	sources = &table{corner: t.corner, records: t.records[:rows], fields: slices.Concat(t.fields[:1], t.fields[cols:])}
	destinations = &table{corner: t.corner, records: t.fields[1:cols], fields: slices.Concat([]int{t.corner.Row}, t.records[rows:]), turned: true}
	t.records, t.fields = t.records[:rows], t.fields[:cols]
	return sources, destinations
}

// titlesOf returns the titles of an owner's numbers.
func titlesOf(owner model.Owner) (titles []string) {
	for _, f := range owner.Fields() {
		titles = append(titles, f.Title)
	}
	return titles
}

// placeTitles returns the titles that a list of places may have.
func placeTitles(owner model.Owner) []string { return append([]string{"Product"}, titlesOf(owner)...) }

// numberColumn is a column of a list of places, with the field that it holds.
type numberColumn struct {
	column
	model.Field
}

// numberColumns returns those of an owner's fields that a list has. A price among them makes the problem a priced one.
func (r *reader) numberColumns(t *table, owner model.Owner) (columns []numberColumn) {
	for _, f := range owner.Fields() {
		if c := t.column(f.Title); c.table != nil {
			columns, r.p.Priced = append(columns, numberColumn{c, f}), r.p.Priced || f.Role == model.Price
		}
	}
	return columns
}

// fieldAt reads the cell of a field of a place or a lane. A blank gives nil.
func (r *reader) fieldAt(at grid.Spot, f *model.Field, mayBeUnlimited bool, of string) *uncertain.Number {
	if f.Role == model.Bound {
		return r.quantity(at, mayBeUnlimited, f.Name, of)
	}
	return r.number(at, false)
}

// readNumber gives the i-th place the number in its record, and reports false if that is blank.
func (r *reader) readNumber(c *numberColumn, record, i int, mayBeUnlimited bool, name string) bool {
	n := r.fieldAt(c.cell(record), &c.Field, mayBeUnlimited, name)
	if n != nil {
		c.Set(r.p, i, *n)
	}
	return n != nil
}

func (r *reader) readSources(t *table) {
	r.expect(t, placeTitles(model.OfSource)...)
	columns, floor, supply := r.numberColumns(t, model.OfSource), t.column("Min supply"), t.column("Supply")
	var keys []placeKey
	r.sources, keys = r.listPlaces("source", t)
	for i, record := range t.records {
		name, shipAll := keys[i].name, strings.EqualFold(text(floor.cell(record)), "all")
		r.p.Sources = append(r.p.Sources, model.Source{Name: name, Product: keys[i].product, Period: keys[i].period, ShipAll: shipAll})
		hasSupply := false
		for _, c := range columns {
			if c.column == floor && shipAll {
				continue
			}
			if r.readNumber(&c, record, i, c.Kind == model.Ceiling && !shipAll, name) && c.column == supply {
				hasSupply = true
			}
		}
		if !hasSupply {
			r.Failf(t.names().cell(record), "%s has no supply: write a number, 0 if there is none, or \"no limit\"", cell.Quote(name))
		}
	}
}

func (r *reader) readDestinations(t *table) {
	r.expect(t, placeTitles(model.OfDestination)...)
	columns, demand, price := r.numberColumns(t, model.OfDestination), t.column("Demand"), t.column("Sell price")
	var keys []placeKey
	r.destinations, keys = r.listPlaces("destination", t)
	for j, record := range t.records {
		name := keys[j].name
		r.p.Destinations = append(r.p.Destinations, model.Destination{Name: name, Product: keys[j].product, Period: keys[j].period})
		for _, c := range columns {
			r.readNumber(&c, record, j, c.Kind == model.Ceiling || c.column == demand, name)
		}
		// A demand with no limit is no duty.
		if d := &r.p.Destinations[j]; d.Demand != nil && math.IsInf(d.Demand.Low(), 1) {
			d.Demand, d.MaxDemand = nil, cmp.Or(d.MaxDemand, new(reading.Unlimited()))
		}
		if price.table != nil && text(price.cell(record)) == "" {
			r.Failf(price.cell(record), "the sell price of %s is blank: write a number, or 0", name)
		}
	}
}

func (r *reader) readHubs(t *table) {
	if t == nil {
		return
	}
	r.expect(t, append(placeTitles(model.OfHub), "Shared by products")...)
	columns, products, shared := r.numberColumns(t, model.OfHub), t.column("Product"), t.column("Shared by products")
	for h, record := range t.records {
		at, product := t.names().cell(record), text(products.cell(record))
		period := r.periodOf(t, record)
		r.p.Hubs = append(r.p.Hubs, model.Hub{Source: r.findIn(r.sources, at, product, period), Destination: r.findIn(r.destinations, at, product, period)})
		for _, c := range columns {
			r.readNumber(&c, record, h, c.Kind == model.Ceiling, text(at))
		}
		r.p.Hubs[h].Shared = r.yes(shared.cell(record))
	}
}
