package report

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// This file folds the Input sheet's lists over the periods. A place or a lane has one row, and a number that holds in each
// period stands there once. Any other has a row in a second table, with a column for each period.

const (
	periodsLabel = "Periods"
	// byPeriodMark stands for a number that is in the second table, and ends the first heading of that.
	byPeriodMark  = "by period"
	leadTimeTitle = "Lead time"
	absent        = -1
)

// inputList is a list of places, stocks or lanes.
type inputList struct {
	name string
	// count is that of its owners, each of which is for one period.
	count          int
	names, figures []field
	// period returns the period of an owner, and same what it has in common with those of the other periods.
	period func(i int) int
	same   func(i int) sameness
	// isImplied, if set, reports whether a row goes without saying that it has no owner in a period.
	isImplied func(owners []int32, period int) bool

	// rows holds, for each row, its owner in each period or absent. varying lists the numbers that differ among those.
	rows    [][]int32
	varying []varyingNumber
}

type sameness struct {
	name, product string
	first, second int32
}

// varyingNumber is a figure of one row.
type varyingNumber struct{ row, figure int }

// fold finds the list's rows, and the numbers that differ by period.
func (l *inputList) fold(periods int) {
	rowsOf := map[sameness][]int{}
	for i := range l.count {
		key, period := l.same(i), l.period(i)
		// Two lanes may have the same ends and carrier, and then have a row each.
		k := slices.IndexFunc(rowsOf[key], func(row int) bool { return l.rows[row][period] == absent })
		if k < 0 {
			k, rowsOf[key] = len(rowsOf[key]), append(rowsOf[key], len(l.rows))
			l.rows = append(l.rows, slices.Repeat([]int32{absent}, periods))
		}
		l.rows[rowsOf[key][k]][period] = int32(i)
	}
	if slices.ContainsFunc(l.rows, l.hasGap) {
		l.figures = append(slices.Clip(l.figures), field{title: listedTitle, cell: func(int) table.Cell { return table.String("yes") }})
	}
	for row, owners := range l.rows {
		for f := range l.figures {
			if l.varies(owners, l.figures[f]) {
				l.varying = append(l.varying, varyingNumber{row, f})
			}
		}
	}
}

// listedTitle heads the column that says in which periods a place or a lane is there at all.
const listedTitle = "Listed"

func (l *inputList) hasGap(owners []int32) bool {
	for period, i := range owners {
		if i == absent && (l.isImplied == nil || !l.isImplied(owners, period)) {
			return true
		}
	}
	return false
}

func firstOwner(owners []int32) int {
	return int(owners[slices.IndexFunc(owners, func(i int32) bool { return i != absent })])
}

// ownPeriod returns the one period that a figure is for where it stands once, or absent if it is then for all.
func ownPeriod(title string, periods int) int {
	switch title {
	case "Opening stock":
		return 0
	case "Closing stock", "Shared closing stock":
		return periods - 1
	}
	return absent
}

func (l *inputList) varies(owners []int32, f field) bool {
	if f.title == listedTitle {
		return l.hasGap(owners)
	}
	own, usual := ownPeriod(f.title, len(owners)), f.cell(firstOwner(owners))
	for period, i := range owners {
		if i == absent {
			continue
		}
		c := f.cell(int(i))
		if own == absent && (c.Kind != usual.Kind || c.Value != usual.Value || c.Text != usual.Text) {
			return true
		}
		if own != absent && period != own && (c.Value != 0 || c.Kind == table.Text) {
			return true
		}
	}
	return false
}

// size returns the room that the list takes, in rows of a plain one.
func (l *inputList) size() int {
	if l.rows == nil {
		return l.count
	}
	const cellsOfRow = 4 // a row of a plain list has about so many
	return len(l.rows) + len(l.varying)*len(l.rows[0])/cellsOfRow
}

// sections returns the list's table, and with periods perhaps a second.
func (l *inputList) sections(periods []string) []table.Section {
	if len(periods) == 0 {
		return []table.Section{{Table: fieldList(l.name, l.count, l.names, l.figures)}}
	}
	isVarying := map[varyingNumber]bool{}
	for _, v := range l.varying {
		isVarying[v] = true
	}
	var names, figures []field
	for _, f := range l.names {
		names = append(names, field{f.title, func(row int) table.Cell { return f.cell(firstOwner(l.rows[row])) }})
	}
	for k, f := range l.figures {
		own := ownPeriod(f.title, len(periods))
		figures = append(figures, field{f.title, func(row int) table.Cell {
			switch owners := l.rows[row]; {
			case isVarying[varyingNumber{row, k}]:
				return table.String(byPeriodMark).With(table.Muted)
			case own == absent:
				return f.cell(firstOwner(owners))
			case owners[own] != absent:
				return f.cell(int(owners[own]))
			}
			return table.Cell{}
		}})
	}
	sections := []table.Section{{Table: fieldList(l.name, len(l.rows), names, figures)}}
	if len(l.varying) > 0 {
		sections = append(sections, table.Section{Table: l.tableByPeriod(names, periods)})
	}
	return sections
}

func (l *inputList) tableByPeriod(rowNames []field, periods []string) *table.Table {
	var names, figures []field
	for _, f := range rowNames {
		names = append(names, field{f.title, func(v int) table.Cell { return f.cell(l.varying[v].row) }})
	}
	names[0].title += " " + byPeriodMark
	names = append(names, textField("Number", func(v int) string { return l.figures[l.varying[v].figure].title }))
	for period, name := range periods {
		figures = append(figures, field{name, func(v int) table.Cell {
			f, owner := l.figures[l.varying[v].figure], l.rows[l.varying[v].row][period]
			switch {
			case owner != absent:
				return f.cell(int(owner))
			case f.title == listedTitle:
				return table.String("no")
			}
			return table.Cell{}
		}})
	}
	return fieldList(l.name+"-by-period", len(l.varying), names, figures)
}

