package layout

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// retitle settles the titles whose meaning depends on the other layers over the same lanes.
func (f *finder) retitle(layers []*layer) {
	for i, l := range layers {
		if l.table.Written || f.ctx.Err() != nil {
			continue
		}
		others := func(test func(*layer) bool) bool {
			return slices.ContainsFunc(around(layers, i), func(o *layer) bool { return o != l && test(o) && alike(l, o) })
		}
		switch own := l.ownText(); {
		case l.title.subject == unsupported && l.title.by.Label.Has(label.Cost) && bordered(l.table) && !others(holdsMoney):
			l.title.subject = cost // "Fixed freight per ton" is all the rates that there are
		case l.title.subject != untold || bordered(l.table):
		case own.Label.Hints(label.Optimistic):
			l.title = title{bound: label.Low, boundBy: own}
		case own.Label.Hints(label.Pessimistic):
			l.title = title{bound: label.High, boundBy: own}
		case own.Label.Plain && !own.Label.Hints(label.Per) && others(func(o *layer) bool { return holdsMoney(o) && o.title.bound == label.Whole }):
			f.asLaneLimit(l, own, others)
		}
	}
}

func holdsMoney(l *layer) bool {
	return l.title.subject == cost || l.title.subject == profit || l.title.subject == untold && l.table.Routes == nil
}

// ownText returns a route list's heading, or the nearest title that is more than the caption of an axis.
func (l *layer) ownText() table.Title {
	if l.table.Routes != nil {
		return table.Title{Text: l.column.Heading, Label: l.column.Label}
	}
	for _, text := range l.table.Titles {
		if text.Distance <= near && !text.Label.Is(label.AnyPlace) {
			return text
		}
	}
	return table.Title{}
}

// asLaneLimit reads "Max quantity" or "Upper bound" beside the rates as the lanes' capacities. A bare
// Min and Max are the ends of the rates instead, unless the lower one holds nothing but zeros.
func (f *finder) asLaneLimit(l *layer, own table.Title, others func(func(*layer) bool) bool) {
	amount, bound := own.Label.Hints(label.Amount), own.Label.Bound()
	lowRates := func(o *layer) bool {
		return o.title.bound == label.Low && o.title.subject != unsupported && !f.isEmpty(o)
	}
	limiting := own.Label.Extreme() || own.Label.Stem != "" // "High" alone is a rate
	switch {
	case bound == label.Low && (amount || limiting && f.isEmpty(l)):
		l.title = title{name: own.Text, subject: unsupported, by: own}
	case bound == label.High && (amount || limiting && !others(lowRates)), bound == label.Whole && own.Label.Hints(label.Limit):
		l.title = title{name: own.Text, subject: capacity, by: own, presumed: !amount}
	}
}

// isEmpty reports whether a layer has nothing but zeros and blanks.
func (f *finder) isEmpty(l *layer) bool {
	area := l.area()
	for _, c := range area.Grid.In(area.Rect) {
		if n, ok := f.quiet(c); !ok || n != 0 {
			return false
		}
	}
	return true
}
