package rules

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

type lineRule struct {
	name  string
	asked func(role.Role) bool
	judge func(l line) *finding
	// final is set if no later rule is asked about a line that this one has named.
	final bool
}

// lineRules holds the rules for the rows and columns of a table that is no route list.
var lineRules = []lineRule{
	// What the user, the header or a formula proves
	{"pinned-line", whatever, pinnedLine, true},
	{"sub-column", whatever, subColumn, true},
	{"formula-over-body", whatever, formulaOverBody, true},
	{"before-signs", whatever, beforeSigns, true},

	// What a heading says
	{"place-in-heading", unnamed, placeInHeading, true},
	{"one-period", unnamed, onePeriod, true},
	{"titled-period", unnamed, titledPeriod, true},
	{"stock-label", unnamed, stockLabel, true},
	{"under-stock-title", unnamed, underStockTitle, true},
	{"beside-holding-cost", unnamed, besideHoldingCost, true},
	{"attribute-label", unnamed, attributeLabel, false},
	{"key-label", unnamed, keyLabel, false},
	{"reference-column", unnamed, referenceColumn, true},
	{"value-of-goods", unnamed, valueOfGoods, true},
	{"order-numbers", unnamed, orderNumbers, true},
	{"quantity-label", unnamed, quantityLabel, false},
	{"code-column", unnamed, codeColumn, false},
	{"aside-word", unnamed, asideWord, false},
	{"one-product", unnamed, oneProduct, false},
	{"loose-label", unnamed, looseLabel, false},
	{"sum-of-periods", quantities, sumOfPeriods, true},

	// What a heading says wrongly, or only in part
	{"misplaced-label", quantities, misplacedLabel, false},
	{"misplaced-label", quantities, misplacedLabel, false}, // one that is put right may show up another across it
	{"own-quantity", named, ownQuantity, false},
	{"plant-size", named, plantSize, false},
	{"unit-cost", setAside, unitCost, false},
	{"typed-quantity", whatever, typedQuantity, false},
	{"after-signs", whatever, afterSigns, false},
	{"list-title", whatever, listTitle, false},
	{"both-sides", whatever, bothSides, false},
	{"outranked", quantities, outranked, false},
	{"feeds-quantity", quantities, feedsQuantity, true},
	{"lone-figure", role.Role.OfPlace, loneFigure, false},

	// What a table still lacks, and what it has too much of
	{"hinted-border", unnamed, hintedBorder, false},
	{"borders-of-ones", unnamed, bordersOfOnes, false},
	{"unlabelled-border", unnamed, unlabelledBorder, false},
	{"beyond-places", unnamed, beyondPlaces, false},
	{"amid-places", setAside, amidPlaces, false},
	{"listed-elsewhere", named, listedElsewhere, false},
	{"namesake", named, namesake, false},
}

// columnRules holds the rules for the columns of a route list. One that none of them names has a number for each lane.
var columnRules = []lineRule{
	{"pinned-column", whatever, pinnedColumn, true},
	{"card-column", unnamed, cardColumn, true},
	{"key-label", unnamed, keyLabel, false},
	{"reference-column", unnamed, referenceColumn, true},
	{"other-rate", unnamed, otherRate, true},
	{"column-of-dates", unnamed, columnOfDates, false},
	{"coordinate-column", unnamed, coordinateColumn, false},
	{"column-of-flags", unnamed, columnOfFlags, true},
	{"column-of-words", unnamed, columnOfWords, false},
	{"row-numbers", unnamed, rowNumbers, false},
	{"one-period", unnamed, onePeriod, true},
	{"stock-label", unnamed, stockLabel, true},
	{"repeated-quantity", unnamed, repeatedQuantity, false},
	{"repeated-attribute", unnamed, repeatedAttribute, false},
	{"outranked", quantities, outranked, false},
	{"rates-of-period", unnamed, ratesOfPeriod, false},
}

// edge is how many lines at each end of an axis may be labelled ones.
const edge = 16

// line is the subject of a line rule.
type line struct {
	*facts.Line
	axis *axis
}

// axis is a table's rows or columns, with a summary of the roles that they have so far.
type axis struct {
	*facts.Axis
	book  *facts.Book
	other *axis
	names nameIndex
	final map[*facts.Line]bool

	// places counts the lines whose headings are names. first and last are the first and last that surely are, or −1.
	places, first, last int
	// beyond is the first line with numbers for the other axis's places that follows a place, or else the number of lines.
	beyond int
	// quantities lists the lines near the edges that hold a quantity or a price.
	quantities []line
	// claimants lists the first lines whose headings have the words of a quantity.
	claimants []line

	// What the headings and the title say of periods is kept, once it has been asked for.
	dated      map[*facts.Line]dating
	titled     *finding
	ofLaneEnds *bool
}

