package table

// Chart is a picture of a few series.
type Chart struct {
	Shape Shape
	Title string
	// Across and Up are the horizontal and the vertical axis.
	Across, Up Axis
	// Second is the right-hand axis, which a Histogram's second series is read against.
	Second Axis
	// Categories names the bars.
	Categories []string
	Series     []Series

	// Nodes and Links make a picture of Flows.
	Nodes []Node
	Links []Link
}

// Node is a place in a picture of flows.
type Node struct {
	Name  string
	X, Y  float64
	Kind  NodeKind
	Label Side
}

// NodeKind chooses a node's marker.
type NodeKind uint8

// The kinds of node.
const (
	SourceNode NodeKind = iota
	HubNode
	DestinationNode
)

// Side says where a label stands.
type Side uint8

// The sides.
const (
	Left Side = iota
	Right
	Above
)

// Link is a line between two nodes, whose width follows its size.
type Link struct {
	Name     string
	From, To int
	Size     float64
}

// Shape is a kind of chart.
type Shape uint8

// The shapes.
const (
	Bars      Shape = iota // one series of horizontal bars
	Spans                  // horizontal bars that start at the first series and are as long as the second
	Histogram              // touching columns, and perhaps a line
	Curves                 // lines through points
	Flows                  // nodes and links
	Brackets               // horizontal bars of three series: what is certain, what may come on top, and what may lie below zero
	Timeline               // a line for each of the first two series, over columns for a third if there is one
)

// Axis is a chart's axis.
type Axis struct {
	Title string
	Kind  Kind
	Money bool
	// Unit fixes the axis from 0 to 1.
	Unit bool
}

// Series holds a value in Y for each category or, on Curves, for each value in X.
type Series struct {
	Name   string
	X, Y   []float64
	Stroke Stroke
	// Flagged is nil, or marks those of the Bars that must not be read like the others.
	Flagged []bool
}

// Stroke says how a curve is drawn.
type Stroke uint8

// The strokes.
const (
	Marked Stroke = iota // a line with its points
	Line
	Dashed
	Points
)
