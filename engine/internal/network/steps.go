package network

import "slices"

// Step is one of a group's alternative terms: a band of weight, a tier of a discount, or a lot that is either nothing or large enough.
// A plan takes one step of each such group, the same at all levels.
//
// A group's steps either all have Rates, or none has. An arc is in at most one group of the first kind. Those of the
// second kind are listed by rising Rebate, and the rebates of different groups add up. The objective's own rates,
// and the groups' charges for batches, are the least that any steps give, so that whatever ignores the steps is a relaxation.
type Step struct {
	// Floor and Ceiling bound the group's sum. Closed has it carry nothing, and pay nothing.
	Floor, Ceiling Ref
	Closed         bool
	// Rates holds the rate of each of the group's arcs, all in the table, in place of its entry in [Network.ListRates].
	Rates []Ref
	// LeastFreight is the least that those rates come to, at each level.
	LeastFreight Ref
	// Rebate is the share that comes off the arcs' freight, and off the batches and the least freights of the groups that lie wholly among them.
	Rebate float64
}

// Share says that a group's floor and ceiling are shares of the sum of some demands. The group's own numbers are right
// at each level. Whatever gives the demands other values, as a draw does, must work them out again: see [Values.Limits].
type Share struct {
	// Least and Most count where the group has a Floor and a Ceiling.
	Least, Most float64
	// Of lists the links whose wants are added up, in rising order.
	Of []int32
}

// Fleet bounds the batches of some groups together.
type Fleet struct {
	Origin Origin
	Groups []int32
	Most   int
}

// SetsRates reports whether the group's steps replace its arcs' rates.
func (g *Group) SetsRates() bool { return len(g.Steps) > 0 && g.Steps[0].Rates != nil }

// BestRebate returns the most that the group's steps can take off.
func (g *Group) BestRebate() float64 {
	if len(g.Steps) == 0 {
		return 0
	}
	return g.Steps[len(g.Steps)-1].Rebate
}

// BestRebateOf is [Group.BestRebate] by the group's number.
func (n *Network) BestRebateOf(group int) float64 { return n.Groups[group].BestRebate() }

// SharesOf returns the groups whose limits are shares of a link's want, among others.
func (n *Network) SharesOf(link int) (groups []int) {
	for number := range n.Groups {
		share := n.Groups[number].Share
		if share == nil {
			continue
		}
		if _, found := slices.BinarySearch(share.Of, int32(link)); found {
			groups = append(groups, number)
		}
	}
	return groups
}

// HasSteps reports whether any group has steps.
func (n *Network) HasSteps() bool {
	return slices.ContainsFunc(n.Groups, func(g Group) bool { return len(g.Steps) > 0 })
}

// Limits returns the floor and the ceiling of a group's sum.
func (v *Values) Limits(g *Group) (floor, ceiling float64) {
	floor, ceiling = v.Floor(g.Floor), v.Ceiling(g.Ceiling)
	if g.Share == nil {
		return floor, ceiling
	}
	demand := 0.0
	for _, link := range g.Share.Of {
		demand += v.Floor(v.network.Terms[link].Want)
	}
	if g.Floor.IsSet() {
		floor = g.Share.Least * demand
	}
	if g.Ceiling.IsSet() {
		ceiling = g.Share.Most * demand
	}
	return floor, ceiling
}

// Rebates says which groups give a rebate on each of the table's arcs. It is nil if none gives any.
type Rebates [][]int

// Rebates lists the groups that give a rebate, by arc.
func (n *Network) Rebates() (rebates Rebates) {
	for number := range n.Groups {
		g := &n.Groups[number]
		if g.BestRebate() == 0 {
			continue
		}
		if rebates == nil {
			rebates = make(Rebates, n.Table.Len())
		}
		for _, arc := range g.Arcs {
			rebates[arc] = append(rebates[arc], number)
		}
	}
	return rebates
}

// On returns the groups that give a rebate on every one of some arcs. The slice may be shared.
func (r Rebates) On(arcs ...int32) []int {
	if r == nil || len(arcs) == 0 || int(slices.Max(arcs)) >= len(r) {
		return nil
	}
	groups := r[arcs[0]]
	for _, arc := range arcs[1:] {
		groups = slices.DeleteFunc(slices.Clone(groups), func(g int) bool { return !slices.Contains(r[arc], g) })
	}
	return groups
}

// Paid returns the share of some arcs' freight that is left to pay, if each group gives the rebate that is returned for it.
func (r Rebates) Paid(rebateOf func(group int) float64, arcs ...int32) float64 {
	paid := 1.0
	for _, g := range r.On(arcs...) {
		paid -= rebateOf(g)
	}
	return paid
}
