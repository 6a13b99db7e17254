package fixedcharge

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	tolerance = 1e-6
	// mostBatches keeps the enumeration short.
	mostBatches = 3
)

var inf = math.Inf(1)

// cheapestFlow ignores all groups. It returns nil if there is no flow.
func cheapestFlow(t *testing.T, in *network.Instance) []float64 {
	t.Helper()
	solution, err := mincost.Solve(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	if solution.Infeasible {
		return nil
	}
	flows := make([]float64, in.Table.Len())
	for _, f := range solution.Flows {
		flows[f.Arc] = f.Quantity
	}
	return append(flows, solution.Links...)
}

func sumOf(g Group, flows []float64) (sum float64) {
	for _, arc := range g.Arcs {
		sum += flows[arc]
	}
	return sum
}

// randomGroups returns groups that start keeps to. Each has an arc that it uses, and shared ones may have others.
func randomGroups(random *rand.Rand, start []float64, shared, batches bool) (groups []Group) {
	for _, arc := range random.Perm(len(start)) {
		if start[arc] == 0 || len(groups) == 4 {
			continue
		}
		g := Group{Arcs: []int32{int32(arc)}, Ceiling: inf, Charge: float64(5 + random.IntN(80))}
		if other := random.IntN(len(start)); shared && other != arc {
			g.Arcs = append(g.Arcs, int32(other))
			g.Ceiling = sumOf(g, start) + float64(random.IntN(4))
			g.Floor = float64(random.IntN(4)/3) * sumOf(g, start) / 2
		}
		if batches && len(groups) < 2 {
			g.BatchSize, g.BatchCharge = math.Ceil(sumOf(g, start)/2.5), float64(5+random.IntN(40))
			g.Charge, g.Ceiling = float64(random.IntN(2))*g.Charge, min(g.Ceiling, mostBatches*g.BatchSize)
		}
		groups = append(groups, g)
	}
	return groups
}

// evaluate fails the test unless a flow is conserved and keeps to every bound.
func evaluate(t *testing.T, p Problem, flows []float64) (value networktest.Optimum) {
	t.Helper()
	balances := make([]float64, p.Nodes+1)
	for arc, flow := range flows {
		b := p.BoundsOf(arc)
		if flow < b.Floor-tolerance || flow > b.Ceiling+tolerance {
			t.Fatalf("arc %d carries %v, outside %+v", arc, flow, b)
		}
		from, to := p.Ends(arc)
		balances[from] -= flow
		balances[to] += flow
		value.Cost += flow * p.CostOf(arc)
		if link, isLink := p.LinkOf(arc); isLink && p.Links[link].CostsShortage {
			value.Cost += max(b.Want-flow, 0) * p.OfShortage(link)
		} else {
			value.Shortage += max(b.Want-flow, 0)
		}
	}
	if slices.Max(balances) > tolerance {
		t.Fatalf("the balances are %v", balances)
	}
	for _, g := range p.Groups {
		sum := sumOf(g, flows)
		if sum < g.Floor-tolerance || sum > g.Ceiling+tolerance {
			t.Fatalf("%+v carries %v", g, sum)
		}
		if sum > 0 {
			value.Cost += g.Charge
		}
		if g.BatchSize > 0 {
			value.Cost += g.BatchCharge * math.Ceil((sum-tolerance)/g.BatchSize)
		}
	}
	return value
}

// enumerate returns the least cost at a shortage. It solves a linear program for each way to pay the groups after those in sums.
func enumerate(p Problem, shortage float64, sums []networktest.Sum) float64 {
	if len(sums) == len(p.Groups) {
		optimum := networktest.SolveLevels([]*network.Instance{p.Instance}, sums...)
		if !optimum.Feasible || optimum.Shortage > shortage+tolerance {
			return inf
		}
		return optimum.Cost
	}
	g := p.Groups[len(sums)]
	withRoom := func(room float64) float64 {
		return enumerate(p, shortage, append(sums, networktest.Sum{Arcs: g.Arcs, Least: g.Floor, Most: min(room, g.Ceiling)}))
	}
	least := withRoom(0)
	if g.BatchSize == 0 {
		return min(least, g.Charge+withRoom(inf))
	}
	for batches := 1.0; batches <= mostBatches; batches++ {
		least = min(least, g.Charge+batches*g.BatchCharge+withRoom(batches*g.BatchSize))
	}
	return least
}

func TestAnnealingOnAnyGraphAgreesWithEnumeration(t *testing.T) {
	for _, kind := range []struct {
		name            string
		shared, batches bool
		unit            float64
	}{
		{name: "charges", unit: 1}, {name: "decimals", unit: 0.7}, {name: "batches", batches: true, unit: 1},
		{name: "shared", shared: true, unit: 1}, {name: "shared batches", shared: true, batches: true, unit: 1},
	} {
		t.Run(kind.name, func(t *testing.T) {
			improvable, missed := 0, 0
			for seed := range uint64(networktest.Trials(400)) {
				random := rand.New(rand.NewPCG(seed, 27))
				in := networktest.RandomGraph(random, networktest.Shape{Levels: 1, Unit: kind.unit}).Central().Instance(0)
				start := cheapestFlow(t, in)
				if start == nil {
					continue
				}
				p := Problem{in, randomGroups(random, start, kind.shared, kind.batches)}
				before := evaluate(t, p, start)
				after, optimum := before, enumerate(p, before.Shortage, nil)
				if flows := Improve(p, start, effort.New(t.Context(), 1e6)); flows != nil {
					if after = evaluate(t, p, flows); after.Cost >= before.Cost {
						t.Errorf("seed %d: %+v is no better than the start, %+v", seed, after, before)
					}
				}
				if math.Abs(after.Shortage-before.Shortage) > tolerance || after.Cost < optimum-tolerance {
					t.Errorf("seed %d: got %+v from %+v, and the optimum is %v", seed, after, before, optimum)
				}
				if optimum < before.Cost-tolerance {
					improvable++
				}
				if after.Cost > optimum+tolerance {
					missed++
				}
			}
			t.Logf("it missed %d of %d", missed, improvable)
			if improvable < networktest.Trials(40) || 10*missed > improvable {
				t.Errorf("it missed the optimum in %d of the %d problems whose start is not", missed, improvable)
			}
		})
	}
}

// plantedTable has no rates, and supplies that just meet the demands. Each source can fill two demands exactly, by
// lanes whose charges are the least of all. Each demand needs a lane, so those are the optimum.
func plantedTable(sources int) (p Problem, optimum float64) {
	random := rand.New(rand.NewPCG(uint64(sources), 27))
	columns := 2 * sources
	g := &network.Graph{Nodes: sources + columns, Table: network.Table{Lanes: model.AllLanes(sources, columns), Columns: columns}}
	p.Instance = &network.Instance{Graph: g, Costs: network.Costs{Cost: make([]float64, g.Table.Len())}}
	servedBy, supplies := random.Perm(columns), make([]float64, sources)
	for j := range columns {
		demand := float64(1 + random.IntN(20))
		supplies[servedBy[j]/2] += demand
		g.Links = append(g.Links, network.Link{From: int32(sources + j), To: g.Root()})
		p.Bounds = append(p.Bounds, network.Bounds{Want: demand, Ceiling: demand})
	}
	for i, supply := range supplies {
		g.Links = append(g.Links, network.Link{From: g.Root(), To: int32(i)})
		p.Bounds = append(p.Bounds, network.Bounds{Ceiling: supply})
		for j := range columns {
			charge := float64(200 + random.IntN(600))
			if servedBy[j]/2 == i {
				charge, optimum = 200, optimum+200
			}
			p.Groups = append(p.Groups, Group{Arcs: []int32{int32(i*columns + j)}, Ceiling: inf, Charge: charge})
		}
	}
	return p, optimum
}

func TestAnnealingFindsAPlantedOptimumAndRepeats(t *testing.T) {
	p, optimum := plantedTable(15)
	start := cheapestFlow(t, p.Instance)
	const steps = 5e7
	meter := effort.New(t.Context(), steps)
	flows := Improve(p, start, meter)
	if got := evaluate(t, p, flows); got.Cost != optimum || got.Shortage != 0 {
		t.Errorf("got %+v, want a cost of %v", got, optimum)
	}
	if used := meter.Used(); used < 0.99*steps || used > 1.01*steps {
		t.Errorf("it used %v of %v steps", used, steps)
	}
	short := func() []float64 { return Improve(p, start, effort.New(t.Context(), steps/50)) }
	if first := short(); first == nil || !slices.Equal(first, short()) {
		t.Error("a short search finds nothing, or does not repeat")
	}
}

func TestAnnealingStopsWhenTheTimeIsUp(t *testing.T) {
	p, _ := plantedTable(5)
	ctx, clock := effort.WithClock(t.Context(), time.Unix(1, 0))
	defer clock.Release()
	if flows := Improve(p, cheapestFlow(t, p.Instance), effort.New(ctx, 1e15)); flows != nil || !clock.Stopped() {
		t.Errorf("got %v, or the clock does not know that it stopped the search", flows)
	}
}
