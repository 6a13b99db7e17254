package workbook

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// settleFormulas works out the formulas that a program wrote without their values.
// Sums are left until they are asked for: they are slow, and most only total a plan.
func (r *reader) settleFormulas(ctx context.Context) {
	// Some programs store 0 for every formula and leave the work to whoever opens the file.
	calculation := r.structure.WorkBook.CalcPr
	distrustZeros := calculation != nil && calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad ||
		!slices.ContainsFunc(r.sheets, func(s *sheetReader) bool { return s.stored })
	c := &r.book.calculator
	for _, s := range r.sheets {
		g := s.builder.Grid()
		g.Calculate = func(p grid.Pos) grid.Cell { return c.calculate(g.Name, p) }
		if distrustZeros {
			s.unsolved = append(s.unsolved, s.zeros...)
		}
		for _, p := range s.unsolved {
			if f, _ := g.Formula(p); strings.HasPrefix(strings.ToUpper(f.Text), "SUM") || ctx.Err() != nil {
				g.Replace(p, grid.Cell{Kind: grid.Pending})
			} else {
				g.Replace(p, g.Calculate(p))
			}
		}
	}
}

// calculator opens the whole workbook in excelize when a formula first needs it.
type calculator struct {
	data   []byte
	limit  int64
	file   *excelize.File
	opened bool
}

func (c *calculator) calculate(sheet string, p grid.Pos) (result grid.Cell) {
	unknown := grid.Cell{Kind: grid.Error}
	defer func() {
		if recover() != nil { // one odd formula must not cost the file
			result = unknown
		}
	}()
	if !c.opened {
		c.opened = true
		// With equal limits excelize keeps every part in memory, and writes no temporary file.
		c.file, _ = excelize.OpenReader(bytes.NewReader(c.data), excelize.Options{UnzipSizeLimit: c.limit, UnzipXMLSizeLimit: c.limit, RawCellValue: true})
	}
	if c.file == nil {
		return unknown
	}
	text, err := c.file.CalcCellValue(sheet, p.String(), excelize.Options{RawCellValue: true})
	if err != nil && !strings.HasPrefix(text, "#") {
		text = err.Error()
	}
	value, notNumber := strconv.ParseFloat(text, 64)
	switch {
	case strings.HasPrefix(text, "#") && !strings.Contains(text, " "):
		return grid.Cell{Kind: grid.Error, Text: text}
	case err != nil:
		return unknown
	case text == "":
		return grid.Cell{}
	case text == "TRUE" || text == "FALSE":
		return grid.Cell{Kind: grid.Bool, Text: text}
	case notNumber == nil && !math.IsNaN(value) && !math.IsInf(value, 0):
		return grid.Cell{Kind: grid.Number, Number: value}
	}
	return grid.Cell{Kind: grid.Text, Text: text}
}

func (c *calculator) close() {
	if c.file != nil {
		c.file.Close()
	}
}
