package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// timeless is what an arc stands for, whatever its period.
type timeless struct{ name, carrier, product string }

// timelessOf returns what an arc stands for, and in which period.
func (e explainer) timelessOf(arc int) (timeless, int) {
	p, origin := e.Problem, e.Network.Origin(arc)
	ofSource := func(s *model.Source) (timeless, int) { return timeless{name: s.Name, product: s.Product}, s.Period }
	ofStock := func(title string) (timeless, int) {
		name, product, period := p.StockPlace(int(origin.Index))
		return timeless{name: title + name, product: product}, period
	}
	switch i := int(origin.Index); origin.Kind {
	case network.Source, network.Outlet, network.Purchase:
		return ofSource(&p.Sources[i])
	case network.Hub:
		return ofSource(&p.Sources[p.Hubs[i].Source])
	case network.Destination:
		return timeless{name: p.Destinations[i].Name, product: p.Destinations[i].Product}, p.Destinations[i].Period
	case network.Stock:
		return ofStock("the stock at ")
	case network.Opening:
		return ofStock("the opening stock at ")
	case network.Closing:
		return ofStock("the closing stock at ")
	default:
		from, to := p.Lanes.Ends(i)
		return timeless{p.Sources[from].Name + " → " + p.Destinations[to].Name, p.LaneMode(i), p.LaneProduct(i)}, p.Sources[from].Period
	}
}

// namesOverPeriods names each place or lane once, with all its periods: "Nice (Tiles, Jan to Mar)". Periods that have been told are left out.
func (e explainer) namesOverPeriods(arcs []int) (names []string) {
	var order []timeless
	periodsOf := map[timeless][]int{}
	for _, arc := range arcs {
		what, period := e.timelessOf(arc)
		if periodsOf[what] == nil {
			order = append(order, what)
		}
		periodsOf[what] = append(periodsOf[what], period)
	}
	for _, what := range order {
		qualifiers := []string{what.carrier, what.product}
		if spans := periodSpans(e.Problem, periodsOf[what]); spans != e.told {
			qualifiers = append(qualifiers, spans)
		}
		name := what.name
		if qualifiers = slices.DeleteFunc(qualifiers, func(q string) bool { return q == "" }); len(qualifiers) > 0 {
			name = fmt.Sprintf("%s (%s)", name, strings.Join(qualifiers, ", "))
		}
		names = append(names, name)
	}
	return names
}

// periodsOf is [periodSpans] for some arcs, or nothing if the problem has no periods.
func (e explainer) periodsOf(arcs []int) string {
	if len(e.Problem.Periods) == 0 || len(arcs) == 0 {
		return ""
	}
	periods := make([]int, len(arcs))
	for i, arc := range arcs {
		_, periods[i] = e.timelessOf(arc)
	}
	return periodSpans(e.Problem, periods)
}

// periodSpans lists some periods, with each run as its two ends: "Jan to Mar and Jun". It sorts them.
func periodSpans(p *model.Problem, periods []int) string {
	slices.Sort(periods)
	periods = slices.Compact(periods)
	var spans []string
	for len(periods) > 0 {
		length := 1
		for length < len(periods) && periods[length] == periods[0]+length {
			length++
		}
		span := p.Periods[periods[0]]
		if length > 1 {
			span += " to " + p.Periods[periods[length-1]]
		}
		spans, periods = append(spans, span), periods[length:]
	}
	return words.List(spans)
}

// splitStocks parts the arcs that stand for stocks from the others.
func (e explainer) splitStocks(arcs []int) (stocks, others []int) {
	for _, arc := range arcs {
		if e.Network.Origin(arc).IsOfStock() {
			stocks = append(stocks, arc)
		} else {
			others = append(others, arc)
		}
	}
	return stocks, others
}

// subject names some arcs at the start of a sentence.
func (e explainer) subject(arcs ...int) string {
	names := e.names(arcs...)
	if len(arcs) == 0 {
		return names
	}
	if origin := e.Network.Origin(arcs[0]); origin.IsOfStock() || origin.Kind == network.Opening {
		return "The" + strings.TrimPrefix(names, "the")
	}
	return names
}
