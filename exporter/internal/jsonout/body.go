package jsonout

import (
	"cmp"
	"io"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
)

type body struct {
	*writer
	r *engine.Result
	// sources and destinations hold the names, quoted once.
	sources, destinations, periods []string
	hasProducts, hasLeadTimes      bool
}

// Body writes a result as one object, which is the same on every run.
func Body(out io.Writer, r *engine.Result) error {
	b := body{writer: &writer{out: out}, r: r}
	if p := r.Problem; p != nil {
		for i := range p.Sources {
			b.sources = append(b.sources, quote(p.Sources[i].Name))
			b.hasProducts = b.hasProducts || p.Sources[i].Product != ""
		}
		for j := range p.Destinations {
			b.destinations = append(b.destinations, quote(p.Destinations[j].Name))
			b.hasProducts = b.hasProducts || p.Destinations[j].Product != ""
		}
		for _, name := range p.Periods {
			b.periods = append(b.periods, quote(name))
		}
		b.hasLeadTimes = hasLeadTimes(p)
	}
	b.object("", b.members)
	return b.flush()
}

func (b body) members() {
	r := b.r
	b.text("status", string(r.Status))
	b.notes("errors", r.Errors)
	b.notes("warnings", r.Warnings)
	b.unread()
	b.textOrNull("unit", cmp.Or(r.Problem, &model.Problem{}).Unit)
	b.array("periods", len(b.periods), func(t int) { b.raw("", b.periods[t]) })
	part(b.writer, "plan", r.Plan, func(plan *model.Plan) {
		b.text("method", string(cmp.Or(r.Options.Method, engine.Exact)))
		b.plan(plan)
	})
	part(b.writer, "central", r.Central, b.plan)
	part(b.writer, "gap", r.Gap, func(gap *result.Gap) {
		b.number("value", gap.Value)
		b.number("bound", gap.Bound)
		b.number("extra_shortage", gap.ExtraShortage)
	})
	part(b.writer, "choices", r.Choices, b.choices)
	part(b.writer, "booking", r.Booking, b.booking)
	b.objects("limits", len(r.Limits), func(i int) { b.limit(r.Limits[i]) })
	b.flag("cut_short", r.CutShort)
	b.objects("omitted", len(r.Omitted), func(i int) {
		b.text("stage", string(r.Omitted[i].Stage))
		b.text("reason", r.Omitted[i].Reason)
	})
	part(b.writer, "saved_plan", r.Saved, func(saved *result.SavedPlan) {
		b.number("total", saved.Total)
		b.number("optimum", saved.Optimum)
		b.textOrNull("fault", saved.Fault)
	})
	b.objects("objectives", len(r.Objectives), func(i int) { b.objective(r.Objectives[i]) })
	b.tradeOff(cmp.Or(r.TradeOff, &result.TradeOff{}))
	b.objects("methods", len(r.Methods), func(i int) { b.method(r.Methods[i]) })
	b.studies()
	part(b.writer, "range", r.Range, b.costRange)
	part(b.writer, "simulation", r.Simulation, b.simulation)
	part(b.writer, "sensitivity", r.Sensitivity, b.sensitivity)
}

func (b body) notes(key string, notes []model.Note) {
	b.objects(key, len(notes), func(i int) {
		b.text("cell", notes[i].Cell)
		b.text("message", notes[i].Message)
	})
}

func (b body) unread() {
	var parts []model.Unread
	if p := b.r.Problem; p != nil {
		parts = p.Origin.Unread
	}
	b.objects("unread", len(parts), func(i int) {
		b.text("sheet", parts[i].Sheet)
		b.text("cells", parts[i].Cells)
		b.text("class", string(parts[i].Class))
		b.text("reason", parts[i].Reason)
	})
}

// ends writes what tells a lane from all others.
func (b body) ends(lane int) {
	p := b.r.Problem
	from, to := p.Lanes.Ends(lane)
	b.raw("from", b.sources[from])
	b.raw("to", b.destinations[to])
	if len(p.Modes) > 0 {
		b.textOrNull("mode", p.Modes[lane])
	}
	if b.hasProducts {
		b.textOrNull("product", p.LaneProduct(lane))
	}
	b.period("period", p.Sources[from].Period)
	if b.hasLeadTimes {
		b.period("arrives", p.Destinations[to].Period)
	}
}

func (b body) source(i int) {
	if b.raw("name", b.sources[i]); b.hasProducts {
		b.textOrNull("product", b.r.Problem.Sources[i].Product)
	}
	b.period("period", b.r.Problem.Sources[i].Period)
}

func (b body) destination(j int) {
	if b.raw("name", b.destinations[j]); b.hasProducts {
		b.textOrNull("product", b.r.Problem.Destinations[j].Product)
	}
	b.period("period", b.r.Problem.Destinations[j].Period)
}

func (b body) total(plan *model.Plan) {
	if plan == nil || len(plan.Totals) == 0 {
		b.null("total")
		return
	}
	b.numbers("total", plan.Totals[0])
}

func (b body) plan(plan *model.Plan) {
	b.total(plan)
	b.numbers("shortage", plan.Shortage)
	b.objects("lanes", len(plan.Shipments), func(i int) {
		b.ends(plan.Shipments[i].Lane)
		b.numbers("quantity", plan.Shipments[i].Quantity)
		if b.r.Problem.TruckCapacity.Len() > 0 {
			b.count("trucks", int64(plan.Shipments[i].Trucks))
		}
		b.tariff(&plan.Shipments[i])
	})
	b.objects("sources", len(plan.Sources), func(i int) {
		b.source(i)
		b.numbers("shipped", plan.Sources[i].Moved)
		b.numbers("unused", plan.Sources[i].Left)
	})
	b.objects("destinations", len(plan.Destinations), func(j int) {
		b.destination(j)
		b.numbers("received", plan.Destinations[j].Moved)
		b.numbers("shortage", plan.Destinations[j].Left)
	})
	b.network(plan)
	b.objects("discounts", len(plan.Discounts), func(i int) { b.discount(plan.Discounts[i]) })
	b.stock(plan)
	b.information(plan)
}

// information writes the sums of what is only reported, such as tonne-kilometres.
func (b body) information(plan *model.Plan) {
	all := report.Information(b.r.Problem)
	b.objects("information", len(all), func(i int) {
		total := make([]float64, len(plan.Totals[0]))
		for _, s := range plan.Shipments {
			for k := range total {
				total[k] += s.Quantity[k] * all[i].Rates.At(s.Lane).Central()
			}
		}
		b.text("name", all[i].Name)
		b.numbers("total", total)
	})
}

func (b body) objective(o result.Objective) {
	b.text("name", o.Name)
	if o.Maximize {
		b.text("sense", "max")
	} else {
		b.text("sense", "min")
	}
	b.numbers("weight", o.Weight)
	b.numbers("total", o.Total)
}

func (b body) tradeOff(t *result.TradeOff) {
	b.array("payoff", len(t.Payoff), func(i int) { b.numbers("", t.Payoff[i]) })
	b.array("frontier", len(t.Frontier), func(i int) { b.numbers("", t.Frontier[i][:]) })
	b.flag("frontier_partial", t.Partial)
}

func (b body) method(m result.Method) {
	b.text("name", m.Name)
	b.flag("valid", m.Valid)
	b.text("reason", m.Reason)
	b.total(m.Plan)
}
