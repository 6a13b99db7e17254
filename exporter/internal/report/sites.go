package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) hasSites() bool {
	return r.Choices != nil && len(r.Choices.Sites) > 0 && r.Status.HasPlan()
}

func (r *report) openNames() []string {
	return distinct(len(r.Plan.Open), func(i int) string { return r.p.Sources[r.Plan.Open[i]].Name })
}

// closedIn returns whether a source is at a site that the plan leaves closed.
func (r *report) closedIn(plan *model.Plan) func(source int) bool {
	open := map[string]bool{}
	for _, i := range plan.Open {
		open[r.p.Sources[i].Name] = true
	}
	return func(i int) bool { return r.p.Sources[i].FixedCost != nil && !open[r.p.Sources[i].Name] }
}

func (r *report) findOpenSources() []int {
	isClosed := func(int) bool { return false }
	if r.hasSites() && len(r.Plan.Open) > 0 {
		isClosed = r.closedIn(r.Plan)
	}
	open := make([]int, 0, len(r.p.Sources))
	for i := range r.p.Sources {
		if !isClosed(i) {
			open = append(open, i)
		}
	}
	return open
}

func (r *report) hasClosedSites() bool { return len(r.openSources) < len(r.p.Sources) }

// touchesClosedSite reports whether a lane leaves a closed site, or enters a closed hub that keeps nothing.
func (r *report) touchesClosedSite(lane int) bool {
	from, to := r.p.Lanes.Ends(lane)
	_, open := slices.BinarySearch(r.openSources, from)
	if open && r.usesNothing(to) {
		_, open = slices.BinarySearch(r.openSources, r.p.Hubs[r.hubOfDestination[to]].Source)
	}
	return !open
}

// worseBy returns how much worse a total is than the plan's.
func (r *report) worseBy(total float64) float64 {
	return Difference(total, r.Choices.Total) * r.costSign(r.p.MoneyObjective)
}

// openSentence says what to open, and what that saves.
func (r *report) openSentence() string {
	if !r.hasSites() {
		return ""
	}
	open, all := r.openNames(), len(r.Choices.Sites)
	var text string
	switch {
	case len(open) == 0 && all == 1:
		text = "Leave " + words.Name(r.p.Sources[r.Choices.Sites[0].Source].Name) + " closed."
	case len(open) == 0:
		text = "Open none of the " + words.Count(all, "site") + "."
	case all == 1:
		return "Open " + words.Name(open[0]) + "."
	case len(open) == all:
		return "Open every site: " + someOf(open, 8) + "."
	default:
		text = "Open " + words.Number(float64(len(open))) + " of the " + words.Count(all, "site") + ": " + someOf(open, 8) + "."
	}
	total := r.Choices.AllOpen
	if r.comparesWithToday() {
		return text // a second saving would be taken for that against today
	}
	if total == nil || !differ(*total, r.Choices.Total) {
		return text
	}
	saved := r.worseBy(*total)
	gap, allOpen := r.headlineAmount(r.p.MoneyObjective, math.Abs(saved)), "having them all open"
	if *total > 0 && r.Choices.Total > 0 {
		gap += " (" + words.Percent(math.Abs(saved) / *total) + ")"
	}
	if all == 1 {
		allOpen = "having it open"
	}
	if saved > 0 {
		return text + " That saves " + gap + " against " + allOpen + "."
	}
	return text + " That costs " + gap + " more than " + allOpen + "."
}

// heldFixed is for the sheets whose figures do not make the plan's choices again.
func (r *report) heldFixed() string {
	if r.Choices == nil {
		return ""
	}
	made := those(
		option{len(r.Choices.Sites) > 0, "which sites are open"},
		option{r.p.FixedCost.Len() > 0, "which lanes with a fixed cost are used"},
		option{r.p.SingleSource, "which lane serves each destination"},
		option{r.p.TruckCost.Len() > 0, "the number of trucks"},
		option{r.p.MinIfUsed.Len() > 0 || r.p.MinCharge.Len() > 0, "which lanes with a minimum are used"},
		option{len(r.p.Bands) > 0, "each lane's band"},
		option{len(r.p.Discounts) > 0, "the discounts that are reached"},
		option{r.p.Side != nil && len(r.p.Side.Variables) > 0, "the Solver model's other changing cells"})
	if made == "" {
		return ""
	}
	return "These figures hold the plan's choices fixed: " + made + "."
}

// solverSentence names what made the choices.
func (r *report) solverSentence() string {
	if r.Choices == nil || r.Choices.Solver == "" {
		return ""
	}
	if r.Choices.Solver == "built-in" {
		return "Solved by the built-in solver."
	}
	return "Solved by " + words.Name(r.Choices.Solver) + "."
}

// gap returns how far the plan may be from the best, as a share of its total, if that is known.
func (r *report) gap() (share float64, known bool) {
	g := r.Gap
	if g == nil || g.ExtraShortage > 0 || g.Value == 0 || math.IsInf(g.Bound, 0) {
		return 0, false
	}
	return words.Tidy(math.Abs((g.Value - g.Bound) / g.Value)), true
}

