package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Answer returns a result in one printable line.
func Answer(result *engine.Result) string {
	r := newReport(result)
	if !r.Status.HasPlan() {
		if len(r.Errors) == 0 {
			return "no plan"
		}
		return words.Clip(r.Errors[0].String(), 400) + either(len(r.Errors) > 1, " (and "+words.Count(len(r.Errors)-1, "more fault")+")", "")
	}
	totals := make([]string, len(r.Plan.Totals))
	for o, total := range r.Plan.Totals {
		totals[o] = noun(r.p, o) + " " + span(total, r.formatOf(o))
	}
	parts := []string{strings.Join(totals, ", ") + " on " + words.Count(len(r.Plan.Shipments), "lane")}
	if words.Tidy(slices.Max(r.Plan.Shortage)) > 0 {
		parts = append(parts, units(r.Plan.Shortage)+" short")
	}
	if r.Saved != nil && r.Saved.Fault == "" {
		parts = append(parts, "saved plan "+r.currency.Amount(r.Saved.Total))
	}
	if g := r.Range; r.hasRange() {
		parts = append(parts, "best "+r.currency.Amount(g.Best)+either(g.Proven, ", worst ", ", worst found ")+r.currency.Amount(g.Worst)+r.alone())
	}
	if s := r.Simulation; r.isAtRisk() && s.UnmetShare() > 0 {
		parts = append(parts, words.Percent(s.UnmetShare())+" chance of "+r.risk())
	}
	return words.Line(strings.Join(parts, "; "))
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
	line("Sources", names(len(p.Sources), func(i int) string { return p.Sources[i].Name }))
	line("Destinations", names(len(p.Destinations), func(j int) string { return p.Destinations[j].Name }))
	closed := len(p.Sources)*len(p.Destinations) - p.Lanes.Len()
	line("Lanes", words.Number(float64(p.Lanes.Len()))+" open"+either(closed > 0, ", "+words.Number(float64(closed))+" closed", "")+either(p.Capacity.Len() > 0, ", with capacities", ""))
	for o, objective := range p.Objectives {
		goal := either(o == 0 && p.Priced, "profit: the sell price less the buy price and the lane's rate", words.Name(objective.Name))
		line(either(o == 0, "Goal", ""), either(p.Maximizes(o), "maximise ", "minimise ")+goal)
	}
	line("Numbers", "rates "+kindNames(p.RateKinds())+"; quantities "+kindNames(p.QuantityKinds()))
	for _, q := range r.quantityTotals() {
		line(q.label, either(q.given, span(q.ends[:], words.Number)+" in all", ""))
	}
	line("Saved plan", either(len(p.Origin.SavedPlan) > 0, words.Count(len(p.Origin.SavedPlan), "lane")+" used", ""))
	for i, g := range p.Origin.Ranges {
		line(either(i == 0, endOfInput, ""), words.Name(r.role(g))+": "+address(g))
	}
	return text.String()
}

func names(n int, name func(i int) string) string {
	return words.Number(float64(n)) + ": " + firstFew(n, func(i int) string { return words.Name(name(i)) })
}

func kindNames(kinds uncertain.KindSet) string {
	var names []string
	for kind := uncertain.KindExact; kind <= uncertain.KindHistogram; kind++ {
		if kinds.Has(kind) {
			names = append(names, kind.String())
		}
	}
	return either(len(names) == 0, "exact", strings.Join(names, ", "))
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
		minSupply.add(either(s.ShipAll, &s.Supply, &s.MinSupply), s.ShipAll || !isZero(s.MinSupply))
	}
	for _, d := range r.p.Destinations {
		demand.add(d.Demand, d.Demand != nil)
		minDemand.add(&d.MinDemand, !isZero(d.MinDemand))
		maxDemand.add(d.MaxDemand, d.MaxDemand != nil)
	}
	return []quantityTotal{supply, minSupply, demand, minDemand, maxDemand}
}
