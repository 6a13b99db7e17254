package scenario

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// ServeEveryScenario looks for a proof that every scenario of a network can meet its demands and its floors. If it finds
// one, it also returns a cost that no scenario's optimum passes, without charges. That is +Inf if some arc may gain.
//
// The proof is a flow for the lowest demands, and one for the highest that carries no less on any arc, both within the tightest
// floors and ceilings. Their difference is a set of paths to the demands, so any scenario is served by a flow between the two.
func ServeEveryScenario(ctx context.Context, n *network.Network) (served bool, bound float64, err error) {
	low, high := n.Level(0, 0, 2), n.Level(0, 1, 2)
	c := cut{Network: n}
	limits := linear.LimitsAt(n, c.values(worse), nil)
	for g := range n.Groups {
		limits[g].Floor, _ = high.Limits(&n.Groups[g])
		_, limits[g].Ceiling = low.Limits(&n.Groups[g])
	}
	in := tightest(low.Quantities(), high.Quantities())
	in.Costs = c.costs(worse)
	var program *linear.Program
	for _, demands := range []*network.Values{low, high} {
		if program != nil {
			keepCarrying(in, program.X)
		}
		setDemands(n, in, demands)
		if program, err = solveWithin(ctx, in, limits); program == nil {
			return false, 0, err
		}
	}
	if slices.ContainsFunc(slices.Concat(in.Cost, in.LinkCost), func(cost float64) bool { return cost < 0 }) {
		return true, math.Inf(1), nil
	}
	return true, program.Total(), nil
}

// tightest gives the instance at the low level the floors of the high one.
func tightest(low, high *network.Instance) *network.Instance {
	if low.Minimum = high.Minimum; low.Minimum == nil {
		low.Minimum = make([]float64, low.Table.Len())
	}
	for link := range low.Bounds {
		low.Bounds[link].Floor = high.Bounds[link].Floor
	}
	return low
}

// keepCarrying makes a floor of what each arc carries.
func keepCarrying(in *network.Instance, carried []float64) {
	for arc := range in.Minimum {
		in.Minimum[arc] = min(max(in.Minimum[arc], carried[arc]), in.BoundsOf(arc).Ceiling)
	}
	for link := range in.Bounds {
		b := &in.Bounds[link]
		b.Floor = min(max(b.Floor, carried[in.ArcOf(link)]), b.Ceiling)
	}
}

// setDemands makes a floor of each want.
func setDemands(n *network.Network, in *network.Instance, demands *network.Values) {
	for link := range n.Terms {
		t, b := &n.Terms[link], &in.Bounds[link]
		if !t.Want.IsSet() {
			continue
		}
		b.Want = demands.Floor(t.Want)
		b.Floor = max(b.Floor, b.Want)
		if t.Ceiling == t.Want {
			b.Ceiling = b.Want
		}
	}
}

// solveWithin returns nil if it finds no optimum.
func solveWithin(ctx context.Context, in *network.Instance, limits []linear.Limit) (*linear.Program, error) {
	for arc := range in.Arcs() {
		if b := in.BoundsOf(arc); b.Floor > b.Ceiling {
			return nil, nil
		}
	}
	if slices.ContainsFunc(limits, func(l linear.Limit) bool { return l.Floor > l.Ceiling }) {
		return nil, nil
	}
	program, err := linear.NewFromFlow(ctx, in, limits)
	if err != nil {
		return nil, err
	}
	isMet, err := program.MeetDemand(ctx)
	if isMet {
		return program, nil
	}
	if errors.Is(err, mincost.ErrUnbounded) || errors.Is(err, linear.ErrUnsettled) {
		return nil, nil
	}
	return nil, err
}
