package sensitivity

import (
	"maps"
	"math"
	"slices"

	work "github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/result"
)

// quantity is one number of the problem, as the bounds that move with it.
type quantity struct {
	// links lists those whose main bound it is.
	links []int
	// lows and highs list the columns of those bounds.
	lows, highs []int
	// shares lists the groups whose limits are shares of it, among other demands.
	shares []int
	// room is how far it can fall.
	room float64
}

// addMarginals gives s the marginal cost of each link's main bound. Links that share a ceiling get the same one.
func (l *limited) addMarginals(s *result.Sensitivity, needed, extending *work.Meter) error {
	found := make([]network.Marginal, len(l.network.Links))
	quantities := l.quantities(found)
	// All the moves in one direction come together, since they tend to suit one basis.
	for _, sign := range [...]float64{1, -1} {
		for _, q := range quantities {
			slope, exact, err := l.newWalk(q, sign).follow(needed, extending)
			if err != nil || needed.Spent() {
				return errUnsettled
			}
			s.HoldsAtLeast = s.HoldsAtLeast || !exact
			for _, link := range q.links {
				if sign > 0 {
					found[link].More = slope
				} else {
					found[link].Less = slope
				}
			}
		}
	}
	l.network.SetMarginals(s, found)
	return l.addStockMarginals(s, found, needed, extending)
}

// quantities returns the numbers to move, and tells each link's marginal which of its bounds that is.
func (l *limited) quantities(marginals []network.Marginal) (all []quantity) {
	groupOf, isListed := l.network.SharedCeilings(), make([]bool, len(l.Limits))
	for link := range marginals {
		bound := mainBound(l.network, l.Instance, link)
		marginals[link].Of = bound
		switch g := groupOf[link]; {
		case bound == network.NoBound:
		case bound != network.CeilingBound || g == network.None:
			q := l.quantityOf(link, bound)
			q.links = []int{link}
			all = append(all, q)
		case !isListed[g]:
			isListed[g], all = true, append(all, l.sharedCeiling(g, groupOf))
		}
	}
	return all
}

func (l *limited) quantityOf(link int, bound network.Bound) (q quantity) {
	arc, t, b := l.Instance.ArcOf(link), &l.network.Terms[link], l.Instance.Bounds[link]
	switch bound {
	case network.FloorBound:
		return quantity{lows: []int{arc}, room: b.Floor}
	case network.WantBound:
		q = quantity{lows: []int{l.Cover(link)}, room: b.Want, shares: l.network.SharesOf(link)}
		if t.Ceiling != t.Want {
			return q
		}
	default:
		q.room = b.Ceiling
	}
	q.highs = []int{arc}
	switch {
	case t.Floor.IsSet() && t.Floor == t.Ceiling:
		q.lows = append(q.lows, arc)
	case t.Full:
		q.lows = append(q.lows, arc)
		q.room -= max(l.network.Number(t.Floor).Central(), 0)
	}
	return q
}

func (l *limited) sharedCeiling(group int, groupOf []int) quantity {
	q := quantity{highs: []int{l.Sum(group)}, room: l.Limits[group].Ceiling}
	for _, arc := range l.Limits[group].Arcs {
		if link, isLink := l.Instance.LinkOf(int(arc)); isLink && groupOf[link] == group {
			q.links, q.highs = append(q.links, link), append(q.highs, int(arc))
		}
	}
	return q
}

// walk follows the optimum while a quantity moves, one straight piece at a time: it is parametric programming.
type walk struct {
	*limited
	// moved holds the columns whose values or bounds are no longer the plan's.
	moved map[int]*position
	// most is how far the quantity can move.
	most float64
}

// piece is a direction of the optimum, with what it adds to the ranked shortage.
type piece struct {
	lp.Ray
	shortage float64
}

// sameRate is the difference between two rates of goods that counts as none.
const sameRate = 1e-9

func (l *limited) newWalk(q quantity, sign float64) *walk {
	w := &walk{limited: l, moved: map[int]*position{}, most: math.Inf(1)}
	if sign < 0 {
		w.most = q.room
	}
	for _, column := range q.lows {
		w.at(column).lowRate = sign
	}
	for _, column := range q.highs {
		w.at(column).highRate = sign
	}
	for _, g := range q.shares {
		share, sum := l.network.Groups[g].Share, w.at(l.Sum(g))
		sum.lowRate, sum.highRate = sign*share.Least, sign*share.Most
	}
	return w
}

