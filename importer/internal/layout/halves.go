package layout

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// otherHalf returns a block that seems to be cut off from a problem's table: it has the same places on
// one side and none of them on the other, and lacks the very quantities that the problem has for them.
func (f *finder) otherHalf(d *draft, incomplete []*draft) *draft {
	for _, o := range around(incomplete, d.first().index) {
		if o.first().sheet() != d.first().sheet() || o.hasSupply() == o.hasDemand() || !o.first().title.sameAs(d.first().title) && o.first().title.subject != untold {
			continue
		}
		common, apart := table.Supply, table.Demand
		if o.hasSupply() {
			common, apart = apart, common
		}
		ours, theirs := d.placesOf(common), o.placesOf(common)
		indexes, _ := ours.Match(theirs)
		if _, overlap := d.placesOf(apart).Match(o.placesOf(apart)); ours.Named && theirs.Named && ours.Len() == theirs.Len() && !slices.Contains(indexes, -1) && overlap == 0 {
			return o
		}
	}
	return nil
}
