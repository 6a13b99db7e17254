package rules

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file holds the rules for the columns of a list of orders.

// orderRules names every column of such a list, other than those of places.
var orderRules = []lineRule{
	{"pinned-line", whatever, pinnedLine, true},
	{"order-amount", unnamed, orderAmount, true},
	{"order-date", unnamed, orderDate, true},
	{"order-product", unnamed, orderProduct, true},
	{"order-detail", unnamed, orderDetail, true},
}

func (l line) orders() *table.Orders { return l.axis.Table.Orders }

func (l line) field() label.OrderField { return l.orders().Fields[l.Index] }

// columnsOf returns the list's columns that hold a field.
func (l line) columnsOf(field label.OrderField) []*facts.Line {
	return slices.DeleteFunc(slices.Clone(l.axis.Lines), func(o *facts.Line) bool { return l.orders().Fields[o.Index] != field })
}

// orderAmount finds the demand among a list's quantities and weights.
func orderAmount(l line) *finding {
	if l.field() != label.OrderedQuantity && l.field() != label.OrderedWeight {
		return nil
	}
	chosen := l.chosenAmount()
	switch {
	case chosen == l.Line:
		return &finding{Role: role.Demand, Reason: "it says how much each line orders"}
	case chosen.Label.WeighsOnePiece() && l.Index == l.orders().Column(label.OrderedQuantity):
		return &finding{Role: role.Description, Reason: "it counts the pieces, whose weight another column has"}
	case chosen.Reason == facts.IsPinned, chosen.Label.NamesWeight() && l.field() == label.OrderedQuantity:
		return &finding{Role: role.Description, Reason: "another column has the amounts that are planned"}
	}
	return aside("another column, " + chosen.Heading + ", was read as the amount that is ordered")
}

// chosenAmount takes a weight before a count if the problem is one of weights, and it is clear whether that is a line's or one piece's.
func (l line) chosenAmount() *facts.Line {
	if pinned := l.axis.Table.Column(role.Demand); pinned != nil {
		return pinned
	}
	preferring := func(columns []*facts.Line, test func(*facts.Line) bool) *facts.Line {
		return columns[max(0, slices.IndexFunc(columns, test))]
	}
	quantities, weights := l.columnsOf(label.OrderedQuantity), l.columnsOf(label.OrderedWeight)
	if len(weights) > 0 {
		weight := preferring(weights, func(o *facts.Line) bool { return o.Label.IsGross() })
		if weight.Label.WeighsOnePiece() {
			weight = preferring(weights, func(o *facts.Line) bool { return !o.Label.WeighsOnePiece() })
		}
		if len(quantities) == 0 || l.isProblemOfWeights() && (weight.Label.WeighsOnePiece() || l.weighsWholeLines(weight)) {
			return weight
		}
	}
	isOrdered := func(o *facts.Line) bool { return o.Label.Has(label.Demand) && !o.Label.Says(label.Orders) }
	if !slices.ContainsFunc(quantities, isOrdered) {
		return preferring(quantities, func(o *facts.Line) bool { return o.Label.Stem != "amount" && !o.Label.Says(label.Orders) })
	}
	return preferring(quantities, isOrdered)
}

// isProblemOfWeights reports whether the rates or the supplies of another table speak of a weight.
func (l line) isProblemOfWeights() bool {
	statesMass := func(text string) bool {
		u := unit.In(text)
		return u.Of.IsMass() || u.PerGoods.IsMass()
	}
	return slices.ContainsFunc(keys.Around(l.axis.book.Tables, l.axis.Table.Index), func(t *facts.Table) bool {
		if t.Orders != nil {
			return false
		}
		ofProblem := func(o *facts.Line) bool {
			isRelevant := o.Label.Has(label.Cost|label.Supply) || o.Label.IsMoneyPerUnit() || t.Routes != nil
			return isRelevant && statesMass(o.Heading) || t.Routes != nil && o.Label.BandEdge() != label.Whole
		}
		return t.Cols.Has(ofProblem) || slices.ContainsFunc(t.Titles, func(title table.Title) bool { return statesMass(title.Text) })
	})
}

