package contracts

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// Reader gives one problem its limits and discounts.
type Reader struct {
	*reading.Reading
	Source reading.Source
	Names  *selection.Names
	// Counted is the setting of that name.
	Counted bool
}

// tableReader reads one table for one problem.
type tableReader struct {
	Reader
	t *Table
	// selectors holds the sheet's column for each kind of name, or none.
	selectors [selection.Columns]int
	// inPercent holds the uses whose plain numbers are percentages, and not fractions.
	inPercent map[use]bool
}

// none stands for a column that a table lacks.
const none = -1

// Read adds a table's terms to the problem.
func (r Reader) Read(t *Table) {
	tr := r.on(t)
	tr.record()
	if t.has(is(discount)) {
		tr.readDiscounts()
	}
	if t.hosted && t.has(is(trucks)) {
		tr.readFleets()
	}
	tr.readLimits()
	r.Amend()
}

// Knows reports whether any of a table's rows selects something in the problem. It changes nothing.
func (r Reader) Knows(t *Table) bool {
	source := r.Source
	source.Ledger = nil
	groups := r.Problem.Groups
	defer func() { r.Problem.Groups = groups }()
	tr := r.on(t)
	for _, row := range tr.rows() {
		if _, ok := r.Names.Read(source.New(r.Home, r.At), tr.selecting(row)); ok {
			return true
		}
	}
	return false
}

func (r Reader) on(t *Table) *tableReader {
	tr := &tableReader{Reader: r, t: t, inPercent: map[use]bool{}}
	for kind := range selection.Columns {
		tr.selectors[kind] = tr.selectorFor(kind)
	}
	return tr
}

// selectorFor chooses among columns such as "Carrier ID" and "Carrier name" the first that the problem knows its names by.
func (r *tableReader) selectorFor(kind selection.Column) int {
	chosen := none
	for _, c := range r.t.columns {
		if !selects(kind)(c) {
			continue
		}
		if name := r.t.text(r.t.First.Row+1, c.col); r.Names.Place(name)+r.Names.Carrier(name)+r.Names.Product(name) != "" {
			return c.col
		}
		if chosen == none {
			chosen = c.col
		}
	}
	return chosen
}

// record tells the audit and the unit system of the columns.
func (r *tableReader) record() {
	for i, c := range r.t.columns {
		cells := r.t.cells(c)
		switch {
		case c.use.isTerm():
			if slices.ContainsFunc(r.t.columns[:i], is(c.use)) {
				r.Failf(r.t.heading(c), "%s is a second column for the same term: keep one, and give each period or product a row, with a column Period or Product", cell.Quote(c.heading))
			}
			r.Listed(c.use.String(), cells)
			r.Remainder(cells, "it only ends a tier, adds up the rows or repeats one, or is for a carrier with no lanes")
			r.Named(r.t.heading(c))
			r.addUnits(c)
		case label.HeadsScenarios(c.heading) && r.t.has(func(c column) bool { return c.use.isTerm() && c.use != trucks }):
			r.Failf(r.t.heading(c), "limits and discounts cannot have a column %s: change them in a table with the columns Scenario, What, Where and New value", cell.Quote(c.heading))
		case r.t.hosted, cells.IsEmpty():
		case c.use == words, c.use == selector && r.selectors[c.kind] != c.col && c.kind == selection.Where:
			r.judgeWords(c)
		case c.use != selector || r.selectors[c.kind] != c.col:
			r.Explain(cells, "it names or describes the rows")
		}
	}
}

