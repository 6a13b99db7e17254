package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// greyRanges gives the limits of Pourofoghi and Darvishi Salokolaei, "Sensitivity Analysis of
// Costs in Grey Transportation Problems": the centre problem's limit ± the width problem's.
type greyRanges struct{ centre, width *laneRanges }

// At is safe for concurrent use.
func (g greyRanges) At(lane int) result.GreyRange {
	centre, width := g.centre.At(lane), g.width.At(lane)
	r := result.GreyRange{Min: g.around(max(centre.Min, 0), max(width.Min, 0)), Max: [2]float64{math.Inf(1), math.Inf(1)}}
	if !math.IsInf(centre.Max+width.Max, 1) {
		r.Max = g.around(centre.Max, width.Max)
	}
	return r
}

func (g greyRanges) around(centre, width float64) [2]float64 {
	return [2]float64{g.centre.cleaned(length{Hi: centre - width}).Hi, centre + width}
}

// addGrey gives an interval problem its grey limits, or the reason why it has none.
func addGrey(ctx context.Context, s *result.Sensitivity, centre *laneRanges, solution *transport.Solution) error {
	p := centre.problem
	if p.Levels() != 2 {
		return nil
	}
	if s.NoGrey = whyNoGrey(p); s.NoGrey != "" {
		return nil
	}
	width, err := rangeWidths(ctx, centre, solution.Basis)
	if err != nil {
		return fmt.Errorf("the width problem of the grey limits: %w", err)
	}
	s.Grey, s.AtLeast = greyRanges{centre, width}, s.AtLeast || width.returnPaths == nil
	return nil
}

func whyNoGrey(p *model.Problem) string {
	switch {
	case p.QuantityKinds().Levels() == 1:
		return "The quantities are exact, so the width problem ships nothing and has no plan to range."
	case feature.Of(p) != 0:
		return fmt.Sprintf("Grey limits are for a plain table of sources and destinations, and this problem has %v.", feature.Of(p))
	case !isPlain(p):
		return "Grey limits are for one objective with plain supplies and demands: no floors, maximum demands, prices or lane capacities."
	}
	for lane := range p.Lanes.Len() {
		if p.Objectives[0].Rates.At(lane).Central() < 0 {
			return "Grey limits stop at zero, and the rate of " + p.LaneName(lane) + " lies below it."
		}
	}
	return ""
}

// isPlain reports whether p is the paper's model: one objective, supplies and demands, and nothing else.
func isPlain(p *model.Problem) bool {
	hasFloor := func(s model.Source) bool { return s.ShipAll || s.MinSupply.High() > 0 }
	notJustDemand := func(d model.Destination) bool { return d.Demand == nil || d.MaxDemand != nil || d.MinDemand.High() > 0 }
	return len(p.Objectives) == 1 && p.Capacity.Len() == 0 && !p.Priced &&
		!slices.ContainsFunc(p.Sources, hasFloor) && !slices.ContainsFunc(p.Destinations, notJustDemand)
}

// rangeWidths solves and ranges the problem whose numbers are the half-widths of the intervals.
// It keeps the centre's basis if that is optimal too.
func rangeWidths(ctx context.Context, centre *laneRanges, basis []int) (*laneRanges, error) {
	p := centre.problem
	in := transport.Quantities(p, uncertain.Number.Width)
	for i, source := range centre.in.Sources {
		if math.IsInf(source.Ceiling, 1) {
			in.Sources[i] = source
		}
	}
	widths := make([]float64, p.Lanes.Len())
	for lane := range widths {
		widths[lane] = centre.rates.At(lane).Width()
	}
	ofWidths := *p
	ofWidths.Objectives = []model.Objective{{Maximize: p.Maximizes(0), Rates: uncertain.ExactSeries(widths)}}
	in.Cost = transport.CentralCosts(&ofWidths, 0)

	solution, err := transport.Solve(ctx, in) // with no floors it is always feasible
	if err != nil {
		return nil, err
	}
	onBasis := *solution
	if onBasis.Flows, err = centre.planOnBasis(ctx, in, basis); err != nil {
		return nil, err
	}
	if !newNetwork(in, &onBasis).improvable {
		solution = &onBasis
	}
	r, err := newAnalysis(ctx, in, solution, effortFor(len(widths))).findRanges()
	return newLaneRanges(r, &ofWidths, centre.weights), err
}

// planOnBasis solves another instance on the basic lanes of n's plan alone. Among
// ties, it leaves the least over at the places where n's plan leaves nothing.
func (n *network) planOnBasis(ctx context.Context, in *transport.Instance, basis []int) ([]transport.Flow, error) {
	narrow := transport.Instance{Sources: in.Sources, Destinations: in.Destinations}
	for _, first := range in.Lanes.First {
		at, _ := slices.BinarySearch(basis, int(first))
		narrow.Lanes.First = append(narrow.Lanes.First, int32(at))
	}
	for _, lane := range basis {
		narrow.Lanes.To, narrow.Cost = append(narrow.Lanes.To, in.Lanes.To[lane]), append(narrow.Cost, in.Cost[lane])
	}
	solver := transport.NewSolver(&narrow)
	if _, err := solver.Solve(ctx); err != nil {
		return nil, err
	}
	err := solver.BreakTies(ctx, func(_, lane int) (cost float64) {
		source, destination := narrow.Lanes.Ends(lane)
		for _, v := range [2]int32{int32(source), n.sources + int32(destination)} {
			if n.bounds(v).Ceiling-n.moved[v] <= n.tiny {
				cost--
			}
		}
		return cost
	})
	flows := solver.AppendFlows(nil)
	for i := range flows {
		flows[i].Lane = basis[flows[i].Lane]
	}
	slices.SortFunc(flows, func(a, b transport.Flow) int { return a.Lane - b.Lane })
	return flows, err
}
