package network

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Payee is a lane or a place, whatever the product and the period.
type Payee struct{ from, to, carrier string }

// LanePayee returns the payee of a lane's costs.
func LanePayee(p *model.Problem, lane int) Payee {
	from, to := p.Lanes.Ends(lane)
	return Payee{p.Sources[from].Name, p.Destinations[to].Name, p.LaneMode(lane)}
}

// SourcePayee returns the payee of a source's costs.
func SourcePayee(p *model.Problem, source int) Payee { return Payee{from: p.Sources[source].Name} }

func destinationPayee(p *model.Problem, destination int) Payee {
	return Payee{to: p.Destinations[destination].Name}
}

// repeats finds the uncertain costs of one kind that a payee states more than once. T is what stands for the first of each.
type repeats[T any] map[repeatKey][]firstCost[T]

type repeatKey struct {
	payee     Payee
	low, high float64
}

type firstCost[T any] struct {
	number uncertain.Number
	at     T
}

// first returns what stands for a payee's first cost that equals this one. An exact cost, a new one and one with no payee stand for themselves.
func (r repeats[T]) first(payee Payee, cost uncertain.Number, own T) T {
	if cost.Kind() == uncertain.KindExact || payee == (Payee{}) {
		return own
	}
	key := repeatKey{payee, cost.Low(), cost.High()}
	for _, earlier := range r[key] {
		if earlier.number.Equal(cost) {
			return earlier.at
		}
	}
	r[key] = append(r[key], firstCost[T]{cost, own})
	return own
}

// WithRepeatedCostsJoined returns the network in which a lane's or a place's cost that is the same uncertain number
// for several products or periods is one number. It is one quote, so a draw or a stake must move it for all of them.
func (n *Network) WithRepeatedCostsJoined(p *model.Problem) *Network {
	hasProduct := func(d model.Destination) bool { return d.Product != "" }
	if len(p.Periods) < 2 && !slices.ContainsFunc(p.Destinations, hasProduct) {
		return n
	}
	joined := *n
	joined.joinRates(p)
	joined.joinTolls(p)
	joined.joinLinkCosts(p)
	return &joined
}

func (n *Network) joinRates(p *model.Problem) {
	own := n.Objectives[0].Rates
	if n.Lists[own.List].Numbers.Kinds().Levels() == 1 {
		return
	}
	seen, entries := repeats[int32]{}, slices.Repeat([]int32{None}, n.Table.Len())
	anyJoined := false
	for arc := range entries {
		if rate := own.Ref(arc); rate.IsSet() {
			entries[arc] = seen.first(LanePayee(p, int(n.Origin(arc).Index)), n.Number(rate), rate.index)
			anyJoined = anyJoined || entries[arc] != rate.index
		}
	}
	if anyJoined {
		n.Objectives = slices.Clone(n.Objectives)
		n.Objectives[0].Rates.Entry = entries
	}
}

func (n *Network) joinTolls(p *model.Problem) {
	n.Tolls = slices.Clone(n.Tolls)
	handling, prices := repeats[Ref]{}, repeats[Ref]{}
	for node := range n.Tolls {
		var payee Payee
		if rows := n.Table.Rows(); node < rows {
			payee = SourcePayee(p, node)
		} else {
			payee = destinationPayee(p, node-rows)
		}
		toll := &n.Tolls[node]
		toll.Handling = handling.first(payee, n.Number(toll.Handling), toll.Handling)
		toll.Price = prices.first(payee, n.Number(toll.Price), toll.Price)
	}
}

func (n *Network) joinLinkCosts(p *model.Problem) {
	n.Terms = slices.Clone(n.Terms)
	shortage := repeats[Ref]{}
	costs := map[Kind]repeats[Ref]{Source: {}, Purchase: {}, Destination: {}, Stock: {}}
	for link := range n.Terms {
		terms := &n.Terms[link]
		seen, hasCosts := costs[terms.Origin.Kind]
		if !hasCosts {
			continue
		}
		payee := linkPayee(p, terms.Origin)
		terms.Cost = seen.first(payee, n.Number(terms.Cost), terms.Cost)
		terms.ShortageCost = shortage.first(payee, n.Number(terms.ShortageCost), terms.ShortageCost)
	}
}

func linkPayee(p *model.Problem, of Origin) Payee {
	place, atDestination := int(of.Index), of.Kind == Destination
	if of.Kind == Stock {
		place, atDestination = p.Stocks[of.Index].Place, p.Stocks[of.Index].AtDestination
	}
	if atDestination {
		return destinationPayee(p, place)
	}
	return SourcePayee(p, place)
}

// JoinRepeated makes one charge of those of one kind that a payee states as the same uncertain number, so that it is drawn once.
func JoinRepeated(charges []Charge) (joined []Charge) {
	seen := repeats[int]{}
	for _, charge := range charges {
		if at := seen.first(charge.Payee, charge.Cost, len(joined)); at < len(joined) {
			joined[at].Count += charge.Count
		} else {
			joined = append(joined, charge)
		}
	}
	return joined
}
