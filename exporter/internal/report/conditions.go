package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The range and the simulation cover only some cases, and only the first objective.
// Every sentence about them takes its conditions from this file.

func (r *report) hasRange() bool { return r.Range != nil && r.Range.Empty == "" && r.levels > 1 }

func (r *report) hasSpread() bool {
	return r.Simulation != nil && r.Simulation.Total != nil && r.levels > 1
}

func (r *report) hasSeveralObjectives() bool { return len(r.p.Objectives) > 1 }
func (r *report) quantitiesVary() bool       { return r.quantityKinds.Levels() > 1 }

func (r *report) hasFloors() bool {
	return slices.ContainsFunc(r.p.Sources, func(s model.Source) bool { return s.ShipAll || !isZero(s.MinSupply) }) ||
		slices.ContainsFunc(r.p.Destinations, func(d model.Destination) bool { return !isZero(d.MinDemand) }) ||
		slices.ContainsFunc(r.p.Stocks, isStockFloor) ||
		r.p.Minimum.Len() > 0
}

// isStockFloor counts an opening stock too, if there may be no room for it.
func isStockFloor(s model.Stock) bool {
	if !isZero(s.Opening) && (s.Max != nil || s.SharedMax != nil) {
		return true
	}
	return slices.ContainsFunc([]uncertain.Number{s.Min, s.Closing, s.SharedMin, s.SharedClosing}, func(n uncertain.Number) bool { return !isZero(n) })
}

// foundUnless qualifies the name of a worst case that is not proven.
func foundUnless(proven bool, name string) string {
	if proven {
		return name
	}
	return name + " found"
}

// foresight warns that a case is planned with its whole future known.
func (r *report) foresight() string {
	if len(r.p.Periods) < 2 {
		return ""
	}
	return "Each case is planned knowing all its periods in advance, so a plan that learns of them one by one may do worse."
}

// hasFirmDemand reports whether some demand has no shortage cost, so that a case must meet it to count.
func (r *report) hasFirmDemand() bool {
	return slices.ContainsFunc(r.p.Destinations, func(d model.Destination) bool { return d.Demand != nil && !isZero(*d.Demand) && d.ShortageCost == nil })
}

func (r *report) paysForShortage() bool {
	return slices.ContainsFunc(r.p.Destinations, func(d model.Destination) bool { return d.ShortageCost != nil })
}

const movingTogether = "if the numbers of each kind move together, as rates do with fuel"

func (r *report) isIndependent() bool {
	return r.Options.Correlation == nil || *r.Options.Correlation == engine.Correlation{}
}

// drawnAs gives the assumption behind the simulation's own draws.
func (r *report) drawnAs() string {
	c := r.Options.Correlation
	switch {
	case r.isIndependent():
		return "if the numbers vary independently"
	case c.Rates == c.Supplies && c.Supplies == c.Demands:
		return "at a correlation of " + words.Number(c.Rates) + " within each kind of number"
	}
	return fmt.Sprintf("at a correlation of %s among rates, %s among supplies and %s among demands", words.Number(c.Rates), words.Number(c.Supplies), words.Number(c.Demands))
}

// drawnOnce says which numbers of several products or periods the simulation takes for one.
func (r *report) drawnOnce() (notes []string) {
	each := those(option{r.hasProducts, "product"}, option{len(r.p.Periods) > 1, "period"})
	if each != "" && r.p.RateKinds().Levels() > 1 {
		notes = append(notes, "A lane's or a place's cost that is the same from one "+each+" to the next is drawn once for them all.")
	}
	if len(r.p.Periods) > 1 && r.quantitiesVary() {
		notes = append(notes, "Quantities are drawn for each period by itself.")
	}
	return notes
}

func hasDistribution(kinds uncertain.KindSet) bool {
	return kinds.Has(uncertain.KindNormal) || kinds.Has(uncertain.KindHistogram)
}

