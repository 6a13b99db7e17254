package model

import (
	"cmp"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Hub joins a source and a destination into one place that passes goods on: what arrives at
// Destination and is made at Source equals what leaves Source and is used at Destination.
// The source's supply and the destination's demand are the hub's own, so both are 0 at a plain depot.
//
// Goods keep their product, so a place that passes on several is a Hub for each.
type Hub struct {
	Source, Destination int
	// Throughput, if set, is a ceiling on what it ships out.
	Throughput *uncertain.Number
	// Shared makes Throughput a ceiling on the sum over the Shared hubs of this name, which all state the same.
	Shared bool
}

// Side is the part of an Excel Solver model that is no network. It holds at every level.
type Side struct {
	Variables   []Variable
	Constraints []Constraint
	// WholeLanes lists the lanes that carry whole numbers.
	WholeLanes []int
	// Constant is added to the first objective's total.
	Constant float64
}

// Variable is a changing cell that is no shipment. It has one value for all levels.
type Variable struct {
	// Name is for readers, such as a cell's address.
	Name string
	// Low and High may be infinite.
	Low, High float64
	Whole     bool
	// Rate is what each unit adds to the first objective's total.
	Rate float64
}

// Constraint keeps a weighted sum of shipments and variables from Low to High, which may be infinite.
type Constraint struct {
	Name             string
	Lanes, Variables []Term
	Low, High        float64
}

// Term is a lane or a variable, by number, with its factor.
type Term struct {
	Index  int
	Factor float64
}

// LaneMode returns a lane's carrier, or "".
func (p *Problem) LaneMode(lane int) string {
	if len(p.Modes) == 0 {
		return ""
	}
	return p.Modes[lane]
}

// LaneProduct returns what a lane carries, or "".
func (p *Problem) LaneProduct(lane int) string {
	from, to := p.Lanes.Ends(lane)
	return cmp.Or(p.Destinations[to].Product, p.Sources[from].Product)
}
