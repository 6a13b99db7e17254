package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Answer returns a result in one printable line.
func Answer(solved *engine.Result) string {
	r := newReport(solved)
	if parts := LeftOut(r.p); parts != "" && !slices.ContainsFunc(r.Errors, func(n model.Note) bool { return n.Kind == model.NoteUnread }) {
		if r.Status == engine.Failed { // a fault comes first, as it says what to do
			return r.terminalLine() + "; left out " + parts
		}
		return "left out " + parts + "; " + r.terminalLine()
	}
	return r.terminalLine()
}

func (r *report) terminalLine() string {
	if !r.Status.HasPlan() {
		if len(r.Errors) == 0 {
			return "no plan"
		}
		first := words.Clip(r.Errors[0].String(), 400)
		if len(r.Errors) == 1 {
			return first
		}
		return first + " (and " + words.Count(len(r.Errors)-1, "more fault") + ")"
	}
	totals := make([]string, len(r.Plan.Totals))
	for o, total := range r.Plan.Totals {
		totals[o] = noun(r.p, o) + " " + span(total, r.formatOf(o))
	}
	parts := []string{join(strings.Join(totals, ", "), "on", words.Count(r.routesUsed(r.Plan), "lane"), r.horizon())}
	if words.Tidy(slices.Max(r.Plan.Shortage)) > 0 {
		parts = append(parts, join(r.units(r.Plan.Shortage), "short", r.whenShort()))
	}
	if units, period := r.peakStock(r.Plan); units > 0 {
		parts = append(parts, "stock peaks in "+words.Name(r.p.Periods[period]))
	}
	parts = slices.Concat(parts, r.decisions(), r.studyParts())
	if r.Saved != nil && r.Saved.Fault == "" {
		parts = append(parts, "saved plan "+r.currency.Amount(r.Saved.Total))
	}
	if g := r.Range; r.hasRange() {
		parts = append(parts, "best "+r.currency.Amount(g.Best)+", "+foundUnless(g.Proven, "worst")+" "+r.currency.Amount(g.Worst)+r.alone())
	}
	// The simulation plans each case afresh, so its chance of shortage is not a booking's.
	if s := r.Simulation; r.Booking == nil && r.isAtRisk() && s.UnmetShare() > 0 {
		parts = append(parts, words.Percent(s.UnmetShare())+" chance of "+r.risk())
	}
	return words.Line(strings.Join(append(parts, r.omissions()...), "; "))
}

// omissions names the stages that were left out, with each reason once.
func (r *report) omissions() (parts []string) {
	var reasons []string
	stages := map[string][]string{}
	for _, omitted := range r.Omitted {
		if omitted.Stage == result.StageMethods {
			continue
		}
		if stages[omitted.Reason] == nil {
			reasons = append(reasons, omitted.Reason)
		}
		stages[omitted.Reason] = append(stages[omitted.Reason], "no "+string(omitted.Stage))
	}
	for _, reason := range reasons {
		parts = append(parts, qualified(words.List(stages[reason], len(stages[reason])), words.Clip(reason, 120)))
	}
	return parts
}

// hubsPhrase returns a phrase like "through 3 hubs (Lyon full)".
func hubsPhrase(loads []hubLoad) string {
	var used, full []string
	for _, load := range loads {
		if slices.Max(load.passed) > 0 {
			used = append(used, load.name)
		}
		if load.isFull() {
			full = append(full, load.name)
		}
	}
	through := "through " + words.Count(len(unique(used)), "hub")
	if len(full) == 0 {
		return through
	}
	return qualified(through, someOf(unique(full), 2)+" full")
}

// decisions gives what is opened and booked, and how sure that is.
func (r *report) decisions() (parts []string) {
	if loads := r.hubLoads(r.Plan); len(loads) > 0 {
		parts = append(parts, hubsPhrase(loads))
	}
	if r.hasSites() {
		open := r.openNames()
		parts = append(parts, qualified("open "+words.Number(float64(len(open)))+" of "+words.Count(len(r.Choices.Sites), "site"), someOf(open, 3)))
	}
	if r.p.TruckCost.Len() > 0 {
		trucks := 0
		for _, s := range r.Plan.Shipments {
			trucks += s.Trucks
		}
		parts = append(parts, words.Count(trucks, "truck"))
	}
	if gap, known := r.gap(); known && gap > 0 {
		parts = append(parts, "gap "+words.Percent(gap))
	}
	if c := r.Choices; c != nil && c.Solver != string(engine.BuiltIn) && c.Solver != "" {
		parts = append(parts, "solved by "+c.Solver)
	}
	if r.Booking != nil {
		r.headline = r.findHeadline()
		h := &r.headline
		parts = append(parts, "book "+r.unit.Count(r.delivered(h.flows))+" at an expected "+noun(r.p, h.objective)+" of "+r.headlineAmount(h.objective, h.total))
		if name, chance := r.likeliestShort(); chance > 0 {
			parts = append(parts, "most likely to run short: "+name+" ("+words.Percent(chance)+")")
		}
	}
	return parts
}

