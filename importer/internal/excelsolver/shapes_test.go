package excelsolver_test

import (
	"fmt"
	"slices"
	"strconv"
)

// shapes writes the kinds of model that textbooks teach. Each returns a range of its shipments.
var shapes = map[string]func(s *sheet) cells{
	"transport": transport, "arc list": arcList, "stages": stages, "nodes by nodes": nodesByNodes, "sites": sites,
	"shares": shares, "lane charges": laneCharges, "products": products, "plain program": plainProgram,
}

func (s *sheet) demandRelation() int { return []int{equal, atLeast}[s.IntN(2)] }

func transport(s *sheet) cells {
	from, to := s.places("Plant", 2), s.places("Town", 2)
	x := s.shipments("Ship", from, to)
	s.limit("Supply", from, sums(x.rows), atMost, s.amounts(60, 120))
	s.limit("Demand", to, sums(x.cols), s.demandRelation(), s.amounts(10, 30))
	if s.chance(3) {
		s.limit("Least", from, sums(x.rows), atLeast, s.amounts(0, 9))
	}
	if s.chance(3) {
		s.require(x.all, atMost, s.numbers("Most", from, to, 15, 40).all...)
	}
	if s.chance(3) {
		s.require(x.rows[0][:1], equal, literal(s.between(0, 1)*4))
	}
	if s.chance(3) {
		s.require(x.rows[1][1:2], atLeast, literal(3.5))
	}
	if s.chance(3) {
		top := s.list("", from)
		s.pay(s.column(top, 1, "Made", len(from), sums(x.rows)).weighted(s.column(top, 2, "Making", len(from), s.amounts(-9, 9))))
	}
	return x.all
}

// arcs returns lanes from each layer to the later ones, and some within a layer.
func (s *sheet) arcs(layers ...[]string) (arcs [][2]string) {
	for k, layer := range layers {
		for _, from := range layer {
			for l, later := range layers[k:] {
				for _, to := range later {
					if from != to && (l == 1 || s.chance(4)) {
						arcs = append(arcs, [2]string{from, to})
					}
				}
			}
		}
	}
	return arcs
}

func arcList(s *sheet) cells {
	s.naming = 0
	plants, hubs, towns := s.places("Plant", 1), s.places("Depot", 1), s.places("Town", 2)
	if nodes := slices.Concat(plants, hubs, towns); s.chance(3) {
		for i := range nodes {
			nodes[i] = strconv.Itoa(i + 1)
		}
		plants, hubs, towns = nodes[:len(plants)], nodes[len(plants):len(plants)+len(hubs)], nodes[len(plants)+len(hubs):]
	}
	arcs := s.arcs(plants, hubs, towns)
	for end, heading := range []string{"From", "To"} {
		s.write(0, end, heading)
		for i, arc := range arcs {
			s.write(1+i, end, arc[end])
		}
	}
	rates := s.column(0, 2, "Cost", len(arcs), s.amounts(1, 30))
	var flows []cells
	for k := range 1 + s.IntN(3)/2 {
		flows = append(flows, s.adjust(s.column(0, 3+k, fmt.Sprint("Good ", k+1), len(arcs), func(int) linear { return s.variable() })))
		s.pay(flows[k].weighted(rates))
	}
	if s.chance(2) {
		s.require(s.column(0, 6, "Load", len(arcs), func(i int) (load linear) {
			for _, flow := range flows {
				load = load.plus(flow[i])
			}
			return load
		}), atMost, s.column(0, 7, "Capacity", len(arcs), s.amounts(60, 200))...)
	}
	style := s.IntN(3)
	at := func(flow cells, end int, node string) (total linear) {
		names := fmt.Sprintf("%c2:%[1]c%d", 'A'+end, len(arcs)+1)
		for i, arc := range arcs {
			if arc[end] == node {
				total = total.add(flow[i], 1, "")
			}
		}
		if _, err := strconv.Atoi(node); err != nil {
			node = strconv.Quote(node)
		}
		total.text = fmt.Sprintf([]string{"SUMIF(%s,%s,%s)", "SUMIFS(%[3]s,%[1]s,%[2]s)", "SUMPRODUCT((%s=%s)*%s)"}[style], names, node, flow.address())
		return total
	}
	net := func(nodes []string, end int, flows ...cells) func(i int) linear {
		return func(i int) (net linear) {
			for _, flow := range flows {
				net = net.plus(at(flow, end, nodes[i]).minus(at(flow, 1-end, nodes[i])))
			}
			return net
		}
	}
	if s.chance(2) {
		s.limit("Supply", plants, net(plants, 0, flows...), atMost, s.amounts(200, 300))
	} else {
		s.limit("Supply/Demand", plants, net(plants, 1, flows...), atLeast, s.amounts(-300, -200))
	}
	for _, flow := range flows {
		s.limit("", hubs, net(hubs, 1, flow), s.demandRelation(), s.amounts(0, 0))
		s.limit("Demand", towns, net(towns, 1, flow), s.demandRelation(), s.amounts(5, 20))
	}
	return flows[0]
}

