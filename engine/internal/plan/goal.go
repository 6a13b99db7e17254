package plan

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// LevelWeights returns the weight of each level. For three levels, fuzzy may hold the
// fully fuzzy paper's weights of the likely value, the width and the sum of the ends.
func LevelWeights(levels int, fuzzy []float64) []float64 {
	if levels == 3 && len(fuzzy) == 3 {
		return []float64{fuzzy[1] + fuzzy[2], fuzzy[0], fuzzy[2] - fuzzy[1]}
	}
	return [][]float64{1: {1}, 2: {0.5, 0.5}, 3: {0.25, 0.5, 0.25}, 4: {0.25, 0.25, 0.25, 0.25}}[levels]
}

// Goal says what a plan minimises: the sum, over objectives and levels, of their two weights
// times the total. A maximised objective counts as its negative.
type Goal struct {
	// Levels has a weight for each of the problem's levels, or is {1} for central values.
	Levels []float64
	// Objectives has a weight for each objective, per unit of its total.
	Objectives []float64
}

// Only returns the goal of one objective alone.
func Only(p *model.Problem, objective int, levelWeights []float64) Goal {
	g := Goal{Levels: levelWeights, Objectives: make([]float64, len(p.Objectives))}
	g.Objectives[objective] = 1
	return g
}

// Value returns what the goal makes of a plan.
func (g Goal) Value(p *model.Problem, plan *model.Plan) float64 {
	sum := 0.0
	for o, weight := range g.Objectives {
		for k, w := range g.Levels {
			sum += float64(weight * transport.Sign(p, o) * w * plan.Totals[o][k])
		}
	}
	return sum
}

// FixedWeight returns what the goal charges for a fixed cost, which counts at each level's own value.
func (g Goal) FixedWeight(p *model.Problem, cost uncertain.Number) float64 {
	levels, total := len(g.Levels), 0.0
	for k, w := range g.Levels {
		if p.Maximizes(p.MoneyObjective) {
			k = levels - 1 - k
		}
		total += float64(w * transport.AtLevel(k, levels)(cost))
	}
	return g.Objectives[p.MoneyObjective] * total
}

// Layers returns the layers of the ordered plan, or a single one if the quantities are exact.
// Each holds its level's quantities, and what the goal charges for a unit that is added in it.
func Layers(p *model.Problem, goal Goal) []*transport.Instance {
	layers := quantities(p, min(len(goal.Levels), quantityLevels(p)))
	valued := goal.on(p)
	for t, costs := range valued.layerCosts(len(layers)) {
		layers[t].Cost = costs
	}
	valued.addPlaceCosts(layers)
	return layers
}

// valuedGoal is a goal together with a problem's values. It has a term for each objective that counts, at each level.
type valuedGoal struct {
	Goal
	p     *model.Problem
	terms []goalTerm
}

type goalTerm struct {
	*transport.Valuation
	level int
	// weight is that of a cost, and factor that of the objective's own value.
	weight, factor float64
}

func (g Goal) on(p *model.Problem) *valuedGoal {
	v := &valuedGoal{Goal: g, p: p}
	for o, weight := range g.Objectives {
		for k := 0; k < len(g.Levels) && weight != 0; k++ {
			v.terms = append(v.terms, goalTerm{transport.ValuationAt(p, o, k, len(g.Levels)), k, weight * g.Levels[k], weight * transport.Sign(p, o) * g.Levels[k]})
		}
	}
	return v
}

// layerCosts returns what the goal charges for a unit that is added in each layer, and so
// stays in all the levels above it. The slices may be shared: do not change them.
func (g *valuedGoal) layerCosts(layers int) [][]float64 {
	if len(g.Levels) == 1 && len(g.Objectives) == 1 && g.Objectives[0] == 1 {
		return [][]float64{g.terms[0].LaneCosts()}
	}
	costs := make([][]float64, layers)
	for t := range costs {
		costs[t] = make([]float64, g.p.Lanes.Len())
	}
	for _, term := range g.terms {
		// Each value is charged to the top layer that it multiplies, and handed down afterwards.
		same, opposite := costs[min(term.level, layers-1)], costs[min(term.Multiplied(-1), layers-1)]
		for lane, v := range term.Lanes() {
			if v < 0 {
				opposite[lane] += float64(term.factor * v)
			} else {
				same[lane] += float64(term.factor * v)
			}
		}
	}
	for t := layers - 2; t >= 0; t-- {
		for lane, above := range costs[t+1] {
			costs[t][lane] += above
		}
	}
	if len(g.Objectives) > 1 {
		g.zeroCancelledCosts(costs)
	}
	return costs
}

// addPlaceCosts adds the hubs' prices and the shortage costs, each to the layer of its own level.
func (g *valuedGoal) addPlaceCosts(layers []*transport.Instance) {
	for _, term := range g.terms {
		term.AddPlaceCosts(layers[min(term.level, len(layers)-1)], term.weight)
	}
}

// zeroCancelledCosts makes zero of a cost in which opposed objectives cancel, so that rounding does not choose among the tied plans.
func (g *valuedGoal) zeroCancelledCosts(costs [][]float64) {
	const noise = 1e-13
	for o, weight := range g.Objectives {
		for lane, v := range transport.ValuationAt(g.p, o, 0, 1).Lanes() {
			for _, layer := range costs {
				if math.Abs(layer[lane]) <= noise*math.Abs(weight*v) {
					layer[lane] = 0
				}
			}
		}
	}
}

// laneCost is one entry of layerCosts.
func (g *valuedGoal) laneCost(layer, lane int) float64 {
	return g.levelsCost(lane, layer, len(g.Levels)-1)
}

// levelsCost returns what the goal charges for a unit on a lane at the levels from first to last.
func (g *valuedGoal) levelsCost(lane, first, last int) float64 {
	cost := 0.0
	for _, term := range g.terms {
		v := term.Lane(lane)
		if at := term.Multiplied(v); first <= at && at <= last {
			cost += float64(term.factor * v)
		}
	}
	return cost
}

// TieBreakers returns the goals that choose among plans that tie under g: the objectives that
// it gives no weight, then each objective in turn, and then the narrowest first total.
func (g Goal) TieBreakers(p *model.Problem) []Goal {
	var unweighted, weighted []Goal
	for o, weight := range g.Objectives {
		if weight == 0 {
			unweighted = append(unweighted, Only(p, o, g.Levels))
		} else {
			weighted = append(weighted, Only(p, o, g.Levels))
		}
	}
	// Once the others are fixed, so is the last weighted objective.
	goals := slices.Concat(unweighted, weighted[:len(weighted)-1])
	levels := len(g.Levels)
	for k := range levels / 2 {
		width := make([]float64, levels)
		width[k], width[levels-1-k] = -transport.Sign(p, 0), transport.Sign(p, 0)
		goals = append(goals, Only(p, 0, width))
	}
	return goals
}
