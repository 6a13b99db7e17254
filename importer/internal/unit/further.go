package unit

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
)

// Add brings one more range to units that are settled, and returns the mismatches and the conversions that it has.
// If it states no unit, it has that of the numbers whose place it takes: the first range with its Role and its Name.
func (s *System) Add(mark cell.Mark, numbers *Numbers) (mismatches []Mismatch, conversions []Conversion) {
	if s == nil {
		return nil, nil
	}
	v := numbers.survey(mark)
	isReplaced := func(o survey) bool { return o.Role == v.Role && o.Name == v.Name }
	if i := slices.IndexFunc(s.surveys, isReplaced); i >= 0 && !v.statesAnything() {
		v.headed, v.variants = s.surveys[i].headed, nil
	}
	own := System{surveys: append(slices.Clip(s.surveys), v), target: s.target, scaleInDoubt: s.scaleInDoubt, Goods: s.Goods}
	own.checkCurrencies()
	own.settle(&v)
	s.converted = append(own.converted, s.converted...)
	return own.Mismatches, own.Conversions
}

func (v *survey) statesAnything() bool {
	for a := range aspects {
		if v.first(a).Stated() {
			return true
		}
	}
	return false
}
