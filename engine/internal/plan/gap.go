package plan

import (
	"context"
	"errors"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// score is what plans are ranked by: first the shortage over all levels, and then the goal's value.
type score struct{ shortage, value float64 }

func (c *capacitated) score(plan *model.Plan) score {
	return score{sum(plan.Shortage), c.goal.Value(c.p, plan)}
}

// extraShortage returns how much more s leaves short than other, and 0 for a difference that is only rounding.
// A plan overlooks a shortage within the tolerance at each place and level, and must not win by that.
func (c *capacitated) extraShortage(s, other score) float64 {
	overlooked := transport.ScaleOf(c.layers...).Tolerance() * float64(len(c.layers)*len(c.p.Destinations))
	if extra := s.shortage - other.shortage; math.Abs(extra) > overlooked+rounding*other.shortage {
		return extra
	}
	return 0
}

func (c *capacitated) beats(s, other score) bool {
	if extra := c.extraShortage(s, other); extra != 0 {
		return extra < 0
	}
	return s.value < other.value-rounding*math.Abs(other.value)
}

func (c *capacitated) better(a, b *model.Plan) bool { return c.beats(c.score(a), c.score(b)) }

// levelsApart returns the score of the best plans for each level alone, which no ordered plan can beat.
// It is false if some level cannot meet its floors.
func (c *capacitated) levelsApart(ctx context.Context) (total score, feasible bool, err error) {
	valued := c.goal.on(c.p)
	for k, layer := range c.layers {
		in := *layer
		in.Capacity, in.Cost = c.limits[k], make([]float64, len(layer.Cost))
		for lane := range in.Cost {
			in.Cost[lane] = valued.levelsCost(lane, k, k)
		}
		alone, err := transport.Solve(ctx, &in)
		if errors.Is(err, transport.ErrUnbounded) {
			total.value = math.Inf(-1)
			continue
		}
		if err != nil || alone.Infeasible {
			return score{}, false, err
		}
		total = score{total.shortage + alone.Shortage, total.value + alone.Total}
	}
	return total, true, nil
}

// gap compares a plan with a score that none can beat. The value of a plan with
// less shortage bounds nothing, since shipping more may cost more.
func (c *capacitated) gap(plan *model.Plan, limit score) *result.Gap {
	sign, own := transport.Sign(c.p, 0), c.score(plan)
	gap := &result.Gap{Value: sign * own.value, Bound: sign * min(limit.value, own.value), ExtraShortage: max(c.extraShortage(own, limit), 0)}
	if gap.ExtraShortage > 0 {
		gap.Bound = sign * math.Inf(-1)
	}
	return gap
}
