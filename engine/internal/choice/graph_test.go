package choice

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// These tests are on networks that no problem gives, so they reach the parts of the search that need no plan.

// grouped is a random graph that groups are added to.
type grouped struct {
	*rand.Rand
	*network.Network
	levels          int
	limits, charges int
}

func newGrouped(seed uint64) grouped {
	g := grouped{Rand: rand.New(rand.NewPCG(seed, 31)), levels: 1 + int(seed%2)}
	g.Network = networktest.RandomGraph(g.Rand, networktest.Shape{Levels: g.levels, Rates: 0.5, Places: 1, Limits: 0.5})
	g.limits, g.charges = g.AddList(network.Supply, uncertain.Series{}), g.AddList(network.Cost, uncertain.Series{})
	return g
}

func (g grouped) number(list, least, most int) network.Ref {
	return g.AddNumber(list, spread(float64(least+g.IntN(most-least+1)), g.levels))
}

// some returns a few different arcs, from the first one given on.
func (g grouped) some(first int) (arcs []int32) {
	for _, k := range g.Perm(g.Arcs() - first)[:min(1+g.IntN(3), g.Arcs()-first)] {
		arcs = append(arcs, int32(first+k))
	}
	return arcs
}

func (g grouped) addLimit(first int) {
	limit := network.Group{Arcs: g.some(first), Ceiling: g.number(g.limits, 2, 12)}
	if g.IntN(4) == 0 {
		limit.Floor = g.number(g.limits, 1, 2)
	}
	g.Groups = append(g.Groups, limit)
}

func (g grouped) addSite() {
	origin := network.Origin{Kind: network.Source, Index: int32(len(g.Groups))}
	g.Groups = append(g.Groups, network.Group{Origin: origin, Arcs: g.some(g.Table.Len()), Charge: g.number(g.charges, 1, 30)})
}

func (g grouped) structure() *structure {
	goal := plan.Goal{Levels: plan.LevelWeights(g.levels, nil), Objectives: []float64{1}}
	return newStructure(plan.Compiled{Network: g.Network}, goal, plan.Layers(g.Network, goal), true)
}

// mostBatches is enough for any group of these tests, whose ceiling is less than that many batches hold.
const mostBatches = 3

func optionsOfGroup(group *network.Group) int {
	switch {
	case group.Options != nil:
		return 2
	case group.Single:
		return len(group.Arcs)
	case group.BatchSize.IsSet():
		return mostBatches + 1
	case group.Charge.IsSet():
		return 2
	}
	return 1
}

func outsideOption(group *network.Group, option int) (arcs []int32) {
	for i, arc := range group.Arcs {
		if group.Option(i) != option {
			arcs = append(arcs, arc)
		}
	}
	return arcs
}

// addSingle adds a group of some arcs, with those into the first columns, that fall into two options.
func (g grouped) addSingle(columns int32) {
	single := network.Group{Arcs: g.some(0), Single: true}
	for arc, column := range g.Table.To {
		if column < columns && !slices.Contains(single.Arcs, int32(arc)) {
			single.Arcs = append(single.Arcs, int32(arc))
		}
	}
	for range single.Arcs {
		single.Options = append(single.Options, g.Int32N(int32(min(2, len(single.Arcs)))))
	}
	g.Groups = append(g.Groups, single)
}

// optimumWith solves the linear program that is left once each group has taken one of its options.
func (g grouped) optimumWith(options []int) networktest.Optimum {
	for _, count := range g.Counts {
		open := 0
		for _, group := range count.Groups {
			open += options[group]
		}
		if open < count.Least || open > count.Most {
			return networktest.Optimum{}
		}
	}
	var levels []*network.Instance
	var sums []networktest.Sum
	charges := 0.0
	for k := range g.levels {
		values := g.Level(0, k, g.levels)
		levels = append(levels, values.Instance(0))
		for i, group := range g.Groups {
			sum, option := networktest.Sum{Level: k, Arcs: group.Arcs, Least: values.Floor(group.Floor), Most: values.Ceiling(group.Ceiling)}, options[i]
			switch {
			case group.Single:
				sum.Arcs, sum.Most = outsideOption(&group, option), 0
			case group.BatchSize.IsSet():
				sum.Most = min(sum.Most, float64(option)*values.At(group.BatchSize))
			case group.Charge.IsSet() && option == 0:
				sum.Most = 0
			}
			sums, charges = append(sums, sum), charges+float64(option)*(values.At(group.Charge)+values.At(group.BatchCharge))
		}
	}
	optimum := networktest.SolveLevels(levels, sums...)
	optimum.Cost = (optimum.Cost + charges) / float64(g.levels)
	return optimum
}

