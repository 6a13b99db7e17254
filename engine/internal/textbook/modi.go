package textbook

import (
	"context"
	"slices"
)

// modi is the modified distribution method: the simplex method on a table.
// The basic cells form a tree over the lines, rows first, rooted at the first row.
type modi struct {
	*table
	basis []allotment
	// potential holds u and then v: their sum is the rate on every basic cell, and the first u is 0.
	potential []price
	// up holds, for each line but the root, the basic cell that leads towards the root.
	up, depth []int
	touching  [][]int
}

func solveMODI(ctx context.Context, t *table, start startRule, log *recorder) ([]allotment, error) {
	basis, err := firstPlan(ctx, t, start)
	if err != nil {
		return nil, err
	}
	log.start(basis)
	lines := len(t.rows) + len(t.columns)
	s := &modi{t, basis, make([]price, lines), make([]int, lines), make([]int, lines), make([][]int, lines)}
	for ctx.Err() == nil {
		s.findPotentials()
		entering, improves := s.mostNegative()
		if !improves {
			log.optimum(s)
			return s.basis, nil
		}
		loop := s.loopOf(entering)
		leaving := s.firstToEmpty(loop)
		log.pivot(s, entering, loop, leaving)
		s.shift(entering, loop, leaving)
	}
	return nil, ctx.Err()
}

func (s *modi) findPotentials() {
	for l := range s.touching {
		s.touching[l] = s.touching[l][:0]
	}
	for b, a := range s.basis {
		row, column := a.row, len(s.rows)+a.column
		s.touching[row], s.touching[column] = append(s.touching[row], b), append(s.touching[column], b)
	}
	s.up[0] = -1
	s.descend(0)
}

func (s *modi) descend(from int) {
	for _, b := range s.touching[from] {
		if b != s.up[from] {
			to := s.across(b, from)
			s.up[to], s.depth[to] = b, s.depth[from]+1
			s.potential[to] = s.rate(s.basis[b].cell).minus(s.potential[from])
			s.descend(to)
		}
	}
}

// across returns the other line through a basic cell.
func (s *modi) across(b, from int) int {
	return s.basis[b].row + len(s.rows) + s.basis[b].column - from
}

func (s *modi) mostNegative() (entering cell, found bool) {
	var least price
	v := s.potential[len(s.rows):]
	for i, rates := range s.rates {
		u := s.potential[i]
		for j, rate := range rates {
			if reduced := rate.minus(u).minus(v[j]); reduced.less(least) {
				entering, least, found = cell{i, j}, reduced, true
			}
		}
	}
	return entering, found
}

// loopOf returns the basic cells that close a loop with the entering cell. They lose and gain in turn.
func (s *modi) loopOf(entering cell) []int {
	var out, back []int
	for row, column := entering.row, len(s.rows)+entering.column; row != column; {
		if s.depth[row] >= s.depth[column] {
			out, row = append(out, s.up[row]), s.across(s.up[row], row)
		} else {
			back, column = append(back, s.up[column]), s.across(s.up[column], column)
		}
	}
	slices.Reverse(back)
	return append(out, back...)
}

func (s *modi) firstToEmpty(loop []int) int {
	leaving := loop[0]
	for k := 2; k < len(loop); k += 2 {
		if s.basis[loop[k]].less(s.basis[leaving].amount) {
			leaving = loop[k]
		}
	}
	return leaving
}

func (s *modi) shift(entering cell, loop []int, leaving int) {
	moved := s.basis[leaving].amount
	for k, b := range loop {
		if a := &s.basis[b]; k%2 == 0 {
			a.amount = a.minus(moved)
		} else {
			a.amount = a.plus(moved)
		}
	}
	s.basis[leaving] = allotment{entering, moved}
}
