package plan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// generator draws small problems with many ties, zeros and fractions.
type generator struct {
	*rand.Rand
	kinds []uncertain.Kind
}

func newGenerator(seed uint64) *generator { return &generator{Rand: rand.New(rand.NewPCG(seed, 1))} }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) number(low, high int, divisor float64) uncertain.Number {
	c := make([]float64, 4)
	for i := range c {
		c[i] = float64(low+g.IntN(high-low+1)) / divisor
	}
	one := c[0]
	slices.Sort(c)
	switch g.kinds[g.IntN(len(g.kinds))] {
	case uncertain.KindInterval:
		return uncertain.Must(uncertain.Interval(c[1], c[2]))
	case uncertain.KindTriangle:
		return uncertain.Must(uncertain.Triangle(c[0], c[1], c[2]))
	case uncertain.KindTrapezoid:
		return uncertain.Must(uncertain.Trapezoid(c[0], c[1], c[2], c[3]))
	default:
		return uncertain.Exact(one)
	}
}

func (g *generator) problem(objectives int, capacities bool) *model.Problem {
	g.kinds = [][]uncertain.Kind{
		{uncertain.KindExact}, {uncertain.KindExact, uncertain.KindInterval}, {uncertain.KindTriangle},
		{uncertain.KindTrapezoid}, {uncertain.KindInterval, uncertain.KindTriangle},
	}[g.IntN(5)]
	p := &model.Problem{Priced: g.oneIn(6), Lanes: model.Lanes{First: []int32{0}}}
	p.Sources, p.Destinations = make([]model.Source, 1+g.IntN(3)), make([]model.Destination, 1+g.IntN(3))
	for range p.Sources {
		for j := range p.Destinations {
			if !g.oneIn(6) {
				p.Lanes.To = append(p.Lanes.To, int32(j))
			}
		}
		p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
	for o := range objectives {
		objective := model.Objective{Name: fmt.Sprint("O", o), Maximize: g.oneIn(4)}
		least := []int{0, 0, -6}[g.IntN(3)]
		for range p.Lanes.To {
			objective.Rates.Append(g.number(least, 8, 1))
		}
		p.Objectives = append(p.Objectives, objective)
	}
	if g.oneIn(5) {
		g.kinds = []uncertain.Kind{uncertain.KindExact}
	}
	divisor := []float64{1, 1, 10, 3}[g.IntN(4)]
	g.places(p, divisor)
	for lane := 0; capacities && lane < p.Lanes.Len(); lane++ {
		p.Capacity.Append([]uncertain.Number{g.number(0, 8, divisor), uncertain.Exact(math.Inf(1))}[g.IntN(3)/2])
	}
	return p
}

func (g *generator) places(p *model.Problem, divisor float64) {
	floors := g.oneIn(3)
	for i := range p.Sources {
		s := &p.Sources[i]
		*s = model.Source{Name: fmt.Sprint("S", i), Supply: g.number(0, 14, divisor), BuyPrice: g.number(0, 4, 1)}
		switch {
		case floors && g.oneIn(3):
			s.MinSupply = g.number(0, 5, divisor)
		case floors && g.oneIn(6):
			s.ShipAll = true
		case g.oneIn(15):
			s.Supply = uncertain.Exact([]float64{math.Inf(1), 1e9, 1e30}[g.IntN(3)])
		}
	}
	for j := range p.Destinations {
		d := &p.Destinations[j]
		*d = model.Destination{Name: fmt.Sprint("D", j), SellPrice: g.number(5, 14, 1)}
		if !g.oneIn(5) {
			d.Demand = new(g.number(0, 10, divisor))
		}
		if d.Demand == nil || g.oneIn(6) {
			d.MaxDemand = new(g.number(6, 14, divisor))
		}
		if floors && g.oneIn(3) {
			d.MinDemand = g.number(0, 5, divisor)
		}
	}
}
