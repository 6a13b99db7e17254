package mip_test

import (
	"math"
	"math/rand/v2"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
)

var inf = math.Inf(1)

// randomProgram has small whole numbers, so it is full of ties. Most are feasible, being built around a point.
func randomProgram(random *rand.Rand, wholes, others, rows int) *mip.Program {
	p := &mip.Program{Constant: float64(random.IntN(9))}
	var point []float64
	for j := range wholes + others {
		low := float64(random.IntN(4) / 3 * -2)
		c := lp.Column{Low: low, High: low + float64(1+random.IntN(2)*random.IntN(3)), Cost: float64(random.IntN(19) - 9)}
		point = append(point, low+float64(random.IntN(int(c.High-low)+1)))
		if j >= wholes && c.Cost > 0 && random.IntN(2) == 0 {
			c.High = inf
		}
		p.Add(c, j < wholes)
	}
	for range rows {
		var row lp.Row
		for _, j := range random.Perm(len(point))[:1+random.IntN(min(len(point), 7))] {
			row.Terms = append(row.Terms, lp.Term{Column: j, Factor: float64((1 + random.IntN(9)) * (1 - 2*random.IntN(2)))})
		}
		sum := row.Sum(point) + float64(random.IntN(25)/24)
		room := func() float64 { return []float64{0, 0.5, 3, 6, inf, inf}[random.IntN(6)] }
		if row.Low, row.High = sum-room(), sum+room(); math.IsInf(row.Low, 0) && math.IsInf(row.High, 0) {
			row.High = sum
		}
		if random.IntN(4) == 0 {
			p.Lazy = append(p.Lazy, row)
		} else {
			p.Rows = append(p.Rows, row)
		}
	}
	return p
}

// fixedCharge is a transportation problem whose lanes are paid for by the truck, or once under a big M.
func fixedCharge(random *rand.Rand, sources, destinations int) *mip.Program {
	p := &mip.Program{Rows: make([]lp.Row, sources+destinations)}
	total := 0.0
	for j := range destinations {
		demand := float64(5 + random.IntN(40))
		p.Rows[j].Low, p.Rows[j].High, total = demand, demand, total+demand
	}
	size, most := []float64{12, 20, 1000}[random.IntN(3)], 1.0
	if size < 1000 {
		most = 4
	}
	for i := range sources {
		supply := &p.Rows[destinations+i]
		supply.Low, supply.High = -inf, math.Ceil(total/float64(sources)*(1+0.4*random.Float64()))
		for j := range destinations {
			x := p.Add(lp.Column{High: inf, Cost: float64(random.IntN(6))}, false)
			y := p.Add(lp.Column{High: most, Cost: float64(20 + random.IntN(80))}, true)
			supply.Terms, p.Rows[j].Terms = append(supply.Terms, lp.Term{Column: x, Factor: 1}), append(p.Rows[j].Terms, lp.Term{Column: x, Factor: 1})
			p.Lazy = append(p.Lazy, lp.Row{Terms: []lp.Term{{Column: x, Factor: 1}, {Column: y, Factor: -size}}, Low: -inf})
		}
	}
	return p
}

// badlyScaled returns the same program in units that span so many powers of ten each way, with the same optimum.
func badlyScaled(random *rand.Rand, p *mip.Program, powers float64) *mip.Program {
	size := func() float64 { return math.Pow(10, powers*(2*random.Float64()-1)) }
	q, units := &mip.Program{Constant: p.Constant}, make([]float64, len(p.Columns))
	for j, c := range p.Columns {
		if units[j] = 1; !p.Whole[j] {
			units[j] = size()
		}
		q.Add(lp.Column{Low: c.Low / units[j], High: c.High / units[j], Cost: c.Cost * units[j]}, p.Whole[j])
	}
	scale := func(rows []lp.Row) (scaled []lp.Row) {
		for _, row := range rows {
			unit := size()
			s := lp.Row{Low: row.Low * unit, High: row.High * unit}
			for _, t := range row.Terms {
				s.Terms = append(s.Terms, lp.Term{Column: t.Column, Factor: t.Factor * unit * units[t.Column]})
			}
			scaled = append(scaled, s)
		}
		return scaled
	}
	q.Rows, q.Lazy = scale(p.Rows), scale(p.Lazy)
	return q
}
