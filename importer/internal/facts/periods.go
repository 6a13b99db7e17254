package facts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file finds out which numbers are for which periods.

// RunsOverPeriods reports whether a series is surely one of several for the same places in different periods, or holds such numbers.
func (s *Series) RunsOverPeriods() bool {
	k := s.By[keys.Period]
	return k != nil && (k.IsConstant() || k.Len() > 1 && s.Table.RepeatsRows())
}

// AreByPeriod reports whether some series make a plan over several periods. A column Week
// that has each customer once only describes the demands, unless the supplies have one too, or goods are kept.
func AreByPeriod(all []*Series) bool {
	has := func(test func(*Series) bool) bool { return slices.ContainsFunc(all, test) }
	hasSeveral := func(s *Series) bool { return s.By[keys.Period] != nil && s.By[keys.Period].Len() > 1 }
	if has((*Series).RunsOverPeriods) {
		return true
	}
	if !has(func(s *Series) bool { return s.Role.IsDemand() && hasSeveral(s) }) {
		return false
	}
	return has(func(s *Series) bool { return s.Role == role.HoldingCost || s.Role == role.Supply && hasSeveral(s) })
}
