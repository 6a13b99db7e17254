package scan

import "math"

// Strata is how many minima a row keeps: one among every eighth column.
const Strata = 8

// Minima collects the least values of rows and columns as keys. A key is a value with
// its last bits replaced by row XOR column, so that one comparison carries the lane along,
// and lanes that tie are spread over the table.
type Minima struct {
	// Row holds the current row's least key in each stratum.
	Row [Strata]float64
	// Columns holds each column's least key so far.
	Columns []float64
	// Mask covers the bits of the largest row and column.
	Mask uint64
}

// Key returns the key of a lane.
func (m *Minima) Key(value float64, row, column int) float64 {
	return math.Float64frombits(math.Float64bits(value)&^m.Mask | uint64(row^column))
}

// Partner returns the column of a key given its row, or the row given its column.
func (m *Minima) Partner(key float64, line int) int { return int(math.Float64bits(key)&m.Mask) ^ line }

// Add takes one lane into account.
func (m *Minima) Add(value float64, row, column int) {
	key := m.Key(value, row, column)
	if stratum := &m.Row[column&(Strata-1)]; key < *stratum {
		*stratum = key
	}
	if key < m.Columns[column] {
		m.Columns[column] = key
	}
}

func (m *Minima) addRowPortable(r *Row, row, from int) {
	for j := from; j < len(r.Costs); j++ {
		m.Add(r.Value(j), row, j)
	}
}
