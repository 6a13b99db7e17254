package scenario

import (
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// side says which end of every cost is meant. No flow is negative, so the same end is
// the better whatever the quantities are, and however many arcs the number stands on.
type side int

const (
	better side = iota
	worse
)

// values puts every cost and earning at one end of its cut.
func (c cut) values(s side) *network.Values {
	return c.Values(func(list int) []float64 {
		l := &c.Lists[list]
		if (s == worse) != (l.Role == network.Earning) {
			return c.ends(&l.Numbers, 1, c.high)
		}
		return c.ends(&l.Numbers, 0, c.low)
	})
}

// costs returns the network's costs with every number at one end of its cut. The slices may be shared.
func (c cut) costs(s side) (costs network.Costs) {
	tariff := c.values(s).Tariff(0)
	costs.Cost = tariff.Costs(nil)
	tariff.AddLinkCosts(&costs, 1)
	return costs
}

// ends returns the low (0) or high (1) end of each number's cut. It copies nothing where that is the number's own end.
func (c cut) ends(numbers *uncertain.Series, which int, end network.Pick) []float64 {
	if c.alpha == 0 || !isFuzzy(numbers.Kinds()) {
		return numbers.Level(which, 2)
	}
	ends := make([]float64, numbers.Len())
	for i := range ends {
		ends[i] = end(numbers.At(i))
	}
	return ends
}

// isFuzzy reports whether the cuts of some numbers narrow as alpha rises.
func isFuzzy(kinds uncertain.KindSet) bool { return kinds.With(uncertain.KindInterval).Levels() > 2 }

// arcCosts returns the cost of each arc of the box, given the network's. The slice may be shared.
func (c cut) arcCosts(costs network.Costs) []float64 {
	if c.form.arcs == nil {
		return costs.Cost
	}
	onArcs := make([]float64, len(c.form.arcs))
	for i, a := range c.form.arcs {
		switch link, isLink := c.LinkOf(int(a.arc)); {
		case !isLink:
			onArcs[i] = costs.Cost[a.arc]
		case a.isShortage:
			onArcs[i] = costs.OfShortage(link)
		default:
			onArcs[i] = costs.OfLink(link)
		}
	}
	return onArcs
}
