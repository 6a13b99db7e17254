package worst

import (
	"context"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// The directions in which a place's net demand can leave its base.
const (
	down = iota
	up
)

// star is a star-shaped flow network in which each place has a base net demand, and arcs
// to and from a centre that change it. Its first two tables hold those arcs.
type star struct {
	*flow.Network
	box   *Box
	scale transport.Scale
	base  []int64
	// price and room hold the cost and the capacity of each place's arc in each direction.
	price [2][]float64
	room  [2][]int64
	flows []flow.LaneFlow
	// forced holds what the lanes' minimums, shipped in advance, add to each place's net demand. It is nil if there are none.
	forced []int64
}

// newStar returns a star with no lanes yet. The centre follows the places, and a spare node the centre.
func newStar(b *Box) *star {
	centre := len(b.Places)
	s := &star{Network: flow.New(centre + 2), box: b, base: make([]int64, centre)}
	largest := b.instance(func(p Place) Span { return Span{p.Floor.High, p.Ceiling.High} })
	largest.Minimum = b.tightestMinimum()
	s.scale = transport.ScaleOf(largest)
	for direction := range s.price {
		s.price[direction], s.room[direction] = make([]float64, centre), make([]int64, centre)
	}
	fromCentre, toCentre := model.AllLanes(1, centre), model.AllLanes(centre, 1)
	s.AddTable(flow.Table{First: fromCentre.First, Column: fromCentre.To, Columns: centre, RowNode: centre, Cost: s.price[down], Capacity: s.room[down]})
	s.AddTable(flow.Table{First: toCentre.First, Column: toCentre.To, Columns: 1, ColumnNode: centre, Cost: s.price[up], Capacity: s.room[up]})
	return s
}

// force ships each lane's minimum in advance.
func (s *star) force(minimum []float64) {
	if minimum == nil {
		return
	}
	s.forced = make([]int64, len(s.base))
	s.box.eachLane(func(lane, from, to int) {
		units := s.scale.Units(minimum[lane])
		s.forced[from], s.forced[to] = s.forced[from]+units, s.forced[to]-units
	})
}

// roomAbove returns the units from what a lane carries already up to a limit.
func (s *star) roomAbove(carried []float64, lane int, limit float64) int64 {
	units := s.scale.Limit(limit)
	if carried == nil || units == flow.Unlimited {
		return units
	}
	return max(units-s.scale.Units(carried[lane]), 0)
}

// addLanes adds a table for what the box's lanes carry from one amount, which may be nil for zero,
// up to another, which may be nil for no limit. It returns the table's capacities.
func (s *star) addLanes(cost, from, upTo []float64) (units []int64) {
	for lane, limit := range upTo {
		units = append(units, s.roomAbove(from, lane, limit))
	}
	b := s.box
	s.AddTable(flow.Table{
		First: b.Lanes.First, Column: b.Lanes.To, Columns: len(b.Places) - b.sources(),
		ColumnNode: b.sources(), Cost: cost, Capacity: units, Parallel: b.Parallel,
	})
	return units
}

// units converts a finite net demand.
func (s *star) units(net float64) int64 {
	if net < 0 {
		return -s.scale.Units(-net)
	}
	return s.scale.Units(net)
}

// roomTo returns the units between a place's base and a net demand.
func (s *star) roomTo(v int, net float64) int64 {
	if math.IsInf(net, 0) {
		return flow.Unlimited
	}
	room := s.units(net) - s.base[v]
	return max(room, -room)
}

func (s *star) solve(ctx context.Context) (feasible bool, err error) {
	var total int64
	for v, base := range s.base {
		if s.forced != nil {
			base += s.forced[v]
		}
		s.SetSupply(v, -base)
		total += base
	}
	s.SetSupply(len(s.base), total)
	if err := s.Solve(ctx); err != nil {
		return false, err
	}
	s.flows = s.AppendFlows(s.flows[:0])
	return s.Unrouted() <= 2*s.scale.Rounding, nil
}
