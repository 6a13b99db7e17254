package formula

import (
	"strings"
	"unicode/utf16"
)

// longestText is the most that a cell holds.
const longestText = 32767

// made accounts for a new text.
func (e *Evaluator) made(s string) scalar {
	const bytesPerItem = 32
	if len(s) > longestText {
		return e.refuse("it makes a text that is too long")
	}
	e.spend(int64(len(s)) / bytesPerStep)
	e.allocate(int64(len(s)) / bytesPerItem)
	return text(s)
}

func concatenate(e *Evaluator, args []value) scalar {
	var joined strings.Builder
	for i := 0; i < len(args) && joined.Len() <= longestText; i++ {
		joined.WriteString(args[i].text)
	}
	return e.made(joined.String())
}

func concatenateRanges(e *Evaluator, args []value) scalar {
	var (
		joined  strings.Builder
		failure scalar
	)
	for _, arg := range args {
		for _, s := range e.filled(arg.asTable()) {
			if s = e.toText(s); s.failed() && !failure.failed() {
				failure = s
			} else if joined.Len() <= longestText {
				joined.WriteString(s.text)
			}
		}
	}
	if failure.failed() {
		return failure
	}
	return e.made(joined.String())
}

// units returns a text in UTF-16, in which spreadsheets count its characters.
func (e *Evaluator) units(s string) []uint16 {
	e.spend(int64(len(s)))
	return utf16.Encode([]rune(s))
}

func length(e *Evaluator, args []value) scalar { return number(float64(len(e.units(args[0].text)))) }

func (e *Evaluator) substring(all []uint16, start, count int) scalar {
	if start < 0 || count < 0 {
		return errValue
	}
	all = all[min(start, len(all)):]
	return e.made(string(utf16.Decode(all[:min(count, len(all))])))
}

// end makes LEFT and RIGHT.
func end(right bool) func(*Evaluator, []value) scalar {
	return func(e *Evaluator, args []value) scalar {
		all, count := e.units(args[0].text), whole(optional(args, 1, 1))
		if right {
			return e.substring(all, max(len(all)-count, 0), count)
		}
		return e.substring(all, 0, count)
	}
}

func middle(e *Evaluator, args []value) scalar {
	return e.substring(e.units(args[0].text), whole(args[1].number)-1, whole(args[2].number))
}

func trim(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r == ' ' }), " ")
}

func rewrite(f func(string) string) *function {
	return &function{takes: "t", least: 1, scalar: func(e *Evaluator, args []value) scalar { return e.made(f(args[0].text)) }}
}
