package jsonout

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// network writes a plan's costs by kind, its hubs and its open places.
func (b body) network(plan *model.Plan) {
	p, costs := b.r.Problem, plan.Costs
	if costs.Transport == nil {
		b.null("costs")
	} else {
		kind := func(key string, levels []float64) {
			if levels == nil {
				levels = make([]float64, len(costs.Transport))
			}
			b.numbers(key, levels)
		}
		b.object("costs", func() {
			kind("transport", costs.Transport)
			kind("handling", costs.Handling)
			kind("fixed", costs.Fixed)
			kind("shortage", costs.Shortage)
			kind("holding", costs.Holding)
			kind("purchase", costs.Purchase)
			kind("revenue", costs.Revenue)
		})
	}
	b.objects("hubs", len(plan.Hubs), func(h int) {
		b.source(p.Hubs[h].Source)
		b.numbers("passed", plan.Hubs[h])
	})
	var open []string
	listed := map[string]bool{}
	for _, i := range plan.Open {
		if name := b.sources[i]; !listed[name] { // a place has a source for each product and period
			open, listed[name] = append(open, name), true
		}
	}
	b.array("open", len(open), func(i int) { b.raw("", open[i]) })
}

func (b body) choices(c *result.Choices) {
	b.text("solver", c.Solver)
	b.number("total", c.Total)
	b.numberOrNull("all_open", c.AllOpen)
	b.objects("sites", len(c.Sites), func(i int) {
		site := c.Sites[i]
		b.raw("name", b.sources[site.Source])
		b.flag("open", site.Open)
		b.numberOrNull("reversed", site.Reversed)
		b.numberIf(!site.Impossible, "bound", site.Bound)
		b.flag("proven", site.Proven)
		b.flag("impossible", site.Impossible)
	})
}

func (b body) booking(booking *result.Booking) {
	b.text("basis", string(booking.Basis))
	b.objects("lanes", len(booking.Lanes), func(i int) {
		b.ends(booking.Lanes[i].Lane)
		b.number("quantity", booking.Lanes[i].Quantity)
	})
	b.number("freight", booking.Freight)
	b.number("expected_total", booking.ExpectedTotal)
	b.spread(booking.Total)
	part(b.writer, "together", booking.Together, b.spread)
	b.objects("destinations", len(booking.Destinations), func(i int) {
		d := booking.Destinations[i]
		b.destination(d.Destination)
		b.number("booked", d.Booked)
		b.number("chance_short", d.ChanceShort)
		b.number("expected_short", d.ExpectedShort)
	})
	b.number("unbooked", booking.Unbooked)
	b.numberOrNull("central_expected_total", booking.CentralExpectedTotal)
}
