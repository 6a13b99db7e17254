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

// speller writes an example number that is v, give or take spread.
type speller func(v, spread int) string

func spellExact(v, _ int) string { return strconv.Itoa(v) }

func spellNormal(v, s int) string { return fmt.Sprintf("N(%d, %d)", v, s/2) }

// templateKind is a kind of number, or a kind of problem.
type templateKind struct {
	name   string
	tables func(e example) []*table.Table
	// help says what the template has beyond the plain table.
	help []string
}

func plainKind(name string, spell speller) templateKind {
	return templateKind{name: name, tables: func(e example) []*table.Table {
		e.spell = spell
		return []*table.Table{e.rates("Cost", e.plants, e.customers, []border{e.supply(1)}, []border{e.demand(spell)})}
	}}
}

var templateKinds = []templateKind{
	plainKind("exact", spellExact),
	plainKind("interval", func(v, s int) string { return fmt.Sprintf("[%d, %d]", v-s, v+s) }),
	plainKind("triangle", func(v, s int) string { return fmt.Sprintf("(%d, %d, %d)", v-s, v, v+s) }),
	plainKind("trapezoid", func(v, s int) string { return fmt.Sprintf("(%d, %d, %d, %d)", v-s, v-s/2, v+s/2, v+s) }),
	plainKind("normal", spellNormal),
	{"hubs", hubTables, []string{
		"The first table has the rates from the plants to the warehouses, and the second those from the warehouses to the customers. Spell each warehouse the same in both.",
		"“Throughput” is the most that a warehouse can ship out, and “Handling cost” is paid on each unit that it does. Delete either column if you do not need it.",
		"To decide which warehouses to use, add a column headed “Fixed cost” to the second table.",
	}},
	{"sites", siteTables, []string{
		"“Fixed cost” is paid for each site that is open, and a closed site ships nothing. Give it for the same period as the demands. The report says which to open.",
		"To limit how many are open, add a row under “counted” with min-open or max-open in its first cell and the number in the next.",
		"To serve each customer from one site, add such a row with single-source and yes.",
	}},
	{"booking", bookingTables, []string{
		"Each demand has a mean and a standard deviation here, but any uncertain number will do. The report says what to book on each lane before they are known.",
		"“Shortage cost” is paid on each unit of demand above what was booked, and “Surplus cost” on each unit booked above the demand. Write a salvage value with a minus sign.",
		"To book for a service level instead, delete those two rows, and add a row under “counted” with service-level in its first cell and a percentage in the next.",
	}},
}

// TemplateKinds returns the kinds of number that [Template] can fill a table with, and then its kinds of problem.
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
	}
	for _, t := range templateKinds[k].tables(example{spellExact, numbered("Plant", sources), numbered("Customer", destinations)}) {
		problem.Sections = append(problem.Sections, table.Section{Table: t})
	}
	help := howTo()
	if texts := templateKinds[k].help; texts != nil {
		texts = append(slices.Clone(texts), "The row “counted” confirms that the rates do not include these costs already. Without it, each report warns that they are added.")
		problem.Sections = append(problem.Sections, table.Section{Table: &table.Table{Headless: true, Columns: table.Header(1, "", ""), Rows: table.Fixed(table.Strings("counted", "yes"))}})
		help.Sections = slices.Insert(help.Sections, 1, table.Section{Heading: "In this template", Paragraphs: table.Paragraphs(table.Body, texts...)})
	}
	return xlsx.Write(w, table.Book{Title: problem.Title, Sheets: []table.Sheet{problem, help}}, "greyhaul template")
}

func numbered(kind string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = kind + " " + strconv.Itoa(i+1)
	}
	return names
}

// example makes up the numbers of a template.
type example struct {
	spell             speller
	plants, customers []string
}

// border is a column beside a table of rates, or a row below it.
type border struct {
	title string
	text  func(place int) string
}

const rateSpread, quantitySpread = 2, 10

