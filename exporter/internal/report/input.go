package report

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The importer reads the Input sheet back, so its labels and their order are a stored format.
const (
	inputMarker   = "greyhaul input, format 1"
	abridged      = ", abridged"
	endOfInput    = "Read from"
	capacityTitle = "Lane capacity"
)

func (r *report) input() {
	pg := &page{Sheet: table.Sheet{Name: "Input", Title: inputMarker}, purpose: "The problem as it was understood, and the cells it came from."}
	if settings := r.Options.Settings(); len(settings) > 0 {
		pg.add(table.Section{Table: &table.Table{
			Headless: true, Columns: table.Header(1, "", ""),
			Rows: table.Each(len(settings), func(i int, cells []table.Cell) []table.Cell {
				return append(cells, table.String(settings[i].Name), table.String(settings[i].Value))
			}),
		}})
	}
	remark := "This sheet holds the problem as it was understood. Solving this workbook reads the tables above, and gives the same answer."
	const sparse, small = 4, 2500
	lanes, cells := r.p.Lanes.Len(), len(r.p.Sources)*len(r.p.Destinations)
	switch {
	case !r.full && (lanes > mostCells || len(r.p.Sources)+len(r.p.Destinations) > mostCells):
		pg.Title += abridged
		pg.purpose = "Where the problem was read from. Its tables are too large to repeat."
		remark = "With " + size(r.p) + ", the problem is too large to repeat here, so this workbook cannot be solved again. " + useCSV
	case !r.full && len(r.p.Destinations) <= mostColumns && (cells <= sparse*lanes || cells <= small):
		pg.add(r.borderedTables()...)
	default:
		pg.add(table.Section{Table: r.routeList()},
			table.Section{Table: placeList("input-sources", "Source", len(r.p.Sources), func(i int) string { return r.p.Sources[i].Name }, r.sourceFields())},
			table.Section{Table: placeList("input-destinations", "Destination", len(r.p.Destinations), func(j int) string { return r.p.Destinations[j].Name }, r.destinationFields())})
	}
	pg.add(r.origin(remark))
	r.publish(pg)
}

func (r *report) origin(remark string) table.Section {
	var rows [][]table.Cell
	if file := r.fileName(); file != "" {
		rows = append(rows, table.Strings("File", file))
	}
	for _, g := range r.p.Origin.Ranges[:min(len(r.p.Origin.Ranges), MostRows)] {
		rows = append(rows, table.Strings(r.role(g), address(g)))
	}
	return table.Section{
		Heading: endOfInput, Paragraphs: table.Notes(remark),
		Table: &table.Table{Headless: true, Columns: []table.Column{{}, {Content: table.Prose}}, Rows: table.Fixed(rows...)},
	}
}

// role names a block that was read. In a priced problem, the first holds what shipping costs and not the profit.
func (r *report) role(g model.Range) string {
	return either(r.p.Priced && g.Role == "Profit", "Rate", g.Role)
}

func address(g model.Range) string {
	return join(g.Cells, either(g.Sheet == "", "", either(g.Cells == "", "", "in ")+words.Line(g.Sheet)))
}

// typed returns a number as it would be typed, to the last digit.
func typed(kind table.Kind, n uncertain.Number, money bool) table.Cell {
	if n.Kind() == uncertain.KindExact {
		return table.Verbatim(kind, n.Low()).InMoney(money)
	}
	return table.String(n.String())
}

// field is a number that each place or lane has.
type field struct {
	title string
	cell  func(i int) table.Cell
}

func titles(fields []field) []string {
	titles := make([]string, len(fields))
	for i, f := range fields {
		titles[i] = f.title
	}
	return titles
}

func appendFields(cells []table.Cell, fields []field, i int) []table.Cell {
	for _, f := range fields {
		cells = append(cells, f.cell(i))
	}
	return cells
}

func isZero(n uncertain.Number) bool { return n.Equal(uncertain.Number{}) }

func (r *report) sourceFields() (fields []field) {
	sources := r.p.Sources
	if slices.ContainsFunc(sources, func(s model.Source) bool { return s.ShipAll || !isZero(s.MinSupply) }) {
		fields = append(fields, field{"Min supply", func(i int) table.Cell {
			return either(sources[i].ShipAll, table.String("all"), typed(table.Quantity, sources[i].MinSupply, false))
		}})
	}
	fields = append(fields, field{"Supply", func(i int) table.Cell { return typed(table.Quantity, sources[i].Supply, false) }})
	if r.p.Priced {
		fields = append(fields, field{"Buy price", func(i int) table.Cell { return typed(table.Rate, sources[i].BuyPrice, true) }})
	}
	return fields
}

