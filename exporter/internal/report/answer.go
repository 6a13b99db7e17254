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
	if !r.Status.HasPlan() {
		return table.Paragraphs(table.Alarm, r.noPlanSentence())
	}
	if r.levels == 1 {
		return table.Paragraphs(table.Lead, r.planSentence(), r.savedSentence(), join(r.demandSentence(), r.spareSentence()), r.bestSupplySentence())
	}
	return table.Paragraphs(table.Lead, r.planSentence(), r.savedSentence(), r.rangeSentence(), join(r.demandSentence(), r.shortageSentence()), r.fragileSentence())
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
	subject := "The plan"
	if r.isProven() && !r.hasSeveralObjectives() {
		subject = either(r.noun() == "cost" && r.levels == 1 && r.Status == engine.Optimal, "The cheapest plan", "The best plan")
	}
	totals := make([]string, len(r.Plan.Totals))
	for o, total := range r.Plan.Totals {
		totals[o] = "a " + r.totalOf(o) + " of " + span(total, r.formatOf(o))
	}
	if total := r.Plan.Totals[0]; len(totals) == 1 && len(total) > 2 && varies(total) {
		likely := corners(total)
		totals[0] += ", most likely " + span(likely[1:3], r.currency.Amount)
	}
	ships := fmt.Sprintf("ships %s on %s", units(shipped(r.Plan)), words.Count(len(r.Plan.Shipments), "lane"))
	if len(r.Plan.Shipments) == 0 {
		ships = "ships nothing"
	}
	return join(fmt.Sprintf("%s %s, for %s.", subject, ships, words.List(totals, len(totals))), r.proofSentence())
}

// proofSentence says what is short of a proven optimum.
func (r *report) proofSentence() string {
	switch {
	case r.Options.Method == engine.FuzzySimplex:
		return "It comes from the fuzzy-simplex method, as requested, and is valid at central values only."
	case r.byPaper():
		return "It comes from the " + string(r.Options.Method) + " method, as requested, and is valid but not proven best."
	case !r.isProven():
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
	if s == nil {
		return ""
	}
	if s.Fault != "" {
		return "The shipments saved in the workbook are not a valid plan: " + words.Sentence(words.Line(s.Fault))
	}
	at := either(r.levels > 1, " at central values", "")
	gain := words.Tidy(Difference(s.Total, s.Optimum)) * either(r.maximizes(), -1.0, 1)
	text := "The plan saved in the workbook has a " + r.total() + " of " + r.currency.Amount(s.Total) + at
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
	short := mostLeft(r.Plan.Destinations)
	if r.Status != engine.Short || len(short) == 0 {
		return either(r.hasDemand() && !r.quantitiesVary() && r.Status != engine.Short, "All demand is met.", "")
	}
	who := firstFew(len(short), func(i int) string {
		name := words.Name(r.p.Destinations[short[i]].Name)
		return either(len(short) == 1, name, name+" ("+strings.TrimSuffix(strings.TrimSuffix(units(r.Plan.Destinations[short[i]].Left), "s"), " unit")+")")
	})
	return "The plan falls short of demand by " + units(r.Plan.Shortage) + ", at " + who + "."
}

func (r *report) spareSentence() string {
	spare, total := mostLeft(r.Plan.Sources), 0.0
	for _, i := range spare {
		total += r.Plan.Sources[i].Left[0]
	}
	switch {
	case len(spare) == 0:
		return "All supply is used."
	case math.IsInf(total, 0):
		return ""
	}
	return "The plan leaves " + words.Count(total, "unit") + " of supply unused, at " +
		firstFew(len(spare), func(i int) string { return words.Name(r.p.Sources[spare[i]].Name) }) + "."
}

// bestSupplySentence names the source where more supply would help most.
func (r *report) bestSupplySentence() string {
	s := r.Sensitivity
	if s == nil {
		return ""
	}
	tie := either(s.Tied && !r.byPaper(), "Other plans do equally well.", "")
	if r.Status != engine.Optimal || r.hasSeveralObjectives() {
		return tie
	}
	gains := largest(len(s.Sources), func(i int) float64 {
		return either(s.Sources[i].More.None, 0, words.Tidy(s.Sources[i].More.Change)*either(r.maximizes(), 1.0, -1))
	})
	if len(gains) == 0 {
		return join(either(len(s.Sources) > 0, "More supply at any one source would not improve the "+r.total()+".", ""), tie)
	}
	more := s.Sources[gains[0]].More
	text := fmt.Sprintf("More supply would help most at %s: each extra unit would %s the %s by %s",
		words.Name(r.p.Sources[gains[0]].Name), either(r.maximizes(), "raise", "lower"), r.total(), r.currency.Amount(math.Abs(more.Change)))
	if more.Holds > 0 && !math.IsInf(more.Holds, 0) {
		text += ", for " + either(s.HoldsAtLeast, "at least ", "") + "the next " + words.Count(more.Holds, "unit")
	}
	return join(text+".", tie)
}

func (r *report) fragileSentence() string {
	s := r.Sensitivity
	if s == nil || r.p.Objectives[0].Rates.Kinds().Levels() == 1 {
		return ""
	}
	names := make([]string, min(len(s.Fragile), 3))
	for i := range names {
		names[i] = r.laneName(s.Fragile[i], 32)
	}
	list := words.List(names, len(names))
	switch n := len(s.Fragile); {
	case n == 0:
		return "No single " + either(r.hasSeveralObjectives(), r.noun()+" ", "") + "rate is uncertain enough to change which lanes are best."
	case n == 1:
		return "One rate is worth firming up, as it could change the plan: " + list + "."
	case n == len(names):
		return "The rates worth firming up, as each could change the plan, are " + list + "."
	}
	return "Of the " + words.Count(len(s.Fragile), "rate") + " that could change the plan, firm up these first: " + list + "."
}
