package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// rowPool is rows of one site, or of none, that ship under one ceiling, as the products of a depot do.
type rowPool struct {
	rows    []int32
	ceiling network.Ref
}

// sharedRows returns the pools whose ceiling is tighter than their rows' own together. No row is in two.
func (s *structure) sharedRows() (pools []rowPool) {
	pooled := make([]bool, s.Table.Rows())
	for _, limit := range s.limits {
		rows := s.rowsToPool(limit)
		if rows == nil || slices.ContainsFunc(rows, func(row int32) bool { return pooled[row] }) {
			continue
		}
		for _, row := range rows {
			pooled[row] = true
		}
		pools = append(pools, rowPool{rows, limit.Ceiling})
	}
	return pools
}

// rowsToPool returns the rows that a limit's links feed, or nil if they cannot be one supplier or would gain nothing by it.
func (s *structure) rowsToPool(limit linkGroup) (rows []int32) {
	own := 0.0
	for _, link := range limit.links {
		if !s.isFeeder(link) || s.siteOfLink[link] != s.siteOfLink[limit.links[0]] {
			return nil
		}
		rows, own = append(rows, s.Links[link].To), own+s.passing[s.top()][s.Links[link].To]
	}
	if s.values[s.top()].Ceiling(limit.Ceiling) >= own {
		return nil
	}
	return rows
}
