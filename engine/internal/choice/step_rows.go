package choice

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
)

// The parts of a formulation that stand for the groups' steps, and for the fleets.
//
// A whole column says that a group takes a step or a later one, so a branch halves the steps. Where the steps set rates, each arc
// is split into a part for each step: that is Balas's disjunctive formulation, whose relaxation is the convex envelope of the tariff.
// A rebate counts as won, and each payment under it has a column for the part of it that loses each tier.

// stepColumns holds what a formulation has for the steps.
type stepColumns struct {
	// reached holds, by stepped group and step, the column that says that it or a later one is taken. The first is none: it always is.
	reached [][]int
	// charged lists what the steps add to the costs of the columns.
	charged []charged
}

// payment is a part of the freight: a term of the program that is paid for at a price.
type payment struct {
	lp.Term
	// most bounds the term.
	most float64
	// price is 1 if it is not set.
	price network.Ref
	// It counts in the totals of the goal's levels from first up to, but not including, end.
	first, end int
	// arcs holds those that it is paid for.
	arcs []int32
	// layer is the one in which the term is goods on the one arc, or none.
	layer int
}

// charged is a payment, of which a share is to be added to the costs.
type charged struct {
	payment
	share float64
}

// onGoods returns the payment of a rate on goods that one of the table's arcs carries in a layer.
func (f *formulation) onGoods(goods lp.Term, rate network.Ref, k int, arc int32) payment {
	p := payment{Term: goods, most: f.most(k, int(arc)), price: rate, first: k, end: k + 1, arcs: []int32{arc}, layer: k}
	if len(f.layers) == 1 {
		p.end = len(f.goal.Levels)
	}
	return p
}

// moneyValues returns the values that give each level of the total that pays for everything.
func (s *structure) moneyValues() []*network.Values {
	values := make([]*network.Values, len(s.goal.Levels))
	for level := range values {
		values[level] = s.Network.Level(s.Network.Money, level, len(values))
	}
	return values
}

func (f *formulation) addStepCosts(o *objective, goal plan.Goal) {
	values := f.moneyValues()
	for _, c := range f.charged {
		for level := c.first; level < c.end; level++ {
			price := 1.0
			if c.price.IsSet() {
				price = values[level].At(c.price)
			}
			o.add(c.Column, c.Factor*c.share*price*goal.Levels[level]*goal.Objectives[f.Network.Money])
		}
	}
}

func (f *formulation) addSteps() {
	if len(f.stepped) == 0 {
		return
	}
	var freight []payment
	values := f.moneyValues()
	for i, g := range f.stepped {
		f.addReached(g)
		for k := range f.layers {
			if g.SetsRates() {
				freight = append(freight, f.splitByStep(k, i, values)...)
			} else {
				f.addStepLimits(k, i)
			}
		}
	}
	f.addRebates(freight)
}

// stepKind returns a kind of label for one of a group's steps.
func (f *formulation) stepKind(kind string, g stepped, step int) string {
	if f.names == nil {
		return kind
	}
	return fmt.Sprintf("%s%d_%d_", kind, g.number+1, step)
}

func (f *formulation) addReached(g stepped) {
	reached := nones(len(g.Steps))
	for t := 1; t < len(reached); t++ {
		reached[t] = f.column(label{f.stepKind("reached", g, t), int(g.Arcs[0]), none}, 0, 1, true)
		if t > 1 {
			f.row(label{f.stepKind("after", g, t), int(g.Arcs[0]), none}, with(with(nil, reached[t], 1), reached[t-1], -1), -inf, 0)
		}
	}
	f.reached = append(f.reached, reached)
}

// taken returns an amount if a group takes a step, and else 0.
func (f *formulation) taken(i, step int, amount float64) (s sum) {
	if amount == 0 {
		return s
	}
	if s.terms = with(nil, f.reached[i][step], amount); step == 0 {
		s.constant = amount
	}
	if step+1 < len(f.reached[i]) {
		s.terms = with(s.terms, f.reached[i][step+1], -amount)
	}
	return s
}

// atMostZero adds the lazy row that some sums add up to 0 or less.
func (f *formulation) atMostZero(l label, sums ...sum) {
	var all sum
	for _, s := range sums {
		all.add(s)
	}
	f.lazyRow(l, all.terms, 0-all.constant)
}

func negated(s sum) sum {
	negative := sum{terms: slices.Clone(s.terms), constant: -s.constant}
	for i := range negative.terms {
		negative.terms[i].Factor *= -1
	}
	return negative
}

