package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// newLane is a lane between a source and a destination, with the numbers of an old one.
type newLane struct{ source, destination, like int }

// connection is what the lanes of all periods between two places have in common.
type connection struct {
	from, to placeKey
	carrier  string
}

func (p *Problem) connectionOf(lane int) connection {
	i, j := p.Lanes.Ends(lane)
	source, destination := &p.Sources[i], &p.Destinations[j]
	return connection{placeKey{name: source.Name, product: source.Product}, placeKey{name: destination.Name, product: destination.Product}, p.LaneMode(lane)}
}

// changeLeadTime leads the selected lanes to other periods. That drops those that would arrive after
// the end, and adds the departures that now arrive in time.
func (e *editor) changeLeadTime(edit *Edit) error {
	p := e.p
	switch {
	case len(p.Periods) == 0:
		return errors.New("a lead time needs periods, and the base has none")
	case p.Side != nil:
		return errors.New("the lead times of a Solver model cannot be changed")
	}
	selected, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	e.saveDrafts()
	departures := map[connection][]int{}
	for lane := range p.Lanes.Len() {
		departures[p.connectionOf(lane)] = append(departures[p.connectionOf(lane)], lane)
	}
	var lanes []newLane
	for lane := range p.Lanes.Len() {
		i, j := p.Lanes.Ends(lane)
		if !contains(selected, lane) {
			lanes = append(lanes, newLane{i, j, lane})
			continue
		}
		leadTime, err := edit.changedCount(p.LeadTime(lane))
		if err != nil {
			return err
		}
		moved, err := e.departuresLike(lane, leadTime, departures[p.connectionOf(lane)], edit.Where)
		if err != nil {
			return err
		}
		lanes = append(lanes, moved...)
	}
	p.replaceLanes(lanes)
	return nil
}

// departuresLike returns a lane with a new lead time, and the later departures that the old one had ruled out. Others are the lanes of its connection.
func (e *editor) departuresLike(lane, leadTime int, others []int, where Selection) (lanes []newLane, err error) {
	p := e.p
	from, to := p.Lanes.Ends(lane)
	leaves, last := p.Sources[from].Period, p.Sources[from].Period
	if p.Destinations[to].Period == len(p.Periods)-1 && !slices.ContainsFunc(others, func(other int) bool { return p.LanePeriod(other) > leaves }) {
		last = len(p.Periods) - 1
	}
	for period := leaves; period <= last && period+leadTime < len(p.Periods); period++ {
		if period > leaves && len(where.Periods) > 0 && !slices.Contains(where.Periods, p.Periods[period]) {
			continue
		}
		if period > leaves && slices.ContainsFunc(others, func(other int) bool { return !p.haveSameNumbers(lane, other) }) {
			return nil, fmt.Errorf("with a shorter lead time, goods could leave in %s on the lane of %s, whose rates differ by period and are not known for then: "+
				"give the base the shorter lead time, and the scenario the longer", p.Periods[period], p.LaneName(lane))
		}
		i, j := e.sourceIn(period, from), e.destinationIn(period+leadTime, to)
		if i < 0 || j < 0 {
			return nil, fmt.Errorf("the lead time of %s cannot be changed: its two ends are not there in every period", p.LaneName(lane))
		}
		lanes = append(lanes, newLane{i, j, lane})
	}
	return lanes, nil
}

// sourceIn returns the source of the same place and product in another period, or -1.
func (e *editor) sourceIn(period, source int) int {
	for _, i := range e.selector.sources[e.p.Sources[source].Name] {
		if other := &e.p.Sources[i]; other.Period == period && other.Product == e.p.Sources[source].Product {
			return i
		}
	}
	return -1
}

func (e *editor) destinationIn(period, destination int) int {
	for _, j := range e.selector.destinations[e.p.Destinations[destination].Name] {
		if other := &e.p.Destinations[j]; other.Period == period && other.Product == e.p.Destinations[destination].Product {
			return j
		}
	}
	return -1
}

// laneSeries returns every series that has a number for each lane, or is empty.
func (p *Problem) laneSeries() (all []*uncertain.Series) {
	for o := range p.Objectives {
		all = append(all, &p.Objectives[o].Rates)
	}
	for _, f := range OfLane.Fields() {
		all = append(all, f.Series(p))
	}
	return all
}

func (p *Problem) haveSameNumbers(lane, other int) bool {
	differs := func(s *uncertain.Series) bool { return s.Len() > 0 && !s.At(lane).Equal(s.At(other)) }
	sameBand := func(a, b Band) bool { return a.From.Equal(b.From) && a.Rate.Equal(b.Rate) }
	return !slices.ContainsFunc(p.laneSeries(), differs) && slices.EqualFunc(p.bandsOn(lane), p.bandsOn(other), sameBand)
}

func (p *Problem) bandsOn(lane int) []Band {
	first, end := p.BandsOf(lane)
	return p.Bands[first:end]
}

// replaceLanes gives a copy of a problem other lanes, and renumbers all that refers to them.
func (p *Problem) replaceLanes(lanes []newLane) {
	slices.SortStableFunc(lanes, func(a, b newLane) int { return cmp.Or(a.source-b.source, a.destination-b.destination) })
	table := Lanes{First: make([]int32, len(p.Sources)+1)}
	var closed []int
	var bands []Band
	for lane, l := range lanes {
		table.To = append(table.To, int32(l.destination))
		table.First[l.source+1]++
		if contains(p.ClosedLanes, l.like) {
			closed = append(closed, lane)
		}
		for _, band := range p.bandsOn(l.like) {
			bands = append(bands, Band{Lane: lane, From: band.From, Rate: band.Rate})
		}
	}
	for i := range p.Sources {
		table.First[i+1] += table.First[i]
	}
	p.Origin.Information = slices.Clone(p.Origin.Information)
	all := p.laneSeries()
	for o := range p.Origin.Information {
		all = append(all, &p.Origin.Information[o].Rates)
	}
	for _, series := range all {
		var numbers uncertain.Series
		for k := 0; k < len(lanes) && series.Len() > 0; k++ {
			numbers.Append(series.At(lanes[k].like))
		}
		*series = numbers
	}
	p.Lanes, p.ClosedLanes, p.Bands, p.SharedLanes = table, closed, bands, p.regrouped(lanes)
	p.Modes, p.Distances = picked(p.Modes, lanes), picked(p.Distances, lanes)
	p.Origin.RateCell, p.Origin.SavedPlan = nil, nil
}

// picked returns what the new lanes have of a list that is empty, or has an entry for each old one.
func picked[T any](old []T, lanes []newLane) (list []T) {
	for k := 0; k < len(lanes) && len(old) > 0; k++ {
		list = append(list, old[lanes[k].like])
	}
	return list
}

// regrouped returns the groups of shared lanes among the new ones.
func (p *Problem) regrouped(lanes []newLane) (groups [][]int) {
	oldGroup := map[int]int{}
	for g, group := range p.SharedLanes {
		for _, lane := range group {
			oldGroup[lane] = g
		}
	}
	type groupInPeriod struct{ group, period int }
	newGroup := map[groupInPeriod]int{}
	for lane, l := range lanes {
		old, isShared := oldGroup[l.like]
		if !isShared {
			continue
		}
		key := groupInPeriod{old, p.Sources[l.source].Period}
		g, known := newGroup[key]
		if !known {
			g = len(groups)
			newGroup[key], groups = g, append(groups, nil)
		}
		groups[g] = append(groups[g], lane)
	}
	return groups
}
