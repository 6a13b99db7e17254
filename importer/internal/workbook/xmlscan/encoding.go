package xmlscan

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// decoded returns a document as UTF-8. Its first bytes count for more than its declaration, which is often wrong.
func decoded(source io.Reader) io.Reader {
	const longestDeclaration = 128
	buffered := bufio.NewReaderSize(source, longestDeclaration)
	head, _ := buffered.Peek(longestDeclaration) // a fault comes again with the next read
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("<\x00")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), bytes.HasPrefix(head, []byte("\x00<")):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	if declared := declaration.FindSubmatch(head); declared != nil && !strings.HasPrefix(strings.ToLower(string(declared[1])), "utf") {
		if e, err := htmlindex.Get(string(declared[1])); err == nil {
			return e.NewDecoder().Reader(buffered)
		}
	}
	return buffered
}

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

func unescape(to, text []byte) []byte {
	for {
		at := bytes.IndexByte(text, '&')
		if at < 0 {
			return append(to, text...)
		}
		to = append(to, text[:at]...)
		const longestEntity = len("&#x0010FFFF;")
		length := bytes.IndexByte(text[at:min(at+longestEntity, len(text))], ';')
		if length < 0 { // some programs write "A & B" as it is
			to, text = append(to, '&'), text[at+1:]
			continue
		}
		name, rest := text[at+1:at+length], text[at+length+1:]
		r, known := entities[string(name)]
		if digits, numeric := bytes.CutPrefix(name, []byte("#")); numeric {
			base := 10
			if hex, ok := bytes.CutPrefix(digits, []byte("x")); ok {
				digits, base = hex, 16
			}
			code, err := strconv.ParseInt(string(digits), base, 32)
			r, known = rune(code), err == nil
		}
		if !known {
			r, rest = '&', text[at+1:]
		}
		to, text = utf8.AppendRune(to, r), rest
	}
}
