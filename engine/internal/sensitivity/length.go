package sensitivity

import "math"

// length is the cost of an arc or a path: first its tier, which counts shortage, and then its
// price. The price is the unrounded sum hi + lo, so that cents survive beside a rate of 1e30.
type length struct {
	hi, lo float64
	tier   int64
}

// endless is the length of a path that does not exist.
var endless = length{hi: math.MaxFloat64 / 4, tier: math.MaxInt32}

func (a length) plus(b length) length {
	sum, lost := twoSum(a.hi, b.hi)
	hi, lo := twoSum(sum, lost+(a.lo+b.lo))
	return length{hi, lo, a.tier + b.tier}
}

func (a length) negated() length { return length{-a.hi, -a.lo, -a.tier} }

func (a length) less(b length) bool {
	if a.tier != b.tier {
		return a.tier < b.tier
	}
	return a.hi < b.hi || (a.hi == b.hi && a.lo < b.lo)
}

// orZero lifts a length that rounding has left below zero.
func (a length) orZero() length {
	if a.tier < 0 || (a.tier == 0 && a.hi < 0) {
		return length{}
	}
	return a
}

// twoSum returns a + b and what rounding took from it.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// arc is a way from one node to another, at its reduced cost.
type arc struct {
	length
	// to is the far end, seen from the node that the arc was listed for.
	to int32
	// lane is noLane unless the arc is an unused lane.
	lane int32
}

const noLane = -1

// ranking hands out arcs from the shortest, and sorts only as many as are asked for.
type ranking struct {
	// arcs holds a heap, and after it the sorted arcs with the shortest last.
	arcs   []arc
	sorted int
}

func (r *ranking) at(rank int) *arc {
	if rank >= r.sorted {
		r.sortThrough(rank)
	}
	return &r.arcs[len(r.arcs)-1-rank]
}

func (r *ranking) sortThrough(rank int) {
	if r.sorted == 0 {
		for i := len(r.arcs)/2 - 1; i >= 0; i-- {
			siftDown(r.arcs, i)
		}
	}
	for ; r.sorted <= rank; r.sorted++ {
		popShortest(r.arcs[:len(r.arcs)-r.sorted])
	}
}

// popShortest moves the top of a heap to its end, and leaves a heap before it.
func popShortest(heap []arc) {
	last := len(heap) - 1
	heap[0], heap[last] = heap[last], heap[0]
	if last > 1 {
		siftDown(heap[:last], 0)
	}
}

func siftDown(heap []arc, i int) {
	moving := heap[i]
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].less(heap[child].length) {
			child++
		}
		if !heap[child].less(moving.length) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = moving
}

// frontier holds the labels and the queue of Dijkstra's method.
type frontier struct {
	label   []length
	heap    []arc
	touched []int32
}

func newFrontier(size int) *frontier {
	f := &frontier{label: make([]length, size)}
	for i := range f.label {
		f.label[i] = endless
	}
	return f
}

// bar lowers a label and takes the item out of the queue. It reports whether the label was higher.
func (f *frontier) bar(item int32, label length) bool {
	if !label.less(f.label[item]) {
		return false
	}
	if f.label[item].tier == endless.tier {
		f.touched = append(f.touched, item)
	}
	f.label[item] = label
	return true
}

// offer lowers a label and queues the item. It reports whether the label was higher.
func (f *frontier) offer(item int32, label length) bool {
	if !f.bar(item, label) {
		return false
	}
	i := len(f.heap)
	f.heap = append(f.heap, arc{})
	for ; i > 0 && label.less(f.heap[(i-1)/2].length); i = (i - 1) / 2 {
		f.heap[i] = f.heap[(i-1)/2]
	}
	f.heap[i] = arc{length: label, to: item}
	return true
}

// next settles the item with the lowest label.
func (f *frontier) next() (item int32, ok bool) {
	for len(f.heap) > 0 {
		top := f.heap[0]
		popShortest(f.heap)
		f.heap = f.heap[:len(f.heap)-1]
		if top.length == f.label[top.to] {
			return top.to, true
		}
	}
	return 0, false
}

func (f *frontier) reset() {
	for _, item := range f.touched {
		f.label[item] = endless
	}
	f.heap, f.touched = f.heap[:0], f.touched[:0]
}
