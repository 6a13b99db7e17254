package sensitivity

import "slices"

// returns holds, for one part, the shortest way back to each part that has an arc into it.
type returns struct {
	parts   []int32
	lengths []length
}

// wayBack returns the shortest path that closes a cycle with an arc, or zero if it was not worked out.
func (r *ranges) wayBack(from, to int32) length {
	if r.returns == nil || r.part[from] == r.part[to] {
		return length{}
	}
	back := &r.returns[r.part[to]]
	if at, found := findRising(back.parts, r.part[from], len(r.returns)); found {
		return back.lengths[at]
	}
	return endless
}

// findReturns runs Dijkstra's method from each part. It returns nil if that is too much work.
func (a *analysis) findReturns() []returns {
	c, f := a.crossings, newFrontier(int(a.parts()))
	all := make([]returns, a.parts())
	for part := range a.parts() {
		back := &all[part]
		back.parts = make([]int32, 0, len(c.ofPart[backward][part].arcs))
		for _, entering := range c.ofPart[backward][part].arcs {
			if from := a.part[entering.to]; entering.tier == 0 && c.ring[from] == c.ring[part] {
				back.parts = append(back.parts, from)
			}
		}
		slices.Sort(back.parts)
		a.reach(f, part, back.parts)
		back.lengths = make([]length, len(back.parts))
		for i, from := range back.parts {
			back.lengths[i] = f.label[from]
		}
		f.reset()
		if a.overspent(float64(part+1) / float64(a.parts())) {
			return nil
		}
	}
	return all
}

// reach gives the targets their final labels. It follows no path past the furthest of them,
// so on a full table it reads only the first few arcs of each part.
func (a *analysis) reach(f *frontier, start int32, targets []int32) {
	c, furthest, due := a.crossings, length{tier: 1}, a.steps
	f.offer(start, length{})
	for part, ok := f.next(); ok; part, ok = f.next() {
		if a.steps >= due {
			furthest, due = f.furthest(targets), a.steps+2*len(targets)
		}
		here, arcs := f.label[part], &c.ofPart[forward][part]
		if !here.less(furthest) {
			return
		}
		a.steps += stepsPerVisit
		for rank := range arcs.arcs {
			next := arcs.at(rank)
			a.steps++
			there := here.plus(next.length)
			if !there.less(furthest) {
				break
			}
			if to := a.part[next.to]; there.less(f.label[to]) && c.ring[to] == c.ring[start] {
				f.offer(to, there)
			}
		}
	}
}

// furthest returns the highest label of the targets, or one tier while any has none.
func (f *frontier) furthest(targets []int32) length {
	var most length
	for _, target := range targets {
		if label := f.label[target]; label.tier > 0 {
			return length{tier: 1}
		} else if most.less(label) {
			most = label
		}
	}
	return most
}
