package layout

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// stack is a block's layers as the problem sees them.
type stack []*view

func (b *builder) newStack(of *block, whole bool) stack {
	var s stack
	for _, l := range of.layers {
		s = append(s, b.newView(l, whole))
	}
	return s
}

func (s stack) parts(i, j int, to []part) []part {
	for _, v := range s {
		to = v.parts(i, j, to)
	}
	return to
}

// readLanes reads the rates and capacities of the open lanes. It returns the cell of the first rate.
func (b *builder) readLanes(p *model.Problem, objectives []stack, capacity stack) (firstRate grid.Spot) {
	const checkEvery = 1 << 14
	if first := objectives[0][0]; first.listFilled() {
		b.Warnf(first.table.Spot(first.area().First), "most rates in %s are blank, so their lanes are closed", b.Where(first.area()))
	}
	most, lanes := objectives[0][0].lanes()
	p.Lanes = model.Lanes{First: make([]int32, len(p.Sources)+1), To: make([]int32, 0, most)}
	for o := range p.Objectives {
		p.Objectives[o].Rates.Grow(most)
	}
	var i, j, visited int
	laneName := func() string { return p.Sources[i].Name + " → " + p.Destinations[j].Name }
	rateName := func() string { return "the rate of " + laneName() }
	rates := make([]value, len(objectives))
	var only *view
	if len(objectives) == 1 && len(objectives[0]) == 1 && capacity == nil && objectives[0][0].table.Routes == nil {
		only = objectives[0][0]
	}
	for i, j = range lanes {
		if visited++; visited%checkEvery == 0 && b.ctx.Err() != nil {
			break
		}
		if rate, ok := only.plainRate(i, j); ok && firstRate.Grid != nil {
			p.Objectives[0].Rates.Append(uncertain.Exact(rate))
			p.Lanes.To = append(p.Lanes.To, int32(j))
			p.Lanes.First[i+1]++
			continue
		}
		if !b.readRates(objectives, i, j, rates, rateName) {
			continue
		}
		if firstRate.Grid == nil {
			firstRate = rates[0].at
		}
		for o := range rates {
			p.Objectives[o].Rates.Append(rates[o].number)
		}
		if capacity != nil {
			p.Capacity.Append(b.readCapacity(capacity, i, j, laneName).number)
		}
		p.Lanes.To = append(p.Lanes.To, int32(j))
		p.Lanes.First[i+1]++
	}
	for i := range p.Sources {
		p.Lanes.First[i+1] += p.Lanes.First[i]
	}
	return firstRate
}

// readRates reads a lane's rate for each objective, and reports whether the lane is open.
func (b *builder) readRates(objectives []stack, i, j int, rates []value, what func() string) bool {
	for o, s := range objectives {
		if b.parts = s.parts(i, j, b.parts[:0]); len(b.parts) == 0 {
			if o > 0 && s[0].table.Routes != nil {
				b.Failf(rates[0].at, "this lane is missing from the list at %s: add it there", b.Where(s[0].table.Area))
			}
			return false
		}
		var ok bool
		if rates[o], ok = b.read(b.parts, what); !ok {
			continue // the other objectives' faults are wanted too
		}
		if v := &rates[o]; !b.IsRate(v.at, v.number, v.meaning) {
			if o > 0 && v.meaning != cell.Empty {
				b.Warnf(v.at, "the lane is closed here, so its rate in %s is not used", b.WhereIs(rates[0].at))
			}
			return false
		}
	}
	return true
}

func (b *builder) readCapacity(s stack, i, j int, laneName func() string) value {
	unlimited := value{number: reading.Unlimited()}
	if b.parts = s.parts(i, j, b.parts[:0]); len(b.parts) == 0 {
		return unlimited
	}
	v, ok := b.read(b.parts, func() string { return "the capacity of " + laneName() })
	switch {
	case !ok || v.meaning == cell.Empty || v.meaning == cell.Infinite:
		return unlimited
	case v.meaning != cell.Number:
		b.Failf(v.at, "%s may mean that %s is closed or that it has no limit: write 0 or \"no limit\"", cell.Quote(v.at.Cell().String()), laneName())
	case v.number.Low() < 0 || v.number.High() >= model.NoLimitFrom:
		b.CheckQuantity(v.at, v.number, "capacity", laneName())
	}
	return v
}
