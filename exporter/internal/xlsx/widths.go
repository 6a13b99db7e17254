package xlsx

import (
	"math"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// partTitles widens the columns whose title might just fit on one line, where it would touch the title before it.
func (l *layout) partTitles() {
	const touching = 0.85
	filtered := false
	for i, section := range l.sheet.Sections {
		switch t := section.Table; {
		case t == nil || t.Grid || t.Headless, t.Filter && l.hasManyColumns:
		case t.Filter && !filtered && l.tables[i].rows > 1: // its buttons part them
			filtered = true
		default:
			for j, column := range t.Columns {
				if whole := textWidth(column.Title, roleFaces[roleHeader]); l.widths[j] > touching*whole && whole < widestFigure {
					l.widths[j] = max(l.widths[j], math.Ceil(whole+1))
				}
			}
		}
	}
}

// buttonRoom returns the width that a header gives up to a filter's button.
func buttonRoom(filtered bool) float64 {
	if filtered {
		return 1.5
	}
	return 0
}

func (l *layout) widen(j int, content table.Content, text float64) {
	most := [...]float64{table.Names: widestName, table.Figures: widestFigure, table.Prose: 1.25 * proseWidth}[content]
	l.widths[j] = max(l.widths[j], min(math.Ceil(text+padding), most))
}

// evenGrids gives the figures of a grid one width, unless a few are far wider than the rest.
func (l *layout) evenGrids() {
	for _, section := range l.sheet.Sections {
		if t := section.Table; t != nil && t.Grid && !isCrowded(t) {
			widths := l.widths[t.Labels:len(t.Columns)]
			limit, even := 1.3*l.span(t.Labels, len(t.Columns)-1)/float64(len(widths)), 0.0
			for _, w := range widths {
				if w <= limit {
					even = max(even, w)
				}
			}
			for j := range widths {
				widths[j] = max(widths[j], even)
			}
		}
	}
}

// stretch makes the sheet at least so wide: a little in every column, and the rest in a last one.
func (l *layout) stretch(least float64) {
	hasProse := false
	for _, section := range l.sheet.Sections {
		hasProse = hasProse || section.Table != nil && spans(section.Table, len(section.Table.Columns)-1)
	}
	missing := least - l.span(0, len(l.widths)-1)
	switch {
	case missing <= 0:
		return
	case l.hasReplica:
	case l.sheet.Justified && !l.proseIsLast():
		const labels, mostForLabel = 2, 4 // the sentences stand to the right of the labels, and need the room
		for j := range l.widths {
			extra := math.Ceil(missing / float64(len(l.widths)-j))
			if j < labels && j+1 < len(l.widths) {
				extra = min(extra, mostForLabel)
			}
			l.widths[j], missing = l.widths[j]+extra, missing-extra
		}
		return
	case hasProse && l.proseIsLast():
		l.widths[len(l.widths)-1] += missing
		return
	case !hasProse && len(l.widths) > 0:
		const mostAdded = 7
		extra := min(math.Ceil(missing/float64(len(l.widths))), mostAdded)
		for j := range l.widths {
			l.widths[j] += extra
			missing -= extra
		}
	}
	if missing > 0 {
		l.widths = append(l.widths, math.Ceil(missing))
	}
}

// proseIsLast reports whether the last column holds nothing but sentences.
func (l *layout) proseIsLast() bool {
	for _, section := range l.sheet.Sections {
		if t := section.Table; t != nil && len(t.Columns) == len(l.widths) && !spans(t, len(t.Columns)-1) {
			return false
		}
	}
	return true
}

// span returns the width of the columns from first to last.
func (l *layout) span(first, last int) (width float64) {
	for _, w := range l.widths[first : last+1] {
		width += w
	}
	return width
}