func (g grouped) enumerate() (best networktest.Optimum) {
	for options := make([]int, len(g.Groups)); ; {
		o := g.optimumWith(options)
		if same := near(o.Shortage, best.Shortage); o.Feasible && (!best.Feasible || same && o.Cost < best.Cost || !same && o.Shortage < best.Shortage) {
			best = o
		}
		i := 0
		for ; i < len(options) && options[i] == optionsOfGroup(&g.Groups[i])-1; i++ {
			options[i] = 0
		}
		if i == len(options) {
			return best
		}
		options[i]++
	}
}

func solveProgram(t *testing.T, s *structure, allowance float64) (*formulation, mip.Solution) {
	t.Helper()
	f, err := formulate(s, allowance, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f, mip.Solve(&f.Program, mip.Options{Meter: effort.New(t.Context(), defaultSteps)})
}

func TestProgramsOfAnyGroupsMatchEnumeration(t *testing.T) {
	feasible := 0
	for seed := range uint64(networktest.Trials(1000)) {
		g := newGrouped(seed)
		g.addSite()
		g.Groups = append(g.Groups, network.Group{Arcs: g.some(0), Charge: g.number(g.charges, 1, 30)})
		g.addLimit(0)
		switch seed / 2 % 4 {
		case 0:
			g.Groups = append(g.Groups, network.Group{Arcs: g.some(0), Single: true})
		case 1:
			g.Groups = append(g.Groups, network.Group{
				Arcs: g.some(0), Ceiling: g.number(g.limits, 6, 9), BatchSize: g.number(g.limits, 5, 7), BatchCharge: g.number(g.charges, 1, 15),
			})
		case 2:
			g.Counts = []network.Count{{Groups: []int32{0, 1}, Least: g.IntN(2), Most: 1}}
		case 3:
			g.addSingle(2)
			g.addSingle(1)
		}
		want := g.enumerate()
		if !want.Feasible {
			want.Shortage = inf
		}
		_, got := solveProgram(t, g.structure(), want.Shortage)
		if !got.Proven || (got.X != nil) != want.Feasible || want.Feasible && !near(got.Bound, want.Cost) {
			t.Fatalf("seed %d: got %v, proven %v; want %+v", seed, got.Bound, got.Proven, want)
		}
		if want.Feasible {
			feasible++
		}
	}
	if feasible < networktest.Trials(1000)/3 {
		t.Errorf("only %d networks are feasible", feasible)
	}
}

func TestLocationBoundsSitesOnAnyLinks(t *testing.T) {
	exact := 0
	for seed := range uint64(networktest.Trials(1000)) {
		g := newGrouped(seed)
		g.addSite()
		g.addSite()
		want := g.enumerate()
		if !want.Feasible {
			continue
		}
		s := g.structure()
		locating := &task{structure: s, meter: effort.New(t.Context(), defaultSteps), allowance: want.Shortage, least: want.Shortage}
		l := locating.splitLocator()
		found := l.solve(s.noneHeld(), effort.New(t.Context(), defaultSteps))
		if found.Bound > want.Cost && !near(found.Bound, want.Cost) || l.exact && !near(found.Cost, want.Cost) {
			t.Fatalf("seed %d: got %+v, exact %v; want %+v", seed, found, l.exact, want)
		}
		if l.exact {
			exact++
		}
	}
	if exact < networktest.Trials(1000)/10 {
		t.Errorf("only %d relaxations are exact", exact)
	}
}

// Once the duals of a working set price no other arc below zero, its optimum is that of the whole table.
func TestSiftingPricesAnyGraph(t *testing.T) {
	grown := 0
	for seed := range uint64(networktest.Trials(1500)) {
		g := newGrouped(seed)
		g.addLimit(g.Table.Len())
		g.Minimum = nil
		for link := range g.Links {
			g.Links[link].CostsShortage, g.Terms[link].ShortageCost = g.Demands(link), g.number(g.charges, 20, 40)
		}
		want, s, working := g.enumerate(), g.structure(), make([]bool, g.Table.Len())
		for want.Feasible {
			_, part := s.restrict(working)
			f, got := solveProgram(t, part, 0)
			if got.X == nil {
				break // the floors need arcs that are not in the working set
			}
			reduced, saving := s.price(f, got.Duals, working, false)
			if bound := got.Bound - saving; bound > want.Cost && !near(bound, want.Cost) {
				t.Fatalf("seed %d: %v is no bound on %+v", seed, bound, want)
			}
			if !s.admit(working, reduced, 0, 1) {
				break
			}
			grown++
		}
	}
	if grown == 0 {
		t.Error("no working set grew")
	}
}

func TestHeldNetworksKeepTheirDecisions(t *testing.T) {
	for seed := range uint64(networktest.Trials(1000)) {
		g := newGrouped(seed)
		g.addSite()
		g.Groups = append(g.Groups, network.Group{Arcs: g.some(0), BatchSize: g.number(g.limits, 2, 7), BatchCharge: g.number(g.charges, 1, 15)})
		g.addLimit(0)
		options := []int{g.IntN(2), g.IntN(mostBatches), 0}
		c := g.structure().opening([]bool{options[0] == 1})
		c.Batches = options
		held := g
		if held.Network = g.Hold(c.Decisions); held.Class() == network.MixedInteger || held.Lists[g.charges].Numbers.Len() > 0 {
			t.Fatalf("seed %d: choices or their charges are left: %+v", seed, held.Groups)
		}
		g.Lists[g.charges].Numbers = uncertain.ExactSeries(make([]float64, 2))
		got, want := held.enumerate(), g.optimumWith(options)
		if got.Feasible != want.Feasible || !near(got.Cost, want.Cost) || !near(got.Shortage, want.Shortage) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

// Two rows serve one customer in two periods, and the same row must do so in both.
func TestASingleGroupOverTwoDemandsIsChosenAndHeldWhole(t *testing.T) {
	g := grouped{Network: &network.Network{}, levels: 1}
	g.Nodes, g.Table = 4, network.Table{Lanes: model.AllLanes(2, 2), Columns: 2}
	quantities := g.AddList(network.Demand, uncertain.ExactSeries([]float64{10, 3}))
	g.Objectives = []network.Objective{{Rates: network.PerArc{List: g.AddList(network.Cost, uncertain.ExactSeries([]float64{2, 9, 3, 1}))}}}
	for i := range 2 {
		g.AddLink(network.Link{From: g.Root(), To: int32(i)}, network.Terms{})
		want := network.RefTo(quantities, i)
		g.AddLink(network.Link{From: int32(2 + i), To: g.Root()}, network.Terms{Want: want, Ceiling: want})
	}
	g.Groups = []network.Group{{Arcs: []int32{0, 1, 2, 3}, Single: true, Options: []int32{0, 0, 1, 1}}}
	s := g.structure()
	if f, got := solveProgram(t, s, 0); !near(got.Bound, 33) || len(f.Columns) != 2 {
		t.Errorf("got %v with %d columns, want 33 with one for each row", got.Bound, len(f.Columns))
	}
	// The plan ships nothing in the second period, where the other row is cheaper.
	c := s.choicesOf(&model.Plan{Shipments: []model.Shipment{{Lane: 0, Quantity: []float64{10}}}})
	if got := c.Barred[:4]; !slices.Equal(got, []bool{false, false, true, true}) {
		t.Errorf("the barred arcs are %v", got)
	}
}
