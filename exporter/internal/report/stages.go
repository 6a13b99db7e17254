package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// place is a source, a hub or a destination, with all its products together.
type place struct {
	name string
	kind table.NodeKind
}

// flowGraph holds the places that some flows touch.
type flowGraph struct {
	places []place
	// depth is, for each place, the most lanes that goods cross to reach it.
	depth []int
	// from and to hold each flow's places.
	from, to []int
}

func (r *report) graphOf(flows []flow) flowGraph {
	g := flowGraph{from: make([]int, len(flows)), to: make([]int, len(flows))}
	numbers := map[place]int{}
	number := func(p place, hubs map[int]int, i int) int {
		if _, isHub := hubs[i]; isHub {
			p.kind = table.HubNode
		}
		n, known := numbers[p]
		if !known {
			n, g.places = len(g.places), append(g.places, p)
			numbers[p] = n
		}
		return n
	}
	for i, f := range flows {
		from, to := r.p.Lanes.Ends(f.lane)
		g.from[i] = number(place{r.p.Sources[from].Name, table.SourceNode}, r.hubOfSource, from)
		g.to[i] = number(place{r.p.Destinations[to].Name, table.DestinationNode}, r.hubOfDestination, to)
	}
	g.findDepths()
	return g
}

// findDepths is longest-path layering, in the reverse postorder of a depth-first search from the sources.
// A lane that runs against that order closes a cycle, and is not counted.
func (g *flowGraph) findDepths() {
	next := make([][]int, len(g.places))
	for i, from := range g.from {
		next[from] = append(next[from], g.to[i])
	}
	var postorder []int
	seen, finish := make([]bool, len(g.places)), make([]int, len(g.places))
	var visit func(int)
	visit = func(p int) {
		if seen[p] {
			return
		}
		seen[p] = true
		for _, q := range next[p] {
			visit(q)
		}
		finish[p], postorder = len(postorder), append(postorder, p)
	}
	for _, kind := range [...]table.NodeKind{table.SourceNode, table.HubNode} {
		for p := range g.places {
			if g.places[p].kind == kind {
				visit(p)
			}
		}
	}
	g.depth = make([]int, len(g.places))
	for _, p := range slices.Backward(postorder) {
		for _, q := range next[p] {
			if finish[q] < finish[p] {
				g.depth[q] = max(g.depth[q], g.depth[p]+1)
			}
		}
	}
}

// stage counts from 1, for the flows out of places that nothing reaches.
func (g *flowGraph) stage(flow int) int { return g.depth[g.from[flow]] + 1 }

// stagedLanes returns the lanes by stage, each with its stage.
func (r *report) stagedLanes(lanes []listedLane) []listedLane {
	if !r.hasHubs {
		return lanes
	}
	flows := make([]flow, len(lanes))
	for i, lane := range lanes {
		flows[i].lane = lane.Lane
	}
	g := r.graphOf(flows)
	for i := range lanes {
		lanes[i].stage = g.stage(i)
	}
	slices.SortStableFunc(lanes, func(a, b listedLane) int { return cmp.Compare(a.stage, b.stage) })
	return lanes
}

// stageGrids returns a table for each stage and product, or nothing if they would be too many or too large to take in.
func (r *report) stageGrids(plan *model.Plan, lanes []listedLane) (sections []table.Section) {
	const mostGrids, mostAcross, mostDown = 8, 16, 60
	type key struct {
		stage   int
		product string
	}
	var keys []key
	groups := map[key][]model.Shipment{}
	for _, lane := range lanes {
		if !slices.ContainsFunc(lane.Quantity, func(q float64) bool { return q != 0 }) {
			continue
		}
		k := key{lane.stage, r.p.LaneProduct(lane.Lane)}
		if groups[k] == nil {
			keys = append(keys, k)
		}
		groups[k] = append(groups[k], lane.Shipment)
	}
	if len(keys) > mostGrids {
		return nil
	}
	for _, k := range keys {
		g := r.stageGrid(plan, groups[k])
		if len(g.across.names) > mostAcross || len(g.down.names) > mostDown {
			return nil
		}
		heading := words.Capital(words.Name(k.product))
		if r.hasHubs {
			heading = qualified(fmt.Sprintf("Stage %d: %s", k.stage, r.stageEnds(groups[k])), words.Name(k.product))
		}
		sections = append(sections, table.Section{Heading: heading, Table: g.withSums()})
	}
	return sections
}

