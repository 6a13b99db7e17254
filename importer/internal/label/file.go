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
	boundPart
	quantityPart
	settingsPart
)

// FilePart reads a file's name, without its extension. The stem is what the files of one problem have in common.
func FilePart(name string) (stem string, part Part) {
	const partWords = Supply | Demand | Objective | Lane | Origin | Target | From | To | Settings | Price | Buy | Sell | bounds
	var (
		rest  []string
		found Concept
	)
	for _, w := range split(name) {
		letters := strings.TrimRight(w.text, "0123456789")
		concept := meaning(w.text)
		if concept == 0 && meaning(letters)&partWords != 0 { // cost1
			concept, rest = meaning(letters), append(rest, w.text[len(letters):])
		}
		if found |= concept; concept&(partWords|filler|Place) == 0 {
			rest = append(rest, w.text)
		}
	}
	switch {
	case found&Settings != 0:
		part = settingsPart
	case found&(Supply|Demand) != 0, found&(Objective|Lane) == 0 && found&AnyPlace != 0:
		part = quantityPart
	case found&bounds != 0:
		part = boundPart
	case found&(Objective|Lane) != 0, found == filler: // matrix.csv, transport.csv
		part = ratesPart
	}
	return strings.Join(rest, " "), part
}

// Complementary reports whether files with these parts may make up a problem together.
func Complementary(parts []Part) bool {
	count := func(kinds ...Part) int {
		return len(slices.DeleteFunc(slices.Clone(parts), func(p Part) bool { return !slices.Contains(kinds, p) }))
	}
	return count(boundPart) > 1 || count(quantityPart) > 0 && len(parts) > 1 || count(ratesPart, boundPart) > 0 && count(settingsPart) > 0
}
