package formula

import (
	"sort"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// index is a hash index of a range, so that a column of lookups takes time in line with its length.
type index struct {
	// places lists each value's numbers in the range, in rising order.
	places map[scalar][]int
	// byKind holds the numbers and the texts in the range's order.
	byKind [grid.Bool + 1][]entry
	// order caches whether each of those lists rises or falls.
	order      [grid.Bool + 1]order
	unverified bool
}

type entry struct {
	place int
	scalar
}

type order struct{ known, rises, falls bool }

type indexKey struct {
	grid.Area
	// numeric is set if texts that spell numbers count as those.
	numeric bool
}

func keyOf(s scalar) scalar {
	return scalar{significant(s.number), strings.ToLower(s.text), s.kind}
}

func (x *index) find(s scalar) []int { return x.places[keyOf(s)] }

func (e *Evaluator) index(t *table, numericTexts bool) *index {
	const stepsPerEntry, mostIndexed = 12, mostItems / 2
	key := indexKey{t.area, numericTexts}
	if x := e.indexes[key]; x != nil {
		e.unverified = e.unverified || x.unverified
		return x
	}
	x, entries, before := &index{places: map[scalar][]int{}}, 0, e.unverified
	e.unverified = false
	for i, s := range e.filled(t) {
		if entries++; entries > mostIndexed {
			e.refuse("its ranges are too large")
		}
		if s.failed() || e.halted() || !e.spend(stepsPerEntry) {
			continue
		}
		if numericTexts {
			s = numeric(s)
		}
		k := keyOf(s)
		x.places[k], x.byKind[s.kind] = append(x.places[k], i), append(x.byKind[s.kind], entry{i, s})
	}
	x.unverified, e.unverified = e.unverified, e.unverified || before
	if t.isRange() && !e.halted() {
		if e.indexed += entries + stepsPerEntry; e.indexed > mostIndexed {
			e.indexes, e.indexed = map[indexKey]*index{}, entries
		}
		e.indexes[key] = x
	}
	return x
}

// exact returns the place of the first or the last item that equals wanted, or -1.
func (e *Evaluator) exact(t *table, wanted scalar, wild, last bool) int {
	x := e.index(t, false)
	places := x.find(wanted)
	if pattern := e.wildcards(wanted.text); wild && pattern != nil {
		places = nil
		for _, entry := range x.byKind[grid.Text] {
			if e.fitsPattern(pattern, entry.scalar) {
				places = append(places, entry.place)
			}
		}
	}
	switch {
	case len(places) == 0:
		return -1
	case last:
		return places[len(places)-1]
	}
	return places[0]
}

// bisect returns the place of the last item up to wanted in a list that rises (direction 1) or falls (-1), or -1.
// In a list that is not sorted, each program's binary search ends elsewhere, so that has no value.
func (e *Evaluator) bisect(t *table, wanted scalar, direction int) int {
	x := e.index(t, false)
	list, o := x.byKind[wanted.kind], &x.order[wanted.kind]
	if !o.known {
		*o = order{rises: true, falls: true}
		for i := 1; i < len(list) && e.spend(1); i++ {
			step := e.compare(list[i-1].scalar, list[i].scalar)
			o.rises, o.falls = o.rises && step <= 0, o.falls && step >= 0
		}
		o.known = !e.halted()
	}
	passes := func(i int) bool { return direction*e.compare(list[i].scalar, wanted) > 0 }
	if direction > 0 && !o.rises || direction < 0 && !o.falls {
		for i := 0; i < len(list) && e.spend(1); i++ {
			if direction*e.compare(list[i].scalar, wanted) >= 0 {
				e.refuse("it looks up a nearest value in a list that is not sorted")
				break
			}
		}
	}
	if end := sort.Search(len(list), passes); end > 0 {
		return list[end-1].place
	}
	return -1
}

// nearest returns the place of the closest item below (direction -1) or above (1) wanted, in any order, or -1.
func (e *Evaluator) nearest(t *table, wanted scalar, direction int, last bool) int {
	best := entry{place: -1}
	for _, entry := range e.index(t, false).byKind[wanted.kind] {
		if !e.spend(1) || direction*e.compare(entry.scalar, wanted) < 0 {
			continue
		}
		if best.place < 0 {
			best = entry
		} else if closer := direction * e.compare(best.scalar, entry.scalar); closer > 0 || closer == 0 && last {
			best = entry
		}
	}
	return best.place
}
