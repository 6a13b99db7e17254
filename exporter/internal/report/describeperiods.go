package report

import (
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// This file has the lines that Describe gives to periods and stock.

// periodsLine names the periods in the order in which they are planned.
func periodsLine(p *model.Problem) string {
	const mostNamed = 13
	n := len(p.Periods)
	if n <= mostNamed {
		return names(p.Periods, mostNamed)
	}
	return fmt.Sprintf("%s: %s, %s and so on to %s", words.Number(float64(n)), words.Name(p.Periods[0]), words.Name(p.Periods[1]), words.Name(p.Periods[n-1]))
}

// stockLine names the places that keep goods.
func stockLine(p *model.Problem) string {
	if len(p.Periods) > 0 && len(p.Stocks) == 0 {
		return "no place: give one a Holding cost to let it keep goods"
	}
	return names(distinct(len(p.Stocks), func(s int) string { name, _, _ := p.StockPlace(s); return name }), 8)
}

// leadTimesLine gives the longest lead time.
func leadTimesLine(p *model.Problem) string {
	leads := []int{0}
	for i := 0; len(p.Periods) > 0 && i < len(p.Sources); i++ {
		if first, end := p.Lanes.Of(i); first < end {
			arrival := func(j int32) int { return p.Destinations[j].Period }
			latest := slices.MaxFunc(p.Lanes.To[first:end], func(a, b int32) int { return arrival(a) - arrival(b) })
			leads = append(leads, arrival(latest)-p.Sources[i].Period)
		}
	}
	if longest := slices.Max(leads); longest > 0 {
		return "up to " + words.Count(longest, "period")
	}
	return ""
}
