package flow

import "context"

const (
	// negligible is the share of the smallest cost below which a gain never matters.
	negligible = 0x1p-24
	// Costs below leastCost are taken for the dust of a sum that cancelled, unless all costs are that small.
	leastCost = 1e-5
	// preciseGain is how much smaller rounding errors are when residues are kept.
	preciseGain = 0x1p-54
)

// fineTolerance returns the size below which a reduced cost counts as zero. It needs fresh potentials.
func (n *Network) fineTolerance() float64 {
	finest := max(n.sizes.Finest, leastCost*min(n.sizes.Largest, 1))
	return min(n.tolerance, max(negligible*finest, preciseGain*n.tolerance))
}

// refine finishes a solve in which a huge cost in the basis has blurred the small ones. It prices in
// double-double arithmetic (Dekker, 1971), with residues which have to be recomputed after every pivot.
func (n *Network) refine(ctx context.Context, searchTables bool) error {
	if n.fineTolerance() == n.tolerance {
		return nil
	}
	for {
		if searchTables {
			n.shortlistAll(n.tolerance)
		}
		before := n.pivots
		for entering := n.findEnteringPrecisely(); entering >= 0; entering = n.findEnteringPrecisely() {
			if err := n.pivot(entering); err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			n.refreshPotentials()
		}
		if n.pivots == before {
			return nil
		}
	}
}

func (n *Network) findEnteringPrecisely() int {
	dual := n.currentDual()
	best, entering := -dual.Tolerance, -1
	// A pivot here costs a pass over the nodes, so blocks may as well be that long.
	for seen := range len(n.residuals) {
		if entering >= 0 && seen >= len(n.nodes) {
			break
		}
		n.cursor = (n.cursor + 1) % len(n.residuals)
		if reduced := dual.lexicographic(n.residuals[n.cursor]); reduced < best {
			best, entering = reduced, n.cursor
		}
	}
	return entering
}
