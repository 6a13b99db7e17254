package formula

import (
	"cmp"
	"math"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

func divide(a, b float64) scalar {
	if b == 0 {
		return errDivide
	}
	return number(a / b)
}

func sign(x float64) float64 { return float64(cmp.Compare(x, 0)) }

func power(e *Evaluator, args []value) scalar {
	switch base, exponent := args[0].number, args[1].number; {
	case base == 0 && exponent <= 0, base < 0 && exponent != math.Trunc(exponent):
		return e.refuse("it takes a power on which spreadsheet programs differ")
	default:
		return number(math.Pow(base, exponent))
	}
}

func modulo(_ *Evaluator, args []value) scalar {
	n, d := args[0].number, args[1].number
	if d == 0 {
		return errDivide
	}
	return number(add(n, -float64(d*math.Floor(significant(n/d))))) // the conversion forbids a fused multiply and add
}

func quotient(_ *Evaluator, args []value) scalar {
	q := divide(args[0].number, args[1].number)
	if q.failed() {
		return q
	}
	return number(math.Trunc(significant(q.number)))
}

// angle is ATAN2, which takes x first.
func angle(e *Evaluator, args []value) scalar {
	x, y := args[0].number, args[1].number
	if x == 0 && y == 0 {
		return e.refuse("it takes the angle of (0, 0), on which spreadsheet programs differ")
	}
	return number(math.Atan2(y, x))
}

func awayFromZero(x float64) float64 { return math.Copysign(math.Ceil(math.Abs(x)), x) }

// toDigits makes ROUND and its kin. They round the decimal number that is shown, so 2.675 becomes 2.68.
func toDigits(round func(float64) float64, least int) *function {
	return &function{takes: "nn", least: least, scalar: func(_ *Evaluator, args []value) scalar {
		x, digits := args[0].number, max(-300, min(whole(optional(args, 1, 0)), 300))
		if digits < 0 {
			scale := math.Pow10(-digits)
			return number(round(significant(x/scale)) * scale)
		}
		scale := math.Pow10(digits)
		if math.Abs(x*scale) >= 1e15 {
			return number(x)
		}
		return number(round(significant(x*scale)) / scale)
	}}
}

func multiple(round func(float64) float64, x, step float64) scalar {
	if step == 0 {
		return number(0)
	}
	return number(significant(round(significant(x/step)) * step))
}

// toMultiple makes CEILING and FLOOR, and MROUND if nearest is set.
func toMultiple(round func(float64) float64, nearest bool) *function {
	return &function{takes: "nn", least: 2, scalar: func(e *Evaluator, args []value) scalar {
		x, step := args[0].number, args[1].number
		if x != 0 && (x < 0 || step <= 0) {
			return e.refuse("it rounds to a multiple with a sign on which spreadsheet programs differ")
		}
		if q := x / step; nearest && round(q) != round(significant(q)) && x != 0 {
			return e.refuse("it rounds a number halfway between two multiples, on which spreadsheet programs differ")
		}
		return multiple(round, x, step)
	}}
}

// toMultipleByMode makes CEILING.MATH and FLOOR.MATH, whose third argument turns the rounding of negative numbers round.
func toMultipleByMode(round, opposite func(float64) float64) *function {
	return &function{takes: "nen", least: 1, scalar: func(e *Evaluator, args []value) scalar {
		step := number(1)
		if len(args) > 1 && args[1].kind == grid.Blank {
			return e.refuse("it rounds to a multiple that is blank")
		} else if len(args) > 1 {
			if step = e.toNumber(args[1].scalar); step.failed() {
				return step
			}
		}
		if args[0].number < 0 && optional(args, 2, 0) != 0 {
			return multiple(opposite, args[0].number, math.Abs(step.number))
		}
		return multiple(round, args[0].number, math.Abs(step.number))
	}}
}
