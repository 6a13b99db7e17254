package inputsheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// lane is a row of the list of lanes, or a cell of the first matrix.
type lane struct {
	from, to, record int
	mode             string
}

// laneField is a column of the list of lanes, or a matrix.
type laneField struct {
	heading grid.Spot
	cell    func(l lane) grid.Spot
}

// laneTitles holds the titles of the lanes' numbers first, in the order of their fields.
var laneTitles = append(titlesOf(model.OfLane), "Shared lane", "Whole units")

// objectiveOf reads a title like "Cost (min)".
func objectiveOf(title string) (o model.Objective, ok bool) {
	if o.Name, ok = strings.CutSuffix(title, " (min)"); !ok {
		o.Name, ok = strings.CutSuffix(title, " (max)")
		o.Maximize = ok
	}
	return o, ok
}

func roleOf(title string) string {
	o, _ := objectiveOf(title)
	return o.Name
}

// readLanes reads the open lanes, and returns the cell of each one's first rate.
func (r *reader) readLanes() (rateCells []grid.Pos) {
	p := r.p
	lanes, fields := r.laneTables()
	ofContracts, fields := r.takeContractFields(fields)
	objectives, others := r.sortFields(fields)
	if len(objectives) == 0 {
		r.Failf(grid.Spot{}, "the lanes have no rates: head them like \"Cost (min)\"")
		return nil
	}
	p.Lanes.First = make([]int32, len(p.Sources)+1)
	rates, groups := make([]uncertain.Number, len(objectives)), map[string]int{}
	for _, l := range lanes {
		if r.ctx.Err() != nil || !r.readRates(objectives, l, rates) {
			continue
		}
		for o, rate := range rates {
			p.Objectives[o].Rates.Append(rate)
		}
		for _, f := range others {
			r.readLaneField(f.title, f.cell(l), p.Sources[l.from].Name+" → "+p.Destinations[l.to].Name, p.Sources[l.from].Period, groups)
		}
		r.readContractFields(ofContracts, l)
		if r.hasModes() {
			p.Modes = append(p.Modes, l.mode)
		}
		rateCells, p.Lanes.To = append(rateCells, objectives[0].cell(l).Pos), append(p.Lanes.To, int32(l.to))
		p.Lanes.First[l.from+1]++
	}
	for i := range p.Sources {
		p.Lanes.First[i+1] += p.Lanes.First[i]
	}
	p.SharedLanes = slices.DeleteFunc(p.SharedLanes, func(group []int) bool { return len(group) < 2 })
	if p.TruckCost.Len() != p.TruckCapacity.Len() {
		r.Failf(grid.Spot{}, "trucks need both \"Cost per truck\" and \"Truck capacity\": add the other")
	}
	return rateCells
}

func (r *reader) hasModes() bool {
	return r.lists["From"] != nil && r.lists["From"].column("Mode").table != nil
}

// titledField is a field with the number of its title in laneTitles.
type titledField struct {
	laneField
	title int
}

func (r *reader) sortFields(fields []laneField) (objectives []laneField, others []titledField) {
	for _, f := range fields {
		heading := text(f.heading)
		title := slices.IndexFunc(laneTitles, func(title string) bool { return strings.EqualFold(heading, title) })
		switch o, ok := objectiveOf(heading); {
		case ok:
			if len(objectives) == 0 && r.p.Priced && o.Name == "Rate" {
				o.Name = "Profit" // a report titles the rates by what they are, not by their total
			}
			objectives, r.p.Objectives = append(objectives, f), append(r.p.Objectives, o)
		case title < 0:
			r.Failf(f.heading, "%s is no setting and no number of a lane: end an objective's name with (min) or (max), or use one of %s",
				cell.Quote(heading), strings.Join(laneTitles, ", "))
		case slices.ContainsFunc(others, func(earlier titledField) bool { return earlier.title == title }):
			r.Failf(f.heading, "the heading %s is there twice: delete one", laneTitles[title])
		default:
			others = append(others, titledField{f, title})
		}
	}
	return objectives, others
}

// readRates reports whether the lane is open.
func (r *reader) readRates(objectives []laneField, l lane, rates []uncertain.Number) bool {
	for o, f := range objectives {
		at := f.cell(l)
		rate, meaning, ok := r.Read(at)
		if !ok || !r.IsRate(at, rate, meaning) {
			if ok && o > 0 && meaning != cell.Empty {
				r.Warnf(at, "the lane is closed here, so its rate in %s is not used", r.WhereIs(objectives[0].cell(l)))
			}
			return false
		}
		rates[o] = rate
	}
	return true
}

// readLaneField reads a field of the lane that is being added. groups numbers the groups of shared lanes.
func (r *reader) readLaneField(title int, at grid.Spot, name string, period int, groups map[string]int) {
	p, lane := r.p, r.p.Lanes.Len()
	if numbers := model.OfLane.Fields(); title < len(numbers) {
		r.readLaneNumber(&numbers[title], at, name)
		return
	}
	switch laneTitles[title] {
	case "Whole units":
		if r.yes(at) {
			r.side().WholeLanes = append(r.side().WholeLanes, lane)
		}
	case "Shared lane":
		if key := text(at); key != "" {
			key += "\n" + p.PeriodName(period)
			if _, known := groups[key]; !known {
				groups[key], p.SharedLanes = len(groups), append(p.SharedLanes, nil)
			}
			p.SharedLanes[groups[key]] = append(p.SharedLanes[groups[key]], lane)
		}
	}
}

