package report

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The importer reads the Input sheet back, so its labels and their order are a stored format.
// A problem is written in the first format that can hold it, so that older programs can read it too.
const (
	inputMarker = "greyhaul input, format "
	abridged    = ", abridged"
	endOfInput  = "Read from"
	// unitLabel stands below endOfInput, where a program that knows no units does not look.
	unitLabel = "Quantities in"
)

// input writes the problem as it was given, with the numbers of what is closed.
func (r *report) input() {
	defer func(planned *model.Problem) { r.p = planned }(r.p)
	r.p = cmp.Or(r.Given, r.p)
	in := r.newInputTables()
	pg := &page{Sheet: table.Sheet{Name: "Input", Appendix: true, Title: inputMarker + in.format()}, purpose: "The problem as it was understood, and the cells it came from."}
	if len(in.settings) > 0 {
		pg.add(table.Section{Table: &table.Table{
			Headless: true, Columns: table.Header(1, "", ""),
			Rows: table.Each(len(in.settings), func(i int, cells []table.Cell) []table.Cell {
				return append(cells, table.String(in.settings[i].Name), table.String(in.settings[i].Value))
			}),
		}})
	}
	remark := "This sheet holds the problem as it was understood. Solving this workbook reads the tables above, and gives the same answer."
	const sparse, small = 4, 2500
	lanes, cells := r.p.Lanes.Len(), len(r.p.Sources)*len(r.p.Destinations)
	fitsGrid := !r.full && len(r.p.Destinations) <= mostColumns && (cells <= sparse*lanes || cells <= small)
	locations := locationLists(&r.p.Origin)
	switch {
	case !r.full && in.isTooLarge():
		locations = nil
		pg.Title += abridged
		pg.purpose = "Where the problem was read from. Its tables are too large to repeat."
		remark = "With " + size(r.p) + ", the problem is too large to repeat here, so this workbook cannot be solved again. " + useCSV
	case len(r.p.Periods) > 0:
		pg.add(slices.Concat([]table.Section{r.periodsRow()}, in.routeList(), in.lists())...)
	case fitsGrid && in.format() == "1":
		pg.add(in.grids(in.sources, in.destinations)...)
	case fitsGrid && len(in.laneNames) == 0 && len(r.p.Hubs) == 0:
		pg.add(append(in.grids(nil, nil), in.lists()...)...)
	default:
		pg.add(append(in.routeList(), in.lists()...)...)
	}
	pg.add(r.origin(remark))
	pg.add(locations...)
	r.publish(pg)
}

// inputTables is what the Input sheet holds.
type inputTables struct {
	*report
	settings []engine.Setting
	// laneNames tells apart the lanes that have the same ends.
	laneNames                    []field
	lanes, sources, destinations []field
	terms                        []sideTerm
	// The lists that have a row for all periods.
	ofSources, ofDestinations, ofHubs, ofStocks, ofLanes *inputList
}

func (r *report) newInputTables() *inputTables {
	p := r.p
	in := &inputTables{
		report: r, settings: r.inputSettings(), laneNames: r.laneNameFields(), lanes: r.laneFields(),
		sources: r.sourceFields(), destinations: r.destinationFields(), terms: r.sideTerms(),
	}
	folded := func(l *inputList) *inputList {
		if len(p.Periods) > 0 {
			l.fold(len(p.Periods))
		}
		return l
	}
	hubPlace := func(h int) (name, product string, period int) { return r.sourcePlace(p.Hubs[h].Source) }
	in.ofSources = folded(placeList("input-sources", "Source", len(p.Sources), r.sourcePlace, in.sources))
	in.ofDestinations = folded(placeList("input-destinations", "Destination", len(p.Destinations), r.destinationPlace, in.destinations))
	in.ofHubs = folded(placeList("input-hubs", "Hub", len(p.Hubs), hubPlace, r.hubFields()))
	in.ofStocks = folded(r.stockList())
	in.ofLanes = folded(in.laneList(in.ofSources, in.ofDestinations))
	return in
}

func (in *inputTables) isTooLarge() bool {
	const mostPeriods = 16_000 // a sheet has no more columns
	places := in.ofSources.size() + in.ofDestinations.size() + in.ofStocks.size()
	return max(in.ofLanes.size(), places) > mostCells || max(len(in.terms), studyRows(in.p), len(in.p.Limits), len(in.p.Discounts)) > MostRows || len(in.p.Periods) > mostPeriods
}

// inputSettings returns the options, and the parts of the problem that are one value each.
func (r *report) inputSettings() []engine.Setting {
	options := r.Options
	options.MinOpen, options.MaxOpen, options.SingleSource = r.p.MinOpen, r.p.MaxOpen, r.p.SingleSource
	options.MaxDistance = cmp.Or(options.MaxDistance, r.p.MaxDistance)
	settings := options.Settings()
	if r.p.MoneyObjective != 0 {
		settings = append(settings, engine.Setting{Name: "money-objective", Value: r.p.Objectives[r.p.MoneyObjective].Name})
	}
	if r.p.Side != nil && r.p.Side.Constant != 0 {
		settings = append(settings, engine.Setting{Name: "constant", Value: uncertain.Exact(r.p.Side.Constant).String()})
	}
	return settings
}

