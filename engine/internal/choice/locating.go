package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
)

// makeLocators adds the split locator where there is no single one, or where that one only estimates the way to its rows.
// Demands that may be split get a single one too if the split one needs a linear program for each set of sites: it finds good sites sooner.
func (t *task) makeLocators() error {
	t.locators = []*locator{}
	if t.singleSourcesAll() || len(t.sites) > 0 && t.limitsLinks() {
		single, err := t.newPricedLocator(slices.Repeat([]bool{true}, len(t.sites)))
		if err != nil {
			return err
		}
		if single != nil {
			t.locators = append(t.locators, single.locator)
		}
	}
	if len(t.locators) > 0 && !t.passesOn && t.singleSourcesAll() {
		return nil
	}
	if l := t.splitLocator(); l != nil {
		t.locators = append(t.locators, l)
	}
	return nil
}

// locateAll takes bounds and choices from the locators. They get most of the work where the program would do no better.
func (s *search) locateAll(large bool, meter *effort.Meter) error {
	isFirst := s.locators == nil
	if isFirst {
		if err := s.makeLocators(); err != nil {
			return err
		}
	}
	for i, l := range s.locators {
		share := 0.2
		switch {
		case l.onlySuggests:
			share = 0.1
		case large:
			share = 0.9 / float64(len(s.locators)-i)
		case l.exact && len(s.layers) == 1 && !s.passesOn:
			share = 0.85
		}
		if isFirst && i > 0 && s.within() {
			l.StartFrom(s.openIn(s.best.Plan), nil)
		}
		if err := s.locate(l, meter.Part(share*meter.Left())); err != nil || s.settled() {
			return err
		}
	}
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
	if l.onlySuggests {
		return s.tryChoices(s.opening(open))
	}
	c, arcs := s.opening(open), nones(s.Table.Columns)
	for _, lane := range found.Lanes {
		arcs[s.Table.To[l.arcs[lane]]] = l.arcs[lane]
	}
	s.serveBy(c, arcs, nil)
	return s.tryChoices(c)
}
