package scenarios

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Rereader reads the study's problem from other tables, and leaves no trace. It returns nil if they hold no such problem.
type Rereader func([]*table.Table) *reading.Reading

// ReadColumns adds the scenarios that have rows or columns in a problem's tables, which were read from [Variants.Union].
func (s *Study) ReadColumns(v *Variants, own []*facts.Table, reread Rereader) {
	tables := v.keyedAmong(own)
	var variants []variant
	for _, k := range tables {
		s.record(k)
		for _, row := range k.segment.RowIndexes() {
			isIt := func(o variant) bool { return label.Key(o.name) == k.scenarioOf(row) }
			if k.scenarioOf(row) != "" && !slices.ContainsFunc(variants, isIt) {
				variants = append(variants, variant{k.nameOf[row], k.at(row, k.First.Col)})
			}
		}
	}
	var alternatives []alternative
	for _, t := range own {
		alternatives = append(alternatives, s.alternativesIn(t)...)
	}
	for _, a := range alternatives {
		s.recordAlternative(a)
		if !slices.ContainsFunc(variants, func(o variant) bool { return label.Key(o.name) == label.Key(a.name) }) {
			variants = append(variants, variant{a.name, a.heading()})
		}
	}
	if i := slices.IndexFunc(tables, func(k *keyed) bool { return len(k.standIn) > 0 }); i >= 0 {
		s.closeStandIns(v, tables[i], reread)
	}
	for _, scenario := range variants {
		if s.r.Failed() {
			return
		}
		restore := writeAlternatives(alternatives, scenario.name)
		q := s.problemOf(v, scenario, reread)
		if restore(); q != nil {
			s.addDifference(scenario, q)
		}
	}
}

// RefuseUnread refuses a problem that was read from a table with several scenarios as if all its rows were the base's.
func (s *Study) RefuseUnread(columns []*Column) {
	for _, c := range columns {
		hasOne := len(c.names) == 1 && len(c.nameOf) == c.Last.Row-c.First.Row
		isTableRead := slices.ContainsFunc(s.r.Areas, grid.Area{Grid: c.Grid, Rect: c.table}.Meets)
		switch {
		case hasOne || !isTableRead || slices.ContainsFunc(s.r.Areas, c.Cells().Meets):
		case c.onlyLabels:
			s.r.Suspect(c.Cells(), textAt(c.at(c.First.Row, c.First.Col)), "no row says Base, and no place or lane has rows for two scenarios, so all the rows were taken together")
		default:
			s.r.Failf(c.at(c.First.Row, c.First.Col), "a table of this kind cannot have a Scenario column: keep the base's rows, and give the changes in a table with the columns Scenario, What, Where and New value")
		}
	}
}

// variant is a scenario of the columns, with the first cell that names it. The base has no name.
type variant struct {
	name string
	at   grid.Spot
}

// record counts as read a table's Scenario column, and the scenarios' cells in the columns that the base is read from.
func (s *Study) record(k *keyed) {
	for _, row := range k.segment.RowIndexes() {
		if k.scenarioOf(row) != "" {
			s.recordRow(k, row)
		}
	}
	s.r.Listed("Scenario", k.Cells())
	s.r.Explain(k.Cells(), "it names the scenario of its row")
	s.r.Named(grid.Spot{Grid: k.Grid, Pos: k.First})
	if k.presumed && len(k.names) > 1 && !s.counted {
		s.r.Warnf(grid.Spot{Grid: k.Grid, Pos: k.First}, "no row says Base, so %s was taken for the base: name another Base if that is meant, or add the row \"counted, yes\" to end this warning", cell.Quote(k.base))
	}
}

func (s *Study) recordRow(k *keyed, row int) {
	s.r.Named(k.at(row, k.First.Col))
	for p := range k.Grid.In(k.cellsIn(row)) {
		column := grid.Area{Grid: k.Grid, Rect: grid.Span(grid.Pos{Row: k.First.Row + 1, Col: p.Col}, grid.Pos{Row: k.Last.Row, Col: p.Col})}
		if slices.ContainsFunc(s.r.Areas, column.Meets) || slices.ContainsFunc(k.segment.Names, func(l table.Line) bool { return l.Index == p.Col }) {
			s.r.Named(grid.Spot{Grid: k.Grid, Pos: p})
		}
	}
	if base := k.rowsOf[""][k.subjectOf[row]]; len(base) == 1 && k.losesNumbers(row, base[0]) {
		s.r.Failf(k.at(row, k.First.Col), "this row leaves a cell blank that the base fills in row %d, and fills one that is blank there: fill in all of its numbers", base[0]+1)
	}
}

// losesNumbers reports whether a scenario's row would take the place of the base's, and lack one of its numbers.
func (k *keyed) losesNumbers(row, base int) bool {
	return !k.fitsOver(row, base) && slices.ContainsFunc(k.segment.Cols.Lines, func(l table.Line) bool {
		return k.at(row, l.Index).Cell().Kind == grid.Blank && cell.Classify(k.at(base, l.Index).Cell()) == cell.Value
	})
}

// problemOf returns the problem that a variant's rows give, or nil after a fault.
func (s *Study) problemOf(v *Variants, scenario variant, reread Rereader) *model.Problem {
	tables, restore := v.tablesOf(scenario.name)
	defer restore()
	what := "the scenario " + cell.Quote(scenario.name)
	if scenario.name == "" {
		what = "the base"
	}
	switch r := reread(tables); {
	case r == nil:
		s.r.Failf(scenario.at, "the rows of %s make no problem with the other tables: give them the same columns and names as the rest", what)
	case r.Problem == nil:
		s.r.Failf(scenario.at, "%s cannot be read: %v", what, r.Errors()[0])
	default:
		return r.Problem
	}
	return nil
}

// closeStandIns closes in the base the places and the lanes that only some scenario has.
func (s *Study) closeStandIns(v *Variants, k *keyed, reread Rereader) {
	heading := grid.Spot{Grid: k.Grid, Pos: k.First}
	base := s.problemOf(v, variant{at: heading}, reread)
	if base == nil {
		return
	}
	edits, err := difference(s.p, base)
	if i := slices.IndexFunc(edits, func(e model.Edit) bool { return e.What != model.SubjectStatus }); i >= 0 {
		s.r.Failf(heading, "a scenario gives the %s of %s, and the base has no such row: add one for the base", edits[i].What, edits[i].Where)
		return
	}
	closed := s.p
	if err == nil {
		closed, err = s.p.With(model.Scenario{Name: "Base", Edits: edits})
	}
	if err != nil {
		s.r.Failf(heading, "the base's rows and the scenarios' do not fit together, since %v", err)
		return
	}
	s.p.Sources, s.p.Destinations, s.p.ClosedLanes = closed.Sources, closed.Destinations, closed.ClosedLanes
}

// addDifference gives a scenario the edits that make the base into q, once it has seen that they do.
func (s *Study) addDifference(scenario variant, q *model.Problem) {
	edits, err := difference(s.p, q)
	if err == nil {
		err = checkEdits(s.p, model.Scenario{Name: scenario.name, Edits: edits}, q)
	}
	if err != nil {
		s.r.Failf(scenario.at, "the scenario %s cannot be made from the base, since %v", cell.Quote(scenario.name), err)
		return
	}
	s.scenario(scenario.name)
	for _, edit := range edits {
		s.add(scenario.name, edit, scenario.at)
	}
}
