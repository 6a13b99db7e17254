package model

import (
	"errors"
	"fmt"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// validatePeriodShape checks that places and stocks refer to things that exist. Until it has passed, nothing can be named with its period.
func (p *Problem) validatePeriodShape() error {
	named := make(map[string]bool, len(p.Periods))
	for _, name := range p.Periods {
		if name == "" || named[name] {
			return fmt.Errorf("the period %q is blank or appears twice: give each its own name", name)
		}
		named[name] = true
	}
	isPeriod := func(period int) bool { return period >= 0 && period < max(len(p.Periods), 1) }
	for i := range p.Sources {
		if s := &p.Sources[i]; !isPeriod(s.Period) {
			return fmt.Errorf("the source %s is in period %d, and there are %d periods", s.Name, s.Period, len(p.Periods))
		}
	}
	for j := range p.Destinations {
		if d := &p.Destinations[j]; !isPeriod(d.Period) {
			return fmt.Errorf("the destination %s is in period %d, and there are %d periods", d.Name, d.Period, len(p.Periods))
		}
	}
	if len(p.Stocks) > 0 && len(p.Periods) == 0 {
		return errors.New("stock is kept from one period to the next, so it needs periods")
	}
	for s := range p.Stocks {
		stock, places := &p.Stocks[s], len(p.Sources)
		if stock.AtDestination {
			places = len(p.Destinations)
		}
		if stock.Place < 0 || stock.Place >= places {
			return fmt.Errorf("stock %d is kept at place %d, and there is no such place", s, stock.Place)
		}
	}
	return nil
}

// checkPeriods makes sure that goods never go back in time, and that what lasts the whole horizon is stated throughout.
func (p *Problem) checkPeriods() error {
	if len(p.Periods) == 0 {
		return nil
	}
	return errors.Join(p.checkLeadTimes(), p.checkSitesLast(), p.checkStockPlaces(), p.checkStockNumbers())
}

func (p *Problem) checkLeadTimes() error {
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			if to := int(p.Lanes.To[lane]); p.Destinations[to].Period < p.Sources[i].Period {
				return fmt.Errorf("a lane leads from %s to %s: goods cannot arrive before they leave", p.SourceName(i), p.DestinationName(to))
			}
		}
	}
	for _, hub := range p.Hubs {
		if p.Sources[hub.Source].Period != p.Destinations[hub.Destination].Period {
			return fmt.Errorf("a hub pairs %s with %s: both must be in one period", p.SourceName(hub.Source), p.DestinationName(hub.Destination))
		}
	}
	for _, group := range p.SharedLanes {
		for _, lane := range group[1:] {
			if p.LanePeriod(lane) != p.LanePeriod(group[0]) {
				return fmt.Errorf("%s is shared with %s: a lane's limits count in each period", p.LaneName(group[0]), p.LaneName(lane))
			}
		}
	}
	return nil
}

func (p *Problem) checkSitesLast() error {
	isSite := map[string]bool{}
	for i := range p.Sources {
		s := &p.Sources[i]
		if was, seen := isSite[s.Name]; seen && was != (s.FixedCost != nil) {
			return fmt.Errorf("%s is open throughout or not at all, so give it a fixed cost in every period, if only 0", s.Name)
		}
		isSite[s.Name] = s.FixedCost != nil
	}
	return nil
}

func (p *Problem) checkStockPlaces() error {
	isHub := make([]bool, len(p.Destinations))
	for _, hub := range p.Hubs {
		isHub[hub.Destination] = true
	}
	type place struct {
		number        int
		atDestination bool
	}
	kept := make(map[place]bool, len(p.Stocks))
	for s, next := range p.NextStocks() {
		stock := &p.Stocks[s]
		at := place{stock.Place, stock.AtDestination}
		_, _, period := p.StockPlace(s)
		isLast := period == len(p.Periods)-1
		switch {
		case kept[at]:
			return fmt.Errorf("the stock of %s is listed twice", p.StockName(s))
		case stock.AtDestination && isHub[stock.Place]:
			return fmt.Errorf("the stock of the hub %s must name its source, not its destination", p.StockName(s))
		case next < 0 && !isLast:
			return fmt.Errorf("the stock of %s has nowhere to go: the place needs a stock in %s too", p.StockName(s), p.Periods[period+1])
		case period > 0 && stock.Opening.High() > 0:
			return fmt.Errorf("%s has an opening stock after the first period: give it as a supply that must all be shipped", p.StockName(s))
		case !isLast && (stock.Closing.High() > 0 || stock.SharedClosing.High() > 0):
			return fmt.Errorf("%s has a closing stock before the last period: give it as a minimum stock", p.StockName(s))
		}
		kept[at] = true
	}
	return nil
}

func (p *Problem) checkStockNumbers() error {
	type store struct {
		placeInPeriod
		atDestination bool
	}
	var faults []error
	firstOf := map[store]*Stock{}
	for s := range p.Stocks {
		stock := &p.Stocks[s]
		if err := p.checkFields(OfStock, s, &placeOf{p, OfStock, s}); err != nil {
			faults = append(faults, err)
		}
		name, _, period := p.StockPlace(s)
		at := store{placeInPeriod{name, period}, stock.AtDestination}
		if first, seen := firstOf[at]; !seen {
			firstOf[at] = stock
		} else if !stock.sharesLimitsWith(first) {
			faults = append(faults, fmt.Errorf("the products at %s share limits on their stock, so they must state the same ones", qualified(name, p.Periods[period])))
		}
	}
	return errors.Join(faults...)
}

func (s *Stock) sharesLimitsWith(other *Stock) bool {
	return s.SharedMin.Equal(other.SharedMin) && s.SharedClosing.Equal(other.SharedClosing) && sameOptional(s.SharedMax, other.SharedMax)
}

func sameOptional(a, b *uncertain.Number) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Equal(*b)
}
