package uncertain

// Scaled returns n times a factor above zero. Unlike [Number.Mul], it keeps a distribution a distribution.
func (n Number) Scaled(factor float64) Number {
	for i := range n.corners {
		n.corners[i] *= factor
	}
	if n.dist == nil || factor == 1 {
		return n
	}
	n.dist = &distribution{mean: n.dist.mean * factor, deviation: n.dist.deviation * factor, bins: n.Bins()}
	for i := range n.dist.bins {
		n.dist.bins[i].Low *= factor
		n.dist.bins[i].High *= factor
	}
	return n
}

// AtMost returns the lesser of n and other, corner by corner. It takes a distribution as its trapezoid.
func (n Number) AtMost(other Number) Number {
	a, b := &n.corners, &other.corners
	return shaped([4]float64{min(a[0], b[0]), min(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])})
}
