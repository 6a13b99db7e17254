package grid

import "strings"

// Book is the sheets that are read together: a workbook's, or a group of CSV files.
type Book struct {
	Sheets []*Grid
	Names  []Name
	Tables []Table
	// MoneyFormats lists the number formats that show a currency.
	MoneyFormats []string
	// SolverLost is set if the file has a saved Solver model, in a format whose formulas are not read.
	SolverLost bool
	// Guessed names the legacy code page of a workbook that is text, if nothing declared it.
	Guessed string
	// Separator parts the fields of a CSV file. It is 0 for a workbook.
	Separator rune
}

// Name is a workbook's defined name.
type Name struct {
	Name, RefersTo string
	// Scope is the sheet that the name belongs to, or nil for all.
	Scope *Grid
}

// Table is a range that a workbook has named as a table, so that formulas can refer to its columns.
type Table struct {
	Name    string
	Columns []string
	// Body leaves out the rows of headings and totals.
	Body      Area
	HasTotals bool
}

// Sheet returns the sheet of that name, or nil.
func (b *Book) Sheet(name string) *Grid {
	for _, g := range b.Sheets {
		if strings.EqualFold(g.Name, name) {
			return g
		}
	}
	return nil
}

// Lookup returns what a name refers to, as seen from a sheet.
func (b *Book) Lookup(name string, from *Grid) (refersTo string, found bool) {
	for _, n := range b.Names {
		switch {
		case !strings.EqualFold(n.Name, name):
		case n.Scope == from:
			return n.RefersTo, true
		case n.Scope == nil:
			refersTo, found = n.RefersTo, true
		}
	}
	return refersTo, found
}
