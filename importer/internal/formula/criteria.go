package formula

import (
	"regexp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// criterion is a test of SUMIF's, such as Leeds, >5 or <>x*.
type criterion struct {
	// relation is "" for a bare value.
	relation string
	wanted   scalar
	pattern  *regexp.Regexp
}

func (e *Evaluator) criterion(s scalar) criterion {
	switch s.kind {
	case grid.Blank:
		return criterion{wanted: number(0)}
	case grid.Error:
		e.refuse("it has an error as a criterion")
		fallthrough
	case grid.Number, grid.Bool:
		return criterion{wanted: s}
	}
	c := criterion{wanted: s}
	for _, relation := range []string{"<=", ">=", "<>", "<", ">", "="} {
		if rest, ok := strings.CutPrefix(s.text, relation); ok {
			c = criterion{relation: relation, wanted: text(rest)}
			break
		}
	}
	switch v, sure := readNumber(c.wanted.text); {
	case !v.failed():
		c.wanted = v
	case !sure && (c.orders() || !strings.ContainsFunc(c.wanted.text, func(r rune) bool { return r > '9' })):
		e.refuse("it has the criterion " + cell.Quote(s.text) + ", which may be a number or a date")
	case !toBool(c.wanted).failed():
		c.wanted = toBool(c.wanted)
	case !c.orders():
		c.pattern = e.wildcards(c.wanted.text)
	}
	return c
}

func (c criterion) orders() bool { return c.relation != "" && c.relation != "=" && c.relation != "<>" }

var wildcard = regexp.MustCompile(`(?s)~[*?~]|.`)

// wildcards returns the pattern that a text with * or ? stands for, or nil if it has none.
func (e *Evaluator) wildcards(s string) *regexp.Regexp {
	const longest, stepsPerByte = 255, 50
	if !strings.ContainsAny(s, "*?~") {
		return nil
	}
	if len(s) > longest || !e.spend(stepsPerByte*int64(len(s)+10)) {
		e.refuse("it looks for a text that is too long")
		return nil
	}
	pattern, err := regexp.Compile("(?is)^" + wildcard.ReplaceAllStringFunc(s, func(part string) string {
		switch {
		case part == "*":
			return ".*"
		case part == "?":
			return "."
		case len(part) == 2 && part[0] == '~':
			part = part[1:]
		}
		return regexp.QuoteMeta(part)
	}) + "$")
	if err != nil {
		e.refuse("it looks for a text that is damaged")
	}
	return pattern
}

func (e *Evaluator) fitsPattern(pattern *regexp.Regexp, s scalar) bool {
	return s.kind == grid.Text && e.spend(int64(len(s.text))+stepsPerNode) && pattern.MatchString(s.text)
}

func (e *Evaluator) meets(s scalar, c criterion) bool {
	switch {
	case c.orders():
		return s.kind == c.wanted.kind && holds(c.relation, e.compare(s, c.wanted))
	case c.pattern != nil:
		return e.fitsPattern(c.pattern, s) != (c.relation == "<>")
	case c.wanted == text(""):
		return (s.kind == grid.Blank || c.relation == "" && s == c.wanted) != (c.relation == "<>")
	case c.relation == "<>":
		return s.kind != c.wanted.kind || !equal(s, c.wanted)
	}
	if c.wanted.kind == grid.Number {
		s = numeric(s)
	}
	return s.kind == c.wanted.kind && equal(s, c.wanted)
}

// numeric returns the number that a text spells, since the criterion 5 also finds the text "5". Anything else is returned as it is.
func numeric(s scalar) scalar {
	if s.kind == grid.Text && s.text != "" && s.text[0] <= '9' {
		if v, _ := readNumber(s.text); !v.failed() {
			return v
		}
	}
	return s
}

// matching returns the numbers of the items that meet a criterion, in rising order. The list must not be changed.
func (e *Evaluator) matching(t *table, c criterion) (found []int) {
	switch {
	case e.halted():
	case e.meets(scalar{}, c):
		for i := 0; e.allocate(1) && int64(i) < t.size(); i++ {
			if s := e.item(t, i/t.cols, i%t.cols); e.meets(s, c) {
				found = append(found, i)
			}
		}
	case c.pattern == nil && (c.relation == "" || c.relation == "="):
		return e.index(t, true).find(c.wanted)
	default:
		for i, s := range e.filled(t) {
			if e.meets(s, c) {
				found = append(found, i)
			}
		}
	}
	return found
}

// selected returns the numbers of the items that meet each pair of a range and a criterion.
func (e *Evaluator) selected(pairs []value) (found []int, ok bool) {
	var criteria []criterion
	for i := 0; i < len(pairs); i += 2 {
		if t := pairs[i].table; t == nil || !t.isRange() || t.rows != pairs[0].rows || t.cols != pairs[0].cols {
			return nil, false
		}
		criteria = append(criteria, e.criterion(pairs[i+1].scalar))
	}
	// A criterion that blanks fail is quickest to start with.
	start := max(0, slices.IndexFunc(criteria, func(c criterion) bool { return !e.meets(scalar{}, c) }))
	for _, k := range e.matching(pairs[2*start].table, criteria[start]) {
		all := e.spend(stepsPerNode * int64(len(criteria)))
		for i := 0; i < len(criteria) && all; i++ {
			t := pairs[2*i].table
			all = i == start || e.meets(e.item(t, k/t.cols, k%t.cols), criteria[i])
		}
		if all {
			found = append(found, k)
		}
	}
	return found, true
}

func (e *Evaluator) tallySelected(of statistic, numbers value, pairs []value) scalar {
	found, ok := e.selected(pairs)
	switch {
	case e.halted():
		return halt
	case !ok || numbers.table == nil || !numbers.isRange():
		return errValue
	}
	var t tally
	for _, k := range found {
		t.take(e.item(numbers.table, k/pairs[0].cols, k%pairs[0].cols))
	}
	return t.result(of)
}

// conditional makes SUMIF and AVERAGEIF. They take only the first cell of the range that is added, and its shape from the other.
func conditional(of statistic) *function {
	return &function{takes: "rer", least: 2, scalar: func(e *Evaluator, args []value) scalar {
		return e.tallySelected(of, args[(len(args)-2)*2], args[:2])
	}}
}

// conditionals makes SUMIFS and its kin.
func conditionals(of statistic) *function {
	return &function{takes: "r", more: "re", least: 3, scalar: func(e *Evaluator, args []value) scalar {
		if a, b := args[0].asTable(), args[1].asTable(); a.rows != b.rows || a.cols != b.cols {
			return errValue
		}
		return e.tallySelected(of, args[0], args[1:])
	}}
}

func countIfs(e *Evaluator, args []value) scalar {
	found, ok := e.selected(args)
	switch {
	case !ok:
		return errValue
	case args[0].endless && len(found) > 0 && int64(found[len(found)-1]) == args[0].size()-1:
		return e.refuse(endlessReason)
	}
	return number(float64(len(found)))
}
