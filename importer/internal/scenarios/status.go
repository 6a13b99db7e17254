package scenarios

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// statusIn reads a word such as closed, open or candidate.
func statusIn(c grid.Cell) (status model.Status, ok bool) {
	switch text := c.String(); {
	case label.SaysClosed(text):
		return model.Closed, true
	case label.SaysOpen(text):
		return model.KeptOpen, true
	default:
		return model.Available, label.SaysAvailable(text)
	}
}
