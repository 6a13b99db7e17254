package jsonout

import (
	"cmp"
	"math"
	"strconv"

	"github.com/greyhaul/greyhaul/engine/result"
)

func (b body) costRange(r *result.Range) {
	b.cut(r.Cut)
	part(b.writer, "worst_scenario", r.Scenario, b.scenario)
	b.objects("cuts", len(r.Cuts), func(i int) {
		b.number("alpha", r.Cuts[i].Alpha)
		b.cut(r.Cuts[i])
	})
	b.number("largest_shortage", r.LargestShortage)
	b.flag("ships_all_supply", r.ShipsAllSupply)
	b.flag("partly_short", r.PartlyShort)
	b.flag("over_bands", r.OverBands)
}

func (b body) cut(c result.Cut) {
	exists := c.Empty == ""
	b.numberIf(exists, "best", c.Best)
	b.numberIf(exists, "worst", c.Worst)
	b.numberIf(exists, "bound", c.Bound)
	b.flag("proven", exists && c.Proven)
	b.textOrNull("reason", c.Empty)
}

func (b body) scenario(s *result.Scenario) {
	b.numbers("supply", s.Supply)
	b.numbers("demand", s.Demand)
	optional := func(key string, values []float64) {
		if values != nil {
			b.numbers(key, values)
		}
	}
	optional("min_supply", s.MinSupply)
	optional("min_demand", s.MinDemand)
	optional("max_demand", s.MaxDemand)
	optional("capacity", s.Capacity)
	optional("minimum", s.Minimum)
	optional("throughput", s.Throughput)
	b.stockScenarios(s.Stocks)
}

func (b body) simulation(s *result.Simulation) {
	b.count("draws", s.Draws)
	b.count("short", s.Short)
	b.count("short_at_cost", s.ShortAtCost)
	b.count("infeasible", s.Infeasible)
	b.count("unbounded", s.Unbounded)
	b.number("unmet_share", s.UnmetShare())
	exists, total := s.Total != nil, cmp.Or(s.Total, &result.Spread{})
	b.numberIf(exists, "mean", total.Mean)
	b.numberIf(exists, "sd", total.Deviation)
	b.numberIf(exists, "standard_error", total.StandardError)
	b.numberIf(exists, "min", total.Min)
	b.numberIf(exists, "max", total.Max)
	for _, percent := range [...]int{1, 5, 10, 25, 50, 75, 90, 95, 99} {
		b.numberIf(exists, "p"+strconv.Itoa(percent), total.At(percent))
	}
	if exists {
		b.histogram(&total.Histogram)
	} else {
		b.histogram(nil)
	}
	part(b.writer, "together", s.Together, func(together *result.Simulation) {
		b.count("draws", together.Draws)
		b.number("unmet_share", together.UnmetShare())
		b.spread(together.Total)
	})
	b.objects("lanes", len(s.Lanes), func(i int) {
		use := s.Lanes[i]
		b.ends(use.Lane)
		b.number("share", use.Share)
		b.number("mean", use.Mean)
		b.number("max", use.Max)
		b.histogram(use.Histogram)
	})
}

// spread writes the mean, the median and the ends of a range for a budget.
func (b body) spread(s *result.Spread) {
	exists, total := s != nil, cmp.Or(s, &result.Spread{})
	b.numberIf(exists, "mean", total.Mean)
	for _, percent := range [...]int{5, 50, 95} {
		b.numberIf(exists, "p"+strconv.Itoa(percent), total.At(percent))
	}
}

func (b body) histogram(h *result.Histogram) {
	part(b.writer, "histogram", h, func(h *result.Histogram) {
		b.number("low", h.Low)
		b.number("width", h.Width)
		b.array("counts", len(h.Counts), func(i int) { b.count("", h.Counts[i]) })
	})
}

func (b body) sensitivity(s *result.Sensitivity) {
	b.flag("tied", s.Tied)
	b.flag("at_least", s.AtLeast)
	b.flag("holds_at_least", s.HoldsAtLeast)
	atStake := make(map[int]float64, len(s.AtStake))
	for _, stake := range s.AtStake {
		atStake[stake.Lane] = stake.Amount
	}
	b.objects("fragile", len(s.Fragile), func(i int) {
		b.ends(s.Fragile[i])
		b.number("reach", s.Lanes.At(s.Fragile[i]).Reach)
		amount, known := atStake[s.Fragile[i]]
		b.numberIf(known, "at_stake", amount)
	})
	b.marginals("sources", b.source, s.Sources)
	b.marginals("destinations", b.destination, s.Destinations)
	var hubs []int
	var limits []result.Marginal
	for h, m := range s.Hubs {
		if m.Of != "" {
			hubs, limits = append(hubs, b.r.Problem.Hubs[h].Source), append(limits, m)
		}
	}
	b.marginals("hubs", func(i int) { b.source(hubs[i]) }, limits)
	b.stockSensitivity(s.Stocks)
	b.objects("lanes", b.r.Problem.Lanes.Len(), func(lane int) {
		b.ends(lane)
		b.rateRange(s.Lanes.At(lane))
		if s.Grey != nil {
			grey := s.Grey.At(lane)
			b.greyLimit("grey_min", grey.Min)
			b.greyLimit("grey_max", grey.Max)
		}
	})
}

func (b body) rateRange(r result.LaneRange) {
	b.number("rate", r.Rate)
	b.number("quantity", r.Quantity)
	b.number("reduced", r.Reduced)
	b.number("min", r.Min)
	b.number("max", r.Max)
}

func (b body) greyLimit(key string, limit [2]float64) {
	if math.IsInf(limit[0], 0) || math.IsInf(limit[1], 0) {
		b.null(key)
		return
	}
	b.numbers(key, limit[:])
}

func (b body) marginals(key string, place func(i int), marginals []result.Marginal) {
	b.objects(key, len(marginals), func(i int) {
		more, less := marginals[i].More, marginals[i].Less
		place(i)
		b.text("of", marginals[i].Of)
		b.numberIf(!more.None, "more", more.Change)
		b.numberIf(!less.None, "less", less.Change)
		b.numberIf(!more.None, "more_holds", more.Holds)
		b.numberIf(!less.None, "less_holds", less.Holds)
		b.flag("more_cuts_shortage", more.CutsShortage)
		b.flag("less_cuts_shortage", less.CutsShortage)
	})
}
