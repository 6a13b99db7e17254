package formula

import (
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// scope is where a formula stands.
type scope struct {
	book  *grid.Book
	at    grid.Spot
	shift grid.Pos
	// names counts the defined names followed so far, since they can lead in a circle.
	names *int
}

// resolve reads an address, a defined name or a table's column.
func (s scope) resolve(text string) Node {
	if name, column, ok := strings.Cut(strings.TrimSuffix(text, "]"), "["); ok && name != "" {
		return s.tableColumn(name, column)
	}
	local, address := s, text
	if bang := strings.LastIndexByte(text, '!'); bang >= 0 {
		address = text[bang+1:]
		if first := strings.Index(text, "!"); first < bang && strings.Contains(text[first:bang], ":") { // Data!A1:Data!B2
			address, bang = text[first+1:first+strings.Index(text[first:], ":")+1]+address, first
		}
		if local.at.Grid = s.book.Sheet(strings.Trim(text[:bang], "'")); local.at.Grid == nil {
			return Node{Text: text}
		}
	}
	if r, ok := local.rect(address); ok {
		return Node{Kind: Reference, Area: grid.Area{Grid: local.at.Grid, Rect: r}}
	}
	if n, ok := local.named(address); ok {
		return n
	}
	return Node{Text: text}
}

func (s scope) named(name string) (Node, bool) {
	const mostNames = 64
	text, ok := s.book.Lookup(name, s.at.Grid)
	if s.names == nil {
		s.names = new(int)
	}
	if *s.names++; !ok || *s.names > mostNames {
		return Node{}, false
	}
	s.shift = grid.Pos{}
	return parse(s, text), true
}

func (s scope) tableColumn(name, column string) Node {
	column, thisRow := strings.CutPrefix(column, "@")
	for _, t := range s.book.Tables {
		i := slices.IndexFunc(t.Columns, func(c string) bool { return strings.EqualFold(c, column) })
		if i < 0 || !strings.EqualFold(t.Name, name) {
			continue
		}
		a := t.Body
		a.First.Col, a.Last.Col = a.First.Col+i, a.First.Col+i
		if thisRow {
			a.First.Row, a.Last.Row = s.at.Row, s.at.Row
		}
		return Node{Kind: Reference, Area: a}
	}
	return Node{Text: name + "[" + column + "]"}
}

// rect reads B2, $B$2:C3, B:C or 2:3. Whole rows and columns end where the sheet does.
func (s scope) rect(address string) (grid.Rect, bool) {
	from, to, isRange := strings.Cut(address, ":")
	if !isRange {
		to = from
	}
	first, firstWhole, okFirst := s.corner(from, grid.Pos{})
	last, lastWhole, okLast := s.corner(to, s.at.Grid.Last())
	return grid.Span(first, last), okFirst && okLast && firstWhole == lastWhole && (isRange || !firstWhole)
}

// corner reads one end of a range, taking a missing row or column from edge.
func (s scope) corner(text string, edge grid.Pos) (p grid.Pos, whole, ok bool) {
	head := strings.TrimRight(text, "0123456789")
	letters, digits := strings.Trim(head, "$"), text[len(head):]
	p = edge
	if letters != "" {
		at, valid := grid.ParsePos(letters + "1")
		if p.Col = at.Col; !valid {
			return p, false, false
		}
		if !strings.HasPrefix(head, "$") {
			p.Col += s.shift.Col
		}
	}
	if digits != "" {
		row, err := strconv.ParseInt(digits, 10, 32)
		if p.Row = int(row) - 1; err != nil {
			return p, false, false
		}
		if !strings.HasSuffix(head, "$") {
			p.Row += s.shift.Row
		}
	}
	return p, letters == "" || digits == "", letters+digits != "" && p.Row >= 0 && p.Col >= 0
}
