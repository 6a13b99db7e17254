package sensitivity

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	work "github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/result"
)

// The reasons why a network with limits may have no sensitivity.
var (
	errNotOptimal = errors.New("the plan is not the best one with its choices held; a higher effort may find that")
	errUnsettled  = errors.New("with limits that several lanes share, the problem is too large, or its numbers lie too far apart, for figures that are sure")
)

// limitedEffort bounds the work on a network with limits, in the steps of a meter.
type limitedEffort struct {
	// needed is for the figures that have no safe estimate. The others are for exact ranges, and for how far marginal costs hold.
	needed, ranges, holds float64
}

var usualLimitedEffort = limitedEffort{needed: 8e9, ranges: 6e8, holds: 3e8}

// limited is an optimal plan of a network with limits, as a solution of its linear program.
type limited struct {
	*linear.Program
	network *network.Network
	// x is the plan, which may be another optimum than the program's own.
	x []float64
	// dust is the rounding in the largest quantity.
	dust float64
	// cost is the cone of the directions that add no ranked shortage.
	cost *lp.Cone
	// shortage is nil if the plan has no ranked shortage. Otherwise it prices that
	// alone, and cost has one column more than the program, for its change.
	shortage *lp.Cone
}

// AnalyzeLimited returns the sensitivity of an optimal plan of a network whose groups are limits alone. The instance is as in
// [Optimum], and carried holds what the plan has on each arc. Unless ctx has ended, an error tells readers why there is none.
func AnalyzeLimited(ctx context.Context, n *network.Network, in *network.Instance, carried []float64) (*result.Sensitivity, error) {
	s, err := analyzeLimited(work.WithoutClock(ctx), n, in, carried, usualLimitedEffort)
	return s, cmp.Or(ctx.Err(), err)
}

func analyzeLimited(ctx context.Context, n *network.Network, in *network.Instance, carried []float64, e limitedEffort) (*result.Sensitivity, error) {
	p, err := linear.NewFromFlow(ctx, in, linear.LimitsAt(n, n.Central(), nil))
	if err != nil {
		return nil, errUnsettled
	}
	if feasible, _ := p.Solve(ctx); !feasible {
		return nil, errUnsettled
	}
	l, needed := &limited{Program: p, network: n}, work.New(ctx, e.needed)
	l.setPlan(carried)
	if err := l.findCones(needed); err != nil {
		return nil, err
	}
	s := &result.Sensitivity{}
	if err := l.addMarginals(s, needed, work.New(ctx, e.holds)); err != nil {
		return nil, err
	}
	if err := l.addLanes(s, needed, work.New(ctx, e.ranges)); err != nil {
		return nil, err
	}
	l.addHolding(s, needed, work.New(ctx, e.ranges))
	if hasIntervals(n) {
		s.NoGrey = "Grey limits are for a plain table of sources and destinations, and this problem has limits that several lanes share."
	}
	return s, nil
}

func (l *limited) setPlan(carried []float64) {
	in := l.Instance
	l.x = make([]float64, l.Width)
	copy(l.x, carried)
	for g, limit := range l.Limits {
		for _, arc := range limit.Arcs {
			l.x[l.Sum(g)] += carried[arc]
		}
	}
	l.dust = 1e-13 * slices.Max(l.x)
	for link, b := range in.Bounds {
		if !in.Demands(link) {
			continue
		}
		goods := carried[in.ArcOf(link)]
		l.x[l.Cover(link)] = max(goods, b.Want)
		if l.hasRoom(goods, b.Want) {
			l.x[l.Short(link)] = b.Want - goods
		}
	}
}

// hasRoom reports whether one quantity lies below another by more than rounding.
func (l *limited) hasRoom(low, high float64) bool {
	return high-low > l.dust+1e-11*math.Abs(low)
}

// findCones also proves the plan optimal: no direction lowers its shortage, or else its cost.
func (l *limited) findCones(meter *work.Meter) (err error) {
	columns := make([]lp.Column, l.Width)
	for j, c := range l.Columns {
		m := l.directions(j, position{x: l.x[j], low: c.Low, high: c.High})
		columns[j] = lp.Column{Low: m.Low, High: m.High, Cost: c.Cost}
	}
	if !slices.ContainsFunc(l.Ranked, func(short int) bool { return l.x[short] > 0 }) {
		for _, short := range l.Ranked {
			columns[short].High = 0
		}
		l.cost, err = l.newCone(meter, columns, l.Rows)
		return err
	}
	byShortage, sum := slices.Clone(columns), lp.Row{Terms: []lp.Term{{Column: l.Width, Factor: -1}}}
	for j := range byShortage {
		byShortage[j].Cost = 0
	}
	for _, short := range l.Ranked {
		byShortage[short].Cost = 1
		sum.Terms = append(sum.Terms, lp.Term{Column: short, Factor: 1})
	}
	if l.shortage, err = l.newCone(meter, byShortage, l.Rows); err != nil {
		return err
	}
	l.cost, err = l.newCone(meter, append(columns, lp.Column{Low: math.Inf(-1)}), append(slices.Clip(l.Rows), sum))
	return err
}

func (l *limited) newCone(meter *work.Meter, columns []lp.Column, rows []lp.Row) (*lp.Cone, error) {
	switch cone, status := lp.NewCone(meter, columns, rows, l.Simplex); status {
	case lp.Optimal:
		return cone, nil
	case lp.Unbounded:
		return nil, errNotOptimal
	default:
		return nil, errUnsettled
	}
}

// position is a column's value between its bounds, and how fast those move.
type position struct{ x, low, high, lowRate, highRate float64 }

// directions returns how fast a column may move: it must keep pace with the bounds that it touches.
func (l *limited) directions(column int, p position) lp.Move {
	m := lp.Move{Column: column, Low: p.lowRate, High: p.highRate}
	if l.hasRoom(p.low, p.x) {
		m.Low = math.Inf(-1)
	}
	if l.hasRoom(p.x, p.high) {
		m.High = math.Inf(1)
	}
	return m
}
