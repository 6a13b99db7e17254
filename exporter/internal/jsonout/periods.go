package jsonout

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

func hasLeadTimes(p *model.Problem) bool {
	for i := 0; i < len(p.Sources) && len(p.Periods) > 0; i++ {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			if p.Destinations[p.Lanes.To[lane]].Period != p.Sources[i].Period {
				return true
			}
		}
	}
	return false
}

// period writes a period's name, if the problem has periods.
func (b body) period(key string, period int) {
	if len(b.periods) > 0 {
		b.raw(key, b.periods[period])
	}
}

// stockPlace writes what tells a stock from all others.
func (b body) stockPlace(stock int) {
	name, product, period := b.r.Problem.StockPlace(stock)
	b.text("name", name)
	b.textOrNull("product", product)
	b.period("period", period)
}

func (b body) stock(plan *model.Plan) {
	b.objects("stock", len(plan.Stocks), func(s int) {
		b.stockPlace(s)
		b.numbers("units", plan.Stocks[s])
	})
}

func (b body) stockScenarios(stocks []result.StockScenario) {
	if len(stocks) == 0 {
		return
	}
	b.objects("stock", len(stocks), func(s int) {
		b.stockPlace(s)
		b.number("opening", stocks[s].Opening)
		b.number("min", stocks[s].Min)
		b.number("closing", stocks[s].Closing)
		b.number("max", stocks[s].Max)
		b.number("shared_min", stocks[s].SharedMin)
		b.number("shared_closing", stocks[s].SharedClosing)
		b.number("shared_max", stocks[s].SharedMax)
	})
}

func (b body) stockSensitivity(stocks []result.StockSensitivity) {
	var limited, ranged []int
	var limits []result.Marginal
	for s, stock := range stocks {
		for _, m := range [...]result.Marginal{stock.Opening, stock.Min, stock.Max} {
			if m.Of != "" {
				limited, limits = append(limited, s), append(limits, m)
			}
		}
		if stock.Holding != nil {
			ranged = append(ranged, s)
		}
	}
	b.marginals("stock", func(i int) { b.stockPlace(limited[i]) }, limits)
	b.objects("holding", len(ranged), func(i int) {
		b.stockPlace(ranged[i])
		b.rateRange(*stocks[ranged[i]].Holding)
	})
}
