package unit

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// System is the units of one problem, and the way from each of its cells to them. A nil System converts nothing.
type System struct {
	// Goods is what the problem's quantities are counted in, and Span the time that they are for.
	Goods, Span Measure
	// Mismatches holds one for each pair of units that cannot be converted.
	Mismatches []Mismatch
	// Conversions holds one for each text whose numbers change.
	Conversions []Conversion
	// Unstated lists the quantities with no unit, if others were converted. They may have needed it too.
	Unstated []*Numbers
	// Unscaled lists the fixed costs whose scale was passed over, since that of the rates is in doubt.
	Unscaled []Statement
	// Truckloads is set if the rates are for each truck and no quantity has a unit.
	Truckloads *Statement

	surveys []survey
	target  statements
	// scaleInDoubt is set if goods are counted in thousands or the like, and the rates do not say in full what they are for.
	scaleInDoubt bool
	converted    []convertedRange
}

// Mismatch is two statements that cannot both be honoured.
type Mismatch struct {
	Cause       Cause
	Here, There Statement
}

// Conversion is a change of the numbers that one text speaks of.
type Conversion struct {
	From, To Statement
	Factor   Factor
}

// convertedRange holds the factors of a range that has one other than 1.
type convertedRange struct {
	grid.Area
	headed  Factor
	columns []int
	byCell  map[cellUnit]Factor
}

// Settle chooses a problem's units. Of the ranges that are money, the lanes' rates must come first.
func Settle(mark cell.Mark, numbers []Numbers) *System { return SettleFor(Statement{}, mark, numbers) }

// SettleFor is [Settle] for a plan whose periods have a span, if that is stated.
func SettleFor(span Statement, mark cell.Mark, numbers []Numbers) *System {
	s := &System{}
	for i := range numbers {
		s.surveys = append(s.surveys, numbers[i].survey(mark))
	}
	s.chooseGoods()
	s.chooseMoney()
	s.checkCurrencies()
	s.chooseDistance()
	if s.target[OfSpan] = span; !span.Stated() {
		s.target[OfSpan] = s.firstOf(OfSpan, Demand, Quantity, Holding)
	}
	s.Goods, s.Span = s.target[OfGoods].Measure, s.target[OfSpan].Measure
	for i := range s.surveys {
		s.settle(&s.surveys[i])
	}
	s.findUnstated()
	return s
}

// firstOf returns the first statement of an aspect among the ranges with some roles, tried in their order.
// A bare scale takes its name from the next statement that has one.
func (s *System) firstOf(a Aspect, roles ...Role) (first Statement) {
	for _, role := range roles {
		for i := range s.surveys {
			own := s.surveys[i].first(a)
			switch {
			case s.surveys[i].Role != role || !own.Stated():
			case !first.Stated():
				first = own
			case first.Name == "" && own.Name != "":
				first.Name, first.Source = own.Name, own.Source
			}
		}
	}
	return first
}

// ofRates returns what the lanes' rates say of an aspect.
func (s *System) ofRates(a Aspect) Statement {
	i := slices.IndexFunc(s.surveys, func(v survey) bool { return v.Role.isMoney() })
	if i < 0 {
		return Statement{}
	}
	return s.surveys[i].first(a)
}

func (s *System) chooseGoods() {
	rates, quantities := s.ofRates(OfGoods), s.firstOf(OfGoods, Demand, Quantity, Load)
	anyRate := s.firstOf(OfGoods, Rate, RatePerDistance, RatePerKm)
	target := &s.target[OfGoods]
	isCounted := quantities.Name == "" || bases[quantities.Name].family == bases[anyUnit].family
	switch {
	case rates.Name != "":
		*target = rates
	case rates.isScaled(), rates.Stated() && isCounted: // "per 1,000", or "per unit" beside thousands of units
		*target = rates
		target.Name = quantities.Name
	case !quantities.Stated():
		*target = anyRate
	case anyRate.Name != "" && anyRate.Name == quantities.Name: // handling per t says more of the rates than thousands of t do
		*target = anyRate
	default:
		*target = quantities
	}
	if target.Name == "" {
		target.Name = anyRate.Name
	}
	if target.Name == truck && !quantities.Stated() {
		s.Truckloads = target
	}
	s.scaleInDoubt = target.isScaled() && (!rates.Stated() || !s.ofRates(OfMoney).Stated())
}

func (s *System) chooseMoney() {
	target := s.ofRates(OfMoney)
	if !target.Stated() {
		target.Times = 1
	}
	s.target[OfMoney] = target
}

// checkCurrencies compares every currency with the first that was stated.
func (s *System) checkCurrencies() {
	const isoCode = 3
	var first Statement
	for i := range s.surveys {
		for own := range s.surveys[i].all(OfMoney) {
			switch {
			case own.Name == "":
			case first.Name != "" && !cell.SameCurrency(own.Name, first.Name):
				own.Times, first.Times = 1, 1
				s.addMismatch(Mismatch{OtherCurrency, own, first})
			case len(first.Name) != isoCode && (first.Name == "" || len(own.Name) == isoCode): // USD says more than $
				first = own
			}
		}
	}
}

