package scenarios

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Variants is a book's tables, some of which have rows for several scenarios.
type Variants struct {
	tables []*table.Table
	keyed  map[*table.Table]*keyed
	// Overrides holds the tables that have no base, since other tables give their numbers. Each row is read as edits.
	Overrides []*Table
}

// keyed is a table with a Scenario column.
type keyed struct {
	*Column
	segment *table.Table
	// base is the name of the base's rows beside the blank ones, if they have one. presumed is set if it is merely the first.
	base     string
	presumed bool
	// subjectOf holds what each row is about: its place or its lane, with its product, carrier and period.
	subjectOf map[int]string
	// rowsOf holds the rows about each subject, for each scenario and under "" for the base.
	rowsOf map[string]map[string][]int
	// standIn holds the scenario whose rows bring into the problem a subject that the base lacks.
	standIn map[string]string
}

// Split finds the rows of each scenario. name gives a set of tables their keys and their roles, and is called once, if at all.
func Split(tables []*table.Table, columns []*Column, name func([]*table.Table) []*facts.Table) *Variants {
	v := &Variants{tables: tables, keyed: map[*table.Table]*keyed{}}
	first := ""
	for _, t := range tables {
		if i := slices.IndexFunc(columns, func(c *Column) bool { return c.belongsTo(t) }); i >= 0 {
			if columns[i].NamesRows {
				t.DropRowNames()
			}
			k := &keyed{Column: columns[i], segment: t}
			first = k.findBase(first)
			v.keyed[t] = k
		}
	}
	if len(v.keyed) == 0 {
		return v
	}
	probes := name(v.filtered(func(k *keyed, row int) bool { return k.scenarioOf(row) == "" }))[:len(tables)]
	v.tables = nil
	for i, t := range tables {
		k := v.keyed[t]
		if k != nil && k.presumed && v.isGivenElsewhere(i, tables, probes) {
			if overrides := k.asOverrides(probes[i]); overrides != nil {
				v.Overrides = append(v.Overrides, overrides)
				delete(v.keyed, t)
				continue
			}
		}
		if v.tables = append(v.tables, t); k == nil {
			continue
		}
		k.index(probes[i])
		if k.onlyLabels = k.presumed && len(k.names) > 1 && !k.repeatsSubjects(); k.onlyLabels {
			delete(v.keyed, t)
		}
	}
	return v
}

// repeatsSubjects reports whether two scenarios have a row for the same place or lane.
func (k *keyed) repeatsSubjects() bool {
	scenarioOf := map[string]string{}
	for row, subject := range k.subjectOf {
		if other, seen := scenarioOf[subject]; seen && other != k.scenarioOf(row) {
			return true
		}
		scenarioOf[subject] = k.scenarioOf(row)
	}
	return false
}

func (c *Column) belongsTo(t *table.Table) bool {
	return t.Grid == c.Grid && t.Overlaps(c.table) && slices.Contains(t.Cols.Tiers, c.First.Row)
}

// findBase is given the scenario that other tables take for the base, and returns that which they are to from now on.
func (k *keyed) findBase(first string) string {
	rows := k.segment.RowIndexes()
	isUsed := func(name string) bool {
		return slices.ContainsFunc(rows, func(row int) bool { return label.Key(k.nameOf[row]) == label.Key(name) })
	}
	for _, name := range k.names {
		if !label.IsBaseCase(name) || !isUsed(name) {
			continue
		}
		if k.base == "" || saysBase(name) && !saysBase(k.base) {
			k.base = name
		}
	}
	if k.base != "" || k.hasBlankRows(rows) {
		return first
	}
	k.base, k.presumed = k.nameOf[rows[0]], true
	if i := slices.IndexFunc(k.names, func(name string) bool { return label.Key(name) == label.Key(first) }); i >= 0 && isUsed(first) {
		k.base = k.names[i]
	}
	return cmp.Or(first, k.base)
}

// saysBase puts "Base" before "Current" and the like.
func saysBase(name string) bool { return strings.HasPrefix(label.Key(name), "base") }

// hasBlankRows passes over the row of demands or totals under a table of rates, which holds in every scenario.
func (k *keyed) hasBlankRows(rows []int) bool {
	isBorder := map[int]bool{}
	for _, l := range k.segment.Rows.Lines {
		isBorder[l.Index] = l.Label.Is(label.Supply | label.Demand | label.Total)
	}
	return slices.ContainsFunc(rows, func(row int) bool { return k.nameOf[row] == "" && !isBorder[row] })
}

