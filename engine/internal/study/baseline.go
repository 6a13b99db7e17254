package study

import (
	"context"
	"fmt"
	"slices"
	"sort"

	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Baseline plans today's way of serving the base's demand, and compares the plan with it. Base is the base
// at central values, and ordered is the plan for all levels, whose sites are the ones recommended.
func (pl *Planner) Baseline(ctx context.Context, base, ordered *result.Outcome) *result.Baseline {
	b := &result.Baseline{Planned: *base}
	if base.Plan != nil && ordered.Plan != nil && !slices.Equal(base.OpenSites(), ordered.OpenSites()) {
		if kept := pl.keepingSites(ctx, pl.base, ordered); kept != nil {
			b.Planned = *kept
		}
	}
	shipments := matchShipments(pl.base)
	b.Priced = priceShipments(pl.base, shipments)
	b.Paid, b.PaidFor = sumPaid(pl.base.Today)
	if reason := lackOfRates(shipments); reason != "" {
		b.Today = result.Outcome{Problem: pl.base, Reason: reason}
		return b
	}

	t := newToday(pl.base, shipments)
	b.Listed, b.OverLimits = len(t.listed), t.overLimits
	if b.Today = pl.planToday(ctx, t); b.Today.Plan == nil {
		return b
	}
	b.ExtraSites = slices.DeleteFunc(b.Today.OpenSites(), t.mayOpen)
	if b.Planned.Plan == nil {
		return b
	}
	b.Moves = moves(&b.Today, &b.Planned)
	if !hasMoreShortage(&b.Today, &b.Planned) && !hasMoreShortage(&b.Planned, &b.Today) {
		b.Saving = new(gain(&b.Planned, &b.Today))
	}
	return b
}

func sumPaid(shipments []model.ActualShipment) (paid *float64, count int) {
	total := 0.0
	for _, s := range shipments {
		if s.Paid != nil {
			total, count = total+*s.Paid, count+1
		}
	}
	if count == 0 {
		return nil, 0
	}
	return &total, count
}

// lackOfRates says which of today's lanes have no rate, or returns "".
func lackOfRates(shipments []matchedShipment) string {
	const mostNamed = 3
	var names []string
	seen := map[string]bool{}
	for _, s := range shipments {
		if name := s.name(); len(s.lanes) == 0 && !seen[name] {
			seen[name], names = true, append(names, name)
		}
	}
	switch {
	case len(shipments) == 0:
		return "All of today's shipments are 0."
	case len(names) == 0:
		return ""
	case len(names) > mostNamed:
		names = append(names[:mostNamed], fmt.Sprintf("%s more", words.Count(len(names)-mostNamed)))
	}
	return "Today's shipments use lanes that have no rate: " + words.List(names) + ". Give each a rate, or correct its names."
}

// planToday has the listed customers take their demand even where a shortage would cost less, unless that cannot be done.
func (pl *Planner) planToday(ctx context.Context, t *today) result.Outcome {
	if firm := t.withFirmDemand(); firm != nil {
		if outcome := pl.planWithFewestSites(ctx, t, firm); !outcome.Infeasible {
			return outcome
		}
	}
	return pl.planWithFewestSites(ctx, t, t.p)
}

// planWithFewestSites opens as few sites beside today's as the least shortage needs.
func (pl *Planner) planWithFewestSites(ctx context.Context, t *today, variant *model.Problem) result.Outcome {
	solve := func(p *model.Problem) result.Outcome {
		c := plan.Compile(p)
		t.pin(c.Network)
		outcome := pl.solve(ctx, c, nil)
		if outcome.Plan != nil && !t.keepsToShares(outcome.Plan) {
			return result.Outcome{Problem: p, Reason: "It could not be planned: the plan that was found does not keep to today's shares."}
		}
		return outcome
	}
	withAll := ApplyStatuses(variant)
	withOwn := withAll.Copy()
	shutOtherSites(withOwn, t.mayOpen, t.sites+len(t.unlisted))
	own := solve(withOwn)
	if lacksSites := own.Infeasible || own.Plan != nil && own.Shortage() > 0; !lacksSites || !t.hasOtherSites(withAll) {
		return own
	}
	best := solve(withAll)
	if best.Plan == nil || own.Plan != nil && !hasMoreShortage(&own, &best) {
		return own
	}
	if len(t.unlisted) > 0 {
		return best // a count of the sites would shut some of those, and so overstate the saving
	}
	leastShort := best
	sort.Search(len(best.OpenSites())-t.sites-1, func(k int) bool {
		limited := withAll.Copy()
		limited.MaxOpen = new(t.sites + 1 + k)
		outcome := solve(limited)
		isEnough := outcome.Plan != nil && !hasMoreShortage(&outcome, &leastShort)
		if isEnough {
			best = outcome
		}
		return isEnough
	})
	return best
}
