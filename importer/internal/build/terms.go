package build

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file reads a lane's numbers other than its rates: its capacity, minimum, fixed cost and trucks.

// sharing groups the lanes whose terms come from the very same cells, since those count once for them all.
type sharing struct {
	groups [][]int
	// of finds the group that a cell belongs to.
	of map[cellInPeriod]int
}

type cellInPeriod struct {
	at     grid.Spot
	period int32
}

func (l *laneReader) series(use role.Role) *uncertain.Series {
	return [...]*uncertain.Series{
		role.Capacity: &l.p.Capacity, role.Minimum: &l.p.Minimum, role.MinIfUsed: &l.p.MinIfUsed,
		role.LaneFixedCost: &l.p.FixedCost, role.TruckCost: &l.p.TruckCost, role.TruckCapacity: &l.p.TruckCapacity,
	}[use]
}

func (l *laneReader) readTerms() {
	var (
		terms   [role.Count]value
		binding []grid.Spot
	)
	for use := role.Capacity; use <= role.TruckCapacity; use++ {
		if len(l.terms[use]) > 0 {
			terms[use] = l.readTerm(use)
		}
	}
	l.settleTrucks(&terms[role.TruckCost], &terms[role.TruckCapacity])
	for use := role.Capacity; use <= role.TruckCapacity; use++ {
		if v := terms[use]; len(l.terms[use]) > 0 || use == role.TruckCapacity && len(l.terms[role.TruckCost]) > 0 {
			l.series(use).Append(v.number)
			if binds(use, v) {
				binding = append(binding, v.at)
			}
		}
	}
	if binding = append(binding, l.sharedCard...); len(binding) > 0 && len(l.words) > 1 {
		l.share(binding)
	}
}

// binds reports whether a lane's term limits it or adds to its cost. A truck's size alone does neither.
func binds(use role.Role, v value) bool {
	if use == role.TruckCapacity || v.meaning != cell.Number {
		return false
	}
	if use == role.Capacity {
		return v.number.Low() < model.NoLimitFrom
	}
	return v.number.High() > 0
}

// readTerm reads one of the lane's terms. Where none is given, it is no limit or nothing.
func (l *laneReader) readTerm(use role.Role) (none value) {
	what := use.Noun()
	if use == role.Capacity {
		none.number, what = reading.Unlimited(), "capacity"
	}
	parts := l.partsOf(l.terms[use])
	if len(parts) == 0 {
		return none
	}
	v, ok := l.read(parts, func() string { return "the " + what + " of " + l.name() })
	absent := cell.Closed // how a sheet says that the lane has no such term
	if use == role.Capacity {
		absent = cell.Infinite
	}
	switch {
	case !ok || v.meaning == cell.Empty || v.meaning == absent:
		none.at = v.at
		return none
	case v.meaning != cell.Number && use == role.Capacity:
		l.Failf(v.at, "%s may mean that %s is closed or that it has no limit: write 0 or \"no limit\"", cell.Quote(v.at.Cell().String()), l.name())
	case v.meaning != cell.Number:
		l.Failf(v.at, "the %s of %s cannot be %s: write a number", what, l.name(), cell.Quote(v.at.Cell().String()))
	case v.number.Low() < 0 || v.number.High() >= model.NoLimitFrom:
		l.CheckQuantity(v.at, v.number, what, l.name())
	}
	return v
}

// settleTrucks gives a lane that pays by the truck its size, and takes it from one that does not.
func (l *laneReader) settleTrucks(cost, size *value) {
	if cost.meaning != cell.Number {
		*size = value{}
		return
	}
	if l.Payload.Grid != nil && size.meaning != cell.Number {
		size.number = l.setting(l.Payload, role.TruckCapacity.String())
	}
	if size.number.Low() <= 0 {
		l.Failf(cost.at, "%s has a cost per truck, but no truck capacity above 0: write what a truck holds", l.name())
	}
}

// share puts the lane in hand in the group of the cells that limit it.
func (l *laneReader) share(cells []grid.Spot) {
	s := &l.sharing
	if s.of == nil {
		s.of = map[cellInPeriod]int{}
	}
	group, known := s.of[cellInPeriod{cells[0], l.period}]
	if !known {
		group, s.groups = len(s.groups), append(s.groups, nil)
	}
	for _, at := range cells {
		if other, seen := s.of[cellInPeriod{at, l.period}]; seen != known || seen && other != group {
			l.Failf(at, "some of the limits and fixed costs of %s are for it alone, and some are shared with other products or carriers: give them all in the same way", l.name())
		}
		s.of[cellInPeriod{at, l.period}] = group
	}
	s.groups[group] = append(s.groups[group], len(l.p.Lanes.To))
}

// checkClosed points out a minimum that a closed lane cannot carry.
func (l *laneReader) checkClosed() {
	for _, p := range l.partsOf(l.terms[role.Minimum]) {
		if l.isNotZero(p.at) {
			l.Suspect(oneCell(p.at), l.terms[role.Minimum][0].Heading, l.name()+" is closed, so it cannot carry a minimum")
		}
	}
}

// finishTerms drops what turned out to say nothing, so that the problem is no more than it needs to be.
func (l *laneReader) finishTerms() {
	p := l.p
	if groups := slices.DeleteFunc(l.sharing.groups, func(lanes []int) bool { return len(lanes) < 2 }); len(groups) > 0 {
		p.SharedLanes = groups
	}
	if !slices.ContainsFunc(p.Modes, func(mode string) bool { return mode != "" }) {
		p.Modes = nil
	}
	for _, s := range []*uncertain.Series{&p.Minimum, &p.MinIfUsed, &p.FixedCost} {
		if s.Len() > 0 && slices.Max(s.Level(1, 2)) == 0 {
			*s = uncertain.Series{}
		}
	}
}

// setting reads a lone figure that holds for every lane.
func (b *builder) setting(at grid.Spot, what string) uncertain.Number {
	n, meaning, ok := b.Read(at)
	outOfRange := func() bool { return n.Low() < 0 || math.IsInf(n.High(), 0) }
	if ok && (meaning != cell.Number || outOfRange()) {
		b.Failf(at, "the %s must be a number of 0 or more", label.Key(what))
	}
	if a := oneCell(at); !slices.Contains(b.Areas, a) {
		b.Used(what, a)
	}
	return n
}
