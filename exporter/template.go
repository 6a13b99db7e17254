package exporter

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/xlsx"
)

const mostTemplatePlaces = 1000

// templateKind spells an example number that is v, give or take spread.
type templateKind struct {
	name  string
	spell func(v, spread int) string
}

var templateKinds = []templateKind{
	{"exact", func(v, _ int) string { return strconv.Itoa(v) }},
	{"interval", func(v, s int) string { return fmt.Sprintf("[%d, %d]", v-s, v+s) }},
	{"triangle", func(v, s int) string { return fmt.Sprintf("(%d, %d, %d)", v-s, v, v+s) }},
	{"trapezoid", func(v, s int) string { return fmt.Sprintf("(%d, %d, %d, %d)", v-s, v-s/2, v+s/2, v+s) }},
	{"normal", func(v, s int) string { return fmt.Sprintf("N(%d, %d)", v, s/2) }},
}

// TemplateKinds returns the kinds of number that [Template] can fill a table with.
func TemplateKinds() []string {
	names := make([]string, len(templateKinds))
	for i, kind := range templateKinds {
		names[i] = kind.name
	}
	return names
}

// Template writes a workbook to fill in, whose example numbers solve as they are.
// It writes nothing if the kind or the size is wrong.
func Template(w io.Writer, kind string, sources, destinations int) error {
	k := slices.Index(TemplateKinds(), kind)
	if k < 0 {
		return fmt.Errorf("there is no kind %q: use one of %s", kind, strings.Join(TemplateKinds(), ", "))
	}
	if min(sources, destinations) < 1 || max(sources, destinations) > mostTemplatePlaces {
		return fmt.Errorf("a template has from 1 to %d sources, and as many destinations", mostTemplatePlaces)
	}
	problem := table.Sheet{
		Name: "Problem", Title: "Transport problem", Form: true,
		Subtitle: "Type your own names and numbers over the examples. The How to sheet explains the rest.",
		Sections: []table.Section{{Table: exampleTable(templateKinds[k], sources, destinations)}},
	}
	return xlsx.Write(w, table.Book{Title: problem.Title, Sheets: []table.Sheet{problem, howTo()}}, "greyhaul template")
}

// exampleTable has enough supply for the highest demand.
func exampleTable(kind templateKind, sources, destinations int) *table.Table {
	const rateSpread, quantitySpread = 2, 10
	entry := func(v, spread int) table.Cell { return table.String(kind.spell(v, spread)).With(table.Entry) }
	titles, demands, highest := []string{"Cost"}, table.Strings("Demand"), 0
	for j := range destinations {
		demand := 60 + 10*(j*3%7)
		titles = append(titles, "Customer "+strconv.Itoa(j+1))
		demands = append(demands, entry(demand, quantitySpread))
		highest += demand + 2*quantitySpread
	}
	supply := (highest/sources/10 + 3) * 10
	return &table.Table{
		Columns: table.Header(1, append(titles, "Supply")...), Grid: true, Labels: 1, Footer: [][]table.Cell{demands},
		Rows: table.Each(sources, func(i int, cells []table.Cell) []table.Cell {
			cells = append(cells, table.String("Plant "+strconv.Itoa(i+1)).With(table.Strong))
			for j := range destinations {
				cells = append(cells, entry(6+(7*i+5*j+3*i*j)%17, rateSpread))
			}
			return append(cells, entry(supply+10*(i%3), quantitySpread))
		}),
	}
}

// howTo is prose alone, so that it is never taken for a problem.
func howTo() table.Sheet {
	section := func(heading string, texts ...string) table.Section {
		return table.Section{Heading: heading, Paragraphs: table.Paragraphs(table.Body, texts...)}
	}
	return table.Sheet{Name: "How to", Title: "How to fill in this workbook", Sections: []table.Section{
		section("Three steps",
			"1. On the Problem sheet, name your sources down the side and your destinations along the top. Insert or delete rows and columns as you need.",
			"2. In each cell, type what it costs to ship one unit on that lane. The last column is the most that each source can ship, and the last row is what each destination needs. The two need not add up to the same.",
			"3. Save the workbook and run greyhaul solve with its name, or drop it on the program. The report appears in the reports folder."),
		section("Ways to write a number",
			"Write 12.5 if you know the number. You can mix this with all the ways below, in any cell.",
			"Write [8, 12] or 10 ± 2 or 10 +/- 20% if it could be anywhere in a range.",
			"Write (8, 10, 15) for its lowest, most likely and highest value.",
			"Write (8, 10, 12, 15) if it is most likely between the two middle values, and never outside the outer two.",
			"Write N(360, 10) for a normal distribution with that mean and standard deviation.",
			"Write hist(60..80: 3, 80..100: 9) to say how often it fell in each range in the past.",
			"Write a dash or an x where a lane cannot be used.",
			"The cells are formatted as text, because Excel would otherwise turn a range like 1-3 into a date. To use a formula in a cell, set its format to General first."),
		section("If you need more",
			"For a contract that must be met, add a column headed “Min supply” or a row headed “Min demand”. A row headed “Max demand” gives a ceiling with no duty to reach it.",
			"To maximise profit, add a column headed “Buy price” and a row headed “Sell price”.",
			"To weigh up time or emissions as well, copy the table below itself, leave an empty row between the two, and put the new objective's name in its corner. Add (max) to the name if more is better.",
			"To limit what each lane carries, add such a copy with “Lane capacity” in its corner.",
			"For several problems, copy the sheet. Each one gets a report of its own."),
		section("If something goes wrong",
			"Run greyhaul check with the workbook's name to see what was understood. Every error names the cell and says how to fix it."),
	}}
}
