package recognize

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// nearness ranks where a vector stands, as seen from a problem. For each place, the nearest one of each role is used.
type nearness uint8

const (
	pinned nearness = iota
	ownTable
	ownSheet
	besidePlan
	otherSheet
	foreign
)

func (f *finder) nearness(d *draft, v *spec.Vector) nearness {
	t := v.Table
	switch {
	case f.taken[t]:
		return foreign
	case f.Pinned(t) && (d.touches(t.Grid) || len(f.draftsOn[t.Grid]) == 0):
		return pinned
	case d.holds(t):
		return ownTable
	case f.rated[t]:
		return foreign
	case !d.touches(t.Grid):
		if slices.ContainsFunc(latest(f.draftsOn[t.Grid]), func(o *draft) bool { return sameLanes(o.first(), d.first()) }) {
			return foreign
		}
		return otherSheet
	case slices.ContainsFunc(f.BlocksOf(t), func(b *rules.Block) bool { return b.Use() != spec.Spare }):
		return besidePlan
	}
	return ownSheet
}

// candidates returns the vectors that a draft may use, by nearness.
func (f *finder) candidates(d *draft) (byNearness [foreign + 1][]*spec.Vector) {
	const several = 8
	// A table with both its borders needs no quantities from other sheets, of which there may be hundreds.
	whole := len(d.stages) == 1 && f.Bordered(d.first().Table) && len(f.rated) > 1
	for _, v := range f.VectorsNear(d.first().Table) {
		if !whole || !v.Role.IsQuantity() && len(f.rated) <= several || d.touches(v.Table.Grid) {
			n := f.nearness(d, v)
			byNearness[n] = append(byNearness[n], v)
		}
	}
	return byNearness
}

// fit counts the places that a vector gives a number for, or is 0 if it is a list of other places.
func (f *finder) fit(v *spec.Vector, places *table.Places, t *table.Table) int {
	if byPosition := v.Places != places && (!v.Places.Named || !places.Named); byPosition {
		// Only a sheet that is named for the role is surely about the same places.
		elsewhere := v.Table.Grid != t.Grid && !f.Pinned(v.Table) && table.RoleOf(v.Table.Sheet.Label) == table.Place && table.AttributeOf(v.Table.Sheet.Label) == table.Place
		if elsewhere || v.Table == t || (v.Role.OfEither() || places.Len() == 1 && !f.Pinned(v.Table) && !v.Table.Sheet.OfFile) && !v.Places.AlignedWith(places) {
			return 0
		}
	}
	if v.Line.Split == table.ByLanes && t.Routes == nil && !v.Places.Named {
		return 0
	}
	_, found := places.Match(v.Places)
	// A list of all places may have numbers for just a few, such as the plants of a network.
	if found > 0 && 2*found < places.Len() && 2*found <= v.Places.Len() && !f.isMostlyFor(v, places) {
		return 0
	}
	return found
}

// orient finds a draft's vectors, and with them which way its table lies.
func (f *finder) orient(d *draft) {
	candidates := f.candidates(d)
	straight, straightScore := f.choose(d, d, candidates[:foreign])
	d.transposed = true
	crossed, crossedScore := f.choose(d, d, candidates[:foreign])
	t := d.first().Table
	if d.vectors = crossed; crossedScore < straightScore || crossedScore == straightScore && !saysTransposed(t) || t.Routes != nil && straightScore > 0 {
		d.transposed, d.vectors = false, straight
	}
}

// choose picks the nearest vectors of each role for one stage as it lies, and scores how well the quantities fit.
func (f *finder) choose(d, stage *draft, byNearness [][]*spec.Vector) (chosen []*spec.Vector, score int) {
	t := stage.first().Table
	for role := table.Supply; role.IsNumber(); role++ {
		for _, source := range []bool{true, false} {
			if source != role.OfSource() && !role.OfEither() {
				continue
			}
			places := stage.side(source)
			vectors := f.nearest(d, role, places, t, byNearness)
			for _, v := range vectors {
				if !slices.Contains(chosen, v) {
					chosen = append(chosen, v)
				}
			}
			if len(vectors) > 0 && role.IsQuantity() {
				score += f.score(vectors[0], places, t)
			}
		}
	}
	return chosen, score
}

func (f *finder) score(v *spec.Vector, places *table.Places, t *table.Table) int {
	found := f.fit(v, places, t)
	if v.Places.Len() > places.Len() && v.Line.Split != table.ByLanes { // a list of all places fits both sides, but has numbers for one
		found = max(1, f.countGiven(v, places))
	}
	score := 4 * (3*found - min(v.Places.Len(), 2*found))
	if v.Places == places {
		return score + 2
	} else if (!v.Places.Named || !places.Named) && v.Places.AlignedWith(places) {
		return score + 1
	}
	return score
}

