// Package formula parses spreadsheet formulas and finds the cells that they refer to.
package formula

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/efp"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Kind says what a node is.
type Kind uint8

// The kinds of node.
const (
	// Unknown is an error value, or a reference that leads nowhere.
	Unknown Kind = iota
	Number
	Text
	Reference
	// Call is a function or an operator, named by Text. The comma of a union is the operator ",".
	Call
)

// Node is a part of a formula.
type Node struct {
	Kind   Kind
	Text   string
	Number float64
	Area   grid.Area
	Args   []Node
}

// Areas returns every range that the formula refers to.
func (n Node) Areas() []grid.Area {
	if n.Kind == Reference {
		return []grid.Area{n.Area}
	}
	var areas []grid.Area
	for _, arg := range n.Args {
		areas = append(areas, arg.Areas()...)
	}
	return areas
}

// At returns the formula in a cell, if it has one. One that cannot be parsed is Unknown.
func At(book *grid.Book, at grid.Spot) (Node, bool) {
	f, ok := at.Grid.Formula(at.Pos)
	if !ok {
		return Node{}, false
	}
	return parse(scope{book: book, at: at, shift: f.Shift}, f.Text), true
}

// Named returns what a defined name stands for, as seen from a sheet.
func Named(book *grid.Book, name string, from *grid.Grid) (Node, bool) {
	return scope{book: book, at: grid.Spot{Grid: from}}.named(name)
}

var thisRow = regexp.MustCompile(`\[\[#This Row\],\s*\[([^\]]*)\]\]`)

func parse(s scope, text string) Node {
	const longest = 8192 // Excel's limit, which bounds the parser's depth
	if len(text) > longest {
		return Node{}
	}
	if strings.Contains(text, "[[") {
		text = thisRow.ReplaceAllString(text, "[@$1]")
	}
	lexer := efp.ExcelParser()
	p := parser{scope: s, tokens: lexer.Parse("=" + strings.TrimPrefix(text, "="))}
	n, err := p.expression(0)
	if err != nil || len(p.tokens) > 0 {
		return Node{Text: text}
	}
	return n
}

type parser struct {
	scope
	tokens []efp.Token
}

var (
	errSyntax  = errors.New("malformed formula")
	precedence = map[string]int{",": 1, "=": 2, "<>": 2, "<": 2, ">": 2, "<=": 2, ">=": 2, "&": 3, "+": 4, "-": 4, "*": 5, "/": 5, "^": 6}
)

// expression parses operators that bind tighter than the given precedence.
func (p *parser) expression(above int) (Node, error) {
	left, err := p.operand()
	for err == nil && len(p.tokens) > 0 {
		op := p.tokens[0]
		if op.TType == efp.TokenTypeOperatorPostfix {
			p.tokens = p.tokens[1:]
			left = Node{Kind: Call, Text: "/", Args: []Node{left, {Kind: Number, Number: 100}}}
			continue
		}
		if op.TType != efp.TokenTypeOperatorInfix || precedence[op.TValue] <= above {
			break
		}
		p.tokens = p.tokens[1:]
		var right Node
		right, err = p.expression(precedence[op.TValue])
		left = Node{Kind: Call, Text: op.TValue, Args: []Node{left, right}}
	}
	return left, err
}

func (p *parser) operand() (Node, error) {
	if len(p.tokens) == 0 {
		return Node{}, errSyntax
	}
	t := p.tokens[0]
	p.tokens = p.tokens[1:]
	switch {
	case t.TType == efp.TokenTypeOperatorPrefix:
		n, err := p.operand()
		return Node{Kind: Call, Text: t.TValue, Args: []Node{{Kind: Number}, n}}, err
	case t.TSubType == efp.TokenSubTypeStart:
		return p.call(t)
	case t.TType != efp.TokenTypeOperand:
		return Node{}, errSyntax
	case t.TSubType == efp.TokenSubTypeText:
		return Node{Kind: Text, Text: t.TValue}, nil
	case t.TSubType == efp.TokenSubTypeNumber:
		value, err := strconv.ParseFloat(t.TValue, 64)
		return Node{Kind: Number, Number: value}, err
	case t.TSubType == efp.TokenSubTypeRange:
		return p.resolve(t.TValue), nil
	}
	return Node{Text: t.TValue}, nil
}

// call parses a function's arguments, or what stands in brackets.
func (p *parser) call(start efp.Token) (Node, error) {
	n := Node{Kind: Call, Text: strings.TrimPrefix(strings.ToUpper(start.TValue), "_XLFN.")}
	for len(p.tokens) > 0 {
		switch t := p.tokens[0]; {
		case t.TSubType == efp.TokenSubTypeStop:
			if p.tokens = p.tokens[1:]; start.TType == efp.TokenTypeSubexpression && len(n.Args) == 1 {
				return n.Args[0], nil
			}
			return n, nil
		case t.TType == efp.TokenTypeArgument:
			p.tokens = p.tokens[1:]
		default:
			arg, err := p.expression(0)
			if err != nil {
				return n, err
			}
			n.Args = append(n.Args, arg)
		}
	}
	return n, errSyntax
}
