package xlsx

import (
	"bytes"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/xmlscan"
)

// richText collects the text of the element just opened, such as a shared string, without its phonetic hints.
func (r *reader) richText(s *xmlscan.Scanner) {
	r.runs.Reset()
	var font load.Font
	for depth := s.Within(); s.NextIn(depth); {
		switch {
		case s.Closes("t"):
			r.scratch = unescapeOffice(r.scratch[:0], s.Text)
			r.runs.Add(r.scratch, font)
		case string(s.Name) == "r":
			font = load.Font{}
		case s.Opens("rPh"):
			s.Skip()
		case s.Opens("rPr"):
			font.Own = true
		case s.Opens("strike"):
			font.Struck = s.Bool("val", true)
		case s.Opens("vertAlign"):
			font.Raised = string(s.Find("val")) == "superscript"
		}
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
