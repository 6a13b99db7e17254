package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Check holds a plan against its problem: signs, order, capacities, ceilings, floors, stocks, each hub's balance,
// the choices and side constraints, and the totals and shortage that it claims.
// A plan with one level is held against central values.
// The error is the first fault, as a phrase like "ships −3 on Leeds → Cork".
func Check(p *model.Problem, plan *model.Plan) error { return checkWithin(p, plan, 0) }

// checkWithin is Check for quantities that may each be off by slack.
func checkWithin(p *model.Problem, plan *model.Plan, slack float64) error {
	levels := len(plan.Shortage)
	c := checker{p: p, plan: plan, instances: stated(p, levels)}
	c.tolerance = slack + 4*float64(levels)*transport.ScaleOf(c.instances...).Tolerance()
	for _, check := range []func() error{
		c.signs, c.lanes, c.minimums, c.stocks, c.places, c.sharedLanes, c.limits, c.lots, c.distances,
		c.openPlaces, c.singleSource, c.sameLaneThroughout, c.trucks, c.sideValues, c.sideConstraints, c.totals,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

type checker struct {
	p         *model.Problem
	plan      *model.Plan
	instances []*transport.Instance
	tolerance float64
}

// exceeds allows for rounding in the quantities and in their sums. NaN exceeds everything.
func (c *checker) exceeds(a, b float64) bool {
	const summing = 1e-13
	return !(a <= b+c.tolerance+summing*math.Abs(a))
}

func (c *checker) signs() error {
	last := -1
	for _, s := range c.plan.Shipments {
		if s.Lane <= last || s.Lane >= c.p.Lanes.Len() || len(s.Quantity) != len(c.instances) {
			return fmt.Errorf("lists lane %d, which is closed, repeated or lacks a level", s.Lane)
		}
		last = s.Lane
		if least := slices.Min(s.Quantity); c.exceeds(0, least) {
			return fmt.Errorf("ships %s on %s", words.Number(least), c.p.LaneName(s.Lane))
		}
	}
	return nil
}

func (c *checker) lanes() error {
	for _, s := range c.plan.Shipments {
		for k, in := range c.instances {
			if k > 0 && c.exceeds(s.Quantity[k-1], s.Quantity[k]) {
				return fmt.Errorf("ships %s on %s, which is out of order", words.Levels(s.Quantity), c.p.LaneName(s.Lane))
			}
			if in.Capacity != nil && c.exceeds(s.Quantity[k], in.Capacity[s.Lane]) {
				return fmt.Errorf("ships %s on %s%s, above its capacity of %s", words.Number(s.Quantity[k]),
					c.p.LaneName(s.Lane), words.AtLevel(k, len(c.instances)), words.Number(in.Capacity[s.Lane]))
			}
		}
	}
	return nil
}

func (c *checker) places() error {
	for k, in := range c.instances {
		shipped, received := make([]float64, len(in.Sources)), make([]float64, len(in.Destinations))
		for from, s := range bySource(c.p, c.plan.Shipments) {
			to := c.p.Lanes.To[s.Lane]
			shipped[from] += s.Quantity[k]
			received[to] += s.Quantity[k]
		}
		c.allowForStock(k, shipped, received)
		if err := c.hubs(k, shipped, received); err != nil {
			return err
		}
		for i, b := range in.Sources {
			if err := c.within(shipped[i], b, k, "from", func() string { return words.Source(c.p, i) }); err != nil {
				return err
			}
		}
		shortage := 0.0
		for j, b := range in.Destinations {
			if err := c.within(received[j], b, k, "to", func() string { return words.Destination(c.p, j) }); err != nil {
				return err
			}
			if c.exceeds(b.Want, received[j]) {
				shortage += b.Want - received[j]
			}
			if c.p.Destinations[j].ShortageCost != nil && outside(c.plan.Destinations[j].Left[k]-max(b.Want-received[j], 0), 0, 0, c.tolerance+1e-12*b.Want) {
				return fmt.Errorf("pays for another shortage than it leaves at %s", words.Destination(c.p, j))
			}
		}
		if claimed := c.plan.Shortage[k]; !(math.Abs(claimed-shortage) <= c.tolerance*float64(len(received))+1e-12*shortage) {
			return fmt.Errorf("leaves %s short, not the %s it claims", words.Number(shortage), words.Number(claimed))
		}
		if err := c.claimedBalances(k, shipped, received); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) within(moved float64, b transport.Bounds, k int, direction string, place func() string) error {
	if fault := c.breach(moved, b); fault != "" {
		return fmt.Errorf("ships %s %s %s%s, %s", words.Number(moved), direction, place(), c.atLevel(k), fault)
	}
	return nil
}

// breach says which of its bounds a quantity breaks, as "above its limit of 5". It is empty if it keeps to both.
func (c *checker) breach(quantity float64, b transport.Bounds) string {
	switch {
	case c.exceeds(quantity, b.Ceiling):
		return "above its limit of " + words.Number(b.Ceiling)
	case c.exceeds(b.Floor, quantity):
		return "below its floor of " + words.Number(b.Floor)
	}
	return ""
}

func (c *checker) totals() error {
	if len(c.plan.Totals) != len(c.p.Objectives) {
		return errors.New("lacks a total")
	}
	totals, costs := addUp(c.p, c.plan, Charges(c.p, c.plan))
	if err := c.addTariffs(totals, &costs); err != nil {
		return err
	}
	for o, claimed := range c.plan.Totals {
		for k, sum := range totals[o] {
			if math.IsInf(sum, 0) || !(math.Abs(sum-claimed[k]) <= 1e-9*(1+math.Abs(sum))) {
				return fmt.Errorf("adds up to %s, not the %s it claims", words.Number(sum), words.Number(claimed[k]))
			}
		}
	}
	return c.costs()
}

// costs checks that the kinds of cost make up the total.
func (c *checker) costs() error {
	costs, money := c.plan.Costs, c.p.MoneyObjective
	for k, total := range c.plan.Totals[money] {
		size := 1.0
		for _, kind := range kindsOf(&costs) {
			if len(*kind) != len(c.instances) {
				return errors.New("lacks a kind of cost")
			}
			size += math.Abs((*kind)[k])
		}
		others := costs.Handling[k] + costs.Fixed[k] + costs.Shortage[k] + costs.Purchase[k] + costs.Holding[k]
		sum := costs.Transport[k] + transport.Sign(c.p, money)*others
		if c.p.Priced {
			sum = costs.Revenue[k] - costs.Transport[k] - others
		}
		if outside(sum, total, total, 1e-9*size) {
			return fmt.Errorf("has costs that add up to %s, not to its total of %s", words.Number(sum), words.Number(total))
		}
	}
	return nil
}
