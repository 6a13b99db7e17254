package excelsolver

import (
	"errors"
	"maps"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

func (m *savedModel) loadObjective() error {
	objective, err := m.namedObjective()
	if _, stated := m.name("typ"); stated && errors.As(err, new(stale)) {
		if m.objectiveAt = m.findObjective(); m.objectiveAt.Grid == nil {
			return err
		}
		m.lostObjective = err.Error()
		objective, err = m.cell(m.objectiveAt)
	}
	if err != nil {
		return err
	}
	if m.maximize = m.sense() == typeMaximize; !m.maximize && m.sense() != typeMinimize {
		return refuse(m.objectiveAt, "it seeks a given value of %v, not the least or the most", m.objectiveAt.Pos)
	}
	for _, t := range objective {
		if t.variable == constant {
			m.fixedPart = append(m.fixedPart, t)
		} else {
			m.variables[t.variable].rate = append(m.variables[t.variable].rate, t)
		}
	}
	return m.checkConstants(m.fixedPart)
}

func (m *savedModel) namedObjective() (sum, error) {
	opt, _ := m.name("opt")
	if opt.Kind != formula.Reference {
		return nil, stale{errors.New("its objective cell is gone")}
	}
	m.objectiveAt = spotIn(opt.Area, 0)
	objective, err := m.cell(m.objectiveAt)
	if err == nil && !objective.varies() {
		return nil, stale{refuse(m.objectiveAt, "its objective %v no longer depends on its variable cells", m.objectiveAt.Pos)}
	}
	return objective, err
}

// findObjective returns the cell that an objective was moved to: the one formula on the sheet that
// prices more than half of the variables, is in no constraint, and is no part of another that does.
func (m *savedModel) findObjective() grid.Spot {
	trial := &savedModel{sheet: m.sheet, program: &program{evaluator: newEvaluator(m.ctx, m.source)}}
	if trial.loadVariables() != nil || trial.loadConstraints() != nil || len(trial.rows) == 0 {
		return grid.Spot{}
	}
	constrained := maps.Clone(trial.cells)
	var found []grid.Spot
	for p := range m.sheet.All() {
		at := grid.Spot{Grid: m.sheet, Pos: p}
		if _, isVariable := m.variableAt(at); isVariable || constrained[at] != nil || !trial.varies(areaOf(at)) {
			continue
		}
		s, _ := trial.cell(at)
		if 2*count(s, func(t term) bool { return t.variable != constant && t.at.Grid != nil }) > len(m.variables) {
			found = append(found, at)
		}
	}
	const most = 16
	if len(found) > most {
		return grid.Spot{}
	}
	outermost := slices.DeleteFunc(slices.Clone(found), func(at grid.Spot) bool {
		return slices.ContainsFunc(found, func(other grid.Spot) bool {
			n, _ := formula.At(m.source.Book, other)
			return slices.ContainsFunc(n.Areas(), areaOf(at).Meets)
		})
	})
	if len(outermost) != 1 {
		return grid.Spot{}
	}
	return outermost[0]
}

// aims returns the ranges that the objective is worked out from, by whether more is better in them.
// The costs that a profit subtracts are minimised. It needs no more of the model than the objective's formulas.
func (m *savedModel) aims() []reading.Aim {
	const mostCells = 1 << 16
	opt, _ := m.name("opt")
	if opt.Kind != formula.Reference || m.sense() != typeMaximize && m.sense() != typeMinimize {
		return nil
	}
	aims, seen := []reading.Aim{{}, {Maximize: true}}, map[grid.Area]bool{}
	var follow func(n formula.Node, maximize bool, depth int)
	follow = func(n formula.Node, maximize bool, depth int) {
		for i, arg := range n.Args {
			follow(arg, maximize != (i == 1 && (n.Text == "-" || n.Text == "/") || n.Text == "*" && isNegative(n.Args[len(n.Args)-1-i])), depth)
		}
		if n.Kind != formula.Reference || seen[n.Area] || len(seen) > mostCells || depth > deepest {
			return
		}
		seen[n.Area] = true
		if slices.ContainsFunc(m.areas, n.Area.Meets) {
			return
		}
		if depth > 0 && !m.varies(n.Area) {
			aim := &aims[slices.IndexFunc(aims, func(a reading.Aim) bool { return a.Maximize == maximize })]
			aim.Areas = append(aim.Areas, n.Area)
			return
		}
		for p := range n.Area.Grid.In(n.Area.Rect) {
			if f, ok := formula.At(m.source.Book, grid.Spot{Grid: n.Area.Grid, Pos: p}); ok {
				follow(f, maximize, depth+1)
			}
		}
	}
	follow(opt, m.sense() == typeMaximize, 0)
	return slices.DeleteFunc(aims, func(a reading.Aim) bool { return len(a.Areas) == 0 })
}

// isNegative knows a number with a minus sign, which is parsed as 0 less the number.
func isNegative(n formula.Node) bool {
	return n.Kind == formula.Call && n.Text == "-" && n.Args[0].Kind == formula.Number && n.Args[1].Kind == formula.Number && n.Args[0].Number < n.Args[1].Number
}