// nearest returns the nearest vectors of a role, and any further ones that are for other places.
func (f *finder) nearest(d *draft, role table.Role, places *table.Places, t *table.Table, byNearness [][]*spec.Vector) (chosen []*spec.Vector) {
	for n, vectors := range byNearness {
		var fitting []*spec.Vector
		for _, v := range vectors {
			if v.Role == role && f.fit(v, places, t) > 0 && !slices.ContainsFunc(chosen, func(o *spec.Vector) bool { return f.overlap(v, o, places) }) {
				fitting = append(fitting, v)
			}
		}
		if chosen = append(chosen, f.ownShare(d, fitting)...); len(chosen) > 0 && nearness(n) == pinned {
			break
		}
	}
	return chosen
}

// given marks the places for which a vector has something other than a blank, a dash or 0.
func (f *finder) given(v *spec.Vector, places *table.Places) []bool {
	given := make([]bool, places.Len())
	indexes, _ := v.Places.Match(places)
	for k, i := range indexes {
		if i >= 0 && f.gives(v, k) {
			given[i] = true
		}
	}
	return given
}

func (f *finder) gives(v *spec.Vector, entry int) bool {
	at := v.First(entry)
	n, ok := f.Number(at)
	return n != 0 || !ok && len(at.Cell().Text) > 1
}

// isMostlyFor reports whether most of the numbers that a vector gives are for some places, however often it lists each.
func (f *finder) isMostlyFor(v *spec.Vector, places *table.Places) bool {
	indexes, _ := v.Places.Match(places)
	balance := 0
	for k, i := range indexes {
		switch {
		case !f.gives(v, k):
		case i >= 0:
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

func (f *finder) countGiven(v *spec.Vector, places *table.Places) int {
	return len(slices.DeleteFunc(f.given(v, places), func(given bool) bool { return !given }))
}

// overlap reports whether a vector adds nothing to a nearer one, or would contradict it. Costs of different kinds add up.
func (f *finder) overlap(v, nearer *spec.Vector, places *table.Places) bool {
	if v.CostKind() != nearer.CostKind() || v.Product != nearer.Product {
		return false
	}
	own, others, adds := f.given(v, places), f.given(nearer, places), false
	for i := range own {
		if own[i] && others[i] {
			return true
		}
		adds = adds || own[i]
	}
	return !adds || !v.Places.Named
}

// ownShare narrows down several vectors of one role: a named one is better than a bare one,
// and where a sheet has as many lists as problems, each problem takes the one of its turn.
func (f *finder) ownShare(d *draft, vectors []*spec.Vector) []*spec.Vector {
	if slices.ContainsFunc(vectors, func(v *spec.Vector) bool { return v.Places.Named }) {
		vectors = slices.DeleteFunc(vectors, func(v *spec.Vector) bool { return !v.Places.Named })
	}
	var tables []*table.Table
	for _, v := range vectors {
		if !slices.Contains(tables, v.Table) {
			tables = append(tables, v.Table)
		}
	}
	if len(tables) < 2 || d.holds(tables[0]) || !tables[0].Rows.Places.SharesNames(tables[1].Rows.Places) && vectors[0].Places.Shared(vectors[len(vectors)-1].Places) == 0 {
		return vectors
	}
	peers := slices.DeleteFunc(slices.Clone(rules.Around(f.drafts, d.first().Index)), func(o *draft) bool { return f.Bordered(o.first().Table) || !sameLanes(o.first(), d.first()) })
	if turn := slices.Index(peers, d); len(peers) == len(tables) && turn >= 0 && vectors[0].Bound == vectors[len(vectors)-1].Bound {
		return slices.DeleteFunc(vectors, func(v *spec.Vector) bool { return v.Table != tables[turn] })
	}
	return vectors
}

// saysTransposed reads a corner like "To \ From", for when the same names stand on both sides.
func saysTransposed(t *table.Table) bool {
	for _, text := range t.Titles {
		if rows, _, ok := strings.Cut(strings.ReplaceAll(text.Text, "/", `\`), `\`); text.Distance == 0 && (ok || !label.Parse(rows).Has(label.From)) {
			return label.Parse(rows).Is(label.To|label.Target) && (ok || len(t.Titles) == 1)
		}
	}
	return false
}
