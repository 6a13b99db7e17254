package mip

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
)

// Names labels a program for its readers. No name has a space in it.
type Names struct {
	// Comments are lines of plain ASCII for the top of the file.
	Comments []string
	// Rows names the program's rows and then its lazy ones. Either list may be nil, and its names are then numbers.
	Columns, Rows []string
}

func nameOf(names []string, prefix string, i int) string {
	if names == nil {
		return prefix + strconv.Itoa(i)
	}
	return names[i]
}

func number(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }

// WriteMPS writes the program in free MPS, with its columns in order. Solvers disagree on
// the sign of an objective's constant, so that is the cost of a last column, fixed at 1.
func (p *Program) WriteMPS(to io.Writer, names Names) error {
	w := bufio.NewWriter(to)
	for _, comment := range names.Comments {
		fmt.Fprintln(w, "*", comment)
	}
	rows := slices.Concat(p.Rows, p.Lazy)
	fmt.Fprint(w, "NAME greyhaul FREE\nROWS\n N total\n")
	for i := range rows {
		fmt.Fprintln(w, "", rowType(&rows[i]), nameOf(names.Rows, "r", i))
	}
	p.writeColumns(w, names)
	fmt.Fprintln(w, "RHS")
	for i, row := range rows {
		side := row.High
		if math.IsInf(side, 0) {
			side = row.Low
		}
		if side != 0 && !math.IsInf(side, 0) {
			fmt.Fprintln(w, " rhs", nameOf(names.Rows, "r", i), number(side))
		}
	}
	fmt.Fprintln(w, "RANGES")
	for i, row := range rows {
		if width := row.High - row.Low; width > 0 && !math.IsInf(width, 0) {
			fmt.Fprintln(w, " range", nameOf(names.Rows, "r", i), number(width))
		}
	}
	fmt.Fprintln(w, "BOUNDS")
	for j, c := range p.Columns {
		writeBounds(w, nameOf(names.Columns, "c", j), c, p.Whole[j])
	}
	fmt.Fprint(w, " FX bound constant 1\nENDATA\n")
	return w.Flush()
}

func rowType(row *lp.Row) string {
	switch {
	case row.Low == row.High:
		return "E"
	case !math.IsInf(row.High, 0):
		return "L"
	case !math.IsInf(row.Low, 0):
		return "G"
	}
	return "N"
}

func (p *Program) writeColumns(w io.Writer, names Names) {
	fmt.Fprintln(w, "COLUMNS")
	whole := false
	mark := func(now bool) {
		if now && !whole {
			fmt.Fprintln(w, " marker 'MARKER' 'INTORG'")
		} else if whole && !now {
			fmt.Fprintln(w, " marker 'MARKER' 'INTEND'")
		}
		whole = now
	}
	for j, terms := range occurrences(p) {
		mark(p.Whole[j])
		name := nameOf(names.Columns, "c", j)
		fmt.Fprintln(w, "", name, "total", number(p.Columns[j].Cost))
		for _, o := range terms {
			fmt.Fprintln(w, "", name, nameOf(names.Rows, "r", o.id), number(o.factor))
		}
	}
	mark(false)
	fmt.Fprintln(w, " constant total", number(p.Constant))
}

// writeBounds states both bounds of a whole column, since some solvers take it for a binary otherwise.
func writeBounds(w io.Writer, name string, c lp.Column, whole bool) {
	switch {
	case c.Low >= c.High && !isCrossed(c):
		fmt.Fprintln(w, " FX bound", name, number(c.Low))
		return
	case math.IsInf(c.Low, 0) && math.IsInf(c.High, 0):
		fmt.Fprintln(w, " FR bound", name)
		return
	case math.IsInf(c.Low, 0):
		fmt.Fprintln(w, " MI bound", name)
	case c.Low != 0 || c.High < 0:
		fmt.Fprintln(w, " LO bound", name, number(c.Low))
	}
	if !math.IsInf(c.High, 0) {
		fmt.Fprintln(w, " UP bound", name, number(c.High))
	} else if whole {
		fmt.Fprintln(w, " PL bound", name)
	}
}
