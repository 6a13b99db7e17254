// Package solver reads the model that Excel Solver saves in a sheet's defined names.
package solver

import (
	"context"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// Unread says why a sheet's model could not be used.
type Unread struct {
	At     grid.Spot
	Reason string
	Stale  bool
}

// IsReport reports whether Solver wrote the sheet.
func IsReport(*grid.Grid) bool { return false }

// Read reads a sheet's model.
func Read(context.Context, reading.Source, *grid.Grid) (*reading.Reading, Unread) {
	return nil, Unread{}
}
