package recognize

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// joinStages makes one network of the drafts that share places with d, if the destinations of one are the sources of another.
func (f *finder) joinStages(d *draft) {
	if len(f.drafts) < 2 || len(d.stages) > 1 || !f.couldBeStage(d) {
		return
	}
	stages := f.linked(d)
	if len(stages) < 2 {
		return
	}
	lay := make([]bool, len(stages))
	for i, s := range stages {
		lay[i] = s.transposed
	}
	hubs := f.settings(d.first().sheet()).Hubs
	separate := !hubs.All && len(hubs.Listed) == 0 && !slices.ContainsFunc(stages, func(s *draft) bool { return !f.standsByItself(s, stages) })
	if !separate {
		f.orientStages(stages)
	}
	fed := func(s *draft) bool { return slices.ContainsFunc(stages, func(o *draft) bool { return feeds(o, s) }) }
	if separate || hubs.None || !slices.ContainsFunc(stages, fed) {
		for i, s := range stages {
			if k := slices.IndexFunc(stages, func(o *draft) bool { return feeds(s, o) }); separate && !hubs.None && k >= 0 {
				s.feeds = stages[k]
			}
			s.transposed = lay[i]
		}
		return
	}
	d.stages = inOrder(stages)
	d.vectors = nil
	candidates := f.candidates(d)
	for _, s := range d.stages {
		s.absorbed = s != d
		vectors, _ := f.choose(d, s, candidates[:foreign])
		for _, v := range vectors {
			if !slices.Contains(d.vectors, v) {
				d.vectors = append(d.vectors, v)
			}
		}
	}
}

func feeds(from, to *draft) bool { return from != to && from.side(false).SharesNames(to.side(true)) }

// inOrder sorts stages so that each comes after those that feed it, as far as that can be.
func inOrder(stages []*draft) (sorted []*draft) {
	for rest := slices.Clone(stages); len(rest) > 0; {
		i := max(0, slices.IndexFunc(rest, func(s *draft) bool {
			return !slices.ContainsFunc(rest, func(o *draft) bool { return feeds(o, s) })
		}))
		sorted, rest = append(sorted, rest[i]), slices.Delete(rest, i, i+1)
	}
	return sorted
}

// couldBeStage reports whether both sides of a draft are known as places: by a list, or from another table of rates.
func (f *finder) couldBeStage(d *draft) bool {
	g := d.first()
	known := func(places *table.Places) bool {
		return slices.ContainsFunc(f.VectorsNear(g.Table), func(v *spec.Vector) bool { return v.Places.SharesNames(places) }) ||
			slices.ContainsFunc(rules.Around(f.drafts, g.Index), func(o *draft) bool { return adjoins(o, places) && !sameLanes(o.first(), g) })
	}
	captioned := slices.ContainsFunc(g.Table.Titles, func(t table.Title) bool {
		return t.Distance <= 1 && (t.Label.Hints(label.Leg) || strings.ContainsAny(t.Text, "→←") || strings.Contains(t.Text, "->") || t.Label.Has(label.From|label.Origin) && t.Label.Has(label.To))
	})
	return g.Table.Routes != nil || captioned && f.isRates(g) || known(d.side(true)) && known(d.side(false))
}

func adjoins(d *draft, places *table.Places) bool {
	return d.side(true).SharesNames(places) || d.side(false).SharesNames(places)
}

// linked returns d and the drafts that are tied to it through shared places, those on its own sheet first. No two are over the same lanes.
func (f *finder) linked(d *draft) []*draft {
	const mostStages = 12
	stages, home := []*draft{d}, d.first().sheet()
	repeats := func(o *draft) bool {
		return slices.ContainsFunc(stages, func(s *draft) bool { return s == o || sameLanes(s.first(), o.first()) })
	}
	others := slices.DeleteFunc(slices.Clone(rules.Around(f.drafts, d.first().Index)), func(o *draft) bool {
		away := o.first().sheet() != home
		return o.absorbed || len(o.stages) > 1 || away && f.Bordered(o.first().Table) && f.Bordered(d.first().Table) && o.first().title.SameAs(d.first().title) && len(f.drafts) > mostStages ||
			(o.first().title.Subject == rules.Measure) != (d.first().title.Subject == rules.Measure)
	})
	for _, anywhere := range []bool{false, true} {
		for grown := true; grown && len(stages) < mostStages; {
			i := slices.IndexFunc(others, func(o *draft) bool {
				sheet := o.first().sheet()
				return (anywhere || sheet == home) && slices.ContainsFunc(stages, func(s *draft) bool { return adjoins(s, o.side(true)) || adjoins(s, o.side(false)) }) &&
					!repeats(o) && f.couldBeStage(o) && (sheet == home || !f.isScenario(o, stages))
			})
			if grown = i >= 0; grown {
				stages = append(stages, others[i])
			}
		}
	}
	return stages
}

