package model

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestPlaceSetAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 24))
	for places := 1; places < 2000; places += 1 + places/3 {
		keys := make([]placeKey, places)
		for i := range keys {
			keys[i] = placeKey{fmt.Sprint(random.IntN(places)), fmt.Sprint(random.IntN(2)), random.IntN(2)}
		}
		set, seen := newPlaceSet(places, func(i int) placeKey { return keys[i] }), map[placeKey]bool{}
		for i, key := range keys {
			if isNew := set.add(i); isNew == seen[key] {
				t.Fatalf("of %d places, %v: got new %v, want %v", places, key, isNew, !seen[key])
			}
			seen[key] = true
		}
	}
}
