package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// placeMarginal is a place's quantity with what one unit more or less of it is worth.
type placeMarginal struct {
	placeAt
	units float64
	result.Marginal
}

// limitMarginals returns those of the supplies, the hubs' throughputs and the room for stock, at the places that are open.
func (r *report) limitMarginals() (all []placeMarginal) {
	isClosed := r.closedIn(cmp.Or(r.Plan, r.Central))
	for i, m := range r.Sensitivity.Sources {
		if !r.onlyPassesOn(i) && !isClosed(i) {
			all = append(all, placeMarginal{r.sourceAt(i), r.supply(i, 1)[0], m})
		}
	}
	listed := map[placeAt]bool{}
	for h, m := range r.Sensitivity.Hubs {
		hub := r.p.Hubs[h]
		if m.Of == "" || hub.Throughput == nil || isClosed(hub.Source) {
			continue
		}
		at := r.sourceAt(hub.Source)
		if hub.Shared { // the throughput is the place's, and no one product's
			at.product = ""
		}
		if !listed[at] {
			listed[at], all = true, append(all, placeMarginal{at, max(hub.Throughput.Central(), 0), m})
		}
	}
	return append(all, r.stockMarginals(func(s *result.StockSensitivity) result.Marginal { return s.Max })...)
}

func (r *report) marginals() table.Section {
	s := r.Sensitivity
	floors := slices.Concat(
		r.stockMarginals(func(s *result.StockSensitivity) result.Marginal { return s.Opening }),
		r.stockMarginals(func(s *result.StockSensitivity) result.Marginal { return s.Min }))
	all := slices.Grow(r.limitMarginals(), len(s.Destinations)+len(floors))
	for j, m := range s.Destinations {
		if d := &r.p.Destinations[j]; !r.usesNothing(j) {
			all = append(all, placeMarginal{r.destinationAt(j), max(cmp.Or(d.Demand, d.MaxDemand, &d.MinDemand).Central(), 0), m})
		}
	}
	all = append(all, floors...)
	rows, cut := r.kept(len(all))
	anyCuts := slices.ContainsFunc(all, func(m placeMarginal) bool { return m.More.CutsShortage || m.Less.CutsShortage })
	one, names := r.unit.One(), append(r.withPeriodTitle("Place"), "Quantity")
	figures := []string{r.unit.Title(), "One " + one + " more", "Holds for (more)", "One " + one + " less", "Holds for (less)"}
	if anyCuts {
		figures = append(figures, "Cuts the shortage")
	}
	row := func(i int, cells []table.Cell) []table.Cell {
		m := &all[i]
		cells = r.withPeriod(append(cells, table.String(qualified(m.name, m.product))), m.period)
		cells = appendSlope(appendSlope(append(cells, table.String(m.Of), quantity(m.units)), m.More), m.Less)
		switch {
		case m.More.CutsShortage:
			return append(cells, table.String("with more"))
		case m.Less.CutsShortage:
			return append(cells, table.String("with less"))
		}
		return cells
	}
	return table.Section{
		Heading: "What one " + one + " more or less is worth", Paragraphs: table.Notes(r.marginalNote(anyCuts), cut),
		Table: &table.Table{Name: "marginal-costs", Columns: table.Header(len(names), append(names, figures...)...), Rows: table.Each(rows, row), Filter: true, Labels: 1},
	}
}

func appendSlope(cells []table.Cell, slope result.Slope) []table.Cell {
	if slope.None {
		return append(cells, notPossible(), table.Cell{})
	}
	return append(cells, rate(slope.Change), quantity(slope.Holds))
}

func (r *report) marginalNote(anyCuts bool) string {
	one := r.unit.One()
	note := "The change in the " + r.rangedTotal() + " for each " + one
	if r.levels > 1 {
		note += " at central values"
	}
	note += " (Excel Solver's shadow price), and how many " + r.unit.Plural() + " it holds for"
	if r.Sensitivity.HoldsAtLeast {
		note += " at least"
	}
	note += ". “Not possible” means that the " + one + " would add to a shortage, break a minimum or go below zero."
	if anyCuts {
		note += " Where a " + one + " cuts the shortage, the figure includes delivering it."
	}
	return note
}

// bestSupplySentence names the place where more supply, throughput or room for stock would help most.
func (r *report) bestSupplySentence() string {
	s := r.Sensitivity
	if s == nil {
		return ""
	}
	var tie string
	if s.Tied && !r.byPaper() {
		tie = "Other plans do equally well."
	}
	if r.Status != engine.Optimal || r.hasSeveralObjectives() || r.Choices != nil {
		return tie
	}
	limits := r.limitMarginals()
	gains := largest(len(limits), func(i int) float64 { return r.gainOf(limits[i].More) })
	switch {
	case len(limits) == 0:
		return tie
	case len(gains) == 0:
		return join("More supply at any one source would not improve the "+r.total()+".", tie)
	}
	return join(r.gainSentence(limits[gains[0]]), tie)
}

// gainOf returns by how much each unit improves the total.
func (r *report) gainOf(slope result.Slope) float64 {
	if slope.None {
		return 0
	}
	return -r.costSign(0) * words.Tidy(slope.Change)
}

func (r *report) gainSentence(m placeMarginal) string {
	what, improve := strings.ToLower(m.Of), "lower"
	if strings.HasSuffix(what, "stock") {
		what = "room for stock"
	}
	if r.maximizes() {
		improve = "raise"
	}
	text := fmt.Sprintf("More %s would help most at %s: each extra %s would %s the %s by %s",
		what, join(m.shortName(), r.during([]int{m.period})), r.unit.One(), improve, r.total(), r.currency.Amount(math.Abs(m.More.Change)))
	switch holds := m.More.Holds; {
	case holds <= 0 || math.IsInf(holds, 0):
		return text + "."
	case r.Sensitivity.HoldsAtLeast:
		return text + ", for at least the next " + r.unit.Count(holds) + "."
	default:
		return text + ", for the next " + r.unit.Count(holds) + "."
	}
}