// gates writes a binary and its cost for each place, and limits each one's total by it.
func (s *sheet) gates(names []string, total func(i int) linear, room func(int) linear) cells {
	top := s.list("", names)
	open := s.whole(s.adjust(s.column(top, 1, "Open?", len(names), func(int) linear { return s.variable() })), binary)
	if !s.chance(5) {
		s.pay(open.weighted(s.column(top, 2, "Rent", len(names), s.amounts(50, 400))))
	}
	if total != nil {
		most := s.column(top, 3, "Capacity", len(names), room)
		s.limit("Room", names, total, atMost, func(i int) linear { return open[i].times(most[i]) })
	}
	return open
}

func (s *sheet) countOpen(open cells) {
	if s.chance(2) {
		s.require(cells{s.put(s.next, 1, open.sum())}, 1+s.IntN(3), literal(2))
	}
}

func stages(s *sheet) cells {
	plants, hubs, towns := s.places("Plant", 1), s.places("Depot", 2), s.places("Town", 2)
	first, second := s.shipments("Inbound", plants, hubs), s.shipments("Outbound", hubs, towns)
	made, received := sums(first.rows), sums(second.cols)
	if s.chance(2) {
		direct := s.shipments("Direct", plants, towns)
		made, received = sums(first.rows, direct.rows), sums(second.cols, direct.cols)
	}
	line := func(heading string, names []string, low, high int) cells {
		top := s.list("", names)
		x := s.adjust(s.column(top, 1, heading, len(names), func(int) linear { return s.variable() }))
		s.pay(x.weighted(s.column(top, 2, "Each", len(names), s.amounts(low, high))))
		return x
	}
	if s.chance(3) {
		unmet, shipped := line("Unmet", towns, 15, 60), received
		received = func(j int) linear { return shipped(j).plus(unmet[j]) }
	}
	if len(plants) > 1 && s.chance(3) {
		production := line("Production", plants, 1, 9)
		s.require(production, atMost, literal(150))
		s.limit("Made", plants, made, equal, func(i int) linear { return production[i] })
	} else {
		s.limit("Supply", plants, made, atMost, s.amounts(130, 200))
	}
	s.limit("Demand", towns, received, s.demandRelation(), s.amounts(10, 30))
	balance := s.demandRelation()
	s.limit("Out", hubs, sums(first.cols), balance, sums(second.rows))
	through := sums(second.rows)
	if balance == equal && s.chance(2) {
		through = sums(first.cols)
	}
	if s.chance(2) {
		s.countOpen(s.gates(hubs, through, s.amounts(60, 90)))
	} else if s.chance(2) {
		s.limit("Capacity", hubs, through, atMost, s.amounts(60, 90))
	}
	return second.all
}

