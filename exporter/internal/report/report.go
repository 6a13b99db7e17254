// Package report decides what a report says: it lays a result out as sheets, tables and sentences.
package report

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const (
	// MostRows is the most rows that a list has in a workbook.
	MostRows = 200_000
	// mostCells is the size of the largest full table in a workbook.
	mostCells = 50_000
	// mostColumns is the most destinations that stand side by side.
	mostColumns = 250
	// longList is the length past which a list gets a sheet of its own, so that its header can stay in view.
	longList = 40
)

type report struct {
	*engine.Result
	p *model.Problem
	network
	currency words.Currency
	unit     words.Unit
	// levels is how many numbers describe a total.
	levels int
	// quantityKinds is kept, since finding it reads every place.
	quantityKinds uncertain.KindSet
	// full asks for every row of every table.
	full bool
	last *LastRun
	// headline is set while a report with a plan is built.
	headline headline
	// openSources lists all the sources but those at sites that the plan leaves closed.
	openSources []int
	hasMap      bool

	sheets []table.Sheet
	// purposes says what each of the sheets is for.
	purposes []string
}

func newReport(r *engine.Result) *report {
	p := cmp.Or(r.Problem, &model.Problem{})
	rep := &report{Result: r, p: p, network: networkOf(p), currency: words.ParseCurrency(p.Origin.MoneyFormat), unit: words.Unit(p.Unit)}
	rep.quantityKinds = p.QuantityKinds()
	if r.Plan != nil {
		rep.levels = len(r.Plan.Totals[0])
	} else {
		rep.levels = p.Levels()
	}
	return rep
}

// Book returns the workbook of a result. The last run may be nil.
func Book(result *engine.Result, last *LastRun) table.Book {
	r := newReport(result)
	r.last = last
	return table.Book{Title: r.title(), MoneyFormat: r.p.Origin.MoneyFormat, Sheets: r.build()}
}

// Tables returns the named tables of a result, in full.
func Tables(result *engine.Result) []*table.Table {
	r := newReport(result)
	r.full = true
	r.unit = "" // programs find these tables' columns by their headings
	var tables []*table.Table
	for _, sheet := range r.build() {
		for _, section := range sheet.Sections {
			if t := section.Table; t != nil && t.Name != "" {
				tables = append(tables, t)
			}
		}
	}
	return tables
}

func (r *report) build() []table.Sheet {
	if r.Status.HasPlan() {
		r.headline = r.findHeadline()
	}
	if r.Status != engine.Failed {
		r.openSources = r.findOpenSources()
		r.todaySheet()
		r.scenariosSheet()
		r.mapSheet()
		r.booking()
		r.sites()
		r.allocation()
		r.contracts()
		r.periods()
		r.customersSheet()
		r.costInterval()
		r.sensitivity()
		r.tradeOff()
		r.methods()
		r.steps()
		r.input()
	}
	r.asRead()
	first := r.summary()
	return append([]table.Sheet{first}, r.sheets...)
}

// page is a sheet being put together, with the sheets that its long lists move to.
type page struct {
	table.Sheet
	purpose  string
	overflow []*page
}

func (r *report) newPage(name, title, purpose string) *page {
	return &page{Sheet: table.Sheet{Name: name, Title: title, Subtitle: r.source()}, purpose: purpose}
}

func (pg *page) add(sections ...table.Section) { pg.Sections = append(pg.Sections, sections...) }

// addList adds a section, on the named sheet if it is long.
func (pg *page) addList(s table.Section, long bool, sheet string) {
	if !long {
		pg.add(s)
		return
	}
	extra := &page{Sheet: table.Sheet{Name: sheet, Title: s.Heading, Subtitle: pg.Subtitle}, purpose: s.Heading + "."}
	extra.add(table.Section{Paragraphs: s.Paragraphs, Table: s.Table})
	pg.overflow = append(pg.overflow, extra)
}

// publish adds a page to the report, unless it has nothing to say.
func (r *report) publish(pg *page) {
	if len(pg.Sections) > 0 {
		r.sheets, r.purposes = append(r.sheets, pg.Sheet), append(r.purposes, pg.purpose)
	}
	for _, extra := range pg.overflow {
		r.publish(extra)
	}
}

// kept returns how many of a list's rows are shown, and a note if that is not all.
func (r *report) kept(rows int) (shown int, note string) {
	if r.full || rows <= MostRows {
		return rows, ""
	}
	return MostRows, "Only the first " + words.Number(MostRows) + " of " + words.Count(rows, "row") + " are shown. " + useCSV
}

// sumOfShown returns the formula for a column's total, which has none if its list was cut.
func sumOfShown(cut string) table.Op {
	if cut != "" {
		return table.None
	}
	return table.SumColumn
}

const useCSV = "Solving with --csv writes every table in full."

func (r *report) fileName() string { return fileName(r.p) }

func fileName(p *model.Problem) string {
	if p.Origin.File == "" {
		return ""
	}
	return path.Base(strings.ReplaceAll(p.Origin.File, `\`, "/"))
}

// source names the input, like "rates.xlsx, sheet North".
func (r *report) source() string {
	file, sheet := words.Clip(r.fileName(), 80), words.Name(r.p.Origin.Sheet)
	switch extension := strings.ToLower(path.Ext(file)); {
	case sheet == "" || extension == ".csv" || extension == ".tsv":
		return file
	case file == "":
		return sheet
	}
	return file + ", sheet " + sheet
}

func (r *report) title() string {
	title := "Transport plan"
	if !r.Status.HasPlan() {
		title = "No plan"
	}
	file := r.fileName()
	if name := strings.TrimSuffix(file, path.Ext(file)); name != "" {
		title += ": " + words.Name(name)
	}
	return title
}

func (r *report) ends(lane int, cells []table.Cell) []table.Cell {
	from, to := r.p.Lanes.Ends(lane)
	return append(cells, table.String(r.p.Sources[from].Name), table.String(r.p.Destinations[to].Name))
}

// firstFew names the first three of n things.
func firstFew(n int, name func(i int) string) string {
	names := make([]string, min(n, 3))
	for i := range names {
		names[i] = name(i)
	}
	return words.List(names, n)
}

// largest returns the indexes of the sizes above zero, from the largest down.
func largest(n int, size func(i int) float64) []int {
	sizes, order := make([]float64, n), []int(nil)
	for i := range n {
		if sizes[i] = size(i); sizes[i] > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	return order
}
