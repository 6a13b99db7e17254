package audit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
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

func (a *Audit) holdsPlan(t *facts.Table) bool {
	return slices.ContainsFunc(t.Lanes, func(b *facts.Series) bool { return b.Role == role.Plan })
}

// besidePlan reports whether a table holds a plan, or stands in the rows or the columns of one.
func (a *Audit) besidePlan(t *facts.Table) bool {
	return slices.ContainsFunc(a.LanesNear(t), func(s *facts.Series) bool {
		o := s.Table
		sameRows, sameCols := o.First.Row <= t.Last.Row && t.First.Row <= o.Last.Row, o.First.Col <= t.Last.Col && t.First.Col <= o.Last.Col
		return s.Role == role.Plan && o.Grid == t.Grid && (sameRows || sameCols && len(t.Lanes) == 0)
	})
}

func (a *Audit) isLeft(area grid.Area) bool { return a.sheets[area.Grid].left.count(area.Rect, 1) > 0 }

func (a *Audit) explain(t *facts.Table, area grid.Area, heading, reason string) {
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
	case a.Separator == 0 && left.every(area.Rect, func(p grid.Pos) bool { return a.isResult(spot(p), 0) }) && role.AttributeIn(label.Parse(heading)) == role.None:
		m.Reason = "it is worked out from a plan, or sums up other cells"
	case !label.Parse(heading).Extreme() && a.repeatsRead(area, tied): // a minimum that equals the supply does say something
		m.Reason = "it repeats numbers that were read"
	default:
		m.Class, m.Reason = model.Suspect, reason
	}
	if p := a.take(m, tied); p != nil && m.Class == model.Suspect && left.pieceAt(p.First) == p && p.First != p.Last {
		switch l := label.Parse(heading); {
		case l.Hints(label.Discount):
			p.Refused = "would change the answer, but is no table of discounts with Carrier or Where, From quantity and Discount: make it one, or work it into the rates and"
		case l.Hints(label.Yield):
			p.Refused = "would change the answer, but yields are not modelled: work it into the rates and quantities, and"
		}
	}
}

// limits reports whether a heading names something that a zero would forbid.
func limits(heading string) bool {
	l := label.Parse(heading)
	return l.Has(label.Supply) || l.Bound() == label.High || l.Hints(label.Condition|label.Limit)
}

// judgeLines accounts for the lines that have no role, or only tell rows apart.
func (a *Audit) judgeLines(t *facts.Table) {
	if !a.isLeft(t.Area) {
		return
	}
	for _, l := range t.Names {
		a.explainLine(t, l, "it numbers or names the rows")
	}
	for _, axis := range t.Axes() {
		for _, l := range axis.Lines {
			switch cells := l.Cells(); {
			case l.Role.IsKey():
				a.explainLine(t, l, "it is the same for all the rows, or only names them")
			case l.Role != role.Aside || !a.isLeft(cells):
			case l.Harmless && len(a.tiesOf(t)) > 0:
				a.explain(t, cells, l.Heading, l.Reason)
			default:
				a.judgeLine(t, l, l.Reason)
			}
		}
	}
}

func (a *Audit) explainLine(t *facts.Table, l *facts.Line, reason string) {
	if cells := l.Cells(); a.isLeft(cells) && len(a.tiesOf(t)) > 0 {
		a.explain(t, cells, l.Heading, reason)
	}
}

