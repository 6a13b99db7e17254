package choice

import (
	"context"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/result"
)

const (
	// The reversals together get as much work as the plan took, or as mending needs, within these shares of the effort.
	leastReversalShare, mostReversalShare = 0.03, 0.3
	// nearEnough is the gap within which the total with every site open counts as known.
	nearEnough = 1e-3
	// These are the shares of the work that is left for mending the plan itself, and for a round of mending its reversals.
	planMendingShare, roundShare = 0.15, 0.6
	// mendingRounds bounds how often mending starts again because the plan has changed its sites.
	mendingRounds = 3
)

// bracket holds the best plan found among some, which may be nil, and a bound on their values.
// Where a facility location problem is exact, the candidate has its figures and no Plan.
type bracket struct {
	found *candidate
	bound float64
}

// explanation gathers what is known of the plans with each site closed and open. Its search holds the best plan of all.
type explanation struct {
	*search
	with    [][2]bracket
	allOpen bracket
	// Even a search with no work left takes a first look, and with very many sites those add up. The overdraft ends that.
	work, overdraft *effort.Meter
}

// Explain says what the choices save, and what reversing each site's would cost. It returns nil if there are no choices.
// If it comes across a plan that is better than one that was not proven best, the answer becomes that plan.
func (a *Answer) Explain(ctx context.Context) (*result.Choices, error) {
	s := a.search
	if s == nil || s.class == network.Flow {
		return nil, nil
	}
	first, firstBound, e := s.best, s.bound, s.newExplanation()
	if err := e.reverseSites(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	byCBC := s.cbc != nil && !s.overruled && s.best == first
	if s.best != first || s.bound != firstBound {
		if err := a.settle(ctx); err != nil {
			return nil, err
		}
	}
	return e.describe(byCBC), nil
}

func (s *search) newExplanation() *explanation {
	steps, unknown := s.settings.Effort*defaultSteps, bracket{bound: -inf}
	e := &explanation{search: s, with: slices.Repeat([][2]bracket{{unknown, unknown}}, len(s.sites)), allOpen: unknown}
	wanted := max(s.meter.Used(), leastReversalShare*steps)
	if !s.locatesExactly() {
		wanted = max(wanted, leastMendingSteps*float64(len(s.sites)*len(s.layers))*float64(s.Table.Len()))
	}
	e.work = s.meter.Extra(min(wanted, mostReversalShare*steps))
	e.overdraft = s.meter.Extra(e.work.Left() + float64(mostReversalShare*max(steps, defaultSteps)))
	return e
}

func (e *explanation) reverseSites() error {
	if len(e.sites) == 0 {
		return nil
	}
	e.record(e.best)
	first, allOpenSteps := e.best, e.work.Left()/5
	// The exact search starts from the plan, and moves its sites, by itself.
	mends := !e.locatesExactly()
	if mends {
		if err := e.mendReversals(); err != nil {
			return err
		}
	}
	mended := e.openIn(e.best.Plan)
	if e.maxOpen == len(e.sites) {
		all := slices.Repeat([]location.State{location.Opened}, len(e.sites))
		if err := e.prove(&e.allOpen, all, e.work.Part(allOpenSteps)); err != nil {
			return err
		}
	}
	err := e.eachReversal(e.work, func(b *bracket, held []location.State, meter *effort.Meter) error {
		if _, value := e.ends(*b); mends && value < inf && meter.Spent() {
			return nil
		}
		return e.prove(b, held, meter)
	})
	if err == nil && !slices.Equal(mended, e.openIn(e.best.Plan)) {
		err = e.mendReversals()
	}
	if err != nil || e.best == first {
		return err
	}
	// A closed site can at least stand idle beside the new plan.
	return e.eachReversal(e.work, func(b *bracket, held []location.State, _ *effort.Meter) error {
		e.learn(b, e.resume(b, held))
		return nil
	})
}

// eachReversal shares some work among the sites.
func (e *explanation) eachReversal(work *effort.Meter, search func(*bracket, []location.State, *effort.Meter) error) error {
	for site := 0; site < len(e.sites) && !e.overdraft.Spent(); site++ {
		if e.sites[site].KeptOpen {
			continue
		}
		b, held := e.reversal(site)
		// Most sites take little, so each may have more than an even share.
		share := min(2/float64(len(e.sites)-site), 1)
		if err := search(b, held, work.Part(share*work.Left())); err != nil {
			return err
		}
	}
	return nil
}

// mendPlan improves the plan until its sites stay, so that the reversals start from a good one. It returns a mender for them.
func (e *explanation) mendPlan() (m *mender, err error) {
	for range mendingRounds {
		if m, err = e.newMender(e.best.Plan); err != nil {
			return nil, err
		}
		whole := bracket{bound: e.bound}
		if err := e.mend(m, &whole, e.noneHeld(), e.work.Part(planMendingShare*e.work.Left())); err != nil {
			return nil, err
		}
		e.bound = whole.bound
		if slices.Equal(m.open, e.openIn(e.best.Plan)) || e.work.Spent() {
			break
		}
	}
	return m, nil
}

// mendReversals mends the plan and then each reversal, and those again if one of them gave a plan with other sites.
func (e *explanation) mendReversals() error {
	if e.overdraft.Spent() {
		return nil
	}
	m, err := e.mendPlan()
	if err != nil {
		return err
	}
	for range mendingRounds {
		before := e.openIn(e.best.Plan)
		err := e.eachReversal(e.work.Part(roundShare*e.work.Left()), func(b *bracket, held []location.State, meter *effort.Meter) error {
			return e.mend(m, b, held, meter)
		})
		if err != nil || slices.Equal(before, e.openIn(e.best.Plan)) {
			return err
		}
	}
	return nil
}

func (e *explanation) mend(m *mender, b *bracket, held []location.State, meter *effort.Meter) error {
	m.startFrom(e.structure, e.best.Plan)
	other := e.resume(b, held)
	err := m.mend(other, meter)
	e.learn(b, other)
	return err
}

func index(open bool) int {
	if open {
		return 1
	}
	return 0
}

// reversal returns what is known of the plans that differ from the best in a site, and the states that hold it so.
func (e *explanation) reversal(site int) (*bracket, []location.State) {
	held := e.noneHeld()
	if e.openIn(e.best.Plan)[site] {
		held[site] = location.Closed
		return &e.with[site][index(false)], held
	}
	held[site] = location.Opened
	return &e.with[site][index(true)], held
}

// record keeps a plan, which may be nil, wherever it is the best so far.
func (e *explanation) record(c *candidate) {
	if c == nil {
		return
	}
	for site, open := range e.openIn(c.Plan) {
		e.keep(&e.with[site][index(open)], c)
	}
	if e.beats(c, e.best) {
		e.best = c
	}
	// A reversal must not save money by leaving more short than the plan does. The bounds so far hold for fewer plans too.
	if e.exceeds(e.allowance, e.best.shortage) {
		bound := e.bound
		e.allow(e.best.shortage)
		e.bound = bound
	}
}

func (s *structure) keep(b *bracket, c *candidate) {
	if c != nil && s.beats(c, b.found) {
		b.found = c
	}
}

// resume starts a search with some sites held from what is known of it.
func (e *explanation) resume(b *bracket, held []location.State) *search {
	other := e.newSearch(held)
	other.bound = max(b.bound, e.bound)
	if b.found != nil && b.found.Plan != nil {
		other.best = b.found
	}
	other.offer(e.best.Plan)
	return other
}

// learn takes in the plan and the bound of a search.
func (e *explanation) learn(b *bracket, other *search) {
	b.bound = other.bound
	e.keep(b, other.best)
	e.record(other.best)
}

// locatesExactly reports whether the whole problem is one of facility location.
func (t *task) locatesExactly() bool { return len(t.locators) == 1 && t.locators[0].exact }

// prove runs the full search with some sites held.
func (e *explanation) prove(b *bracket, held []location.State, meter *effort.Meter) error {
	other := e.resume(b, held)
	if e.locatesExactly() {
		found := e.locators[0].solve(held, meter)
		if e.locatesExactly() && !below(found.Cost, e.best.value) {
			b.bound = max(found.Bound, other.bound)
			e.keep(b, other.best)
			if found.Cost < inf {
				e.keep(b, &candidate{shortage: e.allowance, value: found.Cost})
			}
			return meter.Context().Err()
		}
	}
	if !other.settled() {
		if err := other.improveOurselves(meter); err != nil {
			return err
		}
	}
	e.learn(b, other)
	return nil
}

// ends returns a bracket's bound and its best value, which is +Inf unless that plan leaves no more short than the best of all.
func (e *explanation) ends(b bracket) (bound, value float64) {
	bound = max(b.bound, e.bound)
	if b.found == nil || e.exceeds(b.found.shortage, e.best.shortage) {
		return bound, inf
	}
	return min(bound, b.found.value), b.found.value
}

func (e *explanation) describe(byCBC bool) *result.Choices {
	money := e.Network.Money
	choices := &result.Choices{Solver: "built-in"}
	if byCBC {
		choices.Solver = "CBC"
	}
	weight, sign := e.goal.Objectives[money], e.Network.Objectives[money].Sign()
	if weight == 0 {
		// Money only breaks ties, so the values say nothing of it.
		for k, w := range e.goal.Levels {
			choices.Total += float64(w * e.best.Totals[money][k])
		}
		for site, open := range e.openIn(e.best.Plan) {
			choices.Sites = append(choices.Sites, result.Site{Source: e.sites[site].source(), Open: open, Bound: -sign * inf})
		}
		return choices
	}
	total := func(value float64) float64 { return sign * value / weight }
	choices.Total = total(e.best.value)
	if bound, value := e.ends(e.allOpen); value < inf && value-bound <= nearEnough*math.Abs(value) {
		choices.AllOpen = new(total(value))
	}
	for site, open := range e.openIn(e.best.Plan) {
		bound, value := e.ends(e.with[site][index(!open)])
		if e.sites[site].KeptOpen {
			bound = inf
		}
		described := result.Site{Source: e.sites[site].source(), Open: open, Bound: total(bound), Impossible: math.IsInf(bound, 1)}
		if value < inf {
			described.Reversed, described.Proven = new(total(value)), !below(bound, value)
			if described.Proven {
				described.Bound = *described.Reversed
			}
		}
		choices.Sites = append(choices.Sites, described)
	}
	return choices
}
