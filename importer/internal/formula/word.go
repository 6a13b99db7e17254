package formula

import (
	"strings"
	"unicode/utf8"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

func (p *parser) peekWord() string {
	end := strings.IndexFunc(p.rest, func(r rune) bool {
		return r < utf8.RuneSelf && (r|0x20 < 'a' || r|0x20 > 'z') && (r < '0' || r > '9') && !strings.ContainsRune(`$_.\?`, r)
	})
	if end < 0 {
		return p.rest
	}
	return p.rest[:end]
}

func (p *parser) word() string {
	word := p.peekWord()
	p.rest = p.rest[len(word):]
	return word
}

// worded parses what starts with a word: a function, a sheet, a table, an address or a name.
func (p *parser) worded() Node {
	word := p.word()
	switch {
	case strings.HasPrefix(p.rest, "["):
		inner := p.bracketed()
		if sheet := p.word(); sheet != "" || strings.HasPrefix(p.rest, "!") { // [1]Rates!A1 is in another file
			return p.onSheet("[" + inner + "]" + sheet)
		}
		return p.structured(word, inner)
	case word == "":
		return p.fail()
	case strings.HasPrefix(p.rest, "("):
		return p.arguments(strings.TrimPrefix(strings.TrimPrefix(strings.ToUpper(word), "_XLFN."), "_XLWS."))
	case strings.HasPrefix(p.rest, "!"):
		return p.onSheet(word)
	case strings.EqualFold(word, "TRUE"):
		return Node{Kind: Bool, Number: 1, Text: "TRUE"}
	case strings.EqualFold(word, "FALSE"):
		return Node{Kind: Bool, Text: "FALSE"}
	}
	return p.address(p.scope, word)
}

// bracketed reads the brackets of a table's reference, in which ' escapes a character.
func (p *parser) bracketed() string {
	for i, depth := 0, 0; i < len(p.rest); i++ {
		switch p.rest[i] {
		case '\'':
			i++
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				inner := p.rest[1:i]
				p.rest = p.rest[i+1:]
				return inner
			}
		}
	}
	p.fail()
	return ""
}

func (p *parser) onSheet(sheet string) Node {
	if !p.take('!') {
		return p.fail()
	}
	if strings.HasPrefix(p.rest, "#") {
		return p.errorValue()
	}
	local, g := p.scope, p.book.Sheet(sheet)
	if g == nil || g.Fault != nil {
		local.at.Grid = new(grid.Grid)
		start := p.rest
		p.address(local, p.word())
		return Node{Text: sheet + "!" + strings.TrimSuffix(start, p.rest)}
	}
	local.at.Grid = g
	return p.address(local, p.word())
}

// address takes the rest of a range that starts with word, if there is one.
func (p *parser) address(s scope, word string) Node {
	if after, ok := strings.CutPrefix(p.rest, ":"); ok {
		ahead := parser{rest: after}
		if end := ahead.word(); !strings.HasPrefix(ahead.rest, "!") && !strings.HasPrefix(ahead.rest, "(") {
			if n, ok := s.rect(word + ":" + end); ok {
				p.rest = ahead.rest
				return n
			}
		}
	}
	return s.resolve(word)
}

func (p *parser) arguments(function string) Node {
	n := call(function)
	if p.take('('); p.take(')') {
		return n
	}
	for {
		arg := Node{Kind: Omitted}
		if p.skipSpace(); !strings.HasPrefix(p.rest, ",") && !strings.HasPrefix(p.rest, ")") {
			arg = p.expression(0)
		}
		if n.Args = append(n.Args, arg); p.take(')') {
			return n
		}
		if !p.take(',') {
			return p.fail()
		}
	}
}
