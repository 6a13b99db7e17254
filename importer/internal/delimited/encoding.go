package delimited

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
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
	if e == utf.UTF8 {
		data = mended(data)
	} else if e != nil {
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

// mended reads the bytes that are no UTF-8 as windows-1252, which is what a line pasted from an older file holds.
func mended(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	text := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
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
