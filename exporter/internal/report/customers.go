package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// customerColumn is a column of the Customers sheet. Sum is nil if it has no total.
type customerColumn struct {
	table.Column
	cell func(*result.Served) table.Cell
	sum  func(*result.Served) float64
}

func (r *report) customersSheet() {
	if r.Serving == nil || len(r.Serving.Customers) == 0 || r.byPaper() {
		return
	}
	pg := r.newPage("Customers", "Why each customer is served from there", "Each customer's path, its cost to serve, and its next best source.")
	rows, cut := r.kept(len(r.Serving.Customers))
	pg.add(table.Section{Paragraphs: table.Paragraphs(table.Lead, r.servingSentence())})
	pg.add(table.Section{Paragraphs: table.Notes(r.servingNote(), r.nextSourceNote(), cut), Table: r.customerTable(rows)})
	pg.add(r.unassigned()...)
	r.publish(pg)
}

// earns reports whether the customers bring money in, so that each has a profit.
func (r *report) earns() bool { return r.p.Maximizes(r.p.MoneyObjective) }

// servedTotal returns a customer's part of the money objective's total.
func (r *report) servedTotal(s *result.Served) float64 {
	if r.earns() {
		return s.Earned - s.Cost.Total()
	}
	return s.Cost.Total()
}

func (r *report) servingSentence() string {
	served := slices.DeleteFunc(slices.Clone(r.Serving.Customers), func(s result.Served) bool { return s.Quantity == 0 })
	if len(served) == 0 {
		return "No customer receives anything."
	}
	o := r.p.MoneyObjective
	perUnit := func(s result.Served) float64 { return r.servedTotal(&s) / s.Quantity }
	format := func(v float64) string { return r.formatOf(o)(toCents(v)) }
	total, units := 0.0, 0.0
	for _, s := range served {
		total, units = total+r.servedTotal(&s), units+s.Quantity
	}
	byCost := func(a, b result.Served) int { return cmp.Compare(perUnit(a), perUnit(b)) }
	least, most := slices.MinFunc(served, byCost), slices.MaxFunc(served, byCost)
	text := "For each " + r.unit.One() + " delivered, the " + noun(r.p, o) + " is " + format(total/units)
	if !differ(perUnit(least), perUnit(most)) {
		return text + "."
	}
	at := func(s result.Served) string {
		return format(perUnit(s)) + " at " + qualified(words.Name(s.Name), words.Name(s.Product))
	}
	return text + " on average: from " + at(least) + " to " + at(most) + "."
}

// toCents keeps three digits of a figure below 1.
func toCents(v float64) float64 {
	if math.Abs(v) < 1 {
		return rough(v)
	}
	return math.Round(100*v) / 100
}

func (r *report) servingNote() string {
	return join("The cost to serve follows the goods: each place passes on the average cost of what it has, with its own costs spread over what it ships.", r.atCentreNote())
}

func (r *report) nextSourceNote() string {
	if r.Sensitivity == nil {
		return "The next best sources are left out, with the sensitivity analysis that they come from."
	}
	note := "The extra is what the first " + r.unit.One() + " from the next best source would lose, with the other shipments planned again."
	if r.hasSites() {
		note += " Only the open sites count, and their fixed costs are paid either way."
	}
	if slices.ContainsFunc(r.Serving.Customers, func(s result.Served) bool { return s.Next != nil && s.Next.Charge > 0 }) {
		note += " It includes what the lane pays once, such as its first truck."
	}
	if slices.ContainsFunc(r.Serving.Customers, func(s result.Served) bool { return s.Next != nil && s.Next.Extra < 0 }) {
		note += " Below zero, one " + r.unit.One() + " would gain, but the customer must have one source."
	}
	if r.hasSeveralObjectives() {
		note += " It weighs all the objectives, in the units of the first."
	}
	return note
}

func (r *report) customerTable(rows int) *table.Table {
	all, columns := r.Serving.Customers, r.customerColumns()
	t := &table.Table{Name: "customers", Columns: table.Columns(table.Names, r.withProductTitle("Customer")...), Filter: true, Labels: 1}
	footer := append(table.Strings("All"), make([]table.Cell, len(t.Columns)-1)...)
	for _, column := range columns {
		t.Columns, footer = append(t.Columns, column.Column), append(footer, table.Cell{})
		if column.sum == nil {
			continue
		}
		total := column.cell(&all[0])
		total.Value = 0
		for i := range all {
			total.Value += column.sum(&all[i])
		}
		total.Value = words.Tidy(total.Value)
		footer[len(footer)-1] = total.With(table.Plain)
	}
	t.Footer = [][]table.Cell{footer}
	t.Rows = table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
		cells = r.placeCells(cells, all[i].Name, all[i].Product)
		for _, column := range columns {
			cells = append(cells, column.cell(&all[i]))
		}
		return cells
	})
	return t
}

