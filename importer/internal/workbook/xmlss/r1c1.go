package xmlss

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

const line = `(\[-?\d{1,7}\]|\d{0,7})`

var (
	// word matches a text, a sheet's name, or what may be an address.
	word = regexp.MustCompile(`"[^"]*"|'[^']*'|(?:[\pL\pN_.]|\[-?\d+\])+[(!]?`)
	r1c1 = regexp.MustCompile(`^(R` + line + `)?(C` + line + `)?$`)
)

// a1 rewrites a formula's R1C1 addresses as A1 addresses, for the cell at p.
func a1(formula string, p grid.Pos) string {
	const sheetRows, sheetCols = 1 << 20, 1 << 14
	formula = strings.TrimPrefix(formula, "=")
	var out strings.Builder
	done := 0
	for _, at := range word.FindAllStringIndex(formula, -1) {
		parts := r1c1.FindStringSubmatch(formula[at[0]:at[1]])
		if parts == nil {
			continue
		}
		address := ""
		if parts[3] != "" {
			dollar, col := resolve(parts[4], p.Col, sheetCols)
			address = dollar + grid.ColumnName(col)
		}
		if parts[1] != "" {
			dollar, row := resolve(parts[2], p.Row, sheetRows)
			address += dollar + strconv.Itoa(row+1)
		}
		inRange := strings.HasSuffix(formula[:at[0]], ":") || strings.HasPrefix(formula[at[1]:], ":")
		if (parts[1] == "" || parts[3] == "") && !inRange { // a whole row or column
			address += ":" + address
		}
		out.WriteString(formula[done:at[0]] + address)
		done = at[1]
	}
	return out.String() + formula[done:]
}

// resolve reads the 3 or [-1] of a row or column. Relative ones wrap round the sheet.
func resolve(written string, own, lines int) (dollar string, line int) {
	n, _ := strconv.Atoi(strings.Trim(written, "[]")) // none is the formula's own line
	if written != "" && written[0] != '[' {
		return "$", max(n-1, 0)
	}
	return "", ((own+n)%lines + lines) % lines
}
