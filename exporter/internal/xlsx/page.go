package xlsx

import (
	"math"
	"strconv"
)

const (
	inch              = 72.0 // points
	a4Width, a4Height = 595.0, 842.0
	sideMargin        = 0.5 * inch
	endMargins        = (0.55 + 0.65) * inch
	pointsPerUnit     = 5.55 // of a column's width, in print
	// smallestPrint is how far a sheet may shrink, to fit across a page or to save one.
	smallestPrint = 0.66
	// A sheet that is only a little wider than that allows is better small than cut in two.
	smallestWhole = 0.6
	// widePrint is the least scale of a sheet that goes over several pages across.
	widePrint  = 0.75
	mostBreaks = 1000 // within Excel's limit
	// longAppendix is the most pages of an appendix that are all printed.
	longAppendix = 2
)

// block is a run of rows that should not be split over two pages.
type block struct {
	row         int
	top, bottom float64
	// start is the least of it that may stand at the foot of a page, if it has to be split.
	start float64
	// splits is set for a list whose header is printed on every page.
	splits bool
}

// pageSetup says how a sheet is printed on A4.
type pageSetup struct {
	landscape    bool
	across, down int
	scale        float64
	// margin is at each side. A sheet always fills the width between them, so it is they that set its scale.
	margin float64
	// breaks holds rows that start a page.
	breaks []int
	// area is the address of the part that is printed, or empty for all.
	area string
}

func (l *layout) isWide() bool { return l.span(0, len(l.widths)-1) > widestPage }

func (l *layout) printsAcrossPages() bool {
	return (a4Height-2*sideMargin)/(pointsPerUnit*l.span(0, len(l.widths)-1)) < smallestWhole
}

// choosePages takes the fewest pages for a short sheet, and then the largest print. A long one keeps its natural size.
func (w *sheetWriter) choosePages() pageSetup {
	const short, step = 4, 0.02
	best := w.paginate(w.isWide(), 1)
	if w.sheet.Appendix && best.down*best.across > longAppendix {
		best.area = w.firstPage(best)
		return best
	}
	if best.down == 1 || best.down > short {
		return best
	}
	for _, landscape := range []bool{false, true} {
		for most := 1.0; most > smallestPrint-step/2 && (w.isWide() || !landscape); most -= step {
			next := w.paginate(landscape, most)
			if next.across <= best.across && (next.down < best.down || next.down == best.down && next.scale > best.scale) &&
				(next.across == 1 || next.down == 1) { // only then can the scale be set
				best = next
			}
		}
	}
	return best
}

// firstPage returns the address of the cells that surely fit on a sheet's first page.
func (w *sheetWriter) firstPage(setup pageSetup) string {
	const upright, onItsSide = 32, 20 // rows, with room for some that wrap
	rows, paperWidth := upright, a4Width
	if setup.landscape {
		rows, paperWidth = onItsSide, a4Height
	}
	last := len(w.widths) - 1
	for setup.across > 1 && last > 0 && pointsPerUnit*w.span(0, last)*setup.scale > paperWidth-2*sideMargin {
		last--
	}
	return "$A$1:$" + columnName(last) + "$" + strconv.Itoa(min(rows, w.row-1))
}

// paginate prints the sheet at no more than the given scale. One that would be too small goes over several pages across.
func (w *sheetWriter) paginate(landscape bool, most float64) pageSetup {
	paperWidth, paperHeight := a4Width, a4Height
	if landscape {
		paperWidth, paperHeight = paperHeight, paperWidth
	}
	room, width := paperWidth-2*sideMargin, pointsPerUnit*w.span(0, len(w.widths)-1)
	setup := pageSetup{landscape: landscape, across: 1, scale: min(1, room/width), margin: sideMargin}
	if setup.scale < smallestWhole {
		labels := pointsPerUnit * w.span(0, w.labels-1)
		setup.across = int(math.Ceil((width - labels) / (room/widePrint - labels)))
		setup.scale = min(1, room/(labels+(width-labels)/float64(setup.across)))
	}
	shrinks := most < setup.scale
	setup.scale = min(setup.scale, most)
	setup.breaks, setup.down = pageBreaks(w.blocks, 0.98*(paperHeight-endMargins)/setup.scale)
	if shrinks && setup.down > 1 {
		setup.margin = (paperWidth - width*setup.scale) / 2
	}
	return setup
}

// pageBreaks starts a page with each block that would otherwise be cut. Within a longer block, the printer decides.
func pageBreaks(blocks []block, height float64) (breaks []int, pages int) {
	pageTop, pages := 0.0, 1
	for i, b := range blocks {
		needed := b.bottom - b.top
		if b.splits || needed > height {
			needed = min(needed, b.start)
		}
		if i > 0 && b.top+needed-pageTop > height && len(breaks) < mostBreaks {
			breaks, pageTop, pages = append(breaks, b.row), b.top, pages+1
		}
		full := math.Floor((b.bottom - pageTop) / height)
		pageTop, pages = pageTop+full*height, pages+int(full)
	}
	return breaks, pages
}
