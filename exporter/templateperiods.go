package exporter

import (
	"slices"
	"strconv"

	"github.com/greyhaul/greyhaul/exporter/internal/form"
)

var periodsKind = templateKind{name: "periods", example: periodsExample, byPeriod: true, help: []string{
	"Demand has a column for each period. Rename them, or add more: months, weeks such as W12, quarters or dates will do. A blank demand is 0.",
	"Every number in Places and Lanes holds in each period. To give one by period, add a sheet like Demand and name it for that number, as “Supply” or “Production cost”.",
	"A place keeps goods only if it has a “Holding cost”, an “Opening stock” or a “Max stock”. You may add columns headed “Min stock” and “Closing stock”.",
	"If goods take whole periods to arrive, add a column headed “Lead time” to Lanes.",
}}

var (
	holdingColumn  = figures("Holding cost", "Paid on each unit that is in stock at the end of each period.")
	openingColumn  = figures("Opening stock", "What the place has at the start of the first period.")
	maxStockColumn = figures("Max stock", "The most that the place can keep at the end of a period. Leave it blank for no limit.")
)

// exampleMonths holds the demand of each, in percent of the usual one. The peak is more than the plants can make in its month.
var exampleMonths = []struct {
	name    string
	percent int
}{{"Jan", 60}, {"Feb", 70}, {"Mar", 90}, {"Apr", 130}, {"May", 200}, {"Jun", 100}}

func periodsExample(sources, destinations int) example {
	const hubs = 2
	e := exactExample(sources, destinations)
	e.tiers = slices.Insert(e.tiers, 1, tier{hubType, "Warehouse", hubs})
	room := strconv.Itoa(2 * share(hubs, destinations))
	e.figures = []figure{
		supplies(spellExact, share(sources, destinations)), costs(holdingColumn, hubType, 1, 1), costs(openingColumn, hubType, 20, 5),
		{maxStockColumn, hubType, func(int) string { return room }},
	}
	return e
}

// demandsByPeriod has a row for each destination, and a column for each month.
func (e example) demandsByPeriod() form.Table {
	destinations := e.tiers[len(e.tiers)-1]
	columns := []form.Column{{Heading: "Customer", Width: nameWidth, Hint: "Each destination once, spelt as in Places."}}
	for _, month := range exampleMonths {
		columns = append(columns, figures(month.name, "What the customer needs in this period."+anyNumber))
	}
	var rows [][]string
	for j := range destinations.count {
		row := []string{destinations.place(j)}
		for _, month := range exampleMonths {
			row = append(row, strconv.Itoa(exampleDemand(j)*month.percent/100))
		}
		rows = append(rows, row)
	}
	return form.Table{Name: "Demand", Columns: columns, Rows: slices.Values(rows)}
}
