package words

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Visible returns text with a visible stand-in for each character that steers a
// terminal or is not allowed in XML. Tabs and line feeds are kept.
func Visible(text string) string {
	const controlPictures = 0x2400
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r < 0x7f, r == '\t', r == '\n':
			return r
		case r < ' ':
			return controlPictures + r
		case unicode.IsControl(r), r == 0xfffe, r == 0xffff, r >= 0x202a && r <= 0x202e, r >= 0x2066 && r <= 0x2069:
			return utf8.RuneError // the last two ranges reverse the text that follows them
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

// Line returns visible text on one line.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\t' || r == '\n' || r == '\u2028' || r == '\u2029' {
			return ' '
		}
		return r
	}, Visible(text))
}

// Clip returns text on one line, cut with an ellipsis to the given number of characters.
func Clip(text string, most int) string {
	text = Line(text)
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	return string([]rune(text)[:most-1]) + "…"
}

// Name returns a user's name for something, short enough for a sentence.
func Name(name string) string { return Clip(name, 48) }

// List returns the first items of a list of the given length, like "a, b and 3 more".
func List(first []string, length int) string {
	if more := length - len(first); more > 0 {
		first = append(first[:len(first):len(first)], Number(float64(more))+" more")
	}
	last := len(first) - 1
	if last < 1 {
		return strings.Join(first, "")
	}
	return strings.Join(first[:last], ", ") + " and " + first[last]
}

// Capital returns text with its first letter in upper case.
func Capital(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// Sentence returns a message with a full stop. Its first letter stays, as it may begin a name.
func Sentence(text string) string {
	if text == "" || strings.ContainsAny(text[len(text)-1:], ".?!") {
		return text
	}
	return text + "."
}

// Message returns an error or a warning as a sentence. It gets a capital unless it may begin with a name.
func Message(text string) string {
	switch first, _, _ := strings.Cut(text, " "); first {
	case "the", "this", "these", "there", "it", "a", "an", "in", "on", "no":
		text = Capital(text)
	}
	return Sentence(text)
}
