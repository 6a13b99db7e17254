package role

import "github.com/greyhaul/greyhaul/importer/internal/label"

// StockIn returns the number of stock that a heading names in a plan over several periods. A bare "Inventory" is then what is there at the start.
func StockIn(l label.Label) Role {
	return [...]Role{
		label.NoStock: None, label.BareStock: OpeningStock, label.HoldingCost: HoldingCost, label.OpeningStock: OpeningStock,
		label.ClosingStock: ClosingStock, label.MinStock: MinStock, label.MaxStock: MaxStock,
	}[l.Stock()]
}
