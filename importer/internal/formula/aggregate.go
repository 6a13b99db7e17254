package formula

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// tally is all that the sums and extremes need of a list of numbers.
type tally struct {
	count                                  int
	sum, squares, product, least, greatest float64
	// failure is the first error in the list.
	failure scalar
}

// take counts a cell of a range, in which only numbers and errors count.
func (t *tally) take(s scalar) {
	switch v := s.number; {
	case s.failed() && !t.failure.failed():
		t.failure = s
	case s.kind != grid.Number:
	case t.count == 0:
		t.count, t.sum, t.squares, t.product, t.least, t.greatest = 1, v, v*v, v, v, v
	default:
		t.count++
		t.sum, t.squares, t.product, t.least, t.greatest = add(t.sum, v), t.squares+float64(v*v), t.product*v, min(t.least, v), max(t.greatest, v)
	}
}

// statistic gives one figure of a tally.
type statistic func(t *tally) scalar

func sum(t *tally) scalar          { return number(t.sum) }
func sumOfSquares(t *tally) scalar { return number(t.squares) }
func product(t *tally) scalar      { return number(t.product) }
func average(t *tally) scalar      { return divide(t.sum, float64(t.count)) }
func least(t *tally) scalar        { return number(t.least) }
func greatest(t *tally) scalar     { return number(t.greatest) }

func (t *tally) result(of statistic) scalar {
	if t.failure.failed() {
		return t.failure
	}
	return of(t)
}

const endlessReason = "it counts the empty cells of whole rows or columns"

// eachNumber visits the arguments of SUM and its kin. What is written out among them is taken as a number, whatever it is.
func (e *Evaluator) eachNumber(args []value, visit func(scalar)) {
	for _, arg := range args {
		if arg.table == nil {
			visit(e.toNumber(arg.scalar))
			continue
		}
		for _, s := range e.filled(arg.table) {
			visit(s)
		}
	}
}

// lastOfEndless returns the item that stands for the endless rest of an array, if it has one.
func lastOfEndless(v value) scalar {
	if v.table == nil || !v.endless || v.isRange() {
		return scalar{}
	}
	return v.items[len(v.items)-1]
}

// restCounts reports whether the endless rest of an array would change a figure.
func restCounts(args []value, t tally, of statistic) bool {
	before := t.result(of)
	for _, arg := range args {
		t.take(lastOfEndless(arg))
	}
	return t.result(of) != before
}

func aggregate(of statistic) *function {
	return &function{more: "r", least: 1, scalar: func(e *Evaluator, args []value) scalar {
		var t tally
		if e.eachNumber(args, t.take); restCounts(args, t, of) {
			return e.refuse(endlessReason)
		}
		return t.result(of)
	}}
}

func counter(counts func(scalar) bool) func(*Evaluator, []value) scalar {
	return func(e *Evaluator, args []value) scalar {
		count := 0
		for _, arg := range args {
			if last := lastOfEndless(arg); last.kind != grid.Blank && counts(last) {
				return e.refuse(endlessReason)
			}
			if arg.table == nil && !counts(arg.scalar) && !e.toNumber(arg.scalar).failed() {
				count++
			}
			for _, s := range e.filled(arg.asTable()) {
				if counts(s) {
					count++
				}
			}
		}
		return number(float64(count))
	}
}

// sorted returns the numbers among the arguments in rising order, or the first error.
func (e *Evaluator) sorted(args []value) (numbers []float64, failure scalar) {
	const stepsToSort = 8
	if slices.ContainsFunc(args, func(v value) bool { return lastOfEndless(v).kind == grid.Number }) {
		return nil, e.refuse(endlessReason)
	}
	e.eachNumber(args, func(s scalar) {
		if s.kind == grid.Number && e.spend(stepsToSort) {
			numbers = append(numbers, s.number)
		} else if s.failed() && !failure.failed() {
			failure = s
		}
	})
	if slices.Sort(numbers); len(numbers) == 0 && !failure.failed() {
		failure = errNum
	}
	return numbers, failure
}

func median(e *Evaluator, args []value) scalar {
	numbers, failure := e.sorted(args)
	if failure.failed() {
		return failure
	}
	return number((numbers[len(numbers)/2] + numbers[(len(numbers)-1)/2]) / 2)
}

// ranked makes SMALL and LARGE.
func ranked(fromTop bool) func(*Evaluator, []value) scalar {
	return func(e *Evaluator, args []value) scalar {
		numbers, failure := e.sorted(args[:1])
		switch k := whole(args[1].number); {
		case failure.failed():
			return failure
		case float64(k) != args[1].number:
			return e.refuse("it asks for a rank that is no whole number")
		case k < 1 || k > len(numbers):
			return errNum
		case fromTop:
			return number(numbers[len(numbers)-k])
		default:
			return number(numbers[k-1])
		}
	}
}

func sumProduct(e *Evaluator, args []value) scalar {
	first := args[0].asTable()
	for _, arg := range args {
		if t := arg.asTable(); arg.failed() {
			return arg.scalar
		} else if t.rows != first.rows || t.cols != first.cols {
			return errValue
		}
	}
	if !e.allocate(first.size()) {
		return halt
	}
	products, factors := make([]float64, first.size()), make([]int32, first.size())
	var t tally
	for _, arg := range args {
		for i, s := range e.filled(arg.asTable()) {
			switch {
			case s.failed():
				t.take(s)
			case s.kind != grid.Number:
			case factors[i] == 0:
				products[i], factors[i] = s.number, 1
			default:
				products[i], factors[i] = products[i]*s.number, factors[i]+1
			}
		}
	}
	for i, p := range products {
		if int(factors[i]) < len(args) || p == 0 {
			continue
		}
		if t.take(number(p)); first.endless && i == len(products)-1 {
			return e.refuse(endlessReason)
		}
	}
	return t.result(sum)
}

// subtotal leaves out other subtotals, and with a code above 100 hidden rows too.
func subtotal(e *Evaluator, args []value) scalar {
	code := whole(args[0].number)
	of := map[int]statistic{1: average, 4: greatest, 5: least, 6: product, 9: sum}[code%100]
	if of == nil || code > 200 {
		return e.refuse("it uses a kind of SUBTOTAL that is not understood")
	}
	var t tally
	for _, arg := range args[1:] {
		if arg.table == nil || !arg.isRange() {
			return errValue
		}
		g, first := arg.area.Grid, arg.area.First
		for i, s := range e.filled(arg.table) {
			p := grid.Pos{Row: first.Row + i/arg.cols, Col: first.Col + i%arg.cols}
			f, _ := g.Formula(p)
			e.spend(stepsPerNode + int64(len(f.Text))/bytesPerStep)
			hidden := len(grid.Lines{First: p.Row, Last: p.Row}.Among(g.HiddenRows)) > 0
			if hidden && code < 100 && g.Filtered {
				return e.refuse("it is a SUBTOTAL of filtered rows")
			}
			if (!hidden || code < 100) && !strings.Contains(strings.ToUpper(f.Text), "SUBTOTAL(") {
				t.take(s)
			}
		}
	}
	return t.result(of)
}
