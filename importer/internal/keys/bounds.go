package keys

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// WithBounds returns the key with each line for one bound of its name's number.
func (k *Key) WithBounds(boundOf func(line int) label.Bound) *Key {
	c := *k
	c.lines = slices.Clone(k.lines)
	for offset := range c.lines {
		c.lines[offset].bound = boundOf(k.first + offset)
	}
	return &c
}
