package importer

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// overrules is the user's last word: the rows "Read rates, B2:E5" and "Ignore, F1:F9", and their kin.
type overrules struct {
	pins []facts.Pin
	// ignored holds the ranges that Ignore names, and rows the settings themselves.
	ignored, rows []grid.Area
	sheets        map[*grid.Grid]bool
	// headings holds what Ignore names that is neither a range nor a sheet.
	headings []facts.Pin
	faults   []overruleFault
}

type overruleFault struct {
	at      grid.Spot
	message string
}

// findOverrules looks for them everywhere, since they decide where the tables are.
func (j *job) findOverrules() {
	const longest = 30
	j.overrules.sheets = map[*grid.Grid]bool{}
	for _, g := range j.Sheets {
		for p, text := range g.Words() {
			if text = strings.TrimSpace(text); len(text) > longest || !startsLikeOverrule(text) {
				continue
			}
			name := label.Key(strings.Trim(strings.NewReplacer("-", " ", "_", " ").Replace(text), " :="))
			noun, reads := strings.CutPrefix(name, "read ")
			if r := role.Called(noun); name == "ignore" || reads && r != role.None {
				j.addOverrule(grid.Spot{Grid: g, Pos: p}, r)
			}
		}
	}
}

func startsLikeOverrule(text string) bool {
	return len(text) >= len("ignore") && (strings.EqualFold(text[:4], "read") || strings.EqualFold(text[:4], "igno"))
}

// addOverrule reads the cells after "Read" and a role, or with no role those after "Ignore".
func (j *job) addOverrule(name grid.Spot, r role.Role) {
	o, last := &j.overrules, name.Pos
	var pins []facts.Pin
	for at := (grid.Spot{Grid: name.Grid, Pos: grid.Pos{Row: name.Row, Col: name.Col + 1}}); at.Cell().Kind != grid.Blank; at.Col++ {
		found := j.targetsIn(at, r)
		if len(pins) > 0 && !slices.ContainsFunc(found, isRange) && !strings.ContainsAny(at.Cell().Text, ":!") {
			break // a remark
		}
		last, pins = at.Pos, append(pins, found...)
	}
	if r == role.None && !slices.ContainsFunc(pins, isRange) && isHeadingOrRemark(name) {
		return
	}
	if len(pins) == 0 {
		o.failf(name, "the setting has no range: write one such as B2:E5, or a heading, in the next cell")
	}
	o.rows = append(o.rows, grid.Area{Grid: name.Grid, Rect: grid.Span(name.Pos, last)})
	j.explain(o.rows[len(o.rows)-1], "it is a setting")
	for _, pin := range pins {
		j.addPin(pin)
	}
}

func isRange(pin facts.Pin) bool { return pin.Grid != nil }

// isHeadingOrRemark reports whether the word Ignore stands in a table: after another cell, or before none or a number.
func isHeadingOrRemark(name grid.Spot) bool {
	beside := func(cols int) cell.Class {
		return cell.Classify(name.Grid.At(grid.Pos{Row: name.Row, Col: name.Col + cols}))
	}
	return beside(-1) != cell.Blank || beside(1) == cell.Blank || beside(1) == cell.Value
}

func (o *overrules) failf(at grid.Spot, format string, args ...any) {
	o.faults = append(o.faults, overruleFault{at, fmt.Sprintf(format, args...)})
}

func (j *job) addPin(pin facts.Pin) {
	o := &j.overrules
	switch rows, cols := pin.Size(); {
	case pin.Role == role.None && !isRange(pin):
		o.headings = append(o.headings, pin)
	case pin.Role == role.None:
		j.ignore(pin.Area)
	case pin.Role.OfPlace() && rows > 1 && cols > 1:
		o.failf(pin.At, "the %s must be one row or one column, and %s is neither", pin.Role.Noun(), pin.Rect)
	case isRange(pin) && pin.IsEmpty():
		o.failf(pin.At, "there is nothing in %s: give the range that holds the numbers", pin.Rect)
	default:
		o.pins = append(o.pins, pin)
	}
}

func (j *job) ignore(a grid.Area) {
	j.overrules.ignored = append(j.overrules.ignored, a)
	j.explain(a, "the setting Ignore names it")
}

