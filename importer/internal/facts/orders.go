package facts

import (
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// OrderNumbers makes a key of the numbers in a list of orders. It is nil if the list has none.
func (t *Table) OrderNumbers() *keys.Key {
	col := t.Orders.Column(label.OrderNumber, label.DocumentNumber)
	if col < 0 {
		return nil
	}
	k := &keys.Key{Grid: t.Grid}
	for _, row := range t.Orders.Rows {
		at := grid.Pos{Row: row, Col: col}
		k.Add(row, t.textAt(at), at, label.Whole)
	}
	return k
}
