package linear

import (
	"context"
	"errors"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// Basis is a start for any program with the same [Layout], which may have further rows and columns. The zero value is no start.
type Basis struct {
	columns []int32
	tight   []bool
}

// CentralBasis returns the optimal basis of a network's first objective at central values, or as near as that has one.
func CentralBasis(ctx context.Context, n *network.Network) (Basis, error) {
	p := At(n, n.Central(), 0)
	flow := mincost.NewSolver(p.Instance)
	feasible, err := flow.Solve(ctx)
	if feasible && err == nil {
		err = p.StartFrom(flow)
	}
	if err == nil {
		_, err = p.MeetDemand(ctx)
	}
	if err != nil && !errors.Is(err, mincost.ErrUnbounded) {
		return Basis{}, err
	}
	return p.Basis(), nil
}

// Basis returns that of the last solve.
func (p *Program) Basis() Basis {
	b := Basis{columns: p.Simplex.BasicColumns()}
	for row := range p.Rows {
		b.tight = append(b.tight, p.Simplex.Tight(row))
	}
	return b
}

// Start makes this the basis of a simplex.
func (b Basis) Start(s *lp.Simplex) {
	s.SetBasis(b.columns, func(row int) bool { return row < len(b.tight) && b.tight[row] })
}

// StartFrom takes the basis of a solver that has found the optimal flow without the limits, on the same graph.
// That is dual feasible, so the next solve has only to mend the limits that the flow breaks.
func (p *Program) StartFrom(flow *mincost.Solver) error {
	basis, err := p.BasisOf(flow)
	if err == nil {
		p.Simplex.SetBasis(basis, func(int) bool { return true })
	}
	return err
}

// BasisOf returns the basic columns that suit an optimal flow, in which every row is tight.
func (l *Layout) BasisOf(flow *mincost.Solver) (basis []int32, err error) {
	solution, err := flow.Solution()
	if err != nil {
		return nil, err
	}
	for _, arc := range solution.Basis {
		basis = append(basis, int32(arc))
	}
	in := flow.Levels()[0]
	for link, ends := range in.Links {
		fromTier, from := flow.Potential(ends.From)
		toTier, to := flow.Potential(ends.To)
		isTied := fromTier == toTier && math.Abs(in.OfLink(link)+from-to) <= rounding*(math.Abs(from)+math.Abs(to))
		isShort := solution.Links[link] < in.Bounds[link].Want
		if isTied || isShort {
			basis = append(basis, int32(in.ArcOf(link)))
		}
		switch {
		case isShort:
			basis = append(basis, int32(l.Short(link)))
		case in.Demands(link) && !isTied && solution.Links[link] == in.Bounds[link].Want && from+in.OfLink(link) > to:
			basis = append(basis, int32(in.ArcOf(link))) // its want holds it up
		case in.Demands(link):
			basis = append(basis, int32(l.Cover(link)))
		}
	}
	for column := l.firstSum; column < l.firstSum+l.limits; column++ {
		basis = append(basis, int32(column))
	}
	return basis, nil
}