func (s *System) chooseDistance() {
	i := slices.IndexFunc(s.surveys, func(v survey) bool { return v.Role == RatePerKm })
	if i < 0 {
		s.target[OfDistance] = s.firstOf(OfDistance, Distance)
		return
	}
	s.target[OfDistance] = Statement{Measure: Measure{kilometre, 1}}
}

// targetOf returns the units that a range is brought to.
func (s *System) targetOf(v *survey) statements {
	target := s.target
	for i := range s.surveys {
		if other := &s.surveys[i]; other.Name == v.Name && other.first(OfObjective).Stated() {
			target[OfObjective] = other.first(OfObjective)
			break
		}
	}
	return target
}

// settle finds the factors of one range.
func (s *System) settle(v *survey) {
	target := s.targetOf(v)
	factors := convertedRange{Area: v.Area, columns: v.columns, headed: s.factor(v.Role, v.headed, target), byCell: map[cellUnit]Factor{}}
	changes := !factors.headed.IsOne()
	for _, cells := range v.variants {
		factors.byCell[cells.key] = s.factor(v.Role, cells.statements, target)
		changes = changes || !factors.byCell[cells.key].IsOne()
	}
	if changes {
		s.converted = append(s.converted, factors)
	}
	if with, without, found := v.partlyStated(); found {
		s.Mismatches = append(s.Mismatches, Mismatch{PartlyStated, Statement{Source: with}, Statement{Source: without}})
	}
}

// factor returns the product of the factors of all aspects, and records each.
func (s *System) factor(role Role, own, target statements) Factor {
	product := same
	for a := range aspects {
		from, to := own[a], target[a]
		if !from.Stated() || !to.Stated() {
			continue
		}
		factor, cause := a.convert(from.Measure, to.Measure)
		switch {
		case cause != Convertible:
			s.addMismatch(Mismatch{cause, from, to})
		case factor.IsOne():
		case a == OfMoney && role >= TruckCost && s.scaleInDoubt:
			s.addUnscaled(from)
		default:
			if from.Per {
				factor = factor.inverse()
			}
			product = product.times(factor)
			s.addConversion(Conversion{from, to, factor})
		}
	}
	return product
}

func (a Aspect) convert(from, to Measure) (Factor, Cause) {
	switch {
	case a == OfMoney: // the currencies are checked apart
		return Factor{from.Times, to.Times}, Convertible
	case a == OfSpan:
		return convertSpan(from, to)
	case a == OfGoods && from == Measure{Times: 1}: // "per unit"
		return same, Convertible
	}
	return Convert(from, to)
}

func (s *System) addMismatch(m Mismatch) {
	isRepeat := func(earlier Mismatch) bool {
		return earlier.Here.Name == m.Here.Name && earlier.There.Name == m.There.Name
	}
	const most = 5 // a column may hold any number of unknown words
	if len(s.Mismatches) < most && !slices.ContainsFunc(s.Mismatches, isRepeat) {
		s.Mismatches = append(s.Mismatches, m)
	}
}

func (s *System) addConversion(c Conversion) {
	if !slices.Contains(s.Conversions, c) {
		s.Conversions = append(s.Conversions, c)
	}
}

func (s *System) addUnscaled(charge Statement) {
	// Rates times thousands of units are thousands too, so all agrees as it stands.
	agrees := !s.ofRates(OfGoods).Stated() && charge.Times == s.Goods.Times*s.target[OfMoney].Times
	if !agrees && !slices.Contains(s.Unscaled, charge) {
		s.Unscaled = append(s.Unscaled, charge)
	}
}

func (s *System) findUnstated() {
	isOfQuantities := func(c Conversion) bool { return !c.From.Per && c.From.Dimension() == Goods }
	if !slices.ContainsFunc(s.Conversions, isOfQuantities) {
		return
	}
	for i := range s.surveys {
		if v := &s.surveys[i]; v.Role.isGoods() && !v.first(OfGoods).Stated() {
			s.Unstated = append(s.Unstated, v.Numbers)
		}
	}
}

// Convert returns a cell's number in the problem's units. The parser is the one that has just read the cell.
func (s *System) Convert(at grid.Spot, c grid.Cell, parser *cell.Parser, n uncertain.Number) (uncertain.Number, error) {
	if s == nil {
		return n, nil
	}
	for i := range s.converted {
		r := &s.converted[i]
		if r.Grid != at.Grid || !r.Contains(at.Pos) {
			continue
		}
		key := unitOfCell(at.Grid, c, parser)
		key.inRow = rowUnits(at.Grid, at.Row, r.columns)
		factor, own := r.byCell[key]
		if !own {
			factor = r.headed
		}
		return factor.Apply(n)
	}
	return n, nil
}

// Name returns what the quantities are counted in, as a report writes it after a number. It is empty if that is not known.
func (s *System) Name() string {
	if s == nil || !s.Goods.isScaled() && (s.Goods.Name == "" || s.Goods.Name == anyUnit) {
		return ""
	}
	if s.Goods.Name == "" {
		return Measure{anyUnit, s.Goods.Times}.Plural()
	}
	return s.Goods.Plural()
}
