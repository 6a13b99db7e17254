package model

import "github.com/greyhaul/greyhaul/engine/uncertain"

// Stock lets a source or a destination keep goods. It is what the place has of its product at the end of
// its period, and that is there again at the start of the next. A place that keeps a product has a Stock in every period.
//
// A source keeps what it has made, a destination what it has received, and a hub either.
// Keeping goods pays no handling cost, and uses no throughput.
type Stock struct {
	// Place is the number of a source or, with AtDestination, of a destination that is no hub. A hub is named by its source.
	Place         int
	AtDestination bool
	// HoldingCost is paid on each unit, in the last period too.
	HoldingCost uncertain.Number
	// Opening is there at the start of the period, at no cost, and must go somewhere. It is 0 but for the first period.
	Opening uncertain.Number
	// Min and Closing are both hard floors. Closing is 0 but for the last period.
	Min, Closing uncertain.Number
	// Max, if set, is a ceiling.
	Max *uncertain.Number
	// SharedMin, SharedClosing and SharedMax bound the sum over the place's products in the period, which all state the same.
	SharedMin, SharedClosing uncertain.Number
	SharedMax                *uncertain.Number
}

// PeriodName returns the name of a period, or "" if the problem has none.
func (p *Problem) PeriodName(period int) string {
	if len(p.Periods) == 0 {
		return ""
	}
	return p.Periods[period]
}

// LanePeriod returns the period in which a lane's goods leave.
func (p *Problem) LanePeriod(lane int) int {
	if len(p.Periods) == 0 {
		return 0
	}
	from, _ := p.Lanes.Ends(lane)
	return p.Sources[from].Period
}

// LeadTime returns how many periods a lane's goods are under way.
func (p *Problem) LeadTime(lane int) int {
	return p.Destinations[p.Lanes.To[lane]].Period - p.LanePeriod(lane)
}

// StockPlace says where a stock is kept, of what, and in which period.
func (p *Problem) StockPlace(stock int) (name, product string, period int) {
	s := &p.Stocks[stock]
	if s.AtDestination {
		d := &p.Destinations[s.Place]
		return d.Name, d.Product, d.Period
	}
	source := &p.Sources[s.Place]
	return source.Name, source.Product, source.Period
}

// NextStocks returns, for each stock, that of the same place and product in the next period, or -1 if there is none.
func (p *Problem) NextStocks() []int {
	type key struct {
		name, product string
		period        int
		atDestination bool
	}
	keys, numbers := make([]key, len(p.Stocks)), make(map[key]int, len(p.Stocks))
	for s := range p.Stocks {
		name, product, period := p.StockPlace(s)
		keys[s] = key{name, product, period, p.Stocks[s].AtDestination}
		numbers[keys[s]] = s
	}
	next := make([]int, len(p.Stocks))
	for s, later := range keys {
		later.period++
		number, found := numbers[later]
		if !found {
			number = -1
		}
		next[s] = number
	}
	return next
}

// SourceName returns a source as "Leeds" or, with a product and a period, "Leeds (Tiles, May)".
func (p *Problem) SourceName(source int) string {
	s := &p.Sources[source]
	return qualified(s.Name, s.Product, p.PeriodName(s.Period))
}

// DestinationName names a destination as [Problem.SourceName] does a source.
func (p *Problem) DestinationName(destination int) string {
	d := &p.Destinations[destination]
	return qualified(d.Name, d.Product, p.PeriodName(d.Period))
}

// StockName names the place that keeps a stock, with its product and period.
func (p *Problem) StockName(stock int) string {
	name, product, period := p.StockPlace(stock)
	return qualified(name, product, p.PeriodName(period))
}
