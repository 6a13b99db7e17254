package booking

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/result"
)

// The convex-cost flow is solved by successive piecewise-linear approximation. Each round replaces every
// place's cost by its chords between points 1, growth, growth², … units either side of the place's current
// total, and solves that min-cost flow from the last basis. Chords lie above a convex function, and any move
// cut to 1/growth of its length ends on a chord that is no steeper than the whole move. So a round
// gains at least 1/growth of all that is left to gain, and a round that gains nothing proves the optimum.
const (
	growth = 4
	// leastGain is the share of the total below which a round's gain counts as nothing.
	leastGain = 1e-12
)

var errUnlimitedGain = errors.New("there is no best booking: some unit gains more than it costs to bring, and nothing limits it; check the salvage values, or give the source a supply")

// convexFlow has a node for each place, with the sources first. Arcs to and from the root pass through
// one of 2·slots more nodes, since a table has one arc for a pair of nodes.
type convexFlow struct {
	*terms
	grid
	network *flow.Network
	// node is where each place's total enters or leaves, and base each node's supply from lane minimums.
	node       []int
	base       []int64
	laneFloors []int64
	// leaving and entering are the tables of chords to and from the root.
	leaving, entering flow.Table
	// rising and falling hold each place's chords for a higher and a lower total, nearest first.
	rising, falling [][]chord
	// owners says whose total each arc of those two tables moves.
	owners [2][]owner
	totals []int64
	// penalty is paid on each unit below what a service level wants. It outweighs any cycle's cost.
	penalty float64
}

func minimise(ctx context.Context, t *terms, g grid) (booking, error) {
	f := &convexFlow{terms: t, grid: g}
	if err := f.start(); err != nil {
		return booking{}, err
	}
	var last standing
	for round := 0; ; round++ {
		b, err := f.solveRound(ctx)
		if err != nil {
			return b, err
		}
		now := f.standingOf(b)
		if round > 0 && float64(f.penalty*(last.unbooked-now.unbooked))+(last.cost-now.cost) <= leastGain*now.size {
			return b, f.network.Certify()
		}
		last = now
	}
}

// standing is how good a booking is. size is its cost with no term cancelling another.
type standing struct{ unbooked, cost, size float64 }

func (f *convexFlow) standingOf(b booking) (s standing) {
	add := func(cost float64) { s.cost, s.size = s.cost+cost, s.size+math.Abs(cost) }
	for _, lane := range b.lanes {
		add(f.laneCosts[lane.Lane] * lane.Quantity)
	}
	var unbooked int64
	for v, total := range b.totals {
		add(f.places[v].cost(total))
		unbooked += max(f.up(f.places[v].wanted)-f.totals[v], 0)
	}
	s.unbooked = f.quantity(unbooked)
	return s
}

// start builds the network, with each total as near its place's central quantity as the limits allow.
func (f *convexFlow) start() error {
	count, sources := len(f.places), len(f.Sources)
	f.node, f.base, f.totals = make([]int, count), make([]int64, count), make([]int64, count)
	for v := range f.places {
		p := &f.places[v]
		floor, ceiling := f.up(p.floor), f.down(p.ceiling)
		if floor > ceiling {
			return limitsCross(p.name, p.floor, p.ceiling)
		}
		f.node[v], f.totals[v] = v, floor
		if v >= sources {
			f.totals[v] = min(max(f.up(max(p.wanted, p.number.Central())), floor), ceiling)
		}
	}
	for _, hub := range f.Hubs {
		f.node[hub.Source] = sources + hub.Destination
	}
	lanes, err := f.laneTable()
	if err != nil {
		return err
	}
	slots := f.makeChords()
	f.network = flow.New(count + 2*slots)
	for slot := range slots {
		f.network.SetLink(f.network.AddLink(count+slot, f.network.Root()), flow.Unlimited, false)
		f.network.SetLink(f.network.AddLink(f.network.Root(), count+slots+slot), flow.Unlimited, false)
	}
	for _, hub := range f.Hubs {
		f.network.SetLink(f.network.AddLink(sources+hub.Destination, hub.Source), f.down(throughputOf(hub)), false)
	}
	for _, table := range []flow.Table{lanes, f.leaving, f.entering} {
		f.network.AddTable(table)
	}
	largest := 0.0
	for _, cost := range f.laneCosts {
		largest = max(largest, math.Abs(cost))
	}
	for _, p := range f.places {
		largest = max(largest, math.Abs(p.linear)+math.Abs(p.under)+math.Abs(p.over))
	}
	f.penalty = float64(2*len(f.Sources)+4)*largest + 1
	return nil
}

