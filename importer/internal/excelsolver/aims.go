package excelsolver

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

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
