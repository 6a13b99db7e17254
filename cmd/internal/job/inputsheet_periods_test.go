package job_test

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// overPeriods repeats a problem's places and lanes for some periods, with numbers that differ now and then, lead times, closures and stock.
func (m *problemMaker) overPeriods(once *model.Problem) *model.Problem {
	p := *once
	p.Periods = [][]string{{"Nov", "Dec", "Jan"}, {"1", "2"}, {"by period", "Supply", "2027-01", "Number"}}[m.IntN(3)]
	p.Sources, p.Destinations, p.Hubs = nil, nil, nil
	n := len(p.Periods)
	for _, s := range once.Sources {
		for s.Period = range n {
			if m.IntN(6) == 0 {
				s.ProductionCost = m.number()
			}
			p.Sources = append(p.Sources, s)
		}
	}
	for _, d := range once.Destinations {
		for d.Period = range n {
			if d.Demand != nil && m.IntN(2) == 0 {
				d.Demand = new(m.number())
			}
			p.Destinations = append(p.Destinations, d)
		}
	}
	for _, h := range once.Hubs {
		for period := range n {
			p.Hubs = append(p.Hubs, model.Hub{Source: h.Source*n + period, Destination: h.Destination*n + period, Throughput: h.Throughput, Shared: h.Shared})
		}
	}
	m.lanesOverPeriods(&p, once)
	m.stocks(&p)
	return &p
}

// laneInPeriod is a lane of the problem with no periods, with the numbers of its ends in that with them.
type laneInPeriod struct{ lane, from, to int }

func (m *problemMaker) lanesOverPeriods(p, once *model.Problem) {
	n := len(p.Periods)
	var lanes []laneInPeriod
	for lane := range once.Lanes.Len() {
		from, to := once.Lanes.Ends(lane)
		lead, irregular := []int{0, 0, 1}[(from+to)%3], len(once.Modes) == 0 && once.Side == nil && m.IntN(4) == 0
		for period := range n {
			if irregular {
				lead = m.IntN(n)
			}
			if period+lead < n {
				lanes = append(lanes, laneInPeriod{lane, from*n + period, to*n + period + lead})
			}
		}
	}
	slices.SortStableFunc(lanes, func(a, b laneInPeriod) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	p.Lanes, p.Modes = model.Lanes{First: make([]int32, len(p.Sources)+1)}, nil
	for _, l := range lanes {
		p.Lanes.To = append(p.Lanes.To, int32(l.to))
		for i := l.from + 1; i <= len(p.Sources); i++ {
			p.Lanes.First[i]++
		}
		if len(once.Modes) > 0 {
			p.Modes = append(p.Modes, once.Modes[l.lane])
		}
	}
	spread := func(numbers uncertain.Series) (all uncertain.Series) {
		for k := 0; numbers.Len() > 0 && k < len(lanes); k++ {
			all.Append([]uncertain.Number{m.number(), numbers.At(lanes[k].lane)}[min(1, m.IntN(8))])
		}
		return all
	}
	p.Objectives = slices.Clone(once.Objectives)
	for o := range p.Objectives {
		p.Objectives[o].Rates = spread(once.Objectives[o].Rates)
	}
	for _, f := range model.OfLane.Fields() {
		*f.Series(p) = spread(*f.Series(once))
	}
	renumberLanes(p, once, lanes)
}

// renumberLanes gives each period its own groups of shared lanes, and the side constraints the lanes of the first.
func renumberLanes(p, once *model.Problem, lanes []laneInPeriod) {
	find := func(lane, period int) int {
		return slices.IndexFunc(lanes, func(l laneInPeriod) bool { return l.lane == lane && l.from%len(p.Periods) == period })
	}
	p.SharedLanes = nil
	for _, group := range once.SharedLanes {
		for period := range p.Periods {
			if first, second := find(group[0], period), find(group[1], period); min(first, second) >= 0 {
				p.SharedLanes = append(p.SharedLanes, []int{min(first, second), max(first, second)})
			}
		}
	}
	slices.SortFunc(p.SharedLanes, func(a, b []int) int { return a[0] - b[0] })
	if p.Side == nil {
		return
	}
	for k, lane := range p.Side.WholeLanes {
		p.Side.WholeLanes[k] = find(lane, 0)
	}
	for _, c := range p.Side.Constraints {
		for k := range c.Lanes {
			c.Lanes[k].Index = find(c.Lanes[k].Index, 0)
		}
	}
}

func (m *problemMaker) stocks(p *model.Problem) {
	n := len(p.Periods)
	for _, atDestination := range []bool{false, true}[:m.IntN(3)] {
		first := len(p.Stocks)
		for period := range n {
			p.Stocks = append(p.Stocks, model.Stock{Place: period, AtDestination: atDestination})
		}
		for _, f := range model.OfStock.Fields() {
			usual := m.number()
			for _, period := range [][]int{nil, {0}, {n - 1}, m.Perm(n)}[m.IntN(4)] {
				f.Set(p, first+period, usual)
			}
		}
	}
}
