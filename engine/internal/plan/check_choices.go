package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// sidePrecision is the share of its terms' sizes by which a side constraint or a whole number may be off.
const sidePrecision = 1e-6

func (c *checker) openPlaces() error {
	open := map[string]bool{}
	for _, i := range c.plan.Open {
		if i < 0 || i >= len(c.p.Sources) || c.p.Sources[i].FixedCost == nil {
			return fmt.Errorf("opens source %d, which has no fixed cost", i)
		}
		open[c.p.Sources[i].Name] = true
	}
	for i := range c.p.Sources {
		if s := &c.p.Sources[i]; s.FixedCost != nil && s.Status == model.KeptOpen && !open[s.Name] {
			return fmt.Errorf("closes %s, which is to be kept open", s.Name)
		}
	}
	if len(open) < c.p.MinOpen {
		return fmt.Errorf("opens %d of the places, below the min-open of %d", len(open), c.p.MinOpen)
	}
	if most := c.p.MaxOpen; most != nil && len(open) > *most {
		return fmt.Errorf("opens %d of the places, above the max-open of %d", len(open), *most)
	}
	for from, s := range bySource(c.p, c.plan.Shipments) {
		if place := &c.p.Sources[from]; place.FixedCost != nil && !open[place.Name] && slices.Max(s.Quantity) > 0 {
			return fmt.Errorf("ships from %s, which is closed", place.Name)
		}
	}
	return nil
}

func (c *checker) trucks() error {
	if c.p.TruckCapacity.Len() == 0 {
		return nil
	}
	for _, l := range loadsOf(c.p, c.plan.Shipments) {
		capacity := c.p.TruckCapacity.At(l.first.Lane)
		for k, quantity := range l.quantity {
			if room := float64(l.trucks) * c.at(capacity, k); capacity.High() > 0 && c.exceeds(quantity, room) {
				return fmt.Errorf("ships %s on %s%s, and its trucks hold %s", words.Number(quantity), c.p.LaneName(l.first.Lane), c.atLevel(k), words.Number(room))
			}
		}
	}
	return nil
}

func (c *checker) sideValues() error {
	side := c.p.Side
	if side == nil {
		return nil
	}
	if len(c.plan.Side) != len(side.Variables) {
		return errors.New("lacks the values of the Solver model's other changing cells")
	}
	fractional := func(v float64) bool { return !(math.Abs(v-math.Round(v)) <= sidePrecision+c.tolerance) }
	for i, v := range side.Variables {
		if value := c.plan.Side[i]; outside(value, v.Low, v.High, sidePrecision*(1+math.Abs(value))) || v.Whole && fractional(value) {
			return fmt.Errorf("sets %s to %s, which the Solver model does not allow", v.Name, words.Number(value))
		}
	}
	for _, lane := range side.WholeLanes {
		for k := range c.instances {
			if quantity := c.carried(lane, k); fractional(quantity) {
				return fmt.Errorf("ships %s on %s, which must be a whole number", words.Number(quantity), c.p.LaneName(lane))
			}
		}
	}
	return nil
}

func (c *checker) sideConstraints() error {
	if c.p.Side == nil {
		return nil
	}
	for _, constraint := range c.p.Side.Constraints {
		for k := range c.instances {
			total, slack := 0.0, sidePrecision
			for _, term := range constraint.Lanes {
				part := float64(term.Factor * c.carried(term.Index, k))
				total, slack = total+part, slack+sidePrecision*math.Abs(part)+c.tolerance*math.Abs(term.Factor)
			}
			for _, term := range constraint.Variables {
				part := float64(term.Factor * c.plan.Side[term.Index])
				total, slack = total+part, slack+sidePrecision*math.Abs(part)
			}
			if outside(total, constraint.Low, constraint.High, slack) {
				return fmt.Errorf("breaks the constraint %s%s", constraint.Name, c.atLevel(k))
			}
		}
	}
	return nil
}

func outside(v, low, high, slack float64) bool { return !(low-slack <= v && v <= high+slack) }