// stageEnds returns "sources to hubs" and the like.
func (r *report) stageEnds(shipments []model.Shipment) string {
	var from, to [2]string
	for _, s := range shipments {
		source, destination := r.p.Lanes.Ends(s.Lane)
		if _, isHub := r.hubOfSource[source]; isHub {
			from[1] = "hubs"
		} else {
			from[0] = "sources"
		}
		if _, isHub := r.hubOfDestination[destination]; isHub {
			to[0] = "hubs"
		} else {
			to[1] = "destinations"
		}
	}
	both := func(kinds [2]string) string { return someOf(distinct(2, func(i int) string { return kinds[i] }), 2) }
	return both(from) + " to " + both(to)
}

// stageGrid lays out the shipments of one product. A source has a row for each carrier, so that no two lanes share a cell.
func (r *report) stageGrid(plan *model.Plan, shipments []model.Shipment) grid {
	type row struct {
		source  int
		carrier string
	}
	g := grid{report: r, plan: plan, levelNames: levelNames(r.quantityLevels(plan))}
	var destinations []int
	for _, s := range shipments {
		destinations = append(destinations, int(r.p.Lanes.To[s.Lane]))
	}
	slices.Sort(destinations)
	destinations = slices.Compact(destinations)
	for _, j := range destinations {
		g.across.names = append(g.across.names, r.p.Destinations[j].Name)
	}
	rows := map[row]int{}
	for _, s := range shipments {
		from, to := r.p.Lanes.Ends(s.Lane)
		key := row{from, r.p.LaneMode(s.Lane)}
		column, _ := slices.BinarySearch(destinations, to)
		i, known := rows[key]
		if !known || slices.ContainsFunc(g.used[i], func(c gridCell) bool { return c.column == column }) {
			i, rows[key] = len(g.used), len(g.used)
			g.used, g.down.names = append(g.used, nil), append(g.down.names, qualified(r.p.Sources[from].Name, key.carrier))
		}
		g.used[i], g.most = append(g.used[i], gridCell{column, s.Quantity}), max(g.most, slices.Max(s.Quantity))
	}
	const wide = 10
	if len(g.across.names) > max(wide, len(g.down.names)) {
		g.turn()
	}
	return g
}

// withSums returns the table with the sum of each row and column.
func (g grid) withSums() *table.Table {
	ofRow, ofColumn := "Shipped", "Received"
	if g.turned {
		ofRow, ofColumn = ofColumn, ofRow
	}
	t, levels := g.shipments(), len(g.levelNames)
	last := len(t.Columns) - 1
	t.Columns = append(t.Columns, table.Column{Title: ofRow, Content: table.Figures})
	t.Rows = table.Each(levels*len(g.down.names), func(n int, cells []table.Cell) []table.Cell {
		total := 0.0
		for _, c := range g.used[n/levels] {
			total += c.quantity[n%levels]
		}
		return append(g.row(cells, n/levels, n%levels), quantity(total).With(table.Strong).From(table.SumAcross, t.Labels, last))
	})
	for k := range levels {
		sums, all := make([]float64, len(g.across.names)), 0.0
		for _, c := range slices.Concat(g.used...) {
			sums[c.column], all = sums[c.column]+c.quantity[k], all+c.quantity[k]
		}
		cells := g.label(nil, ofColumn, k)
		for _, total := range sums {
			cells = append(cells, g.summedDown(quantity(total)))
		}
		t.Footer = append(t.Footer, append(cells, quantity(all).From(table.SumAcross, t.Labels, last)))
	}
	return t
}
