package xlsx

import (
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Widths are in Excel's unit: one digit of 11-point Calibri.

// textWidth returns the width of text on one line, with a margin for fonts that stand in for ours.
func textWidth(text string, f face) float64 {
	scale := 1.08 * f.size / 11
	if f.bold {
		scale *= 1.04
	}
	return scale * words.Width(text)
}

func widestWord(text string, f face) (widest float64) {
	for word := range strings.FieldsSeq(text) {
		widest = max(widest, textWidth(word, f))
	}
	return widest
}

// lineCount returns how many lines text takes when it is wrapped in the given room.
func lineCount(text string, f face, room float64) int {
	if textWidth(text, f) <= room && !strings.Contains(text, "\n") {
		return 1
	}
	lines, space := 0, textWidth(" ", f)
	for line := range strings.SplitSeq(text, "\n") {
		lines++
		used := 0.0
		for word := range strings.FieldsSeq(line) {
			length := textWidth(word, f)
			if used > 0 && used+length > room {
				lines, used = lines+1, 0
			}
			for used += length; used > room; used -= max(room-1, 1) {
				lines++
			}
			used += space
		}
	}
	return lines
}

// textHeight returns the height in points of a row with that many lines.
func textHeight(lines int, f face) float64 {
	const tallest = 409 // Excel's limit
	return min(max(rowHeight, float64(lines)*f.size*1.3+0.3*f.size), tallest)
}
