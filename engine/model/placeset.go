package model

import (
	"hash/maphash"
	"math/bits"
)

// placeKey tells the sources apart, and the destinations.
type placeKey struct {
	name, product string
	period        int
}

func (p *Problem) sourceKey(i int) placeKey {
	s := &p.Sources[i]
	return placeKey{s.Name, s.Product, s.Period}
}

func (p *Problem) destinationKey(j int) placeKey {
	d := &p.Destinations[j]
	return placeKey{d.Name, d.Product, d.Period}
}

// placeSet is a set of places with different keys, as a hash table with linear probing.
// It stores no keys, so it takes a fifth of the memory of a map, and gives the collector nothing to scan.
type placeSet struct {
	keyOf func(place int) placeKey
	seed  maphash.Seed
	slots []placeSlot
}

// placeSlot holds part of a key's hash, which is never 0, and its place.
type placeSlot struct {
	hash  uint32
	place int32
}

// newPlaceSet returns a set with room for so many places.
func newPlaceSet(places int, keyOf func(place int) placeKey) *placeSet {
	return &placeSet{keyOf, maphash.MakeSeed(), make([]placeSlot, 1<<bits.Len(uint(places+places/2)))}
}

// add adds a place, unless one with the same key is there.
func (s *placeSet) add(place int) (isNew bool) {
	key := s.keyOf(place)
	hash, mask := maphash.Comparable(s.seed, key), uint64(len(s.slots)-1)
	stored := uint32(hash>>32) | 1
	for at := hash & mask; ; at = (at + 1) & mask {
		slot := &s.slots[at]
		if slot.hash == 0 {
			*slot = placeSlot{stored, int32(place)}
			return true
		}
		if slot.hash == stored && s.keyOf(int(slot.place)) == key {
			return false
		}
	}
}
