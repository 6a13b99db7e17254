package contracts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file says what each column of a table holds.

// use is what a column is read as.
type use uint8

const (
	// words is a column with no numbers that is not known, and foreign one with numbers that are no terms of a contract.
	words use = iota
	foreign
	selector
	naming
	units
	remarks

	floor
	ceiling
	minShare
	maxShare
	trucks
	tierStart
	tierEnd
	discount
)

var useNames = [...]string{
	selector: "Where", naming: "Name", units: "Unit", floor: "Limit (min)", ceiling: "Limit (max)", minShare: "Min share", maxShare: "Max share",
	trucks: "Trucks available", tierStart: "From quantity", tierEnd: "To quantity", discount: "Discount",
}

func (u use) isTerm() bool   { return u >= floor }
func (u use) String() string { return useNames[u] }

type column struct {
	col     int
	heading string
	use     use
	// kind is what a selector selects by.
	kind selection.Column
}

// Heading is a column of a table of contracts, and what it is read as.
type Heading struct {
	Cells      grid.Area
	Text, Role string
}

// Headings lists the columns that are read, from left to right.
func (t *Table) Headings() (headings []Heading) {
	for _, c := range t.columns {
		if c.use.isTerm() || !t.hosted && c.use.String() != "" {
			headings = append(headings, Heading{t.cells(c), c.heading, c.use.String()})
		}
	}
	return headings
}

func (t *Table) has(test func(column) bool) bool { return slices.ContainsFunc(t.columns, test) }

func is(u use) func(column) bool { return func(c column) bool { return c.use == u } }

func selects(kind selection.Column) func(column) bool {
	return func(c column) bool { return c.use == selector && c.kind == kind }
}

func headsWhere(c column) bool { return c.use == selector && label.HeadsWhere(c.heading) }

func givesSupply(c column) bool {
	return c.use != trucks && role.QuantityIn(label.Parse(c.heading)) == role.Supply
}

func (t *Table) countPlaceColumns() (count int) {
	for _, c := range t.columns {
		if c.use == selector && c.kind <= selection.To {
			count++
		}
	}
	return count
}

// leave gives some columns back to the other stages.
func (t *Table) leave(uses ...use) {
	for i, c := range t.columns {
		if slices.Contains(uses, c.use) {
			t.columns[i].use, t.hosted = foreign, true
		}
	}
}

// termIn returns the term that a heading names by itself, or else words.
func termIn(heading string, l label.Label) use {
	share, isShare := label.NamesShare(heading)
	limit, isLimit := label.NamesLimit(heading)
	switch {
	case isShare && share == label.Low:
		return minShare
	case isShare:
		return maxShare
	case l.NamesFleet():
		return trucks
	case l.NamesDiscount():
		return discount
	case isLimit && limit == label.Low:
		return floor
	case isLimit:
		return ceiling
	}
	return words
}

func mayHeadTerm(heading string, l label.Label) bool { return termIn(heading, l) != words }

// isFigure reports whether a text is the label of a setting or of a lone figure, and so no name.
func isFigure(text string) bool {
	_, isSetting := table.SettingName(text)
	l := label.Parse(text)
	return isSetting || l.NamesPayload() || l.Is(label.Objective|label.Supply|label.Demand|label.Total) || label.IsPerDistance(text)
}

func (t *Table) nameSelectors() {
	for i, c := range t.columns {
		kind, isSelector := selection.ColumnFor(c.heading)
		l := label.Parse(c.heading)
		switch {
		case !isSelector, l.Hints(label.Amount) && l.Has(label.From|label.To): // "From quantity" heads no places
			continue
		case kind != selection.Where:
		case l.Has(label.Origin) && !l.Has(label.Target):
			kind = selection.From
		case l.Has(label.Target) && !l.Has(label.Origin):
			kind = selection.To
		}
		t.columns[i].use, t.columns[i].kind = selector, kind
	}
}

// nameColumns reports whether the table may be one of contracts.
func (t *Table) nameColumns(sheetTitle string) bool {
	if t.Last.Row == t.First.Row || t.Last.Col == t.First.Col {
		return false
	}
	t.nameSelectors()
	for i := range t.columns {
		t.columns[i].use = t.useOf(t.columns[i])
	}
	t.nameTiers(sheetTitle)
	t.nameNames()
	t.hosted = t.has(is(foreign))
	if t.has(func(c column) bool { return label.Parse(c.heading).Heads(label.Truck) && c.use == selector }) || t.has(isPerTruck) {
		t.leave(ceiling) // beside a type of truck, a capacity is what one holds
	}
	switch {
	case t.has(is(trucks)):
		return true
	case !t.has(is(selector)):
		return t.has(is(discount)) && !t.hosted && t.speaksOfFreight(sheetTitle)
	case t.has(func(c column) bool { return c.use > ceiling }), t.has(headsWhere), t.has(selects(selection.Carrier)):
		return true
	}
	return label.TitlesLimits(sheetTitle) || label.TitlesLimits(textAt(t.title))
}