func (a *Audit) judgeLine(t *facts.Table, l *facts.Line, reason string) {
	axis := l.Axis
	cells, places, tied := l.Cells(), axis.Other.Key, a.tiesOf(t)
	if t.Routes != nil {
		if places = t.To; l.Role.OfSource() {
			places = t.From
		}
	}
	switch {
	case t.Routes == nil && a.isTotal(l):
		a.explain(t, cells, l.Heading, "it is a total that adds up")
	case len(tied) == 0 && !axis.Across, a.sheets[t.Grid].left.count(cells.Rect, 2) == 1 && places.Len() != 1 && (!axis.Across || l.Heading == "" || l.Label.Has(label.Total)):
		a.judgeFigure(cells, l.Heading)
	case len(tied) > 0 && a.repeatsQuantities(t, places, cells, tied) && !l.Label.Extreme() && l.Label.Has(label.Supply|label.Demand|label.Total|label.Shipments):
		a.explain(t, cells, l.Heading, "it repeats the supplies or the demands")
	case a.besidePlan(t) && l.Label.Has(label.Total|label.Shipments|label.Leftover) && !l.Role.OfPlace():
		a.explain(t, cells, l.Heading, "it is worked out from the shipments")
	default:
		a.judge(cells, l.Heading, reason, tied)
		a.requireCost(l)
	}
}

// requireCost refuses to leave out a cost of unknown kind that stands in a problem's own list of sources.
func (a *Audit) requireCost(l *facts.Line) {
	t := l.Axis.Table
	isRates := func(s *facts.Series) bool { return s.Role != role.Description }
	if !l.Axis.Across || len(a.owners[t]) == 0 || slices.ContainsFunc(t.Lanes, isRates) || !t.Has(role.Role.OfSource) {
		return
	}
	// Without periods, a depot's cost of storing each unit may well be paid on what passes through it.
	storing := l.Label.Has(label.Cost) && l.Label.Says(label.Storing) && l.Label.Says(label.Apiece)
	if !l.IsUnnamedCost() && !storing {
		return
	}
	for _, p := range a.sheets[t.Grid].pieces {
		if p.Class == model.Suspect && p.Meets(l.Cells()) {
			p.Refused = fmt.Sprintf("is a cost, but its heading does not say of which kind: add the row \"Read fixed cost, %s\" or \"Read handling cost, %s\", or else", l.Heading, l.Heading)
		}
	}
}

// requireBareCosts refuses to leave out a file of bare costs that has one for each place of a problem whose files are matched by position.
func (a *Audit) requireBareCosts(t *facts.Table) {
	rows, cols := t.Size()
	isBareList := a.Separator != 0 && min(rows, cols) == 1 && a.sheets[t.Grid].left.count(t.Rect, rows*cols) == rows*cols
	if !isBareList || !t.Sheet.Label.Has(label.Cost) {
		return
	}
	tied := slices.DeleteFunc(slices.Clone(a.near(t.Area)), func(r *reading.Reading) bool {
		hasNames := slices.ContainsFunc(a.Used[r], func(own *facts.Table) bool { return own.Routes != nil || own.Rows.Key.Named || own.Cols.Key.Named })
		return r.Problem == nil || hasNames || rows*cols != len(r.Problem.Sources) && rows*cols != len(r.Problem.Destinations)
	})
	if len(tied) == 0 {
		return
	}
	p := a.take(reading.Mark{Area: t.Area, Class: model.Suspect, Heading: t.Sheet.Text, Reason: "it does not say which cost it is"}, tied)
	p.Refused = fmt.Sprintf("is a cost, but its name does not say of which kind: add the row \"Read fixed cost, %[1]s\" or \"Read handling cost, %[1]s\", or else", tied[0].Address(t.Area))
}

// judgeRest accounts for a table's lists and lanes, and then for whatever else lies within it.
func (a *Audit) judgeRest(t *facts.Table) {
	if !a.isLeft(t.Area) {
		return
	}
	tied := a.tiesOf(t)
	a.requireBareCosts(t)
	if few := len(t.Rows.Lines) <= 4*keys.Reach && len(t.Cols.Lines) <= 2; t.Routes == nil && few && (len(tied) == 0 || len(t.Rows.Lines) == 1) {
		a.judgeFigures(t)
	}
	for _, v := range t.Lists {
		if a.isLeft(v.Area()) {
			a.judgeList(v)
		}
	}
	for _, b := range t.Lanes {
		a.judgeBlock(b)
	}
	if body := (facts.Series{Table: t, From: t.Rows.Key, To: t.Cols.Key}); body.From.Len() > 0 && body.To.Len() > 0 {
		a.judgeUnmodelledColumns(t, tied)
		a.judge(body.Area(), cmp.Or(body.To.Names[0].Text, firstTitle(t)), "no heading says what the numbers are", tied)
	}
	a.judgeCorners(t)
}

