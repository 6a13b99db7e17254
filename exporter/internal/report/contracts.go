package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// contracts is the sheet of the limits, the discounts and the bands.
func (r *report) contracts() {
	if !r.Status.HasPlan() {
		return
	}
	pg := r.newPage("Contracts", "Limits, discounts and bands", "What the plan uses of each limit, and which discounts and bands it reaches.")
	if lead := table.Paragraphs(table.Lead, r.discountSentence(r.Plan), r.limitSentence(), r.distanceSentence()); len(lead) > 0 {
		pg.add(table.Section{Paragraphs: lead})
	}
	if len(r.Limits) > 0 {
		pg.add(r.limitList())
	}
	if len(r.Plan.Discounts) > 0 {
		pg.add(r.discountList())
	}
	if banded := r.bandedShipments(); len(banded) > 0 {
		pg.addList(r.bandList(banded), len(banded) > longList && len(pg.Sections) > 0, "Bands")
	}
	r.publish(pg)
}

// contractParagraphs is for the first page, and speaks of the plan whose total that gives.
func (r *report) contractParagraphs() []table.Paragraph {
	if !r.Status.HasPlan() || r.headline.plan == nil {
		return nil
	}
	return table.Paragraphs(table.Lead, join(r.discountSentence(r.headline.plan), r.limitSentence()))
}

func (r *report) distanceSentence() string {
	if r.p.MaxDistance == nil {
		return ""
	}
	closed := words.Count(len(r.p.TooFar()), "lane")
	return "The maximum distance of " + words.Number(*r.p.MaxDistance) + " closes " + closed + " to customers."
}

func (r *report) limitName(l result.Limit) string {
	return qualified(words.Name(r.p.Limits[l.Limit].Title()), r.p.PeriodName(l.Period))
}

// gain returns by how much one more unit of a limit betters the total, or 0 if that is not known.
func (r *report) gain(l result.Limit) float64 {
	switch {
	case l.OneMore == nil || l.OneMore.Shortage != 0:
		return 0
	case r.maximizes():
		return l.OneMore.Change
	}
	return -l.OneMore.Change
}

// limitSentence says how many limits bind, and which is most worth raising.
func (r *report) limitSentence() string {
	var reached []string
	for _, l := range r.Limits {
		if l.Reached {
			reached = append(reached, r.limitName(l))
		}
	}
	switch {
	case len(r.Limits) == 0:
		return ""
	case len(reached) == 0:
		return "The plan stays clear of every limit."
	}
	text := "The plan is at the limit on " + someOf(unique(reached), 3) + "."
	gains := largest(len(r.Limits), func(i int) float64 { return r.gain(r.Limits[i]) })
	if len(gains) == 0 || r.hasSeveralObjectives() {
		return text
	}
	best := r.Limits[gains[0]]
	what := r.unit.One() + " on " + r.limitName(best)
	if best.Bound == result.LimitTrucks {
		what = "truck for " + words.Name(r.p.Limits[best.Limit].Title())
	}
	return text + " One more " + what + " is worth " + r.formatOf(0)(r.gain(best)) + "."
}

var boundTitles = map[result.LimitBound]string{
	result.LimitMin: "At least", result.LimitMax: "At most", result.LimitMinShare: "At least", result.LimitMaxShare: "At most", result.LimitTrucks: "Trucks available",
}

// boundTitle returns a phrase like "At most 15% of the demand".
func (r *report) boundTitle(l result.Limit) string {
	switch limit := &r.p.Limits[l.Limit]; l.Bound {
	case result.LimitMinShare:
		return boundTitles[l.Bound] + " " + words.Percent(limit.MinShare.Low()) + " of the demand"
	case result.LimitMaxShare:
		return boundTitles[l.Bound] + " " + words.Percent(limit.MaxShare.Low()) + " of the demand"
	}
	return boundTitles[l.Bound]
}

// spare returns how far the plan is from a bound, at the level where it is nearest.
func spare(l result.Limit) float64 {
	least := math.Inf(1)
	for k, amount := range l.Amount {
		least = min(least, math.Abs(Difference(amount, l.Used[k])))
	}
	return least
}

func (r *report) limitList() table.Section {
	levels := r.quantityLevels(r.Plan)
	cutsShortage := slices.ContainsFunc(r.Limits, func(l result.Limit) bool { return l.OneMore != nil && l.OneMore.Shortage != 0 })
	figures := slices.Concat(levelTitles("Limit", levels), levelTitles("Used", levels), []string{"To spare", "One more changes the total by"})
	if cutsShortage {
		figures = append(figures, "And the shortage by")
	}
	names := append(r.withPeriodTitle("On"), "Kind")
	rows, cut := r.kept(len(r.Limits))
	row := func(i int, cells []table.Cell) []table.Cell {
		l := r.Limits[i]
		cells = append(r.withPeriod(append(cells, table.String(r.p.Limits[l.Limit].Title())), l.Period), table.String(r.boundTitle(l)))
		cells = appendAll(appendAll(cells, quantity, l.Amount[:levels]...), quantity, l.Used[:levels]...)
		cells = append(cells, quantity(spare(l)), worthCell(l.OneMore))
		if cutsShortage && l.OneMore != nil && !l.OneMore.None {
			cells = append(cells, quantity(l.OneMore.Shortage))
		}
		if l.Reached {
			table.Mark(cells, table.Flagged)
		}
		return cells
	}
	return table.Section{Heading: "Limits", Paragraphs: table.Notes(r.limitNotes(), cut), Table: &table.Table{
		Name: "limits", Columns: table.Header(len(names), append(names, figures...)...), Rows: table.Each(rows, row), Filter: true, Labels: 1,
	}}
}

