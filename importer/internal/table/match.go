package table

import (
	"hash/maphash"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

var seed = maphash.MakeSeed()

func (p *Places) buildIndex() {
	if p.index != nil {
		return
	}
	for _, names := range append([][]string{p.Names()}, p.aliases...) {
		keys, index := make([]string, len(names)), make(map[string]int, len(names))
		for i, name := range slices.Backward(names) {
			if keys[i] = label.Key(name); name != "" {
				index[keys[i]] = i
				p.signature |= 1 << (maphash.String(seed, keys[i]) % 64)
			}
		}
		p.keys, p.index = append(p.keys, keys), append(p.index, index)
	}
}

// Match returns, for each place, its index in other or −1, and how many were found.
// Places are joined by name, and by position only if one side has no names. The indexes must not be changed.
func (p *Places) Match(other *Places) (indexes []int, found int) {
	m := p.match(other)
	return m.indexes, m.found
}

// matching is a list's places in another, and which of its columns of names found them.
type matching struct {
	indexes       []int
	found, column int
}

func (p *Places) match(other *Places) matching {
	const long, mostKept = 64, 16
	m, known := p.matches[other]
	if known {
		return m
	}
	if p == other || !p.Named || !other.Named {
		m = p.matchByPosition(other)
	} else {
		m = p.matchByName(other)
	}
	if p.Len() >= long {
		if p.matches == nil || len(p.matches) == mostKept {
			p.matches = map[*Places]matching{}
		}
		p.matches[other] = m
	}
	return m
}

func (p *Places) matchByPosition(other *Places) matching {
	m := matching{indexes: slices.Repeat([]int{-1}, p.Len())}
	for ; p.Len() == other.Len() && m.found < p.Len(); m.found++ {
		m.indexes[m.found] = m.found
	}
	return m
}

func (p *Places) matchByName(other *Places) matching {
	p.buildIndex()
	other.buildIndex()
	best := matching{found: -1}
	for a, keys := range p.keys {
		for b, index := range other.index {
			if a > 0 && b > 0 {
				continue // two columns of row numbers would match whatever they stood beside
			}
			m := matching{indexes: make([]int, len(keys)), column: a}
			for i, key := range keys {
				at, ok := index[key]
				if m.indexes[i] = -1; ok {
					m.indexes[i] = at
					m.found++
				}
			}
			if m.found > best.found {
				best = m
			}
		}
	}
	return best
}

// Shared counts the places in common, if they are more than half of the shorter list.
func (p *Places) Shared(other *Places) int {
	if p.Named && other.Named {
		p.buildIndex()
		if other.buildIndex(); p.signature&other.signature == 0 {
			return 0
		}
	}
	if _, found := p.Match(other); 2*found > min(p.Len(), other.Len()) {
		return found
	}
	return 0
}

// SharesNames reports whether two lists are over the same places by name, and not merely of one length.
func (p *Places) SharesNames(other *Places) bool {
	return p.Named && other.Named && p.Shared(other) > 0
}