func (w *walk) at(column int) *position {
	if w.moved[column] == nil {
		w.moved[column] = &position{x: w.x[column], low: w.Columns[column].Low, high: w.Columns[column].High}
	}
	return w.moved[column]
}

// follow returns the slope of the first piece. If exact is false, it may hold further.
func (w *walk) follow(needed, extending *work.Meter) (slope result.Slope, exact bool, err error) {
	const mostPieces = 200
	if !w.hasRoom(0, w.most) {
		return result.Slope{None: true}, true, nil
	}
	first, status := w.nextPiece(needed)
	if status == lp.Infeasible {
		return result.Slope{None: true}, true, nil
	} else if status != lp.Optimal {
		return slope, false, errUnsettled
	}
	slope = result.Slope{Change: withSign(w.network.Objectives[0].Sign(), first.Cost), CutsShortage: first.shortage < -sameRate}
	next := first
	for range mostPieces {
		slope.Holds += w.advance(next)
		if math.IsInf(slope.Holds, 1) || !w.hasRoom(slope.Holds, w.most) {
			slope.Holds = min(slope.Holds, w.most)
			return slope, true, nil
		}
		if extending.Spent() {
			break
		}
		if next, status = w.nextPiece(extending); status != lp.Optimal {
			return slope, status == lp.Infeasible, nil
		}
		if math.Abs(next.shortage-first.shortage) > sameRate || math.Abs(next.Cost-first.Cost) > 1e-11*math.Abs(first.Cost) {
			return slope, true, nil
		}
	}
	return slope, false, nil
}

// nextPiece finds the direction with the least shortage, and then the least cost. One that adds to the shortage is infeasible.
func (w *walk) nextPiece(meter *work.Meter) (next piece, status lp.Status) {
	var moves []lp.Move
	for _, column := range slices.Sorted(maps.Keys(w.moved)) {
		moves = append(moves, w.directions(column, *w.moved[column]))
	}
	if w.shortage == nil {
		next.Ray, status = w.cost.Cheapest(meter, moves...)
		return next, status
	}
	// The bound on the shortage is nearly always reached, which saves a solve.
	if bound := w.shortage.Bound(moves...); !math.IsInf(bound, -1) {
		if next, status = w.pieceWithin(meter, bound, moves); status != lp.Infeasible || bound > -sameRate {
			return next, status
		}
	}
	least, status := w.shortage.Cheapest(meter, moves...)
	if status != lp.Optimal {
		return next, status
	}
	return w.pieceWithin(meter, least.Cost, moves)
}

// pieceWithin finds the cheapest direction that changes the shortage by no more than its least change.
func (w *walk) pieceWithin(meter *work.Meter, shortage float64, moves []lp.Move) (piece, lp.Status) {
	if shortage > sameRate {
		return piece{}, lp.Infeasible
	}
	ray, status := w.cost.Cheapest(meter, append(moves, lp.Move{Column: w.Width, Low: math.Inf(-1), High: shortage})...)
	return piece{ray, shortage}, status
}

// advance goes along a piece until a column meets a bound, and returns how far that is. The walk is over if it is +Inf.
func (w *walk) advance(along piece) float64 {
	rates := map[int]float64{}
	for _, t := range along.Terms {
		if t.Column < w.Width {
			w.at(t.Column)
			rates[t.Column] = t.Factor
		}
	}
	units := math.Inf(1)
	for column, p := range w.moved {
		if closing := p.lowRate - rates[column]; closing > sameRate {
			units = min(units, max(p.x-p.low, 0)/closing)
		}
		if closing := rates[column] - p.highRate; closing > sameRate {
			units = min(units, max(p.high-p.x, 0)/closing)
		}
	}
	for column, p := range w.moved {
		p.x += float64(units * rates[column])
		p.low += float64(units * p.lowRate)
		p.high += float64(units * p.highRate)
	}
	return units
}
