package importer

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// overrules is the user's last word: the rows "Read rates, B2:E5" and "Ignore, F1:F9", and their kin.
type overrules struct {
	pins []spec.Pin
	// ignored holds the ranges that Ignore names, and rows the settings themselves.
	ignored, rows []grid.Area
	sheets        map[*grid.Grid]bool
	faults        []overruleFault
}

type overruleFault struct {
	at      grid.Spot
	message string
}

// pinFor returns the role that follows "Read" in a setting's name.
func pinFor(name string) (spec.Pin, bool) {
	switch name {
	case "rates", "rate", "cost", "costs":
		return spec.Pin{Use: spec.Rate}, true
	case "capacity", "capacities", "max quantity":
		return spec.Pin{Use: spec.Capacity}, true
	case "supplies", "demands":
		name = map[string]string{"supplies": "supply", "demands": "demand"}[name]
	case "production cost", "variable cost":
		name = table.HandlingCost.Noun()
	}
	for use := spec.Capacity; use < spec.Uses; use++ {
		if name == label.Key(use.String()) {
			return spec.Pin{Use: use}, true
		}
	}
	for role := table.Supply; role.IsNumber(); role++ {
		if name == role.Noun() {
			return spec.Pin{Role: role}, true
		}
	}
	return spec.Pin{}, false
}

// findOverrules looks for them everywhere, since they decide where the tables are.
func (j *job) findOverrules() {
	const longest = 30
	j.overrules.sheets = map[*grid.Grid]bool{}
	for _, g := range j.Sheets {
		for p, text := range g.Words() {
			if text = strings.TrimSpace(text); len(text) < len("ignore") || len(text) > longest || !strings.EqualFold(text[:4], "read") && !strings.EqualFold(text[:4], "igno") {
				continue
			}
			name := label.Key(strings.Trim(strings.NewReplacer("-", " ", "_", " ").Replace(text), " :="))
			role, reads := strings.CutPrefix(name, "read ")
			if pin, known := pinFor(role); name == "ignore" || reads && known {
				j.addOverrule(grid.Spot{Grid: g, Pos: p}, pin, !reads)
			}
		}
	}
}

func (j *job) addOverrule(name grid.Spot, pin spec.Pin, ignore bool) {
	o, last := &j.overrules, name.Pos
	var (
		areas  []grid.Area
		faults []overruleFault
	)
	for at := (grid.Spot{Grid: name.Grid, Pos: grid.Pos{Row: name.Row, Col: name.Col + 1}}); at.Cell().Kind != grid.Blank; at.Col++ {
		found, whole, err := j.parseRanges(at, ignore)
		if err != nil && at.Col > name.Col+1 && !strings.ContainsAny(at.Cell().Text, ":!") {
			break // a remark
		}
		if last, areas = at.Pos, append(areas, found...); err != nil {
			faults = append(faults, overruleFault{at, err.Error()})
		}
		for _, g := range whole {
			o.sheets[g] = true
		}
	}
	// "Ignore" may as well be a heading, or a remark in a column of them.
	beside := name.Grid.At(grid.Pos{Row: name.Row, Col: name.Col - 1}).Kind != grid.Blank
	if ignore && len(areas) == 0 && (last == name.Pos || beside || cell.Classify(name.Grid.At(last)) == cell.Value) {
		return
	}
	if last == name.Pos {
		faults = append(faults, overruleFault{name, "the setting has no range: write one such as B2:E5 in the next cell"})
	}
	o.rows, o.faults = append(o.rows, grid.Area{Grid: name.Grid, Rect: grid.Span(name.Pos, last)}), append(o.faults, faults...)
	j.explain(o.rows[len(o.rows)-1], "it is a setting")
	for _, a := range areas {
		rows, cols := a.Size()
		switch pin.Area = a; {
		case ignore:
			o.ignored = append(o.ignored, a)
			j.explain(a, "the setting Ignore names it")
		case pin.Role != table.Place && rows > 1 && cols > 1:
			o.faults = append(o.faults, overruleFault{name, fmt.Sprintf("the %s must be one row or one column, and %s is neither", pin.Role.Noun(), a.Rect)})
		case a.IsEmpty():
			o.faults = append(o.faults, overruleFault{name, fmt.Sprintf("there is nothing in %s: give the range that holds the numbers", a.Rect)})
		default:
			o.pins = append(o.pins, pin)
		}
	}
}

