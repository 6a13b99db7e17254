package lp

import "math"

// What the dual and the primal method share: a row and a column of the tableau, and the change of basis.

// priceRow computes a row of the tableau: rho, and alpha at the touched variables.
func (s *Simplex) priceRow(row int) {
	s.clearPriced()
	s.lu.inverseRow(row, s.rho)
	steps := 0
	for i, times := range s.rho {
		if math.Abs(times) > dust {
			steps += s.addPriced(i, times)
		}
	}
	s.limits.Meter.Spend(2*steps + 6*len(s.touched) + 8*len(s.rows) + 4*s.lu.size() + 200)
}

func (s *Simplex) clearPriced() {
	for _, j := range s.touched {
		s.alpha[j], s.isTouched[j] = 0, false
	}
	s.touched = s.touched[:0]
}

// addPriced adds a multiple of one of the program's rows to the tableau's, and returns its length.
func (s *Simplex) addPriced(i int, times float64) int {
	alpha, isTouched, touched := s.alpha, s.isTouched, s.touched
	alpha[s.n+i], touched = times, append(touched, int32(s.n+i))
	for _, a := range s.rows[i] {
		alpha[a.index] += float64(a.value * times)
		if !isTouched[a.index] {
			isTouched[a.index], touched = true, append(touched, a.index)
		}
	}
	s.touched = touched
	return len(s.rows[i])
}

// solveColumn computes a column of the tableau.
func (s *Simplex) solveColumn(j int) {
	clear(s.column)
	s.addColumn(j, 1, s.column)
	s.lu.ftran(s.column, true)
}

// pivotAgrees compares the pivot as the row and the column have it.
func (s *Simplex) pivotAgrees(row, entering int) bool {
	return math.Abs(s.column[row]-s.alpha[entering]) <= 1e-7*math.Abs(s.column[row])
}

// pivot moves the entering variable by step, and puts it in the place of a row's, which leaves at the given bound.
func (s *Simplex) pivot(row, entering int, step float64, leavesAt position) {
	leaving := s.head[row]
	if dualStep := s.reduced[entering] / s.alpha[entering]; dualStep != 0 {
		for _, j := range s.touched {
			if s.position[j] != basic {
				s.reduced[j] -= float64(dualStep * s.alpha[j])
			}
		}
		s.reduced[leaving] = -dualStep
	}
	s.moveHeads(s.column, step)
	s.reduced[entering], s.position[entering] = 0, basic
	s.place(int(leaving), leavesAt)
	s.head[row], s.headValue[row] = int32(entering), s.value[entering]+step
	s.headLow[row], s.headHigh[row] = s.low[entering], s.high[entering]
	s.lu.update(row, s.column[row])
	s.pivots++
}

func (s *Simplex) moveHeads(direction []float64, step float64) {
	values := s.headValue[:len(direction)]
	for i, a := range direction {
		values[i] -= float64(a * step)
	}
}

func (s *Simplex) place(j int, at position) {
	s.position[j], s.value[j] = at, s.low[j]
	if at == atHigh {
		s.value[j] = s.high[j]
	}
}
