package formula

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// parse reads a formula by precedence climbing. One that is malformed is Unknown.
func parse(s scope, text string) Node {
	const longest = 8192 // Excel's limit, which bounds the parser's depth
	if len(text) > longest {
		return Node{}
	}
	p := parser{scope: s, rest: strings.TrimPrefix(text, "=")}
	n := p.union()
	if p.skipSpace(); p.failed || p.rest != "" {
		return Node{Text: text}
	}
	return n
}

type parser struct {
	scope
	rest   string
	failed bool
}

func (p *parser) fail() Node {
	p.failed, p.rest = true, ""
	return Node{}
}

func (p *parser) skipSpace() {
	for p.rest != "" && p.rest[0] <= ' ' {
		p.rest = p.rest[1:]
	}
}

// take passes over a character, if it comes next.
func (p *parser) take(c byte) bool {
	if p.skipSpace(); p.rest == "" || p.rest[0] != c {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func call(name string, args ...Node) Node { return Node{Kind: Call, Text: name, Args: args} }

func (p *parser) union() Node {
	n := p.expression(0)
	for p.take(',') {
		n = call(",", n, p.expression(0))
	}
	return n
}

// operator returns the infix operator that comes next, and how tightly it binds.
func (p *parser) operator() (op string, precedence int) {
	if p.skipSpace(); p.rest == "" {
		return "", 0
	}
	switch p.rest[0] {
	case '=', '<', '>':
		if two := p.rest[:min(2, len(p.rest))]; two == "<=" || two == ">=" || two == "<>" {
			return two, 1
		}
		precedence = 1
	case '&':
		precedence = 2
	case '+', '-':
		precedence = 3
	case '*', '/':
		precedence = 4
	case '^':
		precedence = 5
	}
	return p.rest[:1], precedence
}

// expression parses operators that bind tighter than the given precedence.
func (p *parser) expression(above int) Node {
	left := p.signed()
	for p.take('%') {
		left = call("/", left, Node{Kind: Number, Number: 100})
	}
	for {
		op, precedence := p.operator()
		if precedence <= above {
			return left
		}
		p.rest = p.rest[len(op):]
		left = call(op, left, p.expression(precedence))
	}
}

// signed binds a sign tighter than ^, as spreadsheets do.
func (p *parser) signed() Node {
	switch {
	case p.take('-'):
		return call("-", Node{Kind: Number}, p.signed())
	case p.take('+'):
		return p.signed()
	}
	n := p.operand()
	for p.take(':') {
		end := p.operand()
		if n.Kind == Reference && end.Kind == Reference && n.Area.Grid == end.Area.Grid {
			n.Area.Rect = n.Area.With(end.Area.First).With(end.Area.Last)
			n.AllRows, n.AllCols = n.AllRows || end.AllRows, n.AllCols || end.AllCols
		} else {
			n = call(":", n, end)
		}
	}
	return n
}

var (
	errorValue = regexp.MustCompile(`^#(N/A|[A-Z/0_]+[!?])`)
	numeral    = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
)

func (p *parser) operand() Node {
	switch {
	case p.take('('):
		if n := p.union(); p.take(')') {
			return n
		}
		return p.fail()
	case p.take('"'):
		return Node{Kind: Text, Text: p.quoted('"')}
	case p.take('{'):
		return p.array()
	case p.take('\''):
		return p.onSheet(p.quoted('\''))
	case p.rest == "":
		return p.fail()
	case p.rest[0] == '#':
		return p.errorValue()
	case p.rest[0] == '.' || p.rest[0] >= '0' && p.rest[0] <= '9':
		if text := numeral.FindString(p.rest); !strings.HasPrefix(p.rest[len(text):], ":") && !strings.HasPrefix(p.rest[len(p.peekWord()):], "!") {
			value, err := strconv.ParseFloat(text, 64)
			if p.rest = p.rest[len(text):]; err != nil {
				return p.fail()
			}
			return Node{Kind: Number, Number: value}
		}
	}
	return p.worded()
}

func (p *parser) errorValue() Node {
	text := errorValue.FindString(p.rest)
	if p.rest = p.rest[len(text):]; text == "" {
		return p.fail()
	}
	p.word() // the address on a sheet that was deleted
	return Node{Text: text}
}

// quoted reads up to a closing quotation mark. Two of them stand for one.
func (p *parser) quoted(mark byte) string {
	var text strings.Builder
	for {
		end := strings.IndexByte(p.rest, mark)
		if end < 0 {
			p.fail()
			return ""
		}
		text.WriteString(p.rest[:end])
		if p.rest = p.rest[end+1:]; p.rest == "" || p.rest[0] != mark {
			return text.String()
		}
		text.WriteByte(mark)
		p.rest = p.rest[1:]
	}
}

func (p *parser) array() Node {
	n := Node{Kind: Array}
	for cols := 1; !p.failed; cols++ {
		item := p.signed()
		if item.Kind == Call && item.Text == "-" && item.Args[1].Kind == Number {
			item = Node{Kind: Number, Number: -item.Args[1].Number}
		}
		n.Args = append(n.Args, item)
		if !slices.Contains([]Kind{Number, Text, Bool, Unknown}, item.Kind) {
			break
		}
		if p.take(',') {
			continue
		}
		if n.Number != 0 && n.Number != float64(cols) {
			break
		}
		if n.Number, cols = float64(cols), 0; p.take('}') {
			return n
		}
		if !p.take(';') {
			break
		}
	}
	return p.fail()
}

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
