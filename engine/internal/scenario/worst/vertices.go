package worst

import (
	"math"
	"slices"
)

// boundByVertices is branch and bound over the vertices of the box, for a supermodular cost.
// It serves a box in which the tightest choices all have a plan, as they do if the two
// extreme ones have. The worst then has each overlapping place at an end. Potentials rise with every
// net demand, so those of the two extremes enclose all others, and that settles most places at once.
// It returns +Inf for any other box.
func (e *evaluator) boundByVertices(work int) float64 {
	e.left = work
	// A place's choice runs from the net demand that it has if its potential is negative to that if positive.
	choices := make([]Span, len(e.Places))
	for v := range choices {
		choices[v] = Span{e.net(v).Ceiling.Low, e.net(v).Floor.High}
	}
	c := &vertexSearch{evaluator: e, atLow: make([]float64, len(choices)), atHigh: make([]float64, len(choices))}
	return c.branch(choices)
}

type vertexSearch struct {
	*evaluator
	atLow, atHigh []float64
}

func undecided(choice Span) bool { return choice.Low < choice.High }

// solveExtreme solves with every undecided place at one end, and reads the potentials.
func (c *vertexSearch) solveExtreme(choices []Span, high bool, potentials []float64) (cost float64, feasible bool) {
	cost, feasible = c.solveNet(func(v int) Span {
		switch choice := choices[v]; {
		case !undecided(choice):
			return Span{choice.High, choice.Low}
		case high:
			return Span{choice.High, choice.High}
		default:
			return Span{choice.Low, choice.Low}
		}
	})
	if feasible {
		c.potentials(potentials, math.Inf(1))
	}
	return cost, feasible
}

// branch returns a bound on all scenarios within the choices, which it changes.
func (c *vertexSearch) branch(choices []Span) float64 {
	for {
		highCost, feasible := c.solveExtreme(choices, true, c.atHigh)
		if feasible && !slices.ContainsFunc(choices, undecided) {
			return highCost
		}
		var lowCost float64
		if feasible {
			lowCost, feasible = c.solveExtreme(choices, false, c.atLow)
		}
		if !feasible {
			return math.Inf(1)
		}
		fromLow, fromHigh, settled, widest, widestGap := lowCost, highCost, false, 0, -1.0
		for v, choice := range choices {
			if !undecided(choice) {
				continue
			}
			gain, loss := choice.width()*max(c.atHigh[v], 0), choice.width()*max(-c.atLow[v], 0)
			fromLow, fromHigh = fromLow+float64(gain), fromHigh+float64(loss)
			switch {
			case loss == 0:
				choices[v].Low, settled = choice.High, true
			case gain == 0:
				choices[v].High, settled = choice.Low, true
			case min(gain, loss) > widestGap:
				widest, widestGap = v, min(gain, loss)
			}
		}
		bound := min(fromLow, fromHigh)
		if c.meets(bound) || c.spent() && !settled {
			return bound
		}
		if !settled {
			other := slices.Clone(choices)
			choices[widest].Low, other[widest].High = choices[widest].High, other[widest].Low
			return min(bound, max(c.branch(choices), c.branch(other)))
		}
	}
}
