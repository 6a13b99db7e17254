package xls

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// The tokens of a formula, by their names in [MS-XLS]. From ptgArray on, each has two more forms that mean the same here.
const (
	ptgExp      = 0x01
	ptgAdd      = 0x03
	ptgUnion    = 0x10
	ptgRange    = 0x11
	ptgUplus    = 0x12
	ptgUminus   = 0x13
	ptgPercent  = 0x14
	ptgParen    = 0x15
	ptgMissArg  = 0x16
	ptgStr      = 0x17
	ptgAttr     = 0x19
	ptgErr      = 0x1C
	ptgBool     = 0x1D
	ptgInt      = 0x1E
	ptgNum      = 0x1F
	ptgArray    = 0x20
	ptgFunc     = 0x21
	ptgFuncVar  = 0x22
	ptgName     = 0x23
	ptgRef      = 0x24
	ptgArea     = 0x25
	ptgMemArea  = 0x26
	ptgMemErr   = 0x27
	ptgMemNoMem = 0x28
	ptgMemFunc  = 0x29
	ptgRefErr   = 0x2A
	ptgAreaErr  = 0x2B
	ptgRefN     = 0x2C
	ptgAreaN    = 0x2D
	ptgNameX    = 0x39
	ptgRef3d    = 0x3A
	ptgArea3d   = 0x3B
	ptgRefErr3d = 0x3C
	ptgAreaEr3d = 0x3D
)

var operators = [...]string{"+", "-", "*", "/", "^", "&", "<", "<=", "=", ">=", ">", "<>", " ", ",", ":"}

// decompiler turns tokens in reverse Polish notation into a formula's text.
type decompiler struct {
	*links
	// extra holds the items of array constants, which follow the tokens.
	tokens, extra record
	// base is set where relative addresses are stored as distances from it, as in shared formulas and names.
	base   *grid.Pos
	stack  []operand
	failed bool
}

type operand struct {
	text string
	// compound is set if it needs brackets beside an operator.
	compound bool
}

// decompile returns a formula's text, or "" if it has tokens that are not known.
func (l *links) decompile(tokens, extra record, base *grid.Pos) string {
	d := decompiler{links: l, tokens: tokens, extra: extra, base: base}
	for len(d.tokens.part) > 0 && !d.failed {
		token := d.tokens.u8()
		if token > ptgArray {
			token = token&0x1F | ptgArray
		}
		if !d.operator(token) && !d.constant(token) && !d.reference(token) {
			return ""
		}
	}
	if d.failed || d.tokens.short || d.extra.short || len(d.stack) != 1 {
		return ""
	}
	return d.stack[0].text
}

func (d *decompiler) push(text string, compound bool) {
	const longest = 8192
	d.stack, d.failed = append(d.stack, operand{text, compound}), d.failed || len(text) > longest
}

func (d *decompiler) pop(bracketed bool) string {
	if len(d.stack) == 0 {
		d.failed = true
		return ""
	}
	top := d.stack[len(d.stack)-1]
	if d.stack = d.stack[:len(d.stack)-1]; top.compound && bracketed {
		return "(" + top.text + ")"
	}
	return top.text
}

func (d *decompiler) operator(token int) bool {
	switch {
	case token >= ptgAdd && token <= ptgRange:
		right, left := d.pop(true), d.pop(true)
		if text := left + operators[token-ptgAdd] + right; token == ptgUnion {
			d.push("("+text+")", false)
		} else {
			d.push(text, true)
		}
	case token == ptgUminus:
		d.push("-"+d.pop(true), true)
	case token == ptgPercent:
		d.push(d.pop(true)+"%", true)
	case token == ptgUplus, token == ptgParen:
	case token == ptgAttr:
		const choose, sum = 0x04, 0x10
		if kind, cases := d.tokens.u8(), d.tokens.u16(); kind&choose != 0 {
			d.tokens.skip(2 * (cases + 1))
		} else if kind&sum != 0 {
			d.call("SUM", 1)
		}
	case token == ptgFunc:
		f, known := functions[d.tokens.u16()]
		d.failed = d.failed || !known
		d.call(f.name, f.args)
	case token == ptgFuncVar:
		const byName = 255
		args, number := d.tokens.u8()&0x7F, d.tokens.u16()
		if f, known := functions[number]; known || number == byName {
			d.call(f.name, args)
		} else {
			d.call(fmt.Sprint("FUNCTION.", number), args)
		}
	default:
		return false
	}
	return true
}

// call applies a function. One without a name has it as its first argument.
func (d *decompiler) call(name string, count int) {
	args := make([]string, count)
	for i := range args {
		args[count-1-i] = d.pop(false)
	}
	if name == "" && count > 0 {
		name, args = args[0], args[1:]
	}
	d.push(name+"("+strings.Join(args, ",")+")", false)
}

func quoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

func numeral(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

func truth(value int) string { return strings.ToUpper(strconv.FormatBool(value != 0)) }

func (d *decompiler) constant(token int) bool {
	text, t := "", &d.tokens
	switch token {
	case ptgMissArg:
	case ptgStr:
		text = quoted(t.text(t.u8(), nil))
	case ptgErr:
		text = errorText(t.u8())
	case ptgBool:
		text = truth(t.u8())
	case ptgInt:
		text = strconv.Itoa(t.u16())
	case ptgNum:
		text = numeral(t.float())
	case ptgArray:
		t.skip(7)
		text = d.array()
	default:
		return false
	}
	d.push(text, false)
	return true
}

func (d *decompiler) array() string {
	const isNumber, isText, isTruth = 1, 2, 4
	var text strings.Builder
	x := &d.extra
	cols, rows := x.u8()+1, x.u16()+1
	for i := 0; i < rows*cols && !x.short; i++ {
		switch {
		case i == 0:
			text.WriteByte('{')
		case i%cols == 0:
			text.WriteByte(';')
		default:
			text.WriteByte(',')
		}
		switch x.u8() {
		case isNumber:
			text.WriteString(numeral(x.float()))
		case isText:
			text.WriteString(quoted(x.text(x.u16(), nil)))
		case isTruth:
			text.WriteString(truth(int(byte(x.u64()))))
		default:
			text.WriteString(errorText(int(byte(x.u64()))))
		}
	}
	return text.String() + "}"
}
