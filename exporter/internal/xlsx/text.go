package xlsx

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Widths are in Excel's unit: one digit of 11-point Calibri.

// letterWidths holds Calibri's widths, rounded up, in hundredths of a digit.
var letterWidths = func() (widths [utf8.RuneSelf]uint8) {
	for i := range widths {
		widths[i] = 104
	}
	for hundredths, letters := range map[uint8]string{
		50: " ',.Iijl", 66: "!()-:;J[]`frt{}", 85: `"/\Lcsz`, 98: "EFSTYZaegkvxy", 100: "0123456789",
		116: "ABCKRVX", 132: "&DGHNOQU", 145: "%w", 176: "@MWm",
	} {
		for _, letter := range letters {
			widths[letter] = hundredths
		}
	}
	return widths
}()

func runeWidth(r rune) int {
	switch {
	case r < utf8.RuneSelf:
		return int(letterWidths[r])
	case unicode.Is(unicode.Mn, r):
		return 0
	case r >= 0x2190 && r < 0x2200, r >= 0x2300 && r < 0x2c00, width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
		return 205
	case unicode.IsUpper(r):
		return 140
	}
	return 118
}

// textWidth returns the width of text on one line, with a margin for fonts that stand in for ours.
func textWidth(text string, f face) float64 {
	hundredths := 0
	for _, r := range text {
		hundredths += runeWidth(r)
	}
	scale := 1.08 * f.size / 11
	if f.bold {
		scale *= 1.04
	}
	return scale * float64(hundredths) / 100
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
