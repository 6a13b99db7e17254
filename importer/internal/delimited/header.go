package delimited

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

func isValue(field string) bool {
	return cell.Classify(grid.Cell{Kind: grid.Text, Text: field}) == cell.Value
}

func isFilled(field string) bool { return cell.Trim(field) != "" }

// header follows the width of the header over each block of rows, to find the rows that a
// separator inside a number or a name, as in 1,080, has made longer.
type header struct {
	width int
	// endsInNumber is set if the last row of the header's width did.
	endsInNumber, sawRow bool
}

// overlong takes the next row, and reports whether a number in it has been pushed out of its column.
func (h *header) overlong(fields []string) bool {
	const fewestHeadings = 3
	switch n := len(fields); {
	case !slices.ContainsFunc(fields, isFilled):
		*h = header{}
	case n < fewestHeadings || n < h.width:
	case n == h.width:
		h.endsInNumber, h.sawRow = isValue(fields[n-1]), true
	case h.width == 0 || !slices.ContainsFunc(fields, isValue):
		*h = header{width: n}
	default:
		return isValue(fields[h.width]) || h.sawRow && !h.endsInNumber && isValue(fields[h.width-1])
	}
	return false
}
