package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// validateNetworkShape checks that hubs, groups of lanes and a Solver model's terms refer to things that exist.
func (p *Problem) validateNetworkShape() error {
	lanes := p.Lanes.Len()
	if count := len(p.Modes); count != 0 && count != lanes {
		return fmt.Errorf("there are %d carriers for %d lanes", count, lanes)
	}
	for _, f := range OfLane.Fields() {
		if count := f.Series(p).Len(); count != 0 && count != lanes {
			return fmt.Errorf("the %s is given %d times for %d lanes", f.Name, count, lanes)
		}
	}
	switch {
	case p.TruckCost.Len() != p.TruckCapacity.Len():
		return errors.New("a cost per truck needs a truck capacity, and the other way round")
	case p.MoneyObjective < 0 || p.MoneyObjective >= len(p.Objectives):
		return fmt.Errorf("MoneyObjective is %d, and there are %d objectives", p.MoneyObjective, len(p.Objectives))
	case p.MoneyObjective != 0 && (p.Priced || p.Side != nil):
		return errors.New("with prices or a Solver model, the first objective is the one that is money")
	case p.MinOpen < 0 || p.MaxOpen != nil && *p.MaxOpen < 0:
		return errors.New("min-open and max-open must be 0 or more")
	}
	return cmp.Or(p.validateHubShape(), p.validateGroupShape(), p.validateSide(), p.validateContractShape())
}

func (p *Problem) validateHubShape() error {
	if len(p.Hubs) == 0 {
		return nil
	}
	rows, columns := make([]bool, len(p.Sources)), make([]bool, len(p.Destinations))
	for h, hub := range p.Hubs {
		if hub.Source < 0 || hub.Source >= len(rows) || hub.Destination < 0 || hub.Destination >= len(columns) {
			return fmt.Errorf("hub %d pairs source %d with destination %d, and there is no such place", h, hub.Source, hub.Destination)
		}
		if rows[hub.Source] || columns[hub.Destination] {
			return fmt.Errorf("%s is in two hubs: a source or a destination can be in one only", p.SourceName(hub.Source))
		}
		rows[hub.Source], columns[hub.Destination] = true, true
	}
	return nil
}

func (p *Problem) validateGroupShape() error {
	grouped := map[int]bool{}
	for _, group := range p.SharedLanes {
		if len(group) == 0 {
			return errors.New("a group of shared lanes is empty")
		}
		for _, lane := range group {
			if lane < 0 || lane >= p.Lanes.Len() || grouped[lane] {
				return fmt.Errorf("the shared lanes list lane %d, which is closed or repeated", lane)
			}
			grouped[lane] = true
		}
	}
	return nil
}

func (p *Problem) validateSide() error {
	if p.Side == nil {
		return nil
	}
	usable := func(v float64) bool { return math.Abs(v) <= LargestRate }
	within := func(terms []Term, count int) bool {
		return !slices.ContainsFunc(terms, func(t Term) bool { return t.Index < 0 || t.Index >= count || !usable(t.Factor) })
	}
	for _, v := range p.Side.Variables {
		if math.IsNaN(v.Low) || math.IsNaN(v.High) || !usable(v.Rate) {
			return fmt.Errorf("the limits and the rate of %s must be numbers, the rate of size at most 1e20", v.Name)
		}
	}
	for _, c := range p.Side.Constraints {
		if math.IsNaN(c.Low) || math.IsNaN(c.High) || !within(c.Lanes, p.Lanes.Len()) || !within(c.Variables, len(p.Side.Variables)) {
			return fmt.Errorf("the constraint %s must have numbers for limits and factors, and refer to open lanes and known variables", c.Name)
		}
	}
	if !usable(p.Side.Constant) || slices.ContainsFunc(p.Side.WholeLanes, func(lane int) bool { return lane < 0 || lane >= p.Lanes.Len() }) {
		return errors.New("a Solver model's constant must be a number, and its whole lanes must be open")
	}
	return nil
}

