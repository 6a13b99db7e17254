package linear

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// Limit bounds what some arcs carry together. Ceiling may be +Inf.
type Limit struct {
	Arcs           []int32
	Floor, Ceiling float64
	// Weights is nil, or holds each arc's factor in the sum. They are part of the [Layout].
	Weights []float64
	// Fee, if above 0, is paid on each unit that the sum lacks of Floor, which is then not hard.
	Fee float64
}

func (l Limit) weight(i int) float64 {
	if l.Weights == nil {
		return 1
	}
	return l.Weights[i]
}

// Allows reports whether what each arc carries keeps to the limit with no fee, but for the rounding of the sum.
func (l Limit) Allows(carried []float64) bool {
	sum := 0.0
	for i, arc := range l.Arcs {
		sum += float64(l.weight(i) * carried[arc])
	}
	margin := 1e-12 * sum
	return l.Floor <= sum+margin && sum-margin <= l.Ceiling
}

// LimitsAt returns the limit of each of a network's groups at some values, and then those
// of its least freights if the first objective pays them. It fills into, which may be nil.
func LimitsAt(n *network.Network, values *network.Values, into []Limit) []Limit {
	if n.Money == 0 {
		return LimitsUnder(n, values, 1, into)
	}
	return LimitsUnder(n, values, 0, into)
}

// LimitsUnder is [LimitsAt] for costs in which money has the given weight.
func LimitsUnder(n *network.Network, values *network.Values, moneyWeight float64, into []Limit) []Limit {
	into = into[:0]
	for i := range n.Groups {
		floor, ceiling := values.Limits(&n.Groups[i])
		into = append(into, Limit{Arcs: n.Groups[i].Arcs, Floor: floor, Ceiling: ceiling})
	}
	for i := 0; i < len(n.LeastFreights) && moneyWeight > 0; i++ {
		least := &n.LeastFreights[i]
		into = append(into, Limit{
			Arcs: least.Arcs, Floor: values.Floor(least.Amount), Ceiling: math.Inf(1),
			Weights: values.RatesBeforeRebates(least), Fee: moneyWeight * least.Paid,
		})
	}
	return into
}

// Layout is the matrix of a network's linear program. Every row equals zero, so that each quantity is a column's bound.
//
// An arc's column has the arc's own number, and a node's row the node's. That row is what enters the node, less what leaves it.
type Layout struct {
	Rows []lp.Row
	// Width counts the columns.
	Width            int
	firstSum, limits int
	// short holds a column, or none, for each link, and lack for each limit.
	short, lack []int
}

// NewLayout reads only the arcs of the limits, their weights, and whether they have a fee.
func NewLayout(g *network.Graph, limits []Limit) *Layout {
	l := &Layout{Rows: make([]lp.Row, g.Nodes), Width: g.Arcs() + len(limits), firstSum: g.Arcs(), limits: len(limits)}
	join := func(arc int, from, to int32) {
		if from == to {
			return
		}
		if from != g.Root() {
			l.Rows[from].Terms = append(l.Rows[from].Terms, lp.Term{Column: arc, Factor: -1})
		}
		if to != g.Root() {
			l.Rows[to].Terms = append(l.Rows[to].Terms, lp.Term{Column: arc, Factor: 1})
		}
	}
	for row := range g.Table.Rows() {
		for arc, end := g.Table.Of(row); arc < end; arc++ {
			join(arc, int32(row), g.Head(arc))
		}
	}
	for link, ends := range g.Links {
		join(g.ArcOf(link), ends.From, ends.To)
	}
	l.addSums(limits)
	l.addWants(g)
	return l
}

func (l *Layout) addSums(limits []Limit) {
	for g, limit := range limits {
		terms := []lp.Term{{Column: l.Sum(g), Factor: -1}}
		for i, arc := range limit.Arcs {
			if weight := limit.weight(i); weight != 0 {
				terms = append(terms, lp.Term{Column: int(arc), Factor: weight})
			}
		}
		l.lack = append(l.lack, network.None)
		if limit.Fee > 0 {
			l.lack[g] = l.Width
			l.Width++
			terms = append(terms, lp.Term{Column: l.lack[g], Factor: 1})
		}
		l.Rows = append(l.Rows, lp.Row{Terms: terms})
	}
}

func (l *Layout) addWants(g *network.Graph) {
	l.short = make([]int, len(g.Links))
	for link := range g.Links {
		if !g.Demands(link) {
			l.short[link] = network.None
			continue
		}
		l.short[link] = l.Width
		l.Width += 2
		terms := []lp.Term{{Column: g.ArcOf(link), Factor: 1}, {Column: l.Short(link), Factor: 1}, {Column: l.Cover(link), Factor: -1}}
		l.Rows = append(l.Rows, lp.Row{Terms: terms})
	}
}

// Sum returns the column for what the arcs of a limit carry together.
func (l *Layout) Sum(limit int) int { return l.firstSum + limit }

// Lack returns the column for what the sum of a limit with a fee lacks of its floor.
func (l *Layout) Lack(limit int) int { return l.lack[limit] }

// Short returns the column for what a link that enters the root lacks of its want.
func (l *Layout) Short(link int) int { return l.short[link] }

// Cover returns the column for the goods and the shortage of a link that enters the root. Its floor is the link's want.
func (l *Layout) Cover(link int) int { return l.short[link] + 1 }
