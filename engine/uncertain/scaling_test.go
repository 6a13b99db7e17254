package uncertain

import "testing"

func TestScaledKeepsTheKind(t *testing.T) {
	for _, c := range []struct{ n, doubled Number }{
		{Exact(3), Exact(6)},
		{Must(Triangle(1, 2, 4)), Must(Triangle(2, 4, 8))},
		{Must(Normal(10, 2)), Must(Normal(20, 4))},
		{Must(Histogram([]Bin{{1, 2, 3}, {2, 4, 1}})), Must(Histogram([]Bin{{2, 4, 3}, {4, 8, 1}}))},
	} {
		before := c.n.String()
		if got := c.n.Scaled(2); !got.Equal(c.doubled) || c.n.String() != before {
			t.Errorf("twice %s is %v, and leaves it %v", before, got, c.n)
		}
	}
}

func TestAtMostTakesEachCorner(t *testing.T) {
	if got := Must(Interval(2, 9)).AtMost(Exact(5)); !got.Equal(Must(Interval(2, 5))) {
		t.Errorf("got %v", got)
	}
}
