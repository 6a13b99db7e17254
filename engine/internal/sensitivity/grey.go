package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/published"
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
	return [2]float64{g.centre.cleaned(length{hi: centre - width}).hi, centre + width}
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
	s.Grey, s.AtLeast = greyRanges{centre, width}, s.AtLeast || width.returns == nil
	return nil
}

func whyNoGrey(p *model.Problem) string {
	switch {
	case p.QuantityKinds().Levels() == 1:
		return "The quantities are exact, so the width problem ships nothing and has no plan to range."
	case !slices.ContainsFunc(published.Methods(), func(m published.Method) bool { return m.Name == "separation" && m.Fits(p) }):
		return "Grey limits are for one objective with plain supplies and demands: no floors, maximum demands, prices or lane capacities."
	}
	for lane := range p.Lanes.Len() {
		if p.Objectives[0].Rates.At(lane).Central() < 0 {
			return "Grey limits stop at zero, and the rate of " + p.LaneName(lane) + " lies below it."
		}
	}
	return ""
}

// rangeWidths solves and ranges the problem whose numbers are the half-widths of the intervals.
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

	solver := transport.NewSolver(in)
	if _, err := solver.Solve(ctx); err != nil { // with no floors it is always feasible
		return nil, err
	}
	if err := solver.BreakTies(ctx, centre.distanceFrom(basis)); err != nil {
		return nil, err
	}
	solution, err := solver.Solution()
	if err != nil {
		return nil, err
	}
	r, err := newAnalysis(ctx, in, solution, effortFor(len(widths))).findRanges()
	return newLaneRanges(r, &ofWidths, centre.weights), err
}

// distanceFrom returns a cost that is least for a plan on the given basis of n's plan. It
// counts what moves on other lanes, and what is left over at places where n's plan leaves nothing.
func (n *network) distanceFrom(basis []int) func(level, lane int) float64 {
	return func(_, lane int) float64 {
		cost := 1.0
		if _, basic := slices.BinarySearch(basis, lane); basic {
			cost = 0
		}
		source, _ := n.in.Lanes.Ends(lane)
		for _, v := range [2]int32{int32(source), n.head(int32(lane))} {
			if n.bounds(v).Ceiling-n.moved[v] <= n.tiny {
				cost--
			}
		}
		return cost
	}
}
