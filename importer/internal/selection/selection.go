// Package selection turns the cells that say which places or lanes a row is for into a [model.Selection].
//
// A cell under Where holds names of any kind, parted by semicolons: places, groups, lanes, products, carriers and periods.
// One under From, To, Product, Carrier or Period holds names of that kind alone. Case and spacing do not count.
package selection

import (
	"cmp"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// Column is one of the columns that select.
type Column uint8

// The columns.
const (
	Where Column = iota
	From
	To
	Product
	Carrier
	Period
	Columns
)

// Cells holds a row's cell in each column. That of a column which the table lacks is zero.
type Cells [Columns]grid.Spot

// ColumnFor returns the column that a heading names. One such as Site, Customer, Region or Lane is a Where.
func ColumnFor(heading string) (Column, bool) {
	l := label.Parse(heading)
	switch role.KeyIn(heading, l) {
	case role.Product:
		return Product, true
	case role.Carrier:
		return Carrier, true
	case role.Period:
		return Period, true
	}
	switch {
	case label.HeadsWhere(heading), l.Is(label.Lane) && l.Only(label.Lane|label.AnyPlace):
		return Where, true
	case !l.NamesPlaces():
		return Where, false
	case l.Has(label.From) && !l.Has(label.To):
		return From, true
	case l.Has(label.To) && !l.Has(label.From):
		return To, true
	}
	return Where, true
}

// Read returns what a row selects, and counts its cells as read. A name that the problem lacks is a fault,
// and so are names that together select no place and no lane. After a fault, which it records, ok is false.
func (n *Names) Read(r *reading.Reading, cells Cells) (where model.Selection, ok bool) {
	var first grid.Spot
	ok = true
	for column, at := range cells {
		if at.Grid == nil || at.Cell().Kind == grid.Blank {
			continue
		}
		r.Named(at)
		first = cmp.Or(first, at)
		ok = n.readCell(r, at, Column(column), &where) && ok
	}
	if !ok || first.Grid == nil {
		return where, ok
	}
	if !n.selectsAnything(where) {
		r.Failf(first, "no place and no open lane is all of %s: names of one kind are alternatives, but different kinds must all hold", cell.Quote(where.String()))
		return where, false
	}
	return where, true
}

func (n *Names) selectsAnything(where model.Selection) bool {
	if sources, destinations, _ := n.p.SelectPlaces(where); len(sources)+len(destinations) > 0 {
		return true
	}
	lanes, _ := n.p.SelectLanes(where) // every name is known by now
	return len(lanes) > 0
}

func (n *Names) readCell(r *reading.Reading, at grid.Spot, column Column, where *model.Selection) bool {
	text := cell.Trim(at.Grid.Settled(at.Pos).String())
	s := search{n, r, at, column, where}
	if s.add(text) || label.IsEverything(text) {
		return true
	}
	ok := true
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' || r == '；' || r == '\n' }) {
		if name = cell.Trim(name); name != "" && !s.add(name) {
			ok = s.addListed(name) && ok
		}
	}
	return ok
}

// search adds the names of one cell to a selection.
type search struct {
	*Names
	r      *reading.Reading
	at     grid.Spot
	column Column
	where  *model.Selection
}

// addListed takes a text that is no name for several, parted by commas.
func (s search) addListed(text string) bool {
	listed := label.Listed(text)
	for i, name := range listed {
		if len(listed) > 1 && s.add(name) {
			continue
		}
		if i == 0 {
			name = text
		}
		s.fail(name)
		return false
	}
	return true
}

func (s search) fail(name string) {
	kinds := [Columns]string{
		Where: "place, group, lane, product, carrier or period", From: "place or group", To: "place or group",
		Product: "product", Carrier: "carrier", Period: "period",
	}
	if end := s.unknownEnd(name); end != "" && s.column == Where {
		s.r.Failf(s.at, "%s selects nothing, since there is no place or group %s: spell it as the other tables do", cell.Quote(name), cell.Quote(end))
		return
	}
	s.r.Failf(s.at, "%s selects nothing, since the problem has no %s of that name: spell it as the other tables do", cell.Quote(name), kinds[s.column])
}

// add reports whether a name is known.
func (s search) add(name string) bool {
	w := s.where
	switch s.column {
	case From:
		return appendKnown(&w.From, s.end(name))
	case To:
		return appendKnown(&w.To, s.end(name))
	case Product:
		return appendKnown(&w.Products, s.Product(name))
	case Carrier:
		return appendKnown(&w.Carriers, s.Carrier(name))
	case Period:
		return appendKnown(&w.Periods, s.Periods(name)...)
	}
	return s.addOfAnyKind(name)
}

// addOfAnyKind takes a name for the first kind that has it.
func (s search) addOfAnyKind(name string) bool {
	switch w := s.where; {
	case appendKnown(&w.Places, s.Place(name)):
	case appendKnown(&w.Products, s.Product(name)):
	case appendKnown(&w.Carriers, s.Carrier(name)):
	case appendKnown(&w.Periods, s.Periods(name)...):
	case appendKnown(&w.Groups, s.group(s.r, s.at, name)):
	default:
		return s.addLane(name)
	}
	return true
}

func appendKnown(list *[]string, names ...string) bool {
	if len(names) == 0 || names[0] == "" {
		return false
	}
	*list = append(*list, names...)
	return true
}

// end returns the place, or else the group, that a name at one end of a lane stands for.
func (s search) end(name string) string {
	if place := s.Place(name); place != "" {
		return place
	}
	return s.group(s.r, s.at, name)
}

// Arrows always part the ends of a lane, and dashes may be part of a name.
var (
	arrows = []string{"-->", "->", "=>", "→", "⇒", "➔", "⟶", ">"}
	dashes = []string{" to ", " - ", "–", "—", "-", "/"}
)

func (s search) addLane(text string) bool {
	for _, marks := range [][]string{arrows, dashes} {
		for _, mark := range marks {
			for from, to := range cuts(text, mark) {
				if route := (model.Route{From: s.end(from), To: s.end(to)}); route.From != "" && route.To != "" {
					s.where.Routes = append(s.where.Routes, route)
					return true
				}
			}
		}
	}
	return false
}

// unknownEnd returns the end of a lane that is no place and no group, if a text has an arrow.
func (s search) unknownEnd(text string) string {
	for _, mark := range arrows {
		for from, to := range cuts(text, mark) {
			if s.end(from) == "" {
				return from
			}
			return to
		}
	}
	return ""
}
