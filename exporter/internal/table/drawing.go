package table

// Drawing is a picture made of shapes, with the same proportions in every program. It is measured in points, from its top left corner.
type Drawing struct {
	// Name and Description are for those who cannot see it.
	Name, Description string
	Width, Height     float64
	// Layers are drawn in order, and Labels over them.
	Layers []Layer
	Labels []Label
}

// Point is a place in a drawing.
type Point struct{ X, Y float64 }

// Box is a rectangle in a drawing.
type Box struct{ Left, Top, Right, Bottom float64 }

// Paint is a colour like "1F3A5F", and how much shows through it, from 0 to 1. The zero value paints nothing.
type Paint struct {
	Colour       string
	Transparency float64
}

// Layer is some shapes that look alike.
type Layer struct {
	Name       string
	Fill, Line Paint
	LineWidth  float64
	// Rings are closed and filled together, so that one inside another is a hole. Lines are open.
	Rings, Lines [][]Point
	Circles      []Circle
}

// Circle is a round shape of a layer.
type Circle struct {
	Centre Point
	Radius float64
}

// Label is one line of text in a box.
type Label struct {
	Text string
	Box
	// Size is the height of the type.
	Size   float64
	Bold   bool
	Align  Alignment
	Colour string
	// Ground fills the box.
	Ground Paint
}

// Alignment says where a label's text stands in its box.
type Alignment uint8

// The alignments.
const (
	AlignLeft Alignment = iota
	AlignCentre
	AlignRight
)
