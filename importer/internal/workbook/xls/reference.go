package xls

import (
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

func (d *decompiler) reference(token int) bool {
	switch t := &d.tokens; token {
	case ptgName:
		d.push(d.name(t.count()), false)
	case ptgNameX:
		d.push(d.linkedName(t.u16(), t.count()), false)
	case ptgRef, ptgRefN:
		d.push(d.cell(token == ptgRefN), false)
	case ptgArea, ptgAreaN:
		d.push(d.area(token == ptgAreaN), false)
	case ptgRef3d:
		d.push(d.sheet(t.u16())+d.cell(true), false)
	case ptgArea3d:
		d.push(d.sheet(t.u16())+d.area(true), false)
	case ptgRefErr, ptgAreaErr, ptgRefErr3d, ptgAreaEr3d:
		t.skip(map[int]int{ptgRefErr: 4, ptgAreaErr: 8, ptgRefErr3d: 6, ptgAreaEr3d: 10}[token])
		d.push("#REF!", false)
	case ptgMemArea: // the ptgMem tokens only hold what the tokens after them come to
		d.extra.skip(8 * d.extra.u16())
		t.skip(6)
	case ptgMemErr, ptgMemNoMem:
		t.skip(6)
	case ptgMemFunc:
		t.skip(2)
	default:
		return false
	}
	return true
}

func (d *decompiler) cell(byDistance bool) string {
	col, row := d.corner(d.tokens.u16(), d.tokens.u16(), byDistance)
	return col + row
}

func (d *decompiler) area(byDistance bool) string {
	top, bottom, left, right := d.tokens.u16(), d.tokens.u16(), d.tokens.u16(), d.tokens.u16()
	firstCol, firstRow := d.corner(top, left, byDistance)
	lastCol, lastRow := d.corner(bottom, right, byDistance)
	if strings.TrimPrefix(firstRow, "$") == "1" && strings.TrimPrefix(lastRow, "$") == "65536" {
		return firstCol + ":" + lastCol
	}
	return firstCol + firstRow + ":" + lastCol + lastRow
}

// corner spells a stored row and column. The column's top bits say which of them are relative.
func (d *decompiler) corner(row, flaggedCol int, byDistance bool) (colText, rowText string) {
	const rowIsRelative, colIsRelative, lastRow, lastCol = 0x8000, 0x4000, 0xFFFF, 0xFF
	var base grid.Pos
	if byDistance && d.base != nil {
		base = *d.base
	}
	colText, rowText = "$"+grid.ColumnName(flaggedCol&lastCol), "$"+strconv.Itoa(row+1)
	if flaggedCol&colIsRelative != 0 {
		colText = grid.ColumnName((flaggedCol + base.Col) & lastCol)
	}
	if flaggedCol&rowIsRelative != 0 {
		rowText = strconv.Itoa((row+base.Row)&lastRow + 1)
	}
	return colText, rowText
}
