package cell

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// Superscript raises the digits of a text.
func Superscript(text string) string {
	raised := []rune(superscripts)
	return strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' {
			return raised[r-'0']
		}
		return r
	}, text)
}

var footnoted = regexp.MustCompile(`^(.*?) ?([*†‡]+|[(⁽]?[` + superscripts + `]+[)⁾]?)$`)

// cutFootnote takes a footnote's mark off the end of a text.
func cutFootnote(text string) (rest, mark string) {
	if last, _ := utf8.DecodeLastRuneInString(strings.TrimSuffix(text, ")")); !strings.ContainsRune("*†‡⁾"+superscripts, last) {
		return text, ""
	}
	if parts := footnoted.FindStringSubmatch(text); parts != nil && parts[1] != "" {
		return parts[1], parts[2]
	}
	return text, ""
}

// checkFootnote refuses raised digits that may as well be a power, as in 10⁶, or cents, as in 4⁹⁹.
func checkFootnote(number, mark string) error {
	bare := strings.Trim(mark, superscripts) == ""
	if bare && (utf8.RuneCountInString(mark) > 1 || strings.HasSuffix(number, "10")) {
		return fmt.Errorf("the superscript %s may be a footnote or a part of the number: delete it, or write the number in full", mark)
	}
	return nil
}

// Footnote returns the footnote's mark that was passed over in the last cell that was read.
func (p *Parser) Footnote() string { return p.footnote }

// numbersOnTwoLines reports whether a text has digits on two lines that no comma or bracket joins.
// Read as one line, "4" over "350" would be 4,350.
func numbersOnTwoLines(text string) bool {
	if !strings.ContainsFunc(text, isBreak) {
		return false
	}
	complete := false
	for line := range strings.FieldsFuncSeq(text, isBreak) {
		if line = strings.TrimSpace(line); strings.ContainsAny(line, "0123456789") {
			if complete {
				return true
			}
			complete = !strings.HasSuffix(line, ",") && !strings.HasSuffix(line, ";")
		}
	}
	return false
}

func isBreak(r rune) bool {
	return r >= '\t' && r <= '\r' || r == '\u0085' || r == '\u2028' || r == '\u2029'
}

var durationLike = regexp.MustCompile(`^(\d{1,5}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?$`)

// duration reads 2:30 as 2.5 hours.
func duration(text string) (hours float64, ok bool) {
	if !strings.Contains(text, ":") {
		return 0, false
	}
	parts := durationLike.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	seconds := 0
	for _, part := range parts[1:] {
		count, _ := strconv.Atoi(part) // absent seconds are 0
		seconds = 60*seconds + count
	}
	return float64(seconds) / 3600, true
}

// Clock reports whether the last cell that was read is a text like 2:30.
func (p *Parser) Clock() bool { return p.clock }
