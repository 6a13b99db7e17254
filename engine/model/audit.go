package model

// Class says what became of a number in a file.
type Class string

// The classes of number.
const (
	Read      Class = "read"      // part of the problem
	Explained Class = "explained" // shown to add nothing, like a total that adds up
	Apart     Class = "apart"     // tied to none of the problem's places
	Suspect   Class = "suspect"   // tied to its places or lanes, and unexplained
)

// Unread is a block of cells that is no part of the problem.
type Unread struct {
	// Sheet is the sheet's name, or a CSV file's, and Cells an address like "F2:F9".
	Sheet, Cells string
	Class        Class
	// Heading is the block's own heading, if it has one.
	Heading string
	Reason  string
}

// SheetView is a copy of a sheet's cells, with the part that each one played.
type SheetView struct {
	Name string
	// Cells holds the filled cells, row by row.
	Cells []CellView
	// Abridged is set when the sheet is large, so that some rows or columns are left out.
	Abridged bool
}

// CellView is one cell of a [SheetView].
type CellView struct {
	// Row and Column count from 0.
	Row, Column int
	// Text is the content, unless it is empty: the cell then holds Number.
	Text   string
	Number float64
	// Class is empty for words that played no part.
	Class Class
	// Role is, for a cell that was read, its [Range.Role], or "Name" for a name or a heading.
	Role string
}
