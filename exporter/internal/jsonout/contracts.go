package jsonout

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// limit writes one bound of a limit, with the plan's use of it.
func (b body) limit(l result.Limit) {
	b.text("name", b.r.Problem.Limits[l.Limit].Title())
	b.period("period", l.Period)
	b.text("bound", string(l.Bound))
	b.numbers("amount", l.Amount)
	b.numbers("used", l.Used)
	b.flag("reached", l.Reached)
	part(b.writer, "one_more", l.OneMore, func(worth *result.Worth) {
		b.numberIf(!worth.None, "change", worth.Change)
		b.numberIf(!worth.None, "shortage", worth.Shortage)
		b.flag("proven", !worth.Unproven)
	})
}

// discount writes what a plan earns of a discount, and how far it is from the next tier.
func (b body) discount(use model.DiscountUse) {
	tiers := b.r.Problem.Discounts
	tier := func(number int) *model.Discount {
		if number < 0 {
			return nil
		}
		return &tiers[number]
	}
	b.text("name", tiers[use.Tiers[0]].Title())
	b.period("period", use.Period)
	b.numbers("carried", use.Carried)
	b.numbers("freight", use.Freight)
	b.numbers("saved", use.Saved)
	part(b.writer, "reached", tier(use.Reached), b.tier)
	part(b.writer, "next", tier(b.r.Problem.NextTier(use)), func(next *model.Discount) {
		b.tier(next)
		b.number("short_by", next.From.Low()-slices.Min(use.Carried))
	})
}

func (b body) tier(d *model.Discount) {
	b.number("from", d.From.Low())
	b.number("share", d.Share.Low())
}

// tariff writes what bands, a minimum charge and discounts make of a shipment.
func (b body) tariff(s *model.Shipment) {
	p := b.r.Problem
	if !p.HasTariffs() {
		return
	}
	if len(p.Bands) > 0 {
		from := 0.0
		if first, _ := p.BandsOf(s.Lane); s.Band > 0 {
			from = p.Bands[first+s.Band-1].From.Low()
		}
		b.number("band_from", from)
	}
	adjustment := s.Adjustment
	if adjustment == nil {
		adjustment = make([]float64, len(s.Quantity))
	}
	b.numbers("adjustment", adjustment)
}
