package recognize

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// imply gives a draft the quantities that it lacks, where they stand under another name or go without saying.
func (f *finder) imply(d *draft) {
	for _, step := range []func(*draft){f.capacityAsSupply, f.demandByPosition, f.capacityAsDemand, f.unlimitedSites, f.assignment} {
		if !d.complete() {
			step(d)
		}
	}
}

// capacityAsSupply takes a route list's Capacity for the sources' own.
func (f *finder) capacityAsSupply(d *draft) {
	g := d.terms[spec.Capacity]
	if g == nil || d.hasSupply() || g.Table.Routes == nil || g.Column.Label.Has(label.Lane) {
		return
	}
	for _, b := range g.members {
		d.vectors = append(d.vectors, &spec.Vector{Table: b.Table, Line: b.Column, Places: b.Table.Routes.From, Role: table.Supply, Bound: b.Bound})
	}
	d.terms[spec.Capacity] = nil
}

// demandByPosition reads a Demand column beside rows with no names as that of the columns of rates, in their order.
func (f *finder) demandByPosition(d *draft) {
	t := d.first().Table
	if t.Routes != nil || t.Rows.Places.Named || !f.Bordered(t) {
		return
	}
	d.transposed, d.vectors = false, nil
	for _, v := range f.VectorsOf(t) {
		own := *v
		if !v.Role.OfSource() && !v.Places.Across {
			last := v.Places.Len()
			for last > 0 && v.First(last-1).Cell().Kind == grid.Blank {
				last--
			}
			if own.Places = (&table.Places{Grid: t.Grid, List: v.Places.List[:last]}); last != t.Cols.Places.Len() {
				continue
			}
		}
		d.vectors = append(d.vectors, &own)
	}
}

// capacityAsDemand reads the Capacity of warehouses that ship nothing as what they are to receive.
func (f *finder) capacityAsDemand(d *draft) {
	if d.hasDemand() || len(d.stages) > 1 || !d.hasSupply() {
		return
	}
	candidates := f.candidates(d)
	ofDepots := func(v *spec.Vector) bool {
		return v.IsCapacity() && (v.Line.Label.Has(label.Place|label.Target) || !d.vectors[0].IsCapacity() || v.Places.Across)
	}
	for range 2 {
		supplies, others := f.nearest(d, table.Supply, d.side(true), d.first().Table, candidates[:foreign]), f.nearest(d, table.Supply, d.side(false), d.first().Table, candidates[:foreign])
		if len(supplies) > 0 && len(others) == 1 && !slices.Contains(supplies, others[0]) && ofDepots(others[0]) {
			demand := *others[0]
			demand.Role, demand.Line.Doubtful, demand.Line.Rival, demand.Line.Reason = table.Demand, true, table.Supply, "its places ship nothing and have no other demand"
			d.vectors, _ = f.choose(d, d, candidates[:foreign])
			d.vectors = append(d.vectors, &demand)
			return
		}
		d.transposed = !d.transposed
	}
}

// unlimitedSites lets sites that have a fixed cost and no capacity ship any amount.
func (f *finder) unlimitedSites(d *draft) {
	if d.hasDemand() && d.has(table.FixedCost) && len(d.stages) == 1 {
		d.vectors = append(d.vectors, &spec.Vector{Table: d.first().Table, Places: d.side(true), Role: table.Supply, Implied: spec.Unlimited})
	}
}

// assignment gives each row and column of a table a quantity of 1, if its sheet speaks of assigning.
func (f *finder) assignment(d *draft) {
	t, rows, cols := d.first().Table, d.side(true), d.side(false)
	if d.hasSupply() || d.hasDemand() || t.Routes != nil || min(rows.Len(), cols.Len()) < 2 {
		return
	}
	// "Assignment 3" may be homework, which is too little to go by if the table is not square.
	if words := f.wordsOfAssigning(t); words == "" || rows.Len() != cols.Len() && (strings.ContainsAny(words, "0123456789") || !rows.Named) {
		return
	}
	if rows.Len() < cols.Len() { // it is the sources that may be left over
		d.transposed, rows, cols = !d.transposed, cols, rows
	}
	d.vectors = append(d.vectors, &spec.Vector{Table: t, Places: rows, Role: table.Supply, Implied: spec.One}, &spec.Vector{Table: t, Places: cols, Role: table.Demand, Implied: spec.One})
}

// wordsOfAssigning returns a text on a table's sheet that speaks of assigning, by preference one with no digit.
func (f *finder) wordsOfAssigning(t *table.Table) string {
	words, known := f.assigning[t.Grid]
	if !known {
		try := func(text string) {
			if (words == "" || strings.ContainsAny(words, "0123456789")) && label.Parse(text).Hints(label.Assigning) {
				words = text
			}
		}
		try(t.Sheet.Text)
		for _, text := range t.Grid.Words() {
			try(text)
		}
		f.assigning[t.Grid] = words
	}
	return words
}

// byCoordinates makes a problem of places that have a latitude and a longitude: one for each sheet that has all its parts, or else one for the book.
func (f *finder) byCoordinates() (found []Found) {
	vectors := slices.DeleteFunc(slices.Clone(f.Vectors), func(v *spec.Vector) bool { return f.taken[v.Table] || !v.Places.Named })
	whole := func(vectors []*spec.Vector) bool {
		d := draft{vectors: vectors}
		return d.complete() && d.has(table.Latitude) && d.has(table.Longitude)
	}
	if !whole(vectors) || slices.ContainsFunc(f.drafts, func(d *draft) bool { return d.first().title.Subject == rules.Cost && f.isRates(d.first()) }) {
		return nil
	}
	bySheet := map[*grid.Grid][]*spec.Vector{}
	for _, v := range vectors {
		bySheet[v.Table.Grid] = append(bySheet[v.Table.Grid], v)
	}
	for _, g := range f.Sheets {
		if whole(bySheet[g]) {
			found = append(found, f.specifyCoordinates(bySheet[g]))
		}
	}
	if len(found) > 1 {
		return found
	}
	return []Found{f.specifyCoordinates(vectors)}
}

func (f *finder) specifyCoordinates(vectors []*spec.Vector) Found {
	first := vectors[slices.IndexFunc(vectors, func(v *spec.Vector) bool { return v.Role == table.Latitude })]
	r, settings := f.New(first.Table.Grid, first.Table.First), f.settings(first.Table.Grid)
	s := &spec.Spec{Objectives: []spec.Objective{{Name: "Cost", Money: true}}, Stages: 1, PerKm: settings.PerKm, RoadFactor: settings.RoadFactor, Counted: settings.Counted}
	for _, v := range vectors {
		if s.PerKm.Grid == nil {
			s.PerKm = f.settings(v.Table.Grid).PerKm
		}
		s.Vectors = append(s.Vectors, f.specifyVector(r, nil, v))
	}
	if s.PerKm.Grid == nil {
		r.Failf(first.Table.Spot(first.Line.At), "the places have coordinates but there are no rates: add a row \"Rate per km\" with the cost of a unit for each kilometre, or a table of rates")
		s = nil
	}
	return Found{r, s, (&draft{vectors: vectors}).tables()}
}
