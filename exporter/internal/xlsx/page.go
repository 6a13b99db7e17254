package xlsx

const (
	sideMargin, topMargin, bottomMargin = 0.5, 0.6, 0.7 // inches
	inch                                = 72.0          // points
)

func (l *layout) landscape() bool { return l.span(0, len(l.widths)-1) > widestPage }

// printArea returns the size in points of an A4 page inside its margins.
func (l *layout) printArea() (across, down float64) {
	across, down = 595, 842
	if l.landscape() {
		across, down = down, across
	}
	return across - 2*sideMargin*inch, down - (topMargin+bottomMargin)*inch
}

// printScale returns how far the sheet shrinks to print one page wide.
func (l *layout) printScale() float64 {
	const pointsPerUnit, smallest = 5.25, 0.1
	across, _ := l.printArea()
	return max(smallest, min(1, across/(pointsPerUnit*l.span(0, len(l.widths)-1))))
}

// pageHeight returns the height in points of the rows that a printed page is sure to hold.
func (l *layout) pageHeight() float64 {
	_, down := l.printArea()
	return 0.97 * down / l.printScale()
}