// parseRanges reads a cell such as "B2:E5", "Costs!B2:E5; G:G" or, if sheets will do, "Old plan".
func (j *job) parseRanges(at grid.Spot, sheets bool) (areas []grid.Area, whole []*grid.Grid, err error) {
	items := []string{cell.Trim(at.Cell().String())}
	if f, ok := at.Grid.Formula(at.Pos); ok {
		items[0] = f.Text // =B2:E5, as Excel writes it when the range is pointed at
	}
	if sheet, _, _ := strings.Cut(items[0], "!"); j.sheetNamed(sheet) == nil || strings.Count(items[0], "!") > 1 || strings.Contains(items[0][len(sheet):], ";") {
		items = strings.FieldsFunc(items[0], func(r rune) bool { return r == ',' || r == ';' })
	}
	for _, item := range items {
		item = strings.TrimLeft(cell.Trim(item), "=")
		if g := j.sheetNamed(item); sheets && g != nil {
			areas, whole = append(areas, wholeOf(g)), append(whole, g)
			continue
		}
		g, address := j.defaultSheet(at.Grid), item
		if i := strings.LastIndexByte(item, '!'); i >= 0 {
			g, address = j.sheetNamed(item[:i]), item[i+1:]
		}
		rect, ok := parseRange(strings.ReplaceAll(address, "$", ""), g)
		if !ok {
			return nil, nil, fmt.Errorf("%s names no range or sheet of this file: write one such as B2:E5, or Costs!B2:E5", cell.Quote(item))
		}
		areas = append(areas, grid.Area{Grid: g, Rect: rect})
	}
	return areas, whole, nil
}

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
	if i := slices.IndexFunc(j.Sheets, func(g *grid.Grid) bool {
		return label.Key(g.Name) == label.Key(name) || j.Separator != 0 && strings.EqualFold(strings.TrimSuffix(g.Name, path.Ext(g.Name)), name)
	}); i >= 0 {
		return j.Sheets[i]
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
	return slices.ContainsFunc(o.pins, func(p spec.Pin) bool { return p.Grid == g && p.Role == table.Place && p.Use == spec.Rate })
}

func (o *overrules) hiddenOn(g *grid.Grid) (rects []grid.Rect) {
	for _, a := range o.ignored {
		if a.Grid == g {
			rects = append(rects, a.Rect)
		}
	}
	return rects
}

// hide empties the ignored cells and the overrules' own, and returns a function that puts them back.
func (o *overrules) hide() (restore func()) {
	type hidden struct {
		grid.Spot
		was grid.Cell
	}
	var cells []hidden
	for _, a := range slices.Concat(o.ignored, o.rows) {
		for p, c := range a.Grid.In(a.Rect) {
			if !o.sheets[a.Grid] {
				cells = append(cells, hidden{grid.Spot{Grid: a.Grid, Pos: p}, c})
			}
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
	faults := j.overrules.faults
	for _, pin := range j.overrules.pins {
		if !slices.ContainsFunc(j.readings, func(r *reading.Reading) bool { return r.Failed() || slices.ContainsFunc(r.Areas, pin.Meets) }) {
			faults = append(faults, overruleFault{grid.Spot{Grid: pin.Grid, Pos: pin.First}, fmt.Sprintf(
				"the range %s that a Read setting gives fits no table of rates: it needs the same names beside it, or as many cells as there are places", pin.Rect)})
		}
	}
	for _, f := range faults {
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
