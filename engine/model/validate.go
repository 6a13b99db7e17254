package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

const (
	// NoLimitFrom is the quantity from which a ceiling counts as having no limit, as 1E+30
	// does in Excel's Solver. Floors and demands must stay below it: a float could not count their pieces.
	NoLimitFrom = 1e15
	// LargestRate is the largest size of a rate or a price. Beside a larger one, cents could be lost.
	LargestRate = 1e20
	// mostObjectives bounds the table of trade-offs, whose work grows with the cube of their number.
	mostObjectives = 100
)

// Validate reports what keeps the problem from being solved, all faults at once.
func (p *Problem) Validate() error {
	if err := p.validateShape(); err != nil {
		return err
	}
	var faults []error
	note := func(errs ...error) {
		if err := errors.Join(errs...); err != nil {
			faults = append(faults, err)
		}
	}
	sources, destinations := newPlaceSet(len(p.Sources), p.sourceKey), newPlaceSet(len(p.Destinations), p.destinationKey)
	for at := (&placeOf{p: p, owner: OfSource}); at.index < len(p.Sources); at.index++ {
		note(unique(sources, "source", at), p.checkFields(OfSource, at.index, at))
	}
	for at := (&placeOf{p: p, owner: OfDestination}); at.index < len(p.Destinations); at.index++ {
		note(unique(destinations, "destination", at), p.checkFields(OfDestination, at.index, at))
	}
	for o := range p.Objectives {
		note(p.checkRates(&p.Objectives[o]))
	}
	note(p.checkLaneNumbers(), p.checkHubs(), p.checkProducts(), p.checkPeriods())
	note(p.checkContracts())
	if len(faults) > 0 {
		return errors.Join(faults...)
	}
	return p.checkStudies()
}

func (p *Problem) validateShape() error {
	lanes := p.Lanes.Len()
	switch {
	case len(p.Sources) == 0 || len(p.Destinations) == 0:
		return errors.New("a problem needs at least one source and one destination")
	case len(p.Objectives) == 0:
		return errors.New("a problem needs an objective, such as cost")
	case len(p.Objectives) > mostObjectives:
		return fmt.Errorf("there are %d objectives, over the limit of %d: keep those that matter, or give each problem a sheet of its own",
			len(p.Objectives), mostObjectives)
	case len(p.Lanes.First) != len(p.Sources)+1 || p.Lanes.First[0] != 0 || int(p.Lanes.First[len(p.Sources)]) != lanes:
		return errors.New("the lanes do not match the sources: First must run from 0 to the number of lanes")
	}
	for o := range p.Objectives {
		if n := p.Objectives[o].Rates.Len(); n != lanes {
			return fmt.Errorf("objective %q has %d rates for %d lanes", p.Objectives[o].Name, n, lanes)
		}
	}
	for i := range p.Sources {
		if first, end := p.Lanes.Of(i); end < first || end > lanes || !risesBelow(p.Lanes.To[first:end], len(p.Destinations), len(p.Modes) > 0) {
			return fmt.Errorf("the lanes of %s must lead to different destinations, in rising order", p.Sources[i].Name)
		}
	}
	if err := p.validatePeriodShape(); err != nil {
		return err
	}
	return p.validateNetworkShape()
}

func risesBelow(values []int32, end int, mayRepeat bool) bool {
	last := int32(-1)
	for _, v := range values {
		if v <= last && (v < last || v < 0 || !mayRepeat) {
			return false
		}
		last = v
	}
	return int(last) < end
}

// placeInPeriod is what the products of a place have in common.
type placeInPeriod struct {
	name   string
	period int
}

func unique(seen *placeSet, role string, place *placeOf) error {
	if isNew := seen.add(place.index); !isNew {
		return fmt.Errorf("the %s %q appears twice: give each its own name", role, place.label())
	}
	return nil
}

// labelled is a place or a lane, whose name is put together only if it is at fault.
type labelled interface{ label() string }

// placeOf is a source, a destination or a stock.
type placeOf struct {
	p     *Problem
	owner Owner
	index int
}

func (at *placeOf) label() string {
	switch at.owner {
	case OfSource:
		return at.p.SourceName(at.index)
	case OfStock:
		return at.p.StockName(at.index)
	default:
		return at.p.DestinationName(at.index)
	}
}

type laneOf struct {
	p    *Problem
	lane int
}

func (l *laneOf) label() string { return l.p.LaneName(l.lane) }

// checkFields checks the numbers of a source, a destination, a hub or a stock.
func (p *Problem) checkFields(owner Owner, i int, place labelled) error {
	// A source that ships all its supply has that as a floor too.
	mayBeUnlimited := owner != OfSource || !p.Sources[i].ShipAll
	var faults []error
	for k := range owner.Fields() {
		f := &owner.Fields()[k]
		n := f.ofPlace(p, i)
		if n == nil {
			continue
		}
		if err := f.check(n, mayBeUnlimited, place); err != nil {
			faults = append(faults, err)
		}
	}
	return errors.Join(faults...)
}

func (f *Field) check(n *uncertain.Number, mayBeUnlimited bool, owner labelled) error {
	switch f.Kind {
	case Quantity, Ceiling:
		return checkQuantity(n, f.Kind == Ceiling && mayBeUnlimited, f.Name, owner)
	case Threshold:
		return checkExact(n, f.Name, owner)
	case Share:
		return checkShare(n, f.Name, owner)
	case Cost:
		return checkCost(n, f.Name, owner)
	default:
		return checkPrice(n, f.Name, owner)
	}
}

func checkQuantity(n *uncertain.Number, ceiling bool, what string, place labelled) error {
	least := n.Low()
	if n.Kind() == uncertain.KindNormal {
		least = n.Central() // the tail below zero is cut off
	}
	switch {
	case math.IsNaN(least) || least < 0:
		return fmt.Errorf("the %s of %s is %v: a quantity must be 0 or more", what, place.label(), n)
	case n.High() >= NoLimitFrom && (!ceiling || n.Low() < NoLimitFrom):
		return fmt.Errorf("the %s of %s is too large to count exactly: keep it under 1e15, or use a larger unit", what, place.label())
	}
	return nil
}

// checkCost is for a cost that makes no sense as a gain.
func checkCost(n *uncertain.Number, what string, place labelled) error {
	if n.Central() < 0 || n.Low() < 0 && n.Kind() != uncertain.KindNormal {
		return fmt.Errorf("the %s of %s is %v: it must be 0 or more", what, place.label(), n)
	}
	return checkPrice(n, what, place)
}

func checkPrice(n *uncertain.Number, what string, place labelled) error {
	if math.Abs(n.Low()) <= LargestRate && math.Abs(n.High()) <= LargestRate {
		return nil
	}
	return fmt.Errorf("the %s of %s must be a number of size at most 1e20", what, place.label())
}

func (p *Problem) checkRates(o *Objective) error {
	sizes := scan.None()
	sizes.AddAll(o.Rates.Level(0, 2))
	if o.Rates.Kinds().Levels() > 1 {
		sizes.AddAll(o.Rates.Level(1, 2))
	}
	if sizes.Largest <= LargestRate {
		return nil
	}
	for lane := range o.Rates.Len() {
		if err := checkPrice(new(o.Rates.At(lane)), "rate", &laneOf{p, lane}); err != nil {
			return fmt.Errorf("%w; write - to close the lane", err)
		}
	}
	return nil
}
