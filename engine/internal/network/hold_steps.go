package network

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// holdSteps turns the step that is taken of each group into rates, floors, ceilings and least freights.
func (h *holder) holdSteps(before *Network) {
	if h.Steps == nil || !before.HasSteps() {
		return
	}
	terms := before.termsAt(h.Steps)
	if before.ListRates != nil {
		h.holdRates(terms)
	}
	concessions, minimums := &Concessions{of: before, decisions: h.Decisions}, map[int32]uncertain.Number{}
	for number := range before.Groups {
		g := &before.Groups[number]
		if len(g.Steps) == 0 {
			continue
		}
		step := &g.Steps[h.Steps[number]]
		limit := Group{Origin: g.Origin, Arcs: slices.DeleteFunc(slices.Clone(g.Arcs), func(arc int32) bool { return h.Barred[arc] })}
		if step.LeastFreight.IsSet() {
			h.holdLeastFreight(g, step, terms)
		}
		if step.Ceiling.IsSet() {
			h.Groups = append(h.Groups, Group{Origin: g.Origin, Arcs: limit.Arcs, Ceiling: step.Ceiling})
		}
		if !step.Floor.IsSet() {
			continue
		}
		floor := HeldFloor{Arcs: limit.Arcs, Group: None, stepped: number}
		if h.isLone(&limit) && !h.hasMinimum(limit.Arcs[0], minimums) {
			minimums[limit.Arcs[0]] = h.Number(step.Floor)
		} else {
			limit.Floor, floor.Group = step.Floor, len(h.Groups)
			h.Groups = append(h.Groups, limit)
		}
		if g.SetsRates() || g.BestRebate() > 0 {
			concessions.Floors = append(concessions.Floors, floor)
		}
	}
	h.addMinimums(minimums)
	if len(concessions.Floors) > 0 {
		h.Concessions = concessions
	}
}

// stepTerms is the rates and the rebates that some steps give.
type stepTerms struct {
	n     *Network
	steps []int
	// rates holds the rate of each of the table's arcs before any rebate. It is nil if no step changes freight.
	rates   []Ref
	rebates Rebates
}

func (n *Network) termsAt(steps []int) *stepTerms {
	t := &stepTerms{n: n, steps: steps, rebates: n.Rebates()}
	if n.ListRates == nil {
		return t
	}
	t.rates = make([]Ref, n.Table.Len())
	for arc := range t.rates {
		t.rates[arc] = n.ListRates.Ref(arc)
	}
	for number := range n.Groups {
		if g := &n.Groups[number]; g.SetsRates() {
			for i, rate := range g.Steps[steps[number]].Rates {
				t.rates[g.Arcs[i]] = rate
			}
		}
	}
	return t
}

// paid returns the share that is left to pay of what some arcs cost together.
func (t *stepTerms) paid(arcs ...int32) float64 {
	return t.rebates.Paid(func(group int) float64 { return t.n.Groups[group].Steps[t.steps[group]].Rebate }, arcs...)
}

func (h *holder) holdRates(terms *stepTerms) {
	var rates uncertain.Series
	rates.Grow(len(terms.rates))
	h.paidShares = make([]float64, len(terms.rates))
	for arc, rate := range terms.rates {
		h.paidShares[arc] = terms.paid(int32(arc))
		rates.Append(h.Number(rate).Scaled(h.paidShares[arc]))
	}
	h.Objectives = slices.Clone(h.Objectives)
	h.Lists[h.Objectives[h.Money].Rates.List].Numbers = rates
	h.ListRates = nil
}

// holdLeastFreight leaves out a least freight that the step's floor is sure to cover.
func (h *holder) holdLeastFreight(g *Group, step *Step, terms *stepTerms) {
	isCovered := terms.n.QuantityKinds().Levels() == 1 // or else a case may fall below the floor
	for _, rate := range step.Rates {
		isCovered = isCovered && h.Number(rate).Low()*h.Number(step.Floor).Low() >= h.Number(step.LeastFreight).High()
	}
	if !isCovered {
		h.LeastFreights = append(h.LeastFreights, LeastFreight{Arcs: g.Arcs, Amount: step.LeastFreight, Paid: terms.paid(g.Arcs...)})
	}
}

func (h *holder) hasMinimum(arc int32, added map[int32]uncertain.Number) bool {
	_, isAdded := added[arc]
	return isAdded || h.Number(h.Minimum.Ref(int(arc))).High() > 0
}

// addMinimums gives the table a new list of minimums, with those of some arcs that had none.
func (h *holder) addMinimums(added map[int32]uncertain.Number) {
	if len(added) == 0 {
		return
	}
	var numbers uncertain.Series
	numbers.Grow(h.Table.Len())
	for arc := range h.Table.Len() {
		minimum, isAdded := added[int32(arc)]
		if !isAdded {
			minimum = h.Number(h.Minimum.Ref(arc))
		}
		numbers.Append(minimum)
	}
	h.Minimum = &PerArc{List: h.AddList(Supply, numbers)}
}
