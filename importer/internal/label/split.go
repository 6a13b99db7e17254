package label

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

type word struct {
	text      string
	bracketed bool
}

// split cuts text into words: at punctuation, at a capital inside camelCase, and around known words in scripts without spaces.
func split(text string) []word { return appendWords(nil, text) }

// appendWords is split with the room for the words given. That must be empty.
func appendWords(words []word, text string) []word {
	ascii := isASCII(text)
	if !ascii {
		text = norm.NFKC.String(text)
	}
	depth, start, previous := 0, 0, ' '
	flush := func(end int) {
		if end > start {
			parts := []string{plainLetters(text[start:end])}
			if !ascii {
				parts = cutIdeographs(parts[0])
			}
			for _, part := range parts {
				if n := len(words) - 1; n >= 0 && slices.Contains(phrases[words[n].text], part) {
					words[n].text += part
				} else {
					words = append(words, word{part, depth > 0})
				}
			}
		}
		start = end
	}
	for i, r := range text {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) {
			flush(i)
			start += utf8.RuneLen(r)
			switch r {
			case '(', '[':
				depth++
			case ')', ']':
				depth = max(depth-1, 0)
			}
		} else if unicode.IsUpper(r) && unicode.IsLower(previous) && meaning(plainLetters(text[start:i]))|meaning(plainLetters(text[i:]))&^filler != 0 {
			flush(i)
		}
		previous = r
	}
	flush(len(text))
	return words
}

func cutIdeographs(text string) []string {
	const longestWord = 4
	if isASCII(text) || !strings.ContainsFunc(text, func(r rune) bool { return unicode.In(r, unicode.Han, unicode.Katakana, unicode.Hangul) }) {
		return []string{text}
	}
	var parts []string
	for rest := []rune(text); len(rest) > 0; {
		n := min(longestWord, len(rest))
		for n > 1 && meaning(string(rest[:n])) == 0 && hintOf(string(rest[:n])) == 0 {
			n--
		}
		parts, rest = append(parts, string(rest[:n])), rest[n:]
	}
	return parts
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// plainLetters returns a word in lower case and without accents.
func plainLetters(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text)))
}