func (r *report) destinationFields() (fields []field) {
	places := r.p.Destinations
	optional := func(title string, number func(d *model.Destination) *uncertain.Number) field {
		return field{title, func(j int) table.Cell {
			if n := number(&places[j]); n != nil {
				return typed(table.Quantity, *n, false)
			}
			return table.Cell{}
		}}
	}
	hasCeiling := slices.ContainsFunc(places, func(d model.Destination) bool { return d.MaxDemand != nil })
	hasFloor := slices.ContainsFunc(places, func(d model.Destination) bool { return !isZero(d.MinDemand) })
	if r.hasDemand() || !hasCeiling && !hasFloor {
		fields = append(fields, optional("Demand", func(d *model.Destination) *uncertain.Number { return d.Demand }))
	}
	if hasFloor {
		fields = append(fields, optional("Min demand", func(d *model.Destination) *uncertain.Number { return &d.MinDemand }))
	}
	if hasCeiling {
		fields = append(fields, optional("Max demand", func(d *model.Destination) *uncertain.Number { return d.MaxDemand }))
	}
	if r.p.Priced {
		fields = append(fields, field{"Sell price", func(j int) table.Cell { return typed(table.Rate, places[j].SellPrice, true) }})
	}
	return fields
}

func (r *report) laneFields() (fields []field) {
	for o := range r.p.Objectives {
		objective := &r.p.Objectives[o]
		title := objective.Name + either(objective.Maximize, " (max)", " (min)")
		if o == 0 && r.p.Priced { // the block holds what shipping costs, although the objective is the profit
			title = either(objective.Name == "Profit", "Rate", objective.Name) + " (min)"
		}
		fields = append(fields, field{title, func(lane int) table.Cell {
			return typed(table.Rate, objective.Rates.At(lane), o == 0)
		}})
	}
	if r.p.Capacity.Len() > 0 {
		fields = append(fields, field{capacityTitle, func(lane int) table.Cell { return typed(table.Quantity, r.p.Capacity.At(lane), false) }})
	}
	return fields
}

// borderedTables returns a block for each number that lanes have. The first is bordered by the places' numbers.
func (r *report) borderedTables() (sections []table.Section) {
	for b, block := range r.laneFields() {
		var right, below []field
		if b == 0 {
			right, below = r.sourceFields(), r.destinationFields()
		}
		t := &table.Table{Columns: table.Header(1, slices.Concat([]string{block.title}, r.destinationNames(), titles(right))...), Grid: true, Labels: 1}
		t.Rows = table.Each(len(r.p.Sources), func(i int, cells []table.Cell) []table.Cell {
			cells = append(cells, table.String(r.p.Sources[i].Name).With(table.Strong))
			for range r.p.Destinations {
				cells = append(cells, table.String("-").With(table.Muted))
			}
			for lane, end := r.p.Lanes.Of(i); lane < end; lane++ {
				cells[1+r.p.Lanes.To[lane]] = block.cell(lane)
			}
			cells = appendFields(cells, right, i)
			table.Mark(cells[len(cells)-len(right):], table.Strong)
			return cells
		})
		for _, f := range below {
			cells := table.Strings(f.title)
			for j := range r.p.Destinations {
				cells = append(cells, f.cell(j))
			}
			t.Footer = append(t.Footer, cells)
		}
		sections = append(sections, table.Section{Table: t})
	}
	return sections
}

func (r *report) routeList() *table.Table {
	fields := r.laneFields()
	return &table.Table{
		Name: "input-lanes", Columns: table.Header(2, append([]string{"From", "To"}, titles(fields)...)...), Filter: true,
		Rows: table.Each(r.p.Lanes.Len(), func(lane int, cells []table.Cell) []table.Cell {
			return appendFields(r.ends(lane, cells), fields, lane)
		}),
	}
}

func placeList(name, title string, places int, placeName func(i int) string, fields []field) *table.Table {
	return &table.Table{
		Name: name, Columns: table.Header(1, append([]string{title}, titles(fields)...)...),
		Rows: table.Each(places, func(i int, cells []table.Cell) []table.Cell {
			return appendFields(append(cells, table.String(placeName(i))), fields, i)
		}),
	}
}
