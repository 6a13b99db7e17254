package report

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The most that a picture shows. Excel allows a chart 255 series, and each line and label is one.
const mostLines, mostInColumn = 40, 20

// picture draws the headline's flows in a column for each stage, unless the report has a map. With periods, it draws those.
func (r *report) picture() *table.Chart {
	if r.hasPeriods {
		return r.periodChart()
	}
	if r.hasMap {
		return nil
	}
	g := r.graphOf(r.headline.flows)
	all := linksOf(&g, r.headline.flows)
	if len(all) < 2 {
		return nil
	}
	columns := g.columns()
	chart := &table.Chart{Shape: table.Flows, Links: mainLinks(all, columns)}
	nodes := arrange(g.places, columns, chart.Links)

	chart.Title = "The flows: the wider the line, the more it carries"
	if len(chart.Links) < len(all) {
		chart.Title = words.Number(float64(len(chart.Links))) + " main flows of " + words.Number(float64(len(all))) + ", with " +
			words.Percent(sizeOf(chart.Links)/sizeOf(all)) + " of the " + r.unit.Plural() + ": the wider the line, the more it carries"
	}
	shown := map[int]int{}
	number := func(p int) int {
		if _, known := shown[p]; !known {
			shown[p], chart.Nodes = len(chart.Nodes), append(chart.Nodes, nodes[p])
		}
		return shown[p]
	}
	for i, link := range chart.Links {
		name := words.Clip(g.places[link.From].name, 24) + arrow + words.Clip(g.places[link.To].name, 24) + ": " + words.Number(link.Size)
		chart.Links[i] = table.Link{Name: name, From: number(link.From), To: number(link.To), Size: link.Size}
	}
	return chart
}

// linksOf adds up the flows between each two places, and returns them from the largest down.
func linksOf(g *flowGraph, flows []flow) (links []table.Link) {
	numbers := map[[2]int]int{}
	for i, f := range flows {
		ends := [2]int{g.from[i], g.to[i]}
		if n, known := numbers[ends]; known {
			links[n].Size += f.units
		} else {
			numbers[ends], links = len(links), append(links, table.Link{From: ends[0], To: ends[1], Size: f.units})
		}
	}
	links = slices.DeleteFunc(links, func(l table.Link) bool { return words.Tidy(l.Size) <= 0 })
	slices.SortStableFunc(links, func(a, b table.Link) int { return cmp.Compare(b.Size, a.Size) })
	return links
}

func sizeOf(links []table.Link) (size float64) {
	for _, link := range links {
		size += link.Size
	}
	return size
}

// columns returns each place's column: its depth, but the last for every destination.
func (g *flowGraph) columns() []int {
	columns, last := slices.Clone(g.depth), 0
	for p, depth := range g.depth {
		if g.places[p].kind != table.DestinationNode {
			depth++
		}
		last = max(last, depth)
	}
	for p := range columns {
		if g.places[p].kind == table.DestinationNode {
			columns[p] = last
		}
	}
	return columns
}

// mainLinks gives each stage its share of the lines. It follows on from the places already shown, so that the picture hangs together.
func mainLinks(links []table.Link, columns []int) (chosen []table.Link) {
	stages := make([][]table.Link, slices.Max(columns)+1)
	for _, link := range links {
		stages[columns[link.From]] = append(stages[columns[link.From]], link)
	}
	stages = slices.DeleteFunc(stages, func(stage []table.Link) bool { return len(stage) == 0 })
	shown, filled, left := make([]bool, len(columns)), map[int]int{}, len(links)
	fits := func(p int) bool { return shown[p] || filled[columns[p]] < mostInColumn }
	for s, stage := range stages {
		left -= len(stage)
		room := mostLines - len(chosen)
		room = max(room/(len(stages)-s), room-left, min(room, 1))
		slices.SortStableFunc(stage, func(a, b table.Link) int {
			return trueFirst(shown[a.From], shown[b.From])
		})
		for _, link := range stage {
			if room == 0 || !fits(link.From) || !fits(link.To) {
				continue
			}
			chosen, room = append(chosen, link), room-1
			for _, p := range [...]int{link.From, link.To} {
				if !shown[p] {
					shown[p] = true
					filled[columns[p]]++
				}
			}
		}
	}
	return chosen
}

// arrange spreads each column's places evenly, in an order with few crossings (Sugiyama's barycentre heuristic).
func arrange(places []place, columns []int, links []table.Link) []table.Node {
	nodes, neighbours := make([]table.Node, len(places)), make([][]table.Link, len(places))
	for _, link := range links {
		neighbours[link.From] = append(neighbours[link.From], link)
		neighbours[link.To] = append(neighbours[link.To], table.Link{To: link.From, Size: link.Size})
	}
	members := make([][]int, slices.Max(columns)+1)
	for p, column := range columns {
		if len(neighbours[p]) > 0 {
			members[column] = append(members[column], p)
		}
	}
	members = slices.DeleteFunc(members, func(column []int) bool { return len(column) == 0 })
	spread := func(column []int) {
		for k, p := range column {
			nodes[p].Y = 1 - (float64(k)+0.5)/float64(len(column))
		}
	}
	longestName := 26
	if len(members) > 4 {
		longestName = 14
	}
	for x, column := range members {
		side := table.Above
		switch x {
		case 0:
			side = table.Left
		case len(members) - 1:
			side = table.Right
		}
		for _, p := range column {
			nodes[p] = table.Node{Name: words.Clip(places[p].name, longestName), X: float64(x), Kind: places[p].kind, Label: side}
		}
		spread(column)
	}
	const sweeps = 4
	centres := make([]float64, len(places))
	for step := 1; step <= sweeps*len(members); step++ {
		column := members[step%len(members)]
		for _, p := range column {
			centres[p] = 0
			for _, link := range neighbours[p] {
				centres[p] += nodes[link.To].Y * link.Size / sizeOf(neighbours[p])
			}
		}
		slices.SortStableFunc(column, func(a, b int) int { return cmp.Compare(centres[b], centres[a]) })
		spread(column)
	}
	return nodes
}
