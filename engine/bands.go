package engine

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// withBands cuts the distributions of p at the given bands. It changes nothing that p shares with another problem.
func withBands(p *model.Problem, bands uncertain.Bands) {
	*p = *p.Copy()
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