// speaksOfFreight reports whether a title says that discounts which name no carriers or lanes are for freight, and not for goods that are sold.
func (t *Table) speaksOfFreight(sheetTitle string) bool {
	return slices.ContainsFunc([]string{sheetTitle, textAt(t.title)}, func(title string) bool {
		l := label.Parse(title)
		return l.NamesDiscount() && l.Has(label.Cost|label.Lane)
	})
}

func isOfTrade(c column) bool {
	l := label.Parse(c.heading)
	return l.Hints(label.Order) || l.Has(label.Sell|label.Buy)
}

func isPerTruck(c column) bool {
	l := label.Parse(c.heading)
	return l.Has(label.Cost) && l.IsPerTruck()
}

func (t *Table) useOf(c column) use {
	l := label.Parse(c.heading)
	hasValues, hasWords := t.holds(c, cell.Value), t.holds(c, cell.Word)
	switch term := termIn(c.heading, l); {
	case term != words && (hasValues || !hasWords || !label.HeadsContractNames(c.heading)):
		return term
	case c.use == selector:
		return selector
	case l.NamesUnits() && !hasValues:
		return units
	case l.Has(label.Remark) && !label.HeadsStatus(c.heading), l.Says(label.Commenting), label.NumbersTiers(c.heading):
		return remarks
	case label.HeadsContractNames(c.heading):
		return naming
	case hasValues:
		return foreign
	}
	return words
}

func (t *Table) holds(c column, class cell.Class) bool {
	const sample = 50
	for row := t.First.Row + 1; row <= min(t.Last.Row, t.First.Row+sample); row++ {
		if t.class(row, c.col) == class {
			return true
		}
	}
	return false
}

// nameTiers finds the edges of the tiers beside a column of discounts. With no lower edge, that is no discount on volume.
func (t *Table) nameTiers(sheetTitle string) {
	if !t.has(is(discount)) {
		return
	}
	namesEnds := t.has(selects(selection.From)) && t.has(selects(selection.To))
	namesLanes := namesEnds || t.has(selects(selection.Carrier)) || t.has(headsWhere)
	if t.has(isOfTrade) || !namesLanes && !t.speaksOfFreight(sheetTitle) {
		t.leave(discount) // it may be one on the goods
		return
	}
	start := t.startOfTiers()
	if start < 0 {
		t.leave(discount)
		return
	}
	t.columns[start].use = tierStart
	if start+1 == len(t.columns) {
		return
	}
	if next := &t.columns[start+1]; next.use != discount && label.Parse(next.heading).EndsTier() && !t.holds(*next, cell.Word) {
		next.use = tierEnd
	}
}

// startOfTiers returns the index of the column with the tiers' lower edges, or -1.
func (t *Table) startOfTiers() int {
	isEdge := func(c column) bool {
		return t.holds(c, cell.Value) && !t.holds(c, cell.Word) && c.use != discount && c.use != remarks
	}
	hasRates := t.has(func(c column) bool { return c.use == foreign && label.Parse(c.heading).NamesRates() })
	start := -1
	for i, c := range t.columns {
		l := label.Parse(c.heading)
		isPlain := l.Has(label.From) && l.Hints(label.Amount|label.Goods)
		switch {
		case !isEdge(c) || !l.StartsTier() || c.use > ceiling:
		case hasRates && !isPlain: // beside rates, "Min quantity" is a floor and "From" a place
		case start < 0 || isPlain:
			start = i
		}
	}
	return start
}

// nameNames takes a column such as Name for the rows' own names, if another says what they are for.
// Where none does, the first column of words is taken to.
func (t *Table) nameNames() {
	isNaming := func(c column) bool { return c.use == selector && label.HeadsContractNames(c.heading) }
	if t.has(func(c column) bool { return c.use == selector && !isNaming(c) }) {
		for i, c := range t.columns {
			if isNaming(c) {
				t.columns[i].use = naming
			}
		}
		return
	}
	if first := &t.columns[0]; first.use == words && t.has(is(trucks)) {
		first.use = selector
	}
}