// requirements names what a case has to meet to be counted.
func (r *report) requirements() string {
	demand := "demand"
	if r.paysForShortage() {
		demand = "the demand with no shortage cost"
	}
	switch {
	case !r.hasFloors():
		return demand
	case r.hasFirmDemand():
		return demand + " and the minimums"
	}
	return "the minimums"
}

// alone returns " for cost alone" if there are other objectives.
func (r *report) alone() string {
	if !r.hasSeveralObjectives() {
		return ""
	}
	return " for " + r.noun() + " alone"
}

// band returns how much of a distribution counts as its range.
func (r *report) band() string {
	return "each distribution kept to its central " + words.Percent(r.Options.Bands.Outer)
}

// rangeProviso says which cases the best and the worst are taken over, unless that is all of them.
func (r *report) rangeProviso() string {
	switch g := r.Range; {
	case g.ShipsAllSupply:
		return ", with all supply shipped"
	case g.PartlyShort:
		return ", with a shortage only where the plan has one"
	case words.Tidy(g.LargestShortage) > 0 && r.hasFirmDemand(), r.hasFloors() && r.quantitiesVary():
		return ", as long as " + r.requirements() + " can be met"
	}
	return ""
}

// uncountedShare returns the share of cases that miss a requirement, and so have no total. One that pays for its shortage has.
func uncountedShare(s *result.Simulation) float64 {
	return float64(s.Short+s.Infeasible) / float64(max(s.Draws, 1))
}

// mostAreUncounted reports whether the simulated totals describe too few of the cases to budget by.
func mostAreUncounted(s *result.Simulation) bool { return uncountedShare(s) > 0.5 }

// countedCases names the simulated cases that the totals describe.
func (r *report) countedCases() string { return r.casesOf(r.Simulation) }

func (r *report) casesOf(s *result.Simulation) string {
	switch {
	case uncountedShare(s) > 0:
		return "simulated cases that meet " + r.requirements()
	case s.Unbounded > 0:
		return "simulated cases that have a best plan"
	}
	return "simulated cases"
}

// risk names what the simulation's unmet share is the chance of.
func (r *report) risk() string {
	switch s := r.Simulation; {
	case s.Short+s.ShortAtCost == 0 && (s.Infeasible > 0 || !r.hasDemand()):
		return "missing a minimum"
	case s.Infeasible > 0:
		return "shortage or missing a minimum"
	}
	return "shortage"
}

// isAtRisk reports whether there is a simulation in which chance decides if demand or a minimum is met.
func (r *report) isAtRisk() bool {
	return r.Simulation != nil && r.Simulation.Draws > 0 && (r.quantitiesVary() || r.paysForShortage()) && (r.hasDemand() || r.hasFloors())
}

func (r *report) extreme(total float64) string {
	if math.IsInf(total, 0) {
		return "without limit"
	}
	return r.currency.Amount(total)
}

func (r *report) rangeSentence() string {
	opening := "Planned again" + r.alone() + " once the numbers are known, the " + r.total()
	if !r.hasRange() {
		if !r.hasSpread() {
			return ""
		}
		return opening + " is " + r.usualTotal() + " in nine of ten " + r.countedCases() + ", " + r.drawnAs() + "."
	}
	g := r.Range
	text := fmt.Sprintf("%s would be %s at best and %s", opening, r.extreme(g.Best), r.extreme(g.Worst))
	switch {
	case g.Proven && !varies([]float64{g.Best, g.Worst}) && !g.OverBands:
		return opening + " would always be " + r.extreme(g.Best) + r.rangeProviso() + "."
	case g.Proven:
		text += " at worst"
	case math.IsInf(g.Bound, 0):
		text += " in the worst case found"
	case r.maximizes():
		text += " in the worst case found; it cannot be below " + r.currency.Amount(g.Bound)
	default:
		text += " in the worst case found; it cannot be above " + r.currency.Amount(g.Bound)
	}
	if text += r.rangeProviso(); g.OverBands {
		text += " (with " + r.band() + ")"
	}
	text += "."
	if r.hasSpread() {
		text += " In nine of ten " + r.countedCases() + ", it is " + r.usualTotal() + ", " + r.drawnAs() + "."
	}
	return text
}

