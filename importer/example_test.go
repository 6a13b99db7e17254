package importer_test

import (
	"context"
	"fmt"

	"github.com/greyhaul/greyhaul/importer"
)

func ExampleRead() {
	file := importer.File{Name: "may.csv", Data: []byte(`
,Denver,Boston,Supply
Plant A,"[4, 8]",5,40
Plant B,3,-,30
Demand,25,20
`)}
	for _, sheet := range importer.Read(context.Background(), []importer.File{file}, importer.Options{}) {
		if sheet.Problem == nil {
			fmt.Println(sheet.Errors, sheet.Skipped)
			continue
		}
		p := sheet.Problem
		for lane := range p.Lanes.Len() {
			fmt.Println(p.Origin.RateCell(lane), p.LaneName(lane), p.Objectives[0].Rates.At(lane))
		}
	}
	// Output:
	// B3 Plant A → Denver [4, 8]
	// C3 Plant A → Boston 5
	// B4 Plant B → Denver 3
}
