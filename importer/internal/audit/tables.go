package audit

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

const (
	isApart  = "it is tied to none of the problem's places"
	allZeros = "it holds nothing but zeros"
)

func (a *Audit) isZero(area grid.Area) bool {
	return a.sheets[area.Grid].left.every(area.Rect, func(p grid.Pos) bool {
		n, ok := a.Number(grid.Spot{Grid: area.Grid, Pos: p})
		return ok && n == 0
	})
}

func (a *Audit) holdsPlan(t *table.Table) bool {
	return slices.ContainsFunc(a.BlocksOf(t), func(b *rules.Block) bool { return b.Use() == spec.Plan })
}

func (a *Audit) isLeft(area grid.Area) bool { return a.sheets[area.Grid].left.count(area.Rect, 1) > 0 }

func (a *Audit) explain(t *table.Table, area grid.Area, heading, reason string) {
	if a.isLeft(area) {
		a.take(reading.Mark{Area: area, Class: model.Explained, Heading: heading, Reason: reason}, a.tiesOf(t))
	}
}

// judge classes the numbers of a range for which the rules have no explanation.
func (a *Audit) judge(area grid.Area, heading, reason string, tied []*reading.Reading) {
	left := a.sheets[area.Grid].left
	m := reading.Mark{Area: area, Class: model.Explained, Heading: heading}
	spot := func(p grid.Pos) grid.Spot { return grid.Spot{Grid: area.Grid, Pos: p} }
	switch {
	case len(tied) == 0:
		m.Class, m.Reason = model.Apart, isApart
	case a.isZero(area) && !limits(heading):
		m.Reason = allZeros
	case a.Separator == 0 && left.every(area.Rect, func(p grid.Pos) bool { return a.isResult(spot(p), 0) }) && table.AttributeOf(label.Parse(heading)) == table.Place:
		m.Reason = "it is worked out from a plan, or sums up other cells"
	default:
		m.Class, m.Reason = model.Suspect, reason
	}
	if p := a.take(m, tied); p != nil && m.Class == model.Suspect && left.pieceAt(p.First) == p && p.First != p.Last {
		switch l := label.Parse(heading); {
		case l.Hints(label.Discount):
			p.Refused = "volume discounts"
		case l.Hints(label.Yield):
			p.Refused = "yields"
		}
	}
}

// limits reports whether a heading names something that a zero would forbid.
func limits(heading string) bool {
	l := label.Parse(heading)
	return l.Has(label.Supply) || l.Bound() == label.High || l.Hints(label.Condition|label.Limit)
}

// judgeLines accounts for the lines that have no role, or only tell rows apart.
func (a *Audit) judgeLines(t *table.Table) {
	if !a.isLeft(t.Area) {
		return
	}
	for _, l := range t.Names {
		a.explainLine(t, &t.Cols, l, "it numbers or names the rows")
	}
	for _, axis := range t.Axes() {
		for _, l := range axis.Lines {
			switch cells := t.Cells(axis, l.Index); {
			case l.Role >= table.Product && l.Role < table.Aside:
				a.explainLine(t, axis, l, "it is the same for all the rows, or only names them")
			case l.Role != table.Aside || !a.isLeft(cells):
			case l.Harmless && len(a.tiesOf(t)) > 0:
				a.explain(t, cells, l.Heading, l.Reason)
			default:
				a.judgeLine(t, axis, l, l.Reason)
			}
		}
	}
}

func (a *Audit) explainLine(t *table.Table, axis *table.Axis, l table.Line, reason string) {
	if cells := t.Cells(axis, l.Index); a.isLeft(cells) && len(a.tiesOf(t)) > 0 {
		a.explain(t, cells, l.Heading, reason)
	}
}

func (a *Audit) judgeLine(t *table.Table, axis *table.Axis, l table.Line, reason string) {
	cells, places, tied := t.Cells(axis, l.Index), t.Other(axis).Places, a.tiesOf(t)
	if t.Routes != nil {
		if places = t.Routes.To; l.Role.OfSource() {
			places = t.Routes.From
		}
	}
	switch {
	case t.Routes == nil && a.isTotal(t, axis, l):
		a.explain(t, cells, l.Heading, "it is a total that adds up")
	case len(tied) == 0 && !axis.Across, a.sheets[t.Grid].left.count(cells.Rect, 2) == 1 && places.Len() != 1 && (!axis.Across || l.Heading == "" || l.Label.Has(label.Total)):
		a.judgeFigure(cells, l.Heading)
	case len(tied) > 0 && a.repeatsQuantities(t, places, cells, tied) && !l.Label.Extreme() && l.Label.Has(label.Supply|label.Demand|label.Total|label.Shipments):
		a.explain(t, cells, l.Heading, "it repeats the supplies or the demands")
	case a.holdsPlan(t) && l.Label.Has(label.Total|label.Shipments|label.Leftover) && !l.Role.IsNumber():
		a.explain(t, cells, l.Heading, "it is worked out from the shipments")
	default:
		a.judge(cells, l.Heading, reason, tied)
	}
}

