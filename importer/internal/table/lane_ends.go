package table

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// endColumn is a column that may hold one end of each lane.
type endColumn struct {
	col int
	// source and destination rank the heading: 2 for From or To, 1 for a kind of place such as Plant.
	source, destination int
	// plain is set if the heading says no more than that, as "Origin" does and "Origin country" does not.
	plain bool
}

// widest is the most columns that a route list has on either side of its first number.
const widest = 64

// firstHeading returns the column at which the header starts.
func (f *frame) firstHeading() int {
	first := f.seed.Col
	if f.heading(first) == "" {
		first++ // row numbers, as pandas writes them
	}
	for first > 0 && f.seed.Col-first < widest && f.inHeader(first-1) {
		first--
	}
	return first
}

// routeEnds reports whether the table is a route list: one with two columns of places.
func (f *frame) routeEnds() (routeHeader, bool) {
	if f.header == none {
		return routeHeader{}, false
	}
	h := routeHeader{first: f.firstHeading()}
	var ends []endColumn
	rates := 0
	inList := func(col int) bool { return f.inHeader(col) || len(ends) >= 2 && f.spacesRoutes(col) }
	for col := h.first; col < h.first+widest && inList(col); col++ {
		l, t := label.Parse(f.heading(col)), f.column(col, f.probe)
		if role.KeyIn(f.heading(col), l) != role.None && t.values == 0 {
			h.last = col
			continue
		}
		if n := len(ends) - 1; n >= 0 && f.namesNumberedEnd(col) {
			ends[n].col, h.last = col, col
			continue
		}
		end, isEnd := asEnd(col, l, t)
		routesComplete := rates > 0 && len(ends) >= 2
		if isEnd && routesComplete && f.startsPlaceList(col, l) {
			break // a list of places that adjoins the routes
		}
		if h.last = col; isEnd {
			ends = append(ends, end)
		} else if t.values+t.dashes > 0 && couldHeadRates(l) {
			rates++
		}
	}
	if rates == 0 {
		return h, false
	}
	return f.settleEnds(h, ends)
}

// startsPlaceList reports whether a column names each place once, with a quantity beside it.
func (f *frame) startsPlaceList(col int, heading label.Label) bool {
	return heading.NamesPlaces() && role.QuantityIn(label.Parse(f.heading(col+1))) != role.None && !f.repeats(col)
}

func (f *frame) inHeader(col int) bool {
	return f.heading(col) != "" || f.ignores(at(f.header, col)) || f.namesNumberedEnd(col)
}

// namesNumberedEnd reports whether a column with no heading has the names that go with the numbers under From or To.
func (f *frame) namesNumberedEnd(col int) bool {
	if f.heading(col) != "" || !label.Parse(f.heading(col-1)).Is(label.From|label.To) {
		return false
	}
	return f.column(col, f.probe).wordy() && f.column(col-1, f.probe).words == 0
}

// spacesRoutes reports whether a column with no heading, which is blank or holds signs, parts a route list from a further column of its numbers.
func (f *frame) spacesRoutes(col int) bool {
	own, l := f.column(col, f.probe), label.Parse(f.heading(col+1))
	ofLanes := l.Has(label.Objective|label.Capacity|label.Lane) && !l.Has(label.AnyPlace|label.Total) || l.Extreme()
	isSpacer := own.filled() == own.signs
	if !isSpacer || !ofLanes {
		return false
	}
	numbersFollow := len(f.probe) > 1 && f.column(col+1, f.probe).values == len(f.probe)
	return numbersFollow && f.column(col+2, f.probe).words == 0
}

func couldHeadRates(l label.Label) bool {
	return !role.AttributeIn(l).IsCoordinate() && (role.QuantityIn(l) == role.None || l.Has(label.Capacity))
}

// settleEnds takes two columns of places before one that names both ends.
func (f *frame) settleEnds(h routeHeader, ends []endColumn) (routeHeader, bool) {
	joined, isJoined := f.joinedEnds(h)
	if len(ends) >= 2 {
		chosen, ok := f.chooseEnds(h, ends)
		usesJoined := isJoined && (chosen.from == joined.from || chosen.to == joined.from)
		if ok && !usesJoined {
			return chosen, true
		}
	}
	return joined, isJoined
}