// customerColumns leaves out of the workbook the columns that say nothing for this problem.
func (r *report) customerColumns() (columns []customerColumn) {
	all, money := r.Serving.Customers, amountOf(r.p.MoneyObjective)
	some := func(has func(result.Served) bool) bool { return r.full || slices.ContainsFunc(all, has) }
	add := func(title string, content table.Content, cell func(*result.Served) table.Cell) {
		columns = append(columns, customerColumn{Column: table.Column{Title: title, Content: content}, cell: cell})
	}
	addSum := func(title string, cell func(float64) table.Cell, value func(*result.Served) float64) {
		add(title, table.Figures, func(s *result.Served) table.Cell { return cell(value(s)) })
		columns[len(columns)-1].sum = value
	}
	add("Served by way of", table.Names, func(s *result.Served) table.Cell { return table.String(r.pathOf(s)) })
	addSum(r.unit.Title(), quantity, func(s *result.Served) float64 { return s.Quantity })
	if some(func(s result.Served) bool { return s.Shortage > 0 }) {
		addSum("Short", quantity, func(s *result.Served) float64 { return s.Shortage })
	}
	if some(func(s result.Served) bool { return s.Distance != nil }) {
		add(r.distanceTitle(), table.Figures, func(s *result.Served) table.Cell { return r.distanceCell(s.Distance) })
	}
	if r.full {
		addSum("Transport", money, func(s *result.Served) float64 { return s.Cost.Transport })
		addSum("Handling and production", money, func(s *result.Served) float64 { return s.Cost.Handling })
		addSum("Fixed costs", money, func(s *result.Served) float64 { return s.Cost.Fixed })
		addSum("Purchases", money, func(s *result.Served) float64 { return s.Cost.Purchase })
		addSum("Holding", money, func(s *result.Served) float64 { return s.Cost.Holding })
	}
	if !r.earns() || some(func(s result.Served) bool { return s.Cost.Total() != 0 }) {
		addSum("Cost to serve", money, func(s *result.Served) float64 { return s.Cost.Total() })
	}
	if r.earns() {
		addSum("Profit", money, r.servedTotal)
	}
	add("For each "+r.unit.One(), table.Figures, func(s *result.Served) table.Cell {
		if s.Quantity == 0 {
			return table.Cell{}
		}
		return rate(r.servedTotal(s) / s.Quantity).InMoney(r.p.MoneyObjective == 0).With(table.Strong)
	})
	if r.full || r.Sensitivity != nil {
		add("Next best source", table.Figures, r.nextSourceCell)
		add("Extra for each "+r.unit.One(), table.Figures, extraCell)
	}
	return columns
}

// distanceTitle keeps a great circle from passing for the kilometres of a rate card.
func (r *report) distanceTitle() string {
	if r.Serving.StraightLines {
		return "Straight-line km"
	}
	return "Distance"
}

func (r *report) distanceCell(distance *float64) table.Cell {
	switch {
	case distance == nil:
		return table.Cell{}
	case r.full:
		return quantity(*distance)
	}
	return table.Number(table.General, rough(*distance))
}

func (r *report) nextSourceCell(s *result.Served) table.Cell {
	switch {
	case s.Next != nil:
		return table.String(s.Next.Name)
	case r.full || s.Quantity == 0:
		return table.Cell{}
	}
	return table.String("none").With(table.Muted)
}

func extraCell(s *result.Served) table.Cell {
	if s.Next == nil {
		return table.Cell{}
	}
	return rate(s.Next.Extra)
}

// pathOf returns "Lille + Metz → Lyon DC", or for several sources "Lille → Lyon DC (60%); Metz (40%)".
func (r *report) pathOf(s *result.Served) string {
	const mostShown = 3
	if len(s.From) == 0 && s.Quantity > 0 {
		return "its own supply or stock"
	}
	received, shown := 0.0, len(s.From)
	for _, supplier := range s.From {
		received += supplier.Quantity
	}
	if !r.full {
		shown = min(shown, mostShown)
	}
	var paths []string
	for _, supplier := range s.From[:shown] {
		path := supplier.Name
		for _, tier := range supplier.Upstream {
			if len(tier) > mostShown && !r.full {
				tier = append(slices.Clone(tier[:mostShown-1]), words.Number(float64(len(tier)-mostShown+1))+" more")
			}
			path = strings.Join(tier, " + ") + arrow + path
		}
		if len(s.From) > 1 {
			path += " (" + words.Percent(supplier.Quantity/received) + ")"
		}
		paths = append(paths, path)
	}
	if more := len(s.From) - shown; more > 0 {
		paths = append(paths, words.Number(float64(more))+" more")
	}
	return strings.Join(paths, "; ")
}

// unassigned shows how the customers add up to the plan's total, if they are not all of it.
func (r *report) unassigned() []table.Section {
	o, rest := r.p.MoneyObjective, r.Serving.Unassigned
	money, sign := amountOf(o), 1.0
	if r.earns() {
		sign = -1
	}
	customers := 0.0
	for i := range r.Serving.Customers {
		customers += r.servedTotal(&r.Serving.Customers[i])
	}
	rows := [][]table.Cell{{table.String("The customers"), money(customers)}}
	add := func(label string, cost float64) {
		if differ(customers+cost, customers) {
			rows = append(rows, []table.Cell{table.String(label), money(sign * cost)})
		}
	}
	add("Unmet demand", rest.Shortage)
	add("Open sites that ship nothing", rest.IdleSites)
	add("Stock left at the end", rest.StockLeft)
	add("Other costs", rest.Other)
	if len(rows) == 1 {
		return nil
	}
	return []table.Section{{Heading: "How it adds up", Table: &table.Table{
		Name: "customers-sum", Columns: table.Header(1, "Part", "Amount"), Rows: table.Fixed(rows...),
		Footer: [][]table.Cell{{table.String(words.Capital(r.totalOf(o))), money(r.Central.Totals[o][0])}},
	}}}
}
