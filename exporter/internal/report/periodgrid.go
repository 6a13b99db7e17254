package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// mostPeriods is the most periods that stand side by side. With more, the tables are lists.
const mostPeriods = 1000

// planLevel is one level of a plan, which has a row of its own for each lane or place.
type planLevel struct {
	name string
	plan *model.Plan
	k    int
}

// planLevels returns the levels that a plan needs, and then the central plan unless that is nil.
func (r *report) planLevels(plan, central *model.Plan) (levels []planLevel) {
	for k, name := range levelNames(r.quantityLevels(plan)) {
		levels = append(levels, planLevel{name, plan, k})
	}
	if central != nil {
		levels = append(levels, planLevel{"central", central, 0})
	}
	return levels
}

// count returns how many levels the plan has.
func (l planLevel) count() int { return len(l.plan.Totals[0]) }

// periodGrid is a table with a column for each period.
type periodGrid struct {
	*report
	// titles names the columns that tell the rows apart.
	titles []string
	levels []planLevel
	rows   []periodRow
	// numbers finds a place's row.
	numbers map[placeAt]int
	// look says how a figure stands out.
	look func(units, limit float64) table.Look
	// addsAcross gives each row a total, and addsDown each column.
	addsAcross, addsDown bool
	// limitTitle, if set, heads a last column with the sum of each row's limits.
	limitTitle string
}

type periodRow struct {
	labels []table.Cell
	// units and limits hold the periods of one level after another. The limits are nil, or +Inf where there is none.
	units, limits []float64
	// isSum marks a row that adds up others.
	isSum bool
}

func (r *report) newPlaceGrid(title string, levels []planLevel) *periodGrid {
	return &periodGrid{report: r, titles: r.withProductTitle(title), levels: levels, numbers: map[placeAt]int{}, addsAcross: true, addsDown: true, look: flagAtLimit}
}

func flagAtLimit(units, limit float64) table.Look {
	if units > 0 && !math.IsInf(limit, 0) && !differ(units, limit) {
		return table.Flagged
	}
	return table.Plain
}

func (g *periodGrid) newRow(labels []table.Cell) periodRow {
	return periodRow{labels: labels, units: make([]float64, len(g.levels)*len(g.p.Periods))}
}

// add adds to a place's figure at a level, and returns its row.
func (g *periodGrid) add(at placeAt, level int, units, limit float64) *periodRow {
	n, known := g.numbers[at.anyPeriod()]
	if !known {
		n, g.rows = len(g.rows), append(g.rows, g.newRow(g.placeCells(nil, at.name, at.product)))
		g.numbers[at.anyPeriod()], g.rows[n].limits = n, make([]float64, len(g.rows[n].units))
	}
	row, i := &g.rows[n], level*len(g.p.Periods)+at.period
	row.units[i], row.limits[i] = row.units[i]+units, limit
	return row
}

// dropEmptyRows leaves the grid to be shown, and added to no more.
func (g *periodGrid) dropEmptyRows() {
	g.rows = slices.DeleteFunc(g.rows, func(row periodRow) bool { return words.Tidy(slices.Max(row.units)) <= 0 })
}

// section returns the grid under a heading and a note.
func (g *periodGrid) section(heading, note string) table.Section {
	labels := slices.Clone(g.titles)
	if len(g.levels) > 1 {
		labels = append(labels, "Level")
	}
	titles := slices.Concat(labels, g.p.Periods)
	if g.addsAcross {
		titles = append(titles, "Total")
	}
	if g.limitTitle != "" {
		titles = append(titles, g.limitTitle)
	}
	rows, cut := g.kept(len(g.rows) * len(g.levels))
	t := &table.Table{
		Columns: table.Header(len(labels), titles...), Grid: true, Labels: len(labels), Group: len(g.levels),
		Rows: table.Each(rows, func(n int, cells []table.Cell) []table.Cell {
			return g.cells(cells, &g.rows[n/len(g.levels)], n%len(g.levels))
		}),
	}
	if g.addsDown && len(g.rows) > 1 {
		t.Footer = g.footer()
	}
	return table.Section{Heading: heading, Paragraphs: table.Notes(note, cut), Table: t}
}

func (g *periodGrid) cells(cells []table.Cell, row *periodRow, level int) []table.Cell {
	if level == 0 || g.full { // a program needs the names in every row
		cells = append(cells, row.labels...)
	} else {
		cells = append(cells, make([]table.Cell, len(row.labels))...)
	}
	if len(g.levels) > 1 {
		cells = append(cells, table.String(g.levels[level].name).With(table.Muted))
	}
	first, periods := len(cells), len(g.p.Periods)
	var total, limits float64
	for i := level * periods; i < (level+1)*periods; i++ {
		limit := math.Inf(1)
		if row.limits != nil {
			limit = row.limits[i]
		}
		cell := quantity(row.units[i])
		if cell.Look = g.look(cell.Value, limit); cell.Value == 0 && cell.Look == table.Plain && !g.full {
			cell = table.Cell{}
		}
		cells, total, limits = append(cells, cell), total+row.units[i], limits+limit
	}
	if g.addsAcross {
		cells = append(cells, quantity(total).With(table.Strong).From(table.SumAcross, first, len(cells)-1))
	}
	if g.limitTitle != "" {
		cells = append(cells, quantity(limits))
	}
	return cells
}

func (g *periodGrid) footer() (rows [][]table.Cell) {
	total := g.newRow(append(table.Strings("Total"), make([]table.Cell, len(g.titles)-1)...))
	total.limits = make([]float64, len(total.units))
	for _, row := range g.rows {
		if !row.isSum {
			addLevels(total.units, row.units)
			addLevels(total.limits, row.limits)
		}
	}
	for level := range g.levels {
		rows = append(rows, table.Mark(g.cells(nil, &total, level), table.Plain))
	}
	return rows
}

// isLong reports whether the grid needs a sheet of its own, where its header and names stay in view.
func (g *periodGrid) isLong() bool {
	const wide = 13
	return len(g.p.Periods) > wide || len(g.rows)*len(g.levels) > longList
}