// judgeWords refuses a column that would narrow its rows or end them, and passes over one that only describes them.
func (r *tableReader) judgeWords(c column) {
	for _, row := range r.rows() {
		text := r.t.text(row, c.col)
		isName := r.Names.Place(text)+r.Names.Carrier(text)+r.Names.Product(text) != ""
		switch at := r.t.at(row, c.col); {
		case label.SaysClosed(text):
			r.Failf(at, "the row is %s, but would be counted: delete it, or delete the column %s", cell.Quote(text), cell.Quote(c.heading))
		case isName:
			r.Failf(r.t.heading(c), "%s seems to say what the rows are for, and is not read: head it From, To, Product, Carrier or Period", cell.Quote(c.heading))
			return
		}
	}
	if c.use == selector {
		r.Warnf(r.t.heading(c), "%s was not used to select lanes, since another column does: head the two From and To, or put all the names under Where", cell.Quote(c.heading))
	}
	r.Explain(r.t.cells(c), "it describes the rows")
}

func (r *tableReader) addUnits(c column) {
	if c.use != floor && c.use != ceiling && c.use != tierStart && c.use != tierEnd {
		return
	}
	if u := unit.In(c.heading); u.IsMoney() {
		r.Failf(r.t.heading(c), "%s is money, and tiers by what is spent are not modelled: give the quantity at which each starts", cell.Quote(c.heading))
		return
	}
	numbers := unit.Numbers{Area: r.t.cells(c), Role: unit.Quantity, Name: "Limit " + r.Address(r.t.cells(c)), Heading: unit.Text{Text: c.heading, At: r.t.heading(c)}}
	if r.t.title.Grid != nil {
		numbers.Titles = []unit.Text{{Text: textAt(r.t.title), At: r.t.title}}
	}
	if !r.t.has(is(units)) {
		r.AddUnits(numbers, r.Counted)
		return
	}
	for _, row := range r.rows() {
		own, stated := numbers, r.cell(row, units)
		own.Rect = grid.Span(r.t.at(row, c.col).Pos, r.t.at(row, c.col).Pos)
		if text := textAt(stated); unit.In(text) != (unit.Unit{}) {
			own.Heading = unit.Text{Text: text, At: stated}
		}
		r.AddUnits(own, r.Counted)
	}
}

// rows lists the rows that have a term, but for those that add up the others.
func (r *tableReader) rows() (rows []int) {
	for row := r.t.First.Row + 1; row <= r.t.Last.Row; row++ {
		name := r.t.text(row, r.t.First.Col)
		isTotal := label.Parse(name).Is(label.Total) && r.Names.Place(name) == ""
		if !isTotal && r.t.has(func(c column) bool { return c.use.isTerm() && r.t.text(row, c.col) != "" }) {
			rows = append(rows, row)
		}
	}
	return rows
}

// cell returns a row's cell for some use, or the zero spot if the table has no such column.
func (r *tableReader) cell(row int, u use) grid.Spot {
	if i := slices.IndexFunc(r.t.columns, is(u)); i >= 0 {
		return r.t.at(row, r.t.columns[i].col)
	}
	return grid.Spot{}
}

func (r *tableReader) name(row int) string { return strings.Clone(textAt(r.cell(row, naming))) }

// selecting returns the cells that say what a row is for. A tier with none of them filled in is for the same as the one above.
func (r *tableReader) selecting(row int) (cells selection.Cells) {
	isFilled := false
	for kind, col := range r.selectors {
		if col != none {
			cells[kind] = r.t.at(row, col)
			isFilled = isFilled || textAt(cells[kind]) != ""
		}
	}
	if !isFilled && r.t.has(is(discount)) && row > r.t.First.Row+1 {
		return r.selecting(row - 1)
	}
	return cells
}

// lanes returns what some cells select, and its lanes. A fault is told at the given cell, and ok is then false.
func (r *tableReader) lanes(cells selection.Cells, at grid.Spot) (where model.Selection, lanes []int, ok bool) {
	isFilled := slices.ContainsFunc(cells[:], func(at grid.Spot) bool { return textAt(at) != "" })
	if !isFilled && r.t.has(is(selector)) {
		r.Failf(at, "the row does not say which lanes it is for: name a carrier, a place or a lane, or write all")
		return where, nil, false
	}
	if where, ok = r.Names.Read(r.Reading, cells); !ok {
		return where, nil, false
	}
	if lanes, _ = r.Problem.SelectLanes(where); len(lanes) == 0 { // its names have been checked
		r.Failf(at, "%s has no open lane: give it a rate, or delete this row", cell.Quote(where.String()))
	}
	return where, lanes, len(lanes) > 0
}

