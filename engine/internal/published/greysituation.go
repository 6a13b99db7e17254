package published

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// dominantWeight is the entropy weight from which the other objectives hardly count.
const dominantWeight = 0.95

// greySituation turns each objective's rates into effect measures, weighs them,
// and solves the weighted table, once at each end of the rates.
func greySituation(ctx context.Context, p *model.Problem, s *Settings) (Outcome, error) {
	if len(s.Weights) > 0 && len(s.Weights) != len(p.Objectives) {
		return Outcome{}, fmt.Errorf("there are %d weights for %d objectives: give one for each", len(s.Weights), len(p.Objectives))
	}
	ranges := withRanges(p)
	ends := p.RateKinds().Levels()
	weights := make([][]float64, len(p.Objectives))
	tables := make([]Table, ends)
	for end := range tables {
		tables[end] = Table{Title: "Comprehensive effect measures" + atEnd(end, ends), Instance: transport.Quantities(ranges, uncertain.Number.Central)}
		var endWeights []float64
		tables[end].Cost, endWeights = comprehensive(p, end, s)
		for o, weight := range endWeights {
			weights[o] = append(weights[o], weight)
		}
	}
	shipments, feasible, err := solveTables(ctx, s, tables...)
	if err != nil || !feasible {
		return verdict(nil, false, "finds no plan: the open lanes cannot keep every place between its low and high quantity"), err
	}
	valid, reason, err := judgeEnds(ctx, ranges, shipments, ends)
	if ends < p.Levels() { // exact rates give one plan for both levels
		for i := range shipments {
			shipments[i].Quantity = slices.Repeat(shipments[i].Quantity, 2)
		}
		for o := range weights {
			weights[o] = slices.Repeat(weights[o], 2)
		}
	}
	outcome := verdict(rangePlan(p, ranges, shipments), valid, reason)
	outcome.Weights = weights
	if len(s.Weights) == 0 {
		noteDominantWeight(p, &outcome)
	}
	return outcome, err
}

func atEnd(end, ends int) string {
	if ends == 1 {
		return ""
	}
	return [...]string{" at the low rates", " at the high rates"}[end]
}

// withRanges returns p as the method reads it: each place may move anything from its low
// quantity to its high. If the totals cannot meet so, the larger side has ceilings only.
func withRanges(p *model.Problem) *model.Problem {
	var lowSupply, highSupply, lowDemand, highDemand float64
	ranges := &model.Problem{Lanes: p.Lanes, Objectives: p.Objectives}
	for _, s := range p.Sources {
		lowSupply, highSupply = lowSupply+s.Supply.Low(), highSupply+s.Supply.High()
	}
	for _, d := range p.Destinations {
		lowDemand, highDemand = lowDemand+d.Demand.Low(), highDemand+d.Demand.High()
	}
	rounding := transport.ScaleOf(transport.Quantities(p, uncertain.Number.High)).Tolerance()
	for _, s := range p.Sources {
		source := model.Source{Name: s.Name, Supply: uncertain.Exact(s.Supply.High())}
		if lowSupply <= highDemand+rounding {
			source.MinSupply = uncertain.Exact(s.Supply.Low())
		}
		ranges.Sources = append(ranges.Sources, source)
	}
	for _, d := range p.Destinations {
		destination := model.Destination{Name: d.Name, MaxDemand: new(uncertain.Exact(d.Demand.High()))}
		if lowDemand <= highSupply+rounding {
			destination.MinDemand = uncertain.Exact(d.Demand.Low())
		}
		ranges.Destinations = append(ranges.Destinations, destination)
	}
	return ranges
}

// rangePlan measures each plan's unused supply from the high supply, and its shortage from the low demand.
func rangePlan(p, ranges *model.Problem, shipments []model.Shipment) *model.Plan {
	measured := *ranges
	measured.Destinations = slices.Clone(ranges.Destinations)
	for j, d := range p.Destinations {
		measured.Destinations[j].Demand = new(uncertain.Exact(d.Demand.Low()))
	}
	return plan.Build(&measured, p.Levels(), shipments)
}

// judgeEnds checks each end's plan apart, and says whether another plan dominates it.
func judgeEnds(ctx context.Context, ranges *model.Problem, shipments []model.Shipment, ends int) (valid bool, reason string, err error) {
	var findings []finding
	for end := range ends {
		crisp := *ranges
		crisp.Objectives = slices.Clone(ranges.Objectives)
		for o := range crisp.Objectives {
			crisp.Objectives[o].Rates = uncertain.ExactSeries(ranges.Objectives[o].Rates.Level(end, 2))
		}
		own := make([]model.Shipment, len(shipments))
		for i, s := range shipments {
			own[i] = model.Shipment{Lane: s.Lane, Quantity: s.Quantity[end : end+1]}
		}
		made := plan.Build(&crisp, 1, own)
		if fault := plan.Check(&crisp, made); fault != nil {
			return false, fault.Error() + atEnd(end, ends), nil //nolint:nilerr // the fault is the verdict
		}
		found, err := dominance(ctx, &crisp, made)
		if err != nil {
			return false, "", err
		}
		findings = append(findings, found)
	}
	findings = slices.Compact(findings) // what holds at both ends is said once
	phrases := make([]string, len(findings))
	for end, found := range findings {
		phrases[end] = found.word + atEnd(end, len(findings)) + ": " + found.grounds
	}
	return true, strings.Join(phrases, "; "), nil
}

func noteDominantWeight(p *model.Problem, outcome *Outcome) {
	o, weight := 0, 0.0
	for candidate, weights := range outcome.Weights {
		if greatest := slices.Max(weights); greatest > weight {
			o, weight = candidate, greatest
		}
	}
	if weight < dominantWeight {
		return
	}
	note := fmt.Sprintf("%s takes %s%% of the entropy weight", p.Objectives[o].Name, rounded(math.Floor(weight*1e6)/1e4, 6))
	outcome.Reason += "; " + note
	outcome.Warnings = append(outcome.Warnings, note+", so the other objectives hardly count. Give your own weights, or a smaller mu.")
}
