package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	// These bound the work of one mending, for each of the table's arcs at each level.
	leastMendingSteps, mostMendingSteps = 1000, 20_000
	// mostSwaps is how many other sites are tried in exchange for one that is held, and mostReplacements how many at once.
	mostSwaps, mostReplacements = 8, 4
	// mendedEnough is the gap within which no other site is tried.
	mendedEnough = 0.01
)

// mender is local search around a plan, which it adapts to the sites that a search holds. With none held, it improves the plan.
//
// Where each demand can go whole to one arc, package location reassigns the demands and adds, drops and swaps sites, on a
// problem that knows the plan's prices (pricedlocator.go). Any network is then shipped again with one site swapped for another.
type mender struct {
	from *model.Plan
	open []bool
	// assignment is nil if the demands cannot be assigned whole.
	assignment *pricedLocator
	// layers holds costs that steer a flow away from the charges which the plan does not pay.
	layers []*network.Instance
}

func (t *task) newMender(from *model.Plan) (*mender, error) {
	assignment, err := t.newPricedLocator(t.openIn(from))
	return &mender{assignment: assignment, layers: t.copyLayers()}, err
}

// startFrom names the plan to mend. It need not be the one whose prices the mender has.
func (m *mender) startFrom(s *structure, from *model.Plan) {
	if from == m.from {
		return
	}
	m.from, m.open = from, s.openIn(from)
	byArc := s.shipmentsByArc(from.Shipments)
	for _, b := range s.bundles {
		s.spread(m.layers, b, s.likelySlope(b, byArc))
	}
	if m.assignment != nil {
		m.assignment.StartFrom(m.open, m.assignment.lanesOf(s, from))
	}
}

// likelySlope returns what a bundle's charges may come to for each unit, in a plan that is much like one with these shipments.
func (s *structure) likelySlope(b bundle, byArc map[int32]*model.Shipment) float64 {
	if used, _ := useOf(b, byArc); used && !b.BatchSize.IsSet() {
		return 0
	}
	return s.leastSlope(b)
}

// mend offers a search the plans that it finds, and may raise its bound.
func (m *mender) mend(s *search, meter *effort.Meter) error {
	if s.settled() {
		return nil
	}
	meter = meter.Part(mostMendingSteps * float64(len(s.layers)*s.Table.Len()))
	open := slices.Clone(m.open)
	for site, state := range s.held {
		if state != location.Free {
			open[site] = state == location.Opened
		}
	}
	neighbours := m.neighbours(s, open)
	if m.assignment != nil {
		if err := m.reassign(s, neighbours, meter.Part(0.7*meter.Left())); err != nil {
			return err
		}
	}
	for i, sites := range neighbours {
		if s.within() && s.best.value-s.bound <= mendedEnough*math.Abs(s.best.value) {
			break
		}
		// The first is tried even with no work left, so that there is a total to show.
		if meter.Spent() && (i > 0 || s.within()) {
			break
		}
		if err := s.tryChoices(m.opening(s, sites)); err != nil {
			return err
		}
	}
	return nil
}

func (m *mender) opening(s *search, open []bool) *choices {
	c := s.opening(open)
	c.steering = m.layers
	return c
}

// reassign solves the priced problem. That knows nothing of the sites that supply its rows, which stay as in the first neighbour.
func (m *mender) reassign(s *search, neighbours [][]bool, meter *effort.Meter) error {
	l := m.assignment
	found := l.solve(s.held, meter, neighbours...)
	s.bound = max(s.bound, found.Bound)
	if found.Open == nil {
		return meter.Context().Err()
	}
	open := slices.Clone(found.Open)
	for arc, row := range s.from {
		if site := s.siteOfRow(row); site != none && !s.delivers(arc) && neighbours[0][site] {
			open[site] = true
		}
	}
	c := m.opening(s, open)
	for _, arc := range l.arcs {
		c.Barred[arc] = true
	}
	for _, lane := range found.Lanes {
		c.Barred[l.arcs[lane]] = false
	}
	if err := s.tryChoices(c); err != nil || !l.onlySuggests {
		return err
	}
	return s.tryChoices(m.opening(s, open)) // demands that may be split may do better so
}

// neighbours returns a set of sites, and then those in which a site that was moved has changed places with another, the likeliest first.
func (m *mender) neighbours(s *search, open []bool) [][]bool {
	sets := [][]bool{open}
	for moved := range open {
		if open[moved] == m.open[moved] {
			continue
		}
		var others []int
		for other, state := range s.held {
			if state == location.Free && open[other] == open[moved] {
				others = append(others, other)
			}
		}
		costs := m.exchangeCosts(s.structure, moved)
		sortedBy(others, func(site int) float64 { return costs[site] })
		for i, other := range others[:min(len(others), mostSwaps)] {
			sets = append(sets, flipped(open, other))
			// It may take several sites to replace a large one.
			if !open[moved] && i > 0 && i < mostReplacements {
				sets = append(sets, flipped(open, others[:i+1]...))
			}
		}
	}
	return sets
}

func flipped(open []bool, sites ...int) []bool {
	open = slices.Clone(open)
	for _, site := range sites {
		open[site] = !open[site]
	}
	return open
}

// exchangeCosts estimates, for each site, what it costs to swap it with a given one: the closed one of the two takes over
// what the open one ships. Where it has no arc, that counts as the dearest arc does.
func (m *mender) exchangeCosts(s *structure, given int) []float64 {
	rates := s.layers[0].Cost
	dearest := 0.0
	for _, rate := range rates {
		dearest = max(dearest, rate)
	}
	costs := make([]float64, len(s.sites))
	for site := range costs {
		if costs[site] = s.siteCost(s.goal, site); m.open[site] {
			costs[site] = -costs[site]
		}
	}
	// shipped holds what the given site sends to each column, and offered its rate.
	shipped, offered := make([]float64, s.Table.Columns), slices.Repeat([]float64{dearest}, s.Table.Columns)
	for arc, row := range s.from {
		if column := s.Table.To[arc]; s.siteOfRow(row) == given {
			offered[column] = min(offered[column], rates[arc])
		}
	}
	for i := range m.from.Shipments {
		arc, quantity := s.Arc(&m.from.Shipments[i]), slices.Max(m.from.Shipments[i].Quantity)
		switch site, column := s.siteOfRow(s.from[arc]), s.Table.To[arc]; site {
		case none:
		case given:
			shipped[column] += quantity
		default:
			costs[site] += float64(quantity * (offered[column] - rates[arc]))
		}
	}
	for arc, row := range s.from {
		if site := s.siteOfRow(row); site != none {
			costs[site] += float64(shipped[s.Table.To[arc]] * (rates[arc] - dearest))
		}
	}
	return costs
}
