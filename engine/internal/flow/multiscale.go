package flow

import (
	"context"
	"slices"
)

const (
	// A table is merged if it has so many lanes.
	mergeFromLanes = 4000
	// A side is merged alone if it is so many times as long as the other, and then so many lines make a cluster.
	longSide        = 3
	longSideCluster = 4
	// squareCluster is the size of a cluster when both sides are merged.
	squareCluster = 3
)

// estimatePrices is the multiscale method of optimal transport (Mérigot, 2011; Oberman and Ruan, 2015).
// It merges places whose costs are alike, solves that smaller network in the same way, and takes over its prices.
// It returns each node's partner: the parent of its cluster there. If there is too little to merge, it returns nil.
func (n *Network) estimatePrices(ctx context.Context) (partners []int32, err error) {
	leader := n.chooseLeaders()
	if leader == nil {
		return nil, nil
	}
	coarse, number := n.coarsen(leader)
	if 3*coarse.lanes() > 2*n.lanes() {
		return nil, nil
	}
	coarse.coarse = true
	if err := coarse.start(ctx); err != nil {
		return nil, err
	}
	n.pivots += coarse.pivots
	original := make([]int32, len(coarse.nodes))
	for v, lead := range leader {
		original[number[lead]], n.price[v] = lead, coarse.price[number[lead]]
	}
	for table := range n.tables {
		n.priceMergedSellers(&n.tables[table], leader)
	}
	partners = leader
	for v := range n.root() {
		partners[v] = original[coarse.nodes[number[leader[v]]].parent]
	}
	return partners, nil
}

// chooseLeaders returns the node that stands for each node in a coarser network, or nil if no table can be merged.
func (n *Network) chooseLeaders() (leader []int32) {
	if !slices.ContainsFunc(n.tables, func(t shortlisted) bool { return t.mergeable() }) {
		return nil
	}
	pinned := n.pinnedNodes()
	if pinned == nil {
		return nil
	}
	leader = make([]int32, len(n.nodes))
	for v := range leader {
		leader[v] = int32(v)
	}
	var last *Table
	var clusters [2][]int32
	for table := range n.tables {
		t := &n.tables[table].Table
		if !t.mergeable() {
			continue
		}
		// Layers on the same lanes are merged alike, so that the links between them still join like with like.
		if last == nil || t.Columns != last.Columns || !slices.Equal(t.First, last.First) {
			last, clusters = t, n.clusterTable(t, pinned)
		}
		for k, first := range [2]int{t.RowNode, t.ColumnNode} {
			for line, lead := range clusters[k] {
				leader[first+line] = int32(first) + lead
			}
		}
	}
	for v, lead := range leader {
		if int(lead) != v {
			return leader
		}
	}
	return nil
}

func (t *Table) mergeable() bool {
	return len(t.Cost) >= mergeFromLanes && min(t.rows(), t.Columns) > 1 && (!t.sparse() || t.lopsided())
}

func (t *Table) sparse() bool { return 2*len(t.Cost) < t.rows()*t.Columns }

// clusterTable returns the leaders of the rows and of the columns, or nil for a side that stays as it is.
func (n *Network) clusterTable(t *Table, pinned []bool) (clusters [2][]int32) {
	rows, columns := side{t, true}, side{t, false}
	switch shape := float64(t.rows()) / float64(t.Columns); {
	case shape >= longSide:
		clusters[0] = rows.cluster(n.supply, pinned, longSideCluster)
	case 1/shape >= longSide:
		clusters[1] = columns.cluster(n.supply, pinned, longSideCluster)
	default:
		// Without geometry, the prices of some rows say nothing of the others'.
		if leaders := columns.cluster(n.supply, pinned, squareCluster); columns.hasGeometry(leaders) {
			clusters = [2][]int32{rows.cluster(n.supply, pinned, squareCluster), leaders}
		}
	}
	return clusters
}

// pinnedNodes marks the nodes that pass flow on from a column to a row. It returns nil if tables to be merged share nodes.
func (n *Network) pinnedNodes() []bool {
	const row, column = 1, 2
	roles, pinned := make([]uint8, len(n.nodes)), make([]bool, len(n.nodes))
	for table := range n.tables {
		t := &n.tables[table]
		if !t.mergeable() {
			continue
		}
		for role, run := range [...][]uint8{row: roles[t.RowNode:][:t.rows()], column: roles[t.ColumnNode:][:t.Columns]} {
			for i := range run {
				if run[i] != 0 {
					return nil
				}
				run[i] = uint8(role)
			}
		}
	}
	for _, a := range n.arcs[n.root():n.firstLane] {
		if roles[a.from]|roles[a.to] == row|column {
			pinned[a.from], pinned[a.to] = true, true
		}
	}
	return pinned
}