func nodesByNodes(s *sheet) cells {
	nodes := s.places("Node", 4)
	x := s.shipments("Flow", nodes, nodes)
	s.require(x.all, atMost, s.table("Most", nodes, nodes, func(_, _ int) linear { return literal(min(s.between(0, 4), 1) * 40) }).all...)
	s.limit("Net supply", nodes, func(i int) linear { return x.rows[i].sum().minus(x.cols[i].sum()) }, 1+s.IntN(3),
		func(i int) linear { return literal(slices.Concat([]float64{30, -20, -15, 5}, make([]float64, 2))[i]) })
	return x.all
}

func sites(s *sheet) cells {
	from, to := s.places("Site", 3), s.places("Town", 2)
	x := s.shipments("Ship", from, to)
	top := s.list("", to)
	demand := s.column(top, 2, "Demand", len(to), s.amounts(10, 30))
	s.require(s.column(top, 1, "Got", len(to), sums(x.cols)), s.demandRelation(), demand...)
	switch s.IntN(5) {
	case 0:
		s.limit("Supply", from, sums(x.rows), atMost, s.amounts(60, 90))
		s.countOpen(s.gates(from, sums(x.rows), s.amounts(9999, 9999)))
	case 1:
		open := s.gates(from, nil, nil)
		s.require(x.all, atMost, s.table("Room", from, to, func(i, j int) linear { return open[i].times(demand[j]) }).all...)
		s.countOpen(open)
	case 2:
		small, large := s.gates(from, nil, nil), s.gates(from, nil, nil)
		s.limit("Room", from, sums(x.rows), atMost, func(i int) linear { return small[i].times(literal(20)).plus(large[i].times(literal(45))) })
		s.beyond = true
	case 3:
		open := s.gates(from, sums(x.rows), s.amounts(60, 90))
		s.require(cells{s.put(s.next, 1, open[:2].sum())}, atMost, literal(1))
		s.beyond = true
	default:
		s.countOpen(s.gates(from, sums(x.rows), s.amounts(60, 90)))
	}
	return x.all
}

func shares(s *sheet) cells {
	from, to := s.places("Site", 3), s.places("Town", 3)
	x := s.shipments("Share", from, to)
	if s.chance(2) {
		s.whole(x.all, binary)
	}
	s.limit("", to, sums(x.cols), equal, s.amounts(1, 1))
	kind, demand := s.IntN(4), cells(nil)
	if kind == 0 || kind == 3 {
		demand = s.numbers("", []string{"Demand"}, to, 10, 30).all
	}
	load := func(i int) linear { return x.rows[i].weighted(demand) }
	switch kind {
	case 0:
		s.limit("Capacity", from, load, atMost, s.amounts(55, 90))
	case 1:
		open := s.gates(from, nil, nil)
		s.require(x.all, atMost, s.table("Room", from, to, func(i, _ int) linear { return open[i] }).all...)
		s.countOpen(open)
	case 2:
		hours := s.numbers("Hours", from, to, 10, 30)
		s.limit("Hours", from, func(i int) linear { return x.rows[i].weighted(hours.rows[i]) }, atMost, s.amounts(55, 90))
		s.beyond = true
	default:
		s.countOpen(s.gates(from, load, s.amounts(75, 120)))
	}
	return nil
}

