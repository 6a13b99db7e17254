package report

import (
	"iter"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) sensitivity() {
	s := r.Sensitivity
	if s == nil {
		return
	}
	pg := r.newPage("Sensitivity", "How far each rate can move", "How far each rate can move before the plan changes.")
	pg.Appendix = true
	lanes := r.rangedLanes()
	long := lanes.count > longList/2 // two lists share the sheet
	pg.add(table.Section{Paragraphs: table.Notes(r.sensitivityNotes(lanes)...), Table: r.rateRanges(lanes)})
	marginals := r.marginals()
	if pg.addList(marginals, long, "Marginal costs"); long && lanes.count <= longList && !r.full {
		// They fit on this page. Their own sheet stays for the formulas and queries that refer to it, but is not printed.
		pg.add(marginals)
		pg.overflow[0].Hidden = true
	}
	r.addWorthByPeriod(pg)
	r.addHoldingRanges(pg, long)
	if s.Grey != nil {
		pg.addList(r.greyLimits(lanes), long, "Grey limits")
	} else if len(r.Methods) == 0 { // otherwise the Methods sheet has it
		pg.add(r.whyNoGreyLimits()...)
	}
	r.publish(pg)
}

func (r *report) whyNoGreyLimits() []table.Section {
	if r.Sensitivity == nil || r.Sensitivity.NoGrey == "" {
		return nil
	}
	return []table.Section{{Paragraphs: table.Notes("For specialists: this report has no grey limits. " + words.Sentence(r.Sensitivity.NoGrey))}}
}

// laneOrder gives the lanes to list, each with whether it is fragile. Those come first.
type laneOrder struct {
	all            iter.Seq2[int, bool]
	count, fragile int
}

