package scenario

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// layout is a network's linear program, with a column that is held at the want of each link of which a group takes a share.
// A share then bounds its group's sum by a row, and follows the scenario's demands.
type layout struct {
	*linear.Layout
	// limits counts the groups, and the least freights that the first objective pays.
	limits int
	// shared lists those links. Their columns come last, in this order.
	shared []int32
}

// newLayout reads from the values only the rates that count towards least freights.
func newLayout(n *network.Network, values *network.Values) layout {
	limits := linear.LimitsAt(n, values, nil)
	l := layout{Layout: linear.NewLayout(&n.Graph, limits), limits: len(limits)}
	for i := range n.Groups {
		if share := n.Groups[i].Share; share != nil {
			l.shared = append(l.shared, share.Of...)
		}
	}
	slices.Sort(l.shared)
	l.shared = slices.Compact(l.shared)
	l.Width += len(l.shared)
	for i := range n.Groups {
		g := &n.Groups[i]
		if g.Share != nil && g.Floor.IsSet() {
			l.Rows = append(l.Rows, lp.Row{Terms: l.lessShare(i, g.Share.Least, g.Share.Of), High: math.Inf(1)})
		}
		if g.Share != nil && g.Ceiling.IsSet() {
			l.Rows = append(l.Rows, lp.Row{Terms: l.lessShare(i, g.Share.Most, g.Share.Of), Low: math.Inf(-1)})
		}
	}
	return l
}

// want returns the column of one of the shared links.
func (l layout) want(link int32) int {
	place, _ := slices.BinarySearch(l.shared, link)
	return l.Width - len(l.shared) + place
}

// lessShare returns a group's sum, less a share of some links' wants.
func (l layout) lessShare(group int, share float64, links []int32) []lp.Term {
	terms := []lp.Term{{Column: l.Sum(group), Factor: 1}}
	for i := 0; i < len(links) && share > 0; i++ {
		terms = append(terms, lp.Term{Column: l.want(links[i]), Factor: -share})
	}
	return terms
}
