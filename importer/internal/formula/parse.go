package formula

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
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
