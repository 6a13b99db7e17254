package delimited

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// sampleSize is how much of a file decides its encoding and its separator.
const sampleSize = 1 << 16

// CheckEncoding returns an error unless name is empty or names a known encoding.
func CheckEncoding(name string) error {
	if name == "" {
		return nil
	}
	_, err := Encoding(name)
	return err
}

// Encoding returns the encoding of that name.
func Encoding(name string) (encoding.Encoding, error) {
	plain := strings.ToLower(strings.TrimSpace(name))
	aliases := map[string]string{
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
		"latin-1": "latin1", "mac-roman": "macintosh", "macroman": "macintosh", "utf-8-sig": "utf-8", "utf16": "utf-16",
	}
	if alias, ok := aliases[plain]; ok {
		plain = alias
	}
	if e, err := htmlindex.Get(plain); err == nil && e != encoding.Replacement {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(plain); err == nil && e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("there is no encoding %q: use a name such as utf-8, utf-16le, windows-1252, windows-1251, gbk or shift_jis", name)
}

// Decode returns the file as UTF-8, and the name of its encoding if that had to be guessed.
func Decode(data []byte, name string) (text []byte, guessed string, err error) {
	e, data := byMark(data)
	if e == nil && name != "" {
		if e, err = Encoding(name); err != nil {
			return nil, "", err
		}
	}
	if e == nil {
		e = byZeros(data)
	}
	if e == nil && !utf8.Valid(data) {
		guessed = guessCodePage(data)
		if e, err = Encoding(guessed); err != nil {
			return nil, "", err
		}
	}
	if e != nil && (e != utf.UTF8 || !utf8.Valid(data)) {
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return nil, "", fmt.Errorf("the text cannot be decoded (%w): name its encoding with --encoding", err)
		}
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x00\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, "", errors.New("the file is not text, or is damaged: save it again as CSV, or name its encoding with --encoding")
	}
	return data, guessed, nil
}

func byMark(data []byte) (e encoding.Encoding, rest []byte) {
	for _, m := range []struct {
		mark     string
		encoding encoding.Encoding
	}{
		{"\xef\xbb\xbf", utf.UTF8},
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xff\xfe", utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)},
		{"\xfe\xff", utf.UTF16(utf.BigEndian, utf.IgnoreBOM)},
	} {
		if rest, ok := bytes.CutPrefix(data, []byte(m.mark)); ok {
			return m.encoding, rest
		}
	}
	return nil, data
}

// byZeros knows UTF-16 without a mark by the zero half of each digit and separator.
func byZeros(data []byte) encoding.Encoding {
	sample := data[:min(len(data), sampleSize)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch often := len(sample) / 8; {
	case zeros[1] > often && zeros[1] > 4*zeros[0]:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case zeros[0] > often && zeros[0] > 4*zeros[1]:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	return nil
}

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
		score := 0
		for field := range strings.Lines(string(text)) {
			score += plausibility(field)
		}
		if best == "" || score > bestScore {
			best, bestScore = name, score
		}
	}
	return best
}

// plausibility rewards a label, and punishes what the wrong code page makes of a name.
func plausibility(field string) int {
	const labelBonus = 20
	score := 0
	// Latin labels survive the wrong code page, since accents are ignored.
	if l := label.Parse(field); l.Is(label.Supply|label.Demand|label.Cost) && !strings.ContainsFunc(field, isSymbol) &&
		strings.ContainsFunc(field, func(r rune) bool { return r > unicode.MaxLatin1 }) {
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

func isSymbol(r rune) bool { return r >= utf8.RuneSelf && !unicode.IsLetter(r) }

func isAccented(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Latin, r) }

// isGarbled reports whether c is unlikely to follow a and b in a word.
func isGarbled(a, b, c rune) bool {
	return unicode.IsLetter(c) && unicode.IsLetter(b) && unicode.Is(unicode.Latin, c) != unicode.Is(unicode.Latin, b) ||
		unicode.IsUpper(c) && unicode.IsLower(b) ||
		unicode.IsLower(c) && unicode.IsUpper(b) && b >= utf8.RuneSelf && unicode.IsLetter(a) ||
		unicode.IsLetter(c) && strings.ContainsRune("£¥±", b) ||
		c >= 0xff61 && c <= 0xff9f || // half-width kana, which any high byte is in Shift JIS
		isAccented(a) && isAccented(b) && isAccented(c)
}
