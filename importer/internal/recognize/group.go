package recognize

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// group is a block, or the blocks that give one number together: its low and high ends, or its value for each product.
type group struct {
	*rules.Block
	members []*rules.Block
	title   rules.Title
}

func (g *group) sheet() *grid.Grid { return g.Table.Grid }

func (g *group) holds(t *table.Table) bool {
	return slices.ContainsFunc(g.members, func(b *rules.Block) bool { return b.Table == t })
}

func (f *finder) leaveOut(g *group, reason string) {
	for _, b := range g.members {
		f.leftOut[b.Area()] = reason
	}
}

// groups returns the blocks that may be part of a problem, in groups.
func (f *finder) groups() (groups []*group) {
	blocks := slices.DeleteFunc(slices.Clone(f.Blocks), func(b *rules.Block) bool { return b.Use() >= spec.Uses || f.taken[b.Table] })
	used := map[*rules.Block]bool{}
	for i, b := range blocks {
		if used[b] || f.ctx.Err() != nil {
			continue
		}
		g := &group{b, []*rules.Block{b}, b.Title}
		for _, o := range blocks[i+1 : min(len(blocks), i+rules.Reach)] {
			if !used[o] && o.Use() == b.Use() && (g.lacksBound(o) || g.lacksProduct(o)) && b.Alike(&o.Layer) {
				g.members = append(g.members, o)
			}
		}
		g.settle()
		for _, member := range g.members {
			used[member] = true
		}
		groups = append(groups, g)
	}
	return groups
}

// lacksBound reports whether a block has the group's title and a bound that it does not have yet.
func (g *group) lacksBound(b *rules.Block) bool {
	if slices.ContainsFunc(g.members, func(member *rules.Block) bool { return member.Bound == b.Bound }) {
		return false
	}
	t, o := g.title, b.Title
	sameName := label.Parse(t.Name).Stem == label.Parse(o.Name).Stem
	switch unnamed := t.Name == "" || o.Name == ""; {
	case g.Bound == label.Whole || b.Bound == label.Whole:
		// "Cost" may be the middle of "Low" and "High"; a block with no title may be anything.
		sameName = sameName && !unnamed || unnamed && (g.Bound == label.Whole && t.Stated() || b.Bound == label.Whole && o.Stated()) && t.SameAs(o)
	case unnamed:
		sameName = sameName || t.SameAs(o) || g.sheet() == b.Table.Grid && len(g.members) == 1 && o.Name == ""
	}
	return sameName
}

func (g *group) lacksProduct(b *rules.Block) bool {
	return g.Product != "" && b.Product != "" && g.title.Subject == b.Title.Subject &&
		!slices.ContainsFunc(g.members, func(member *rules.Block) bool { return member.Product == b.Product && member.Bound == b.Bound })
}

// settle keeps a block without a bound only as the middle of the others.
func (g *group) settle() {
	has := func(bound label.Bound) bool {
		return slices.ContainsFunc(g.members, func(b *rules.Block) bool { return b.Bound == bound })
	}
	if has(label.Whole) && !has(label.Deviation) && (!has(label.Low) || !has(label.High) || has(label.Likely)) {
		whole := g.Bound == label.Whole
		g.members = slices.DeleteFunc(g.members, func(b *rules.Block) bool { return (b.Bound == label.Whole) != whole })
	}
	// (min) and (max) were the ends, unless every title has the same.
	if slices.ContainsFunc(g.members, func(b *rules.Block) bool { return b.Title.Sense != g.title.Sense }) {
		g.title.Sense = label.Unstated
	}
}
