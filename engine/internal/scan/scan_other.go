//go:build !amd64 || purego

package scan

// Next returns the first lane at or after from that is worth less than limit
// or than its destination's limit, or len(Costs) if there is none.
func (r *Row) Next(from int, limit float64) int { return r.nextPortable(from, limit) }

// AddAll takes more numbers into account.
func (m *Magnitudes) AddAll(values []float64) { m.addPortable(values) }

// AddRow takes a whole row into account.
func (m *Minima) AddRow(r *Row, row int) { m.addRowPortable(r, row, 0) }