// targetsIn reads a cell such as "B2:E5", "Costs!B2:E5; G:G", a heading, or for Ignore the name of a sheet.
func (j *job) targetsIn(at grid.Spot, r role.Role) (pins []facts.Pin) {
	text := cell.Trim(at.Cell().String())
	if f, ok := at.Grid.Formula(at.Pos); ok {
		text = f.Text // =B2:E5, as Excel writes it when the range is pointed at
	}
	for _, item := range j.itemsIn(text) {
		item = strings.TrimLeft(cell.Trim(item), "=")
		if item == "" {
			continue
		}
		pin := facts.Pin{Role: r, At: at}
		if g := j.sheetNamed(item); g != nil && r == role.None {
			pins = append(pins, j.ignoreSheets(pin, g, item)...)
			continue
		}
		if pin.Area = j.rangeNamed(item, at.Grid); pin.Grid == nil {
			pin.Heading = item
		}
		pins = append(pins, pin)
	}
	return pins
}

// ignoreSheets ignores a sheet, and the others of its file if it was named by that.
func (j *job) ignoreSheets(pin facts.Pin, named *grid.Grid, name string) (pins []facts.Pin) {
	byFile := named.File != "" && label.Key(name) != label.Key(named.Tab) && label.Key(name) != label.Key(named.Name)
	for _, g := range j.Sheets {
		if g == named || byFile && g.File == named.File {
			pin.Area, j.overrules.sheets[g] = wholeOf(g), true
			pins = append(pins, pin)
		}
	}
	return pins
}

// itemsIn parts a list of ranges. The name of a sheet, or a heading, may have a comma of its own.
func (j *job) itemsIn(text string) []string {
	sheet, address, _ := strings.Cut(text, "!")
	if j.sheetNamed(sheet) != nil && !strings.ContainsAny(address, "!;") {
		return []string{text}
	}
	if !strings.ContainsAny(text, "0123456789:") && !slices.ContainsFunc(label.Listed(text), func(item string) bool { return j.sheetNamed(item) != nil }) {
		return strings.Split(text, ";")
	}
	return label.Listed(text)
}

// rangeNamed returns the range with some address, or none. An empty cell, such as CO2 is in most sheets, is more likely a heading.
func (j *job) rangeNamed(address string, own *grid.Grid) grid.Area {
	g := j.defaultSheet(own)
	if i := strings.LastIndexByte(address, '!'); i >= 0 {
		g, address = j.sheetNamed(address[:i]), address[i+1:]
	}
	rect, ok := parseRange(strings.ReplaceAll(address, "$", ""), g)
	if !ok || rect.First == rect.Last && rect.First.Col > g.Last().Col {
		return grid.Area{}
	}
	return grid.Area{Grid: g, Rect: rect}
}

// findIgnoredHeadings finds the rows, columns and tables that Ignore names by their headings. The sheets are then cut afresh without them.
func (j *job) findIgnoredHeadings(ctx context.Context, sheets []*grid.Grid) error {
	o := &j.overrules
	if len(o.headings) == 0 {
		return nil
	}
	defer o.hide()()
	var tables []*table.Table
	for _, g := range sheets {
		found, err := table.Segment(ctx, j.Book, g, o.hiddenOn(g))
		if err != nil {
			return err
		}
		tables = append(tables, found...)
	}
	for _, pin := range o.headings {
		before := len(o.ignored)
		for _, t := range tables {
			for _, a := range t.Headed(pin.Heading) {
				j.ignore(a)
			}
		}
		if len(o.ignored) == before {
			o.failf(pin.At, namesNothing, cell.Quote(pin.Heading))
		}
	}
	return nil
}

const namesNothing = "%s names no range, sheet or heading of this input: write a range such as B2:E5 or Costs!B2:E5, or the heading as it stands"

// parseRange also reads whole columns, as in F:G, and whole rows, as in 7:9.
func parseRange(address string, g *grid.Grid) (grid.Rect, bool) {
	if g == nil {
		return grid.Rect{}, false
	}
	if first, last, found := strings.Cut(address, ":"); found && !strings.ContainsAny(address, "0123456789") {
		address = fmt.Sprintf("%s1:%s%d", first, last, g.Last().Row+1)
	} else if found && strings.Trim(address, "0123456789:") == "" {
		address = fmt.Sprintf("A%s:%s%s", first, grid.ColumnName(g.Last().Col), last)
	}
	return grid.ParseRect(address)
}

