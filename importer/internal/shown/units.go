package shown

import (
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// marked is the first currency or unit of some numbers that must share one.
type marked struct {
	name string
	at   grid.Spot
	// byFormat is set if a number format gave it, and reported once another was found to differ.
	byFormat, reported bool
}

// The keys of the numbers that are compared, beside the roles of measures.
const (
	goods = "\x00goods"
	money = "\x00money"
)

func (r Range) key() string {
	switch r.Kind {
	case Money, Charge:
		return money
	case Quantity, LaneQuantity:
		return goods
	}
	return r.Role
}

func (c *checker) checkCurrency(r Range, at grid.Spot, currency string) {
	if currency == "" || r.key() == goods {
		return
	}
	switch first, seen := c.currencies[r.key()]; {
	case !seen, len(first.name) != 3 && len(currency) == 3 && cell.SameCurrency(first.name, currency): // USD says more than $
		c.currencies[r.key()] = marked{name: currency, at: at, reported: first.reported}
	case !first.reported && !cell.SameCurrency(first.name, currency):
		c.failf(at, "the number is in %s, but the one in %s is in %s, and currencies are not converted: use one currency throughout", currency, where(first.at, at), first.name)
		first.reported = true
		c.currencies[r.key()] = first
	}
}

// checkUnit compares units of which at least one comes from a number format. Those that are typed are compared as they are read.
func (c *checker) checkUnit(r Range, at grid.Spot, unit cell.Unit, byFormat bool) {
	switch {
	case r.Kind == Charge:
	case r.key() == goods:
		c.agree(goods, marked{name: unit.String(), at: at, byFormat: byFormat})
	default:
		c.agree(goods, marked{name: unit.Per, at: at, byFormat: byFormat})
		c.agree(r.key(), marked{name: unit.Of, at: at, byFormat: byFormat})
	}
}

func (c *checker) agree(key string, own marked) {
	if own.name == "" {
		return
	}
	switch first, seen := c.units[key]; {
	case !seen:
		c.units[key] = own
	case first.name != own.name && !first.reported && (first.byFormat || own.byFormat):
		c.failf(own.at, "the number's unit is %s, but that in %s is %s, and units are not converted: use one unit throughout, in the number formats too",
			own.name, where(first.at, own.at), first.name)
		first.reported = true
		c.units[key] = first
	}
}

// checkDuration accepts hours only where a time can be meant.
func (c *checker) checkDuration(r Range, at grid.Spot, mayBeTimeOfDay bool) {
	const key = "\x00duration"
	if _, reported := c.units[key]; r.Kind != Measure && !reported {
		c.units[key] = marked{}
		c.failf(at, "the cell holds a duration or a time of day (%s), which is no amount of money or goods: write the number itself, or title the rates Time", at.Cell())
	}
	if r.Kind == Measure && mayBeTimeOfDay {
		c.remark(clock, at)
	}
	if r.Kind == Measure {
		c.agree(r.key(), marked{name: "h", at: at, byFormat: at.Cell().Kind == grid.Number})
	}
}
