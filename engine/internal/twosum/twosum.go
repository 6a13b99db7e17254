// Package twosum is Knuth's TwoSum (The Art of Computer Programming, vol. 2, 4.2.2), the error-free addition from which
// double-double arithmetic is built.
package twosum

// Add returns a + b rounded, and what the rounding lost, so that sum + lost is exactly a + b.
func Add(a, b float64) (sum, lost float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}
