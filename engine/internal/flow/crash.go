package flow

import (
	"math"
	"slices"
)

const (
	// lopsided is how many buyers there must be for each seller before markups are worth adjusting.
	lopsided = 6
	// crashPasses bounds the passes over a table, and closeEnough is the share of misplaced flow that ends them.
	crashPasses = 22
	closeEnough = 0.06
	// Past this share, of at most 2, nearly all buyers crowd round a few sellers.
	crowded = 1.3
	// A markup's step grows while its imbalance keeps its sign, and shrinks when that flips.
	stepGrowth = 1.2
	stepDecay  = 0.5
)

// crash builds a crash basis for a table, from prices found by subgradient ascent on the dual with
// sign-based steps (Rprop; Riedmiller and Braun, 1993). As in an auction algorithm, the lines
// of one side are buyers, each of which goes to its
// cheapest seller on the other. Where buyers far outnumber sellers, a pivot for each would be slow,
// so the sellers first raise or lower their markups until each draws about what it has.
type crash struct {
	n     *Network
	table *shortlisted
	// sign is 1 if the sellers are the rows, and -1 if they are the columns. A price is sign times a markup.
	sign                  float64
	sellerNode, buyerNode int
	// sellers ends with one more that has no lanes, and takes what the others cannot.
	sellers []seller
	// spare is set when the sellers have enough, so that no markup need be negative.
	spare    bool
	adjusted bool
}

type seller struct{ stock, markup, step, excess, lastExcess float64 }

func newCrash(n *Network, t *shortlisted) *crash {
	m := &crash{n: n, table: t, sign: 1, sellerNode: t.RowNode, buyerNode: t.ColumnNode}
	sellers, buyers := t.rows(), t.Columns
	if sellers >= lopsided*buyers && !t.whole {
		m.sign, m.sellerNode, m.buyerNode, sellers, buyers = -1, t.ColumnNode, t.RowNode, buyers, sellers
	}
	m.sellers = make([]seller, sellers+1)
	lacking := 0.0
	for b := range buyers {
		lacking += m.wants(b)
	}
	for s := range sellers {
		m.sellers[s].stock = max(m.sign*float64(n.supply[m.sellerNode+s]), 0)
		lacking -= m.sellers[s].stock
	}
	m.sellers[sellers] = seller{stock: max(lacking, 0), markup: math.Inf(1)}
	m.spare = lacking < 0
	return m
}

func (m *crash) wants(buyer int) float64 {
	return max(-m.sign*float64(m.n.supply[m.buyerNode+buyer]), 0)
}

// cheapest returns each buyer's best lane at the current markups.
func (m *crash) cheapest() []candidate {
	for s := range len(m.sellers) - 1 {
		m.n.price[m.sellerNode+s] = m.sign * m.sellers[s].markup
	}
	return m.table.bestOfEach(m.n.price, m.n.tier, m.sign < 0)
}

// deal returns the two ends of a lane and what the buyer pays on it. The seller is the last one if that is cheaper.
func (m *crash) deal(c candidate) (buyer, seller int, pays float64) {
	buyer, seller = int(c.column), int(c.row)
	if m.sign < 0 {
		buyer, seller = seller, buyer
	}
	pays = c.cost + m.sellers[seller].markup
	if last := len(m.sellers) - 1; m.sellers[last].markup < pays {
		return buyer, last, m.sellers[last].markup
	}
	return buyer, seller, pays
}

// settle returns each buyer's best lane once the markups are about right.
func (m *crash) settle() []candidate {
	lanes := m.cheapest()
	if m.table.whole {
		return lanes
	}
	if m.misplaced(lanes) > crowded {
		m.level(lanes)
		lanes = m.cheapest()
	}
	if m.adjusted = len(lanes) >= lopsided*(len(m.sellers)-1); !m.adjusted {
		return lanes
	}
	m.chooseSteps()
	lanes = m.cheapest()
	for pass := 0; pass < crashPasses && m.misplaced(lanes) > closeEnough; pass++ {
		m.adjust()
		lanes = m.cheapest()
	}
	return lanes
}

