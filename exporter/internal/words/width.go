package words

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Width returns the width of text on one line in Calibri, in digits.
func Width(text string) float64 {
	hundredths := 0
	for _, r := range text {
		hundredths += runeWidth(r)
	}
	return float64(hundredths) / 100
}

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