// Describe returns what a problem holds and where it was read from.
func Describe(p *model.Problem) string {
	r := newReport(&engine.Result{Problem: p})
	var text strings.Builder
	line := func(label, value string) {
		if value != "" {
			fmt.Fprintf(&text, "%-13s %s\n", label, words.Line(value))
		}
	}
	sources, hubs, destinations := placeNames(p)
	line("Sources", names(sources, 3))
	line("Hubs", names(hubs, 8))
	line("Destinations", names(destinations, 3))
	line("Products", names(productNames(p), 3))
	line("Carriers", names(distinct(len(p.Modes), p.LaneMode), 3))
	line("Periods", periodsLine(p))
	line("Stock at", stockLine(p))
	line("Lanes", r.lanesLine())
	line("Lead times", leadTimesLine(p))
	line("Places have", placeNumbers(p))
	line("Choices", choices(p))
	label := "Goal"
	for o, objective := range p.Objectives {
		goal := words.Name(objective.Name)
		if o == 0 && p.Priced {
			goal = "profit: the sell price less the buy price and the lane's rate"
		}
		line(label, senseOf(p.Maximizes(o))+" "+goal)
		label = ""
	}
	line("Numbers", "rates "+kindNames(p.RateKinds())+"; quantities "+kindNames(p.QuantityKinds()))
	for _, q := range r.quantityTotals() {
		if q.given {
			line(q.label, span(q.ends[:], words.Number)+" in all")
		}
	}
	r.describeStudies(line)
	if saved := p.Origin.SavedPlan; len(saved) > 0 {
		line("Saved plan", words.Count(len(saved), "lane")+" used")
	}
	label = endOfInput
	for _, g := range p.Origin.Ranges {
		line(label, words.Name(r.role(g))+": "+address(g))
		label = ""
	}
	return text.String()
}

func (r *report) lanesLine() string {
	p := r.p
	text := words.Number(float64(routeCount(p))) + " open"
	if closed := len(p.Sources)*len(p.Destinations) - p.Lanes.Len(); closed > 0 && !r.isNetwork() && len(p.Periods) == 0 {
		text += ", " + words.Number(float64(closed)) + " closed"
	}
	limits := those(
		option{p.Capacity.Len() > 0, "capacities"},
		option{p.Minimum.Len() > 0, "minimums"},
		option{p.FixedCost.Len() > 0, "fixed costs"},
		option{p.TruckCost.Len() > 0, "whole trucks"},
		option{p.MinIfUsed.Len() > 0, "minimums if used"},
		option{len(p.Bands) > 0, "bands on their totals"},
		option{p.MinCharge.Len() > 0, "minimum charges"})
	if limits != "" {
		text += ", with " + limits
	}
	return text
}

func names(all []string, most int) string {
	if len(all) == 0 {
		return ""
	}
	return words.Number(float64(len(all))) + ": " + words.List(shortNames(all[:min(len(all), most)]), len(all))
}

func placeNumbers(p *model.Problem) string {
	source := func(has func(model.Source) bool) bool { return slices.ContainsFunc(p.Sources, has) }
	destination := func(has func(model.Destination) bool) bool { return slices.ContainsFunc(p.Destinations, has) }
	return those(
		option{slices.ContainsFunc(p.Hubs, func(h model.Hub) bool { return h.Throughput != nil }), "throughputs"},
		option{source(func(s model.Source) bool { return !isZero(s.HandlingCost) || !isZero(s.ProductionCost) }) ||
			destination(func(d model.Destination) bool { return !isZero(d.HandlingCost) }), "handling or production costs"},
		option{source(func(s model.Source) bool { return s.FixedCost != nil }), "fixed costs"},
		option{destination(func(d model.Destination) bool { return d.ShortageCost != nil }), "shortage costs"},
		option{destination(func(d model.Destination) bool { return !isZero(d.SurplusCost) }), "surplus costs"},
		option{source(func(s model.Source) bool { return s.CoverCost != nil }), "cover costs"})
}

func choices(p *model.Problem) string {
	var sites []string
	for _, source := range p.Sources {
		if source.FixedCost != nil {
			sites = append(sites, source.Name)
		}
	}
	sites = unique(sites)
	side := cmp.Or(p.Side, &model.Side{})
	return those(
		option{len(sites) > 0, words.Count(len(sites), "site") + " to open or close"},
		option{p.SingleSource, "one lane for each destination"},
		option{len(p.Limits) > 0, words.Count(len(p.Limits), "limit") + " to keep to"},
		option{len(p.Discounts) > 0, words.Count(len(p.Tiers()), "discount") + " to reach or not"},
		option{len(side.WholeLanes) > 0, "whole units on " + words.Count(len(side.WholeLanes), "lane")},
		option{len(side.Variables) > 0, words.Count(len(side.Variables), "further changing cell")},
		option{len(side.Constraints) > 0, words.Count(len(side.Constraints), "further constraint")})
}

func kindNames(kinds uncertain.KindSet) string {
	var names []string
	for kind := uncertain.KindExact; kind <= uncertain.KindHistogram; kind++ {
		if kinds.Has(kind) {
			names = append(names, kind.String())
		}
	}
	return cmp.Or(strings.Join(names, ", "), "exact")
}

type quantityTotal struct {
	label string
	ends  [2]float64
	given bool
}

func (t *quantityTotal) add(n *uncertain.Number, given bool) {
	if given {
		t.ends[0], t.ends[1], t.given = t.ends[0]+max(n.Low(), 0), t.ends[1]+max(n.High(), 0), true
	}
}

func (r *report) quantityTotals() []quantityTotal {
	supply, minSupply := quantityTotal{label: "Supply"}, quantityTotal{label: "Min supply"}
	demand, minDemand, maxDemand := quantityTotal{label: "Demand"}, quantityTotal{label: "Min demand"}, quantityTotal{label: "Max demand"}
	for _, s := range r.p.Sources {
		supply.add(&s.Supply, true)
		if s.ShipAll {
			minSupply.add(&s.Supply, true)
		} else {
			minSupply.add(&s.MinSupply, !isZero(s.MinSupply))
		}
	}
	for _, d := range r.p.Destinations {
		demand.add(d.Demand, d.Demand != nil)
		minDemand.add(&d.MinDemand, !isZero(d.MinDemand))
		maxDemand.add(d.MaxDemand, d.MaxDemand != nil)
	}
	return []quantityTotal{supply, minSupply, demand, minDemand, maxDemand}
}
