package model

import (
	"fmt"
	"slices"
	"strings"
)

// fieldTitled returns an owner's field with a title, or nil.
func fieldTitled(owner Owner, title Subject) *Field {
	for k := range owner.Fields() {
		if f := &owner.Fields()[k]; strings.EqualFold(f.Title, string(title)) {
			return f
		}
	}
	return nil
}

// cell is one number of a place, which the place may not have yet.
type cell struct {
	field *Field
	index int
	place string
	// has is set if an edit of a whole group is meant for it.
	has bool
}

// placeOwners lists the owners that a selection of places reaches.
var placeOwners = []Owner{OfSource, OfDestination, OfHub, OfStock}

// changeField changes the field that the edit names by its title, whoever owns it.
func (e *editor) changeField(edit *Edit) error {
	var fields []*Field
	for _, owner := range placeOwners {
		if f := fieldTitled(owner, edit.What); f != nil {
			fields = append(fields, f)
		}
	}
	ofLanes := fieldTitled(OfLane, edit.What)
	switch {
	case ofLanes == fieldTitled(OfLane, "Min quantity") && edit.Where.namesOnlyCarriers():
		return e.changeCarriers(edit, fieldTitled(OfLimit, "Min"), ofLanes)
	case ofLanes != nil && (len(fields) == 0 || edit.Where.namesLanes()):
		return e.changeLanes(edit, ofLanes)
	case len(fields) == 0:
		return e.changeContract(edit)
	case fields[0].Role == Price && !e.p.Priced:
		return fmt.Errorf("the base has no prices, so its total is no profit that a %s could change", fields[0].Name)
	}
	cells, err := e.cellsOf(edit.Where, fields...)
	if err != nil {
		return err
	}
	if ofLanes != nil && e.has(ofLanes.Series(e.p)) && !slices.ContainsFunc(cells, func(c cell) bool { return c.has }) {
		return e.changeLanes(edit, ofLanes)
	}
	return e.changeCells(edit, cells)
}

// changeCapacity changes a hub's throughput, unless it has only a supply, and any other source's supply.
func (e *editor) changeCapacity(edit *Edit) error {
	if edit.Where.namesOnlyCarriers() {
		return e.changeCarriers(edit, fieldTitled(OfLimit, "Max"), fieldTitled(OfLane, "Lane capacity"))
	}
	if edit.Where.namesLanes() {
		return e.changeLanes(edit, fieldTitled(OfLane, "Lane capacity"))
	}
	supplies, err := e.cellsOf(edit.Where, fieldTitled(OfSource, "Supply"))
	if err != nil {
		return err
	}
	throughput, hubOf := fieldTitled(OfHub, "Throughput"), e.hubsBySource()
	for k, supply := range supplies {
		h, isHub := hubOf[supply.index]
		if !isHub {
			continue
		}
		if hasThroughput := e.p.Hubs[h].Throughput != nil; hasThroughput || !supply.has {
			supplies[k] = cell{field: throughput, index: h, place: supply.place, has: hasThroughput || edit.How == Replace}
		}
	}
	return e.changeCells(edit, supplies)
}

func (e *editor) hubsBySource() map[int]int {
	hubOf := make(map[int]int, len(e.p.Hubs))
	for h, hub := range e.p.Hubs {
		hubOf[hub.Source] = h
	}
	return hubOf
}

// cellsOf returns the selected places' numbers in some fields of one title.
func (e *editor) cellsOf(where Selection, fields ...*Field) (cells []cell, err error) {
	sources, destinations, err := e.selector.places(where)
	if err != nil {
		return nil, err
	}
	for _, f := range fields {
		ofField := e.cellsIn(f, sources, destinations)
		if f.Owner == OfDestination && len(cells) > 0 {
			// A handling cost is for what a place ships, unless it is already paid on what it receives.
			ofField = slices.DeleteFunc(ofField, func(c cell) bool { return isZero(*f.ofPlace(e.p, c.index)) && !e.namesCustomer(where, c.place) })
		}
		cells = append(cells, ofField...)
	}
	return cells, nil
}

func (e *editor) namesCustomer(where Selection, place string) bool {
	return where.names(place) && len(e.selector.sources[place]) == 0
}

// names reports whether a selection lists a place by its own name.
func (s Selection) names(place string) bool {
	return slices.Contains(s.Places, place) || slices.Contains(s.From, place) || slices.Contains(s.To, place)
}

func (e *editor) cellsIn(f *Field, sources, destinations []int) (cells []cell) {
	p := e.p
	add := func(index int, place string, isHub bool) {
		n, has := f.At(p, index)
		if isHub && f.Role == Bound && isZero(n) {
			has = false // a depot that only passes goods on
		}
		cells = append(cells, cell{field: f, index: index, place: place, has: has})
	}
	switch f.Owner {
	case OfSource:
		for _, i := range sources {
			add(i, p.Sources[i].Name, e.selector.isHubSource[i])
		}
	case OfDestination:
		for _, j := range destinations {
			add(j, p.Destinations[j].Name, e.selector.isHubDestination[j])
		}
	case OfHub:
		for h, hub := range p.Hubs {
			if contains(sources, hub.Source) || contains(destinations, hub.Destination) {
				add(h, p.Sources[hub.Source].Name, false)
			}
		}
	default:
		for s := range p.Stocks {
			if e.stockIsSelected(f, s, sources, destinations) {
				name, _, _ := p.StockPlace(s)
				add(s, name, false)
			}
		}
	}
	return cells
}

// stockIsSelected keeps an opening stock to the first period, and a closing stock to the last.
func (e *editor) stockIsSelected(f *Field, s int, sources, destinations []int) bool {
	stock := &e.p.Stocks[s]
	_, _, period := e.p.StockPlace(s)
	switch {
	case f.Title == "Opening stock" && period > 0 && isZero(stock.Opening):
		return false
	case strings.HasSuffix(strings.ToLower(f.Title), "closing stock") && period < len(e.p.Periods)-1:
		return false
	case stock.AtDestination:
		return contains(destinations, stock.Place)
	default:
		return contains(sources, stock.Place)
	}
}

// changeCells changes the numbers that the places have, and gives one to those that are named, or to all if none has it.
func (e *editor) changeCells(edit *Edit, cells []cell) error {
	if len(cells) == 0 {
		return fmt.Errorf("%q selects no place that can have a %s", edit.Where, edit.subject())
	}
	someHave, changed := slices.ContainsFunc(cells, func(c cell) bool { return c.has }), false
	for _, c := range cells {
		old, isSet := c.field.At(e.p, c.index)
		switch {
		case !c.has && someHave && !edit.Where.names(c.place):
			continue
		case !c.has && edit.How == AddShare:
			continue
		case !isSet && edit.How == AddAmount && c.field.Kind == Ceiling:
			continue // there is no limit to add to
		}
		c.field.Set(e.p, c.index, edit.changed(old))
		e.shareNewThroughput(c, isSet, edit.Where)
		changed = true
	}
	if !changed {
		return fmt.Errorf("%q selects no place with a %s to change: give a new value, or name other places", edit.Where, edit.subject())
	}
	return nil
}

// shareNewThroughput has a new throughput that names no product count for all of the hub's products together, as it would on the sheet.
func (e *editor) shareNewThroughput(c cell, wasSet bool, where Selection) {
	if c.field.Owner == OfHub && !wasSet && len(where.Products) == 0 {
		hub := &e.p.Hubs[c.index]
		hub.Shared = e.p.Sources[hub.Source].Product != ""
	}
}
