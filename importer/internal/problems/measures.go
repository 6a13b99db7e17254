package problems

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// measure is the series that give one number for each lane together: its low and high ends, or its value for each product.
type measure struct {
	// Series is the first of the members.
	*facts.Series
	members []*facts.Series
	title   facts.Title
}

func (m *measure) leaveOut(reason string) {
	for _, s := range m.members {
		s.LeftOut = reason
	}
}

// measures returns the series of lanes that may be part of a problem, as measures.
func (f *finder) measures() (measures []*measure) {
	all := slices.DeleteFunc(slices.Clone(f.Lanes), func(s *facts.Series) bool { return !s.Role.OfLane() || f.taken[s.Table] })
	used := map[*facts.Series]bool{}
	for i, s := range all {
		if used[s] || f.ctx.Err() != nil {
			continue
		}
		m := &measure{s, []*facts.Series{s}, s.Title}
		for k, last := i+1, i; k < min(len(all), last+keys.Reach); k++ {
			if o := all[k]; !used[o] && o.Role == s.Role && f.lacks(m, o) && s.Alike(o) {
				m.members, last = append(m.members, o), k
			}
		}
		m.settle()
		for _, member := range m.members {
			used[member] = true
		}
		measures = append(measures, m)
	}
	return measures
}

// lacks reports whether a series gives a measure for a band, a bound, a product or a period that it does not have yet.
func (f *finder) lacks(m *measure, s *facts.Series) bool {
	if m.Band != nil || s.Band != nil {
		ofOneCard := m.Table == s.Table || m.IsMatrix() && m.Sheet() == s.Sheet()
		return m.Band != nil && s.Band != nil && ofOneCard
	}
	sameSubject := m.title.Subject == s.Title.Subject
	ofProducts := m.Only(keys.Product) != "" && s.Only(keys.Product) != ""
	if sameSubject && (ofProducts || f.arePartsByPeriod(m.Series, s)) {
		return !slices.ContainsFunc(m.members, func(o *facts.Series) bool {
			keyedAlike := o.RunsOverPeriods() == s.RunsOverPeriods() && hasPeriods(o) == hasPeriods(s)
			samePeriods := keyedAlike && o.Only(keys.Period) == s.Only(keys.Period)
			return o.Only(keys.Product) == s.Only(keys.Product) && samePeriods && o.Bound == s.Bound
		})
	}
	return !m.hasBound(s.Bound) && m.isTitledLike(s)
}

func (m *measure) hasBound(bound label.Bound) bool {
	return slices.ContainsFunc(m.members, func(s *facts.Series) bool { return s.Bound == bound })
}

// isTitledLike reports whether a series has the measure's title, apart from its bound.
func (m *measure) isTitledLike(s *facts.Series) bool {
	own, other := m.title, s.Title
	switch {
	case own.Name != "" && other.Name != "":
		return label.Parse(own.Name).Stem == label.Parse(other.Name).Stem
	case m.Bound == label.Whole:
		return own.Stated() && own.SameAs(other) // "Cost" may be the middle of "Low" and "High"; a block with no title may be anything
	case s.Bound == label.Whole:
		return other.Stated() && own.SameAs(other)
	}
	followsDirectly := m.Sheet() == s.Sheet() && len(m.members) == 1 && other.Name == ""
	return own.SameAs(other) || followsDirectly
}

// settle keeps a series without a bound only as the middle of the others.
func (m *measure) settle() {
	onlyEnds := m.hasBound(label.Low) && m.hasBound(label.High) && !m.hasBound(label.Likely)
	isMiddle := m.hasBound(label.Deviation) || onlyEnds
	if m.hasBound(label.Whole) && !isMiddle {
		m.members = slices.DeleteFunc(m.members, func(s *facts.Series) bool { return (s.Bound == label.Whole) != (m.Bound == label.Whole) })
	}
	// (min) and (max) were the ends, unless every title has the same.
	if slices.ContainsFunc(m.members, func(s *facts.Series) bool { return s.Title.Sense != m.title.Sense }) {
		m.title.Sense = label.Unstated
	}
}