func (r *report) sites() {
	if !r.hasSites() {
		return
	}
	o := r.p.MoneyObjective
	pg := r.newPage("Sites", "What to open", "Which sites to open, and what reversing each choice would cost.")
	pg.add(table.Section{Paragraphs: table.Paragraphs(table.Lead, join(r.openSentence(), r.proofSentence(), r.solverSentence()))})
	note := "To reverse a choice is to close an open site or open a closed one, and then choose the rest again. The plan's own " + r.totalOf(o) + " is " +
		r.formatOf(o)(r.Choices.Total) + "."
	if r.levels > 1 {
		note += " Figures here are averaged over the levels, as the plan weighs them."
	}
	if r.hasPeriods {
		note += " A site is open in every period or in none, and its figures are over all of them."
	}
	sites := slices.Clone(r.Choices.Sites)
	slices.SortStableFunc(sites, func(a, b result.Site) int { return trueFirst(a.Open, b.Open) })
	chart, list := r.reversalChart(sites), table.Section{Paragraphs: table.Notes(note, r.unprovenNote(sites)), Table: r.siteTable(sites)}
	pg.add(list)
	if chart != nil && len(sites) <= longList {
		pg.add(table.Section{Chart: chart})
	}
	r.publish(pg)
}

func (r *report) siteTable(sites []result.Site) *table.Table {
	money, out := amountOf(r.p.MoneyObjective), map[string]float64{}
	for _, s := range r.Plan.Shipments {
		if from, _ := r.p.Lanes.Ends(s.Lane); r.p.Sources[from].FixedCost != nil {
			out[r.p.Sources[from].Name] += Middle(s.Quantity)
		}
	}
	fixed, unproven := r.fixedCosts(), slices.ContainsFunc(sites, isUnproven)
	columns := table.Header(2, "Site", "Choice", "Fixed cost", r.unit.Title()+" shipped", "Total if reversed", "Worse by")
	if unproven {
		columns[len(columns)-1].Title = "Worse by at most"
		columns = append(columns, table.Column{Title: "Worse by at least", Content: table.Figures})
	}
	return &table.Table{
		Name: "sites", Columns: append(columns, table.Column{Title: "Note", Content: table.Figures}), Filter: true, Labels: 1,
		Rows: table.Each(len(sites), func(i int, cells []table.Cell) []table.Cell {
			site := sites[i]
			source := &r.p.Sources[site.Source]
			name, choice := table.String(source.Name), table.String("closed").With(table.Muted)
			if site.Open {
				name, choice = name.With(table.Strong), table.String("open").With(table.Good)
			}
			cells = append(cells, name, choice, table.Cell{}, quantity(out[source.Name]), table.Cell{}, table.Cell{})
			if source.FixedCost != nil {
				cells[2] = money(fixed[source.Name])
			}
			if site.Reversed != nil {
				cells[4], cells[5] = money(*site.Reversed), money(r.worseBy(*site.Reversed))
			}
			if unproven {
				var least table.Cell
				if !site.Impossible && !math.IsInf(site.Bound, 0) {
					least = money(r.worseBy(site.Bound))
				}
				cells = append(cells, least)
			}
			return append(cells, table.String(r.reversalNote(site)).With(table.Muted))
		}),
	}
}

// fixedCosts returns what each site pays if it is open: once for all its products, in each period.
func (r *report) fixedCosts() map[string]float64 {
	costs, paid := map[string]float64{}, map[placeAt]bool{}
	for _, source := range r.p.Sources {
		if at := (placeAt{name: source.Name, period: source.Period}); source.FixedCost != nil && !paid[at] {
			costs[source.Name] += source.FixedCost.Central()
			paid[at] = true
		}
	}
	return costs
}

func isUnproven(site result.Site) bool { return !site.Proven && !site.Impossible }

// unprovenNote says how to read the reversals that are known only as a range.
func (r *report) unprovenNote(sites []result.Site) string {
	if !slices.ContainsFunc(sites, isUnproven) {
		return ""
	}
	note := "Where a reversal is not proven, its total is the best found, and the truth lies between the least and the most shown. A higher effort may narrow that."
	mayGain := func(site result.Site) bool { return !math.IsInf(site.Bound, 0) && r.worseBy(site.Bound) < 0 }
	if slices.ContainsFunc(sites, mayGain) {
		return note + " A least below zero means that a better plan is not ruled out; none was found."
	}
	return note
}

func (r *report) reversalNote(site result.Site) string {
	switch {
	case r.p.Sources[site.Source].Status == model.KeptOpen:
		return "Kept open"
	case site.Impossible && site.Open:
		return "Cannot be closed"
	case site.Impossible:
		return "Cannot be opened"
	case site.Proven:
		return "Proven"
	case site.Reversed == nil:
		return "Only a bound"
	}
	return "Best found"
}

// sideCells lists what a Solver model changes beside its shipments.
func (r *report) sideCells(values []float64) table.Section {
	variables := r.p.Side.Variables
	rows, cut := r.kept(len(values))
	return table.Section{Heading: "The Solver model's other changing cells", Paragraphs: table.Notes(cut), Table: &table.Table{
		Name: "changing-cells", Columns: table.Header(1, "Cell", "Value"),
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
			return append(cells, table.String(variables[i].Name), quantity(values[i]))
		}),
	}}
}
