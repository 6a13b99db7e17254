package selection

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file finds the groups of places: the values in the columns that describe them.

// description is the places that have one value in one column.
type description struct {
	name   string
	column *facts.Line
	places []string
	cells  []grid.Spot
}

// group returns the problem's name for a group, which it adds if need be, or "" if there is none.
func (n *Names) group(r *reading.Reading, at grid.Spot, name string) string {
	if i := slices.IndexFunc(n.p.Groups, func(g model.PlaceGroup) bool { return idOf(g.Name) == idOf(name) }); i >= 0 {
		return n.p.Groups[i].Name
	}
	found := n.descriptions(name)
	if len(found) == 0 {
		return ""
	}
	group := model.PlaceGroup{Name: strings.Clone(found[0].name)}
	if slices.ContainsFunc(n.p.Groups, func(g model.PlaceGroup) bool { return g.Name == group.Name }) {
		return group.Name // it has been named in another way
	}
	listed := map[string]bool{}
	for i, d := range found {
		checkUnambiguous(r, at, d, found[:i])
		d.record(r)
		for _, place := range d.places {
			if !listed[place] {
				listed[place], group.Places = true, append(group.Places, place)
			}
		}
	}
	n.p.Groups = append(n.p.Groups, group)
	return group.Name
}

// PlaceOrCode is [Names.Place], but also takes a code or another name that a list gives to just one place.
func (n *Names) PlaceOrCode(name string) string {
	if place := n.Place(name); place != "" {
		return place
	}
	found := n.descriptions(name)
	isCode := func(d *description) bool {
		heading := label.Parse(d.column.Heading)
		return len(d.places) == 1 && d.places[0] == found[0].places[0] && (heading.Hints(label.Code) || heading.Has(label.Origin|label.Target))
	}
	if len(found) == 0 || slices.ContainsFunc(found, func(d *description) bool { return !isCode(d) }) {
		return ""
	}
	return found[0].places[0]
}

// checkUnambiguous refuses a value that two columns of one table give to different places.
func checkUnambiguous(r *reading.Reading, at grid.Spot, d *description, earlier []*description) {
	for _, o := range earlier {
		if o.column.Axis == d.column.Axis && !slices.Equal(o.places, d.places) {
			r.Failf(at, "%s stands under both %s and %s: say which is meant, as in %s",
				cell.Quote(d.name), cell.Quote(o.column.Heading), cell.Quote(d.column.Heading), cell.Quote(o.column.Heading+" = "+d.name))
		}
	}
}

// record counts the cells of a group as read.
func (d *description) record(r *reading.Reading) {
	if column := d.column.Cells(); !slices.Contains(r.Areas, column) {
		r.Listed("Groups", column)
		r.Explain(column, "it puts its place in a group that nothing names")
	}
	for _, at := range d.cells {
		r.Named(at)
	}
}

// descriptions looks for a value by itself, after its heading as in "Zone = 3" or "Zone 3", and in the singular.
func (n *Names) descriptions(name string) []*description {
	if n.described == nil {
		n.described = map[string][]*description{}
		for _, t := range n.tables {
			n.describe(t)
		}
	}
	id := idOf(name)
	for _, spelling := range []string{id, idOf(strings.NewReplacer("=", " ", ":", " ").Replace(id)), strings.TrimSuffix(id, "s")} {
		if found := n.described[spelling]; len(found) > 0 {
			return found
		}
	}
	return nil
}

func (n *Names) describe(t *facts.Table) {
	for _, l := range t.Columns() {
		isFree := l.Role == role.None || l.Role == role.Aside || l.Role == role.Kind || l.Role == role.Description
		if !isFree || t.Routes != nil && !l.Textual {
			continue
		}
		if t.Routes == nil && t.Cols.Key.Len() > 1 && !l.Textual && n.Place(l.Heading) != "" {
			continue // it holds rates
		}
		if places := describedBy(l); places != nil {
			n.describeBy(l, places)
		}
	}
}

// describedBy returns the places that a column is about, or nil if it is about lanes or order lines.
func describedBy(l *facts.Line) *keys.Key {
	t := l.Axis.Table
	ends := []*keys.Key{t.Rows.Key}
	if t.Routes != nil {
		ends = []*keys.Key{t.To, t.From}
	}
	for _, places := range ends {
		if places.Named && l.SameForEach(places) {
			return places
		}
	}
	return nil
}

func (n *Names) describeBy(l *facts.Line, places *keys.Key) {
	for _, name := range places.Names {
		place := n.Place(name.Text)
		filled := slices.IndexFunc(name.Lines, func(row int) bool { return l.Spot(row).Cell().Kind != grid.Blank })
		if place == "" || filled < 0 {
			continue
		}
		at := l.Spot(name.Lines[filled])
		value := cell.Trim(at.Cell().String())
		if l.Textual || l.Form == facts.Codes {
			n.enter(value, l, place, at)
		}
		if l.Heading != "" {
			n.enter(l.Heading+" "+value, l, place, at)
		}
	}
}

func (n *Names) enter(name string, l *facts.Line, place string, at grid.Spot) {
	id := idOf(name)
	found := n.described[id]
	if len(found) == 0 || found[len(found)-1].column != l {
		found = append(found, &description{name: name, column: l})
		n.described[id] = found
	}
	last := found[len(found)-1]
	last.places, last.cells = append(last.places, place), append(last.cells, at)
}
