package network

import "github.com/greyhaul/greyhaul/engine/uncertain"

// List holds numbers that play the same role.
type List struct {
	Role    Role
	Numbers uncertain.Series
	// Continues has a simulation draw the list in one pass with the one before it. A seed's answers depend on that.
	Continues bool
}

// Role says what part a list's numbers play.
type Role uint8

// The roles. Numbers that move together in a simulation are the supplies, the demands, and the costs with the earnings.
const (
	// Supply is a quantity on the side of supply: a supply, a capacity, a throughput, or a floor on one of those.
	Supply Role = iota
	// Demand is a quantity on the side of demand.
	Demand
	// Cost is paid, and Earning is earned.
	Cost
	Earning
	// BookingCost is paid by a booking alone.
	BookingCost
)

// IsQuantity reports whether the role's numbers count goods.
func (r Role) IsQuantity() bool { return r == Supply || r == Demand }

// Ref refers to one of a network's numbers. The zero value refers to none.
type Ref struct {
	// list counts from 1.
	list, index int32
}

// RefTo returns the reference to an entry of a list.
func RefTo(list, index int) Ref { return Ref{int32(list + 1), int32(index)} }

// IsSet reports whether r refers to a number.
func (r Ref) IsSet() bool { return r.list != 0 }

// List returns the list that holds the number.
func (r Ref) List() int { return int(r.list - 1) }

// Index returns the number's place in its list.
func (r Ref) Index() int { return int(r.index) }

// PerArc gives each of the table's arcs a number from one list.
type PerArc struct {
	List int
	// Entry holds each arc's place in the list, or [None]. It is nil if that is the arc's own number.
	Entry []int32
}

// Ref returns an arc's number. On nil it returns none.
func (p *PerArc) Ref(arc int) Ref {
	switch {
	case p == nil:
		return Ref{}
	case p.Entry == nil:
		return RefTo(p.List, arc)
	case p.Entry[arc] == None:
		return Ref{}
	}
	return RefTo(p.List, int(p.Entry[arc]))
}

// AddList adds a list, which shares the storage of numbers, and returns its own number.
func (n *Network) AddList(role Role, numbers uncertain.Series) int {
	n.Lists = append(n.Lists, List{Role: role, Numbers: numbers})
	return len(n.Lists) - 1
}

// AddNumber appends a number to a list that shares its storage with nothing.
func (n *Network) AddNumber(list int, number uncertain.Number) Ref {
	numbers := &n.Lists[list].Numbers
	numbers.Append(number)
	return RefTo(list, numbers.Len()-1)
}

// Number returns the number that r refers to, or 0 if it is not set.
func (n *Network) Number(r Ref) uncertain.Number {
	if !r.IsSet() {
		return uncertain.Number{}
	}
	return n.Lists[r.List()].Numbers.At(r.Index())
}

// Earns reports whether r refers to an earning.
func (n *Network) Earns(r Ref) bool { return r.IsSet() && n.Lists[r.List()].Role == Earning }

// QuantityKinds returns the kinds of all the bounds.
func (n *Network) QuantityKinds() (kinds uncertain.KindSet) {
	for i := range n.Lists {
		if list := &n.Lists[i]; list.Role.IsQuantity() {
			kinds |= list.Numbers.Kinds()
		}
	}
	return kinds
}

// Affects reports whether the optimum of an objective depends on a list.
func (n *Network) Affects(list, objective int) bool {
	switch role := n.Lists[list].Role; {
	case role.IsQuantity() || list == n.Objectives[objective].Rates.List:
		return true
	case role == BookingCost || objective != n.Money:
		return false
	}
	for o := range n.Objectives {
		if n.Objectives[o].Rates.List == list {
			return false
		}
	}
	return true
}

// Kinds returns the kinds of the numbers that the optimum of an objective depends on.
func (n *Network) Kinds(objective int) (kinds uncertain.KindSet) {
	for list := range n.Lists {
		if n.Affects(list, objective) {
			kinds |= n.Lists[list].Numbers.Kinds()
		}
	}
	return kinds
}

// Pick chooses one value of an uncertain number.
type Pick func(uncertain.Number) float64

// AtLevel picks level k of so many levels, or the central value if there is one level.
func AtLevel(k, levels int) Pick {
	if levels == 1 {
		return uncertain.Number.Central
	}
	return func(n uncertain.Number) float64 { return n.Level(k, levels) }
}

// Charge is a cost that is paid so many times whatever is shipped, once the choices are made.
type Charge struct {
	Cost  uncertain.Number
	Count float64
	// Payee may be unset.
	Payee Payee
}

// TotalOf adds up some charges.
func TotalOf(charges []Charge, pick Pick) (total float64) {
	for _, c := range charges {
		total += float64(c.Count * pick(c.Cost))
	}
	return total
}