func (j *job) sheetNamed(name string) *grid.Grid {
	name = strings.ReplaceAll(strings.Trim(name, "'"), "''", "'")
	for _, g := range j.Sheets {
		names := []string{g.Name, g.Tab}
		if j.Separator != 0 {
			names = append(names, g.File, strings.TrimSuffix(g.File, path.Ext(g.File)), strings.TrimSuffix(g.Name, path.Ext(g.Name)))
		}
		if name != "" && slices.ContainsFunc(names, func(own string) bool { return label.Key(own) == label.Key(name) }) {
			return g
		}
	}
	return nil
}

// defaultSheet returns the sheet that a bare range means: its own, or from a Settings sheet the only other one.
func (j *job) defaultSheet(own *grid.Grid) *grid.Grid {
	if !isSettingsSheet(j.Book, own) || len(j.Sheets) == 1 {
		return own
	}
	if len(j.Sheets) == 2 {
		return j.Sheets[1-slices.Index(j.Sheets, own)]
	}
	return nil
}

func (o *overrules) ignoresSheet(g *grid.Grid) bool { return o.sheets[g] }

func (o *overrules) pinsRates(g *grid.Grid) bool {
	return slices.ContainsFunc(o.pins, func(p facts.Pin) bool { return p.Grid == g && p.Role == role.Rate })
}

func (o *overrules) hiddenOn(g *grid.Grid) []grid.Rect { return rectsOn(g, o.ignored) }

func rectsOn(g *grid.Grid, areas []grid.Area) (rects []grid.Rect) {
	for _, a := range areas {
		if a.Grid == g {
			rects = append(rects, a.Rect)
		}
	}
	return rects
}

// hide empties the ignored cells and the overrules' own, and returns a function that puts them back.
func (o *overrules) hide() (restore func()) {
	return hide(slices.DeleteFunc(slices.Concat(o.ignored, o.rows), func(a grid.Area) bool { return o.sheets[a.Grid] }))
}

// hide empties some ranges, and returns a function that puts their cells back.
func hide(areas []grid.Area) (restore func()) {
	type hidden struct {
		grid.Spot
		was grid.Cell
	}
	var cells []hidden
	for _, a := range areas {
		for p, c := range a.Grid.In(a.Rect) {
			cells = append(cells, hidden{grid.Spot{Grid: a.Grid, Pos: p}, c})
		}
	}
	for _, c := range cells {
		c.Grid.Replace(c.Pos, grid.Cell{})
	}
	return func() {
		for _, c := range cells {
			c.Grid.Replace(c.Pos, c.was)
		}
	}
}

// reportOverrules fails the problems that a faulty overrule may have been meant for, or whose pinned range they did not use.
func (j *job) reportOverrules() {
	o := &j.overrules
	for _, pin := range o.pins {
		areas := j.account.Pinned(pin)
		isUsedBy := func(r *reading.Reading) bool {
			return r.Failed() || slices.ContainsFunc(areas, func(a grid.Area) bool { return slices.ContainsFunc(r.Areas, a.Meets) })
		}
		switch {
		case len(areas) == 0:
			o.failf(pin.At, namesNothing, cell.Quote(pin.Heading))
		case !slices.ContainsFunc(j.readings, isUsedBy):
			o.failf(grid.Spot{Grid: areas[0].Grid, Pos: areas[0].First},
				"the range %s that a Read setting gives fits no table of rates: it needs the same names beside it, or as many cells as there are places", areas[0].Rect)
		}
	}
	for _, f := range o.faults {
		on := func(r *reading.Reading) bool { return r.Home == f.at.Grid }
		if len(j.readings) == 0 {
			j.readings = append(j.readings, j.source.New(f.at.Grid, f.at.Pos))
		}
		for _, r := range j.readings {
			if on(r) || !slices.ContainsFunc(j.readings, on) {
				r.Failf(f.at, "%s", f.message)
			}
		}
	}
}
