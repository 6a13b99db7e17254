package html

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

// page reads the tags of one page. End tags may be missing, as HTML allows.
type page struct {
	*load.Sheet
	book     *load.Book
	classes  map[string]look
	hasTable bool
	// tables counts the open tables. One inside another is laid out below what came before it.
	tables int
	at     grid.Pos
	// freeFrom gives for each column the first row that no cell above reaches down to.
	freeFrom []int
	// clipped counts the merged ranges of the tables that have ended.
	clipped   int
	column    int
	inRow     bool
	rowLook   look
	tableLook look
	// cell is the open cell, and runs its text or the loose text between tables.
	cell   *element
	runs   load.Runs
	inline []element
}

// element is a start tag.
type element struct {
	atom.Atom
	look
	rows, cols int
	// number is the value that Excel or LibreOffice put beside the text.
	number string
}

const mostColumns = 1 << 14

func (p *page) read(ctx context.Context, text []byte) error {
	const checkEvery = 1 << 12
	tokens, inside := html.NewTokenizer(bytes.NewReader(text)), atom.Atom(0)
	for n := 0; p.Err() == nil; n++ {
		if n%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			if p.endCell(); p.tables > 0 {
				return load.Damaged(errors.New("its table has no end"))
			}
			return nil
		case html.TextToken:
			p.readText(tokens.Text(), inside)
		case html.StartTagToken, html.SelfClosingTagToken:
			e := p.readTag(tokens)
			inside = e.Atom
			if p.start(e); kind == html.SelfClosingTagToken && e.Atom != atom.Br {
				tokens.NextIsNotRawText()
				p.end(e.Atom)
				inside = 0
			}
		case html.EndTagToken:
			name, _ := tokens.TagName()
			p.end(atom.Lookup(name))
			inside = 0
		}
	}
	return nil
}

func (p *page) readTag(tokens *html.Tokenizer) element {
	name, more := tokens.TagName()
	e := element{Atom: atom.Lookup(name), rows: 1, cols: 1}
	e.hidden = string(name) == "comment"
	for more {
		var key, value []byte
		key, value, more = tokens.TagAttr()
		switch count, _ := strconv.Atoi(string(value)); string(key) {
		case "rowspan":
			e.rows = max(1, min(count, 1<<16))
		case "colspan", "span":
			e.cols = max(1, min(count, mostColumns))
		case "x:num", "sdval":
			e.number = string(value)
		case "sdnum": // the language twice, and the number format
			if parts := strings.SplitN(string(value), ";", 3); len(parts) == 3 {
				e.code = parts[2]
			}
		case "hidden":
			e.hidden = true
		case "style":
			e.look = e.with(parseStyle(string(value)))
		case "class":
			for class := range strings.FieldsSeq(string(value)) {
				e.look = p.classes[class].with(e.look)
			}
		}
	}
	return e
}

// innermost returns the look of the text that comes next.
func (p *page) innermost() look {
	if n := len(p.inline); n > 0 {
		return p.inline[n-1].look
	}
	return look{}
}

func (p *page) readText(text []byte, inside atom.Atom) {
	switch l := p.innermost(); {
	case inside == atom.Style:
		readClasses(string(text), p.classes)
	case inside == atom.Script || inside == atom.Title || l.hidden:
	default:
		for i, c := range text {
			if c < ' ' {
				text[i] = ' ' // only <br> breaks a line
			}
		}
		p.runs.Add(text, load.Font{Own: l.struck, Struck: l.struck, Raised: l.raised})
	}
}

func (p *page) start(e element) {
	const deepest = 64
	switch e.Atom {
	case atom.Table:
		if p.endRow(); p.hasTable && p.tables > 0 {
			p.at.Row++
		}
		p.tableLook, p.column, p.freeFrom, p.hasTable = e.look, 0, nil, true
		p.tables++
	case atom.Col:
		if e.hidden {
			p.HideCols(p.column, p.column+e.cols-1)
		}
		p.column = min(p.column+e.cols, mostColumns)
	case atom.Tr:
		p.startRow(e.look)
	case atom.Td, atom.Th:
		p.startCell(e)
	case atom.Br, atom.P, atom.Div, atom.Li, atom.H1, atom.H2, atom.H3, atom.H4, atom.Caption:
		p.breakLine()
	case atom.S, atom.Strike, atom.Del, atom.Sup, atom.Span, atom.Font, 0: // 0 is an unknown tag, such as LibreOffice's <comment>
		e.struck = e.struck || e.Atom == atom.S || e.Atom == atom.Strike || e.Atom == atom.Del
		e.raised = e.raised || e.Atom == atom.Sup
		if e.look = p.innermost().with(e.look); len(p.inline) < deepest {
			p.inline = append(p.inline, e)
		}
	}
}

func (p *page) end(name atom.Atom) {
	switch name {
	case atom.Table:
		p.endRow()
		p.clipMerges()
		p.tables, p.tableLook, p.freeFrom = max(p.tables-1, 0), look{}, nil
		p.at.Row++
	case atom.Body, atom.Html:
		p.endRow()
		p.tables = 0
	case atom.Tr:
		p.endRow()
	case atom.Td, atom.Th:
		p.endCell()
	case atom.P, atom.Div, atom.Li, atom.H1, atom.H2, atom.H3, atom.H4, atom.Caption:
		p.breakLine()
	default:
		for i, open := range slices.Backward(p.inline) {
			if open.Atom == name {
				p.inline = p.inline[:i]
				break
			}
		}
	}
}

func (p *page) breakLine() {
	if p.cell == nil {
		p.endCell()
	} else {
		p.runs.Add([]byte("\n"), load.Font{})
	}
}
