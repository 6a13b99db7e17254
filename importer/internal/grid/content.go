package grid

// Content is what a cell holds, without its look. It can be the key of a map, and the zero value is a blank.
type Content struct {
	text     string
	number   float64
	isNumber bool
}

// Content returns what the cell holds.
func (c Cell) Content() Content { return Content{c.Text, c.Number, c.Kind == Number} }
