package layout

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// builder reads the cells of a complete draft into a problem.
type builder struct {
	*draft
	reader
	ctx                   context.Context
	source                reading.Source
	sources, destinations *side
	parts                 []part
	// sharesLists is set if other problems use the same lists, which may then name places of theirs.
	sharesLists bool
	// openDemand is set if a demand has the sign <= or >=. Only then does = on a supply say more than "balanced".
	openDemand bool
}

func (b *builder) build() {
	if b.rival != nil {
		b.Failf(b.rival.table.Spot(b.rival.area().First), "either %s or %s could hold the rates: write Cost in the corner of the right one, and another title, such as Shipments or Time, on the other",
			b.Where(b.first().area()), b.Where(b.rival.area()))
	}
	b.SenseStated = b.first().title.sense != label.Unstated
	sources, destinations := b.places()
	b.sources, b.destinations = b.newSide(sources, true), b.newSide(destinations, false)
	p := &model.Problem{Priced: b.has(table.BuyPrice, table.SellPrice)}
	var objectives []stack
	for i, o := range b.objectives {
		p.Objectives = append(p.Objectives, b.objective(i, p))
		objectives = append(objectives, b.newStack(o, true))
		b.usedBlock(p.Objectives[i].Name, o)
	}
	var capacity stack
	if b.capacity != nil {
		capacity = b.newStack(b.capacity, false)
		b.usedBlock("Lane capacity", b.capacity)
		if t := b.capacity.title; t.presumed {
			b.Warnf(b.capacity.table.Spot(b.capacity.area().First), "%s was read as the most that each lane can carry: head it Lane capacity if it is, or Cost high if it is a rate", cell.Quote(t.name))
		}
	}
	p.Destinations = b.readDestinations(b.destinations)
	p.Sources = b.readSources(b.sources)
	firstRate := b.readLanes(p, objectives, capacity)
	for _, v := range b.vectors {
		b.Used(withBound(v.role.String(), v.bound, b.countOf(v.role) > 1), v.area())
		if v.line.Doubtful {
			b.Warnf(v.table.Spot(v.line.At), "%s was read as the %s, not as a place", cell.Quote(v.line.Heading), strings.ToLower(v.role.String()))
		}
		if v.line.Sign != 0 && table.RoleOf(v.line.Label) == table.Place {
			b.Warnf(v.table.Spot(v.area().First), "%s has no label, and was read as the %s because of its signs", b.Where(v.area()), strings.ToLower(v.role.String()))
		}
	}
	if p.Priced && !b.has(table.SellPrice) && !b.first().table.Written {
		b.Warnf(grid.Spot{}, "there are buy prices but no sell prices, so the total is a profit of minus the cost")
	}
	b.warnOfHubs(p, b.sources)
	b.Finish(p, firstRate, objectives[0][0].rateCells(p.Lanes))
}

func (b *builder) countOf(role table.Role) int {
	return len(slices.DeleteFunc(slices.Clone(b.vectors), func(v *vector) bool { return v.role != role }))
}

func (b *builder) usedBlock(name string, of *block) {
	for _, l := range of.layers {
		b.Used(withBound(name, l.title.bound, len(of.layers) > 1), l.area())
		if by := l.title.boundBy; len(of.layers) > 1 && l.title.bound != label.Whole && !by.Label.Plain && (by.OfFile || by.Distance != table.SheetDistance) && l.table.Routes == nil {
			b.Warnf(l.table.Spot(l.area().First), "the block titled %s was read as one bound of %s", cell.Quote(by.Text), name)
		}
	}
}

func withBound(name string, bound label.Bound, apart bool) string {
	if !apart {
		return name
	}
	return name + [...]string{"", " low", " likely low", " likely", " likely high", " high", " SD"}[bound]
}

// objective names an objective and says which way it goes, with a warning where the title left room for doubt.
func (b *builder) objective(i int, p *model.Problem) model.Objective {
	of := b.objectives[i]
	t, at := of.title, of.table.Spot(of.area().First)
	o := model.Objective{Name: strings.Clone(t.name), Maximize: t.maximized() && (i > 0 || !p.Priced)}
	if of.table.Written {
		if i == 0 && p.Priced && o.Name == "Rate" {
			o.Name = "Profit" // a report titles the rates by what they are, not by their total
		}
		return o
	}
	if i == 0 {
		o.Name = strings.Clone(t.firstName(p.Priced, len(b.objectives) > 1))
	}
	for n := 2; slices.ContainsFunc(p.Objectives, func(earlier model.Objective) bool { return earlier.Name == o.Name }); n++ {
		o.Name = fmt.Sprintf("%s %d", t.name, n)
	}
	distance := t.by.Label.Has(label.Distance) && t.sense == label.Unstated && len(b.objectives) > 1
	switch {
	case distance:
		b.Warnf(at, "%s was read as an objective, to be balanced against the others: if it is there only for information, head it Notes", cell.Quote(o.Name))
	case i > 0 && (!t.stated() || of.sheet() != b.Home || t.subject == cost && b.first().title.subject != measure):
		b.Warnf(at, "%s was read as a further objective, to be balanced against %s: if it is none, move it to another file", cell.Quote(o.Name), p.Objectives[0].Name)
	case o.Maximize && t.sense == label.Unstated && (!t.by.Label.Plain || t.by.Label.Has(label.Cost)):
		b.Warnf(at, "the total is maximised because of the title %s: write Cost in the table's corner to minimise it", cell.Quote(t.by.Text))
	}
	return o
}
