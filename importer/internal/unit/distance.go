package unit

// LengthIn returns the unit of length in a text such as "Distance (km)" or "250 miles". It is zero if there is none.
func LengthIn(text string) Measure {
	if m := In(text).Of; m.Stated() && m.Dimension() == Length {
		m.Times = 1 // the number of "100 km" is no scale
		return m
	}
	return Measure{}
}
