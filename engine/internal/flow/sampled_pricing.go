package flow

import (
	"math/bits"
	"slices"
)

const (
	// Picks crowd when one column gets more than crowdShare of a pick for each
	// row, more than leastCrowd, and more than crowdFactor times the mean.
	crowdFactor = 8
	crowdShare  = 0.125
	leastCrowd  = 64
	// sampledLanes is how many lanes of each row are tried at random.
	sampledLanes = 16
	// They are plentiful when one row in this many finds one.
	plentiful = 5
)

// crowd reports whether the rows all pick the same few columns. On rates like weight × distance
// they do so round after round, and the first pick to enter spoils the rest.
func (t *shortlisted) crowd(picks []candidate) bool {
	if len(picks) <= leastCrowd {
		return false
	}
	perColumn := t.columnKeys[:t.Columns]
	clear(perColumn)
	for _, c := range picks {
		perColumn[c.column]++
	}
	return slices.Max(perColumn) > max(crowdShare*float64(t.rows()), leastCrowd, float64(crowdFactor*len(picks)/t.Columns))
}

// priceSample is sampled pricing: it visits lanes below limit from all over the table, different ones each time.
func (t *shortlisted) priceSample(price, tier []float64, limit float64, visit func(candidate)) {
	const goldenRatio = 0x9e3779b97f4a7c15
	for row := range t.rows() {
		r, first := t.row(row, price, tier)
		for range min(sampledLanes, len(r.Costs)/4) {
			t.sampled += goldenRatio
			k, _ := bits.Mul64(t.sampled, uint64(len(r.Costs)))
			lane := first + int(k)
			if r.ValueTo(int(k), int(t.Column[lane])) < limit {
				visit(candidate{int32(row), t.Column[lane], int32(lane), r.Costs[k]})
			}
		}
	}
}
