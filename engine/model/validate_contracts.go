package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// validateContractShape checks that the bands and the distances match the lanes.
func (p *Problem) validateContractShape() error {
	lanes := p.Lanes.Len()
	if count := len(p.Distances); count != 0 && count != lanes {
		return fmt.Errorf("there are %d distances for %d lanes", count, lanes)
	}
	for i, b := range p.Bands {
		if b.Lane < 0 || b.Lane >= lanes {
			return fmt.Errorf("band %d is for lane %d, and there is no such lane", i, b.Lane)
		}
		if i > 0 && b.Lane < p.Bands[i-1].Lane {
			return errors.New("the bands must be listed by rising lane")
		}
	}
	return nil
}

// checkContracts checks the limits, the discounts, the bands and the maximum distance.
func (p *Problem) checkContracts() error {
	var faults []error
	for i := range p.Limits {
		faults = append(faults, p.checkLimit(i))
	}
	for i := range p.Discounts {
		faults = append(faults, p.checkFields(OfDiscount, i, &p.Discounts[i]))
	}
	return errors.Join(append(faults, p.checkDiscounts(), p.checkBands(), p.checkFreightRates(), p.checkDistances())...)
}

func (l *Limit) label() string { return "the limit on " + l.Title() }

func (d *Discount) label() string { return "the discount on " + d.Title() }

func (p *Problem) checkLimit(i int) error {
	l := &p.Limits[i]
	lanes, err := p.checkedLanes(l.Where, l)
	if err := cmp.Or(err, p.checkFields(OfLimit, i, l)); err != nil {
		return err
	}
	if l.Trucks == nil {
		return nil
	}
	if trucks := l.Trucks.Low(); trucks != math.Round(trucks) {
		return fmt.Errorf("%s has %v trucks available: give a whole number", l.Title(), l.Trucks)
	}
	hasTrucks := func(lane int) bool { return p.TruckCapacity.Len() > 0 && p.TruckCapacity.At(lane).High() > 0 }
	if !slices.ContainsFunc(lanes, hasTrucks) {
		return fmt.Errorf("%s has a number of trucks available, but none of its lanes goes by whole trucks: give them a truck capacity", l.Title())
	}
	return nil
}

// checkedLanes returns the lanes of a selection, of which there must be some.
func (p *Problem) checkedLanes(where Selection, owner labelled) ([]int, error) {
	lanes, err := p.SelectLanes(where)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", owner.label(), err)
	}
	if len(lanes) == 0 {
		return nil, fmt.Errorf("%s selects no lane: name a place, a lane or a carrier that has one", owner.label())
	}
	return lanes, nil
}

// checkDiscounts makes sure that the discounts on a lane leave some of its freight to pay.
func (p *Problem) checkDiscounts() error {
	if len(p.Discounts) == 0 {
		return nil
	}
	const rounding = 1e-12
	off := make([]float64, p.Lanes.Len())
	for _, tiers := range p.Tiers() {
		first, best := &p.Discounts[tiers[0]], 0.0
		lanes, err := p.checkedLanes(first.Where, first)
		if err != nil {
			return err
		}
		for _, tier := range tiers {
			best = max(best, min(p.Discounts[tier].Share.High(), 1))
		}
		for _, lane := range lanes {
			if off[lane] += best; off[lane] >= 1-rounding {
				return fmt.Errorf("the discounts on %s add up to 100%% or more: lower them, or leave that lane out of one", p.LaneName(lane))
			}
			if err := p.checkFreightRate(p.Objectives[p.MoneyObjective].Rates.At(lane), lane, "a discount"); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Problem) checkBands() error {
	for i, b := range p.Bands {
		if err := p.checkFields(OfBand, i, &laneOf{p, b.Lane}); err != nil {
			return err
		}
		below := 0.0
		if i > 0 && p.Bands[i-1].Lane == b.Lane {
			below = p.Bands[i-1].From.Low()
		}
		if b.From.Low() <= below {
			return fmt.Errorf("the bands of %s must start above 0, each above the last: one starts at %v", p.LaneName(b.Lane), b.From)
		}
		if err := p.checkFreightRate(p.Objectives[p.MoneyObjective].Rates.At(b.Lane), b.Lane, "bands"); err != nil {
			return err
		}
	}
	for _, group := range p.SharedLanes {
		for _, lane := range group[1:] {
			if !p.haveSameEdges(group[0], lane) {
				return fmt.Errorf("the products that share %s must have the same bands, which count for their sum", p.LaneName(group[0]))
			}
		}
	}
	return nil
}

func (p *Problem) haveSameEdges(lane, other int) bool {
	first, end := p.BandsOf(lane)
	otherFirst, otherEnd := p.BandsOf(other)
	return slices.EqualFunc(p.Bands[first:end], p.Bands[otherFirst:otherEnd], func(a, b Band) bool { return a.From.Equal(b.From) })
}

// checkFreightRates makes sure that what bands, minimum charges and discounts change is a cost.
func (p *Problem) checkFreightRates() error {
	money := &p.Objectives[p.MoneyObjective]
	if p.HasTariffs() && money.Maximize && !p.Priced {
		return errors.New("bands, minimum charges and discounts change freight, but the rates here are maximised: give the rates as costs, with sell prices")
	}
	for lane := range p.MinCharge.Len() {
		if p.MinCharge.At(lane).High() == 0 {
			continue
		}
		if err := p.checkFreightRate(money.Rates.At(lane), lane, "a minimum charge"); err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) checkFreightRate(rate uncertain.Number, lane int, term string) error {
	if rate.Low() < 0 {
		return fmt.Errorf("%s has %s, so its rate must be 0 or more: it is %v", p.LaneName(lane), term, rate)
	}
	return nil
}

func (p *Problem) checkDistances() error {
	if p.MaxDistance == nil {
		return nil
	}
	if !(*p.MaxDistance >= 0) {
		return errors.New("max-distance must be 0 or more")
	}
	if len(p.Distances) == 0 {
		return errors.New("max-distance needs the lanes' distances: add a Distance column, or the places' coordinates")
	}
	isHub := p.hubDestinations()
	for lane, distance := range p.Distances {
		if math.IsNaN(distance) && !isHub[p.Lanes.To[lane]] {
			return fmt.Errorf("max-distance needs the distance of %s: give it, or the coordinates of its two ends", p.LaneName(lane))
		}
	}
	for _, group := range p.SharedLanes {
		differs := func(lane int) bool { return cmp.Compare(p.Distances[lane], p.Distances[group[0]]) != 0 }
		if slices.ContainsFunc(group, differs) {
			return fmt.Errorf("the products that share %s must state the same distance", p.LaneName(group[0]))
		}
	}
	return nil
}

// checkExact is for a quantity at which terms change. A plan reaches it or not, so it cannot be uncertain.
func checkExact(n *uncertain.Number, what string, owner labelled) error {
	if n.Kind() != uncertain.KindExact {
		return fmt.Errorf("the %s of %s is %v: it must be an exact number", what, owner.label(), n)
	}
	return checkQuantity(n, false, what, owner)
}

func checkShare(n *uncertain.Number, what string, owner labelled) error {
	if n.Kind() != uncertain.KindExact || !(0 <= n.Low() && n.Low() <= 1) {
		return fmt.Errorf("the %s of %s is %v: it must be an exact share from 0%% to 100%%", what, owner.label(), n)
	}
	return nil
}
