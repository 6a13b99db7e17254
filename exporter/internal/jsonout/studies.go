package jsonout

import (
	"cmp"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
)

// studies writes the scenarios, the baseline and the cost to serve.
func (b body) studies() {
	whatIfs := cmp.Or(b.r.WhatIfs, &result.WhatIfs{})
	b.objects("scenarios", len(whatIfs.Scenarios), func(i int) { b.whatIf(&whatIfs.Scenarios[i]) })
	part(b.writer, "scenarios_base", b.r.WhatIfs, func(w *result.WhatIfs) { b.outcome(&w.Base) })
	part(b.writer, "baseline", b.r.Baseline, b.baseline)
	serving := cmp.Or(b.r.Serving, &result.Serving{})
	b.objects("serving", len(serving.Customers), func(i int) { b.served(&serving.Customers[i]) })
	part(b.writer, "serving_unassigned", b.r.Serving, func(s *result.Serving) {
		b.number("shortage", s.Unassigned.Shortage)
		b.number("idle_sites", s.Unassigned.IdleSites)
		b.number("stock_left", s.Unassigned.StockLeft)
		b.number("other", s.Unassigned.Other)
	})
}

func (b body) outcome(o *result.Outcome) {
	b.text("status", string(report.StatusOf(o)))
	b.textOrNull("reason", o.Reason)
	b.flag("proven", o.Plan != nil && o.Gap == nil)
	if o.Plan == nil {
		b.null("total")
		b.null("shortage")
		b.null("delivered")
		b.texts("open", nil)
		return
	}
	b.number("total", o.Total())
	b.number("shortage", o.Shortage())
	b.number("delivered", o.Delivered())
	b.texts("open", o.OpenSites())
}

func (w *writer) texts(key string, texts []string) {
	w.array(key, len(texts), func(i int) { w.text("", texts[i]) })
}

// lanesOf writes an outcome's shipments. They are of its own problem, whose lanes may be others than the base's.
func (b body) lanesOf(o *result.Outcome) {
	if o.Plan == nil {
		b.texts("lanes", nil)
		return
	}
	b.r = &engine.Result{Problem: o.Problem}
	b.hasLeadTimes = hasLeadTimes(o.Problem)
	b.objects("lanes", len(o.Plan.Shipments), func(i int) {
		s := &o.Plan.Shipments[i]
		b.ends(s.Lane)
		b.number("quantity", s.Quantity[0])
		if o.Problem.TruckCapacity.Len() > 0 {
			b.count("trucks", int64(s.Trucks))
		}
	})
}

func (b body) moves(moves []result.Move) {
	b.objects("moves", len(moves), func(i int) {
		b.text("name", moves[i].Customer)
		b.textOrNull("product", moves[i].Product)
		b.textOrNull("from", moves[i].From)
		b.textOrNull("to", moves[i].To)
	})
}

func (b body) whatIf(w *result.WhatIf) {
	b.text("name", w.Name)
	b.outcome(&w.Outcome)
	b.numberOrNull("change", w.Change)
	b.numberOrNull("saving", w.Saving)
	if w.Kept == nil {
		b.null("total_if_kept")
	} else {
		b.number("total_if_kept", w.Kept.Total())
	}
	b.moves(w.Moves)
	b.lanesOf(&w.Outcome)
}

func (b body) baseline(baseline *result.Baseline) {
	b.outcome(&baseline.Today)
	b.numberOrNull("saving", baseline.Saving)
	b.numberOrNull("priced", baseline.Priced)
	b.numberOrNull("paid", baseline.Paid)
	b.objects("over_limits", len(baseline.OverLimits), func(i int) {
		over := baseline.OverLimits[i]
		b.textOrNull("name", over.Of)
		b.text("what", over.What)
		b.number("limit", over.Limit)
		b.number("today", over.Today)
	})
	b.texts("extra_sites", baseline.ExtraSites)
	b.object("planned", func() { b.outcome(&baseline.Planned) })
	b.moves(baseline.Moves)
	b.lanesOf(&baseline.Today)
}

func (b body) served(s *result.Served) {
	b.text("name", s.Name)
	b.textOrNull("product", s.Product)
	b.number("quantity", s.Quantity)
	b.number("cost", s.Cost.Total())
	b.numberIf(s.Quantity > 0, "per_unit", s.Cost.Total()/s.Quantity)
	b.numberIf(b.r.Problem.Maximizes(b.r.Problem.MoneyObjective), "earned", s.Earned)
	b.array("sources", len(s.From), func(i int) { b.text("", s.From[i].Name) })
	b.numberOrNull("distance", s.Distance)
	next := cmp.Or(s.Next, &result.NextSource{})
	b.textOrNull("next_from", next.Name)
	b.numberIf(s.Next != nil, "next_extra", next.Extra)
}
