package inputsheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
)

// The first headings of the tables that this file reads, and the title of the lanes' distances.
const (
	limitsHeading    = "Limit"
	discountsHeading = "Tier"
	distanceTitle    = "Lane distance"
)

// contractFields holds the lanes' fields that are none of the model's numbers of a lane.
type contractFields struct {
	bands []bandFields
	// distance is nil if there is none.
	distance *laneField
}

type bandFields struct{ from, rate *laneField }

// takeContractFields returns the others too.
func (r *reader) takeContractFields(fields []laneField) (taken contractFields, others []laneField) {
	others = slices.Clone(fields)
	take := func(title string) *laneField {
		i := slices.IndexFunc(others, func(f laneField) bool { return strings.EqualFold(text(f.heading), title) })
		if i < 0 {
			return nil
		}
		f := others[i]
		others = slices.Delete(others, i, i+1)
		return &f
	}
	taken.distance = take(distanceTitle)
	for k := 1; ; k++ {
		from := take(fmt.Sprintf("Band %d from", k))
		if from == nil {
			return taken, others
		}
		if rate := take(fmt.Sprintf("Band %d rate", k)); rate != nil {
			taken.bands = append(taken.bands, bandFields{from, rate})
		} else {
			r.Failf(from.heading, "this band has no rate: add \"Band %d rate\", or delete this", k)
		}
	}
}

// readContractFields reads those of the lane that is being added.
func (r *reader) readContractFields(fields contractFields, l lane) {
	p := r.p
	if fields.distance != nil {
		p.Distances = append(p.Distances, r.exact(fields.distance.cell(l), math.NaN()))
	}
	for _, band := range fields.bands {
		from, rate := r.number(band.from.cell(l), false), r.number(band.rate.cell(l), false)
		switch {
		case from != nil && rate != nil:
			p.Bands = append(p.Bands, model.Band{Lane: p.Lanes.Len(), From: *from, Rate: *rate})
		case from != nil || rate != nil:
			r.Failf(band.from.cell(l), "a band needs both its start and its rate: fill in the other, or clear both")
		}
	}
}

// readContracts follows the groups, which a selection may name.
func (r *reader) readContracts() {
	if r.Failed() {
		return
	}
	p := r.p
	r.readContractList(r.lists[limitsHeading], model.OfLimit, func(name string, where model.Selection) {
		p.Limits = append(p.Limits, model.Limit{Name: name, Where: where})
	})
	r.readContractList(r.lists[discountsHeading], model.OfDiscount, func(name string, where model.Selection) {
		p.Discounts = append(p.Discounts, model.Discount{Name: name, Where: where})
	})
	// A scenario may change the maximum distance by a share, so the problem itself needs it. A faulty setting is reported with the others.
	for _, s := range r.settings {
		var options engine.Options
		if options.Set(s.Name, s.Value) == nil && options.MaxDistance != nil && len(p.Distances) > 0 {
			p.MaxDistance = options.MaxDistance
		}
	}
}

// readContractList calls add for each row, and then gives what that has added its numbers.
func (r *reader) readContractList(t *table, owner model.Owner, add func(name string, where model.Selection)) {
	if t == nil {
		return
	}
	r.expect(t, slices.Concat([]string{"Name"}, selectionTitles, titlesOf(owner))...)
	columns := r.numberColumns(t, owner)
	for i, record := range t.records {
		at, where := t.names().cell(record), r.selection(t, record)
		r.Read(at) // the row's number says nothing
		if _, err := r.p.SelectLanes(where); err != nil {
			r.Failf(at, "%v", err)
		}
		add(text(t.column("Name").cell(record)), where)
		for _, c := range columns {
			r.readNumber(&c, record, i, c.Kind == model.Ceiling, where.String())
		}
	}
}
