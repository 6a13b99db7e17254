package exporter

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/exporter/internal/form"
)

const mostTemplatePlaces = 1000

// speller writes an example number that is v, give or take spread.
type speller func(v, spread int) string

func spellExact(v, _ int) string { return strconv.Itoa(v) }

func spellNormal(v, s int) string { return fmt.Sprintf("N(%d, %d)", v, s/2) }

// templateKind is a kind of number, or a kind of problem.
type templateKind struct {
	name    string
	example func(sources, destinations int) example
	// help says what the template has beyond the plain one.
	help []string
	// isMatrix is set if it has one table of rates, and no lists of places and lanes.
	isMatrix bool
	// hasScenarios is set if it has a sheet of what-ifs.
	hasScenarios bool
	// byPeriod is set if its demands have a sheet of their own, with a column for each period.
	byPeriod bool
}

func plainKind(name string, spell speller) templateKind {
	return templateKind{name: name, example: func(sources, destinations int) example { return plainExample(spell, sources, destinations) }}
}

var templateKinds = []templateKind{
	plainKind("exact", spellExact),
	plainKind("interval", func(v, s int) string { return fmt.Sprintf("[%d, %d]", v-s, v+s) }),
	plainKind("triangle", func(v, s int) string { return fmt.Sprintf("(%d, %d, %d)", v-s, v, v+s) }),
	plainKind("trapezoid", func(v, s int) string { return fmt.Sprintf("(%d, %d, %d, %d)", v-s, v-s/2, v+s/2, v+s) }),
	plainKind("normal", spellNormal),
	{name: "hubs", example: hubExample, help: []string{
		"The warehouses are hubs: Lanes has the rates from the plants to them, and from them to the customers.",
		"“Throughput” is the most that a warehouse can ship out, and “Handling cost” is paid on each unit that it does. Delete either column if you do not need it.",
		"To decide which warehouses to use, add a column headed “Fixed cost” to Places.",
	}},
	{name: "sites", example: siteExample, hasScenarios: true, help: []string{
		"“Fixed cost” is paid for each site that is open, and a closed site ships nothing. Give it for the same period as the demands. The report says which to open.",
		"To limit how many are open, give min-open or max-open a number on the Settings sheet. To serve each customer from one site, set single-source to yes.",
		"The Scenarios sheet holds what-ifs, which the report sets side by side. Rows with one name make one scenario. To lose a site in one, write Status, the site's name, and closed as the new value. Delete the sheet if you need none.",
		"To see what the plan saves, add a column headed “Current volume” to Lanes, with what each lane carries today.",
	}},
	{name: "booking", example: bookingExample, help: []string{
		"Each demand has a mean and a standard deviation here, but any uncertain number will do. The report says what to book on each lane before they are known.",
		"“Shortage cost” is paid on each unit of demand above what was booked, and “Surplus cost” on each unit booked above the demand. Write a salvage value with a minus sign.",
		"To book for a service level instead, delete those two columns, and give service-level a percentage on the Settings sheet.",
	}},
	periodsKind,
	{name: "matrix", example: exactExample, isMatrix: true},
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
	e := templateKinds[k].example(sources, destinations)
	book := form.Book{Title: "Transport problem", Category: "greyhaul template"}
	if templateKinds[k].isMatrix {
		book.Tables, book.Help = []form.Table{e.matrix()}, howTo(matrixHelp, nil)
	} else {
		book.Tables, book.Help = []form.Table{e.places(), e.lanes()}, howTo(listHelp, templateKinds[k].help)
	}
	if templateKinds[k].byPeriod {
		book.Tables = append(book.Tables, e.demandsByPeriod())
	}
	if templateKinds[k].hasScenarios {
		book.Tables = append(book.Tables, scenariosTable(sources))
	}
	book.Tables = append(book.Tables, settingsTable(e.hasPlaceCosts))
	return form.Write(w, book)
}

// The types of place.
const sourceType, hubType, destinationType = "Source", "Hub", "Destination"

// example makes up the numbers of a template.
type example struct {
	spellRate speller
	// tiers holds the sources, any hubs, and the destinations. Each place has a lane to all of the next tier.
	tiers         []tier
	figures       []figure
	hasPlaceCosts bool
}

// tier is the places of one type, which are numbered.
type tier struct {
	placeType, name string
	count           int
}

func (t tier) place(i int) string { return t.name + " " + strconv.Itoa(i+1) }

// figure is a column of numbers that the places of one type have.
type figure struct {
	column    form.Column
	placeType string
	text      func(place int) string
}

