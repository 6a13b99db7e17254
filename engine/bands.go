package engine

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// withBands cuts the distributions of p at the given bands. It changes nothing that p shares with another problem.
func withBands(p *model.Problem, bands uncertain.Bands) {
	p.Objectives, p.Hubs = slices.Clone(p.Objectives), slices.Clone(p.Hubs)
	p.Sources, p.Destinations = slices.Clone(p.Sources), slices.Clone(p.Destinations)
	p.Stocks = slices.Clone(p.Stocks)
	p.Limits, p.Discounts, p.Bands = slices.Clone(p.Limits), slices.Clone(p.Discounts), slices.Clone(p.Bands)
	for o := range p.Objectives {
		p.Objectives[o].Rates = p.Objectives[o].Rates.WithBands(bands)
	}
	for _, owner := range model.Owners() {
		for _, f := range owner.Fields() {
			if owner == model.OfLane {
				*f.Series(p) = f.Series(p).WithBands(bands)
				continue
			}
			for i := range owner.Count(p) {
				if n, has := f.At(p, i); has {
					f.Set(p, i, n.WithBands(bands))
				}
			}
		}
	}
}
