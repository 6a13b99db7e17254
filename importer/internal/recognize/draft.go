package recognize

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// draft is the groups over one set of lanes, and the vectors that go with them.
type draft struct {
	objectives []*group
	terms      [spec.Uses]*group
	// rival is a second group that could just as well hold the rates.
	rival *group
	// transposed is set if the first objective's rows are the destinations.
	transposed bool
	vectors    []*spec.Vector
	// stages holds the draft itself and, in a network, the others that it has absorbed.
	stages   []*draft
	absorbed bool
	// feeds is another whole problem whose sources are this one's destinations.
	feeds *draft
}

func (d *draft) first() *group { return d.objectives[0] }

// any reports whether one of the groups of any stage passes the test.
func (d *draft) any(test func(*group) bool) bool {
	return slices.ContainsFunc(d.stages, func(s *draft) bool {
		return slices.ContainsFunc(s.objectives, test) || slices.ContainsFunc(s.terms[:], func(g *group) bool { return g != nil && test(g) })
	})
}

func (d *draft) holds(t *table.Table) bool { return d.any(func(g *group) bool { return g.holds(t) }) }

func (d *draft) touches(sheet *grid.Grid) bool {
	return d.any(func(g *group) bool {
		return slices.ContainsFunc(g.members, func(b *rules.Block) bool { return b.Table.Grid == sheet })
	})
}

// tables returns the tables that a problem reads from.
func (d *draft) tables() (tables []*table.Table) {
	add := func(t *table.Table) {
		if !slices.Contains(tables, t) {
			tables = append(tables, t)
		}
	}
	d.any(func(g *group) bool {
		for _, b := range g.members {
			add(b.Table)
		}
		return false
	})
	for _, v := range d.vectors {
		add(v.Table)
	}
	return tables
}

func (d *draft) has(roles ...table.Role) bool {
	return slices.ContainsFunc(d.vectors, func(v *spec.Vector) bool { return slices.Contains(roles, v.Role) })
}

func (d *draft) hasSupply() bool { return d.has(table.Supply) }
func (d *draft) hasDemand() bool { return d.has(table.Demand, table.MinDemand, table.MaxDemand) }
func (d *draft) complete() bool  { return d.hasSupply() && d.hasDemand() }

// side returns the first objective's sources, or its destinations.
func (d *draft) side(source bool) *table.Places {
	rows, cols := d.first().Ends()
	if source == d.transposed {
		return cols
	}
	return rows
}