func (r *report) periodsRow() table.Section {
	cells := table.Strings(append([]string{periodsLabel}, r.p.Periods...)...)
	return table.Section{
		Paragraphs: table.Notes("Each number below holds in every period, unless it says \"" + byPeriodMark + "\": it is then in the table that follows its list."),
		Table:      &table.Table{Headless: true, Columns: table.Header(len(cells), make([]string, len(cells))...), Rows: table.Fixed(cells)},
	}
}

// placeList returns a list of owners that are known by a place, a product and a period.
func placeList(name, title string, count int, place func(i int) (name, product string, period int), fields []field) *inputList {
	names := 1
	if fields[0].title == "Product" {
		names++
	}
	fields = append([]field{textField(title, func(i int) string { name, _, _ := place(i); return name })}, fields...)
	return &inputList{
		name: name, count: count, names: fields[:names:names], figures: fields[names:],
		period: func(i int) int { _, _, period := place(i); return period },
		same:   func(i int) sameness { name, product, _ := place(i); return sameness{name: name, product: product} },
	}
}

func (r *report) sourcePlace(i int) (name, product string, period int) {
	s := &r.p.Sources[i]
	return s.Name, s.Product, s.Period
}

func (r *report) destinationPlace(j int) (name, product string, period int) {
	d := &r.p.Destinations[j]
	return d.Name, d.Product, d.Period
}

func (r *report) stockList() *inputList {
	stocks := r.p.Stocks
	product := textField("Product", func(s int) string { _, product, _ := r.p.StockPlace(s); return product })
	fields := append(filledFields(len(stocks), product), r.numberFields(model.OfStock, "Holding cost")...)
	l := placeList("input-stocks", "Stock", len(stocks), r.p.StockPlace, fields)
	samePlace := l.same
	l.names = append(l.names, textField("Kept at", func(s int) string {
		if stocks[s].AtDestination {
			return "destination"
		}
		return "source"
	}))
	l.same = func(s int) sameness {
		key := samePlace(s)
		if stocks[s].AtDestination {
			key.first = 1
		}
		return key
	}
	return l
}

// laneList returns the list of lanes. With periods, the lists of their ends must have been folded.
func (in *inputTables) laneList(sources, destinations *inputList) *inputList {
	p := in.p
	l := &inputList{name: "input-lanes", count: p.Lanes.Len(), names: slices.Concat(in.endFields(), in.laneNames), figures: in.lanes}
	if len(p.Periods) == 0 {
		return l
	}
	from := make([]int32, l.count)
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			from[lane] = int32(i)
		}
	}
	l.period = func(lane int) int { return p.Sources[from[lane]].Period }
	leadTime := func(lane int) int { return p.Destinations[p.Lanes.To[lane]].Period - l.period(lane) }
	for lane := range l.count {
		if leadTime(lane) > 0 {
			l.figures = append(slices.Clip(l.figures), field{leadTimeTitle, func(lane int) table.Cell { return table.Number(table.Count, float64(leadTime(lane))) }})
			break
		}
	}
	sourceRows, destinationRows := sources.rowOfOwners(), destinations.rowOfOwners()
	l.same = func(lane int) sameness {
		return sameness{name: p.LaneMode(lane), first: sourceRows[from[lane]], second: destinationRows[p.Lanes.To[lane]]}
	}
	// Nothing leaves that would arrive after the end.
	l.isImplied = func(lanes []int32, period int) bool {
		lead := leadTime(firstOwner(lanes))
		return period+lead >= len(lanes) && !slices.ContainsFunc(lanes, func(lane int32) bool { return lane != absent && leadTime(int(lane)) != lead })
	}
	return l
}

func (l *inputList) rowOfOwners() []int32 {
	rowOf := make([]int32, l.count)
	for row, owners := range l.rows {
		for _, i := range owners {
			if i != absent {
				rowOf[i] = int32(row)
			}
		}
	}
	return rowOf
}

// sharedLaneNumbers numbers the groups of shared lanes. A group has the same number in every period.
func (r *report) sharedLaneNumbers() map[int]table.Cell {
	type group struct {
		from, to, product, mode string
		// turn tells apart the groups of one period that start with like lanes.
		turn int
	}
	type groupInPeriod struct {
		group
		period int
	}
	numbers, taken, cells := map[group]int{}, map[groupInPeriod]bool{}, map[int]table.Cell{}
	for _, lanes := range r.p.SharedLanes {
		first := lanes[0]
		g := groupInPeriod{group{r.laneSource(first).Name, r.laneDestination(first).Name, r.p.LaneProduct(first), r.p.LaneMode(first), 0}, r.p.LanePeriod(first)}
		for taken[g] {
			g.turn++
		}
		if taken[g] = true; numbers[g.group] == 0 {
			numbers[g.group] = len(numbers) + 1
		}
		for _, lane := range lanes {
			cells[lane] = table.Number(table.Count, float64(numbers[g.group]))
		}
	}
	return cells
}

// lanePeriodFields say which of a row's lanes another table means.
func (r *report) lanePeriodFields() []field {
	if len(r.p.Periods) == 0 {
		return nil
	}
	return []field{
		textField("Period", func(lane int) string { return r.p.Periods[r.p.LanePeriod(lane)] }),
		{leadTimeTitle, func(lane int) table.Cell { return table.Number(table.Count, float64(r.p.LeadTime(lane))) }},
	}
}
