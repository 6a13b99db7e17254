package grid

// IsEmpty reports whether no cell of the area is filled.
func (a Area) IsEmpty() bool {
	for range a.Grid.In(a.Rect) {
		return false
	}
	return true
}