// scenarioOf returns the ID of a row's scenario, or "" for the base.
func (k *keyed) scenarioOf(row int) string {
	if name := k.nameOf[row]; name != k.base {
		return label.Key(name)
	}
	return ""
}

// index finds what each row is about, from the columns that key a table which holds the base's rows.
func (k *keyed) index(probe *facts.Table) {
	columns := keyColumns(probe)
	k.subjectOf, k.rowsOf, k.standIn = map[int]string{}, map[string]map[string][]int{}, map[string]string{}
	texts := make([]string, len(columns))
	for _, row := range k.segment.RowIndexes() {
		for i, col := range columns {
			// As in a pivot table, a lane's left-hand name may be written once for all its rows.
			if text := textAt(k.at(row, col)); text != "" || i > 0 || probe.Routes == nil {
				texts[i] = label.Key(text)
			}
		}
		subject, scenario := strings.Join(texts, "\x00"), k.scenarioOf(row)
		if k.rowsOf[scenario] == nil {
			k.rowsOf[scenario] = map[string][]int{}
		}
		k.subjectOf[row], k.rowsOf[scenario][subject] = subject, append(k.rowsOf[scenario][subject], row)
	}
	for _, row := range k.segment.RowIndexes() {
		subject := k.subjectOf[row]
		lacksIt := !slices.ContainsFunc(k.rowsOf[""][subject], func(base int) bool { return probe.Routes == nil || k.hasNumbers(base) })
		if lacksIt && k.standIn[subject] == "" && k.hasNumbers(row) {
			k.standIn[subject] = k.scenarioOf(row)
		}
	}
}

func keyColumns(t *facts.Table) (columns []int) {
	if t.Routes != nil {
		columns = []int{min(t.Routes.From, t.Routes.To), max(t.Routes.From, t.Routes.To)}
	} else if t.Rows.Key.Named {
		columns = []int{t.Rows.Key.Names[0].At.Col}
	}
	for _, l := range t.Columns() {
		if l.Role.IsKey() && l.Role != role.Kind || label.IsBand(l.Heading) && l.Label.Says(label.Weight) {
			columns = append(columns, l.Index)
		}
	}
	return columns
}

func (k *keyed) hasNumbers(row int) bool {
	return slices.ContainsFunc(k.segment.Cols.Lines, func(l table.Line) bool { return cell.Classify(k.at(row, l.Index).Cell()) == cell.Value })
}

// isGivenElsewhere reports whether tables with no Scenario column have all the numbers that one table has.
func (v *Variants) isGivenElsewhere(i int, tables []*table.Table, probes []*facts.Table) bool {
	isElsewhere := func(s *facts.Series) bool {
		return slices.ContainsFunc(probes, func(other *facts.Table) bool {
			givesIt := func(o *facts.Series) bool { return givesTheSame(s, o) }
			return v.keyed[tables[other.Index]] == nil && slices.ContainsFunc(slices.Concat(other.Lists, other.Lanes), givesIt)
		})
	}
	own := slices.DeleteFunc(slices.Concat(probes[i].Lists, probes[i].Lanes), func(s *facts.Series) bool { return !s.Role.OfPlace() && !s.Role.OfLane() })
	return len(own) > 0 && !slices.ContainsFunc(own, func(s *facts.Series) bool { return !isElsewhere(s) })
}

func givesTheSame(s, o *facts.Series) bool {
	isAmong := func(own, other *keys.Key) bool { return own.Shared(other) > 0 }
	switch {
	case s.Role != o.Role:
		return false
	case s.Places != nil:
		return isAmong(s.Places, o.Places)
	}
	straight := isAmong(s.From, o.From) && isAmong(s.To, o.To)
	turned := o.IsMatrix() && isAmong(s.From, o.To) && isAmong(s.To, o.From)
	return straight || turned
}