// needsLimit returns a bound that stands in a row, and records the arc if it is infinite.
func (f *formulation) needsLimit(most float64, arc int32) float64 {
	if math.IsInf(most, 1) {
		f.unlimited = int(arc)
	}
	return most
}

// mostUnder returns the most that a group carries at a level under a step.
func (f *formulation) mostUnder(k int, g stepped, step *network.Step) (most float64) {
	if step.Closed {
		return 0
	}
	for _, arc := range g.Arcs {
		most += f.most(k, int(arc))
	}
	return f.needsLimit(min(most, f.values[k].Ceiling(step.Ceiling)), g.Arcs[0])
}

// addStepLimits keeps the sum over a group, whose steps set no rates, within the bounds of the step that it takes.
func (f *formulation) addStepLimits(k, i int) {
	g := f.stepped[i]
	var carried, floor, ceiling sum
	for _, arc := range g.Arcs {
		carried.add(f.carried(k, int(arc)))
	}
	for t := range g.Steps {
		floor.add(f.taken(i, t, f.values[k].Floor(g.Steps[t].Floor)))
	}
	f.atMostZero(label{f.stepKind("from", g, 0), int(g.Arcs[0]), k}, floor, negated(carried))
	if !slices.ContainsFunc(g.Steps, func(step network.Step) bool { return step.Closed || step.Ceiling.IsSet() }) {
		return
	}
	for t := range g.Steps {
		ceiling.add(f.taken(i, t, -f.mostUnder(k, g, &g.Steps[t])))
	}
	f.atMostZero(label{f.stepKind("upto", g, 0), int(g.Arcs[0]), k}, carried, ceiling)
}

// splitByStep splits what a group's arcs carry at a level among its steps, and returns what is paid for that.
func (f *formulation) splitByStep(k, i int, values []*network.Values) (freight []payment) {
	g, least := f.stepped[i], &f.Network.Objectives[f.Network.Money].Rates
	unsplit := make([][]lp.Term, len(g.Arcs))
	for a, arc := range g.Arcs {
		unsplit[a] = f.carried(k, int(arc)).terms
		f.charged = append(f.charged, charged{f.onGoods(f.flow[k][arc], least.Ref(int(arc)), k, arc), -1})
	}
	for t := range g.Steps {
		step := &g.Steps[t]
		if step.Closed {
			continue
		}
		parts := f.addParts(k, i, t)
		for a, part := range parts {
			unsplit[a] = with(unsplit[a], part.Column, -1)
		}
		freight = append(freight, parts...)
		for level := parts[0].first; level < parts[0].end && step.LeastFreight.IsSet(); level++ {
			freight = append(freight, f.addTopUp(i, t, parts, level, values[level]))
		}
	}
	for a, arc := range g.Arcs {
		f.row(label{"split", int(arc), k}, unsplit[a], 0, 0)
	}
	return freight
}

// addParts adds a column for what each of a group's arcs carries under a step, and keeps their sum within the step's bounds.
func (f *formulation) addParts(k, i, t int) (parts []payment) {
	g := f.stepped[i]
	step, most := &g.Steps[t], f.mostUnder(k, g, &g.Steps[t])
	var carried sum
	for a, arc := range g.Arcs {
		own := min(f.most(k, int(arc)), most)
		part := sum{terms: with(nil, f.column(label{f.stepKind("band", g, t), int(arc), k}, 0, own, false), 1)}
		if own < most {
			f.atMostZero(label{f.stepKind("upto_one", g, t), int(arc), k}, part, f.taken(i, t, -own))
		}
		carried.add(part)
		parts = append(parts, f.onGoods(part.terms[0], step.Rates[a], k, arc))
	}
	f.atMostZero(label{f.stepKind("upto", g, t), int(g.Arcs[0]), k}, carried, f.taken(i, t, -most))
	if floor := f.values[k].Floor(step.Floor); floor > 0 {
		f.atMostZero(label{f.stepKind("from", g, t), int(g.Arcs[0]), k}, f.taken(i, t, floor), negated(carried))
	}
	return parts
}

// addTopUp adds a column for what the parts of a step lack of its least freight, at one of the goal's levels.
func (f *formulation) addTopUp(i, t int, parts []payment, level int, values *network.Values) payment {
	g := f.stepped[i]
	least := values.Floor(g.Steps[t].LeastFreight)
	topUp := lp.Term{Column: f.column(label{f.stepKind(fmt.Sprintf("topup%d_", level+1), g, t), int(g.Arcs[0]), none}, 0, least, false), Factor: 1}
	paid := sum{terms: []lp.Term{topUp}}
	for _, part := range parts {
		paid.terms = append(paid.terms, lp.Term{Column: part.Column, Factor: values.At(part.price)})
	}
	f.atMostZero(label{f.stepKind(fmt.Sprintf("mincharge%d_", level+1), g, t), int(g.Arcs[0]), none}, f.taken(i, t, least), negated(paid))
	return payment{Term: topUp, most: least, first: level, end: level + 1, arcs: g.Arcs, layer: none}
}

