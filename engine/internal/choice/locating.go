package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
)

// locators holds the facility location problems that relax a task's. Either may be nil.
type locators struct {
	split, single *locator
	made          bool
}

func (l locators) any() bool { return l.split != nil || l.single != nil }

// exact returns the locator that is the whole problem, or nil.
func (l locators) exact() *locator {
	switch {
	case l.split == nil && l.single != nil && l.single.exact:
		return l.single
	case l.single == nil && l.split != nil && l.split.exact:
		return l.split
	}
	return nil
}

// locateAll takes bounds and choices from the locators. Without hubs the single one is enough. With them it only
// estimates the way to its rows, so the split one goes first, and its plan gives the single one its prices and its start.
func (s *search) locateAll(large bool, meter *effort.Meter) error {
	l, isFirst := &s.locators, !s.locators.made
	if isFirst && !s.passesOn {
		if err := s.makeSingleLocator(); err != nil {
			return err
		}
	}
	if l.made = true; isFirst && l.single == nil {
		l.split = s.splitLocator()
	}
	if l.split != nil {
		share := s.locatorShare(l.split, large)
		if large && s.passesOn && s.singleSourcesAll() {
			share /= 2
		}
		if err := s.locate(l.split, meter.Part(share*meter.Left())); err != nil {
			return err
		}
	}
	if isFirst && s.passesOn {
		if err := s.makeSingleLocator(); err != nil {
			return err
		}
	}
	if l.single == nil || s.settled() {
		return nil
	}
	return s.locate(l.single, meter.Part(s.locatorShare(l.single, large)*meter.Left()))
}

// locatorShare returns a locator's share of the work that is left: most of it where the program would do no better.
func (s *search) locatorShare(l *locator, large bool) float64 {
	switch {
	case large:
		return 0.9
	case l.exact && len(s.layers) == 1 && !s.passesOn:
		return 0.85
	}
	return 0.2
}

// makeSingleLocator prices it around the best plan, or with every site open. It makes none unless each demand must come by one arc.
func (s *search) makeSingleLocator() error {
	if !s.singleSourcesAll() {
		return nil
	}
	hasStart := s.passesOn && s.within()
	open := slices.Repeat([]bool{true}, len(s.sites))
	if hasStart {
		open = s.openIn(s.best.Plan)
	}
	single, err := s.newPricedLocator(open)
	if single == nil {
		return err
	}
	if hasStart {
		single.StartFrom(open, single.lanesOf(s.structure, s.best.Plan))
	}
	s.locators.single = single.locator
	return nil
}

// locate takes a bound and a set of choices from a facility location problem.
func (s *search) locate(l *locator, meter *effort.Meter) error {
	found := l.solve(s.held, meter)
	if err := meter.Context().Err(); err != nil {
		return err
	}
	s.bound = max(s.bound, found.Bound)
	if found.Open == nil && found.Lanes == nil {
		return nil
	}
	open := slices.Clone(found.Open)
	if l.arcs == nil {
		return s.tryChoices(s.opening(open))
	}
	// It knows nothing of the sites that supply its rows.
	for arc, row := range s.from {
		if site := s.siteOfRow(row); site != none && !s.delivers(arc) && s.held[site] != location.Closed {
			open[site] = true
		}
	}
	c, arcs := s.opening(open), nones(s.Table.Columns)
	for _, lane := range found.Lanes {
		arcs[s.Table.To[l.arcs[lane]]] = l.arcs[lane]
	}
	s.serveBy(c, arcs, nil)
	return s.tryChoices(c)
}
