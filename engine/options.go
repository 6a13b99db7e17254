package engine

import (
	"cmp"
	"runtime"
	"time"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Method chooses how the plan is made.
type Method string

// The exact method, and the papers' methods as printed.
const (
	Exact         Method = "exact"
	Separation    Method = "separation"
	ThreeTable    Method = "three-table"
	GreySituation Method = "grey-situation"
	FuzzySimplex  Method = "fuzzy-simplex"
)

// Solver chooses what solves an exact problem and the crisp tables of a published method.
type Solver string

// The solvers.
const (
	Network   Solver = "network"
	MODI      Solver = "modi"
	ZeroPoint Solver = "zero-point"
)

// Start chooses MODI's first plan.
type Start string

// The starting rules.
const (
	Northwest Start = "northwest"
	LeastCost Start = "least-cost"
	Vogel     Start = "vogel"
)

// MIP chooses what solves a problem that is more than a network.
type MIP string

// The mixed-integer solvers.
const (
	BuiltIn MIP = "built-in"
	CBC     MIP = "cbc"
)

// Correlation says, from 0 to 1, how far the numbers of each kind move together in a simulation.
type Correlation struct {
	// Rates covers costs and prices too, and Supplies capacities.
	Rates, Supplies, Demands float64
}

// Options steers an analysis. The zero value asks for the defaults.
type Options struct {
	// Maximize maximises the first objective, whatever the problem says.
	Maximize bool
	Method   Method
	Solver   Solver
	Start    Start
	// Steps records each tableau of a textbook solver: MODI, unless Solver names another.
	Steps bool
	// Weights has a weight for each objective; they are equal by default.
	Weights []float64
	// FuzzyWeights holds the weights of a triangular total's likely value, width and sum of ends.
	FuzzyWeights []float64
	// Mu balances entropy against fit in the grey situation method; 1/3 by default.
	Mu float64
	// Bands turns distributions into trapezoids; 90% and 30% by default.
	Bands uncertain.Bands
	// Draws is the number of Monte Carlo draws, 0 for none. If nil, it follows the problem's size.
	Draws *int64
	Seed  uint64
	// Correlation, if nil, makes the draws independent, and adds a few that move as one.
	Correlation *Correlation
	// ServiceLevel asks for a booking that meets each demand with this probability, from 0 to 1. Zero asks for none.
	ServiceLevel float64

	// MinOpen, MaxOpen and SingleSource, where set, replace the problem's own.
	MinOpen      int
	MaxOpen      *int
	SingleSource bool
	// MaxDistance, if set, replaces that of a problem which has distances.
	MaxDistance *float64
	MIP         MIP
	// Effort multiplies the work that a mixed-integer solver may do; 1 by default.
	Effort float64
	// CBCPath is the program that [CBC] runs; by default it is looked for on the PATH. It is no setting, so no sheet can name it.
	CBCPath string
	// MPS asks for [Result.MPS].
	MPS bool

	// Deadline, if set, ends the searches and the draws, and leaves out the stages that are not done by then. The result
	// holds what was at hand, and is marked [Result.CutShort]. A problem that has no plan yet goes on until it has one, or ctx ends.
	Deadline time.Time `json:"-"`

	// Workers is the most goroutines to use; all processors by default. It changes no answer.
	Workers int
	// Progress, if set, is told as each stage begins, and how far the long ones have come. Calls do not overlap.
	Progress func(stage string, done, total int64) `json:"-"`
}

func (o Options) withDefaults() Options {
	o.Method = cmp.Or(o.Method, Exact)
	if o.Solver == "" && (o.Steps || o.Start != "") {
		o.Solver = MODI
	}
	o.Solver = cmp.Or(o.Solver, Network)
	if o.Steps && o.Solver == Network {
		o.Solver = MODI
	}
	if o.Solver == MODI {
		o.Start = cmp.Or(o.Start, Vogel)
	}
	o.MIP, o.Effort = cmp.Or(o.MIP, BuiltIn), cmp.Or(o.Effort, 1)
	o.Mu = cmp.Or(o.Mu, defaultMu)
	o.Bands = cmp.Or(o.Bands, uncertain.DefaultBands())
	if o.Workers <= 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	return o
}

const defaultMu = 1.0 / 3
