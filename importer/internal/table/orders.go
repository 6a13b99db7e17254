package table

import (
	"context"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// Orders is where the lines of a list of orders stand. Such a list is known by its header, so no column can cut it short.
//
// It may have a million lines, and the keys need each name but once. So the table's Rows hold only the
// first and the last line, and those that bring a new name of a place or a product.
type Orders struct {
	// Rows holds every line, and at least one.
	Rows []int
	// Fields says what each column holds, by its index.
	Fields map[int]label.OrderField
}

// Column returns the first column that holds one of some fields, tried in their order, or −1.
func (o *Orders) Column(fields ...label.OrderField) int {
	for _, field := range fields {
		if columns := o.Columns(field); len(columns) > 0 {
			return columns[0]
		}
	}
	return none
}

// Columns returns the columns that hold some fields: those of the first from left to right, then those of the next.
func (o *Orders) Columns(fields ...label.OrderField) (columns []int) {
	for _, field := range fields {
		start := len(columns)
		for col, own := range o.Fields {
			if own == field {
				columns = append(columns, col)
			}
		}
		slices.Sort(columns[start:])
	}
	return columns
}

// Places returns the columns that may say where a line goes, the likeliest first.
func (o *Orders) Places() []int { return o.Columns(label.ShipTo, label.Customer, label.Whereabouts) }

// Amounts returns the columns that may say how much is ordered.
func (o *Orders) Amounts() []int { return o.Columns(label.OrderedQuantity, label.OrderedWeight) }

// orderList returns the list of orders that has its first value at the seed, or nil.
func (s scanner) orderList(ctx context.Context, seed grid.Pos, sheet Title) *Table {
	f := frame{scanner: s, seed: seed, header: seed.Row - 1}
	if f.header > 0 && f.text(at(f.header, seed.Col)) == "" && f.text(at(f.header, seed.Col+1)) == "" {
		f.header--
	}
	first, last := f.headerRun()
	if last-first < 2 || last-first > 2*widest {
		return nil
	}
	f.t = &Table{Area: grid.Area{Grid: s.g, Rect: grid.Span(at(f.header, first), at(seed.Row, last))}, Sheet: sheet}
	f.t.Orders = f.orderFields(first, last)
	if f.t.Orders == nil {
		return nil
	}
	if f.addTitlesAbove(); f.mayCountOrders() || !f.isOrderList() {
		return nil
	}
	f.findOrderLines(ctx)
	if len(f.t.Orders.Rows) == 0 || f.hasNumbersOfPlaces() {
		return nil
	}
	f.nameOrderLines()
	return f.t
}

// headerRun returns the columns that have a heading, without a gap, on both sides of the seed.
func (f *frame) headerRun() (first, last int) {
	isHeaded := func(col int) bool {
		p := at(f.header, col)
		return f.class(p) == cell.Word && !f.claimed.Has(p) || f.ignores(p)
	}
	first, last = f.seed.Col, f.seed.Col
	if f.header < 0 || !isHeaded(first) && !isHeaded(first+1) { // row numbers need no heading
		return first, last
	}
	for first > 0 && isHeaded(first-1) {
		first--
	}
	for last-first <= 2*widest && isHeaded(last+1) {
		last++
	}
	return first, last
}

// orderFields reads the header. It returns nil if a heading belongs to some other kind of table.
func (f *frame) orderFields(first, last int) *Orders {
	o := &Orders{Fields: map[int]label.OrderField{}}
	for col := first; col <= last; col++ {
		heading := f.text(at(f.header, col))
		l, field := label.Parse(heading), label.OrderFieldIn(heading)
		isAmount := field == label.OrderedQuantity || field == label.OrderedWeight
		switch {
		case l.Is(label.Supply) && field != label.OrderedProduct, l.Says(label.Scenario):
			return nil
		case l.Bound() != label.Whole && (isAmount || l.IsBound() && !l.Hints(label.Carrier)):
			return nil // its demands are intervals, or have floors
		case isAmount && !f.startsWithValue(col):
			field = label.OtherField
		}
		if heading != "" {
			o.Fields[col] = field
		}
	}
	return o
}

func (f *frame) startsWithValue(col int) bool {
	for row := f.seed.Row; row < f.seed.Row+probeSize; row++ {
		if class := f.class(at(row, col)); class == cell.Value || class == cell.Word {
			return class == cell.Value
		}
	}
	return false
}

// mayCountOrders reports whether an undated list has numbers under a bare "Order", which the rules may find to be its quantities.
func (f *frame) mayCountOrders() bool {
	o := f.t.Orders
	col := o.Column(label.OrderNumber)
	if col == none || o.Column(label.ShipDate, label.OrderDate) != none {
		return false
	}
	heading := f.label(at(f.header, col))
	isBare := heading.Is(label.Demand) && !heading.Hints(label.Code) && !strings.Contains(f.text(at(f.header, col)), "#")
	return isBare && f.startsWithValue(col)
}

// isOrderList reports whether the header has all that an order needs, and something says that the lines are orders.
func (f *frame) isOrderList() bool {
	o := f.t.Orders
	if len(o.Places()) == 0 || len(o.Amounts()) == 0 {
		return false
	}
	numbered := o.Column(label.OrderNumber) != none
	if !numbered && o.Column(label.DocumentNumber, label.ShipDate, label.OrderDate) == none {
		return false
	}
	titled := slices.ContainsFunc(f.t.AllTitles(), func(t Title) bool { return t.Label.TitlesOrders() })
	if o.Column(label.ShipFrom) != none {
		return titled && o.Column(label.OrderNumber, label.DocumentNumber) != none // else it is a list of lanes, or of shipments
	}
	saysDemand := func(col int) bool { return f.label(at(f.header, col)).Has(label.Demand) }
	return numbered || titled || slices.ContainsFunc(o.Amounts(), saysDemand)
}

// findOrderLines takes rows down to a wide gap or to something else. It passes over totals, and over the header where it comes again.
func (f *frame) findOrderLines(ctx context.Context) {
	o := f.t.Orders
	place, amounts := o.Places()[0], o.Amounts()
	for row, gap := f.seed.Row, 0; gap <= widestGap && (row%(1<<16) != 0 || ctx.Err() == nil); row++ {
		hasAmount := slices.ContainsFunc(amounts, func(col int) bool { return f.class(at(row, col)) == cell.Value })
		hasPlace := f.g.At(at(row, place)).Kind != grid.Blank
		switch {
		case f.claimed.Has(at(row, place)):
			return
		case f.isBlank(row):
			if !f.ignores(at(row, place)) {
				gap++
			}
			continue
		case !hasAmount && f.text(at(row, place)) == f.text(at(f.header, place)) && f.text(at(row, amounts[0])) == f.text(at(f.header, amounts[0])):
		case f.isSparse(row) && f.saysTotal(row, hasPlace):
		case gap > 0 && (!hasAmount || !hasPlace || f.isSparse(row)), !hasAmount && f.startsSomethingElse(row):
			return
		default:
			o.Rows = append(roomy(o.Rows), row)
		}
		f.t.Rect, gap = f.t.With(at(row, place)), 0
	}
}

func (f *frame) filledIn(row int) (count int) {
	for col := f.t.First.Col; col <= f.t.Last.Col; col++ {
		if f.g.At(at(row, col)).Kind != grid.Blank {
			count++
		}
	}
	return count
}

func (f *frame) isBlank(row int) bool { return f.filledIn(row) == 0 }

// isSparse reports whether a row has fewer cells than the first line.
func (f *frame) isSparse(row int) bool { return f.filledIn(row) < f.filledIn(f.seed.Row) }

// saysTotal reports whether a row has a word such as Total, or nothing but its sums.
func (f *frame) saysTotal(row int, hasPlace bool) bool {
	onlySums := !hasPlace
	for p, c := range f.g.In(grid.Span(at(row, f.t.First.Col), at(row, f.t.Last.Col))) {
		field := f.t.Orders.Fields[p.Col]
		if l := label.Parse(c.Text); l.Has(label.Total) && (l.Plain || !f.hasNumberOrDate(row)) {
			return true
		}
		isSum := field == label.OrderedQuantity || field == label.OrderedWeight || field == label.OtherField
		onlySums = onlySums && isSum && cell.Classify(c) == cell.Value
	}
	return onlySums && f.isBlank(row+1)
}

func (f *frame) hasNumberOrDate(row int) bool {
	columns := f.t.Orders.Columns(label.OrderNumber, label.DocumentNumber, label.ShipDate, label.OrderDate)
	return slices.ContainsFunc(columns, func(col int) bool { return f.class(at(row, col)) == cell.Value })
}

// startsSomethingElse reports whether a row with no amount is a setting, a note or another header, and no faulty line.
func (f *frame) startsSomethingElse(row int) bool {
	first := at(row, f.t.First.Col)
	if _, isSetting := SettingName(f.text(first)); isSetting || f.filledIn(row) == 1 {
		return true
	}
	return f.label(first).Plain && f.label(at(row, first.Col+1)).Plain
}

// hasNumbersOfPlaces reports whether a column such as "Sell price" gives each place one number, as in any list of places.
func (f *frame) hasNumbersOfPlaces() bool {
	o := f.t.Orders
	return slices.ContainsFunc(o.Columns(label.OtherField), func(col int) bool {
		r := role.In(f.label(at(f.header, col)))
		return r.OfPlace() && !r.IsDemand() && f.isSameForEachPlace(col)
	})
}

func (f *frame) isSameForEachPlace(col int) bool {
	place, first := f.t.Orders.Places()[0], map[grid.Content]grid.Content{}
	for _, row := range f.t.Orders.Rows {
		name, own := f.g.At(at(row, place)).Content(), f.g.At(at(row, col)).Content()
		if earlier, seen := first[name]; seen && earlier != own {
			return false
		}
		first[name] = own
	}
	return true
}

// nameOrderLines gives the table its columns, and the rows that stand for all.
func (f *frame) nameOrderLines() {
	t, o := f.t, f.t.Orders
	lineAt := func(col int) Line {
		heading := f.text(at(f.header, col))
		return Line{Index: col, Heading: heading, At: at(f.header, col), Label: label.Parse(heading), Textual: !f.startsWithValue(col)}
	}
	t.Rows.Tiers, t.Cols = o.Places(), Axis{Across: true, Tiers: []int{f.header}}
	for _, col := range t.Rows.Tiers {
		names := lineAt(col)
		names.Textual = true
		t.Names = append(t.Names, names)
	}
	for col := t.First.Col; col <= t.Last.Col; col++ {
		if _, headed := o.Fields[col]; headed && !slices.Contains(t.Rows.Tiers, col) {
			t.Cols.Lines = append(t.Cols.Lines, lineAt(col))
		}
	}
	type name struct {
		col int
		grid.Content
	}
	keyed, seen := append(o.Places(), o.Columns(label.OrderedProduct, label.Item)...), map[name]bool{}
	for i, row := range o.Rows {
		isNeeded := i == 0 || i == len(o.Rows)-1
		for _, col := range keyed {
			if own := (name{col, f.g.At(at(row, col)).Content()}); !seen[own] {
				seen[own], isNeeded = true, true
			}
		}
		if p := at(row, t.Rows.Tiers[0]); isNeeded {
			t.Rows.Lines = append(roomy(t.Rows.Lines), Line{Index: row, Heading: f.text(p), At: p})
		}
	}
}
