package flow

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/twosum"
)

// Dual holds a potential for each node, the root's being zero. Potentials
// compare by tier first and by price within a tier.
type Dual struct {
	// Tolerance is the size below which a reduced cost counts as zero.
	Tolerance float64

	price, residue, tier []float64
	tierUnit             float64
	// roughTolerance bounds the error of a reduced cost worked out without residues.
	roughTolerance float64
}

// Dual returns a copy of the potentials that prove the last solve optimal.
func (n *Network) Dual() *Dual {
	if n.proof != nil {
		return n.proof
	}
	d := n.currentDual()
	d.price, d.residue, d.tier = slices.Clone(d.price), slices.Clone(d.residue), slices.Clone(d.tier)
	return &d
}

// Potential is [Dual.Potential] for the last solve, with nothing copied. Ties must not have been broken since.
func (n *Network) Potential(node int) (tier int64, price float64) {
	return int64(n.tier[node] / n.tierUnit), n.price[node]
}

func (n *Network) currentDual() Dual {
	return Dual{n.fineTolerance(), n.price, n.residue, n.tier, n.tierUnit, n.tolerance}
}

// Potential returns a node's tier, in units of penalised flow, and its price.
func (d *Dual) Potential(node int) (tier int64, price float64) {
	return int64(d.tier[node] / d.tierUnit), d.price[node]
}

// Reduced returns the reduced cost of an arc that is not penalised; add 1 to the tier of one that is.
// The cost keeps its precision however large the two prices are.
func (d *Dual) Reduced(from, to int, cost float64) (tier int64, reduced float64) {
	return int64((d.tier[from] - d.tier[to]) / d.tierUnit), d.reduced(int32(from), int32(to), cost)
}

func (d *Dual) reduced(from, to int32, cost float64) float64 {
	difference, lost := twosum.Add(d.price[from], -d.price[to])
	return (difference + cost) + (lost + (d.residue[from] - d.residue[to]))
}

// lexicographic folds an arc's reduced tier and cost into one number, whose sign is that of the first not to be zero.
func (d *Dual) lexicographic(o residual) float64 {
	return ((d.tier[o.tail] - d.tier[o.head]) + float64(o.penalty)*d.tierUnit) + d.reduced(o.tail, o.head, o.cost)
}