// The settings and the columns that the earlier formats have.
var (
	settingsOfFormat1 = []string{"maximize", "method", "solver", "start", "steps", "weights", "fuzzy-weights", "mu", "bands", "draws", "seed"}
	fieldsOfFormat1   = []string{"Lane capacity", "Min supply", "Supply", "Buy price", "Demand", "Min demand", "Max demand", "Sell price"}
	fieldsOfFormat2   = append([]string{
		"Product", "From product", "To product", "Mode", "Handling cost", "Fixed cost", "Cover cost", "Shortage cost", "Surplus cost",
		"Min quantity", "Cost per truck", "Truck capacity", "Shared lane", "Whole units",
	}, fieldsOfFormat1...)
	// settingsOfFormat3 lists those that format 2 lacks.
	settingsOfFormat3 = []string{"max-distance"}
)

// format returns the first format that can hold the problem.
func (in *inputTables) format() string {
	fields := slices.Concat(in.laneNames, in.lanes[len(in.p.Objectives):], in.sources, in.destinations)
	hasOnly := func(titles []string) bool {
		return !slices.ContainsFunc(fields, func(f field) bool { return !slices.Contains(titles, f.title) })
	}
	hasSetting := func(test func(name string) bool) bool {
		return slices.ContainsFunc(in.settings, func(s engine.Setting) bool { return test(s.Name) })
	}
	switch {
	case len(in.p.Periods) > 0, len(in.furtherLists()) > 0, !hasOnly(fieldsOfFormat2):
		return "3"
	case hasSetting(func(name string) bool { return slices.Contains(settingsOfFormat3, name) }):
		return "3"
	case len(in.p.Hubs) > 0, in.p.Side != nil, !hasOnly(fieldsOfFormat1):
		return "2"
	case hasSetting(func(name string) bool { return !slices.Contains(settingsOfFormat1, name) }):
		return "2"
	}
	return "1"
}

func (r *report) origin(remark string) table.Section {
	var rows [][]table.Cell
	if file := r.fileName(); file != "" {
		rows = append(rows, table.Strings("File", file))
	}
	if r.p.Unit != "" {
		rows = append(rows, table.Strings(unitLabel, r.p.Unit))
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
	if r.p.Priced && g.Role == "Profit" {
		return "Rate"
	}
	return g.Role
}

func address(g model.Range) string {
	if g.Cells == "" || g.Sheet == "" {
		return g.Cells + words.Line(g.Sheet)
	}
	return g.Cells + " in " + words.Line(g.Sheet)
}

// grids returns a table of sources by destinations for each number that lanes have. The first is bordered by the given fields.
func (in *inputTables) grids(sources, destinations []field) (sections []table.Section) {
	p := in.p
	for b, block := range in.lanes {
		var right, below []field
		if b == 0 {
			right, below = sources, destinations
		}
		headings := []string{block.title}
		for j := range p.Destinations {
			headings = append(headings, p.Destinations[j].Name)
		}
		t := &table.Table{Columns: table.Header(1, append(headings, titles(right)...)...), Grid: true, Labels: 1}
		t.Rows = table.Each(len(p.Sources), func(i int, cells []table.Cell) []table.Cell {
			cells = append(cells, table.String(p.Sources[i].Name).With(table.Strong))
			for range p.Destinations {
				cells = append(cells, table.String("-").With(table.Muted))
			}
			for lane, end := p.Lanes.Of(i); lane < end; lane++ {
				cells[1+p.Lanes.To[lane]] = block.cell(lane)
			}
			cells = appendFields(cells, right, i)
			table.Mark(cells[len(cells)-len(right):], table.Strong)
			return cells
		})
		for _, f := range below {
			cells := table.Strings(f.title)
			for j := range p.Destinations {
				cells = append(cells, f.cell(j))
			}
			t.Footer = append(t.Footer, cells)
		}
		sections = append(sections, table.Section{Table: t})
	}
	return sections
}

func (in *inputTables) routeList() []table.Section {
	sections := in.ofLanes.sections(in.p.Periods)
	sections[0].Table.Filter = true
	return sections
}

// lists returns every table but those of the lanes.
func (in *inputTables) lists() []table.Section {
	p := in.p
	sections := slices.Concat(in.ofSources.sections(p.Periods), in.ofDestinations.sections(p.Periods))
	if len(p.Hubs) > 0 {
		hubs := in.ofHubs.sections(p.Periods)
		hubs[0].Paragraphs = table.Notes("These places pass goods on. Their supply and demand above are their own.")
		sections = append(sections, hubs...)
	}
	return slices.Concat(sections, in.sideLists(), in.furtherLists())
}

// furtherLists returns the tables that format 3 adds.
func (in *inputTables) furtherLists() (sections []table.Section) {
	if len(in.p.Stocks) > 0 {
		sections = append(sections, in.ofStocks.sections(in.p.Periods)...)
	}
	return slices.Concat(sections, in.contractLists(), studyLists(in.p))
}

func fieldList(name string, rows int, names, figures []field) *table.Table {
	fields := slices.Concat(names, figures)
	return &table.Table{
		Name: name, Columns: table.Header(len(names), titles(fields)...),
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell { return appendFields(cells, fields, i) }),
	}
}