// quantity reads a cell that holds a quantity. It returns nil for a blank, a dash and "no limit", and after a fault.
func (r *tableReader) quantity(at grid.Spot, u use, of string) *uncertain.Number {
	if textAt(at) == "" {
		return nil
	}
	if u != tierEnd {
		r.Source.Ledger.Touch(at)
	}
	if cell.IsPercentage(at) {
		r.Failf(at, "%s is a percentage, where a quantity is expected: put a share under Min share or Max share", cell.Quote(textAt(at)))
		return nil
	}
	n, meaning, ok := r.Reading.Read(at)
	isCeiling := u == ceiling || u == trucks || u == tierEnd
	switch {
	case !ok, meaning == cell.Empty, meaning == cell.Infinite && isCeiling:
	case meaning == cell.Closed && u == tierEnd, meaning == cell.Closed && u == floor:
	case meaning == cell.Closed && isCeiling:
		r.Failf(at, "%s may mean that %s carries nothing or that it has no limit: write 0 or \"no limit\"", cell.Quote(textAt(at)), of)
	case meaning != cell.Number:
		r.Failf(at, "%s is no quantity: write a number", cell.Quote(textAt(at)))
	case n.Low() >= model.NoLimitFrom && isCeiling:
	default:
		r.CheckQuantity(at, n, "quantity", of)
		return &n
	}
	return nil
}

// share reads a cell that holds a share. It returns nil for a blank, a dash and "no limit", and after a fault.
func (r *tableReader) share(at grid.Spot, u use) *uncertain.Number {
	if textAt(at) == "" {
		return nil
	}
	r.Source.Ledger.Touch(at)
	n, meaning, ok := r.Reading.Read(at)
	if !ok || meaning == cell.Empty || meaning == cell.Closed || meaning == cell.Infinite && u == maxShare {
		return nil
	}
	if meaning != cell.Number || n.Kind() != uncertain.KindExact {
		r.Failf(at, "%s is no share: write one exact percentage, such as 15%%", cell.Quote(textAt(at)))
		return nil
	}
	heading := r.t.text(r.t.First.Row, at.Col)
	share := n.Low()
	switch {
	case cell.IsPercentage(at):
	case unit.In(heading).IsMoney() || at.Cell().Money > 0 || cell.MoneyFormat(at.Cell().Text) != "":
		r.Failf(at, "%s is money, and only a share can come off the freight: write a percentage, or give the lanes bands", cell.Quote(heading))
		return nil
	case !strings.Contains(heading, "%"):
	case r.isInPercent(at.Col, u):
		share /= 100
	case share != 0:
		r.Failf(at, "%s under %s may be %v%% or %.6g%%: write it with its percent sign", cell.Quote(textAt(at)), cell.Quote(heading), share, 100*share)
		return nil
	}
	if share < 0 || share > 1 {
		r.Failf(at, "%s is no share from 0%% to 100%%: write it with its percent sign, as in 15%%", cell.Quote(textAt(at)))
		return nil
	}
	return new(uncertain.Exact(share))
}

// isInPercent reports whether a column that is headed with a percent sign has a number too large for a fraction.
func (r *tableReader) isInPercent(col int, u use) bool {
	if _, known := r.inPercent[u]; !known {
		r.inPercent[u] = slices.ContainsFunc(r.rows(), func(row int) bool {
			n, ok := r.Source.Quiet(r.t.at(row, col).Cell())
			return ok && (n.Low() > 1 || n.Low() == 1 && u == discount) && !cell.IsPercentage(r.t.at(row, col))
		})
	}
	return r.inPercent[u]
}
