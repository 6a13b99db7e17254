package report

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Information returns what the input gives for each lane only to be reported, such as its distance.
func Information(p *model.Problem) (known []model.Objective) {
	for _, o := range p.Origin.Information {
		if o.Rates.Len() == p.Lanes.Len() { // or the lanes were changed after the reading
			known = append(known, o)
		}
	}
	return known
}

// informationFigures gives the distance, or the like, that the goods of the headline's plan cover on average.
func (r *report) informationFigures() (rows [][]table.Cell) {
	delivered := r.headlineDelivered()
	if words.Tidy(delivered) == 0 {
		return nil
	}
	for _, o := range Information(r.p) {
		total := 0.0
		for _, f := range r.headline.flows {
			total += f.units * o.Rates.At(f.lane).Central()
		}
		meaning := "For each " + r.unit.One() + " delivered, over all the lanes that it takes. It is reported, and was not optimised."
		rows = append(rows, figure(words.Capital(words.Name(o.Name))+", average", quantity(rough(total/delivered)), meaning))
	}
	return rows
}