func asEnd(col int, l label.Label, t tally) (endColumn, bool) {
	mostlyWords := t.words > 0 && t.names() > t.values
	// Under a destination called Store, x and M are closed lanes; under To they are names.
	lettersAsNames := t.eithers > 0 && t.values == 0 && l.Is(label.From|label.To)
	worded := t.dashes == 0 && (mostlyWords || lettersAsNames)
	wholeNumbers := t.values > 0 && t.wholes == t.values && t.values+t.words == t.filled()
	numbered := wholeNumbers && l.Has(label.AnyPlace) && l.Only(label.AnyPlace|label.Shipments)
	end := endColumn{col: col, plain: l.NamesPlaces() && !l.Says(label.Area)}
	if !worded && !numbered {
		return end, false
	}
	if worded && label.Parse(t.cells()[0].Text).IsBound() {
		return end, false
	}
	rank := func(end, kind label.Concept) int {
		if l.Has(end) {
			return 2
		} else if l.Has(kind) {
			return 1
		}
		return 0
	}
	source, destination := rank(label.From, label.Origin|label.Supply), rank(label.To, label.Target|label.Demand)
	if source > destination {
		end.source = source
	} else if destination > source {
		end.destination = destination
	}
	return end, true
}

func (f *frame) chooseEnds(h routeHeader, ends []endColumn) (routeHeader, bool) {
	best := func(rank func(endColumn) int) endColumn {
		score := func(e endColumn) int {
			if e.plain && rank(e) > 0 {
				return 2*rank(e) + 1
			}
			return 2 * rank(e)
		}
		return slices.MaxFunc(ends, func(a, b endColumn) int { return score(a) - score(b) })
	}
	from, to := best(func(e endColumn) int { return e.source }), best(func(e endColumn) int { return e.destination })
	h.from, h.to = from.col, to.col
	if from.source > 0 && to.destination > 0 {
		explicit := from.source == 2 && to.destination == 2
		if explicit || f.repeats(from.col) && f.repeats(to.col) {
			return h, true
		}
		return h, f.hasObjective(h) && !f.describesCustomers(h)
	}
	return f.chooseOpenEnds(h, ends, from, to)
}

// chooseOpenEnds takes the columns whose names come again for the ends that the headings leave open.
func (f *frame) chooseOpenEnds(h routeHeader, ends []endColumn, from, to endColumn) (routeHeader, bool) {
	var open []int
	for _, e := range ends {
		if e.source+e.destination == 0 && f.repeats(e.col) && !f.describesRows(h, e.col) {
			open = append(open, e.col)
		}
	}
	if len(ends) == 2 && from.source*to.destination == 0 && f.isStar(h, ends) {
		if h.from, h.to = ends[0].col, ends[1].col; ends[0].destination+ends[1].source > ends[0].source+ends[1].destination {
			h.from, h.to = h.to, h.from
		}
		return h, true
	}
	switch {
	case from.source > 0 && len(open) > 0:
		h.to = open[0]
		return h, f.repeats(h.from)
	case to.destination > 0 && len(open) > 0:
		h.from = open[0]
		return h, f.repeats(h.to)
	case len(open) > 1 && from.source+to.destination == 0:
		h.from, h.to = open[0], open[1]
		return h, true
	}
	return h, false
}

// describesCustomers reports whether a list has one row and a demand for each destination,
// and names a source only to describe it, as "Current plant" does.
func (f *frame) describesCustomers(h routeHeader) bool {
	if h.from < h.to || f.repeats(h.to) {
		return false
	}
	if label.Parse(f.heading(h.from)).Plain {
		return false
	}
	supply, demand := f.headsQuantities(h)
	return demand && !supply
}

func (f *frame) headsQuantities(h routeHeader) (supply, demand bool) {
	for col := h.first; col <= h.last; col++ {
		named := role.QuantityIn(label.Parse(f.heading(col)))
		supply, demand = supply || named == role.Supply, demand || named == role.Demand
	}
	return supply, demand
}

// isStar reports whether a list has the lanes of a single source or destination. With one kind of quantity, it is a list of places.
func (f *frame) isStar(h routeHeader, ends []endColumn) bool {
	supply, demand := f.headsQuantities(h)
	named := !slices.ContainsFunc(ends, func(e endColumn) bool { return !label.Parse(f.heading(e.col)).NamesPlaces() })
	if supply != demand || !named || !f.hasObjective(h) {
		return false
	}
	return f.repeats(ends[0].col) || f.repeats(ends[1].col)
}

func (f *frame) hasObjective(h routeHeader) bool {
	for col := h.first; col <= h.last; col++ {
		if label.Parse(f.heading(col)).Has(label.Objective) {
			return true
		}
	}
	return false
}

func (f *frame) repeats(col int) bool {
	seen := map[string]bool{}
	for row := f.seed.Row; ; row++ {
		text := f.text(at(row, col))
		if text == "" || seen[text] {
			return text != ""
		}
		seen[text] = true
	}
}

// describesRows reports whether a column is headed like a status, or stands after a list's quantities, as a priority does.
func (f *frame) describesRows(h routeHeader, col int) bool {
	l := label.Parse(f.heading(col))
	if l.Heads(label.Condition) || l.Has(label.Remark) {
		return true
	}
	followsNumbers := col > h.first && f.column(col-1, f.probe).words == 0
	return followsNumbers && !l.NamesPlaces() && !f.hasObjective(h)
}
