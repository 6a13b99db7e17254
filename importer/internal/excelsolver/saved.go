package excelsolver

import (
	"errors"
	"slices"
	"strconv"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// Solver's numbers for its kinds of objective, for the constraints that are no relations, and for an option that is off.
const (
	typeMaximize = 1
	typeMinimize = 2
	relInteger   = 4
	relBinary    = 5
	optionOff    = 2
)

// savedModel reads a sheet's names into a program.
type savedModel struct {
	*program
	sheet *grid.Grid
}

// stale is a reason to think that the names were left behind by a model that is gone.
type stale struct{ error }

func (s stale) Unwrap() error { return s.error }

func (m *savedModel) name(name string) (formula.Node, bool) {
	return formula.Named(m.source.Book, "solver_"+name, m.sheet)
}

// sense returns Solver's kind of objective. One that was never set is maximised.
func (m *savedModel) sense() float64 {
	if kind, stated := m.name("typ"); stated {
		return kind.Number
	}
	return typeMaximize
}

func (m *savedModel) load() error {
	if err := m.loadVariables(); err != nil {
		return err
	}
	if err := m.loadObjective(); err != nil {
		return err
	}
	negative, _ := m.name("neg")
	m.allowsNegative = negative.Number == optionOff
	return m.loadConstraints()
}

func (m *savedModel) loadConstraints() error {
	last, counted := m.name("num")
	for i := 1; !counted || float64(i) <= last.Number; i++ {
		if _, ok := m.name("lhs" + strconv.Itoa(i)); !ok && !counted {
			break
		}
		if err := m.loadConstraint(i); errors.Is(err, errBroken) {
			return stale{err}
		} else if err != nil {
			return err
		}
	}
	m.findBinaries()
	return nil
}

// loadVariables also reads solver_adj1 and so on, in which Frontline's larger Solvers keep further blocks.
func (m *savedModel) loadVariables() error {
	const mostVariables = 1 << 22
	adj, more := m.name("adj")
	for i := 1; more; i++ {
		if len(adj.Areas()) == 0 || isBroken(adj) {
			return stale{errors.New("its variable cells are gone")}
		}
		m.areas = append(m.areas, adj.Areas()...)
		adj, more = m.name("adj" + strconv.Itoa(i))
	}
	for _, a := range m.areas {
		rows, cols := a.Size()
		if len(m.variables)+rows*cols > int(min(mostVariables, 1<<10+16*filled(m.source))) {
			return errTooLarge
		}
		if a.Grid != m.areas[0].Grid {
			return errors.New("its variable cells are on more than one sheet")
		}
		m.variables = slices.Grow(m.variables, rows*cols)
		for i := range rows * cols {
			at := spotIn(a, i)
			if cell.Classify(at.Cell()) == cell.Word {
				return stale{refuse(at, "its variable cell %v holds text", at.Pos)}
			}
			if _, twice := m.variableAt(at); !twice {
				m.numberVariable(at.Pos, len(m.variables))
				m.variables = append(m.variables, variable{at: at})
			}
		}
	}
	return nil
}

func filled(source reading.Source) (cells int64) {
	for _, g := range source.Sheets {
		cells += g.Filled()
	}
	return cells
}

func isBroken(n formula.Node) bool {
	return n.Kind == formula.Unknown || slices.ContainsFunc(n.Args, isBroken)
}

func (m *savedModel) loadConstraint(number int) error {
	suffix := strconv.Itoa(number)
	lhs, _ := m.name("lhs" + suffix)
	rel, _ := m.name("rel" + suffix)
	rhs, _ := m.name("rhs" + suffix)
	if lhs.Kind != formula.Reference {
		return brokenConstraint{number}
	}
	first := spotIn(lhs.Area, 0)
	left, err := m.evaluate(lhs, first)
	if err != nil {
		return err
	}
	switch rel.Number {
	case float64(cell.AtMost), float64(cell.Equal), float64(cell.AtLeast):
	case relInteger, relBinary:
		return m.makeWhole(lhs.Area, rel.Number == relBinary)
	default:
		return refuse(first, "its constraint on %v is not <=, =, >=, integer or binary", lhs.Area.Rect)
	}
	if value, notNumber := strconv.ParseFloat(rhs.Text, 64); rhs.Kind == formula.Text && notNumber == nil {
		rhs = formula.Node{Kind: formula.Number, Number: value}
	}
	if isBroken(rhs) {
		return brokenConstraint{number}
	}
	right, err := m.evaluate(rhs, first)
	if err != nil {
		return inCell(first, err)
	}
	if len(right.items) != 1 && len(right.items) != len(left.items) {
		return refuse(first, "the two sides of its constraint on %v differ in size", lhs.Area.Rect)
	}
	for i, item := range left.items {
		r := &row{relation: cell.Relation(rel.Number), at: spotIn(lhs.Area, i), constraint: number}
		other := right.items[i%len(right.items)]
		if !item.varies() && other.varies() && rhs.Kind == formula.Reference {
			r.at = spotIn(rhs.Area, i%len(right.items))
		} else if err := m.checkConstants(item); err != nil {
			return err
		}
		m.addRow(r, slices.Concat(item, other.scaled(-1)))
	}
	return nil
}

type brokenConstraint struct{ number int }

func (c brokenConstraint) Error() string {
	return "its constraint number " + strconv.Itoa(c.number) + " refers to cells that are gone"
}

func (brokenConstraint) Unwrap() error { return errBroken }

func (m *savedModel) makeWhole(a grid.Area, binary bool) error {
	rows, cols := a.Size()
	for i := range rows * cols {
		at := spotIn(a, i)
		v, isVariable := m.variableAt(at)
		if !isVariable && m.varies(areaOf(at)) {
			return refuse(at, "it asks for a whole number in %v, which is no variable cell", at.Pos)
		} else if isVariable {
			m.variables[v].whole, m.variables[v].binary = true, binary || m.variables[v].binary
		}
	}
	return nil
}
