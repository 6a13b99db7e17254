package networktest

import (
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// AddContracts gives a problem with lanes some of each: limits, discounts, bands, minimum charges, minimums if used,
// trucks available and a maximum distance. They are few enough for [Enumerate]. The problem may be left invalid.
func AddContracts(random *rand.Rand, p *model.Problem, shape Shape) {
	m := maker{random, shape}
	lanes := wholeLanes(p)
	m.Shuffle(len(lanes), func(a, b int) { lanes[a], lanes[b] = lanes[b], lanes[a] })
	if m.chance(0.5) {
		m.addBands(p, lanes[:min(len(lanes), 1+m.IntN(2))])
	}
	if m.chance(0.3) {
		p.MinCharge = onLanes(p, lanes[0], m.number(10, 60, m.Rates))
	}
	if m.chance(0.3) {
		p.MinIfUsed = onLanes(p, lanes[m.IntN(len(lanes))], m.quantity(2, 9, m.Limits))
	}
	if m.chance(0.25) {
		trucked := lanes[m.IntN(len(lanes))]
		p.TruckCost, p.TruckCapacity = onLanes(p, trucked, m.number(1, 20, m.Rates)), onLanes(p, trucked, uncertain.Exact(float64(4+m.IntN(5))))
		from, _ := p.Lanes.Ends(trucked[0])
		p.Limits = append(p.Limits, model.Limit{Where: model.Selection{From: []string{p.Sources[from].Name}}, Trucks: m.exactly(0, mostTrucks)})
	}
	for range m.IntN(3) {
		p.Limits = append(p.Limits, m.limit(p))
	}
	for range m.IntN(3) {
		where := m.selection(p)
		for range 1 + m.IntN(2) {
			p.Discounts = append(p.Discounts, model.Discount{Where: where, From: *m.exactly(0, 14), Share: m.share(1, 9)})
		}
	}
	if m.chance(0.15) {
		p.Distances = make([]float64, p.Lanes.Len())
		for _, whole := range lanes {
			distance := float64(m.IntN(10))
			for _, lane := range whole {
				p.Distances[lane] = distance
			}
		}
		p.MaxDistance = new(7.0)
	}
}

// mostTrucks is the most trucks available that [AddContracts] gives.
const mostTrucks = 2

func (m maker) exactly(least, most int) *uncertain.Number { return new(m.number(least, most, 0)) }

// share returns so many twentieths.
func (m maker) share(least, most int) uncertain.Number {
	return uncertain.Exact(m.exactly(least, most).Low() / 20)
}

// wholeLanes lists the lanes, with those that are shared as one.
func wholeLanes(p *model.Problem) [][]int {
	lanes, shared := slices.Clone(p.SharedLanes), slices.Concat(p.SharedLanes...)
	for lane := range p.Lanes.Len() {
		if !slices.Contains(shared, lane) {
			lanes = append(lanes, []int{lane})
		}
	}
	return lanes
}

// onLanes returns a number for each lane, which is 0 but on some.
func onLanes(p *model.Problem, lanes []int, n uncertain.Number) uncertain.Series {
	numbers := make([]uncertain.Number, p.Lanes.Len())
	for _, lane := range lanes {
		numbers[lane] = n
	}
	return uncertain.SeriesOf(numbers...)
}

// addBands makes most bands cheaper than the one below, and some dearer.
func (m maker) addBands(p *model.Problem, banded [][]int) {
	for _, lanes := range banded {
		from, factor := 0.0, 1.0
		for range 1 + m.IntN(2) {
			from, factor = from+float64(1+m.IntN(6)), factor*[]float64{0.5, 0.75, 0.875, 1.5}[m.IntN(4)]
			for _, lane := range lanes {
				p.Bands = append(p.Bands, model.Band{Lane: lane, From: uncertain.Exact(from), Rate: p.Objectives[0].Rates.At(lane).Scaled(factor)})
			}
		}
	}
	slices.SortStableFunc(p.Bands, func(a, b model.Band) int { return a.Lane - b.Lane })
}

// selection picks out one lane, and says some of what it is.
func (m maker) selection(p *model.Problem) (where model.Selection) {
	lane := m.IntN(p.Lanes.Len())
	from, to := p.Lanes.Ends(lane)
	switch m.IntN(4) {
	case 0:
		where.From = []string{p.Sources[from].Name}
	case 1:
		where.Places = []string{p.Destinations[to].Name}
	case 2:
		where.Routes = []model.Route{{From: p.Sources[from].Name, To: p.Destinations[to].Name}}
	}
	if len(p.Modes) > 0 && m.chance(0.6) {
		where.Carriers = []string{p.Modes[lane]}
	}
	if product := p.LaneProduct(lane); product != "" && m.chance(0.3) {
		where.Products = []string{product}
	}
	if len(p.Periods) > 0 && m.chance(0.5) {
		where.Periods = []string{p.Periods[p.LanePeriod(lane)]}
	}
	return where
}

func (m maker) limit(p *model.Problem) model.Limit {
	l := model.Limit{Where: m.selection(p)}
	if m.chance(0.25) {
		l.Min = m.quantity(1, 5, m.Limits)
	}
	if m.chance(0.5) {
		l.Max = new(m.quantity(4, 18, m.Limits))
	}
	if m.chance(0.2) {
		l.MinShare = m.share(1, 7)
	}
	if m.chance(0.4) {
		l.MaxShare = new(m.share(6, 20))
	}
	return l
}
