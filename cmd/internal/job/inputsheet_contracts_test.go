package job_test

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// contracts adds limits, discounts, bands and distances to a problem that has its lanes. They need not make it valid.
func (m *problemMaker) contracts(p *model.Problem) {
	lanes := p.Lanes.Len()
	if len(p.Scenarios) > 0 || lanes == 0 {
		return // a scenario is read only if it gives a valid problem
	}
	share := func() uncertain.Number { return uncertain.Exact(m.Float64()) }
	selections := []model.Selection{{}, {From: []string{p.Sources[0].Name}}, {Places: []string{p.Destinations[0].Name}}}
	for i := 0; i < 3 && m.uses(); i++ {
		l := model.Limit{Name: []string{"", "Limit"}[m.IntN(2)], Where: selections[m.IntN(3)]}
		if m.IntN(2) == 0 {
			l.Min, l.MaxShare, l.Trucks = m.number(), new(share()), new(uncertain.Exact(float64(m.IntN(3))))
		}
		if m.IntN(2) == 0 {
			l.Max, l.MinShare = new([]uncertain.Number{m.number(), uncertain.Exact(math.Inf(1))}[m.IntN(2)]), share()
		}
		p.Limits = append(p.Limits, l)
	}
	for i := 0; i < 3 && m.uses(); i++ {
		from := uncertain.Exact(float64(50 * m.IntN(3)))
		p.Discounts = append(p.Discounts, model.Discount{Name: []string{"", "7"}[m.IntN(2)], Where: selections[m.IntN(3)], From: from, Share: share()})
	}
	for _, series := range []*uncertain.Series{&p.MinCharge, &p.MinIfUsed, &p.Surcharge} {
		if m.uses() {
			*series = m.series(lanes)
		}
	}
	if m.uses() {
		for lane := range lanes {
			for band := range (lane + 1) % 3 {
				p.Bands = append(p.Bands, model.Band{Lane: lane, From: uncertain.Exact(float64(10 + 10*band)), Rate: m.number()})
			}
		}
	}
	if m.uses() {
		p.MaxDistance = new(412.5)
		for range lanes {
			p.Distances = append(p.Distances, []float64{math.NaN(), 900 * m.Float64()}[m.IntN(2)])
		}
	}
}
