package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// This file writes the Input sheet's tables of limits and discounts, and the lanes' bands and distances. All are new in format 3.

// contractLists returns the tables that the problem needs of these.
func (r *report) contractLists() (sections []table.Section) {
	limits, discounts := r.p.Limits, r.p.Discounts
	if len(limits) > 0 {
		names := contractNames("Limit", len(limits), func(i int) (string, model.Selection) { return limits[i].Name, limits[i].Where })
		sections = append(sections, table.Section{Table: fieldList("input-limits", len(limits), names, r.numberFields(model.OfLimit, "Min"))})
	}
	if len(discounts) > 0 {
		names := contractNames("Tier", len(discounts), func(i int) (string, model.Selection) { return discounts[i].Name, discounts[i].Where })
		sections = append(sections, table.Section{
			Paragraphs: table.Notes("Tiers with the same name and the same lanes are one discount."),
			Table:      fieldList("input-discounts", len(discounts), names, r.numberFields(model.OfDiscount, "From quantity", "Discount")),
		})
	}
	return sections
}

// contractNames numbers the rows, since one may have neither a name nor a selection.
func contractNames(title string, n int, at func(i int) (name string, where model.Selection)) []field {
	name := textField("Name", func(i int) string { name, _ := at(i); return name })
	return slices.Concat(
		[]field{{title, func(i int) table.Cell { return count(i + 1) }}},
		filledFields(n, name),
		selectionFields(n, func(i int) model.Selection { _, where := at(i); return where }))
}

// bandFields returns two columns for each band above a lane's own rate.
func (r *report) bandFields() (fields []field) {
	p, most := r.p, 0
	for _, b := range p.Bands {
		first, end := p.BandsOf(b.Lane)
		most = max(most, end-first)
	}
	for k := range most {
		add := func(title string, cell func(model.Band) table.Cell) {
			fields = append(fields, field{fmt.Sprintf(title, k+1), func(lane int) table.Cell {
				if first, end := p.BandsOf(lane); first+k < end {
					return cell(p.Bands[first+k])
				}
				return table.Cell{}
			}})
		}
		add("Band %d from", func(b model.Band) table.Cell { return typed(table.Quantity, b.From, false) })
		add("Band %d rate", func(b model.Band) table.Cell { return typed(table.Rate, b.Rate, true) })
	}
	return fields
}

func (r *report) distanceFields() []field {
	if len(r.p.Distances) == 0 {
		return nil
	}
	return []field{{"Lane distance", func(lane int) table.Cell {
		if math.IsNaN(r.p.Distances[lane]) {
			return table.Cell{}
		}
		return typed(table.Quantity, uncertain.Exact(r.p.Distances[lane]), false)
	}}}
}
