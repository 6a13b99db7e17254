package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// bandedShipment is a shipment on a lane with bands or a minimum charge.
type bandedShipment struct {
	model.Shipment
	// lane is what all the products on its lane carry and pay at their band's rates.
	lane *laneTotal
}

type laneTotal struct {
	// lowest is the quantity at the lowest level, and freight the mean over the levels.
	lowest, freight float64
}

func (r *report) hasMinCharge(lane int) bool {
	return r.p.MinCharge.Len() > 0 && r.p.MinCharge.At(lane).High() > 0
}

// bandOf returns where a shipment's band starts, and its rate.
func (r *report) bandOf(s model.Shipment) (from float64, rate uncertain.Number) {
	if s.Band == 0 {
		return 0, r.p.Objectives[r.p.MoneyObjective].Rates.At(s.Lane)
	}
	first, _ := r.p.BandsOf(s.Lane)
	band := r.p.Bands[first+s.Band-1]
	return band.From.Low(), band.Rate
}

func (r *report) bandedShipments() (banded []bandedShipment) {
	if len(r.p.Bands) == 0 && r.p.MinCharge.Len() == 0 {
		return nil
	}
	totals := map[int]*laneTotal{}
	for _, lanes := range r.p.SharedLanes {
		total := &laneTotal{}
		for _, lane := range lanes {
			totals[lane] = total
		}
	}
	for _, s := range r.Plan.Shipments {
		if first, end := r.p.BandsOf(s.Lane); first == end && !r.hasMinCharge(s.Lane) {
			continue
		}
		if totals[s.Lane] == nil {
			totals[s.Lane] = &laneTotal{}
		}
		_, rate := r.bandOf(s)
		totals[s.Lane].lowest += s.Quantity[0]
		totals[s.Lane].freight += rate.Central() * Middle(s.Quantity)
		banded = append(banded, bandedShipment{s, totals[s.Lane]})
	}
	return banded
}

// nextBand returns the first band above what a shipment's lane carries whose rate is lower than that which it pays.
func (r *report) nextBand(s bandedShipment) (next model.Band, found bool) {
	first, end := r.p.BandsOf(s.Lane)
	_, paid := r.bandOf(s.Shipment)
	for _, band := range r.p.Bands[first:end] {
		if band.From.Low() > s.lane.lowest && band.Rate.Central() < paid.Central() {
			return band, true
		}
	}
	return next, false
}

func (r *report) bandList(banded []bandedShipment) table.Section {
	levels, hasBands, hasMinCharges := r.quantityLevels(r.Plan), len(r.p.Bands) > 0, r.p.MinCharge.Len() > 0
	titles := levelTitles(r.unit.Title(), levels)
	if hasBands {
		titles = append(titles, "Band from", "Its rate", "Next band from", "Next rate", "Short by")
	}
	if hasMinCharges {
		titles = append(titles, "Min charge", "Pays it")
	}
	rows, cut := r.kept(len(banded))
	row := func(i int, cells []table.Cell) []table.Cell {
		s := banded[i]
		cells = appendAll(r.laneCells(s.Lane, cells), quantity, s.Quantity[:levels]...)
		if hasBands {
			cells = r.bandCells(s, cells)
		}
		if !r.hasMinCharge(s.Lane) {
			return cells
		}
		least := r.p.MinCharge.At(s.Lane).Central()
		if cells = append(cells, amountOf(r.p.MoneyObjective)(least)); Difference(least, s.lane.freight) > 0 {
			return append(cells, table.String("yes").With(table.Flagged))
		}
		return append(cells, table.String("no").With(table.Muted))
	}
	return table.Section{Heading: "Bands and minimum charges", Paragraphs: table.Notes(r.bandNotes(), cut), Table: &table.Table{
		Name: "bands", Columns: r.laneHeader(titles...), Rows: table.Each(rows, row), Filter: true, Labels: 2,
	}}
}

func (r *report) bandCells(s bandedShipment, cells []table.Cell) []table.Cell {
	from, paid := r.bandOf(s.Shipment)
	cells = append(cells, quantity(from), rate(paid.Central()))
	next, found := r.nextBand(s)
	if !found {
		return append(cells, make([]table.Cell, 3)...)
	}
	return append(cells, quantity(next.From.Low()), rate(next.Rate.Central()), quantity(Difference(next.From.Low(), s.lane.lowest)))
}

func (r *report) bandNotes() string {
	notes := []string{"All that a lane carries in a period counts as one shipment, and pays its band's rate on the whole."}
	if slices.ContainsFunc(r.p.SharedLanes, func(lanes []int) bool { return len(lanes) > 1 }) {
		notes = append(notes, "Products that share a lane count together.")
	}
	if r.quantityLevels(r.Plan) > 1 {
		notes = append(notes, "The lowest level must reach a band.")
	}
	if r.levels > 1 {
		notes = append(notes, "Rates and charges are at central values.")
	}
	return join(notes...)
}

// tariffNote says which rate the sensitivity speaks of.
func (r *report) tariffNote() string {
	var notes []string
	if len(r.p.Bands) > 0 {
		notes = append(notes, "On a lane with bands, the rate is that of the band which the plan pays.")
	}
	if len(r.p.Discounts) > 0 {
		notes = append(notes, "Rates are before discounts, and changes in the total after them.")
	}
	if r.p.MinCharge.Len() > 0 {
		notes = append(notes, "A range ends where a lane would start or stop paying its minimum charge.")
	}
	return join(notes...)
}

// quoteOf returns the uncertain number behind a rate that the sensitivity ranges: the lane's own, or one of its bands'.
func (r *report) quoteOf(lane int, ranged float64) uncertain.Number {
	quote := r.p.Objectives[0].Rates.At(lane)
	if r.p.MoneyObjective != 0 {
		return quote
	}
	first, end := r.p.BandsOf(lane)
	for _, band := range r.p.Bands[first:end] {
		if math.Abs(band.Rate.Central()-ranged) < math.Abs(quote.Central()-ranged) {
			quote = band.Rate
		}
	}
	return quote
}