func laneCharges(s *sheet) cells {
	from, to := s.places("Plant", 2)[:2], s.places("Town", 2)
	x := s.shipments("Ship", from, to)
	s.limit("Supply", from, sums(x.rows), atMost, s.amounts(60, 90))
	s.limit("Demand", to, sums(x.cols), s.demandRelation(), s.amounts(10, 30))
	y, trucks := s.variables("Used", from, to), s.chance(3)
	s.whole(y.all, map[bool]int{true: integer, false: binary}[trucks])
	room := literal(map[bool]float64{true: 12, false: s.between(1, 2) * 25}[trucks])
	s.require(s.table("Excess", from, to, func(i, j int) linear { return x.rows[i][j].minus(y.rows[i][j].times(room)) }).all, atMost, literal(0))
	single := !trucks && s.chance(2)
	if single {
		s.limit("Lanes", to, sums(y.cols), 1+s.IntN(2), s.amounts(1, 1))
	}
	if !single || s.chance(2) {
		s.pay(y.all.weighted(s.numbers("Charge", from, to, 20, 200).all))
	}
	return x.all
}

func products(s *sheet) cells {
	from, to := s.places("Plant", 2), s.places("Town", 2)
	ale, cider := s.shipments("Ale", from, to), s.shipments("Cider", from, to)
	ownSupply, ownDemand := s.chance(2), !s.chance(3)
	for _, x := range []matrix{ale, cider} {
		if ownSupply {
			s.limit("Supply", from, sums(x.rows), atMost, s.amounts(60, 90))
		}
		if ownDemand {
			s.limit("Demand", to, sums(x.cols), s.demandRelation(), s.amounts(10, 30))
		}
	}
	if !ownSupply {
		s.limit("Supply", from, sums(ale.rows, cider.rows), atMost, s.amounts(120, 180))
	}
	if !ownDemand {
		s.limit("Demand", to, sums(ale.cols, cider.cols), equal, s.amounts(10, 30))
	}
	if s.chance(2) {
		s.require(s.table("Load", from, to, func(i, j int) linear { return ale.rows[i][j].plus(cider.rows[i][j]) }).all, atMost, literal(32))
	}
	return ale.all
}

// plainProgram has a column for each variable and a row of factors for each constraint.
func plainProgram(s *sheet) cells {
	s.naming = 0
	layers := [][]string{s.places("Plant", 2), s.places("Depot", 2), s.places("Town", 2)}
	if s.chance(2) {
		layers = slices.Delete(layers, 1, 2)
	}
	var arcs [][2]string
	var headings []string
	for k := range layers[1:] {
		for _, from := range layers[k] {
			for _, to := range layers[k+1] {
				arcs, headings = append(arcs, [2]string{from, to}), append(headings, fmt.Sprint("x", len(arcs)))
			}
		}
	}
	s.turned = false
	x := s.shipments("", []string{"Ship"}, headings).all
	for k, nodes := range layers {
		top := s.next
		factors := s.table("", nodes, headings, func(i, j int) linear {
			return literal(map[[2]bool]float64{{true, false}: 1, {false, true}: -1}[[2]bool{arcs[j][0] == nodes[i], arcs[j][1] == nodes[i]}])
		})
		totals := s.column(top, len(arcs)+1, "Total", len(nodes), func(i int) linear { return x.weighted(factors.rows[i]) })
		relation, bound := equal, s.amounts(0, 0)
		if k == 0 {
			relation, bound = atMost, s.amounts(60, 90)
		} else if k == len(layers)-1 {
			bound = s.amounts(-30, -10)
		}
		s.require(totals, relation, s.column(top, len(arcs)+2, "Limit", len(nodes), bound)...)
	}
	return x
}

// complicate adds constraints that no network has, some of which look like those of one.
func (s *sheet) complicate(x cells) {
	s.beyond = true
	for range 1 + s.IntN(2) {
		var total linear
		weighted, signed := s.chance(3), s.chance(2)
		for _, i := range s.Perm(len(x))[:2+s.IntN(min(4, len(x)-1))] {
			term := x[i]
			if weighted {
				term = term.times(literal(s.between(1, 3)))
			}
			if signed && total.text != "" && s.chance(2) {
				total = total.minus(term)
			} else {
				total = total.plus(term)
			}
		}
		s.require(cells{s.put(s.next, 1, total)}, 1+s.IntN(3), literal(s.between(0, 4)*5))
	}
}
