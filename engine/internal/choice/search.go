package choice

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/cbc"
	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	// rounding is the share by which a plan must be better to count as better.
	rounding = 1e-9
	// largeProgram is the number of shipments, over all levels, from which a tree of linear programs gets nowhere.
	largeProgram = 60_000
	// secondOpinion is the share of the usual work that goes into checking CBC's claim that nothing is better.
	secondOpinion = 0.02
)

// task is what the searches for one goal share.
type task struct {
	*structure
	class    network.Class
	settings Settings
	meter    *effort.Meter
	cbc      *cbc.Solver
	// relaxed is the flow's plan, or nil if that is unbounded, which says so.
	relaxed   *model.Plan
	unbounded error

	// The searches are among the plans whose ranked shortage, added over the layers, is within allowance. None has less than least.
	allowance, least float64
	// These are for the current allowance, and are made when first needed.
	locators []*locator
	program  *formulation
}

// candidate is a plan that has passed the check.
type candidate struct {
	*model.Plan
	shortage, value float64
}

// search looks for the best plan with some sites held open or closed.
type search struct {
	*task
	held []location.State
	best *candidate
	// No plan within the allowance has a value below bound, which is +Inf if there is no such plan.
	bound float64
	// overruled is set if our own search found a better plan than CBC.
	overruled bool
}

func (t *task) newSearch(held []location.State) *search {
	if held == nil {
		held = t.noneHeld()
	}
	return &search{task: t, held: held, bound: -inf}
}

// noneHeld leaves every site free that the network itself does not keep open.
func (s *structure) noneHeld() []location.State {
	held := make([]location.State, len(s.sites))
	for i, site := range s.sites {
		if site.KeptOpen {
			held[i] = location.Opened
		}
	}
	return held
}

func (s *structure) shortage(chosen *model.Plan) float64 {
	return plan.RankedShortage(s.Problem, chosen) / float64(len(s.goal.Levels)/len(s.layers))
}

// exceeds compares shortages. A plan overlooks what is within the tolerance at each place and level, and must not win by that.
func (s *structure) exceeds(shortage, other float64) bool {
	return shortage > other+float64(s.tolerance*float64(len(s.layers)*s.demands))+float64(1e-12*other)
}

func below(value, other float64) bool {
	return value < other && (math.IsInf(other, 1) || other-value > rounding*math.Abs(other))
}

func (s *structure) beats(a, b *candidate) bool {
	return b == nil || s.exceeds(b.shortage, a.shortage) || (!s.exceeds(a.shortage, b.shortage) && below(a.value, b.value))
}

// judge returns nil for a plan that is missing, fails the check or moves a site that is held.
func (s *search) judge(chosen *model.Plan) *candidate {
	if chosen == nil || plan.Check(s.Problem, chosen) != nil {
		return nil
	}
	for site, open := range s.openIn(chosen) {
		if s.held[site] != location.Free && open != (s.held[site] == location.Opened) {
			return nil
		}
	}
	s.meter.Spend(300*len(chosen.Shipments)*len(s.goal.Levels) + 10*len(s.layers)*s.Table.Len())
	return &candidate{Plan: chosen, shortage: s.shortage(chosen), value: s.goal.Value(s.Problem, chosen)}
}

// offer keeps a plan if it is valid and as good as any so far: the later ways break ties better.
// Sites that it leaves idle are closed, as far as they may be.
func (s *search) offer(chosen *model.Plan) *candidate {
	c := s.judge(s.withoutIdleSites(chosen))
	if c != nil && (s.best == nil || !s.beats(s.best, c)) {
		s.best = c
	}
	return c
}