func worthCell(worth *result.Worth) table.Cell {
	switch {
	case worth == nil:
		return table.String("not known").With(table.Muted)
	case worth.None:
		return notPossible()
	}
	return rate(worth.Change)
}

func (r *report) limitNotes() string {
	notes := []string{"Highlighted limits are reached."}
	if slices.ContainsFunc(r.Limits, func(l result.Limit) bool { return l.Bound != result.LimitTrucks }) {
		meaning := "One more is the change in the " + r.rangedTotal() + " if that limit alone were one " + r.unit.One() + " higher"
		if r.levels > 1 {
			meaning += ", at central values"
		}
		notes = append(notes, meaning+".", r.heldFixed())
	}
	if slices.ContainsFunc(r.Limits, func(l result.Limit) bool { return l.Bound == result.LimitTrucks && l.Reached }) {
		notes = append(notes, "Where all trucks are in use, the plan is made afresh with one more.")
		if len(r.p.Periods) > 0 {
			notes = append(notes, "That truck is there in every period, and the change is for them all.")
		}
	}
	if slices.ContainsFunc(r.Limits, func(l result.Limit) bool { return l.OneMore != nil && l.OneMore.Unproven }) {
		notes = append(notes, "Those plans are not all proven best, so a truck may be worth more or less than shown.")
	}
	return join(notes...)
}

func (r *report) discountName(use model.DiscountUse) string {
	return qualified(words.Name(r.p.Discounts[use.Tiers[0]].Title()), r.p.PeriodName(use.Period))
}

// shortOfNext returns what the lowest level lacks of the next tier, of which there must be one.
func (r *report) shortOfNext(use model.DiscountUse) float64 {
	return Difference(r.p.Discounts[r.p.NextTier(use)].From.Low(), slices.Min(use.Carried))
}

// discountSentence says what a plan's discounts take off or, if it reaches none, which is nearest.
func (r *report) discountSentence(plan *model.Plan) string {
	var reached []string
	saved, nearest := 0.0, -1
	for i, use := range plan.Discounts {
		if saved += Middle(use.Saved); use.Reached >= 0 {
			reached = append(reached, words.Percent(r.p.Discounts[use.Reached].Share.Low())+" on "+r.discountName(use))
		}
		if r.p.NextTier(use) >= 0 && (nearest < 0 || r.shortOfNext(use) < r.shortOfNext(plan.Discounts[nearest])) {
			nearest = i
		}
	}
	switch {
	case len(reached) > 0:
		return "Discounts take " + r.headlineAmount(r.p.MoneyObjective, saved) + " off the freight: " + firstFew(len(reached), func(i int) string { return reached[i] }) + "."
	case nearest >= 0 && plan == r.Plan:
		use := plan.Discounts[nearest]
		return "No discount is reached. The nearest is " + words.Percent(r.p.Discounts[r.p.NextTier(use)].Share.Low()) + " on " + r.discountName(use) +
			", which needs " + r.unit.Count(r.shortOfNext(use)) + " more."
	case nearest >= 0:
		return "No discount is reached."
	}
	return ""
}

func (r *report) discountList() table.Section {
	uses, money := r.Plan.Discounts, amountOf(r.p.MoneyObjective)
	quantities, levels := r.quantityLevels(r.Plan), len(r.Plan.Totals[0])
	names := append(r.withPeriodTitle("On"), "Reached")
	figures := slices.Concat(levelTitles("Carried", quantities), []string{"Discount", "From"}, levelTitles("Saved", levels), []string{"Next discount", "Next from", "Short by"})
	rows, cut := r.kept(len(uses))
	row := func(i int, cells []table.Cell) []table.Cell {
		use := uses[i]
		cells = r.withPeriod(append(cells, table.String(r.p.Discounts[use.Tiers[0]].Title())), use.Period)
		status, tier := table.String("no").With(table.Muted), make([]table.Cell, 2)
		if use.Reached >= 0 {
			status, tier = table.String("yes").With(table.Good), r.tierCells(use.Reached)
		}
		cells = append(appendAll(append(cells, status), quantity, use.Carried[:quantities]...), tier...)
		if cells = appendAll(cells, money, use.Saved...); r.p.NextTier(use) >= 0 {
			cells = append(append(cells, r.tierCells(r.p.NextTier(use))...), quantity(r.shortOfNext(use)))
		}
		return cells
	}
	notes := []string{"The best tier that is reached comes off all the freight of those lanes. The plan has weighed every tier, and goes for the next only where that pays."}
	if r.Gap != nil {
		notes = []string{"The best tier that is reached comes off all the freight of those lanes."}
	}
	if quantities > 1 {
		notes = append(notes, "The lowest level must reach a tier.")
	}
	return table.Section{Heading: "Discounts", Paragraphs: table.Notes(join(notes...), cut), Table: &table.Table{
		Name: "discounts", Columns: table.Header(len(names), append(names, figures...)...), Rows: table.Each(rows, row), Filter: true, Labels: 1,
	}}
}

func (r *report) tierCells(tier int) []table.Cell {
	d := &r.p.Discounts[tier]
	return []table.Cell{percent(d.Share.Low()), quantity(d.From.Low())}
}

func (r *report) tariffNames() string {
	return those(option{len(r.p.Bands) > 0, "bands"}, option{r.p.MinCharge.Len() > 0, "minimum charges"}, option{len(r.p.Discounts) > 0, "discounts"})
}

// adjustments returns what bands, minimum charges and discounts add to the cost of each lane.
func (r *report) adjustments(plan *model.Plan) laneCharge {
	charge := laneCharge{title: words.Capital(r.tariffNames()), levels: map[int][]float64{}, varies: len(plan.Totals[0]) > 1}
	for _, s := range plan.Shipments {
		if s.Adjustment != nil {
			charge.levels[s.Lane] = s.Adjustment
		}
	}
	return charge
}
