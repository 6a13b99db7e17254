package textbook

import (
	"context"
	"slices"
)

// amount is a quantity plus a multiple of an infinitesimal ε. Every row supplies
// one ε more and the last column takes them all. No allotment is then ever
// zero, so each pivot gains something and MODI cannot cycle.
type amount struct{ units, epsilons int64 }

func (a amount) plus(b amount) amount  { return amount{a.units + b.units, a.epsilons + b.epsilons} }
func (a amount) minus(b amount) amount { return amount{a.units - b.units, a.epsilons - b.epsilons} }

func (a amount) less(b amount) bool {
	return a.units < b.units || (a.units == b.units && a.epsilons < b.epsilons)
}

// cell is a position in the table.
type cell struct{ row, column int }

// allotment is a basic cell and what it carries.
type allotment struct {
	cell
	amount
}

// startRule picks the next cell among the rows and columns that have something left.
type startRule func(t *table, rows, columns []int) cell

// firstPlan fills the cells that the rule picks, and returns the rows + columns − 1 allotments in that order.
func firstPlan(ctx context.Context, t *table, pick startRule) ([]allotment, error) {
	rows, supply := remaining(t.rows)
	columns, demand := remaining(t.columns)
	for i := range supply {
		supply[i].epsilons = 1
	}
	demand[len(demand)-1].epsilons = int64(len(supply))

	var basis []allotment
	for len(rows) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c := pick(t, rows, columns)
		moved := supply[c.row]
		if demand[c.column].less(moved) {
			moved = demand[c.column]
			columns = without(columns, c.column)
		} else {
			rows = without(rows, c.row)
		}
		supply[c.row], demand[c.column] = supply[c.row].minus(moved), demand[c.column].minus(moved)
		basis = append(basis, allotment{c, moved})
	}
	return basis, nil
}

func remaining(lines []line) (indices []int, amounts []amount) {
	for i, l := range lines {
		indices, amounts = append(indices, i), append(amounts, amount{units: l.quantity})
	}
	return indices, amounts
}

func without(lines []int, spent int) []int {
	return slices.DeleteFunc(lines, func(l int) bool { return l == spent })
}

func northwestCorner(_ *table, rows, columns []int) cell { return cell{rows[0], columns[0]} }

func leastCost(t *table, rows, columns []int) cell {
	best := cell{rows[0], columns[0]}
	for _, i := range rows {
		for _, j := range columns {
			if t.rates[i][j].less(t.rate(best)) {
				best = cell{i, j}
			}
		}
	}
	return best
}

// vogel is Vogel's approximation method. It picks the cheapest cell of the line that loses most by taking its
// second cheapest instead. Among equal penalties the cheaper cell wins.
func vogel(t *table, rows, columns []int) cell {
	if len(rows) == 1 || len(columns) == 1 {
		return leastCost(t, rows, columns)
	}
	var best cell
	greatest := price{m: -1}
	consider := func(rowsOfLine, columnsOfLine []int) {
		cheapest, penalty := penaltyOf(t, rowsOfLine, columnsOfLine)
		if greatest.less(penalty) || (penalty == greatest && t.rate(cheapest).less(t.rate(best))) {
			best, greatest = cheapest, penalty
		}
	}
	for k := range rows {
		consider(rows[k:k+1], columns)
	}
	for k := range columns {
		consider(rows, columns[k:k+1])
	}
	return best
}

// penaltyOf returns the cheapest of two or more cells, and how much dearer the next is.
func penaltyOf(t *table, rows, columns []int) (cheapest cell, penalty price) {
	least, next := beyondAll, beyondAll
	for _, i := range rows {
		for _, j := range columns {
			if rate := t.rates[i][j]; rate.less(least) {
				cheapest, least, next = cell{i, j}, rate, least
			} else if rate.less(next) {
				next = rate
			}
		}
	}
	return cheapest, next.minus(least)
}
