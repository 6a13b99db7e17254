package network

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// LeastFreight is the least that the rates of some of the table's arcs come to before any rebate, under
// the objective that pays for everything. Only a held network has one: before that, it is part of a [Step].
type LeastFreight struct {
	Arcs   []int32
	Amount Ref
	// Paid is the share that the rebates leave to pay of what the rates lack.
	Paid float64
}

// PaidOn returns the share of an arc's rate that the held rebates leave to pay. The objective has the rate after them.
func (n *Network) PaidOn(arc int) float64 {
	if n.paidShares == nil {
		return 1
	}
	return n.paidShares[arc]
}

// RatesBeforeRebates returns the rates that count towards a least freight.
func (v *Values) RatesBeforeRebates(least *LeastFreight) []float64 {
	n, rates := v.network, make([]float64, len(least.Arcs))
	for i, arc := range least.Arcs {
		rates[i] = v.At(n.Objectives[n.Money].Rates.Ref(int(arc))) / n.PaidOn(int(arc))
	}
	return rates
}

// Around returns a network with no least freights that has the same central costs near what the table's arcs carry. Arcs that pay
// their least freight carry more at no cost, up to what that covers. The others may not fall below it.
// It also returns, for each of those arcs, the central freight as a multiple of the least.
func (n *Network) Around(carried []float64) (linearised *Network, multiples map[int]float64) {
	if len(n.LeastFreights) == 0 {
		return n, nil
	}
	near := *n
	near.Lists, near.Groups, near.LeastFreights = slices.Clone(n.Lists), slices.Clone(n.Groups), nil
	central, bounds, money := n.Central(), near.AddList(Supply, uncertain.Series{}), &n.Objectives[n.Money].Rates
	rates := make([]uncertain.Number, n.Table.Len())
	for arc := range rates {
		rates[arc] = n.Number(money.Ref(arc))
	}
	multiples = map[int]float64{}
	for i := range n.LeastFreights {
		least := &n.LeastFreights[i]
		own, amount := central.RatesBeforeRebates(least), central.At(least.Amount)
		var quantity, freight float64
		for a, arc := range least.Arcs {
			quantity, freight = quantity+carried[arc], freight+float64(own[a]*carried[arc])
		}
		if slices.Max(own) == 0 {
			continue
		}
		multiple := freight / amount
		if 1-sameFreight < multiple && multiple < 1+sameFreight {
			multiple, freight = 1, amount
		}
		g := Group{Origin: Origin{Band, least.Arcs[0]}, Arcs: least.Arcs}
		edge := near.AddNumber(bounds, uncertain.Exact(max(quantity+(amount-freight)/slices.Max(own), 0)))
		if multiple < 1 {
			g.Ceiling = edge
		} else {
			g.Floor = edge
		}
		near.Groups = append(near.Groups, g)
		for a, arc := range least.Arcs {
			if multiples[int(arc)] = multiple; multiple < 1 {
				rates[arc] = uncertain.Exact((n.PaidOn(int(arc)) - least.Paid) * own[a])
			}
		}
	}
	near.Lists[money.List].Numbers = uncertain.SeriesOf(rates...)
	return &near, multiples
}

// sameFreight is the share by which a freight may miss its least and still be at it.
const sameFreight = 1e-9