const rateSpread, quantitySpread = 2, 10

func exampleDemand(j int) int { return 60 + 10*(j*3%7) }

func demands(spell speller) figure {
	return figure{demandColumn, destinationType, func(j int) string { return spell(exampleDemand(j), quantitySpread) }}
}

// share returns what each of some places needs for the highest demand, with room to spare.
func share(places, destinations int) int {
	highest := 0
	for j := range destinations {
		highest += exampleDemand(j) + 2*quantitySpread
	}
	return (highest/places/10 + 3) * 10
}

func supplies(spell speller, least int) figure {
	return figure{supplyColumn, sourceType, func(i int) string { return spell(least+10*(i%3), quantitySpread) }}
}

func costs(column form.Column, placeType string, least, step int) figure {
	return figure{column, placeType, func(i int) string { return strconv.Itoa(least + step*(i*2%3)) }}
}

func plainExample(spell speller, sources, destinations int) example {
	return example{
		spellRate: spell,
		tiers:     []tier{{sourceType, "Plant", sources}, {destinationType, "Customer", destinations}},
		figures:   []figure{supplies(spell, share(sources, destinations)), demands(spell)},
	}
}

func exactExample(sources, destinations int) example {
	return plainExample(spellExact, sources, destinations)
}

func hubExample(sources, destinations int) example {
	const hubs = 3
	e, throughput := exactExample(sources, destinations), strconv.Itoa(share(hubs-1, destinations))
	e.tiers = slices.Insert(e.tiers, 1, tier{hubType, "Warehouse", hubs})
	e.figures = append(e.figures, figure{throughputColumn, hubType, func(int) string { return throughput }}, costs(handlingColumn, hubType, 1, 1))
	e.hasPlaceCosts = true
	return e
}

func siteExample(sources, destinations int) example {
	e, each := exactExample(sources, destinations), share(sources, destinations)
	e.tiers[0].name = "Site"
	e.figures = []figure{supplies(spellExact, 2*each), demands(spellExact), costs(fixedColumn, sourceType, 4*each, each)}
	e.hasPlaceCosts = true
	return e
}

func bookingExample(sources, destinations int) example {
	e := exactExample(sources, destinations)
	e.figures = []figure{
		supplies(spellExact, share(sources, destinations)), demands(spellNormal),
		costs(shortageColumn, destinationType, 60, 10), costs(surplusColumn, destinationType, 3, 1),
	}
	e.hasPlaceCosts = true
	return e
}

func (e example) places() form.Table {
	columns := []form.Column{placeColumn, typeColumn}
	for _, f := range e.figures {
		columns = append(columns, f.column)
	}
	var rows [][]string
	for _, t := range e.tiers {
		for i := range t.count {
			rows = append(rows, e.placeRow(t, i))
		}
	}
	return form.Table{Name: placesSheet, Columns: columns, Rows: slices.Values(rows)}
}

func (e example) placeRow(t tier, i int) []string {
	row := []string{t.place(i), t.placeType}
	for _, f := range e.figures {
		text := ""
		if f.placeType == t.placeType {
			text = f.text(i)
		}
		row = append(row, text)
	}
	return row
}

func (e example) rate(from, to int) string {
	return e.spellRate(6+(7*from+5*to+3*from*to)%17, rateSpread)
}

// matrix has a plain example's rates, with the supplies beside them and the demands below.
func (e example) matrix() form.Table {
	sources, destinations := e.tiers[0], e.tiers[1]
	supply, demand := e.figures[0], e.figures[1]
	columns, demands := []form.Column{cornerColumn}, []string{demand.column.Heading}
	for j := range destinations.count {
		columns = append(columns, figures(destinations.place(j), destinationHint))
		demands = append(demands, demand.text(j))
	}
	var rows [][]string
	for i := range sources.count {
		row := []string{sources.place(i)}
		for j := range destinations.count {
			row = append(row, e.rate(i, j))
		}
		rows = append(rows, append(row, supply.text(i)))
	}
	return form.Table{Name: "Problem", Columns: append(columns, supply.column), Rows: slices.Values(append(rows, demands))}
}

func (e example) lanes() form.Table {
	return form.Table{Name: "Lanes", Columns: laneColumns, Rows: func(yield func([]string) bool) {
		for k, to := range e.tiers[1:] {
			from := e.tiers[k]
			for lane := range from.count * to.count {
				i, j := lane/to.count, lane%to.count
				if !yield([]string{from.place(i), to.place(j), e.rate(i, j)}) {
					return
				}
			}
		}
	}}
}
