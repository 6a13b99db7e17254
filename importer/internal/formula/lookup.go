package formula

import "github.com/greyhaul/greyhaul/importer/internal/grid"

// firstFailure returns the first argument that is an error and no table.
func firstFailure(args ...value) (scalar, bool) {
	for _, arg := range args {
		if arg.failed() {
			return arg.scalar, true
		}
	}
	return scalar{}, false
}

// search finds a value in one row or column: exactly (direction 0), or in a list that rises (1) or falls (-1).
func (e *Evaluator) search(t *table, wanted scalar, direction int) (place int, failure scalar) {
	switch {
	case wanted.kind == grid.Blank && direction != 0:
		return 0, e.refuse("it looks up the nearest value to a blank")
	case direction == 0:
		place = e.exact(t, wanted, true, false)
	default:
		place = e.bisect(t, wanted, direction)
	}
	switch {
	case e.halted():
		return 0, halt
	case place < 0:
		return 0, errNA
	}
	return place, scalar{}
}

// line returns one of a table's rows or columns.
func (e *Evaluator) line(t *table, i int, row bool) *table {
	if !t.isRange() {
		e.spend(int64(max(t.rows, t.cols)))
	}
	if row {
		return t.part(i, 0, 1, t.cols)
	}
	return t.part(0, i, t.rows, 1)
}

// along returns an item of a single row or column.
func along(t *table, i int) value {
	if t.rows == 1 {
		return value{table: t.part(0, i, 1, 1)}
	}
	return value{table: t.part(i, 0, 1, 1)}
}

// tableLookup makes VLOOKUP and HLOOKUP.
func tableLookup(inRow bool) func(*Evaluator, []value) value {
	return func(e *Evaluator, args []value) value {
		t, line := args[1].asTable(), whole(args[2].number)
		switch {
		case args[1].failed():
			return args[1]
		case line < 1:
			return one(errValue)
		}
		place, failure := e.search(e.line(t, 0, inRow), args[0].scalar, int(optional(args, 3, 1)))
		row, col := place, line-1
		if inRow {
			row, col = col, row
		}
		switch {
		case failure.failed():
			return one(failure)
		case row >= t.rows || col >= t.cols:
			return one(errRef)
		}
		return one(e.item(t, row, col))
	}
}

func vectorLookup(e *Evaluator, args []value) value {
	if failure, ok := firstFailure(args...); ok {
		return one(failure)
	}
	t := args[1].asTable()
	wide := t.cols > t.rows
	keys, results := e.line(t, 0, wide), e.line(t, min(t.rows, t.cols)-1, wide)
	if len(args) > 2 {
		results = args[2].asTable()
	}
	if min(results.rows, results.cols) > 1 || results.size() != keys.size() {
		return one(e.refuse("it gives LOOKUP ranges of different sizes"))
	}
	place, failure := e.search(keys, args[0].scalar, 1)
	if failure.failed() {
		return one(failure)
	}
	return one(e.scalarOf(along(results, place)))
}

func match(e *Evaluator, args []value) scalar {
	t := args[1].asTable()
	switch {
	case args[1].failed():
		return args[1].scalar
	case min(t.rows, t.cols) > 1:
		return errNA
	}
	place, failure := e.search(t, args[0].scalar, int(sign(optional(args, 2, 1))))
	if failure.failed() {
		return failure
	}
	return number(float64(place + 1))
}

// xlookup works out what it gives for a value that is not found only then.
func xlookup(e *Evaluator, nodes []Node, m mode) value {
	const wildcardMode = 2
	args := []value{e.operand(nodes[0], m), e.evaluate(nodes[1], max(m, forced)), e.evaluate(nodes[2], max(m, forced))}
	modes := [2]int{}
	for i := 4; i < len(nodes); i++ {
		mode := e.toNumber(e.scalarOf(e.evaluate(nodes[i], single)))
		modes[i-4], args = whole(mode.number), append(args, one(mode))
	}
	if failure, ok := firstFailure(args...); ok || e.halted() {
		return one(failure)
	}
	keys, results, wanted := args[1].asTable(), args[2].asTable(), args[0].scalar
	inRow := keys.rows == 1 && results.cols == keys.cols && (keys.cols > 1 || results.rows > 1)
	last := modes[1] == -1
	var place int
	switch {
	case args[0].table != nil || wanted.kind == grid.Blank || modes[0] < -1 || modes[0] > wildcardMode || modes[1] < -1 || modes[1] > 1:
		return one(e.refuse("it gives XLOOKUP a blank, several values or a mode that is not understood"))
	case !inRow && (keys.cols > 1 || results.rows != keys.rows):
		return one(errValue)
	case modes[0] == 0 || modes[0] == wildcardMode:
		place = e.exact(keys, wanted, modes[0] == wildcardMode, last)
	default:
		place = e.nearest(keys, wanted, modes[0], last)
	}
	return e.xlookupResult(results, place, inRow, nodes, m)
}

func (e *Evaluator) xlookupResult(results *table, place int, inRow bool, nodes []Node, m mode) value {
	switch {
	case e.halted():
		return one(halt)
	case place >= 0:
		return value{table: e.line(results, place, !inRow)}
	case len(nodes) > 3 && nodes[3].Kind != Omitted:
		return e.evaluate(nodes[3], m)
	}
	return one(errNA)
}

// indexInto is INDEX, in which 0 stands for a whole row or column.
func indexInto(e *Evaluator, args []value) value {
	if args[0].failed() {
		return args[0]
	}
	t, row, col := args[0].asTable(), whole(args[1].number), whole(optional(args, 2, 0))
	if len(args) == 2 && t.rows == 1 {
		row, col = 0, row
	}
	switch beyond := row > t.rows || col > t.cols; {
	case row < 0 || col < 0:
		return one(errValue)
	case beyond && t.endless, len(args) == 2 && row > 0 && t.cols > 1:
		return one(e.refuse("it uses INDEX in a way on which spreadsheet programs differ"))
	case beyond:
		return one(errRef)
	}
	if row > 0 {
		t = e.line(t, row-1, true)
	}
	if col > 0 {
		t = e.line(t, col-1, false)
	}
	return value{table: t}
}

// spanOf is the colon of A1:INDEX(A1:A9, 3).
func spanOf(e *Evaluator, args []value) value {
	if failure, ok := firstFailure(args...); ok {
		return one(failure)
	}
	a, b := args[0].asTable(), args[1].asTable()
	if !a.isRange() || a.area.Grid != b.area.Grid {
		return one(e.refuse("it has a range whose ends are not on one sheet"))
	}
	return value{table: rangeOf(grid.Area{Grid: a.area.Grid, Rect: a.area.With(b.area.First).With(b.area.Last)}, a.endless || b.endless)}
}

func transpose(e *Evaluator, args []value) value {
	t := args[0].asTable()
	if !e.allocate(t.size()) {
		return one(halt)
	}
	turned := &table{rows: t.cols, cols: t.rows, endless: t.endless, items: make([]scalar, t.size())}
	for i, s := range e.filled(t) {
		turned.items[i%t.cols*t.rows+i/t.cols] = s
	}
	return value{table: turned}
}