// addRebates charges the freight of the groups that set rates, less the best rebates, and has all freight pay for the rebates that it loses.
func (f *formulation) addRebates(freight []payment) {
	n := f.Network
	rebates, best := n.Rebates(), n.BestRebateOf
	isSplit := map[int32]bool{}
	for _, p := range freight {
		f.charged = append(f.charged, charged{p, rebates.Paid(best, p.arcs...)})
		isSplit[p.arcs[0]] = isSplit[p.arcs[0]] || p.layer != none
	}
	for arc := range int32(len(rebates)) {
		for k := 0; k < len(f.layers) && len(rebates[arc]) > 0 && !isSplit[arc]; k++ {
			freight = append(freight, f.onGoods(f.flow[k][arc], n.ListRates.Ref(int(arc)), k, arc))
		}
	}
	for i, b := range f.bundles {
		if column := f.batches[i]; column != none && len(rebates.On(b.Arcs...)) > 0 {
			// The network's charge is after the best rebates, and what is lost is a share of that before them.
			listed := lp.Term{Column: column, Factor: 1 / rebates.Paid(best, b.Arcs...)}
			most := listed.Factor * f.Columns[column].High
			freight = append(freight, payment{Term: listed, most: most, price: b.BatchCharge, end: len(f.goal.Levels), arcs: b.Arcs, layer: none})
		}
	}
	under := map[int][]payment{}
	for _, p := range freight {
		for _, group := range rebates.On(p.arcs...) {
			under[group] = append(under[group], p)
		}
	}
	for i, g := range f.stepped {
		for t := 1; t < len(g.Steps) && g.BestRebate() > 0; t++ {
			f.addLosses(i, t, under[g.number])
		}
	}
}

// addLosses has some payments lose what a step adds to a group's rebate, unless that step is reached. It bounds
// what keeps the rebate for each payment, and for all the goods into one column, which is the strong formulation.
func (f *formulation) addLosses(i, t int, payments []payment) {
	type arrival struct {
		layer int
		node  int32
	}
	g, reached := f.stepped[i], f.reached[i][t]
	lostKind, keptKind := f.stepKind("lost", g, t), f.stepKind("kept", g, t)
	var arrivals []arrival
	keptAt := map[arrival][]lp.Term{}
	for number, p := range payments {
		if p.most == 0 {
			continue
		}
		lost := p
		lost.Term = lp.Term{Column: f.column(label{lostKind, number, none}, 0, f.needsLimit(p.most, p.arcs[0]), false), Factor: 1}
		f.charged = append(f.charged, charged{lost, g.Steps[t].Rebate - g.Steps[t-1].Rebate})
		kept := []lp.Term{p.Term, {Column: lost.Column, Factor: -1}}
		f.lazyRow(label{keptKind, number, none}, with(kept, reached, -p.most), 0)
		if at := (arrival{p.layer, f.Head(int(p.arcs[0]))}); p.layer != none {
			if keptAt[at] == nil {
				arrivals = append(arrivals, at)
			}
			keptAt[at] = append(keptAt[at], kept...)
		}
	}
	for _, at := range arrivals {
		if most := f.passing[at.layer][at.node]; len(keptAt[at]) > 2 && most < inf {
			f.lazyRow(label{f.stepKind("kept_at", g, t), int(at.node) - f.Table.Rows(), at.layer}, with(keptAt[at], reached, -most), 0)
		}
	}
}

// addFleets bounds the batches of each fleet.
func (f *formulation) addFleets() {
	if len(f.fleets) == 0 {
		return
	}
	columnOf := nones(len(f.Network.Groups))
	for i, b := range f.bundles {
		columnOf[b.number] = f.batches[i]
	}
	for i, fleet := range f.fleets {
		var batches []lp.Term
		for _, g := range fleet.Groups {
			batches = append(batches, lp.Term{Column: columnOf[g], Factor: 1})
		}
		f.row(label{"fleet", i, none}, batches, -inf, float64(fleet.Most))
	}
}

// startSteps sets the whole columns of the steps that some shipments take.
func (f *formulation) startSteps(x []float64, byArc map[int32]*model.Shipment) {
	for i, g := range f.stepped {
		for t := f.stepOf(g, byArc); t > 0; t-- {
			x[f.reached[i][t]] = 1
		}
	}
}
