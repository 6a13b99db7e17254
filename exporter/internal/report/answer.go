package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// answer returns the sentences that open a report.
func (r *report) answer() []table.Paragraph {
	opening := table.Paragraphs(table.Attention, r.leftOutSentence())
	tone := table.Lead
	if r.Status.HasPlan() && r.comparesWithToday() {
		opening = append(opening, table.Paragraphs(table.Lead, r.savingSentence(), r.actionSentence())...)
		tone = table.Body // the rest gives the details
	}
	switch {
	case !r.Status.HasPlan():
		return slices.Concat(opening, table.Paragraphs(table.Alarm, r.noPlanSentence()), table.Paragraphs(table.Body, r.hubSentence(nil)))
	case r.Booking != nil:
		var shortage string
		if r.Status == engine.Short {
			shortage = join(r.demandSentence(), r.reconcilingSentence())
		}
		return append(opening, table.Paragraphs(tone, r.bookingSentence(), r.openSentence(), r.trustSentence(), r.bookedRiskSentence(), shortage, r.hubSentence(nil), r.fragileSentence())...)
	}
	demand, advice := join(r.demandSentence(), r.spareSentence()), r.bestSupplySentence()
	if r.levels > 1 {
		demand, advice = join(r.demandSentence(), r.shortageSentence()), r.fragileSentence()
	}
	return append(opening, table.Paragraphs(tone, r.planSentence(), r.openSentence(), r.trustSentence(), r.savedSentence(), demand, r.stockSentence(), r.hubSentence(r.headline.plan), advice)...)
}

func join(sentences ...string) string {
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")
}

func (r *report) noPlanSentence() string {
	switch r.Status {
	case engine.Infeasible:
		return "There is no plan to ship: the minimum quantities cannot all be met."
	case engine.Invalid:
		return "There is no plan to ship: the " + string(r.Options.Method) + " method gave no valid one. Solve again without choosing a method."
	}
	return "There is no plan to ship: the input could not be read or solved. Earlier results for it are out of date."
}

func (r *report) planSentence() string {
	h := &r.headline
	totals := make([]string, len(h.plan.Totals))
	for o, total := range h.plan.Totals {
		totals[o] = "a " + r.totalOf(o) + " of " + r.headlineAmount(o, Middle(total))
	}
	text := fmt.Sprintf("%s %s, for %s.", r.planName(), r.shipsPhrase(), words.List(totals, len(totals)))
	switch {
	case h.basis == ofPlan && !varies(h.plan.Totals[0]):
		text = words.Capital(text)
	case h.basis == ofCentral || r.quantityLevels(h.plan) == 1:
		text = "At central values, " + text
	default:
		text = "Mid-range, " + text
	}
	return join(text, r.proofSentence())
}

func (r *report) planName() string {
	switch {
	case !r.isProven() || r.hasSeveralObjectives():
		return "the plan"
	case r.noun() == "cost" && r.levels == 1 && r.Status == engine.Optimal:
		return "the cheapest plan"
	}
	return "the best plan"
}

// shipsPhrase returns a phrase like "delivers 100 t on 6 lanes".
func (r *report) shipsPhrase() string {
	if len(r.headline.flows) == 0 {
		return "ships nothing"
	}
	load := r.unit.Count(r.headlineDelivered()) + " on " + words.Count(len(r.routesOf(r.headline.flows).flows), "lane")
	switch {
	case r.hasPeriods:
		return "delivers " + load + " " + r.horizon()
	case r.hasHubs:
		return "delivers " + load
	}
	return "ships " + load
}

// proofSentence says what is short of a proven optimum.
func (r *report) proofSentence() string {
	switch {
	case r.Options.Method == engine.FuzzySimplex:
		return "It comes from the fuzzy-simplex method, as requested, and is valid at central values only."
	case r.byPaper():
		return "It comes from the " + string(r.Options.Method) + " method, as requested, and is valid but not proven best."
	case !r.isProven():
		if gap, known := r.gap(); known && gap > 0 {
			return "It is valid, but not proven best: the gap to a proven bound is " + words.Percent(gap) + "."
		}
		return "It is valid, but not proven best."
	case r.hasSeveralObjectives():
		return "No plan does better on one objective without doing worse on another."
	}
	return ""
}

