package result

import "github.com/greyhaul/greyhaul/engine/model"

// Method is the outcome of one method, judged beside the exact plan.
type Method struct {
	// Name is the method's name as an option, such as "separation".
	Name  string
	Valid bool
	// Reason is the verdict in plain words, such as "ships −3 on Leeds → Cork" or "4% dearer".
	Reason string
	// Plan is what the method gave, valid or not; nil if it gave nothing.
	Plan *model.Plan
	// Weights holds, for several objectives, each one's weight at each level.
	Weights [][]float64
}

// Steps is the working of a textbook solver on one crisp table.
type Steps struct {
	// Title names the table and the solver, such as "Centre problem: MODI from Vogel's start".
	Title string
	// Rows and Columns name the table's lines, with any dummy line that balances it.
	Rows, Columns []string
	// Supply and Demand are the lines' quantities.
	Supply, Demand []float64
	Tableaus       []Tableau
}

// Tableau is one step of a textbook solver.
type Tableau struct {
	// Caption says what the step shows and what is done next.
	Caption string
	// Cells is indexed by row and then column.
	Cells [][]TableauCell
	// RowPotentials and ColumnPotentials are MODI's u and v, or nil.
	RowPotentials, ColumnPotentials []Price
	// Loop starts at the entering cell and gains and loses in turn. It is nil if nothing enters.
	Loop []Position
	// Leaving is the cell that leaves the basis, if one does.
	Leaving *Position
	// CoveredRows and CoveredColumns are the zero point method's lines.
	CoveredRows, CoveredColumns []int
	// Total is the allotment's total, if there is an allotment.
	Total *float64
}

// TableauCell is one lane in a tableau.
type TableauCell struct {
	Closed bool
	Rate   float64
	// Reduced is the rate less the potentials, or the zero point method's current entry; nil if not yet known.
	Reduced *Price
	// Basic is set on allotted cells, even where Quantity is 0.
	Basic    bool
	Quantity float64
}

// Price is the textbook's Value + M·Multiple, where M stands for a closed lane's prohibitive rate.
type Price struct{ Value, Multiple float64 }

// Position is a cell of a tableau.
type Position struct{ Row, Column int }
