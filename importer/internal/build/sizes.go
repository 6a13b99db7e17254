package build

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
)

// splitSizes makes two sites of each source whose capacity and fixed cost were given for a low and a high size of plant.
func (b *builder) splitSizes(rateCell func(lane int) string) func(lane int) string {
	i := slices.IndexFunc(b.Lists, func(v facts.List) bool { return v.Form == facts.BySize })
	if i < 0 || b.Failed() {
		return rateCell
	}
	p, at := b.p, b.Lists[i].First(0)
	if len(p.Hubs)+len(b.products)+len(p.Modes)+len(b.Terms)+len(p.Periods) > 0 || slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.MinSupply.High() > 0 || s.FixedCost == nil }) {
		b.Failf(at, "these are the fixed costs of several sizes of plant, which cannot be read beside hubs, products, periods, floors or limits on lanes: give each size a row of its own")
		return rateCell
	}
	b.Warnf(at, "the low and the high capacity were read as two plants at each site, with their own fixed costs: either may open, or both")
	sources, lanes := p.Sources, p.Lanes
	p.Sources, p.Lanes = nil, model.Lanes{First: []int32{0}}
	var origins []int
	for i, s := range sources {
		for level, size := range []string{" (low)", " (high)"} {
			site := s
			site.Name, site.Supply, site.FixedCost = s.Name+size, uncertain.Exact(s.Supply.Level(level, 2)), new(uncertain.Exact(s.FixedCost.Level(level, 2)))
			for lane, end := lanes.Of(i); lane < end; lane++ {
				origins, p.Lanes.To = append(origins, lane), append(p.Lanes.To, lanes.To[lane])
			}
			p.Sources, p.Lanes.First = append(p.Sources, site), append(p.Lanes.First, int32(len(origins)))
		}
	}
	for o := range p.Objectives {
		var rates uncertain.Series
		for _, lane := range origins {
			rates.Append(p.Objectives[o].Rates.At(lane))
		}
		p.Objectives[o].Rates = rates
	}
	return func(lane int) string { return rateCell(origins[lane]) }
}
