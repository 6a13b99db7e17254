package inputsheet

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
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

type placeKey struct{ name, product string }

func (k placeKey) loose() placeKey { return placeKey{label.Key(k.name), label.Key(k.product)} }

func (r *reader) listPlaces(kind string, t *table) (places, []placeKey) {
	list := places{kind, map[placeKey]int{}, map[placeKey]int{}}
	keys, product := make([]placeKey, len(t.records)), t.column("Product")
	for i, record := range t.records {
		at := t.names().cell(record)
		keys[i] = placeKey{text(at), text(product.cell(record))}
		if earlier, twice := list.exact[keys[i]]; twice {
			r.Failf(at, "the name %s is used twice, here and in %s: give each place its own name", cell.Quote(keys[i].name), r.WhereIs(t.names().cell(t.records[earlier])))
		}
		list.exact[keys[i]], list.loose[keys[i].loose()] = i, i
	}
	return list, keys
}

// find returns the place that a cell names: the one for the product, or else the one for any. A fault gives -1.
func (r *reader) find(list places, at grid.Spot, product string) int {
	name := text(at)
	for _, key := range []placeKey{{name, product}, {name, ""}} {
		if i, ok := list.exact[key]; ok {
			return i
		}
	}
	for _, key := range []placeKey{{name, product}, {name, ""}} {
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
	for rows > 0 && text(t.at(t.records[rows-1], t.fields[supply])) == "" && slices.Contains(destinationTitles, text(t.names().cell(t.records[rows-1]))) {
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

func (r *reader) readSources(t *table) {
	r.expect(t, "Product", "Min supply", "Supply", "Buy price", "Handling cost", "Fixed cost", "Cover cost")
	floor, supply, price := t.column("Min supply"), t.column("Supply"), t.column("Buy price")
	handling, fixed, cover := t.column("Handling cost"), t.column("Fixed cost"), t.column("Cover cost")
	r.p.Priced = price.table != nil
	var keys []placeKey
	r.sources, keys = r.listPlaces("source", t)
	for i, record := range t.records {
		s := model.Source{
			Name: keys[i].name, Product: keys[i].product,
			BuyPrice: orZero(r.number(price.cell(record), false)), HandlingCost: orZero(r.number(handling.cell(record), false)),
			FixedCost: r.number(fixed.cell(record), false), CoverCost: r.number(cover.cell(record), false),
		}
		if s.ShipAll = strings.EqualFold(text(floor.cell(record)), "all"); !s.ShipAll {
			s.MinSupply = orZero(r.quantity(floor.cell(record), false, "minimum supply", s.Name))
		}
		n := r.quantity(supply.cell(record), !s.ShipAll, "supply", s.Name)
		if s.Supply = orZero(n); n == nil {
			r.Failf(t.names().cell(record), "%s has no supply: write a number, 0 if there is none, or \"no limit\"", cell.Quote(s.Name))
		}
		r.p.Sources = append(r.p.Sources, s)
	}
}

var destinationTitles = []string{"Product", "Demand", "Min demand", "Max demand", "Sell price", "Handling cost", "Shortage cost", "Surplus cost"}

func (r *reader) readDestinations(t *table) {
	r.expect(t, destinationTitles...)
	demand, floor, ceiling, price := t.column("Demand"), t.column("Min demand"), t.column("Max demand"), t.column("Sell price")
	handling, shortage, surplus := t.column("Handling cost"), t.column("Shortage cost"), t.column("Surplus cost")
	r.p.Priced = r.p.Priced || price.table != nil
	var keys []placeKey
	r.destinations, keys = r.listPlaces("destination", t)
	for j, record := range t.records {
		name := keys[j].name
		d := model.Destination{
			Name: name, Product: keys[j].product,
			Demand:    r.quantity(demand.cell(record), true, "demand", name),
			MinDemand: orZero(r.quantity(floor.cell(record), false, "minimum demand", name)),
			MaxDemand: r.quantity(ceiling.cell(record), true, "maximum demand", name),
			SellPrice: orZero(r.number(price.cell(record), false)), HandlingCost: orZero(r.number(handling.cell(record), false)),
			ShortageCost: r.number(shortage.cell(record), false), SurplusCost: orZero(r.number(surplus.cell(record), false)),
		}
		if d.Demand != nil && math.IsInf(d.Demand.Low(), 1) {
			if d.Demand = nil; d.MaxDemand == nil {
				d.MaxDemand = new(reading.Unlimited())
			}
		}
		if price.table != nil && text(price.cell(record)) == "" {
			r.Failf(price.cell(record), "the sell price of %s is blank: write a number, or 0", name)
		}
		r.p.Destinations = append(r.p.Destinations, d)
	}
}

func (r *reader) readHubs(t *table) {
	if t == nil {
		return
	}
	r.expect(t, "Product", "Throughput", "Shared by products")
	products, throughput, shared := t.column("Product"), t.column("Throughput"), t.column("Shared by products")
	for _, record := range t.records {
		at, product := t.names().cell(record), text(products.cell(record))
		r.p.Hubs = append(r.p.Hubs, model.Hub{
			Source: r.find(r.sources, at, product), Destination: r.find(r.destinations, at, product),
			Throughput: r.quantity(throughput.cell(record), true, "throughput", text(at)), Shared: r.yes(shared.cell(record)),
		})
	}
}
