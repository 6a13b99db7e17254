package delimited

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// isDamagedUTF8 reports whether invalid bytes are the exception. In a legacy code page they are the rule.
func isDamagedUTF8(sample []byte) bool {
	valid, invalid := 0, 0
	for _, r := range string(sample) {
		if r == utf8.RuneError {
			invalid++
		} else if r >= utf8.RuneSelf {
			valid++
		}
	}
	return valid > 2*invalid
}

// guessCodePage returns the code page under which the file's words look most like words.
func guessCodePage(data []byte) string {
	var sample []byte
	for field := range bytes.FieldsFuncSeq(data, func(r rune) bool { return strings.ContainsRune(",;\t\r\n\"", r) }) {
		if len(sample) > sampleSize {
			break
		}
		if bytes.ContainsFunc(field, func(r rune) bool { return r >= utf8.RuneSelf }) {
			sample = append(append(sample, field...), '\n')
		}
	}
	if isDamagedUTF8(sample) {
		return "utf-8"
	}
	best, bestScore := "", 0
	for _, name := range []string{"windows-1252", "windows-1250", "windows-1251", "gbk", "shift_jis", "big5", "euc-kr", "macintosh", "cp850", "cp866", "koi8-r"} {
		e, err := Encoding(name)
		if err != nil {
			continue
		}
		text, err := e.NewDecoder().Bytes(sample)
		if err != nil {
			continue
		}
		score := koreanBonus(string(text)) - rareCharacters(sample, name)
		for field := range strings.Lines(string(text)) {
			score += plausibility(field)
		}
		if best == "" || score > bestScore {
			best, bestScore = name, score
		}
	}
	return best
}

// commonPairs gives, for each code page of two bytes a character, the block of its everyday characters: the first and last lead byte, and the least trail byte.
var commonPairs = map[string][3]byte{"gbk": {0xA1, 0xD7, 0xA1}, "euc-kr": {0xA1, 0xC8, 0xA1}, "big5": {0xA1, 0xC6, 0x40}, "shift_jis": {0x81, 0x98, 0x40}}

// rareCharacters counts those outside that block. Such code pages decode each other's text without a fault, but into rare characters.
func rareCharacters(sample []byte, codePage string) (count int) {
	common, paired := commonPairs[codePage]
	for i := 0; paired && i+1 < len(sample); i++ {
		if lead := sample[i]; lead >= utf8.RuneSelf {
			if i++; lead < common[0] || lead > common[1] || sample[i] < common[2] {
				count++
			}
		}
	}
	return count
}

// koreanBonus tells Korean from the Chinese that shares its bytes. Chinese has no spaces between
// its words, and a third of its everyday characters are not Hangul in the Korean code page.
func koreanBonus(text string) int {
	const manySyllables = 8
	syllables, spaced, last := map[rune]bool{}, false, [2]rune{}
	for _, r := range text {
		if unicode.Is(unicode.Hangul, r) {
			syllables[r], spaced = true, spaced || last[1] == ' ' && syllables[last[0]]
		}
		last = [2]rune{last[1], r}
	}
	if spaced || len(syllables) >= manySyllables {
		return 1
	}
	return 0
}

// plausibility rewards a label, and punishes what the wrong code page makes of a name.
func plausibility(field string) int {
	const labelBonus = 20
	score := 0
	// Latin labels survive the wrong code page, which may make a letter of the € beside them.
	if isLabel(field) && !isLabel(latin1Part(field)) && !strings.ContainsFunc(field, isSymbol) {
		score += labelBonus
	}
	last := [3]rune{' ', ' ', ' '}
	for _, r := range field {
		last = [3]rune{last[1], last[2], r}
		switch {
		case r < utf8.RuneSelf && last[1] < utf8.RuneSelf:
		case r == utf8.RuneError, r >= utf8.RuneSelf && !unicode.IsGraphic(r):
			score -= 5
		case isSymbol(r) && !strings.ContainsRune("€£¥±–—’°№\u00a0（）", r), isGarbled(last[0], last[1], r):
			score -= 2
		}
	}
	return score
}

func isLabel(field string) bool {
	return label.Parse(field).Is(label.Supply | label.Demand | label.Cost)
}

func latin1Part(field string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxLatin1 {
			return -1
		}
		return r
	}, field)
}

func isSymbol(r rune) bool { return r >= utf8.RuneSelf && !unicode.IsLetter(r) }

func isAccented(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Latin, r) }

// isGarbled reports whether c is unlikely to follow a and b in a word.
func isGarbled(a, b, c rune) bool {
	return unicode.IsLetter(c) && unicode.IsLetter(b) && unicode.Is(unicode.Latin, c) != unicode.Is(unicode.Latin, b) ||
		unicode.IsUpper(c) && unicode.IsLower(b) ||
		unicode.IsLower(c) && unicode.IsUpper(b) && b >= utf8.RuneSelf && unicode.IsLetter(a) ||
		unicode.IsLetter(c) && strings.ContainsRune("£¥±№", b) ||
		c >= 0xff61 && c <= 0xff9f || // half-width kana, which any high byte is in Shift JIS
		isAccented(a) && isAccented(b) && isAccented(c)
}
