package scenarios

import (
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Promised returns the ranges that promise scenarios, in whatever layout: a whole sheet that is named for them,
// or each heading Scenario that stands beside a number's heading with a percentage under it, with the cell below.
func Promised(sheet grid.Area, title string) (areas []grid.Area) {
	if label.HeadsScenarios(title) && sheet.Grid.Filled() > 0 {
		return []grid.Area{sheet}
	}
	for p, text := range sheet.Grid.Words() {
		if label.HeadsScenarios(text) && hasChangesBeside(grid.Spot{Grid: sheet.Grid, Pos: p}) {
			areas = append(areas, grid.Area{Grid: sheet.Grid, Rect: grid.Span(p, grid.Pos{Row: p.Row + 1, Col: p.Col})})
		}
	}
	return areas
}

func hasChangesBeside(heading grid.Spot) bool {
	const rowsTried = 3
	for at := heading; textAt(at) != ""; at.Col++ {
		if subjectIn(textAt(at)) == "" {
			continue
		}
		for below := at; below.Row < at.Row+rowsTried; {
			if below.Row++; cell.IsPercentage(below) {
				return true
			}
		}
	}
	return false
}
