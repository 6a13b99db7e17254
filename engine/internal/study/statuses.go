package study

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// ApplyStatuses returns a problem in which what is closed has no room, no floors and no charges, so that no
// solver needs to know of statuses. Its places and lanes keep their numbers. If nothing is closed, it is p itself.
func ApplyStatuses(p *model.Problem) *model.Problem {
	closesSource := slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.Status == model.Closed })
	closesDestination := slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return d.Status == model.Closed })
	if !closesSource && !closesDestination && len(p.ClosedLanes) == 0 {
		return p
	}
	q := p.Copy()
	for _, hub := range q.Hubs {
		q.Destinations[hub.Destination].Status = q.Sources[hub.Source].Status
	}
	closeLanes(q, lanesToClose(q))
	closeStocks(q)
	closePlaces(q)
	dropFixedCosts(q)
	return q
}

// lanesToClose marks the closed lanes, and those at a closed place that its own limits would not keep empty.
// The others are left alone, so that a shortage is put down to the place, and not to each of its lanes.
func lanesToClose(p *model.Problem) []bool {
	closed, isHub := make([]bool, p.Lanes.Len()), hubDestinations(p)
	for _, lane := range p.ClosedLanes {
		closed[lane] = true
	}
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			to := &p.Destinations[p.Lanes.To[lane]]
			switch {
			case p.Sources[i].Status != model.Closed && to.Status != model.Closed:
			case len(p.Stocks) > 0, p.Minimum.Len() > 0 && p.Minimum.At(lane).High() > 0:
				closed[lane] = true
			case to.Status == model.Closed && isHub[p.Lanes.To[lane]] && mayUseGoods(to):
				closed[lane] = true
			}
		}
	}
	return closed
}

func mayUseGoods(d *model.Destination) bool {
	if d.MaxDemand != nil {
		return d.MaxDemand.High() > 0
	}
	return d.Demand == nil || d.Demand.High() > 0
}

func closeLanes(p *model.Problem, closed []bool) {
	if !slices.Contains(closed, true) {
		return
	}
	if p.Capacity.Len() == 0 {
		p.Capacity = uncertain.ExactSeries(slices.Repeat([]float64{math.Inf(1)}, len(closed)))
	}
	for _, series := range []*uncertain.Series{&p.Capacity, &p.Minimum} {
		var numbers uncertain.Series
		for lane := range series.Len() {
			if closed[lane] {
				numbers.Append(uncertain.Number{})
			} else {
				numbers.Append(series.At(lane))
			}
		}
		*series = numbers
	}
	var groups [][]int
	for _, group := range p.SharedLanes {
		if open := slices.DeleteFunc(slices.Clone(group), func(lane int) bool { return closed[lane] }); len(open) > 0 {
			groups = append(groups, open)
		}
	}
	p.SharedLanes = groups
}

func closePlaces(p *model.Problem) {
	var nothing uncertain.Number
	for i := range p.Sources {
		if s := &p.Sources[i]; s.Status == model.Closed {
			s.Supply, s.MinSupply, s.CoverCost = nothing, nothing, nil
		}
	}
	isHub := hubDestinations(p)
	for j := range p.Destinations {
		d := &p.Destinations[j]
		switch {
		case d.Status != model.Closed:
		case isHub[j]:
			d.MinDemand = nothing
		default:
			d.Demand, d.MinDemand, d.MaxDemand = new(nothing), nothing, nil
		}
	}
	for h := range p.Hubs {
		if hub := &p.Hubs[h]; p.Sources[hub.Source].Status == model.Closed {
			hub.Throughput, hub.Shared = new(nothing), false
		}
	}
}

// closeStocks empties the stocks of a product that a place is closed for in every period. A place that closes for a while keeps its stock.
func closeStocks(p *model.Problem) {
	type store struct{ name, product string }
	storeIsOpen, placeIsOpen := map[store]bool{}, map[string]bool{}
	for s, stock := range p.Stocks {
		if name, product, _ := p.StockPlace(s); statusOf(p, &stock) != model.Closed {
			storeIsOpen[store{name, product}], placeIsOpen[name] = true, true
		}
	}
	for s := range p.Stocks {
		name, product, _ := p.StockPlace(s)
		if storeIsOpen[store{name, product}] {
			continue
		}
		old := p.Stocks[s]
		stock := model.Stock{Place: old.Place, AtDestination: old.AtDestination, Max: new(uncertain.Number{})}
		if placeIsOpen[name] {
			stock.SharedMin, stock.SharedClosing, stock.SharedMax = old.SharedMin, old.SharedClosing, old.SharedMax
		}
		p.Stocks[s] = stock
	}
}

func statusOf(p *model.Problem, stock *model.Stock) model.Status {
	if stock.AtDestination {
		return p.Destinations[stock.Place].Status
	}
	return p.Sources[stock.Place].Status
}

// dropFixedCosts has a site pay nothing in a period in which all its products are closed. One that is closed throughout is no site.
func dropFixedCosts(p *model.Problem) {
	type siteInPeriod struct {
		name   string
		period int
	}
	isOpenIn, isEverOpen := map[siteInPeriod]bool{}, map[string]bool{}
	for i := range p.Sources {
		if s := &p.Sources[i]; s.Status != model.Closed {
			isOpenIn[siteInPeriod{s.Name, s.Period}], isEverOpen[s.Name] = true, true
		}
	}
	for i := range p.Sources {
		switch s := &p.Sources[i]; {
		case s.FixedCost == nil:
		case !isEverOpen[s.Name]:
			s.FixedCost = nil
		case !isOpenIn[siteInPeriod{s.Name, s.Period}]:
			s.FixedCost = new(uncertain.Number{})
		}
	}
}