// judgeRest accounts for a table's vectors and blocks, and then for whatever else lies within it.
func (a *Audit) judgeRest(t *table.Table) {
	if !a.isLeft(t.Area) {
		return
	}
	tied := a.tiesOf(t)
	if few := len(t.Rows.Lines) <= 4*rules.Reach && len(t.Cols.Lines) <= 2; t.Routes == nil && few && (len(tied) == 0 || len(t.Rows.Lines) == 1) {
		a.judgeFigures(t)
	}
	for _, v := range a.VectorsOf(t) {
		if axis := t.Axes()[0]; a.isLeft(v.Area()) {
			if v.Places.Across {
				axis = &t.Rows
			}
			a.judgeVector(v, axis)
		}
	}
	for _, b := range a.BlocksOf(t) {
		a.judgeBlock(b)
	}
	if t.Routes == nil && t.Rows.Places.Len() > 0 && t.Cols.Places.Len() > 0 && a.isLeft(t.Body()) {
		a.judge(t.Body(), cmp.Or(t.Cols.Places.List[0].Name, firstTitle(t)), "no heading says what the numbers are", tied)
	}
	a.judgeCorners(t)
}

func (a *Audit) judgeVector(v *spec.Vector, axis *table.Axis) {
	t, area := v.Table, v.Area()
	reason := cmp.Or(a.LeftOut[area], "it does not match the places that have a "+v.Role.Noun()+", or they have one already")
	switch tied := a.tiesOf(t); {
	case v.Role >= table.Latitude && len(tied) > 0:
		a.explain(t, area, v.Line.Heading, "coordinates are not needed where there are rates")
	case len(tied) > 0 && (v.Role == table.Supply || v.Role == table.Demand) && a.repeatsQuantities(t, v.Places, area, tied):
		a.explain(t, area, v.Line.Heading, "it repeats the supplies or the demands")
	case len(a.owners[t]) > 0 && a.isZero(area):
		a.explain(t, area, v.Line.Heading, allZeros)
	case t.Routes == nil && a.isTotal(t, axis, v.Line):
		a.explain(t, area, v.Line.Heading, "it is a total that adds up")
	default:
		a.judge(area, cmp.Or(v.Line.Heading, firstTitle(t)), reason, tied)
	}
}

func (a *Audit) judgeBlock(b *rules.Block) {
	t, area := b.Table, b.Area()
	if !a.isLeft(area) {
		return
	}
	tied := a.tiesOf(t)
	reason := cmp.Or(a.LeftOut[area], b.Verdict.Reason, "it is not among the problem's rates")
	switch {
	case b.Verdict.Harmless:
		a.explain(t, area, b.Heading, reason)
	case t.Routes == nil && len(tied) > 0 && len(t.Cols.Lines) <= rules.Reach && (b.Use() == spec.Spare && !a.VectorsOf(t)[0].Places.Across || t.Cols.Places.Len() == 1 || !a.keysColumns(t, tied)):
		for _, l := range t.Cols.Lines {
			if l.Role == table.Place && a.isLeft(t.Cells(&t.Cols, l.Index)) {
				l.Heading = cmp.Or(l.Heading, b.Heading)
				a.judgeLine(t, &t.Cols, l, cmp.Or(a.LeftOut[area], "its heading names nothing that a place can have, such as Supply, Demand, Fixed cost or Handling cost"))
			}
		}
	case slices.ContainsFunc(a.owners[t], func(r *reading.Reading) bool {
		_, labelled := a.Used[r]
		return !labelled && slices.ContainsFunc(r.Areas, area.Meets)
	}):
		a.judge(area, b.Heading, "the Solver model covers only part of the table: widen its ranges in Solver to take in the rest", tied)
	default:
		a.judge(area, b.Heading, reason, tied)
	}
}

// keysColumns reports whether a table is no list over a problem's places: its columns are places too, or it has no names, or its rows are not.
func (a *Audit) keysColumns(t *table.Table, tied []*reading.Reading) bool {
	n := a.namesOf(tied[0])
	return !t.Cols.Places.Named || !t.Rows.Places.Named || n.keys(t.Cols.Places.Names()) || !n.keys(t.Rows.Places.Names())
}

// judgeCorners accounts for the numbers that name a table's columns, and those where two labelled lines cross.
func (a *Audit) judgeCorners(t *table.Table) {
	left := a.sheets[t.Grid].left
	if len(a.tiesOf(t)) == 0 {
		a.judge(t.Area, firstTitle(t), "", nil)
	}
	for _, row := range t.Cols.Tiers {
		a.explain(t, t.Range(grid.Pos{Row: row, Col: t.First.Col}, grid.Pos{Row: row, Col: t.Last.Col}), "", "it numbers or names the columns")
	}
	for l := range left.in(t.Rect) {
		p := l.pos()
		heading := ""
		if i, found := slices.BinarySearchFunc(t.Rows.Lines, p.Row, func(o table.Line, row int) int { return o.Index - row }); found && t.Rows.Lines[i].Role == table.Place {
			heading = t.Rows.Lines[i].Heading
		}
		a.judgeFigure(t.Range(p, grid.Pos{Row: p.Row, Col: t.Last.Col}), heading)
	}
}

func firstTitle(t *table.Table) string {
	if len(t.Titles) == 0 {
		return ""
	}
	return t.Titles[0].Text
}