// withoutIdleSites opens the sites that ship, are held open or pay to be, and then the cheapest others up to min-open.
func (s *search) withoutIdleSites(chosen *model.Plan) *model.Plan {
	if chosen == nil || len(s.sites) == 0 {
		return chosen
	}
	if s.otherCounts {
		return chosen // an idle site may be open for the sake of one of those
	}
	ships := make([]bool, len(s.sites))
	if s.conditional {
		ships = s.openIn(s.Reopen(chosen, nil, chosen.Side)) // a site that only stores goods is not idle
	}
	for _, shipment := range chosen.Shipments {
		if site := s.siteOfRow(s.from[s.Arc(&shipment)]); site != none {
			ships[site] = true
		}
	}
	var open, idle []int
	for site := range s.sites {
		if ships[site] || s.held[site] == location.Opened {
			open = append(open, s.sites[site].source())
		} else if s.held[site] == location.Free {
			idle = append(idle, site)
		}
	}
	for _, site := range sortedBy(idle, func(site int) float64 { return s.siteCost(s.goal, site) }) {
		if len(open) < s.minOpen || (len(open) < s.maxOpen && s.siteCost(s.goal, site) < 0) {
			open = append(open, s.sites[site].source())
		}
	}
	reopened := s.Reopen(chosen, open, chosen.Side)
	if s.conditional && plan.Check(s.Problem, reopened) != nil {
		return chosen // a site that was opened to stand idle lacks its minimum stock
	}
	return reopened
}

// within reports whether the best plan keeps to the allowance.
func (s *search) within() bool { return s.best != nil && !s.exceeds(s.best.shortage, s.allowance) }

// settled reports whether nothing better is left to find within the allowance.
func (s *search) settled() bool {
	return math.IsInf(s.bound, 1) || (s.within() && !below(s.bound, s.best.value))
}

func (s *search) proven() bool { return s.settled() && !s.exceeds(s.best.shortage, s.least) }

func (s *search) allow(shortage float64) {
	s.allowance, s.bound, s.locators, s.program = shortage, -inf, nil, nil
}

// run leaves best nil only if it has proven that there is no plan.
func (s *search) run() error {
	if s.relaxed != nil {
		s.least = s.shortage(s.relaxed)
	}
	s.allow(s.least)
	if err := s.tryStart(); err != nil {
		return err
	}
	err := s.improve(s.meter)
	if err == nil && !s.within() {
		effort := s.settings.Effort
		if s.best == nil {
			effort = max(effort, 1) // a low effort asks for a rough plan, not for none
		}
		var possible bool
		if possible, err = s.lessenShortage(s.meter.Extra(effort * defaultSteps / 2)); err != nil || !possible {
			return err
		}
		err = s.improve(s.meter.Extra(s.settings.Effort * defaultSteps / 2))
	}
	if err == nil && len(s.Network.Objectives) > 1 {
		err = s.breakTies()
	}
	if err != nil {
		return err
	}
	return s.meter.Context().Err()
}

// tryStart takes the plan to start from if it is valid, and ships afresh from its sites.
func (s *search) tryStart() error {
	if s.Start == nil {
		return nil
	}
	s.offer(s.Start)
	if len(s.sites) == 0 {
		return nil
	}
	return s.tryChoices(s.opening(s.openIn(s.Start)))
}

// improve looks for the best plan within the allowance.
func (s *search) improve(meter *effort.Meter) error {
	if s.cbc != nil {
		return s.improveByCBC(meter)
	}
	return s.improveOurselves(meter)
}

func (s *search) improveOurselves(meter *effort.Meter) error {
	shipments := len(s.layers) * s.Table.Len()
	large := shipments >= largeProgram
	if err := s.locateAll(large, meter); err != nil || s.settled() {
		return err
	}
	if err := s.tryQuickPlans(meter.Part(meter.Left() / 10)); err != nil || s.settled() {
		return err
	}
	if large && len(s.locators) > 0 && s.within() && meter.Left() < defaultSteps*float64(shipments)/largeProgram {
		return nil // the program would not get far enough to do better
	}
	if s.sifts() {
		return s.improveBySifting(meter)
	}
	if err := s.solveProgram(meter); err != nil || s.within() || s.settled() {
		return err
	}
	return s.divideLimits()
}

// improveBySifting leaves a problem whose quick plans fall short of the allowance until its least shortage is known.
func (s *search) improveBySifting(meter *effort.Meter) error {
	if s.best == nil {
		if err := s.divideLimits(); err != nil || !s.within() {
			return err
		}
	}
	solution, err := s.siftAll(false, meter.Extra(linearShare*meter.Left()))
	s.bound = max(s.bound, solution.Bound)
	return err
}
