package fixedcharge

import (
	"math/rand/v2"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
)

// mover prices and makes one move at a time.
type mover struct {
	*circulation
	*tree
	random *rand.Rand
	// crossings holds the groups on the cycle, and crossingOf each group's place among them, or none.
	crossings  []crossing
	crossingOf []int32
	// steps counts the work that the meter has not been told of.
	steps int
}

// move sends an amount round the last cycle that was traced.
type move struct {
	tail, head int32
	amount     int64
	// leaving is the position in the cycle of an arc whose group stops it, or none if an arc's own bound does.
	leaving int
	cost    float64
}

// crossing is a group with arcs on the cycle.
type crossing struct {
	group int32
	// rate is what the group gains for each unit that goes round, and position is that of one of its arcs.
	rate     int64
	position int
}

// propose returns the move that an arc outside the tree starts. It reports false if nothing would stop it.
func (m *mover) propose(entering int32) (move, bool) {
	a := &m.arcs[entering]
	mv, first := move{tail: a.from, head: a.to, leaving: none}, step{entering, +1}
	if a.room(-1) > 0 && (a.room(+1) == 0 || m.random.Uint64()&1 == 0) {
		mv.tail, mv.head, first = a.to, a.from, first.reversed()
	}
	depth := m.trace(first, mv.tail, mv.head)
	m.steps += moveSteps + depth + arcSteps*len(m.cycle)

	m.crossings = m.crossings[:0]
	if grouped := m.stopAtArcs(&mv); grouped {
		m.findCrossings()
		m.stopAtGroups(&mv)
	}
	if mv.amount > flow.Unlimited/2 {
		return mv, false
	}
	if mv.amount > 0 {
		mv.cost = m.arcCosts(mv.amount) + m.groupCosts(mv.amount)
	}
	return mv, true
}

// stopAtArcs is the ratio test. It reports whether any of the arcs is in a group.
func (m *mover) stopAtArcs(mv *move) (grouped bool) {
	arcs, least := m.arcs, flow.Unlimited
	for _, s := range m.cycle {
		a := &arcs[s.arc]
		least = min(least, a.room(int64(s.direction)))
		if a.grouped {
			grouped = true
		}
	}
	mv.amount = least
	return grouped
}

// drawBlockingArc returns the position of one of the arcs that have room for just so much.
func (m *mover) drawBlockingArc(amount int64) (chosen int) {
	ties := 0
	for position, s := range m.cycle {
		if m.arcs[s.arc].room(int64(s.direction)) != amount {
			continue
		}
		if ties++; ties == 1 || m.random.IntN(ties) == 0 {
			chosen = position
		}
	}
	return chosen
}

func (m *mover) findCrossings() {
	for position, s := range m.cycle {
		for _, g := range m.memberships.Of(m.arcs[s.arc].origin) {
			if m.crossingOf[g] == none {
				m.crossingOf[g] = int32(len(m.crossings))
				m.crossings = append(m.crossings, crossing{group: g, position: position})
			}
			m.crossings[m.crossingOf[g]].rate += int64(s.direction)
			m.steps += groupSteps
		}
	}
	for _, x := range m.crossings {
		m.crossingOf[x.group] = none
	}
}

// stopAtGroups keeps a move within the groups' bounds. It may stop it sooner still, where a batch is just full or just emptied.
func (m *mover) stopAtGroups(mv *move) {
	for _, x := range m.crossings {
		if x.rate == 0 {
			continue
		}
		if room := m.groups[x.group].room(x.rate) / max(x.rate, -x.rate); room < mv.amount {
			mv.amount, mv.leaving = room, x.position
		}
	}
	most, stops := mv.amount, 1
	for _, x := range m.crossings {
		if amount := m.toEndOfBatch(x); 0 < amount && amount < most {
			if stops++; m.random.IntN(stops) == 0 {
				mv.amount, mv.leaving = amount, x.position
			}
		}
	}
}

// toEndOfBatch returns the amount that next leaves a group with whole batches, or 0 if there is none.
func (m *mover) toEndOfBatch(x crossing) int64 {
	g := &m.groups[x.group]
	switch {
	case g.batchSize == 0 || x.rate == 0:
		return 0
	case x.rate > 0:
		return (g.batchSize - g.flow%g.batchSize) / x.rate
	}
	return ((g.flow-1)%g.batchSize + 1) / -x.rate
}

// arcCosts returns what an amount round the cycle adds to the arcs' own costs and charges.
func (m *mover) arcCosts(amount int64) float64 {
	var perUnit, charges float64
	for _, s := range m.cycle {
		a := &m.arcs[s.arc]
		perUnit += float64(float64(s.direction) * a.cost)
		after := a.flow + int64(s.direction)*amount
		if !m.isUsed(min(a.flow, after)) && m.isUsed(max(a.flow, after)) {
			charges += float64(float64(s.direction) * a.charge)
		}
	}
	return float64(perUnit*float64(amount)) + charges
}

func (m *mover) groupCosts(amount int64) (cost float64) {
	for _, x := range m.crossings {
		g := &m.groups[x.group]
		cost += m.chargesAt(g, g.flow+x.rate*amount) - m.chargesAt(g, g.flow)
	}
	return cost
}

// apply makes the move that was last proposed.
func (m *mover) apply(mv move) {
	if mv.leaving == none {
		mv.leaving = m.drawBlockingArc(mv.amount)
	}
	if mv.amount > 0 {
		for _, s := range m.cycle {
			m.arcs[s.arc].flow += int64(s.direction) * mv.amount
		}
		for _, x := range m.crossings {
			m.groups[x.group].flow += x.rate * mv.amount
		}
	}
	m.exchange(mv.leaving, mv.tail, mv.head)
	m.steps += arcSteps * len(m.cycle)
}