func (r *report) isProven() bool {
	return r.Status == engine.Optimal || r.Status == engine.Short && r.Gap == nil && !r.byPaper()
}

// byPaper reports whether a published method made the plan.
func (r *report) byPaper() bool { return r.Options.Method != "" && r.Options.Method != engine.Exact }

func (r *report) savedSentence() string {
	s := r.Saved
	if s == nil || r.repeatsToday() {
		return ""
	}
	if s.Fault != "" {
		return "The shipments saved in the workbook are not a valid plan: " + words.Sentence(words.Line(s.Fault))
	}
	gain := words.Tidy(Difference(s.Total, s.Optimum)) * r.costSign(0)
	text := "The plan saved in the workbook has a " + r.total() + " of " + r.currency.Amount(s.Total)
	if r.levels > 1 {
		text += " at central values"
	}
	switch {
	case math.Abs(gain) <= 1e-9*math.Abs(s.Total):
		return text + ", which is already the best."
	case gain < 0:
		return text + ", against " + r.currency.Amount(s.Optimum) + " for the plan found here."
	case s.Total == 0:
		return text + "; the best plan improves on it by " + r.currency.Amount(gain) + "."
	}
	return text + "; the best plan improves on it by " + r.currency.Amount(gain) + " (" + words.Percent(gain/math.Abs(s.Total)) + ")."
}

// mostLeft returns the places with something left over, or missing, from the most down.
func mostLeft(balances []model.Balance) []int {
	return largest(len(balances), func(i int) float64 { return words.Tidy(slices.Max(balances[i].Left)) })
}

func (r *report) demandSentence() string {
	if r.Status != engine.Short {
		if r.hasDemand() && !r.quantitiesVary() {
			return "All demand is met."
		}
		return ""
	}
	short := r.leftovers(r.Plan.Destinations, r.destinationAt)
	if len(short) == 0 {
		return ""
	}
	who := firstFew(len(short), func(i int) string {
		details := short[i].when
		if len(short) > 1 {
			details = join(amounts(short[i].left), details)
		}
		return qualified(short[i].name, details)
	})
	if r.Booking != nil {
		return "The plan on the Allocation sheet falls short of demand by " + r.units(r.Plan.Shortage) + ", at " + who + "."
	}
	return "The plan falls short of demand by " + r.units(r.Plan.Shortage) + ", at " + who + "."
}

func (r *report) spareSentence() string {
	if r.hasSites() { // what a closed site could have shipped is no supply
		return ""
	}
	spare, total := r.leftovers(r.Plan.Sources, r.sourceAt), 0.0
	for _, place := range spare {
		total += place.left[0]
	}
	switch {
	case len(spare) == 0:
		return "All supply is used."
	case math.IsInf(total, 0):
		return ""
	}
	return "The plan leaves " + r.unit.Count(total) + " of supply unused, at " +
		firstFew(len(spare), func(i int) string { return spare[i].name }) + "."
}

func (r *report) fragileSentence() string {
	s := r.Sensitivity
	if s == nil || r.p.Objectives[0].Rates.Kinds().Levels() == 1 {
		return ""
	}
	if r.hasRepeatedStakes() {
		return r.repeatedQuotesSentence()
	}
	lanes := r.rankedFragile()
	names := make([]string, min(len(lanes), 3))
	for i := range names {
		if names[i] = r.laneName(lanes[i], 32); i < len(s.AtStake) {
			names[i] += ", with " + r.headlineAmount(0, s.AtStake[i].Amount)
		}
	}
	if len(s.AtStake) > 0 {
		names[0] += " at stake"
	}
	switch list := strings.Join(names, "; "); {
	case len(lanes) == 0 && r.hasSeveralObjectives():
		return "No single " + r.noun() + " rate is uncertain enough to change which lanes are best."
	case len(lanes) == 0:
		return "No single rate is uncertain enough to change which lanes are best."
	case len(lanes) == 1:
		return "One quote is worth firming up, as it could change the plan: " + list + "."
	default:
		return "Of the " + words.Count(len(lanes), "quote") + " that could change the plan, firm up these first: " + list + "."
	}
}