// readLaneNumber reads a blank as no limit, or else as 0.
func (r *reader) readLaneNumber(f *model.Field, at grid.Spot, name string) {
	switch n := r.fieldAt(at, f, f.Kind == model.Ceiling, name); {
	case n != nil:
		f.Series(r.p).Append(*n)
	case f.Kind == model.Ceiling:
		f.Series(r.p).Append(reading.Unlimited())
	default:
		f.Series(r.p).Append(uncertain.Number{})
	}
}

// laneTables returns the lanes in the problem's order, open or not, and their fields.
func (r *reader) laneTables() (lanes []lane, fields []laneField) {
	if t := r.lists["From"]; t != nil {
		return r.laneList(t)
	}
	for _, t := range r.matrices {
		fields = append(fields, r.matrix(t))
	}
	if r.Failed() {
		return nil, fields
	}
	for i := range r.p.Sources {
		for j := range r.p.Destinations {
			lanes = append(lanes, lane{from: i, to: j})
		}
	}
	return lanes, fields
}

func (r *reader) laneList(t *table) (lanes []lane, fields []laneField) {
	for _, field := range t.fields[1:] {
		heading := t.heading(field)
		if slices.ContainsFunc(naming, func(title string) bool { return strings.EqualFold(text(heading), title) }) {
			continue
		}
		if strings.EqualFold(text(heading), leadTimeTitle) {
			continue // it says where the lane ends
		}
		fields = append(fields, laneField{heading, func(l lane) grid.Spot { return t.at(l.record, field) }})
		if len(t.records) > 0 {
			r.Used(roleOf(text(heading)), t.area(field))
		}
	}
	ends := r.laneFinder(t, t.names())
	for _, record := range t.records {
		if l, ok := ends(record); ok {
			lanes = append(lanes, l)
		}
	}
	order := func(a, b lane) int { return cmp.Or(a.from-b.from, a.to-b.to) }
	slices.SortStableFunc(lanes, order)
	for i := 1; i < len(lanes) && !r.hasModes(); i++ {
		if order(lanes[i-1], lanes[i]) == 0 {
			r.Failf(t.names().cell(lanes[i].record), "this lane is also in row %d: delete one, or tell them apart in a column Mode", t.names().cell(lanes[i-1].record).Row+1)
		}
	}
	return lanes, fields
}

// laneFinder returns a function that reads which lane a record is about.
func (r *reader) laneFinder(t *table, from column) func(record int) (lane, bool) {
	to, mode, product := t.column("To"), t.column("Mode"), t.column("Product")
	fromProduct, toProduct := cmp.Or(t.column("From product"), product), cmp.Or(t.column("To product"), product)
	leadTime := t.column(leadTimeTitle)
	return func(record int) (lane, bool) {
		leaves := r.periodOf(t, record)
		arrives := leaves + r.leadTime(leadTime.cell(record))
		if arrives >= max(1, len(r.p.Periods)) {
			return lane{}, false // nothing leaves that would arrive after the end
		}
		l := lane{
			from:   r.findIn(r.sources, from.cell(record), text(fromProduct.cell(record)), leaves),
			to:     r.findIn(r.destinations, to.cell(record), text(toProduct.cell(record)), arrives),
			record: record, mode: text(mode.cell(record)),
		}
		return l, l.from >= 0 && l.to >= 0
	}
}

func (r *reader) matrix(t *table) laneField {
	rows := r.lines(t, r.sources, len(r.p.Sources), t.records, t.names().cell)
	cols := r.lines(t, r.destinations, len(r.p.Destinations), t.fields[1:], t.heading)
	if len(t.records) > 0 {
		r.Used(roleOf(text(t.corner)), grid.Area{Grid: r.Home, Rect: grid.Span(t.at(t.records[0], 1).Pos, t.at(t.records[len(t.records)-1], len(t.fields)-1).Pos)})
	}
	return laneField{t.corner, func(l lane) grid.Spot { return t.at(rows[l.from], cols[l.to]) }}
}

// lines returns the row or the column of a matrix that each place has.
func (r *reader) lines(t *table, list places, count int, lines []int, name func(line int) grid.Spot) []int {
	lineOf := make([]int, count)
	for _, line := range lines {
		if i := r.find(list, name(line), ""); i >= 0 && lineOf[i] > 0 {
			r.Failf(name(line), "the name %s is used twice, here and in %s: give each place its own name", cell.Quote(text(name(line))), r.WhereIs(name(lineOf[i])))
		} else if i >= 0 {
			lineOf[i] = line
		}
	}
	if slices.Contains(lineOf, 0) && !r.Failed() {
		r.Failf(t.corner, "this table lacks a %s: give it the same places as the others", list.kind)
	}
	return lineOf
}
