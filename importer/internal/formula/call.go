package formula

import "strings"

// function describes how a function takes its arguments.
type function struct {
	// takes has a letter for each argument, and more the letters that then repeat. One value is taken as a number (n),
	// a text (t), a truth (b), anything but an error (v) or anything (e). A range is r, and a is one that may be an expression over ranges.
	takes, more string
	least       int
	// scalar or table gives the result. Or else lazy does, which evaluates only the arguments that it needs.
	scalar func(e *Evaluator, args []value) scalar
	table  func(e *Evaluator, args []value) value
	lazy   func(e *Evaluator, args []Node, m mode) value
	// entered is set if Excel works on each item only in an array formula, and not inside SUMPRODUCT.
	entered bool
}

func (f *function) letter(i int) byte {
	if i < len(f.takes) {
		return f.takes[i]
	}
	return f.more[(i-len(f.takes))%len(f.more)]
}

func (f *function) fits(args int) bool {
	return args >= f.least && (args <= len(f.takes) || f.more != "" && (args-len(f.takes))%len(f.more) == 0)
}

func (e *Evaluator) call(n Node, m mode) value {
	f := functions[n.Text]
	switch {
	case f == nil && n.Text == ",":
		return one(e.refuse("it joins ranges with a comma"))
	case f == nil:
		return one(e.refuse("it uses " + n.Text))
	case !f.fits(len(n.Args)):
		return one(e.refuse("it gives " + n.Text + " a number of arguments that is not understood"))
	case f.lazy != nil:
		return f.lazy(e, n.Args, m)
	}
	args := make([]value, len(n.Args))
	var operands []int
	for i, arg := range n.Args {
		switch f.letter(i) {
		case 'r':
			args[i] = e.evaluate(arg, max(m, disputed))
		case 'a':
			args[i] = e.evaluate(arg, max(m, forced))
		default:
			if args[i] = e.operand(arg, m); args[i].table != nil {
				operands = append(operands, i)
			}
		}
	}
	switch {
	case e.halted():
		return one(halt)
	case operands == nil:
		return e.apply(f, args)
	case f.entered && m != entered:
		return one(e.refuse("it gives " + n.Text + " several values at once, and is not marked as an array formula"))
	}
	return e.elementwise(args, operands, func(items []value) scalar {
		v := e.apply(f, items)
		if v.table != nil && v.size() > 1 {
			return e.refuse("it makes an array of arrays")
		}
		return e.scalarOf(v)
	})
}

// apply converts the arguments, and calls the function unless one of them is an error.
func (e *Evaluator) apply(f *function, args []value) value {
	for i := range args {
		s, letter := &args[i].scalar, f.letter(i)
		switch letter {
		case 'n':
			*s = e.toNumber(*s)
		case 't':
			*s = e.toText(*s)
		case 'b':
			*s = toBool(*s)
		}
		if s.failed() && (*s == halt || strings.IndexByte("era", letter) < 0) {
			return one(*s)
		}
	}
	if f.scalar != nil {
		return one(f.scalar(e, args))
	}
	return f.table(e, args)
}
