package model

import (
	"errors"
	"fmt"
	"math"
)

// checkStudies checks the statuses, today's shipments, and each scenario. The rest of the problem must be valid.
func (p *Problem) checkStudies() error {
	if err := errors.Join(p.checkStatuses(), p.checkToday()); err != nil {
		return err
	}
	var faults []error
	named := map[string]bool{}
	for _, scenario := range p.Scenarios {
		if scenario.Name == "" || named[scenario.Name] {
			return fmt.Errorf("each scenario needs a name of its own, and one is called %q", scenario.Name)
		}
		named[scenario.Name] = true
		if _, err := p.With(scenario); err != nil {
			faults = append(faults, err)
		}
	}
	return errors.Join(faults...)
}

func (p *Problem) checkStatuses() error {
	for k, lane := range p.ClosedLanes {
		if lane < 0 || lane >= p.Lanes.Len() || k > 0 && lane <= p.ClosedLanes[k-1] {
			return errors.New("the closed lanes must be among the problem's lanes, in rising order")
		}
	}
	for i := range p.Sources {
		if status := p.Sources[i].Status; status < Available || status > Closed {
			return fmt.Errorf("%s has a status that is not known", p.SourceName(i))
		}
	}
	for j := range p.Destinations {
		if status := p.Destinations[j].Status; status < Available || status > Closed {
			return fmt.Errorf("%s has a status that is not known", p.DestinationName(j))
		}
	}
	return nil
}

func (p *Problem) checkToday() error {
	isMoney := func(amount *float64) bool { return amount == nil || math.Abs(*amount) <= LargestRate }
	for _, s := range p.Today {
		if !(0 <= s.Quantity && s.Quantity < NoLimitFrom) {
			return fmt.Errorf("today's shipment from %s to %s is %v: a quantity must be 0 or more, and under 1e15", s.From, s.To, s.Quantity)
		}
		if !isMoney(s.Paid) || !isMoney(s.Priced) {
			return fmt.Errorf("the freight of today's shipment from %s to %s must be a number of size at most 1e20", s.From, s.To)
		}
	}
	return nil
}