func (r *report) usualTotal() string {
	low, high := r.Simulation.Total.At(5), r.Simulation.Total.At(95)
	from, to := r.currency.Rough(low, high-low), r.currency.Rough(high, high-low)
	if from == to {
		return from
	}
	return "between about " + from + " and " + to
}

func (r *report) shortageSentence() string {
	if r.paysForShortage() { // it is then a choice, which the largest shortage does not describe
		return r.chanceSentence()
	}
	if !r.quantitiesVary() {
		return ""
	}
	g, within := r.Range, ""
	if hasDistribution(r.quantityKinds) {
		within = ", with " + r.band()
	}
	switch {
	case g == nil || !r.hasDemand(), r.Status == engine.Short && within == "" && !differ(g.LargestShortage, slices.Max(r.Plan.Shortage)):
		return r.chanceSentence()
	case words.Tidy(g.LargestShortage) > 0:
		unmet := r.unit.Count(g.LargestShortage) + " of demand would go unmet" + within + "."
		if r.hasFloors() {
			return join(r.chanceSentence(), "At worst, where the minimums can be met,", unmet)
		}
		return join(r.chanceSentence(), "At worst,", unmet)
	case r.hasRange() && r.Status != engine.Short && !r.hasFloors() && (within == "" || !r.isAtRisk()):
		return "No shortage can arise within the ranges given" + within + "."
	}
	return r.chanceSentence()
}

func (r *report) chanceSentence() string {
	if !r.isAtRisk() {
		return ""
	}
	s := r.Simulation
	share := " in " + words.Percent(s.UnmetShare()) + " of simulated cases" + r.chanceTogether() + "."
	switch {
	case s.UnmetShare() == 0 && r.Status == engine.Short:
		return r.reconcilingSentence()
	case s.UnmetShare() == 0 && r.hasDemand():
		return "No shortage arose in " + words.Count(s.Draws, "simulated case") + r.chanceTogether() + "."
	case s.UnmetShare() == 0:
		return "No minimum was missed in " + words.Count(s.Draws, "simulated case") + r.chanceTogether() + "."
	case s.Infeasible == 0:
		return "A shortage arises" + share
	case s.Short+s.ShortAtCost == 0:
		return "The minimum quantities cannot be met" + share
	}
	return "Demand or a minimum quantity is missed" + share
}

// chanceTogether adds the chance for numbers that move together, if that is clearly another.
func (r *report) chanceTogether() string {
	s := r.Simulation
	if s.Together == nil {
		return ""
	}
	share := s.Together.UnmetShare()
	standardError := math.Sqrt(share * (1 - share) / float64(max(s.Together.Draws, 1)))
	if math.Abs(share-s.UnmetShare()) < max(0.01, 3*standardError) {
		return ""
	}
	return " (" + words.Percent(share) + " if the numbers move together)"
}

// reconcilingSentence explains the status short beside a chance of 0%.
func (r *report) reconcilingSentence() string {
	if !r.isAtRisk() || r.Simulation.UnmetShare() > 0 {
		return ""
	}
	var levels []string
	for k, name := range levelNames(r.levels) {
		if words.Tidy(r.Plan.Shortage[k]) > 0 {
			levels = append(levels, name)
		}
	}
	numbers := "every supply and demand"
	if r.paysForShortage() {
		numbers = "every number"
	}
	return "The status is short because the plan must also hold with " + numbers + " at its " + strings.Join(levels, " or its ") +
		" level at once; the chance of shortage is 0% because none of " + words.Count(r.Simulation.Draws, "simulated case") + " fell short" + r.chanceTogether() + "."
}