// rankedFragile returns the lanes whose quotes could change the plan: by the money at stake where that is known, and then by their reach.
func (r *report) rankedFragile() []int {
	s, stakes := r.Sensitivity, r.stakes()
	lanes := make([]int, 0, len(s.Fragile))
	for _, stake := range s.AtStake {
		lanes = append(lanes, stake.Lane)
	}
	for _, lane := range s.Fragile {
		if _, listed := stakes[lane]; !listed {
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

func (r *report) stakes() map[int]float64 {
	stakes := map[int]float64{}
	for _, stake := range r.Sensitivity.AtStake {
		stakes[stake.Lane] = stake.Amount
	}
	return stakes
}

func (r *report) rangedLanes() laneOrder {
	s := r.Sensitivity
	ranked := r.rankedFragile()
	count, fragile, at := r.p.Lanes.Len(), ranked, func(i int) int { return i }
	if !r.full {
		notable := s.Notable
		if r.hasClosedSites() {
			notable = slices.DeleteFunc(slices.Clone(notable), r.touchesClosedSite)
		}
		count, at, fragile = min(len(notable), MostRows), func(i int) int { return notable[i] }, nil
		for _, lane := range ranked {
			if _, listed := slices.BinarySearch(notable[:count], lane); listed {
				fragile = append(fragile, lane)
			}
		}
	}
	sorted := slices.Sorted(slices.Values(fragile))
	return laneOrder{count: count, fragile: len(fragile), all: func(yield func(int, bool) bool) {
		for _, lane := range fragile {
			if !yield(lane, true) {
				return
			}
		}
		for i := range count {
			if _, done := slices.BinarySearch(sorted, at(i)); !done && !yield(at(i), false) {
				return
			}
		}
	}}
}

func (o laneOrder) rows(row func(lane int, fragile bool, cells []table.Cell) []table.Cell) iter.Seq[[]table.Cell] {
	return func(yield func([]table.Cell) bool) {
		var cells []table.Cell
		for lane, fragile := range o.all {
			if cells = row(lane, fragile, cells[:0]); !yield(cells) {
				return
			}
		}
	}
}

// rangedTotal names what reduced and marginal costs change.
func (r *report) rangedTotal() string {
	if r.hasSeveralObjectives() {
		return "weighted total of all objectives"
	}
	return r.total()
}

func (r *report) sensitivityNotes(lanes laneOrder) []string {
	return []string{r.rangeMeaning(), join(r.rangeCaveats(lanes)...)}
}

func (r *report) rangeMeaning() string {
	plan := "The plan"
	switch {
	case r.levels > 1:
		plan = "The best plan at central values"
	case r.byPaper():
		plan = "The exact method's plan"
	}
	meaning := plan + " stays best while one rate alone moves between Lowest rate and Highest rate. " +
		"Reduced cost is the change in the " + r.rangedTotal() + " for each " + r.unit.One() + " forced onto an unused lane"
	if r.p.Minimum.Len() > 0 {
		meaning += " or one held at its minimum"
	}
	if r.p.Capacity.Len() > 0 {
		meaning += ", or for the last " + r.unit.One() + " on a full one"
	}
	return meaning + "."
}

func (r *report) rangeCaveats(lanes laneOrder) (notes []string) {
	s := r.Sensitivity
	if lanes.fragile > 0 {
		notes = append(notes, "Highlighted lanes have a quote that reaches outside that range: firm them up first.")
	}
	if len(s.AtStake) > 0 {
		notes = append(notes, "They are ranked by what is at stake: the most that keeping the plan would cost over planning again, if that rate alone went to an end of its quote.")
	}
	if r.hasRepeatedStakes() {
		notes = append(notes, "A quote that a lane has for several products or periods has one stake for them all, on one of its rows.")
	}
	notes = append(notes, r.heldFixed(), r.tariffNote(), r.oneProductAtATime())
	if r.hasPeriods {
		notes = append(notes, "Each range moves the rate in one period alone.")
	}
	if hasDistribution(r.p.Objectives[0].Rates.Kinds()) {
		notes = append(notes, "The quotes have "+r.band()+".")
	}
	if r.hasSeveralObjectives() {
		notes = append(notes, "Figures are in units of "+r.noun()+", with the objectives' weights held fixed.")
	}
	if s.Tied {
		notes = append(notes, "Other plans do equally well.")
	}
	if s.AtLeast {
		notes = append(notes, "The true ranges may be wider than shown.")
	}
	if lanes.count < r.p.Lanes.Len() {
		notes = append(notes, r.keptLanesSentence(lanes.count), useCSV)
	}
	return notes
}

func (r *report) keptLanesSentence(kept int) string {
	all := words.Count(r.p.Lanes.Len(), "lane")
	if r.hasPeriods {
		all += ", counting each period's apart"
	}
	text := "Of " + all + ", the list keeps " + words.Number(float64(kept)) + ": the used ones, and the unused ones nearest to being used"
	if r.hasClosedSites() {
		text += " at the sites that are open"
	}
	return text + "."
}

// oneProductAtATime warns that products can swap places under a shared limit, so that their figures do not add up to a lane's.
func (r *report) oneProductAtATime() string {
	sharesThroughput := func(h model.Hub) bool { return h.Shared && h.Throughput != nil }
	sharesLanes := len(r.p.SharedLanes) > 0 && r.p.Capacity.Len()+r.p.Minimum.Len()+r.p.TruckCapacity.Len() > 0
	if !sharesLanes && !slices.ContainsFunc(r.p.Hubs, sharesThroughput) {
		return ""
	}
	return "Each range moves the rate for one product alone. Products share a limit and can swap places, " +
		"so a rate that moves for all of them at once can have another range."
}

// rateRanges has the columns of Excel Solver's sensitivity report, and then the range itself.
func (r *report) rateRanges(lanes laneOrder) *table.Table {
	quotes := &r.p.Objectives[0].Rates
	uncertain := quotes.Kinds().Levels() > 1
	titles := r.rangeTitles()
	if uncertain {
		titles = append(titles, "Quote (low)", "Quote (high)")
	}
	showsReach := uncertain && (lanes.fragile > 0 || r.full)
	if showsReach {
		titles = append(titles, "Outside by")
	}
	stakes := r.stakes()
	if len(stakes) > 0 {
		titles = append(titles, "At stake")
	}
	return &table.Table{
		Name: "sensitivity", Columns: r.laneHeader(titles...), Filter: true, Labels: 2,
		Rows: lanes.rows(func(lane int, fragile bool, cells []table.Cell) []table.Cell {
			g := r.Sensitivity.Lanes.At(lane)
			cells = appendRange(r.laneCells(lane, cells), g)
			if uncertain {
				quote := r.quoteOf(lane, g.Rate)
				cells = append(cells, rate(quote.Low()), rate(quote.High()))
			}
			switch {
			case showsReach && fragile:
				cells = append(cells, rate(g.Reach))
			case showsReach:
				cells = append(cells, table.Cell{})
			}
			if stake, known := stakes[lane]; known {
				cells = append(cells, r.headlineCell(0, stake).With(table.Plain))
			} else if len(stakes) > 0 {
				cells = append(cells, table.Cell{})
			}
			if fragile {
				table.Mark(cells, table.Flagged)
			}
			return cells
		}),
	}
}

func (r *report) rangeTitles() []string {
	return []string{"Final value (" + r.unit.Symbol() + ")", "Reduced cost", "Rate", "Allowable increase", "Allowable decrease", "Lowest rate", "Highest rate"}
}

// appendRange appends a cell for each of those titles.
func appendRange(cells []table.Cell, g result.LaneRange) []table.Cell {
	units, reduced := quantity(g.Quantity).With(table.Muted), rate(g.Reduced)
	if g.Quantity > 0 {
		units.Look = table.Strong
	}
	if !reduced.IsNumber() {
		reduced = notPossible()
	}
	return appendAll(append(cells, units, reduced), rate, g.Rate, Difference(g.Max, g.Rate), Difference(g.Rate, g.Min), g.Min, g.Max)
}

func notPossible() table.Cell { return table.String("not possible").With(table.Muted) }

func (r *report) greyLimits(lanes laneOrder) table.Section {
	return table.Section{
		Heading: "For specialists: the limits as intervals",
		Paragraphs: table.Notes("These grey limits follow a published method, which ranges a quote's centre and its width apart. " +
			"They can differ widely from Lowest rate and Highest rate, which are the figures to act on."),
		Table: &table.Table{
			Name: "grey-limits", Filter: true, Labels: 2,
			Columns: r.laneHeader(slices.Concat(levelTitles("Quote", 2), levelTitles("Lower limit", 2), levelTitles("Upper limit", 2))...),
			Rows: lanes.rows(func(lane int, _ bool, cells []table.Cell) []table.Cell {
				quote, g := r.p.Objectives[0].Rates.At(lane), r.Sensitivity.Grey.At(lane)
				return appendAll(r.laneCells(lane, cells), rate, quote.Low(), quote.High(), g.Min[0], g.Min[1], g.Max[0], g.Max[1])
			}),
		},
	}
}
