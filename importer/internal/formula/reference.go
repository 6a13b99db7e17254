package formula

import (
	"regexp"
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
	// wraps is set where a relative address that runs off the sheet comes in at its other side.
	wraps bool
}

// resolve reads an address or a defined name, on the scope's sheet.
func (s scope) resolve(text string) Node {
	if n, ok := s.rect(text); ok {
		return n
	}
	if n, ok := s.named(text); ok {
		return n
	}
	if t := s.table(text); t != nil {
		return Node{Kind: Reference, Area: t.Body}
	}
	return Node{Text: text}
}

func (s scope) named(name string) (Node, bool) {
	const mostNames = 64
	text, ok := s.book.Lookup(name, s.at.Grid)
	if *s.names++; !ok || *s.names > mostNames {
		return Node{}, false
	}
	s.shift, s.wraps = s.at.Pos, true // a name's relative addresses are written for A1
	return parse(s, text), true
}

// table returns the table of that name. With no name, it is the one that the formula stands in.
func (s scope) table(name string) *grid.Table {
	for i, t := range s.book.Tables {
		if name == "" && t.Body.Grid == s.at.Grid && t.Body.Contains(s.at.Pos) || name != "" && strings.EqualFold(t.Name, name) {
			return &s.book.Tables[i]
		}
	}
	return nil
}

var (
	specifier = regexp.MustCompile(`\[((?:'.|[^'\[\]])*)\]`)
	escaped   = regexp.MustCompile(`'(.)`)
)

// structured reads what stands in the brackets of Lanes[Cost], Lanes[@Cost] or Lanes[[#All],[From]:[To]].
func (s scope) structured(name, inner string) Node {
	unknown, t := Node{Text: name + "[" + inner + "]"}, s.table(name)
	if t == nil {
		return unknown
	}
	inner, thisRow := strings.CutPrefix(strings.TrimSpace(inner), "@")
	if !strings.HasPrefix(inner, "[") {
		inner = "[" + inner + "]"
	}
	a, headers, body := t.Body, false, false
	var cols []int
	for _, part := range specifier.FindAllStringSubmatch(inner, -1) {
		switch strings.ToLower(part[1]) {
		case "":
		case "#this row":
			thisRow = true
		case "#data":
			body = true
		case "#headers":
			headers = true
		case "#all":
			headers, body = true, true
		default:
			column := escaped.ReplaceAllString(part[1], "$1")
			i := slices.IndexFunc(t.Columns, func(c string) bool { return strings.EqualFold(c, column) })
			if i < 0 {
				return unknown
			}
			cols = append(cols, a.First.Col+i)
		}
	}
	if len(cols) > 0 {
		a.First.Col, a.Last.Col = slices.Min(cols), slices.Max(cols)
	}
	switch {
	case thisRow:
		a.First.Row, a.Last.Row = s.at.Row, s.at.Row
	case headers && (a.First.Row == 0 || body && t.HasTotals):
		return unknown
	case headers:
		if a.First.Row--; !body {
			a.Last.Row = a.First.Row
		}
	}
	return Node{Kind: Reference, Area: a}
}

// Excel's rows and columns.
const sheetRows, sheetCols = 1 << 20, 1 << 14

// rect reads B2, $B$2:C3, B:C or 2:3. Whole rows and columns end where the sheet does.
func (s scope) rect(address string) (Node, bool) {
	from, to, isRange := strings.Cut(address, ":")
	if !isRange {
		to = from
	}
	first, firstWhole, okFirst := s.corner(from, grid.Pos{})
	last, lastWhole, okLast := s.corner(to, s.at.Grid.Last())
	n := Node{Kind: Reference, Area: grid.Area{Grid: s.at.Grid, Rect: grid.Span(first, last)}}
	n.AllRows = firstWhole && !strings.ContainsAny(from, "0123456789")
	n.AllCols = firstWhole && !n.AllRows
	return n, okFirst && okLast && firstWhole == lastWhole && (isRange || !firstWhole)
}

// corner reads one end of a range, taking a missing row or column from edge.
func (s scope) corner(text string, edge grid.Pos) (p grid.Pos, whole, ok bool) {
	head := strings.TrimRight(text, "0123456789")
	letters, digits := strings.Trim(head, "$"), text[len(head):]
	p = edge
	if letters != "" {
		at, valid := grid.ParsePos(letters + "1")
		if p.Col = at.Col; !valid || p.Col >= sheetCols {
			return p, false, false
		}
		if !strings.HasPrefix(head, "$") {
			p.Col = s.moved(p.Col, s.shift.Col, sheetCols)
		}
	}
	if digits != "" {
		row, err := strconv.ParseInt(digits, 10, 32)
		if p.Row = int(row) - 1; err != nil {
			return p, false, false
		}
		if !strings.HasSuffix(head, "$") {
			p.Row = s.moved(p.Row, s.shift.Row, sheetRows)
		}
	}
	return p, letters == "" || digits == "", letters+digits != "" && p.Row >= 0 && p.Col >= 0
}

func (s scope) moved(line, by, lines int) int {
	if s.wraps {
		return (line + by) % lines
	}
	return line + by
}
