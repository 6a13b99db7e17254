package location

import "slices"

// penalty returns what a supplier's overload would cost with one market more and one less; either may be None.
func (a *assigner) penalty(supplier, more, less int32) float64 {
	over := 0.0
	for k := range a.levels {
		spare := a.spare[int(supplier)*a.levels+k]
		if more != None {
			spare -= a.demand[int(more)*a.levels+k]
		}
		if less != None {
			spare += a.demand[int(less)*a.levels+k]
		}
		if spare < 0 {
			over -= spare
		}
	}
	return over * a.weight[supplier]
}

func (a *assigner) enter(market int32, to option) {
	a.at[market], a.members[to.supplier] = to, append(a.members[to.supplier], market)
	for k := range a.levels {
		a.spare[int(to.supplier)*a.levels+k] -= a.demand[int(market)*a.levels+k]
	}
}

func (a *assigner) shift(market int32, to option) {
	from := a.at[market].supplier
	members := a.members[from]
	members[slices.Index(members, market)] = members[len(members)-1]
	a.members[from] = members[:len(members)-1]
	for k := range a.levels {
		a.spare[int(from)*a.levels+k] += a.demand[int(market)*a.levels+k]
	}
	a.enter(market, to)
}

// pass makes the best move for each market in turn, from a random one on, and reports whether any gained.
func (a *assigner) pass() (gained bool) {
	first := a.random.IntN(len(a.at) + 1)
	for i := range a.at {
		gained = a.improve(int32((first+i)%len(a.at))) || gained
	}
	return gained
}

// chain moves a market to another lane and perhaps ejects a second from there.
type chain struct {
	gain       float64
	to, onward option
	ejected    int32
}

func (a *assigner) improve(market int32) bool {
	from := a.at[market]
	before := a.penalty(from.supplier, None, None)
	relief := before - a.penalty(from.supplier, None, market)
	least := a.tolerance + float64(1e-12*before)
	best := chain{gain: least}
	a.steps += 15
	for _, to := range a.options[market] {
		// A chain that gains has a first move that gains, but for the overload where it arrives.
		gain := from.cost - to.cost + relief
		if gain <= least {
			break
		} else if to.supplier == from.supplier {
			continue
		}
		there := a.penalty(to.supplier, None, None)
		gain += float64(there * (1 - 1e-12))
		crowded := a.penalty(to.supplier, market, None)
		if gain-crowded > best.gain {
			best = chain{gain: gain - crowded, to: to, ejected: None}
		}
		if a.shiftsOnly {
			a.steps += 12 * a.levels
		} else if crowded > 0 {
			a.eject(&best, market, to, gain)
		}
	}
	if best.gain == least {
		return false
	}
	a.shift(market, best.to)
	if best.ejected != None {
		a.shift(best.ejected, best.onward)
	}
	return true
}

// eject tries each way to make room for a market by sending another on, or back in exchange.
func (a *assigner) eject(best *chain, market int32, to option, gain float64) {
	from := a.at[market].supplier
	vacated := a.penalty(from, None, market)
	for _, other := range a.members[to.supplier] {
		reach := gain - a.penalty(to.supplier, market, other) + a.at[other].cost
		a.steps += 8
		for _, onward := range a.options[other] {
			total := reach - onward.cost
			if total <= best.gain {
				break
			}
			a.steps += 10
			switch onward.supplier {
			case to.supplier:
				continue
			case from:
				total -= a.penalty(from, other, market) - vacated
			default:
				total -= a.penalty(onward.supplier, other, None) - float64(a.penalty(onward.supplier, None, None)*(1-1e-12))
			}
			if total > best.gain {
				*best = chain{total, to, onward, other}
			}
		}
	}
}
