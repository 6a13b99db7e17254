package flow

import (
	"context"
	"slices"
)

const (
	// A candidate list holds about leastCandidates arcs, plus candidatesPerLine for each line on
	// a table's shorter side unless it is sifted, plus candidateShare of all residual arcs.
	leastCandidates   = 200
	candidatesPerLine = 0.35
	candidateShare    = 0.07
)

// optimiseByPartialPricing is partial pricing with a candidate list (Mulvey, 1978). It pivots until no arc on
// the shortlist gains, and each major iteration prices only the arcs nearest to entering.
func (n *Network) optimiseByPartialPricing(ctx context.Context) error {
	all := n.residuals
	defer func() {
		n.residuals = all
		n.priceLeaves()
	}()
	n.refreshPotentials()
	for renewed := n.pivots; ; {
		n.residuals = all
		n.siftIfDue()
		all = n.residuals
		near, gains := n.moveNearestFirst(all)
		if !gains {
			return nil
		}
		n.residuals = all[:near]
		_, err := n.pivotWhileGaining()
		if n.pivots-renewed >= len(n.nodes) {
			n.refreshPotentials()
			renewed = n.pivots
		}
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// moveNearestFirst moves the residuals with the least reduced costs to the front.
// It returns how many they are, and whether any of them gains.
func (n *Network) moveNearestFirst(residuals []residual) (near int, gains bool) {
	if len(residuals) == 0 {
		return 0, false
	}
	n.work += len(residuals)
	const samples = 63
	var sample [samples]float64
	for i := range sample {
		sample[i] = residuals[i*len(residuals)/samples].reduced(n.price, n.anchors)
	}
	slices.Sort(sample[:])
	wanted := n.wantedCandidates(len(residuals))
	price, anchors, limit, gain := n.price, n.anchors, max(sample[min(wanted*samples/len(residuals), samples-1)], 0), -n.tolerance
	for i := range residuals {
		if reduced := residuals[i].reduced(price, anchors); reduced <= limit {
			if reduced < gain {
				gains = true
			}
			residuals[near], residuals[i] = residuals[i], residuals[near]
			near++
		}
	}
	return near, gains
}

func (n *Network) wantedCandidates(residuals int) int {
	wanted := leastCandidates + int(candidateShare*float64(residuals))
	if n.sifted {
		return wanted
	}
	for i := range n.tables {
		wanted += int(candidatesPerLine * float64(min(n.tables[i].rows(), n.tables[i].Columns)))
	}
	return wanted
}
