// Package xmlscan reads XML tag by tag without allocating, many times faster than encoding/xml.
package xmlscan

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
)

// ErrCutShort reports data that ends inside an element.
var ErrCutShort = errors.New("its data ends too soon")

var errLongText = errors.New("it holds a text far longer than a cell can")

// Scanner reads the tags of one document. It checks that every element is closed,
// so that a document which was cut short cannot pass for a smaller one.
type Scanner struct {
	// Err is the fault that ended the scan, if any.
	Err error
	// Depth counts the elements that are open.
	Depth int
	// Name is the current tag's name without its prefix. It and Text are valid until the next call of Next.
	Name           []byte
	Closing, Empty bool
	// Text is the decoded character data that came before the tag.
	Text []byte

	ctx        context.Context
	source     io.Reader
	window     []byte // read but not yet scanned
	buffer     []byte
	attributes []byte
	opened     bool
}

// New starts on a document of about the given size, in the encoding that it declares.
func New(ctx context.Context, source io.Reader, size uint64) *Scanner {
	return &Scanner{ctx: ctx, source: decoded(source), buffer: make([]byte, min(size+1, 1<<16))}
}

// Next moves to the next tag. At the end it returns false, with s.Err set on a fault.
func (s *Scanner) Next() bool {
	s.Text = s.Text[:0]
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
			s.Text = unescape(s.Text, s.window[:start])
		}
		tag := s.window[start+1 : start+end]
		s.window = s.window[start+end+1:]
		switch {
		case len(tag) == 0:
			s.Err = errors.New("its data is malformed")
			s.window = nil
			return false
		case tag[0] != '!' && tag[0] != '?':
			s.take(tag)
			return true
		case bytes.HasPrefix(tag, []byte("![CDATA[")) && len(tag) >= len("![CDATA[]]"):
			s.Text = append(s.Text, tag[len("![CDATA["):len(tag)-len("]]")]...)
		}
	}
}

// Enclosed is a short cut through an element just opened, whose content is open, then text without markup, and then
// end, which closes the element too. If that is so, it returns the text and moves past the element.
func (s *Scanner) Enclosed(open, end string) (text []byte, ok bool) {
	w := s.window
	if len(w) < len(open) || string(w[:len(open)]) != open {
		return nil, false
	}
	i := len(open)
	for i < len(w) && w[i] != '<' && w[i] != '&' {
		i++
	}
	if len(w) < i+len(end) || string(w[i:i+len(end)]) != end {
		return nil, false
	}
	s.window = w[i+len(end):]
	s.Depth--
	return w[len(open):i], true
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

func (s *Scanner) take(tag []byte) {
	s.Closing, s.Empty, s.opened = tag[0] == '/', tag[len(tag)-1] == '/', true
	switch {
	case s.Closing:
		tag = tag[1:]
		s.Depth--
	case s.Empty:
		tag = tag[:len(tag)-1]
	default:
		s.Depth++
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	s.Name, s.attributes = tag[start:end], tag[end:]
}

func (s *Scanner) fill() bool {
	const longestToken = 16 << 20
	if s.Err == nil && len(s.Text) > longestToken {
		s.Err = errLongText
	}
	if s.Err = cmp.Or(s.Err, s.ctx.Err()); s.Err != nil {
		return false
	}
	if len(s.window) == len(s.buffer) {
		if len(s.buffer) > longestToken {
			s.Err = errLongText
			return false
		}
		s.buffer = make([]byte, 2*len(s.buffer))
	}
	kept := copy(s.buffer, s.window)
	n, err := io.ReadFull(s.source, s.buffer[kept:])
	s.window = s.buffer[:kept+n]
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		s.Err = err
	case n > 0:
		return true
	case s.Depth != 0 || !s.opened:
		s.Err = ErrCutShort
	}
	return false
}

// Opens reports whether the tag starts an element of that name.
func (s *Scanner) Opens(name string) bool { return !s.Closing && string(s.Name) == name }

// Closes reports whether the tag is the end tag of an element of that name.
func (s *Scanner) Closes(name string) bool { return s.Closing && string(s.Name) == name }

// Within returns the depth of the element just opened, for [Scanner.NextIn].
func (s *Scanner) Within() int {
	if s.Empty {
		return s.Depth + 1
	}
	return s.Depth
}

// NextIn moves to the next tag inside an element. It returns false at the element's end tag.
func (s *Scanner) NextIn(depth int) bool { return s.Depth >= depth && s.Next() && s.Depth >= depth }

// Skip passes over the element just opened.
func (s *Scanner) Skip() {
	for depth := s.Within(); s.NextIn(depth); {
		continue
	}
}

// Content returns the text of the element just opened, which has no elements in it. It is valid as [Scanner.Text] is.
func (s *Scanner) Content() []byte {
	if s.Empty || !s.Next() {
		return nil
	}
	return s.Text
}
