package layout

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// pruneExtra leaves out what a rate card or a worked exercise has beside its rates, and that is no objective.
func (f *finder) pruneExtra(b *block) {
	reason := whyExtra(b)
	if reason != "" && slices.ContainsFunc(f.blocksNear(b), func(o *block) bool {
		return o.leftOut == "" && o.sheet() == b.sheet() && holdsMoney(o.layer) && whyExtra(o) == "" && alike(b.layer, o.layer)
	}) {
		b.leftOut = reason
	}
}

func whyExtra(b *block) string {
	switch l := b.ownText().Label; {
	case b.title.sense != label.Unstated || bordered(b.table):
	case l.Hints(label.Extra) && !l.Has(label.Total):
		return "a surcharge is not added to the rates; add a column Total rate that includes it"
	case l.Hints(label.Dual) && l.Has(label.Cost|label.Price):
		return "it is worked out from a plan"
	case b.table.Routes != nil && len(b.layers) == 1 && l.Has(label.Cost) && l.Extreme() && l.Bound() == label.Low:
		return "a minimum charge is not modelled"
	}
	return ""
}

// sumsColumns reports whether a column's formula adds up other columns, as a landed cost does.
func (f *finder) sumsColumns(b *block) bool {
	a := b.area()
	n, _ := formula.At(f.source.Book, grid.Spot{Grid: a.Grid, Pos: a.First})
	return n.Kind == formula.Call && (n.Text == "+" || n.Text == "SUM")
}

// replacesParts reports whether a column holds the sums of the numbers just before it. It then leaves those out.
func (f *finder) replacesParts(total *block) bool {
	const mostParts = 8
	columns := f.byTable[total.table]
	end := slices.Index(columns, total)
	for start := end - 2; start >= max(0, end-mostParts); start-- {
		if parts := columns[start:end]; f.addUpTo(total, parts) {
			for _, part := range parts {
				part.leftOut = isInput
			}
			return true
		}
	}
	return false
}

func (f *finder) addUpTo(total *block, parts []*block) bool {
	const rounding = 0.011 // each part may be shown to the cent
	for _, route := range total.table.Routes.List {
		at := func(b *block) float64 {
			n, _ := f.quiet(b.sheet().At(grid.Pos{Row: int(route.Row), Col: b.column.Index}))
			return n
		}
		rest := at(total)
		for _, part := range parts {
			rest -= at(part)
		}
		if math.Abs(rest) > rounding*min(1, math.Abs(at(total))) {
			return false
		}
	}
	return !f.isEmpty(total.layer) && !slices.ContainsFunc(parts, func(b *block) bool { return b.title.subject == shipments })
}
