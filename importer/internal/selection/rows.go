package selection

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// This file is for the rows of tables that have keys, and so name one place or lane each.

// Variant is the product, the carrier and the period of a row. Each is empty if the row is for all.
type Variant struct{ Product, Carrier, Period string }

// VariantAt returns what some keys say of a cell, as the problem spells it. A kind that the problem does
// not tell apart is left empty. A name that it lacks is returned as it stands, and ok is false.
func (n *Names) VariantAt(by [keys.Kinds]*keys.Key, p grid.Pos) (v Variant, ok bool) {
	ok = true
	nameIn := func(kind keys.Kind, matters bool, find func(string) string) string {
		k := by[kind]
		if k == nil || !matters || k.Of(p) < 0 || label.IsAll(k.Names[k.Of(p)].Text) {
			return ""
		}
		text := k.Names[k.Of(p)].Text
		if name := find(text); name != "" {
			return name
		}
		ok = false
		return text
	}
	v.Product = nameIn(keys.Product, len(n.products) > 0, n.Product)
	v.Carrier = nameIn(keys.Carrier, len(n.carriers) > 0, n.Carrier)
	v.Period = nameIn(keys.Period, len(n.p.Periods) > 0, n.PeriodOf)
	return v, ok
}

// Lanes returns the problem's lanes between two of its places that fit a variant.
func (n *Names) Lanes(from, to string, v Variant) (lanes []int) {
	if n.sources == nil {
		n.sources, n.destinations = map[string][]int{}, map[string][]int{}
		for i := range n.p.Sources {
			n.sources[n.p.Sources[i].Name] = append(n.sources[n.p.Sources[i].Name], i)
		}
		for j := range n.p.Destinations {
			n.destinations[n.p.Destinations[j].Name] = append(n.destinations[n.p.Destinations[j].Name], j)
		}
	}
	for _, i := range n.sources[from] {
		for _, j := range n.destinations[to] {
			lane, _ := n.p.Lanes.Find(i, j)
			for _, end := n.p.Lanes.Of(i); lane < end && int(n.p.Lanes.To[lane]) == j; lane++ {
				if v.fits(n.p, lane) {
					lanes = append(lanes, lane)
				}
			}
		}
	}
	return lanes
}

func (v Variant) fits(p *model.Problem, lane int) bool {
	return v.Covers(p.LaneProduct(lane), p.LanePeriod(lane), p) && (v.Carrier == "" || v.Carrier == p.LaneMode(lane))
}

// Covers reports whether the variant is for a product in one of a problem's periods.
func (v Variant) Covers(product string, period int, p *model.Problem) bool {
	isProduct := v.Product == "" || product == "" || v.Product == product
	return isProduct && (v.Period == "" || v.Period == p.PeriodName(period))
}
