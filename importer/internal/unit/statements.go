package unit

import (
	"iter"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Role says which parts of a unit matter to some numbers.
type Role uint8

// The roles.
const (
	// Rate is money for each unit of goods: a lane's rate, a price, or a cost of handling or of shortage.
	Rate Role = iota
	// Holding is money for each unit of goods and a span of time.
	Holding
	// RatePerDistance is a rate for each unit of the distances, and RatePerKm one for distances that are worked out in km.
	RatePerDistance
	RatePerKm
	// TruckCost is money for each truck, where the size of a truck is given.
	TruckCost
	// Charge is money for a span of time: a fixed cost.
	Charge
	// Demand and Quantity are goods for a span of time. Quantity is a supply, a throughput, or a lane's capacity or minimum.
	Demand
	Quantity
	// Load is goods at one time: the size of a truck, or a stock.
	Load
	// Distance is a lane's length, and Other any other number of a lane that is no money, such as a time.
	Distance
	Other
)

func (r Role) isMoney() bool { return r <= Charge }
func (r Role) isGoods() bool { return r >= Demand && r <= Load }
func (r Role) hasSpan() bool { return r == Holding || r >= Charge && r <= Quantity }

// Text is a heading, a title or a cell's content, and where it stands.
type Text struct {
	Text string
	At   grid.Spot
}

// Numbers is a range of cells that have one role.
type Numbers struct {
	grid.Area
	Role Role
	// Name tells the objectives apart. The ranges of one are brought to one unit, as hours and minutes are.
	Name    string
	Heading Text
	// Titles holds the texts around the table, the nearest first, and then its sheet's name.
	Titles []Text
	// ByPeriod is set if each number is for one period.
	ByPeriod bool
}

// Aspect is one part of a unit, which is converted apart from the others.
type Aspect uint8

// The aspects.
const (
	OfMoney Aspect = iota
	OfGoods
	OfDistance
	OfSpan
	// OfObjective is the unit of an objective that is no money.
	OfObjective
	aspects
)

// Statement is one part of a unit, and the text that states it.
type Statement struct {
	Measure
	// Per is set if the number is for each of the measure.
	Per    bool
	Source Text
}

// statements holds what is known of some numbers, by aspect.
type statements [aspects]Statement

// stated picks the parts of a unit that matter to a role.
func (r Role) stated(u Unit, source Text) (s statements) {
	switch {
	case r.isMoney():
		s[OfMoney].Measure = withScale(u.Money, u.Scale)
	case r.isGoods() && u.Of.Dimension() != Calendar && u.Of.Name != "day": // "Demand (week)" counts no weeks
		s[OfGoods].Measure = withScale(u.Of, u.Scale)
	case r == Distance && u.Of.Dimension() != Goods:
		s[OfDistance].Measure = withScale(u.Of, u.Scale)
	case r == Other:
		s[OfObjective].Measure = withScale(u.Of, u.Scale)
	}
	// The hours of a trip are the same for all that is on the truck.
	if r <= RatePerKm || r == Other && !u.IsPerTruck() {
		s[OfGoods] = Statement{Measure: u.PerGoods, Per: true}
	}
	if r == RatePerDistance || r == RatePerKm {
		s[OfDistance] = Statement{Measure: u.PerDistance, Per: true}
	}
	if r.hasSpan() {
		s[OfSpan] = Statement{Measure: u.Span, Per: true}
	}
	for a := range s {
		s[a].Source = source
	}
	return s
}

func withScale(m Measure, scale float64) Measure {
	if scale != 0 && !m.isScaled() {
		m.Times = scale
	}
	return m
}

// over fills in what s leaves open from what is stated further off. "t" in a heading and "thousands" in a title are thousands of tonnes.
func (s statements) over(further statements) statements {
	for a, far := range further {
		switch near := &s[a]; {
		case !near.Stated():
			*near = far
		case near.Name == "":
			near.Name = far.Name
		case !near.isScaled() && far.isScaled() && far.Name == "":
			near.Times, near.Source = far.Times, far.Source
		}
	}
	return s
}

// headed returns what the heading says, with a unit that stands under it in a row of units.
func (n *Numbers) headed() statements {
	u := In(n.Heading.Text)
	if n.Role == RatePerDistance && !u.PerGoods.Stated() && label.Parse(n.Heading.Text).Hints(label.Truck) {
		u.PerGoods = Measure{truck, 1} // "Truck cost per km"
	}
	s := n.Role.stated(u, n.Heading)
	for _, text := range n.textsUnderHeading() {
		s = s.over(n.statedBy(text))
	}
	return s
}

// titled returns what the titles say.
func (n *Numbers) titled() (s statements) {
	for _, title := range n.Titles {
		u := n.Role.meantBy(title.Text)
		if n.ByPeriod && n.Role == Demand && u.Span.Name == "year" {
			u.Span = Measure{} // "Annual demand" over its months
		}
		s = s.over(n.Role.stated(u, title))
	}
	return s
}

// meantBy returns what a title says of the numbers with a role. One title may stand over rates, supplies and demands.
func (r Role) meantBy(title string) Unit {
	u := inTitle(title)
	if u == (Unit{}) {
		return u
	}
	l := label.Parse(title)
	ofMoney := l.Has(label.Cost|label.Profit|label.Price|label.Fixed) || u.IsMoney()
	ofGoods := l.Has(label.Supply | label.Demand)
	ofMeasure := l.Has(label.Measure)
	isNamed := r.isMoney() && ofMoney || r.isGoods() && ofGoods || r >= Distance && ofMeasure
	switch {
	case l.Has(label.Fixed) && r.isMoney() && r != Charge:
		return Unit{} // the rates beside fixed costs in thousands are seldom so
	case isNamed:
	case ofMeasure:
		return Unit{} // the km of "Distances (km)" are not the supplies'
	case ofMoney && u.Of.Dimension() == Goods && r.isGoods():
		return Unit{Of: u.Of} // "Depots, in tonnes and euros"
	case ofMoney || ofGoods:
		return Unit{}
	case !u.Of.Stated():
		u.Span = Measure{} // "Annual review" says nothing of the numbers
	}
	if r.isGoods() && u.Of.Dimension() > Goods {
		u.Of = Measure{}
	}
	return u
}

// cellUnit is what one cell says of its unit, in the standard spellings.
type cellUnit struct {
	cell.Unit
	currency string
	// typed is set if the unit is a part of the cell's text, and not of its format.
	typed bool
	// shownIn is as [grid.Style.ShownIn].
	shownIn uint8
	// inRow is as [rowUnits] gives it.
	inRow string
}

// unitOfCell returns the unit of a cell that a parser has just read.
func unitOfCell(g *grid.Grid, c grid.Cell, parser *cell.Parser) cellUnit {
	if c.Kind == grid.Text {
		return cellUnit{Unit: parser.Unit(), currency: parser.Currency(), typed: parser.Unit() != cell.Unit{}}
	}
	style := g.Style(c)
	if style.Time != grid.NoTime {
		return cellUnit{Unit: cell.Unit{Of: "hour"}}
	}
	return cellUnit{Unit: cell.Unit{Of: style.Unit, Per: style.Per}, currency: style.Currency, shownIn: style.ShownIn}
}

// stated returns what is known of a cell, given what stands over its range.
func (c cellUnit) stated(role Role, source Text, headed statements) statements {
	var p parser
	if c.currency != "" {
		p.unit.Money = Measure{c.currency, 1}
	}
	if c.Of != "" {
		p.unit.Of = Measure{c.Of, 1}
	}
	if c.Per != "" {
		p.divideBy(Measure{c.Per, 1})
	}
	own := role.stated(p.unit, source)
	if role.isMoney() {
		own[OfObjective].Measure = p.unit.Of // rates with no title may be "12 km"
	}
	all := own.over(headed)
	// A format's "$" under the heading "$000" does not undo the scale.
	for a, heading := range headed {
		if !c.typed && heading.isScaled() && (Aspect(a) == OfMoney || heading.Name == all[a].Name) {
			all[a].Times, all[a].Source = heading.Times, heading.Source
		}
	}
	if c.shownIn == 0 {
		return all
	}
	// The format shows 84000 as 84, and that is what its own unit, or a heading's scale, speaks of.
	hidden := math.Pow(1000, float64(c.shownIn))
	for a := range all {
		if s := &all[a]; !s.Per && (s.Times >= hidden || Aspect(a) != OfMoney && own[a].Stated()) {
			s.Times /= hidden
		}
	}
	return all
}

// variant is the cells of a range that state the same.
type variant struct {
	statements
	key    cellUnit
	source Text
}

// survey is all that is stated of a range.
type survey struct {
	*Numbers
	// headed is what holds for a cell that says nothing itself, and columns lists the columns that give each row's unit.
	headed  statements
	columns []int
	// variants holds the cells with a unit of their own, in their order.
	variants []variant
	// bare is the first cell with no unit, if others have one typed and no heading gives it.
	bare grid.Spot
}

func (n *Numbers) survey(mark cell.Mark) survey {
	heading, titles := n.headed(), n.titled()
	s := survey{Numbers: n, headed: heading.over(titles), columns: n.unitColumns()}
	cells := n.Grid.Notable(n.Rect)
	if len(s.columns) > 0 {
		cells, s.headed = n.Grid.In(n.Rect), heading // every row then gets a variant, with the titles in it
	}
	parser := cell.Parser{Mark: mark}
	seen, last, typed := map[cellUnit]bool{{}: true}, cellUnit{}, false
	for p, c := range cells {
		if !needsUnit(c, &parser) {
			continue
		}
		key := unitOfCell(n.Grid, c, &parser)
		key.inRow = rowUnits(n.Grid, p.Row, s.columns)
		if key == last || seen[key] {
			continue
		}
		last, seen[key], typed = key, true, typed || key.typed
		source := Text{c.String(), grid.Spot{Grid: n.Grid, Pos: p}}
		around := heading.over(s.statedInRow(p.Row)).over(titles)
		s.variants = append(s.variants, variant{key.stated(n.Role, source, around), key, source})
	}
	if typed && len(s.columns) == 0 && s.headed[OfGoods].Name+s.headed[OfDistance].Name+s.headed[OfObjective].Name == "" {
		s.bare = n.firstBare(&parser)
	}
	return s
}

// partlyStated returns a number with a unit and one without, if the range has both and nothing says what the second is in.
func (s *survey) partlyStated() (with, without Text, found bool) {
	if s.bare.Grid != nil {
		typed := s.variants[slices.IndexFunc(s.variants, func(v variant) bool { return v.key.typed })]
		return typed.source, Text{s.bare.Cell().String(), s.bare}, true
	}
	stated := slices.IndexFunc(s.variants, func(v variant) bool { return v.statements[OfGoods].Stated() })
	bare := slices.IndexFunc(s.variants, func(v variant) bool { return !v.statements[OfGoods].Stated() })
	if len(s.columns) == 0 || stated < 0 || bare < 0 {
		return with, without, false
	}
	return s.variants[stated].source, s.variants[bare].source, true
}

// needsUnit reads a cell, and reports whether it holds a number other than zero.
func needsUnit(c grid.Cell, parser *cell.Parser) bool {
	if c.Kind != grid.Text {
		return c.Kind == grid.Pending || c.Kind == grid.Number && c.Number != 0
	}
	n, meaning, err := parser.Read(c)
	return err == nil && meaning == cell.Number && (n.Low() != 0 || n.High() != 0)
}

func (n *Numbers) firstBare(parser *cell.Parser) grid.Spot {
	for p, c := range n.Grid.In(n.Rect) {
		if needsUnit(c, parser) && unitOfCell(n.Grid, c, parser).Unit == (cell.Unit{}) {
			return grid.Spot{Grid: n.Grid, Pos: p}
		}
	}
	return grid.Spot{}
}

// first returns the first thing that is stated of an aspect.
func (s *survey) first(a Aspect) Statement {
	if s.headed[a].Name != "" {
		return s.headed[a]
	}
	for _, v := range s.variants {
		if v.statements[a].Stated() {
			return v.statements[a]
		}
	}
	return s.headed[a]
}

// all yields everything that is stated of an aspect.
func (s *survey) all(a Aspect) iter.Seq[Statement] {
	return func(yield func(Statement) bool) {
		if !yield(s.headed[a]) {
			return
		}
		for _, v := range s.variants {
			if !yield(v.statements[a]) {
				return
			}
		}
	}
}