func nameLines(ctx context.Context, book *facts.Book) {
	var tables, routeLists, orderLists []*axis
	for _, t := range book.Tables {
		cols, rows := newAxis(book, t.Cols), newAxis(book, t.Rows)
		cols.other, rows.other = rows, cols
		switch {
		case t.Orders != nil:
			orderLists = append(orderLists, cols)
			continue
		case t.Routes != nil:
			routeLists = append(routeLists, cols)
		default:
			tables = append(tables, cols, rows)
		}
		for _, l := range t.Names[min(1, len(t.Names)):] {
			if r := role.KeyIn(l.Heading, l.Label); r != role.None {
				l.Finding = finding{Role: r, Rule: "key-label"}
			}
		}
	}
	indexNames(book, tables)
	for _, rule := range columnRules {
		rule.apply(ctx, routeLists)
	}
	for _, rule := range orderRules {
		rule.apply(ctx, orderLists)
	}
	for _, rule := range lineRules {
		rule.apply(ctx, tables)
	}
}

func (rule lineRule) apply(ctx context.Context, axes []*axis) {
	type verdict struct {
		line
		found *finding
	}
	var verdicts []verdict
	for _, a := range axes {
		if ctx.Err() != nil {
			return
		}
		for _, l := range a.Lines {
			if !rule.asked(l.Role) || l.Rule != "" && a.final[l] {
				continue
			}
			if f := rule.judge(line{l, a}); f != nil {
				verdicts = append(verdicts, verdict{line{l, a}, f})
			}
		}
	}
	for _, v := range verdicts {
		v.found.Rule = rule.name
		v.Finding, v.axis.final[v.Line] = *v.found, rule.final
	}
	for i, v := range verdicts {
		if i == 0 || v.axis != verdicts[i-1].axis {
			v.axis.summarise()
		}
	}
}

func newAxis(book *facts.Book, lines *facts.Axis) *axis {
	a := &axis{Axis: lines, book: book, final: map[*facts.Line]bool{}}
	for _, l := range a.Lines {
		if len(a.claimants) <= edge && l.Label.Has(label.Supply|label.Demand|label.Price|label.Cost) && role.QuantityIn(l.Label) != role.None {
			a.claimants = append(a.claimants, line{l, a})
		}
	}
	a.summarise()
	return a
}

func (a *axis) summarise() {
	a.places, a.first, a.last, a.beyond, a.quantities = 0, -1, -1, len(a.Lines), nil
	for i, own := range a.Lines {
		switch l := (line{own, a}); {
		case l.Role == role.None:
			a.places++
			if l.Heading != "" && !l.Textual && !l.Label.Has(label.Total) {
				a.last = i
			}
			if a.first < 0 {
				a.first = a.last
			}
		case l.Role.OfPlace():
			if a.places > 0 {
				a.beyond = min(a.beyond, i)
			}
			if l.Role.IsQuantity() && l.nearEdge() {
				a.quantities = append(a.quantities, l)
			}
		}
	}
}

func (a *axis) line(i int) line { return line{a.Lines[i], a} }

// hasSide reports whether a line holds a quantity of sources, or of destinations.
func (a *axis) hasSide(source bool) bool {
	return slices.ContainsFunc(a.quantities, func(l line) bool { return l.Role.OfSource() == source })
}

// hasRole reports whether a line holds a certain quantity.
func (a *axis) hasRole(r role.Role) bool {
	return slices.ContainsFunc(a.quantities, func(l line) bool { return l.Role == r })
}

// isList reports whether the axis is the places of a table that holds nothing but their quantities.
func (a *axis) isList() bool { return a.other.places == 0 && len(a.other.quantities) > 0 }

func (l line) nearEdge() bool { return l.N < edge || l.N >= len(l.axis.Lines)-edge }

// number returns what the line has where it crosses another, if that is a number.
func (l line) number(cross *facts.Line) (float64, bool) {
	return l.axis.book.Number(l.Spot(cross.Index))
}

// otherQuantity reports whether another line of the same axis holds a quantity.
func (l line) otherQuantity() bool {
	return slices.ContainsFunc(l.axis.quantities, func(o line) bool { return o != l })
}

// crosses reports whether the line has a value in one of the other axis's quantities, as a place does.
func (l line) crosses() bool {
	return slices.ContainsFunc(l.axis.other.quantities, func(o line) bool {
		switch l.Class(o.Line) {
		case cell.Blank, cell.Dash:
			return false
		case cell.Word:
			return !l.Textual
		}
		return true
	})
}

// filled counts the places of the other axis that have a number in the line.
func (l line) filled() (count int) {
	for _, o := range l.axis.other.Lines {
		if o.Role == role.None && l.Class(o) == cell.Value {
			count++
		}
	}
	return count
}

// place makes a line's heading a name.
func (l line) place(reason string) *finding { return &finding{Bound: l.SubBound, Reason: reason} }
