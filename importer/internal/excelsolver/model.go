package excelsolver

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Solver's numbers for its kinds of objective, and for the constraints that are no relations.
const (
	typeMaximize = 1
	typeMinimize = 2
	relInteger   = 4
	relBinary    = 5
)

// savedModel is a Solver model as linear expressions.
type savedModel struct {
	*evaluator
	sheet     *grid.Grid
	variables []grid.Spot
	objective sum
	// objectiveAt is the objective's cell.
	objectiveAt grid.Spot
	maximize    bool
	limits      []limit
	// others lists the constraints that weigh the variables unequally.
	others  []grid.Spot
	integer bool
	binary  map[int]bool
}

// limit is a constraint on the plain sum of some variables.
type limit struct {
	variables []int
	relation  cell.Relation
	bound     sum
	// at is the cell that adds the variables up, or the variable itself.
	at grid.Spot
	// constraint numbers Solver's constraints, each of which may give many limits.
	constraint int
}

// stale is a reason to think that the names were left behind by a model that is gone.
type stale struct{ error }

func (m *savedModel) name(name string) (formula.Node, bool) {
	return formula.Named(m.source.Book, "solver_"+name, m.sheet)
}

func (m *savedModel) load() error {
	adj, _ := m.name("adj")
	if err := m.loadVariables(adj); err != nil {
		return err
	}
	opt, _ := m.name("opt")
	if opt.Kind != formula.Reference {
		return stale{errors.New("its objective cell is gone")}
	}
	m.objectiveAt = spotIn(opt.Area, 0)
	var err error
	if m.objective, err = m.cell(m.objectiveAt); errors.Is(err, errBroken) || err == nil && !m.objective.varies() {
		return stale{fmt.Errorf("its objective %v no longer depends on its variable cells", m.objectiveAt.Pos)}
	} else if err != nil {
		return err
	}
	kind, stated := m.name("typ")
	if m.maximize = kind.Number == typeMaximize || !stated; !m.maximize && kind.Number != typeMinimize {
		return errors.New("it seeks a given value, not the least or the most")
	}
	count, counted := m.name("num")
	for i := 1; !counted || float64(i) <= count.Number; i++ {
		if _, ok := m.name("lhs" + strconv.Itoa(i)); !ok && !counted {
			break
		}
		if err := m.loadConstraint(i); errors.Is(err, errBroken) {
			return stale{err}
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (m *savedModel) loadVariables(adj formula.Node) error {
	const mostVariables = 1 << 22
	if m.areas = adj.Areas(); len(m.areas) == 0 || isBroken(adj) {
		return stale{errors.New("its variable cells are gone")}
	}
	for _, a := range m.areas {
		rows, cols := a.Size()
		if len(m.variables)+rows*cols > int(min(mostVariables, 1<<10+16*m.filled())) || a.Grid != m.areas[0].Grid {
			return errTooLarge
		}
		for i := range rows * cols {
			at := spotIn(a, i)
			if cell.Classify(at.Cell()) == cell.Word {
				return stale{fmt.Errorf("its variable cell %v holds text", at.Pos)}
			}
			if _, twice := m.index[at]; !twice {
				m.index[at], m.variables = len(m.variables), append(m.variables, at)
			}
		}
	}
	return nil
}

func (m *savedModel) filled() (cells int64) {
	for _, g := range m.source.Sheets {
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
		return errBroken
	}
	left, err := m.evaluate(lhs)
	if err != nil {
		return err
	}
	switch rel.Number {
	case float64(cell.AtMost), float64(cell.Equal), float64(cell.AtLeast):
	case relInteger:
		m.integer = true
		return nil
	case relBinary:
		for _, t := range total(left.items) {
			m.binary[t.variable] = true
		}
		return nil
	default:
		return fmt.Errorf("its constraint on %v is not <=, = or >=", lhs.Area.Rect)
	}
	if value, notNumber := strconv.ParseFloat(rhs.Text, 64); rhs.Kind == formula.Text && notNumber == nil {
		rhs = formula.Node{Kind: formula.Number, Number: value}
	}
	right, err := m.evaluate(rhs)
	if err != nil {
		return err
	}
	if len(right.items) != 1 && len(right.items) != len(left.items) {
		return fmt.Errorf("the two sides of its constraint on %v differ in size", lhs.Area.Rect)
	}
	for i, item := range left.items {
		l := limit{relation: cell.Relation(rel.Number), at: spotIn(lhs.Area, i), constraint: number}
		if !item.varies() && rhs.Kind == formula.Reference {
			l.at = spotIn(rhs.Area, i%len(right.items))
		}
		m.addLimit(l, slices.Concat(item, right.items[i%len(right.items)].scaled(-1)))
	}
	return nil
}

// addLimit brings "difference relation 0" into the form "sum of variables relation bound".
func (m *savedModel) addLimit(l limit, difference sum) {
	weights := map[int]float64{}
	for _, t := range difference {
		if t.variable == constant {
			if t.factor != 0 {
				l.bound = append(l.bound, t)
			}
			continue
		}
		weight, ok := m.exact(t)
		if !ok && t.at.Cell().Kind != grid.Blank {
			weight = math.NaN()
		}
		weights[t.variable] += weight
	}
	for variable, weight := range weights {
		if weight != 0 {
			l.variables = append(l.variables, variable)
		}
	}
	if slices.Sort(l.variables); len(l.variables) == 0 {
		return
	}
	weight := weights[l.variables[0]]
	if slices.ContainsFunc(l.variables, func(v int) bool { return weights[v] != weight }) {
		m.others = append(m.others, l.at)
		return
	}
	if l.bound = l.bound.scaled(-1 / weight); weight < 0 {
		l.relation = l.relation.Reversed()
	}
	if floor, ok := m.plain(l.bound); ok && floor <= 0 && l.relation == cell.AtLeast && l.at == m.variables[l.variables[0]] {
		return // no shipment is negative
	}
	m.limits = append(m.limits, l)
}
