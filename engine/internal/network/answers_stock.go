package network

import (
	"github.com/greyhaul/greyhaul/engine/result"
)

// StockNumbers refers to the quantities of one of the problem's stocks, wherever in the network they stand.
type StockNumbers struct {
	Opening, Min, Closing, Max          Ref
	SharedMin, SharedClosing, SharedMax Ref
}

func (s *StockNumbers) all() []Ref {
	return []Ref{s.Opening, s.Min, s.Closing, s.Max, s.SharedMin, s.SharedClosing, s.SharedMax}
}

// title returns what readers call one of a stock's floors or ceilings, or "" if the number is none of them.
func (s *StockNumbers) title(bound Ref) string {
	switch bound {
	case Ref{}:
		return ""
	case s.Min:
		return "Min stock"
	case s.Closing:
		return "Closing stock"
	case s.Max:
		return "Max stock"
	case s.SharedMin:
		return "Shared min stock"
	case s.SharedClosing:
		return "Shared closing stock"
	case s.SharedMax:
		return "Shared max stock"
	}
	return ""
}

// IsOfStock reports whether an origin is a stock's link, or a limit on some.
func (o Origin) IsOfStock() bool { return o.Kind == Stock || o.Kind == Closing }

// stockScenarios returns the values of each stock's quantities.
func (v *Values) stockScenarios() (stocks []result.StockScenario) {
	for _, s := range v.network.Stocks {
		stocks = append(stocks, result.StockScenario{
			Opening: v.Floor(s.Opening), Min: v.Floor(s.Min), Closing: v.Floor(s.Closing), Max: v.Ceiling(s.Max),
			SharedMin: v.Floor(s.SharedMin), SharedClosing: v.Floor(s.SharedClosing), SharedMax: v.Ceiling(s.SharedMax),
		})
	}
	return stocks
}

// SetStockMarginals gives a sensitivity the marginal costs of its stocks' numbers. It takes
// those of the links, and those of the groups by their numbers, which are needed for the groups of stocks alone.
func (n *Network) SetStockMarginals(s *result.Sensitivity, ofLinks []Marginal, ofGroups map[int]Marginal) {
	if len(n.Stocks) == 0 {
		return
	}
	s.Stocks = make([]result.StockSensitivity, len(n.Stocks))
	// A closed site's opening stock is its ceiling too, and to move it in one place alone would say nothing.
	isCeiling := map[Ref]bool{}
	for link := range n.Terms {
		if t := &n.Terms[link]; t.Origin.IsOfStock() {
			n.offerMarginal(s, t.Origin.Index, ofLinks[link], t.Floor, t.Ceiling)
			isCeiling[t.Ceiling] = true
		}
	}
	for number := range n.Groups {
		g := &n.Groups[number]
		if !g.Origin.IsOfStock() {
			continue
		}
		for _, arc := range g.Arcs {
			n.offerMarginal(s, n.Origin(int(arc)).Index, ofGroups[number], g.Floor, g.Ceiling)
		}
		isCeiling[g.Ceiling] = true
	}
	for link := range n.Terms {
		if t, m := &n.Terms[link], &ofLinks[link]; t.Origin.Kind == Opening && !isCeiling[t.Ceiling] {
			s.Stocks[t.Origin.Index].Opening = result.Marginal{Of: "Opening stock", More: m.More, Less: m.Less}
		}
	}
}

// offerMarginal makes a marginal cost that of a stock's floor or ceiling, unless the stock has one already that binds as well.
func (n *Network) offerMarginal(s *result.Sensitivity, stock int32, m Marginal, floor, ceiling Ref) {
	numbers, kept := &n.Stocks[stock], &s.Stocks[stock]
	binds := func(tightening result.Slope) bool { return tightening.None || tightening.Change != 0 }
	if title := numbers.title(ceiling); m.Of == CeilingBound && title != "" {
		if kept.Max.Of == "" || !binds(kept.Max.Less) && binds(m.Less) {
			kept.Max = result.Marginal{Of: title, More: m.More, Less: m.Less}
		}
	}
	if m.Floor != nil {
		m = *m.Floor
	}
	if title := numbers.title(floor); m.Of == FloorBound && title != "" {
		if kept.Min.Of == "" || !binds(kept.Min.More) && binds(m.More) {
			kept.Min = result.Marginal{Of: title, More: m.More, Less: m.Less}
		}
	}
}

// HoldingLinks lists the links whose cost is a holding cost. It is empty unless the first objective pays those.
func (n *Network) HoldingLinks() (links []int) {
	if len(n.Stocks) == 0 || n.Money != 0 {
		return nil
	}
	for link := range n.Terms {
		if n.Terms[link].Origin.Kind == Stock {
			links = append(links, link)
		}
	}
	return links
}
