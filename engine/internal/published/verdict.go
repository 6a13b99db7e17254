package published

import (
	"fmt"
	"math"
	"strconv"

	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// sameShare is the share by which two totals may differ through rounding alone.
const sameShare = 1e-9

func same(a, b float64) bool { return math.Abs(a-b) <= sameShare*max(math.Abs(a), math.Abs(b)) }

func verdict(made *model.Plan, valid bool, reason string) Outcome {
	return Outcome{Method: result.Method{Plan: made, Valid: valid, Reason: reason}}
}

// judgeOrdered judges a plan that claims to solve the exact method's own model. The paper's
// ranking has its say where it would choose the plan that the model's weights do not.
func judgeOrdered(p *model.Problem, made *model.Plan, s *Settings, rank func(a, b uncertain.Number) int) Outcome {
	if fault := plan.Check(p, made); fault != nil {
		return verdict(made, false, fault.Error())
	}
	reason := compare(p, made, s.Exact, plan.LevelWeights(len(made.Shortage), s.FuzzyWeights), "the exact plan")
	if !shorter(made, s.Exact) && rank(costOf(p, made), costOf(p, s.Exact)) < 0 {
		reason += "; the paper's own ranking puts it first"
	}
	return verdict(made, true, reason)
}

// compare says how a valid plan stands beside the best one: first in shortage, then in weighted total.
func compare(p *model.Problem, made, best *model.Plan, levelWeights []float64, bestName string) string {
	if shorter(made, best) {
		return fmt.Sprintf("leaves %s short, where %s leaves %s", words.Levels(made.Shortage), bestName, words.Levels(best.Shortage))
	}
	goal := plan.Only(p, 0, levelWeights)
	value, least := goal.Value(p, made), goal.Value(p, best)
	if value-least <= sameShare*max(size(costOf(p, made)), size(costOf(p, best))) {
		return "as good as " + bestName
	}
	loss := rounded(value-least, 4)
	if least != 0 {
		loss = rounded(100*(value-least)/math.Abs(least), 2) + "%"
	}
	if p.Maximizes(0) {
		return loss + " lower than " + bestName
	}
	return loss + " dearer than " + bestName
}

func shorter(made, best *model.Plan) bool {
	var a, b float64
	for k := range made.Shortage {
		a, b = a+made.Shortage[k], b+best.Shortage[k]
	}
	return a > b && !same(a, b)
}

// costOf returns a plan's first total as a number to be minimised, rounded so that equal totals rank equal.
func costOf(p *model.Problem, made *model.Plan) uncertain.Number {
	totals := made.Totals[0]
	last := len(totals) - 1
	// The maxima put back in order what rounding has swapped.
	low := significant(totals[0], 12)
	likelyLow := max(low, significant(totals[last/2], 12))
	likelyHigh := max(likelyLow, significant(totals[last-last/2], 12))
	high := max(likelyHigh, significant(totals[last], 12))
	return uncertain.Must(uncertain.Trapezoid(low, likelyLow, likelyHigh, high)).Mul(uncertain.Exact(transport.Sign(p, 0)))
}

func significant(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64) // FormatFloat wrote it
	return v
}

func rounded(v float64, digits int) string { return words.Number(significant(v, digits)) }