func (p *Problem) checkHubs() error {
	var faults []error
	shared := map[placeInPeriod]*uncertain.Number{}
	for h, hub := range p.Hubs {
		s, d := &p.Sources[hub.Source], &p.Destinations[hub.Destination]
		if err := p.checkFields(OfHub, h, &placeOf{p, OfSource, hub.Source}); err != nil {
			faults = append(faults, err)
		}
		if _, open := p.Lanes.Find(hub.Source, hub.Destination); open {
			faults = append(faults, fmt.Errorf("the hub %s has a lane to itself: close it", p.SourceName(hub.Source)))
		}
		if s.Product != d.Product {
			faults = append(faults, fmt.Errorf("the hub %s receives %q and ships %q: goods keep their product", s.Name, d.Product, s.Product))
		}
		if (d.HandlingCost.Low() != 0 || d.HandlingCost.High() != 0) && !d.HandlingCost.Equal(s.HandlingCost) {
			faults = append(faults, fmt.Errorf("the hub %s has two handling costs: give one, for what it ships out", p.SourceName(hub.Source)))
		}
		if hub.Shared && !agrees(shared, s, hub.Throughput) {
			faults = append(faults, fmt.Errorf("the products at %s share its throughput, so they must state the same one", s.Name))
		}
	}
	return errors.Join(faults...)
}

// agrees records the first number stated for a source's place and period, and reports whether a later one is the same.
func agrees(stated map[placeInPeriod]*uncertain.Number, s *Source, n *uncertain.Number) bool {
	place := placeInPeriod{s.Name, s.Period}
	first, seen := stated[place]
	if !seen {
		stated[place] = n
		return true
	}
	return sameOptional(first, n)
}

// checkProducts makes sure that no lane, and no hub without a product, turns one product into another.
func (p *Problem) checkProducts() error {
	products, fixedCosts := map[string]bool{}, map[placeInPeriod]*uncertain.Number{}
	for j := range p.Destinations {
		if product := p.Destinations[j].Product; product != "" {
			products[product] = true
		}
	}
	var isHub []bool
	for i := range p.Sources {
		s := &p.Sources[i]
		if s.Product == "" && s.FixedCost == nil && len(products) == 0 {
			continue
		}
		if !agrees(fixedCosts, s, s.FixedCost) {
			return fmt.Errorf("the fixed cost of %s is paid once, so its products must state the same one", s.Name)
		}
		if isHub == nil {
			isHub = make([]bool, len(p.Destinations))
			for _, hub := range p.Hubs {
				isHub[hub.Destination] = true
			}
		}
		mayChange := len(products) > 1 || len(products) == 1 && !products[s.Product]
		for lane, end := p.Lanes.Of(i); lane < end && s.Product != ""; lane++ {
			to := p.Lanes.To[lane]
			if d := &p.Destinations[to]; d.Product != s.Product && (d.Product != "" || isHub[to] && mayChange) {
				return fmt.Errorf("a lane leads from %s to %s: goods keep their product, so give both ends the same one", p.SourceName(i), p.DestinationName(int(to)))
			}
		}
	}
	return nil
}

// checkLaneNumbers reports the first fault in each list of the lanes' numbers.
func (p *Problem) checkLaneNumbers() error {
	var faults []error
	for _, f := range OfLane.Fields() {
		numbers := f.Series(p)
		var n uncertain.Number
		for at := (&laneOf{p: p}); at.lane < numbers.Len(); at.lane++ {
			n = numbers.At(at.lane)
			if err := f.check(&n, true, at); err != nil {
				faults = append(faults, err)
				break
			}
		}
		for g := 0; g < len(p.SharedLanes) && numbers.Len() > 0; g++ {
			group := p.SharedLanes[g]
			if slices.ContainsFunc(group[1:], func(lane int) bool { return !numbers.At(lane).Equal(numbers.At(group[0])) }) {
				faults = append(faults, fmt.Errorf("the products that share %s must state the same %s", p.LaneName(group[0]), f.Name))
				break
			}
		}
	}
	return errors.Join(faults...)
}
