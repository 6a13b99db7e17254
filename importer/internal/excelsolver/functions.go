package excelsolver

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

func (e *evaluator) call(n formula.Node) (array, error) {
	switch args := n.Args; {
	case n.Text == "SUMIF" && len(args) == 2:
		return e.sumIf(args[0], args)
	case n.Text == "SUMIF" && len(args) == 3:
		return e.sumIf(args[2], args[:2])
	case n.Text == "SUMIFS" && len(args) >= 3 && len(args)%2 == 1:
		return e.sumIf(args[0], args[1:])
	case n.Text == "=" && !slices.ContainsFunc(n.Areas(), e.varies):
		return e.equal(args[0], args[1])
	case n.Text == "SUBTOTAL" && len(args) > 1 && (args[0].Number == 9 || args[0].Number == 109):
		n.Text, n.Args = "SUM", args[1:]
	}
	return e.arithmetic(n)
}

func (e *evaluator) arithmetic(n formula.Node) (array, error) {
	if !slices.Contains([]string{"+", "-", "*", "/", "SUM", ",", "SUMPRODUCT", "TRANSPOSE"}, n.Text) || len(n.Args) == 0 {
		return array{}, fmt.Errorf("it uses %s", n.Text)
	}
	args := make([]array, len(n.Args))
	for i, arg := range n.Args {
		var err error
		if args[i], err = e.evaluate(arg); err != nil {
			return array{}, err
		}
	}
	switch n.Text {
	case "+":
		return e.combine(args[0], args[1], func(x, y sum) (sum, error) { return slices.Concat(x, y), nil })
	case "-":
		return e.combine(args[0], args[1], func(x, y sum) (sum, error) { return slices.Concat(x, y.scaled(-1)), nil })
	case "/":
		return e.combine(args[0], args[1], e.divide)
	case "*":
		return e.product(args)
	case "SUMPRODUCT":
		product, err := e.product(args)
		return single(total(product.items)), err
	case "TRANSPOSE":
		return transpose(args[0]), nil
	}
	var items []sum
	for _, arg := range args {
		items = append(items, arg.items...)
	}
	return single(total(items)), nil
}

// product multiplies the largest array by the others, so that a term keeps the cell of its own rate.
func (e *evaluator) product(args []array) (product array, err error) {
	slices.SortStableFunc(args, func(a, b array) int { return len(b.items) - len(a.items) })
	product = args[0]
	for _, arg := range args[1:] {
		if product, err = e.combine(product, arg, e.multiply); err != nil {
			break
		}
	}
	return product, err
}

func (e *evaluator) divide(x, y sum) (sum, error) {
	if y.varies() {
		return nil, errNonlinear
	}
	divisor, ok := e.plain(y)
	if !ok || divisor == 0 {
		return nil, errors.New("it divides by zero, or by something that is not a plain number")
	}
	return x.scaled(1 / divisor), nil
}

// total adds items up as SUM does, which passes over blanks and headings.
func total(items []sum) sum {
	var all sum
	for _, item := range items {
		for _, t := range item {
			if t.variable == constant && t.at.Grid != nil && cell.Classify(t.at.Cell()) != cell.Value {
				continue
			}
			all = append(all, t)
		}
	}
	return all
}

func transpose(a array) array {
	turned := array{len(a.items) / a.cols, make([]sum, len(a.items))}
	for i, item := range a.items {
		turned.items[i%a.cols*turned.cols+i/a.cols] = item
	}
	return turned
}

var errCriterion = errors.New("it picks shipments by something other than a place's name")

// criterion returns the key of the name that a SUMIF looks for.
func (e *evaluator) criterion(n formula.Node) (string, error) {
	var text string
	switch {
	case n.Kind == formula.Text:
		text = n.Text
	case n.Kind == formula.Number:
		text = strconv.FormatFloat(n.Number, 'f', -1, 64)
	case n.Kind == formula.Reference && n.Area.First == n.Area.Last && !e.varies(n.Area):
		text = n.Area.Grid.At(n.Area.First).String()
	case n.Kind == formula.Call && n.Text == "&" && n.Args[0].Kind == formula.Text && n.Args[0].Text == "=":
		return e.criterion(n.Args[1])
	default:
		return "", errCriterion
	}
	if strings.ContainsAny(text, "*?") || strings.HasPrefix(text, "<") || strings.HasPrefix(text, ">") {
		return "", errCriterion
	}
	return label.Key(strings.TrimPrefix(text, "=")), nil
}

// matches returns the numbers of a range's cells that hold the name, in rising order.
func (e *evaluator) matches(names, wanted formula.Node) ([]int, error) {
	key, err := e.criterion(wanted)
	if err != nil || names.Kind != formula.Reference || slices.ContainsFunc(e.areas, names.Area.Meets) {
		return nil, errCriterion
	}
	a := names.Area
	if e.groups[a] == nil {
		e.groups[a] = map[string][]int{}
		_, cols := a.Size()
		for p, c := range a.Grid.In(a.Rect) {
			name := label.Key(c.String())
			e.groups[a][name] = append(e.groups[a][name], (p.Row-a.First.Row)*cols+p.Col-a.First.Col)
			e.budget--
		}
	}
	return e.groups[a][key], e.spend(len(e.groups[a][key]))
}

// sumIf adds the cells of a range for which each pair of a range and a name in tests matches.
func (e *evaluator) sumIf(addends formula.Node, tests []formula.Node) (array, error) {
	if addends.Kind != formula.Reference {
		return array{}, errBroken
	}
	picked, err := e.matches(tests[0], tests[1])
	for i := 2; i < len(tests) && err == nil; i += 2 {
		var also []int
		also, err = e.matches(tests[i], tests[i+1])
		picked = slices.DeleteFunc(slices.Clone(picked), func(k int) bool {
			_, found := slices.BinarySearch(also, k)
			return !found
		})
	}
	// Excel takes the shape from the range of names, and only the first cell from the range that is added.
	_, cols := tests[0].Area.Size()
	from := addends.Area
	from.Last = grid.Pos{Row: from.Last.Row, Col: from.First.Col + cols - 1}
	items := make([]sum, len(picked))
	for i := 0; i < len(picked) && err == nil; i++ {
		items[i], err = e.cell(spotIn(from, picked[i]))
	}
	return single(total(items)), err
}

// equal is the (A2:A9=F2) of a SUMPRODUCT that picks a place's lanes.
func (e *evaluator) equal(names, wanted formula.Node) (array, error) {
	if names.Kind != formula.Reference || names.Area.First == names.Area.Last {
		names, wanted = wanted, names
	}
	picked, err := e.matches(names, wanted)
	rows, cols := names.Area.Size()
	if err = errors.Join(err, e.spend(rows*cols)); err != nil {
		return array{}, err
	}
	flags := array{cols, make([]sum, rows*cols)}
	for _, i := range picked {
		flags.items[i] = number(1)
	}
	return flags, nil
}