// level takes out what makes a seller dear to all buyers alike, such as its buy price.
func (m *crash) level(lanes []candidate) {
	for _, c := range lanes {
		buyer, _, pays := m.deal(c)
		m.n.price[m.buyerNode+buyer] = m.sign * pays
	}
	dearest := 0.0
	for _, c := range m.table.bestOfEach(m.n.price, m.n.tier, m.sign > 0) {
		buyer, seller, pays := m.deal(c)
		m.sellers[seller].markup = m.sign*m.n.price[m.buyerNode+buyer] - pays
		dearest = max(dearest, -m.sellers[seller].markup)
	}
	for s := range m.sellers {
		m.sellers[s].markup += dearest
	}
}

// chooseSteps starts every step at half the mean gap between a buyer's two best lanes.
func (m *crash) chooseSteps() {
	perRow, perColumn := 0, 2
	if m.sign < 0 {
		perRow, perColumn = 2, 0
	}
	var gaps, paid, pairs, best float64
	last := -1
	for _, c := range m.table.pick(m.n.price, m.n.tier, perRow, perColumn, math.Inf(1)) {
		buyer, _, pays := m.deal(c)
		if buyer == last {
			gaps, paid, pairs = gaps+pays-best, paid+pays, pairs+1
		}
		last, best = buyer, pays
	}
	for s := range m.sellers {
		m.sellers[s].step = gaps / max(pairs, 1) / 2
	}
	if last := &m.sellers[len(m.sellers)-1]; last.stock > 0 {
		last.markup = paid / max(pairs, 1)
	}
}

// misplaced works out each seller's excess demand, and returns their share of all demand.
func (m *crash) misplaced(lanes []candidate) float64 {
	for s := range m.sellers {
		m.sellers[s].excess = -m.sellers[s].stock
	}
	all, excess := 0.0, 0.0
	for _, c := range lanes {
		buyer, seller, _ := m.deal(c)
		m.sellers[seller].excess += m.wants(buyer)
		all += m.wants(buyer)
	}
	for _, s := range m.sellers {
		if !m.spare || s.markup > 0 || s.excess > 0 {
			excess += math.Abs(s.excess)
		}
	}
	return excess / max(all, 1)
}

func (m *crash) adjust() {
	for i := range m.sellers {
		s := &m.sellers[i]
		switch agreement := s.excess * s.lastExcess; {
		case agreement < 0:
			s.step, s.excess = s.step*stepDecay, 0
		case agreement > 0:
			s.step *= stepGrowth
		}
		if s.lastExcess = s.excess; s.excess != 0 {
			s.markup += math.Copysign(s.step, s.excess)
		}
		if m.spare && s.markup < 0 {
			s.markup, s.lastExcess = 0, 0
		}
	}
}

// crashTable guesses the prices of a table's nodes, and hangs each buyer from its seller.
// It returns how many lanes each row and each column should list at those prices.
func (n *Network) crashTable(table int) (perRow, perColumn int) {
	t := &n.tables[table]
	m := newCrash(n, t)
	for _, c := range m.settle() {
		buyer, seller, pays := m.deal(c)
		n.price[m.buyerNode+buyer] = m.sign * pays
		// Tables may share nodes. Joining only children of the root cannot close a cycle.
		child, parent := int32(m.buyerNode+buyer), int32(m.sellerNode+seller)
		if seller < len(m.sellers)-1 && m.wants(buyer) > 0 && n.nodes[child].parent == n.root() && n.nodes[parent].parent == n.root() {
			n.list(table, c)
			n.hang(child, parent, int32(len(n.arcs)-1))
		}
	}
	// The least price of a source is the root's, since unused supply is free.
	rows, columns := n.price[t.RowNode:][:t.rows()], n.price[t.ColumnNode:][:t.Columns]
	lowest := slices.Min(rows)
	for _, prices := range [2][]float64{rows, columns} {
		for i := range prices {
			prices[i] -= lowest
		}
	}
	switch {
	case !m.adjusted:
		return firstRoundLanes, firstRoundLanes
	case m.sign < 0:
		return settledLanes, firstRoundLanes
	default:
		return firstRoundLanes, settledLanes
	}
}