// asOverrides returns a list as a table of scenarios whose headings say what is changed, or nil if it is no list.
func (k *keyed) asOverrides(probe *facts.Table) *Table {
	t := newTable(grid.Spot{Grid: k.Grid, Pos: k.First})
	t.Rect, t.rows = k.table, k.segment.RowIndexes()
	for col := k.table.First.Col; col <= k.table.Last.Col; col++ {
		heading := t.text(t.First.Row, col)
		column, selects := selection.ColumnFor(heading)
		if probe.Routes != nil && probe.Routes.From != probe.Routes.To {
			if end := slices.Index([]int{probe.Routes.From, probe.Routes.To}, col); end >= 0 {
				column, selects = selection.From+selection.Column(end), true
			}
		}
		switch {
		case col == t.name:
		case selects && t.selects[column] == none:
			t.selects[column] = col
		case subjectIn(heading) != "":
			t.subjects = append(t.subjects, col)
		default:
			t.others = append(t.others, col)
		}
	}
	if len(t.subjects) == 0 || slices.Max(t.selects[:]) == none {
		return nil
	}
	return t
}

// filtered returns copies of the tables, with those rows of the keyed ones that pass a test.
func (v *Variants) filtered(keep func(k *keyed, row int) bool) []*table.Table {
	tables := make([]*table.Table, len(v.tables))
	for i, t := range v.tables {
		k := v.keyed[t]
		tables[i] = t.Filtered(func(row int) bool { return k == nil || keep(k, row) })
	}
	return tables
}

// Union returns the tables with the base's rows, and with a row for each place and lane that only some scenario has.
func (v *Variants) Union() []*table.Table {
	if len(v.keyed) == 0 {
		return v.tables
	}
	return v.filtered(func(k *keyed, row int) bool { return k.scenarioOf(row) == k.standIn[k.subjectOf[row]] })
}

// keyedAmong returns the keyed tables among some that came from [Variants.Union].
func (v *Variants) keyedAmong(tables []*facts.Table) (found []*keyed) {
	for _, t := range v.tables {
		isIt := func(o *facts.Table) bool { return o.Area == t.Area }
		if k := v.keyed[t]; k != nil && slices.ContainsFunc(tables, isIt) {
			found = append(found, k)
		}
	}
	return found
}

// tablesOf returns the tables as a scenario has them, or with "" the base. It may write in the base's cells, until restore is called.
func (v *Variants) tablesOf(name string) (tables []*table.Table, restore func()) {
	scenario := label.Key(name)
	var overwritten []writtenCell
	keepsBase := map[*keyed]map[string]bool{}
	for _, k := range v.keyed {
		keepsBase[k] = map[string]bool{}
		for subject, rows := range k.rowsOf[scenario] {
			base := k.rowsOf[""][subject]
			if oneToOne := len(base) == 1 && len(rows) == 1; oneToOne && k.fitsOver(rows[0], base[0]) {
				overwritten, keepsBase[k][subject] = append(overwritten, k.writeOver(rows[0], base[0])...), true
			}
		}
	}
	tables = v.filtered(func(k *keyed, row int) bool {
		if subject := k.subjectOf[row]; len(k.rowsOf[scenario][subject]) == 0 || keepsBase[k][subject] {
			return k.scenarioOf(row) == ""
		}
		return k.scenarioOf(row) == scenario
	})
	return tables, func() { restoreCells(overwritten) }
}

// writtenCell is a cell of the base that holds a scenario's value for a while.
type writtenCell struct {
	grid.Spot
	was grid.Cell
}

// gaps reports whether a row has a blank where another has none.
func (k *keyed) gaps(row, other int) bool {
	for p := range k.Grid.In(k.cellsIn(other)) {
		if p.Col != k.First.Col && k.at(row, p.Col).Cell().Kind == grid.Blank {
			return true
		}
	}
	return false
}

// fitsOver reports whether a scenario's row leaves some cells to the base, and can be written over the base's row.
func (k *keyed) fitsOver(row, base int) bool { return k.gaps(row, base) && !k.gaps(base, row) }

func (k *keyed) writeOver(row, base int) (overwritten []writtenCell) {
	for p := range k.Grid.In(k.cellsIn(row)) {
		overwritten = append(overwritten, writtenCell{k.at(base, p.Col), k.at(base, p.Col).Cell()})
	}
	for _, c := range overwritten {
		c.Grid.Replace(c.Pos, k.Grid.Settled(grid.Pos{Row: row, Col: c.Col}))
	}
	return overwritten
}
