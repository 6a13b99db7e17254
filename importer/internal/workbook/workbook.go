// Package workbook reads XLSX files into grids. excelize reads the list of
// sheets, the names and the styles, and works out formulas that have no stored
// value. The cells are streamed by a scanner of this package's own.
package workbook

import (
	"context"
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Limits bounds a workbook's unpacked size and each sheet's filled cells.
type Limits struct{ UnzippedBytes, Cells int64 }

// Workbook is an open workbook.
type Workbook struct {
	grid.Book
	calculator calculator
}

// Close releases what was needed to work out formulas.
func (w *Workbook) Close() { w.calculator.close() }

type reader struct {
	parts     archive
	structure *excelize.File
	book      *Workbook
	limits    Limits
	texts     *grid.Texts
	strings   []grid.TextID
	formats   []format
	sheets    []*sheetReader
}

// Read reads a workbook. A sheet that cannot be read has its Fault set, and spoils no other.
// If only names a sheet whose first cell passes the test, that sheet alone is read.
func Read(ctx context.Context, data []byte, limits Limits, only Alone) (*Workbook, error) {
	parts, err := openArchive(data, limits.UnzippedBytes)
	if err != nil {
		return nil, err
	}
	top, err := parts.links(".")
	if err != nil {
		return nil, errors.New("the file is not an Excel workbook, or is damaged: " + convert)
	}
	main := targetOf(top, "officeDocument")
	links, err := parts.links(main)
	if err != nil {
		return nil, err
	}
	r := reader{parts: parts, limits: limits, texts: new(grid.Texts), book: &Workbook{calculator: calculator{data: data, limit: limits.UnzippedBytes}}}
	if r.structure, err = parts.outline(main, targetOf(links, "styles")); err != nil {
		return nil, err
	}
	defer r.structure.Close()
	if name := targetOf(links, "sharedStrings"); parts[name] != nil {
		if err := parts.scan(name, func(s *scanner) error { return r.readStrings(ctx, s) }); err != nil {
			return nil, err
		}
	}
	r.readSheets(ctx, links, only)
	r.readNames()
	r.settleFormulas(ctx)
	return r.book, ctx.Err()
}

// Alone describes a sheet that makes the rest of its workbook needless.
type Alone struct {
	Name string
	Test func(*grid.Grid) bool
}

func (r *reader) readStrings(ctx context.Context, s *scanner) error {
	const checkEvery = 1 << 12
	var text []byte
	for s.next() {
		if !s.opens("si") {
			continue
		}
		if len(r.strings)%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if int64(len(r.strings)) > max(r.limits.Cells, 1<<20) {
			return fmt.Errorf("the workbook has more than %d different texts: raise the limit with --max-cells", len(r.strings)-1)
		}
		text = s.richText(text[:0])
		r.strings = append(r.strings, r.texts.Add(text))
	}
	return damaged(s.err)
}

func (r *reader) readSheets(ctx context.Context, links []link, only Alone) {
	byID := map[string]link{}
	for _, l := range links {
		byID[l.ID] = l
	}
	sheets := r.structure.WorkBook.Sheets.Sheet
	grids := make([]*grid.Grid, len(sheets))
	for i, sheet := range sheets {
		if sheet.Name != only.Name {
			continue
		}
		if grids[i] = r.readSheet(ctx, sheet.Name, byID[sheet.ID]); only.Test(grids[i]) {
			r.book.Sheets = grids[i : i+1]
			return
		}
	}
	for i, sheet := range sheets {
		if grids[i] == nil {
			grids[i] = r.readSheet(ctx, sheet.Name, byID[sheet.ID])
		}
	}
	r.book.Sheets = grids
}

func (r *reader) readSheet(ctx context.Context, name string, part link) *grid.Grid {
	s := &sheetReader{book: r, builder: grid.NewBuilder(name, r.texts, r.limits.Cells), shared: map[string]sharedFormula{}}
	if part.Type != "" && part.Type != "worksheet" {
		return s.builder.Grid() // a chart or a macro
	}
	err := r.parts.scan(part.Target, func(tags *scanner) error {
		s.scanner = tags
		return s.read(ctx)
	})
	delete(r.parts, part.Target) // sheets that shared a part would multiply the unzipped size
	if err != nil {
		return &grid.Grid{Name: name, Fault: err}
	}
	s.scanner = nil
	if r.sheets = append(r.sheets, s); s.hasTables {
		r.readTables(s.builder.Grid(), part.Target)
	}
	return s.builder.Grid()
}

// readTables passes over a table that it cannot read: a formula that needs it will then say so.
func (r *reader) readTables(g *grid.Grid, sheetPart string) {
	links, _ := r.parts.links(sheetPart)
	for _, l := range links {
		table := struct {
			Name    string `xml:"displayName,attr"`
			Ref     string `xml:"ref,attr"`
			Headers int    `xml:"headerRowCount,attr"`
			Totals  int    `xml:"totalsRowCount,attr"`
			Columns []struct {
				Name string `xml:"name,attr"`
			} `xml:"tableColumns>tableColumn"`
		}{Headers: 1}
		if l.Type != "table" || r.parts.unmarshal(l.Target, &table) != nil {
			continue
		}
		body, ok := grid.ParseRect(table.Ref)
		body.First.Row += table.Headers
		if body.Last.Row -= table.Totals; !ok || body.Last.Row < body.First.Row {
			continue
		}
		t := grid.Table{Name: table.Name, Body: grid.Area{Grid: g, Rect: body}}
		for _, column := range table.Columns {
			t.Columns = append(t.Columns, column.Name)
		}
		r.book.Tables = append(r.book.Tables, t)
	}
}

func (r *reader) readNames() {
	for _, defined := range r.structure.GetDefinedName() {
		name := grid.Name{Name: defined.Name, RefersTo: defined.RefersTo, Scope: r.book.Sheet(defined.Scope)}
		if name.Scope != nil || defined.Scope == "Workbook" {
			r.book.Names = append(r.book.Names, name)
		}
	}
}
