package distribution

import (
	"math"
	"testing"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// The closed forms must agree with sums over evenly spaced quantiles, and the means with textbook formulas.
func TestClosedFormsAgreeWithQuantiles(t *testing.T) {
	must := uncertain.Must
	for _, c := range []struct {
		number uncertain.Number
		mean   float64
	}{
		{uncertain.Exact(7), 7},
		{must(uncertain.Interval(2, 10)), 6},
		{must(uncertain.Triangle(1, 2, 9)), 4},
		{must(uncertain.Triangle(3, 3, 9)), 5},
		{must(uncertain.Triangle(0, 9, 9)), 6},
		{must(uncertain.Trapezoid(0, 2, 4, 10)), (100 + 40 + 16 - 4) / 36.0},
		{must(uncertain.Normal(5, 2)), 5},
		{must(uncertain.Histogram([]uncertain.Bin{{Low: 0, High: 2, Weight: 1}, {Low: 3, High: 3, Weight: 2}, {Low: 4, High: 5}, {Low: 6, High: 10, Weight: 1}})), 3.75},
	} {
		d := Of(c.number)
		if math.Abs(d.Mean()-c.mean) > 1e-12 {
			t.Errorf("the mean of %v is %v, want %v", c.number, d.Mean(), c.mean)
		}
		const steps = 20_000
		for y := -1.0; y <= 11; y += 0.5 {
			var above, loss float64
			for k := range steps {
				if x := d.Quantile((float64(k) + 0.5) / steps); x > y {
					above, loss = above+1.0/steps, loss+(x-y)/steps
				}
			}
			if math.Abs(d.Above(y)-above) > 1e-4 || math.Abs(d.Loss(y)-loss) > 1e-4 {
				t.Errorf("%v at %v: above %v and loss %v, want %v and %v", c.number, y, d.Above(y), d.Loss(y), above, loss)
			}
		}
	}
}