// isScenario reports whether a draft on another sheet is part of a different problem over the same places.
func (f *finder) isScenario(o *draft, stages []*draft) bool {
	return slices.ContainsFunc(latest(f.draftsOn[o.first().sheet()]), func(beside *draft) bool {
		return !slices.Contains(stages, beside) && slices.ContainsFunc(stages, func(s *draft) bool { return sameLanes(s.first(), beside.first()) })
	}) || len(stages) > 1 && f.standsByItself(o, stages)
}

// standsByItself reports whether a draft has a supply and a demand for all its places, in its own table or on a sheet of its own.
func (f *finder) standsByItself(d *draft, stages []*draft) bool {
	shared := slices.ContainsFunc(stages, func(s *draft) bool { return s != d && s.first().sheet() == d.first().sheet() })
	covers := func(role table.Role) bool {
		places := d.side(role.OfSource())
		return slices.ContainsFunc(d.vectors, func(v *spec.Vector) bool {
			return v.Role == role && (d.holds(v.Table) || !shared && d.touches(v.Table.Grid)) && f.countGiven(v, places) == places.Len()
		})
	}
	return covers(table.Supply) && covers(table.Demand)
}

// orientStages turns each table so that goods run from supplies to demands. One between hubs follows its neighbours.
func (f *finder) orientStages(stages []*draft) {
	settled := map[*draft]bool{}
	for _, s := range stages {
		s.transposed = false
		rows, cols := f.pull(s, s.side(true)), f.pull(s, s.side(false))
		if settled[s] = s.first().Table.Routes != nil || rows != cols; s.first().Table.Routes == nil {
			s.transposed = rows > cols || rows == cols && saysTransposed(s.first().Table)
		}
	}
	for range stages {
		for _, s := range stages {
			for _, o := range stages {
				if !settled[s] && settled[o] && (adjoins(s, o.side(true)) || adjoins(s, o.side(false))) {
					s.transposed, settled[s] = s.transposed != (!feeds(s, o) && !feeds(o, s)), true
				}
			}
		}
	}
}

// pull is positive for places that mostly have a demand, and negative for those that mostly have a supply that is no hub's capacity.
func (f *finder) pull(d *draft, places *table.Places) int {
	var demand, supply int
	for _, v := range f.VectorsNear(d.first().Table) {
		switch {
		case !v.Role.IsQuantity() || v.Line.Split == table.ByLanes || v.IsCapacity() || !v.Places.SharesNames(places) || 2*f.countGiven(v, places) <= places.Len():
		case v.Role.OfSource():
			supply = 1
		default:
			demand = 1
		}
	}
	return demand - supply
}

// stageOf returns the stage whose places a vector fits best. Of equals, a plant's number is the first's, and a hub's the last's.
func (f *finder) stageOf(d *draft, v *spec.Vector) (best int) {
	early := v.Role.OfSource() && v.Role != table.Throughput && !v.IsCapacity() || v.Line.Label.Hints(label.Making) ||
		len(v.Table.Names) > 0 && v.Table.Names[0].Label.Has(label.Origin)
	most := 0
	for i, s := range d.stages {
		places := s.side(v.Role.OfSource() || v.Role.OfEither())
		score := 4*f.countGiven(v, places) - 2*places.Len()
		if v.Places == places {
			return i
		}
		if i == 0 || score > most || score == most && !early {
			best, most = i, score
		}
	}
	return best
}
