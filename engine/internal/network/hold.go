package network

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Decisions is what a plan has settled.
type Decisions struct {
	// Barred marks the arcs that may carry nothing.
	Barred []bool
	// Batches has an entry for each group, or is nil if the batches are left to follow the load.
	Batches []int
	// Steps has an entry for each group, or is nil if the steps are relaxed.
	Steps []int
}

// Hold returns the network with decisions turned into limits, and without their charges. It has the same graph and
// the same side conditions. Of the groups it keeps those limits that bind more than one arc.
func (n *Network) Hold(d Decisions) *Network {
	held := *n
	held.Lists, held.Terms, held.Groups, held.Counts = slices.Clone(n.Lists), slices.Clone(n.Terms), nil, nil
	held.Fleets = nil
	h := &holder{Network: &held, Decisions: d, rooms: None, capacities: map[int32]uncertain.Number{}}
	for g := range n.Groups {
		h.holdGroup(n.Groups[g], g)
		h.holdConditions(&n.Groups[g])
	}
	h.holdSteps(n)
	h.barLinks()
	h.setCapacities(n)
	h.clearUnused(n)
	return h.Network
}

type holder struct {
	*Network
	Decisions
	// capacities holds the new capacities of the table's arcs that have batches.
	capacities map[int32]uncertain.Number
	// rooms is the list for new ceilings of links and groups, or None until one is needed.
	rooms int
}

func (h *holder) addRoom(room uncertain.Number) Ref {
	if h.rooms == None {
		h.rooms = h.AddList(Supply, uncertain.Series{})
	}
	return h.AddNumber(h.rooms, room)
}

func (h *holder) ceiling(r Ref) uncertain.Number {
	if !r.IsSet() {
		return uncertain.Exact(math.Inf(1))
	}
	return h.Number(r)
}

func (h *holder) holdGroup(g Group, number int) {
	hasBatches := g.BatchSize.IsSet() && h.Batches != nil
	if !g.IsLimit() && !hasBatches {
		return
	}
	limit := Group{Origin: g.Origin, Floor: g.Floor, Ceiling: g.Ceiling, Share: g.Share}
	limit.Arcs = slices.DeleteFunc(slices.Clone(g.Arcs), func(arc int32) bool { return h.Barred[arc] })
	if hasBatches && len(limit.Arcs) > 0 {
		h.holdBatches(&limit, h.Number(g.BatchSize).Mul(uncertain.Exact(float64(h.Batches[number]))))
	}
	if limit.Floor.IsSet() || limit.Ceiling.IsSet() && !h.isImplied(&limit) {
		h.Groups = append(h.Groups, limit)
	}
}

// isLone reports whether a group is one of the table's arcs, which can state the group's ceiling as its capacity.
func (h *holder) isLone(g *Group) bool { return len(g.Arcs) == 1 && int(g.Arcs[0]) < h.Table.Len() }

// isImplied reports whether a group's ceiling asks no more than its arcs' own.
func (h *holder) isImplied(g *Group) bool {
	if !h.isLone(g) {
		return len(g.Arcs) == 0
	}
	own, ceiling := h.capacity(g.Arcs[0]), h.Number(g.Ceiling)
	if g.Origin.Kind == Limit {
		return g.Share == nil && own.High() < ceiling.Low() // it is another number than the capacity, even if equal
	}
	return own.Equal(ceiling) || own.High() <= ceiling.Low()
}

func (h *holder) capacity(arc int32) uncertain.Number {
	if capacity, isNew := h.capacities[arc]; isNew {
		return capacity
	}
	return h.ceiling(h.Capacity.Ref(int(arc)))
}

// holdBatches limits a group to the room in its batches.
func (h *holder) holdBatches(g *Group, room uncertain.Number) {
	ceiling := h.ceiling(g.Ceiling)
	if h.isLone(g) {
		ceiling = h.capacity(g.Arcs[0])
	}
	switch {
	case room.High() <= ceiling.Low() && h.isLone(g):
		h.capacities[g.Arcs[0]] = room
	case room.High() <= ceiling.Low():
		g.Ceiling = h.addRoom(room)
		h.lowerCapacities(g.Arcs, room)
	case room.Low() < ceiling.High():
		// The lesser of two numbers that overlap is no number, so both stay.
		h.Groups = append(h.Groups, Group{Origin: Origin{Trucks, g.Origin.Index}, Arcs: g.Arcs, Ceiling: h.addRoom(room)})
	}
}

// lowerCapacities gives each of the table's arcs the ceiling of their sum, so that a flow which relaxes the group is nearer to it.
func (h *holder) lowerCapacities(arcs []int32, room uncertain.Number) {
	for _, arc := range arcs {
		if int(arc) < h.Table.Len() && room.High() <= h.capacity(arc).Low() {
			h.capacities[arc] = room
		}
	}
}

