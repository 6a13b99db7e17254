package study

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// withSites returns a variant in which just the named sites are open, with its statuses applied.
// It returns nil if the variant's own statuses or counts rule that out.
func withSites(variant *model.Problem, open map[string]bool) *model.Problem {
	p, isSite := ApplyStatuses(variant).Copy(), map[string]bool{}
	for i := range p.Sources {
		switch s := &p.Sources[i]; {
		case s.FixedCost == nil:
		case open[s.Name]:
			isSite[s.Name], s.Status = true, model.KeptOpen
		case s.Status == model.KeptOpen:
			return nil
		}
	}
	if len(isSite) < len(open) {
		return nil // one is closed throughout
	}
	if len(open) < p.MinOpen || p.MaxOpen != nil && len(open) > *p.MaxOpen {
		return nil
	}
	shutOtherSites(p, func(name string) bool { return open[name] }, len(open))
	return p
}

// shutOtherSites leaves no room for more sites than the count of those that may open. It takes the others' lanes
// away too, so that the flow that a search starts from already knows of it.
func shutOtherSites(p *model.Problem, mayOpen func(name string) bool, count int) {
	isShut := func(s model.Source) bool { return s.FixedCost != nil && !mayOpen(s.Name) }
	if !slices.ContainsFunc(p.Sources, isShut) {
		return
	}
	capacities := make([]float64, p.Lanes.Len())
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end && !isShut(p.Sources[i]); lane++ {
			capacities[lane] = centralAt(&p.Capacity, lane, math.Inf(1))
		}
	}
	p.Capacity, p.MaxOpen = uncertain.ExactSeries(capacities), &count
}
