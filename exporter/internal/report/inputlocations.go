package report

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// locationLists returns the Input sheet's tables of coordinates. These change no plan, so they stand below endOfInput in any format.
func locationLists(origin *model.Origin) (sections []table.Section) {
	coordinate := func(title string, of func(i int) float64) field {
		return field{title, func(i int) table.Cell { return table.Verbatim(table.Quantity, of(i)) }}
	}
	if all := origin.Locations; len(all) > 0 && len(all) <= MostRows {
		sections = append(sections, table.Section{Table: fieldList("input-locations", len(all),
			[]field{textField("Location of", func(i int) string { return all[i].Name })},
			[]field{
				coordinate("Latitude", func(i int) float64 { return all[i].Latitude }),
				coordinate("Longitude", func(i int) float64 { return all[i].Longitude }),
			})})
	}
	if all := origin.Points; len(all) > 0 && len(all) <= MostRows {
		sections = append(sections, table.Section{Table: fieldList("input-points", len(all),
			[]field{textField("Point of", func(i int) string { return all[i].Name })},
			[]field{
				coordinate("X", func(i int) float64 { return all[i].X }),
				coordinate("Y", func(i int) float64 { return all[i].Y }),
			})})
	}
	return sections
}
