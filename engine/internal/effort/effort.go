// Package effort limits a search by counting its work, so that the answer never depends on the clock.
package effort

import "context"

// Meter counts steps, each about one pass through an inner loop. It is not safe for concurrent use.
type Meter struct {
	ctx context.Context
	// used is shared with the meters that this one is a part of.
	used         *int64
	start, limit int64
}

// New returns a meter that allows so many steps, or fewer if ctx ends.
func New(ctx context.Context, steps float64) *Meter {
	return &Meter{ctx: ctx, used: new(int64), limit: int64(min(steps, 1<<61))}
}

// Spend counts steps.
func (m *Meter) Spend(steps int) { *m.used += int64(steps) }

// Spent reports whether the work must stop.
func (m *Meter) Spent() bool { return *m.used >= m.limit || m.ctx.Err() != nil }

// Used returns the steps counted since the meter was made.
func (m *Meter) Used() float64 { return float64(*m.used - m.start) }

// Left returns the steps that are still allowed.
func (m *Meter) Left() float64 { return float64(max(m.limit-*m.used, 0)) }

// Part returns a meter for at most so many of the steps that are left. What it counts, m counts too.
func (m *Meter) Part(steps float64) *Meter { return m.Extra(min(steps, m.Left())) }

// Extra is like Part, but may pass m's limit: it is for finishing what has been found.
func (m *Meter) Extra(steps float64) *Meter {
	return &Meter{ctx: m.ctx, used: m.used, start: *m.used, limit: *m.used + int64(min(steps, 1<<61))}
}

// Context returns the context that can end the work.
func (m *Meter) Context() context.Context { return m.ctx }
