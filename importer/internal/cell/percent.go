package cell

import (
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// IsPercentage reports whether a cell is typed or formatted as one. The margin of "100 ± 10%" does not make it one.
func IsPercentage(at grid.Spot) bool {
	c := at.Grid.Settled(at.Pos)
	if c.Kind == grid.Number {
		return at.Grid.Style(c).Percent
	}
	centre, _, _ := strings.Cut(strings.NewReplacer("+/-", "±", "+-", "±").Replace(normalize(c.Text)), "±")
	return strings.Contains(centre, "%")
}
