package xls

import (
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

// links holds the sheets and names that formulas refer to by number.
type links struct {
	sheetNames []string
	books      []linkedBook
	spans      []sheetSpan
	names      []definedName
}

// linkedBook is this workbook, another, or an add-in whose names are functions.
type linkedBook struct {
	self, addIn bool
	names       []string
}

type sheetSpan struct{ book, first, last int }

type definedName struct {
	name string
	// sheet counts from 1, and is 0 for the whole workbook.
	sheet         int
	tokens, extra record
}

// readLink takes its own copy of the record, since one that is too short spoils only the formulas that need it.
func (l *links) readLink(rec record) {
	const selfMark, addInMark = 0x0401, 0x3A01
	switch rec.id {
	case recSupBook:
		rec.skip(2)
		mark := rec.u16()
		l.books = append(l.books, linkedBook{self: mark == selfMark, addIn: mark == addInMark})
	case recExternName:
		if n := len(l.books); n > 0 {
			rec.skip(6)
			l.books[n-1].names = append(l.books[n-1].names, rec.text(rec.u8(), nil))
		}
	case recExternSheet:
		for n := rec.u16(); n > 0 && !rec.short; n-- {
			l.spans = append(l.spans, sheetSpan{rec.u16(), rec.u16(), rec.u16()})
		}
	case recName:
		rec.skip(3)
		length, size := rec.u8(), rec.u16()
		rec.skip(2)
		n := definedName{sheet: rec.u16()}
		rec.skip(4)
		n.name = rec.text(length, nil)
		n.tokens.part = rec.bytes(size)
		n.extra = rec
		l.names = append(l.names, n)
	}
}

func (l *links) definedNames(sheets []*grid.Grid) (names []grid.Name) {
	for _, n := range l.names {
		if n.sheet > len(sheets) || len(n.tokens.part) == 0 {
			continue
		}
		name := grid.Name{Name: n.name, RefersTo: l.decompile(n.tokens, n.extra, new(grid.Pos))}
		if n.sheet > 0 {
			name.Scope = sheets[n.sheet-1]
		}
		names = append(names, name)
	}
	return names
}

// sheet returns what stands before an address on another sheet.
func (l *links) sheet(span int) string {
	if span >= len(l.spans) {
		return "#REF!"
	}
	switch s := l.spans[span]; {
	case s.book >= len(l.books) || !l.books[s.book].self:
		return "'[another file]'!"
	case s.first >= len(l.sheetNames) || s.last >= len(l.sheetNames):
		return "#REF!"
	case s.first != s.last:
		return load.QuoteSheet(l.sheetNames[s.first] + ":" + l.sheetNames[s.last])
	default:
		return load.QuoteSheet(l.sheetNames[s.first])
	}
}

// name returns a defined name by its number, which counts from 1.
func (l *links) name(number int) string {
	if number < 1 || number > len(l.names) {
		return "#NAME?"
	}
	n := l.names[number-1]
	if n.sheet > 0 && n.sheet <= len(l.sheetNames) && !strings.HasPrefix(n.name, "_xlfn.") {
		return load.QuoteSheet(l.sheetNames[n.sheet-1]) + n.name
	}
	return n.name
}

// linkedName returns a name of this workbook, or an add-in's function.
func (l *links) linkedName(span, number int) string {
	if span >= len(l.spans) || l.spans[span].book >= len(l.books) {
		return "#NAME?"
	}
	switch b := l.books[l.spans[span].book]; {
	case b.self:
		return l.name(number)
	case b.addIn && number >= 1 && number <= len(b.names):
		return b.names[number-1]
	}
	return "'[another file]'!name"
}
