package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Basis says what the first page of a report is about.
type Basis string

const (
	// ofPlan is the plan itself, at the middle of its range if it has one.
	ofPlan Basis = "plan"
	// ofCentral is the best plan at central values, which has one number a lane where the plan has several.
	ofCentral Basis = "central"
	ofBooking Basis = "booking"
)

// headline is the one total that a report leads with, and the one number a lane that goes with it.
type headline struct {
	basis     Basis
	objective int
	total     float64
	// plan is nil for a booking.
	plan  *model.Plan
	flows []flow
}

// flow is what one lane carries.
type flow struct {
	lane  int
	units float64
}

func (r *report) findHeadline() headline {
	if b := r.Booking; b != nil {
		h := headline{basis: ofBooking, objective: r.p.MoneyObjective, total: b.ExpectedTotal, flows: make([]flow, len(b.Lanes))}
		for i, booked := range b.Lanes {
			h.flows[i] = flow{booked.Lane, booked.Quantity}
		}
		return h
	}
	h := headline{basis: ofPlan, plan: r.Plan}
	if r.Central != nil && !r.byPaper() && r.quantityLevels(r.Plan) > 1 {
		h.basis, h.plan = ofCentral, r.Central
	}
	h.total, h.flows = Middle(h.plan.Totals[0]), make([]flow, len(h.plan.Shipments))
	for i, s := range h.plan.Shipments {
		h.flows[i] = flow{s.Lane, Middle(s.Quantity)}
	}
	return h
}

// busiest returns the indexes of the flows, from the most units down. An empty one, whose trucks are paid for, comes last.
func busiest(flows []flow) []int {
	return largest(len(flows), func(i int) float64 { return max(math.Abs(flows[i].units), math.SmallestNonzeroFloat64) })
}

// isRough reports whether the headline is large and uncertain, so that its cents mean nothing.
func (r *report) isRough() bool { return r.levels > 1 && math.Abs(r.headline.total) >= 1000 }

func (r *report) headlineCell(objective int, v float64) table.Cell {
	kind := table.Amount
	if r.isRough() {
		kind = table.Estimate
	}
	return table.Number(kind, v).InMoney(objective == 0).With(table.Headline)
}

// headlineAmount writes a total of the headline, or a part of one, for a sentence.
func (r *report) headlineAmount(objective int, v float64) string {
	switch size := math.Abs(v); {
	case r.isRough() && size >= 100:
		v = math.Round(v)
	case r.levels > 1 && size >= 10:
		v = math.Round(100*v) / 100
	}
	return r.formatOf(objective)(v)
}

// sumMeaning says what a total adds up.
func (r *report) sumMeaning(plan *model.Plan, objective int) string {
	if objective == r.p.MoneyObjective && r.splitsByKind(plan) {
		return r.costPhrase(plan)
	}
	product := "Each lane's " + r.unit.Plural() + " times its rate"
	if objective == 0 && r.p.Priced {
		product = "Each lane's " + r.unit.Plural() + " times its margin"
	}
	if objective == r.p.MoneyObjective && r.p.HasTariffs() && !r.p.Priced {
		return "The freight of each lane, after " + r.tariffNames() + ", added up."
	}
	if objective == r.p.MoneyObjective && r.p.TruckCost.Len() > 0 {
		return product + ", with the cost of its trucks, added up."
	}
	return product + ", added up."
}

// atCentralValues ends a sentence about figures that are for central values if any number is uncertain.
func (r *report) atCentralValues(sentence string) string {
	if r.levels > 1 {
		return sentence + ", at central values."
	}
	return sentence + "."
}

// atCentralValue holds for a skewed number too, whose central value is not the middle of its range.
const atCentralValue = "mid-range, or nearer its most likely value if it has one"

// midRangeMeaning says how [Middle] comes from a total's levels.
func midRangeMeaning(total []float64) string {
	return "One figure for this plan's whole range: " +
		[...]string{2: "halfway from low to high.", 3: "(low + 2 × likely + high) / 4.", 4: "the average of its four levels."}[len(total)]
}

func (r *report) headlineMeaning(objective int) string {
	plan := r.headline.plan
	if !varies(r.Plan.Totals[objective]) && r.headline.basis == ofPlan {
		return r.sumMeaning(plan, objective)
	}
	meaning := "At central values: every uncertain number " + atCentralValue + "."
	if r.headline.basis != ofCentral && r.quantityLevels(plan) > 1 {
		meaning = midRangeMeaning(plan.Totals[objective])
	}
	if objective == r.p.MoneyObjective && r.splitsByKind(plan) {
		return join(meaning, r.costPhrase(plan))
	}
	return meaning
}

// budget is the one range that the first page gives.
type budget struct {
	low, high     float64
	text, meaning string
}

// budget takes the wider of the simulated ranges. Without one that describes the headline's plan in most cases, it takes the plan's own.
func (r *report) budget() *budget {
	var drawn, together *result.Spread
	cases, sheet := "cases", "Booking"
	switch s := r.Simulation; {
	case r.Booking != nil:
		drawn, together = r.Booking.Total, r.Booking.Together
	case r.hasSpread() && !r.hasSeveralObjectives() && !r.byPaper() && !mostAreUncounted(s):
		drawn, sheet = s.Total, "Cost interval"
		if s.Together != nil {
			together = s.Together.Total
		}
	}
	if drawn == nil {
		return r.planBudget()
	}
	chosen, assumption, other := drawn, r.drawnAs(), "If they move together"
	if together != nil && width(together) > width(drawn) {
		chosen, assumption, other = together, movingTogether, "If they vary independently"
	}
	if s := r.Simulation; r.Booking == nil {
		if chosen == together {
			s = s.Together
		}
		if uncountedShare(s) > 0 {
			cases = "cases that meet " + r.requirements()
		}
	}
	b := &budget{low: chosen.At(5), high: chosen.At(95)}
	if !differ(b.low, b.high) {
		return nil
	}
	var currency words.Currency
	if r.headline.objective == 0 {
		currency = r.currency
	}
	b.text = currency.Rough(b.low, b.high-b.low) + " to " + currency.Rough(b.high, b.high-b.low)
	b.meaning = "Nine in ten " + cases + ", " + assumption + "."
	if together != nil {
		const alike = 0.9 // closer than this, the draws' own chance may decide which is wider
		comparison := "about as wide"
		if min(width(drawn), width(together)) < alike*width(chosen) {
			comparison = "narrower"
		}
		b.meaning = join(b.meaning, other+", it is "+comparison+": see "+sheet+".")
	}
	return b
}

func width(s *result.Spread) float64 { return s.At(95) - s.At(5) }

func (r *report) planBudget() *budget {
	total := r.Plan.Totals[0]
	if r.Booking != nil || !varies(total) {
		return nil
	}
	return &budget{slices.Min(total), slices.Max(total), span(total, func(v float64) string { return r.headlineAmount(0, v) }), r.planRangeMeaning()}
}

// Headline returns the total that a result's report leads with, and its range for a budget or nil. The result has a plan.
func Headline(result *engine.Result) (total float64, forBudget []float64) {
	r := newReport(result)
	r.headline = r.findHeadline()
	if b := r.budget(); b != nil {
		forBudget = []float64{b.low, b.high}
	}
	return r.headline.total, forBudget
}