func limitsCross(name string, floor, ceiling float64) error {
	return &Impossible{fmt.Sprintf("%s may have to move %s, but no more than %s can be counted on", name, words.Number(floor), words.Number(ceiling))}
}

// laneTable carries what lanes are booked above their minimums.
func (f *convexFlow) laneTable() (flow.Table, error) {
	sources := len(f.Sources)
	table := flow.Table{First: f.Lanes.First, Column: f.Lanes.To, Columns: len(f.Destinations), ColumnNode: sources, Cost: f.laneCosts, Parallel: transport.HasParallelLanes(f.Problem)}
	if f.Capacity.Len()+f.Minimum.Len() == 0 {
		return table, nil
	}
	table.Capacity, f.laneFloors = make([]int64, f.Lanes.Len()), make([]int64, f.Lanes.Len())
	for i := range sources {
		for lane, end := f.Lanes.Of(i); lane < end; lane++ {
			least, most := f.laneLimits(lane)
			floor, ceiling := f.up(least), f.down(most)
			if floor > ceiling {
				return table, limitsCross(f.LaneName(lane), least, most)
			}
			f.laneFloors[lane], table.Capacity[lane] = floor, distance(floor, ceiling)
			f.base[i] -= floor
			f.base[sources+int(f.Lanes.To[lane])] += floor
		}
	}
	return table, nil
}

func distance(a, b int64) int64 {
	if max(a, b) >= flow.Unlimited {
		return flow.Unlimited
	}
	return max(a-b, b-a)
}

// solveRound moves the totals to the optimum of the chords around them.
func (f *convexFlow) solveRound(ctx context.Context) (booking, error) {
	supplies := slices.Clone(f.base)
	for v := range f.places {
		p := &f.places[v]
		f.setChords(f.rising[v], p, f.totals[v], f.down(p.ceiling), 1)
		f.setChords(f.falling[v], p, f.totals[v], f.up(p.floor), -1)
		if v < len(f.Sources) {
			supplies[f.node[v]] += f.totals[v]
		} else {
			supplies[v] -= f.totals[v]
		}
	}
	for node, supply := range supplies {
		f.network.SetSupply(node, supply)
	}
	switch err := f.network.Solve(ctx); {
	case errors.Is(err, flow.ErrUnbounded):
		return booking{}, errUnlimitedGain
	case err != nil:
		return booking{}, err
	case f.quantity(f.network.Unrouted()) > f.tolerance:
		return booking{}, &Impossible{"the minimums, at their highest, cannot be met within the supplies and capacities that can be counted on"}
	}
	return f.collect(), nil
}

// collect adds the flows on the chords to the totals, and returns the booking.
func (f *convexFlow) collect() booking {
	var b booking
	carried := map[int]int64{}
	for lane, floor := range f.laneFloors {
		if floor > 0 {
			carried[lane] = floor
		}
	}
	for _, arc := range f.network.AppendFlows(nil) {
		if arc.Flow == 0 {
			continue
		}
		if arc.Table == 0 {
			carried[arc.Lane] += arc.Flow
			continue
		}
		owner := f.owners[arc.Table-1][arc.Lane]
		f.totals[owner.place] += int64(owner.direction) * arc.Flow
	}
	for lane, units := range carried {
		b.lanes = append(b.lanes, result.BookedLane{Lane: lane, Quantity: f.quantity(units)})
	}
	slices.SortFunc(b.lanes, func(a, b result.BookedLane) int { return a.Lane - b.Lane })
	for _, total := range f.totals {
		b.totals = append(b.totals, f.quantity(total))
	}
	return b
}
