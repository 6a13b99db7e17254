package label

import (
	"slices"
	"strings"
)

// Part is the part of a problem that a file's name promises.
type Part uint8

// The parts.
const (
	NoPart Part = iota
	ratesPart
	quantityPart
	settingsPart
	// The bounds, in the pairs that go together.
	lowPart
	highPart
	minPart
	maxPart
	likelyPart
	deviationPart
)

// FilePart reads a file's name, without its extension. The stem is what the files of one problem have in common.
func FilePart(name string) (stem string, part Part) {
	const partWords = Supply | Demand | Objective | Lane | Origin | Target | From | To | Settings | Price | Buy | Sell | Fixed | bounds
	var (
		rest  []string
		found Concept
		hints Hint
	)
	for _, w := range split(name) {
		letters := strings.TrimRight(w.text, "0123456789")
		concept := meaning(w.text)
		if concept == 0 && meaning(letters)&partWords != 0 { // cost1
			concept, rest = meaning(letters), append(rest, w.text[len(letters):])
		}
		hints |= hintOf(w.text)
		if found |= concept; concept&(partWords|filler|Place) == 0 && hintOf(w.text)&(Handling|Making|Shortage|Surplus|Cover|Throughput|Leg) == 0 {
			rest = append(rest, w.text)
		}
	}
	switch {
	case found&Settings != 0:
		part = settingsPart
	case found&(Supply|Demand) != 0, found&(Objective|Lane) == 0 && found&AnyPlace != 0, found == 0 && hints&(Handling|Throughput) != 0:
		part = quantityPart
	case found&bounds != 0:
		part = lowPart + Part(slices.IndexFunc([]Concept{low, high, minimum, maximum, likely, deviation}, func(c Concept) bool { return found&c != 0 }))
	case found&(Objective|Lane) != 0, found == filler: // matrix.csv, transport.csv
		part = ratesPart
	}
	return strings.Join(rest, " "), part
}

// HoldsRates reports whether a file with this part may hold rates.
func (p Part) HoldsRates() bool { return p == ratesPart || p >= lowPart }

// HoldsQuantities reports whether a file with this part is a list of places.
func (p Part) HoldsQuantities() bool { return p == quantityPart }

// Complementary reports whether files with these parts may make up a problem together.
func Complementary(parts []Part) bool {
	has := func(p Part) bool { return slices.Contains(parts, p) }
	paired := has(lowPart) && has(highPart) || has(minPart) && has(maxPart) || has(deviationPart) && (has(likelyPart) || has(ratesPart))
	return paired || has(quantityPart) && len(parts) > 1 || has(settingsPart) && slices.ContainsFunc(parts, Part.HoldsRates)
}
