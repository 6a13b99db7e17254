package montecarlo

import (
	"math"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func TestCachedPlansAreOptimal(t *testing.T) {
	problems := map[string]*model.Problem{"distributor": distributor(), "mixed": mixed(false), "maximised": mixed(true), "unlimited": mixed(false)}
	problems["unlimited"].Sources[0].Supply = uncertain.Exact(math.Inf(1))
	problems["unlimited"].Objectives[0].Rates = uncertain.SeriesOf(interval(-2, 5), interval(-2, 5), interval(0, 5),
		interval(0, 9), interval(0, 9), interval(-3, 3), interval(0, 9), interval(-1, 4))
	for name, p := range problems {
		p.Capacity = uncertain.Series{}
		w := newWorker(samplersOf(p), &Settings{}, nil, 1)
		w.cache.reset(w.instance)
		for range 5000 {
			w.drawPlaces()
			w.drawLanes()
			want, err := transport.Solve(t.Context(), w.instance)
			if err != nil {
				t.Fatal(err)
			}
			meets := !want.Infeasible && want.Shortage == 0
			flows, cached := w.cache.lookUp(nil)
			total := 0.0
			for _, f := range flows {
				total += w.instance.Cost[f.Lane] * f.Quantity
			}
			if cached && (!meets || math.Abs(total-want.Total) > 1e-6) {
				t.Fatalf("%s: cached %v at %v, but the solver gives %+v", name, flows, total, want)
			}
			if !cached && meets {
				w.cache.store(want.Flows)
			}
		}
		if w.cache.hits < 1000 {
			t.Errorf("%s: %d hits and %d misses", name, w.cache.hits, w.cache.misses)
		}
	}
}
