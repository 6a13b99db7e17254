package location

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
)

func randomItems(random *rand.Rand) (items []item, room float64) {
	for i := range 1 + random.IntN(10) {
		items = append(items, item{gain: float64(1 + random.IntN(4)), size: float64(1 + random.IntN(9)), lane: int32(i)})
	}
	return items, float64(random.IntN(30))
}

func total(items []item) (gain, size float64) {
	for _, it := range items {
		gain, size = gain+it.gain*it.size, size+it.size
	}
	return gain, size
}

func TestKnapsacksAgreeWithEnumerationAndSorting(t *testing.T) {
	var k knapsack
	for seed := range uint64(2000) {
		items, room := randomItems(rand.New(rand.NewPCG(seed, 1)))
		best := 0.0
		for set := range 1 << len(items) {
			if gain, size := total(slices.DeleteFunc(slices.Clone(items), func(it item) bool { return set>>it.lane&1 == 0 })); size <= room {
				best = max(best, gain)
			}
		}
		fractions, size := total(packFractions(slices.Clone(items), room))
		taken, bound := k.pack(slices.Clone(items), room)
		if gain, size := total(taken); gain != best || bound != best || size > room {
			t.Fatalf("seed %d: took %v with a bound of %v, want %v", seed, taken, bound, best)
		}
		slices.SortFunc(items, func(a, b item) int { return int(b.gain - a.gain) })
		greedy, left := 0.0, room
		for _, it := range items {
			greedy, left = greedy+it.gain*min(it.size, left), max(left-it.size, 0)
		}
		if fractions != greedy || size > room {
			t.Fatalf("seed %d: fractions gain %v, want %v", seed, fractions, greedy)
		}
	}
}

func randomSingleSourcing(random *rand.Rand) *Problem {
	sites, markets := 2+random.IntN(3), 1+random.IntN(6)
	p := &Problem{MinOpen: random.IntN(3), Further: make([]Level, random.IntN(2))}
	p.MaxOpen = min(p.MinOpen+1+random.IntN(4), sites)
	for range markets {
		demand := float64(1 + random.IntN(9))
		p.Markets, p.Cover = append(p.Markets, Market{Demand: demand, Size: demand}), p.Cover+demand
		for k := range p.Further {
			p.Further[k].Demand = append(p.Further[k].Demand, float64(random.IntN(9)))
		}
	}
	for i := range sites {
		capacity := float64(5 + random.IntN(16))
		p.Sites, p.Suppliers = append(p.Sites, Site{float64(random.IntN(45) - 5), capacity}), append(p.Suppliers, Supplier{i, None, capacity})
		for k := range p.Further {
			p.Further[k].Capacity = append(p.Further[k].Capacity, float64(5+random.IntN(16)))
		}
		for j, market := range p.Markets {
			if random.IntN(8) > 0 {
				p.Lanes = append(p.Lanes, Lane{int32(i), int32(j), float64(random.IntN(9) - 1), market.Demand})
			}
		}
	}
	return p
}

// cheapestAssignment tries every lane for each market from the given one on.
func cheapestAssignment(p *Problem, open []bool, spare [][]float64, market int) float64 {
	if market == len(p.Markets) {
		return 0
	}
	best := math.Inf(1)
	for _, lane := range p.Lanes {
		if int(lane.Market) != market || !open[lane.Supplier] {
			continue
		}
		own := spare[lane.Supplier]
		before := slices.Clone(own)
		own[0] -= lane.Capacity
		for k, level := range p.Further {
			own[1+k] -= level.Demand[market]
		}
		if slices.Min(own) >= 0 {
			best = min(best, lane.Cost*lane.Capacity+cheapestAssignment(p, open, spare, market+1))
		}
		copy(own, before)
	}
	return best
}

func enumerate(p *Problem, held []State) float64 {
	spare := make([][]float64, len(p.Suppliers))
	for i, supplier := range p.Suppliers {
		spare[i] = []float64{supplier.Capacity}
		for _, level := range p.Further {
			spare[i] = append(spare[i], level.Capacity[i])
		}
	}
	best := math.Inf(1)
	for set := range 1 << len(p.Sites) {
		open, count, cost := make([]bool, len(p.Sites)), 0, 0.0
		for i, site := range p.Sites {
			if open[i] = set>>i&1 == 1; held[i] != Free && open[i] != (held[i] == Opened) {
				cost = math.Inf(1)
			} else if open[i] {
				count, cost = count+1, cost+site.Cost
			}
		}
		if count >= p.MinOpen && count <= p.MaxOpen {
			best = min(best, cost+cheapestAssignment(p, open, spare, 0))
		}
	}
	return best
}

func TestSingleSourcingAgreesWithEnumeration(t *testing.T) {
	feasible := 0
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 2))
		p := randomSingleSourcing(random)
		search, held := New(p), make([]State, len(p.Sites))
		for range 3 {
			got, want := search.Solve(held, effort.New(t.Context(), 1e9)), enumerate(p, held)
			if !got.Proven || got.Cost != want || got.Bound != want {
				t.Fatalf("seed %d, holding %v: got %+v, want %v", seed, held, got, want)
			}
			if got.Open != nil {
				feasible++
			}
			clear(held)
			held[random.IntN(len(held))] = State(1 + random.IntN(2))
		}
	}
	if feasible < 900 {
		t.Errorf("only %d searches had a solution", feasible)
	}
}

func TestTheBoundRisesThroughZero(t *testing.T) {
	// Each market has a site of its own that costs 100, which the first prices spread over far more than its demand.
	p := &Problem{MaxOpen: 5, Constant: -200}
	for i := range p.MaxOpen {
		p.Sites, p.Suppliers = append(p.Sites, Site{100, 1000}), append(p.Suppliers, Supplier{i, None, 1000})
		p.Markets, p.Lanes = append(p.Markets, Market{Demand: 10, Size: 10}), append(p.Lanes, Lane{int32(i), int32(i), 1, 10})
	}
	s := New(p)
	s.meter, s.cutoff, s.prices = effort.New(t.Context(), 1e9), math.Inf(1), s.firstPrices()
	s.servable()
	if bound := s.ascend(ascent{steps: 100, share: 1, patience: 10}); bound < 349 || bound > 350+1e-9 {
		t.Errorf("the bound is %v, want 350", bound)
	}
}
