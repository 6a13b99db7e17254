package reading

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Mark is what a reader knows of cells that it did not read. The audit applies
// marks in their order, each to the numbers that are not accounted for yet.
type Mark struct {
	grid.Area
	Class           model.Class
	Heading, Reason string
}

// Explain records that a range adds nothing to the problem. The reason is a clause such as "it holds shipments".
func (r *Reading) Explain(a grid.Area, reason string) {
	r.Marks = append(r.Marks, Mark{a, model.Explained, "", reason})
}

// Suspect records that a range may bear on the answer and was left out. The audit warns of it, with its heading.
func (r *Reading) Suspect(a grid.Area, heading, reason string) {
	r.Marks = append(r.Marks, Mark{a, model.Suspect, heading, reason})
}

// Named records that a cell names a place or heads what was read.
func (r *Reading) Named(at grid.Spot) { r.Names = append(r.Names, at) }

// Aim is what a Solver model that cannot be used still says of the ranges in its objective.
type Aim struct {
	Areas    []grid.Area
	Maximize bool
}