func exampleDemand(j int) int { return 60 + 10*(j*3%7) }

func (e example) demand(spell speller) border {
	return border{"Demand", func(j int) string { return spell(exampleDemand(j), quantitySpread) }}
}

// share returns what each of some places needs for the highest demand, with room to spare.
func (e example) share(places int) int {
	highest := 0
	for j := range e.customers {
		highest += exampleDemand(j) + 2*quantitySpread
	}
	return (highest/places/10 + 3) * 10
}

// supply is the given multiple of what the highest demand takes.
func (e example) supply(multiple int) border {
	share := multiple * e.share(len(e.plants))
	return border{"Supply", func(i int) string { return e.spell(share+10*(i%3), quantitySpread) }}
}

func costs(title string, least, step int) border {
	return border{title, func(i int) string { return strconv.Itoa(least + step*(i*2%3)) }}
}

func hubTables(e example) []*table.Table {
	hubs := numbered("Warehouse", 3)
	throughput := border{"Throughput", func(int) string { return strconv.Itoa(e.share(len(hubs) - 1)) }}
	return []*table.Table{
		e.rates("Inbound cost", e.plants, hubs, []border{e.supply(1)}, nil),
		e.rates("Outbound cost", hubs, e.customers, []border{throughput, costs("Handling cost", 1, 1)}, []border{e.demand(spellExact)}),
	}
}

func siteTables(e example) []*table.Table {
	rent := 4 * e.share(len(e.plants))
	return []*table.Table{e.rates("Cost", numbered("Site", len(e.plants)), e.customers, []border{e.supply(2), costs("Fixed cost", rent, rent/4)}, []border{e.demand(spellExact)})}
}

func bookingTables(e example) []*table.Table {
	return []*table.Table{e.rates("Cost", e.plants, e.customers, []border{e.supply(1)}, []border{e.demand(spellNormal), costs("Shortage cost", 60, 10), costs("Surplus cost", 3, 1)})}
}

func (e example) rates(title string, from, to []string, right, below []border) *table.Table {
	entry := func(text string) table.Cell { return table.String(text).With(table.Entry) }
	titles := append([]string{title}, to...)
	for _, b := range right {
		titles = append(titles, b.title)
	}
	t := &table.Table{
		Columns: table.Header(1, titles...), Grid: true, Labels: 1,
		Rows: table.Each(len(from), func(i int, cells []table.Cell) []table.Cell {
			cells = append(cells, table.String(from[i]).With(table.Strong))
			for j := range to {
				cells = append(cells, entry(e.spell(6+(7*i+5*j+3*i*j)%17, rateSpread)))
			}
			for _, b := range right {
				cells = append(cells, entry(b.text(i)))
			}
			return cells
		}),
	}
	for _, b := range below {
		cells := table.Strings(b.title)
		for j := range to {
			cells = append(cells, entry(b.text(j)))
		}
		t.Footer = append(t.Footer, cells)
	}
	return t
}

// howTo is prose alone, so that it is never taken for a problem.
func howTo() table.Sheet {
	section := func(heading string, texts ...string) table.Section {
		return table.Section{Heading: heading, Paragraphs: table.Paragraphs(table.Body, texts...)}
	}
	return table.Sheet{Name: "How to", Title: "How to fill in this workbook", Sections: []table.Section{
		section("Three steps",
			"1. On the Problem sheet, name your sources down the side and your destinations along the top. Insert or delete rows and columns as you need.",
			"2. In each cell, type what it costs to ship one unit on that lane. “Supply” is the most that each source can ship, and “Demand” is what each destination needs. The two need not add up to the same.",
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
			"For warehouses between plants and customers, for sites to open, or for what to book, start from the template of the kind hubs, sites or booking.",
			"For several problems, copy the sheet. Each one gets a report of its own."),
		section("If something goes wrong",
			"Run greyhaul check with the workbook's name to see what was understood. Every error names the cell and says how to fix it."),
	}}
}