// judgeUnmodelledColumns judges a column of discounts or yields under its own heading, and not under its table's first.
func (a *Audit) judgeUnmodelledColumns(t *facts.Table, tied []*reading.Reading) {
	for _, l := range t.Cols.Lines {
		if l.Label.Hints(label.Discount|label.Yield) && a.isLeft(l.Cells()) {
			a.judge(l.Cells(), l.Heading, "its heading names what is not modelled", tied)
		}
	}
}

func (a *Audit) judgeList(v *facts.Series) {
	t, area := v.Table, v.Area()
	reason := cmp.Or(v.LeftOut, "it does not match the places that have a "+v.Role.Noun()+", or they have one already")
	switch tied := a.tiesOf(t); {
	case v.Harmless:
		a.explain(t, area, v.Heading, reason)
	case v.Role.IsCoordinate() && len(tied) > 0:
		a.explain(t, area, v.Heading, "coordinates are not needed where there are rates")
	case len(tied) > 0 && (v.Role == role.Supply || v.Role == role.Demand) && a.repeatsQuantities(t, v.Places, area, tied):
		a.explain(t, area, v.Heading, "it repeats the supplies or the demands")
	case len(a.owners[t]) > 0 && a.isZero(area):
		a.explain(t, area, v.Heading, allZeros)
	case t.Routes == nil && a.isTotal(v.Line):
		a.explain(t, area, v.Heading, "it is a total that adds up")
	default:
		a.judge(area, cmp.Or(v.Heading, firstTitle(t)), reason, tied)
	}
}

func (a *Audit) judgeBlock(b *facts.Series) {
	t, area := b.Table, b.Area()
	if !a.isLeft(area) {
		return
	}
	tied := a.tiesOf(t)
	reason := cmp.Or(b.LeftOut, b.Reason, "it is not among the problem's rates")
	switch {
	case b.Harmless:
		a.explain(t, area, b.Heading, reason)
	case t.Routes == nil && len(tied) > 0 && len(t.Cols.Lines) <= keys.Reach && (b.Role == role.Description && !t.Lists[0].Places.Across || t.Cols.Key.Len() == 1 || !a.keysColumns(t, tied)):
		for _, l := range t.Cols.Lines {
			if l.Role == role.None && a.isLeft(l.Cells()) {
				l.Heading = cmp.Or(l.Heading, b.Heading)
				a.judgeLine(t, l, cmp.Or(b.LeftOut, "its heading names nothing that a place can have, such as Supply, Demand, Fixed cost or Handling cost"))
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
func (a *Audit) keysColumns(t *facts.Table, tied []*reading.Reading) bool {
	n := a.namesOf(tied[0])
	return !t.Cols.Key.Named || !t.Rows.Key.Named || n.joins(t.Cols.Key.Texts()) || !n.joins(t.Rows.Key.Texts())
}

// judgeCorners accounts for the numbers that name a table's columns, and those where two labelled lines cross.
func (a *Audit) judgeCorners(t *facts.Table) {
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
		if i, found := slices.BinarySearchFunc(t.Rows.Lines, p.Row, func(o *facts.Line, row int) int { return o.Index - row }); found && t.Rows.Lines[i].Role == role.None {
			heading = t.Rows.Lines[i].Heading
		}
		a.judgeFigure(t.Range(p, grid.Pos{Row: p.Row, Col: t.Last.Col}), heading)
	}
}

func firstTitle(t *facts.Table) string {
	if len(t.Titles) == 0 {
		return ""
	}
	return t.Titles[0].Text
}
