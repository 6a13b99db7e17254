package flow

import (
	"math"
	"math/bits"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
)

// candidate is a lane that a pass over a table turned up.
type candidate struct {
	row, column, lane int32
	cost              float64
}

// fullPricing is scratch space for full pricing: the passes over every lane of a table, which generate
// columns for the shortlist. What they return is valid until the next.
type fullPricing struct {
	columnKeys []float64
	found      []candidate
}

// pick returns a few lanes of each row and of each column whose reduced costs are below limit.
// Each line is split into strata and yields the best lane of each, so that the pass has no
// branch that depends on the data. A line's best lane is always picked.
func (t *shortlisted) pick(price, tier []float64, perRow, perColumn int, limit float64) []candidate {
	m := t.begin(limit, scan.Strata)
	for row := range t.rows() {
		m.Columns = t.columnKeys[row%scan.Strata*t.Columns:][:t.Columns]
		t.addRow(&m, row, price, tier, limit)
		for _, key := range least(&m.Row, perRow, limit) {
			t.found = append(t.found, t.candidate(row, m.Partner(key, row)))
		}
	}
	for column := range t.Columns {
		for stratum := range m.Row {
			m.Row[stratum] = t.columnKeys[stratum*t.Columns+column]
		}
		for _, key := range least(&m.Row, perColumn, limit) {
			t.found = append(t.found, t.candidate(m.Partner(key, column), column))
		}
	}
	return t.found
}

// bestOfEach returns the best lane of each row, or of each column, that has one.
func (t *shortlisted) bestOfEach(price, tier []float64, ofRows bool) []candidate {
	none := math.Inf(1)
	m := t.begin(none, 1)
	for row := range t.rows() {
		t.addRow(&m, row, price, tier, none)
		if key := slices.Min(m.Row[:]); ofRows && key < none {
			t.found = append(t.found, t.candidate(row, m.Partner(key, row)))
		}
	}
	for column, key := range m.Columns {
		if !ofRows && key < none {
			t.found = append(t.found, t.candidate(m.Partner(key, column), column))
		}
	}
	return t.found
}

func (t *shortlisted) begin(limit float64, strata int) scan.Minima {
	if t.found == nil {
		t.found = make([]candidate, 0, min(2*len(t.Cost), settledLanes*(t.rows()+t.Columns)+2*firstRoundLanes*min(t.rows(), t.Columns)))
	}
	t.found = t.found[:0]
	return scan.Minima{Columns: t.fillKeys(limit, strata), Mask: 1<<bits.Len(uint(max(t.rows(), t.Columns))) - 1}
}

func (t *shortlisted) fillKeys(limit float64, strata int) []float64 {
	t.columnKeys = slices.Grow(t.columnKeys[:0], strata*t.Columns)[:strata*t.Columns]
	for i := range t.columnKeys {
		t.columnKeys[i] = limit
	}
	return t.columnKeys
}

func (t *shortlisted) addRow(m *scan.Minima, row int, price, tier []float64, limit float64) {
	for stratum := range m.Row {
		m.Row[stratum] = limit
	}
	r, first := t.row(row, price, tier)
	if t.isFull(len(r.Costs)) && t.Capacity == nil {
		m.AddRow(&r, row)
		return
	}
	for k, column := range t.Column[first:][:len(r.Costs)] {
		if value := r.ValueTo(k, int(column)); value < limit && t.mayPick(first+k) {
			m.Add(value, row, int(column))
		}
	}
}

// adjacent reports whether a row's lanes lead to consecutive columns, and the first of those.
func (t *Table) adjacent(first, lanes int) (from int, adjacent bool) {
	if lanes == 0 || t.Parallel {
		return 0, false
	}
	return int(t.Column[first]), int(t.Column[first+lanes-1]-t.Column[first]) == lanes-1
}

// search visits every lane whose reduced cost is below limit.
func (t *shortlisted) search(price, tier []float64, limit float64, visit func(candidate)) {
	noLimits := t.fillKeys(math.Inf(-1), 1)
	for row := range t.rows() {
		r, first := t.row(row, price, tier)
		if from, adjacent := t.adjacent(first, len(r.Costs)); adjacent {
			r.Prices, r.Tiers, r.Limits = r.Prices[from:], r.Tiers[from:], noLimits
			for k := r.Next(0, limit); k < len(r.Costs); k = r.Next(k+1, limit) {
				visit(candidate{int32(row), int32(from + k), int32(first + k), r.Costs[k]})
			}
			continue
		}
		for k, column := range t.Column[first:][:len(r.Costs)] {
			if r.ValueTo(k, int(column)) < limit {
				visit(candidate{int32(row), column, int32(first + k), r.Costs[k]})
			}
		}
	}
}

func (t *Table) row(row int, price, tier []float64) (r scan.Row, first int) {
	first, end := int(t.First[row]), int(t.First[row+1])
	return scan.Row{
		Costs: t.Cost[first:end], Prices: price[t.ColumnNode:], Tiers: tier[t.ColumnNode:],
		Price: price[t.nodeOf(row)], Tier: tier[t.nodeOf(row)],
	}, first
}

// mayPick rules out a lane with no room, which keeps a negative reduced cost and would crowd out the rest.
func (t *shortlisted) mayPick(lane int) bool {
	return t.Capacity == nil || (t.Capacity[lane] > 0 && !t.isListed(lane))
}

// candidate returns the lane that was picked between a row and a column: of parallel ones, the cheapest.
func (t *shortlisted) candidate(row, column int) candidate {
	lane, _ := t.find(row, column)
	end := int(t.First[row+1])
	for other := lane + 1; t.Parallel && other < end && int(t.Column[other]) == column; other++ {
		if t.mayPick(other) && (!t.mayPick(lane) || t.Cost[other] < t.Cost[lane]) {
			lane = other
		}
	}
	return candidate{int32(row), int32(column), int32(lane), t.Cost[lane]}
}

// least sorts the keys, and returns the few least of those below limit.
func least(keys *[scan.Strata]float64, few int, limit float64) []float64 {
	below := 0
	for _, key := range keys {
		if key < limit {
			below++
		}
	}
	if below == 0 {
		return nil
	}
	// Counting ranks sorts without branches. Keys below the limit are all different.
	var sorted [scan.Strata]float64
	for _, key := range keys {
		rank := 0
		for _, other := range keys {
			if other < key {
				rank++
			}
		}
		sorted[rank&(scan.Strata-1)] = key
	}
	*keys = sorted
	return keys[:min(few, below)]
}
