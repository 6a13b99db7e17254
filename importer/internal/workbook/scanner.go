package workbook

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

var errCutShort = errors.New("its data ends too soon")

// scanner reads XML tag by tag without allocating. It checks that every element
// is closed, so that a part which was cut short cannot pass for a smaller one.
type scanner struct {
	source io.Reader
	window []byte // read but not yet scanned
	buffer []byte
	err    error
	depth  int
	opened bool

	// The current tag, valid until the next call of next.
	name, attributes []byte
	closing, empty   bool
	// text is the decoded character data that came before the tag.
	text []byte
}

func newScanner(source io.Reader, size uint64) *scanner {
	return &scanner{source: source, buffer: make([]byte, min(size+1, 1<<16))}
}

// next moves to the next tag. At the end it returns false, with s.err set on a fault.
func (s *scanner) next() bool {
	s.text = s.text[:0]
	for {
		start := 0
		if len(s.window) == 0 || s.window[0] != '<' {
			start = bytes.IndexByte(s.window, '<')
		}
		end := -1
		if start >= 0 {
			end = tagEnd(s.window[start:])
		}
		if end < 0 {
			if !s.fill() {
				return false
			}
			continue
		}
		if start > 0 {
			s.text = unescape(s.text, s.window[:start])
		}
		tag := s.window[start+1 : start+end]
		s.window = s.window[start+end+1:]
		switch {
		case len(tag) == 0:
			s.err = errors.New("its data is malformed")
			return false
		case tag[0] != '!' && tag[0] != '?':
			s.take(tag)
			return true
		case bytes.HasPrefix(tag, []byte("![CDATA[")):
			s.text = append(s.text, tag[len("![CDATA["):len(tag)-len("]]")]...)
		}
	}
}

// tagEnd returns the index of the > that ends the markup at the start of data, or -1.
func tagEnd(data []byte) int {
	if len(data) > 2 && data[1] == '!' {
		closer := ">"
		switch data[2] {
		case '-':
			closer = "-->"
		case '[':
			closer = "]]>"
		}
		if at := bytes.Index(data, []byte(closer)); at >= 0 {
			return at + len(closer) - 1
		}
		return -1
	}
	for i := 1; i < len(data); i++ {
		switch c := data[i]; c {
		case '>':
			return i
		case '"', '\'':
			i++
			for i < len(data) && data[i] != c {
				i++
			}
		}
	}
	return -1
}

func (s *scanner) take(tag []byte) {
	s.closing, s.empty, s.opened = tag[0] == '/', tag[len(tag)-1] == '/', true
	switch {
	case s.closing:
		tag = tag[1:]
		s.depth--
	case s.empty:
		tag = tag[:len(tag)-1]
	default:
		s.depth++
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	s.name, s.attributes = tag[start:end], tag[end:]
}

func (s *scanner) fill() bool {
	const longestToken = 16 << 20
	if len(s.window) == len(s.buffer) {
		if len(s.buffer) > longestToken {
			s.err = errors.New("it holds a text far longer than a cell can")
			return false
		}
		s.buffer = make([]byte, 2*len(s.buffer))
	}
	kept := copy(s.buffer, s.window)
	n, err := io.ReadFull(s.source, s.buffer[kept:])
	s.window = s.buffer[:kept+n]
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		s.err = err
	case n > 0:
		return true
	case s.depth != 0 || !s.opened:
		s.err = errCutShort
	}
	return false
}

// opens reports whether the tag starts an element of that name.
func (s *scanner) opens(name string) bool { return !s.closing && string(s.name) == name }

// closes reports whether the tag is the end tag of an element of that name.
func (s *scanner) closes(name string) bool { return s.closing && string(s.name) == name }

// attribute takes the tag's next attribute. After the last, the name is empty.
func (s *scanner) attribute() (name, value []byte) {
	a, i := s.attributes, 0
	for i < len(a) && a[i] <= ' ' {
		i++
	}
	start := i
	for i < len(a) && a[i] != '=' && a[i] > ' ' {
		i++
	}
	name = a[start:i]
	for i < len(a) && a[i] != '"' && a[i] != '\'' {
		i++
	}
	for end := i + 1; end < len(a); end++ {
		if a[end] == a[i] {
			s.attributes = a[end+1:]
			return name, a[i+1 : end]
		}
	}
	return nil, nil
}

// richText appends the text of the element just opened, such as a shared string, without its phonetic hints.
func (s *scanner) richText(to []byte) []byte {
	if s.empty {
		return to
	}
	for depth, phonetic := s.depth, false; s.next() && s.depth >= depth; {
		switch {
		case string(s.name) == "rPh":
			phonetic = !s.closing && !s.empty
		case s.closes("t") && !phonetic:
			to = unescapeOffice(to, s.text)
		}
	}
	return to
}

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

func unescape(to, text []byte) []byte {
	for {
		at := bytes.IndexByte(text, '&')
		if at < 0 {
			return append(to, text...)
		}
		to = append(to, text[:at]...)
		name, rest, _ := bytes.Cut(text[at+1:], []byte(";"))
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
			r = utf8.RuneError
		}
		to, text = utf8.AppendRune(to, r), rest
	}
}

// unescapeOffice undoes the _x000D_ by which a workbook stores a character that XML forbids.
func unescapeOffice(to, text []byte) []byte {
	const length = len("_x0000_")
	var high rune
	for {
		at := bytes.Index(text, []byte("_x"))
		if at < 0 || len(text) < at+length {
			return append(to, text...)
		}
		code, err := strconv.ParseUint(string(text[at+2:at+length-1]), 16, 16)
		if err != nil || text[at+length-1] != '_' {
			to, text = append(to, text[:at+2]...), text[at+2:]
			continue
		}
		to, text = append(to, text[:at]...), text[at+length:]
		switch r := rune(code); {
		case !utf16.IsSurrogate(r):
			to = utf8.AppendRune(to, r)
		case high == 0:
			high = r
		default:
			to, high = utf8.AppendRune(to, utf16.DecodeRune(high, r)), 0
		}
	}
}