// coarsen returns the network among the leaders, each with the quantities of its whole cluster.
// number holds how many leaders come before each node, which for a leader is its number there.
func (n *Network) coarsen(leader []int32) (coarse *Network, number []int32) {
	number = make([]int32, len(leader))
	for v := range n.root() {
		number[v+1] = number[v]
		if leader[v] == v {
			number[v+1]++
		}
	}
	nodes := int(number[n.root()])
	coarse = NewFor(Shape{Nodes: nodes, Links: 2 * nodes, Lanes: n.lanes()})
	members := make([]int64, len(leader))
	for v, lead := range leader {
		coarse.supply[number[lead]] += n.supply[v]
		members[lead]++
	}
	// Links with the same ends are merged. Each node chains those of which it is the lower end.
	latest, earlier := make([]Link, len(coarse.nodes)), make([]Link, coarse.Root(), 3*coarse.Root())
	for _, a := range n.arcs[n.root():n.firstLane] {
		from, to := number[leader[a.from]], number[leader[a.to]]
		if a.capacity == 0 || from == to {
			continue
		}
		link := latest[min(from, to)]
		for link != 0 && (coarse.arcs[link].from != from || coarse.arcs[link].to != to || coarse.arcs[link].penalised != a.penalised) {
			link = earlier[link]
		}
		if link == 0 {
			link = coarse.AddLink(int(from), int(to))
			earlier, latest[min(from, to)] = append(earlier, latest[min(from, to)]), link
			if a.cost != 0 {
				coarse.SetLinkCost(link, a.cost)
			}
		}
		coarse.SetLink(link, min(coarse.arcs[link].capacity+a.capacity, Unlimited), a.penalised)
	}
	for table := range n.tables {
		coarse.AddTable(n.tables[table].among(number, members))
	}
	return coarse, number
}

// among returns the lanes between leaders, given how many members each node leads.
func (t *Table) among(number []int32, members []int64) Table {
	firstRow, firstColumn := number[t.RowNode], number[t.ColumnNode]
	rows, columns := number[t.RowNode+t.rows()]-firstRow, number[t.ColumnNode+t.Columns]-firstColumn
	room := min(int(rows)*int(columns), len(t.Cost))
	c := Table{
		First: make([]int32, 1, rows+1), Column: make([]int32, 0, room), Cost: make([]float64, 0, room),
		Columns: int(columns), RowNode: int(firstRow), ColumnNode: int(firstColumn), Parallel: t.Parallel,
	}
	columnMembers, columnNumber := members[t.ColumnNode:][:t.Columns], number[t.ColumnNode:][:t.Columns]
	kept := make([]int32, 0, columns)
	for column, count := range columnMembers {
		if count > 0 {
			kept = append(kept, int32(column))
		}
	}
	var open []int32
	for row, rowMembers := range members[t.RowNode:][:t.rows()] {
		if rowMembers == 0 {
			continue
		}
		first, end := t.First[row], t.First[row+1]
		to, costs, offsets := t.Column[first:end], t.Cost[first:end], kept
		if t.isFull(len(to)) {
			for k := range kept {
				c.Column = append(c.Column, int32(k))
			}
		} else {
			open = open[:0]
			for k, column := range to {
				if columnMembers[column] > 0 {
					open, c.Column = append(open, int32(k)), append(c.Column, columnNumber[column]-firstColumn)
				}
			}
			offsets = open
		}
		for _, k := range offsets {
			c.Cost = append(c.Cost, costs[k])
		}
		for i := 0; i < len(offsets) && t.Capacity != nil; i++ {
			lanes := rowMembers * columnMembers[to[offsets[i]]]
			c.Capacity = append(c.Capacity, timesOrUnlimited(t.Capacity[first+offsets[i]], lanes))
		}
		c.First = append(c.First, int32(len(c.Cost)))
	}
	return c
}

// timesOrUnlimited multiplies a capacity. A product that could overflow a sum counts as no limit.
func timesOrUnlimited(capacity, factor int64) int64 {
	if capacity > (Unlimited>>10)/factor {
		return Unlimited
	}
	return capacity * factor
}

// priceMergedSellers gives each row that was merged the highest price at which it could sell to
// a leading column: the c-transform of their prices. The crash basis does the like for the long side.
func (n *Network) priceMergedSellers(t *shortlisted, leader []int32) {
	merged := func(v int) bool { return int(leader[v]) != v }
	if float64(max(t.rows(), t.Columns)) >= longSide*float64(min(t.rows(), t.Columns)) {
		return
	}
	price := slices.Clone(n.price)
	for v := t.ColumnNode; v < t.ColumnNode+t.Columns; v++ {
		if merged(v) {
			price[v] -= 4 * n.sizes.Largest
		}
	}
	for _, c := range t.bestOfEach(price, n.tier, true) {
		if v := t.RowNode + int(c.row); merged(v) {
			n.price[v] = n.price[t.ColumnNode+int(c.column)] - c.cost
		}
	}
}
