package html

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

func (p *page) startRow(l look) {
	p.endRow()
	p.inRow, p.at.Col, p.rowLook = true, 0, p.tableLook.with(l)
	if p.rowLook.hidden {
		p.HideRows(p.at.Row, p.at.Row)
	}
}

func (p *page) endRow() {
	if p.endCell(); p.inRow {
		p.inRow = false
		p.at.Row++
	}
}

func (p *page) startCell(e element) {
	if p.endCell(); !p.inRow {
		p.startRow(look{})
	}
	for p.at.Col < len(p.freeFrom) && p.freeFrom[p.at.Col] > p.at.Row {
		p.at.Col++
	}
	if e.hidden {
		p.HideCols(p.at.Col, p.at.Col+e.cols-1)
	}
	e.look = p.rowLook.with(e.look)
	p.cell = &e
}

// endCell adds the open cell, or else any loose text as a row of its own.
func (p *page) endCell() {
	defer func() { p.cell, p.inline = nil, p.inline[:0]; p.runs.Reset() }()
	e := p.cell
	if e == nil {
		if !p.inRow && cell.Trim(string(p.runs.Text)) != "" {
			p.add(grid.Pos{Row: p.at.Row}, element{})
			p.at.Row++
		}
		return
	}
	last := grid.Pos{Row: p.at.Row + e.rows - 1, Col: p.at.Col + e.cols - 1}
	p.add(p.at, *e)
	p.Merge(grid.Rect{First: p.at, Last: last})
	for col := p.at.Col; e.rows > 1 && col <= min(last.Col, mostColumns); col++ {
		p.freeFrom = append(p.freeFrom, make([]int, max(0, col+1-len(p.freeFrom)))...)
		p.freeFrom[col] = last.Row + 1
	}
	p.at.Col = min(last.Col+1, load.MostCols)
}

func (p *page) add(at grid.Pos, e element) {
	text, runs := tidy(string(p.runs.Text)), p.runs.List()
	format := load.Format{Struck: e.struck}
	if strings.HasPrefix(text, "#") && !strings.HasPrefix(text, "##") || strings.HasPrefix(text, "Err:") || strings.EqualFold(e.code, "boolean") || text == "TRUE" || text == "FALSE" {
		e.number = "" // LibreOffice gives these a value of 0 or 1
	}
	if e.number != "" {
		format.Code = e.code
		format.Struck = e.struck || slices.ContainsFunc(runs, func(r load.Run) bool { return r.Struck })
	}
	p.Look(p.book.Style(format.Code, format.Struck), 0)
	switch value, plain := cell.Canonical(text); {
	case at.Row >= load.MostRows:
	case e.number != "":
		p.Numeral(at, []byte(e.number))
	case runs != nil:
		p.Rich(at, format, runs)
	case plain && !strings.Contains(text, "."): // a decimal stays text, as evidence of the page's decimal mark
		p.Number(at, value)
	case text != "":
		p.String(at, []byte(text))
	}
}

// tidy trims a text, and makes each row of spaces one.
func tidy(text string) string {
	for strings.Contains(text, "  ") {
		text = strings.ReplaceAll(text, "  ", " ")
	}
	return cell.Trim(text)
}

// clipMerges ends with their table the cells whose rowspan runs past it.
func (p *page) clipMerges() {
	for merged := p.Grid().Merged; p.clipped < len(merged); p.clipped++ {
		r := &merged[p.clipped]
		r.Last.Row = max(r.First.Row, min(r.Last.Row, p.at.Row-1))
	}
}