// weighsWholeLines reports whether a weight is no weight of one piece, which would be the same in all the lines of a product.
func (l line) weighsWholeLines(weight *facts.Line) bool {
	product := l.orders().Column(label.OrderedProduct, label.Item)
	if product < 0 {
		return weight.Label.WeighsWholeLine()
	}
	first, repeats := map[grid.Content]grid.Content{}, false
	for _, row := range l.orders().Rows {
		name, own := l.axis.Table.Grid.At(grid.Pos{Row: row, Col: product}).Content(), weight.Spot(row).Cell().Content()
		earlier, seen := first[name]
		if seen && earlier != own {
			return true
		}
		first[name], repeats = own, repeats || seen
	}
	return !repeats && weight.Label.WeighsWholeLine()
}

// orderDate finds the column that puts each line in its period: the day on which the goods move, or else any date, or else a period.
func orderDate(l line) *finding {
	if l.Index != l.orders().Column(label.ShipDate, label.OrderDate, label.OrderPeriod) {
		return nil
	}
	return &finding{Role: role.Date, Reason: "it puts each line in its period"}
}

// orderProduct finds the column of products: the one whose names another table has, or else the first that numbers no lines.
func orderProduct(l line) *finding {
	columns := append(l.columnsOf(label.OrderedProduct), l.columnsOf(label.Item)...)
	if !slices.Contains(columns, l.Line) {
		return nil
	}
	chosen := slices.IndexFunc(columns, l.sharesProducts)
	if chosen < 0 {
		chosen = slices.IndexFunc(columns, func(o *facts.Line) bool {
			return o.Textual || l.orders().Fields[o.Index] != label.Item || !startsLikeLineNumbers(o)
		})
	}
	if chosen < 0 || columns[chosen] != l.Line {
		return nil
	}
	return &finding{Role: role.Product}
}

func startsLikeLineNumbers(l *facts.Line) bool {
	first := l.Spot(l.Axis.Table.Orders.Rows[0]).Cell().String()
	return slices.Contains([]string{"1", "10"}, label.Unpadded(first)) || l.Label.Hints(label.Order)
}

// sharesProducts reports whether a column has a name that another table lists as a product.
func (l line) sharesProducts(column *facts.Line) bool {
	own := map[string]bool{}
	for _, row := range l.axis.other.Lines {
		own[label.Key(column.Spot(row.Index).Cell().String())] = true
	}
	isOwn := func(name string) bool { return own[label.Key(name)] }
	for _, t := range keys.Around(l.axis.book.Tables, l.axis.Table.Index) {
		for _, other := range t.Columns() {
			if t.Orders != nil || role.KeyIn(other.Heading, other.Label) != role.Product {
				continue
			}
			for _, c := range t.Grid.In(other.Cells().Rect) {
				if isOwn(c.String()) || slices.ContainsFunc(label.Listed(c.Text), isOwn) {
					return true
				}
			}
		}
	}
	return false
}

// orderDetail names all other columns. One that has the heading of a price or a cost of its customer is left for the audit.
func orderDetail(l line) *finding {
	switch r := role.In(l.Label); {
	case l.field() == label.OrderNumber || l.field() == label.DocumentNumber:
		return &finding{Role: role.Description, Reason: "it numbers the orders"}
	case l.field() == label.OrderStatus || l.field() == label.CancelFlag:
		return &finding{Role: role.Description, Reason: "it says which lines are cancelled"}
	case !l.Textual && (r.IsPrice() || r.IsCost()):
		return aside("it differs among the lines of one customer, so it is no " + r.Noun() + " of that place")
	}
	return &finding{Role: role.Description, Reason: "it describes the order lines"}
}