// barLinks leaves its ceiling to an inner link that feeds only barred arcs, so that the answers about that ceiling keep their meaning.
func (h *holder) barLinks() {
	sole := h.SoleLinks()
	for link, l := range h.Links {
		if !h.Barred[h.ArcOf(link)] {
			continue
		}
		if h.Inner(link) && int(sole[l.To]) == link {
			first, end := h.Table.Of(int(l.To))
			if !slices.Contains(h.Barred[first:end], false) {
				continue
			}
		}
		terms := &h.Terms[link]
		if terms.Full && !terms.Floor.IsSet() {
			terms.Floor = terms.Ceiling // it is still owed
		}
		terms.Ceiling = h.addRoom(uncertain.Exact(0))
	}
}

// setCapacities gives the table a new list of capacities, in which arcs that shared a number still do.
func (h *holder) setCapacities(before *Network) {
	arcs := h.Table.Len()
	if len(h.capacities) == 0 && !slices.Contains(h.Barred[:arcs], true) {
		return
	}
	var numbers uncertain.Series
	numbers.Grow(arcs)
	next, moved := &PerArc{}, map[Ref]int32{}
	if h.Capacity != nil && h.Capacity.Entry != nil {
		next.Entry = make([]int32, arcs)
	}
	for arc := range int32(arcs) {
		capacity, kept := h.capacity(arc), h.Capacity.Ref(int(arc))
		if _, isNew := h.capacities[arc]; isNew {
			kept = Ref{}
		}
		if h.Barred[arc] {
			capacity, kept = uncertain.Exact(0), Ref{}
		}
		if next.Entry != nil {
			entry, known := moved[kept]
			if known && kept.IsSet() {
				next.Entry[arc] = entry
				continue
			}
			next.Entry[arc], moved[kept] = int32(numbers.Len()), int32(numbers.Len())
		}
		numbers.Append(capacity)
	}
	h.Capacity = nil
	next.List = h.vacancyFor(before)
	h.Lists[next.List].Numbers, h.Capacity = numbers, next
}

// vacancyFor returns the list that the new capacities go in. To keep their place among the draws,
// that is the one of the old capacities or of the batches' sizes, unless it is still in use.
func (h *holder) vacancyFor(before *Network) int {
	list := None
	if before.Capacity != nil {
		list = before.Capacity.List
	} else if g := slices.IndexFunc(before.Groups, func(g Group) bool { return g.BatchSize.IsSet() }); g >= 0 {
		list = before.Groups[g].BatchSize.List()
	}
	if list == None || h.usedNumbers()[list] != nil {
		return h.AddList(Supply, uncertain.Series{})
	}
	return list
}

// usedNumbers marks, for each list, the numbers that something refers to. The marks of a list that is not used at all are nil.
func (n *Network) usedNumbers() [][]bool {
	used := make([][]bool, len(n.Lists))
	mark := func(refs ...Ref) {
		for _, r := range refs {
			if !r.IsSet() {
				continue
			}
			if used[r.List()] == nil {
				used[r.List()] = make([]bool, n.Lists[r.List()].Numbers.Len())
			}
			used[r.List()][r.index] = true
		}
	}
	for _, t := range n.Terms {
		mark(t.Floor, t.Ceiling, t.Want, t.Cost, t.ShortageCost, t.ExcessCost)
	}
	for i := range n.Stocks {
		mark(n.Stocks[i].all()...)
	}
	for _, t := range n.Tolls {
		mark(t.Handling, t.Price)
	}
	for i := range n.Groups {
		g := &n.Groups[i]
		mark(g.Floor, g.Ceiling, g.Charge, g.BatchSize, g.BatchCharge)
		mark(g.LaterCharges...)
		for _, limit := range slices.Concat(g.IfOpen, g.IfClosed) {
			mark(limit.Floor, limit.Ceiling)
		}
		for _, step := range g.Steps {
			mark(step.Floor, step.Ceiling, step.LeastFreight)
			mark(step.Rates...)
		}
	}
	for _, least := range n.LeastFreights {
		mark(least.Amount)
	}
	ofTable := []*PerArc{n.Minimum, n.Capacity, n.ListRates}
	for o := range n.Objectives {
		ofTable = append(ofTable, &n.Objectives[o].Rates)
	}
	for _, perArc := range ofTable {
		if perArc != nil {
			used[perArc.List] = slices.Repeat([]bool{true}, n.Lists[perArc.List].Numbers.Len())
		}
	}
	return used
}

// clearUnused makes zero of the uncertain numbers that are no longer used, so that they are neither drawn nor counted among the kinds.
func (h *holder) clearUnused(before *Network) {
	now := h.usedNumbers()
	for list, was := range before.usedNumbers() {
		numbers := &h.Lists[list].Numbers
		switch {
		case now[list] == nil:
			*numbers = uncertain.Series{}
		case numbers.Kinds().Levels() > 1 && len(was) == numbers.Len() && !slices.Equal(was, now[list]):
			var cleared uncertain.Series
			for i := range numbers.Len() {
				if was[i] && !now[list][i] {
					cleared.Append(uncertain.Exact(0))
				} else {
					cleared.Append(numbers.At(i))
				}
			}
			*numbers = cleared
		}
	}
}
