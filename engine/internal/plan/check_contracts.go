package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// limits holds the sum over each limit's lanes against its quantities, its shares and its trucks.
func (c *checker) limits() error {
	for _, use := range limitUses(c.p, c.plan.Shipments, len(c.instances)) {
		l, name := &c.p.Limits[use.Limit], func() string { return words.Limit(c.p, use.Limit, use.Period) }
		for k, carried := range use.Carried {
			b := transport.Bounds{Floor: max(c.at(l.Min, k), l.MinShare.Low()*use.Demand[k]), Ceiling: math.Inf(1)}
			if l.Max != nil && l.Max.Low() < model.NoLimitFrom {
				b.Ceiling = c.at(*l.Max, k)
			}
			if l.MaxShare != nil {
				b.Ceiling = min(b.Ceiling, l.MaxShare.Low()*use.Demand[k])
			}
			if err := c.within(carried, b, k, "in all on", name); err != nil {
				return err
			}
		}
		if l.Trucks != nil && float64(use.Trucks) > l.Trucks.Low() {
			return fmt.Errorf("uses %d trucks on %s, which has %v", use.Trucks, name(), l.Trucks)
		}
	}
	return nil
}

// lots holds each lane that is used, at any level, against its minimum if used at every level.
func (c *checker) lots() error {
	if c.p.MinIfUsed.Len() == 0 {
		return nil
	}
	for _, l := range loadsOf(c.p, c.plan.Shipments) {
		for k, quantity := range l.quantity {
			if least := c.at(c.p.MinIfUsed.At(l.first.Lane), k); slices.Max(l.quantity) > 0 && c.exceeds(least, quantity) {
				return fmt.Errorf("ships %s on %s%s, below its minimum if used of %s",
					words.Number(quantity), c.p.LaneName(l.first.Lane), c.atLevel(k), words.Number(least))
			}
		}
	}
	return nil
}

func (c *checker) distances() error {
	for _, lane := range c.p.TooFar() {
		if at, isUsed := findShipment(c.plan.Shipments, lane); isUsed && c.exceeds(slices.Max(c.plan.Shipments[at].Quantity), 0) {
			return fmt.Errorf("ships on %s, which is longer than the max-distance of %s", c.p.LaneName(lane), words.Number(*c.p.MaxDistance))
		}
	}
	return nil
}

// addTariffs adds what bands, minimum charges and discounts make of the plan's shipments to totals at the lanes' own rates.
func (c *checker) addTariffs(totals [][]float64, costs *model.Costs) error {
	if !c.p.HasTariffs() {
		return nil
	}
	t := tariffsOf(c.p, c.plan)
	for _, b := range t.banded {
		if b.band == noBand {
			return fmt.Errorf("has levels in several bands of %s, of which none is the dearest for every product", c.p.LaneName(b.lanes[0]))
		}
	}
	t.billFor(c.plan.Shipments, len(c.instances)).addTo(c.p, totals, costs)
	return nil
}
