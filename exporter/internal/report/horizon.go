package report

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// A problem has each place and lane once in each period. This file puts them together again,
// so that a sentence or a short list names each once.

// placeAt is a place with one product, in one period.
type placeAt struct {
	name, product string
	period        int
}

func (r *report) sourceAt(i int) placeAt {
	s := &r.p.Sources[i]
	return placeAt{s.Name, s.Product, s.Period}
}

func (r *report) destinationAt(j int) placeAt {
	d := &r.p.Destinations[j]
	return placeAt{d.Name, d.Product, d.Period}
}

func (r *report) stockAt(s int) (at placeAt) {
	at.name, at.product, at.period = r.p.StockPlace(s)
	return at
}

// anyPeriod returns what all the periods of a place have in common.
func (at placeAt) anyPeriod() placeAt { return placeAt{name: at.name, product: at.product} }

// shortName names the place and its product for a sentence.
func (at placeAt) shortName() string { return words.Name(qualified(at.name, at.product)) }

// cellsOf appends a place's name, and its product and period if the problem has those.
func (r *report) cellsOf(cells []table.Cell, at placeAt) []table.Cell {
	return r.withPeriod(r.placeCells(cells, at.name, at.product), at.period)
}

// horizon returns a phrase like "over 12 periods (Jan to Dec)", or "" if there are none.
func (r *report) horizon() string {
	switch periods := r.p.Periods; len(periods) {
	case 0:
		return ""
	case 1:
		return "in " + words.Name(periods[0])
	default:
		return "over " + words.Count(len(periods), "period") + " (" + words.Name(periods[0]) + " to " + words.Name(periods[len(periods)-1]) + ")"
	}
}

// during says when something happens, like "in May and June" or "from May to July". It is "" if the problem has no periods.
func (r *report) during(periods []int) string {
	if !r.hasPeriods || len(periods) == 0 {
		return ""
	}
	periods = slices.Compact(slices.Sorted(slices.Values(periods)))
	name := func(i int) string { return words.Name(r.p.Periods[periods[i]]) }
	last := len(periods) - 1
	switch {
	case len(periods) > 2 && len(periods) == len(r.p.Periods):
		return "in every period"
	case len(periods) > 2 && periods[last]-periods[0] == last:
		return "from " + name(0) + " to " + name(last)
	case len(periods) > 3:
		return "in " + words.Count(len(periods), "period") + " between " + name(0) + " and " + name(last)
	}
	return "in " + firstFew(len(periods), name)
}

// mention is a place as a sentence names it, with the periods that are meant.
type mention struct {
	name, when string
	// members holds the indexes of its periods in the list that it was gathered from.
	members []int
}

// gather returns each of some places once, in their order.
func (r *report) gather(places []placeAt) (mentions []mention) {
	numbers := map[placeAt]int{}
	for i, at := range places {
		n, known := numbers[at.anyPeriod()]
		if !known || !r.hasPeriods {
			n, mentions = len(mentions), append(mentions, mention{name: at.shortName()})
			numbers[at.anyPeriod()] = n
		}
		mentions[n].members = append(mentions[n].members, i)
	}
	for n := range mentions {
		periods := make([]int, len(mentions[n].members))
		for k, i := range mentions[n].members {
			periods[k] = places[i].period
		}
		mentions[n].when = r.during(periods)
	}
	return mentions
}

// leftover is a place's unused supply or shortage at each level, over all periods.
type leftover struct {
	mention
	left []float64
}

// leftovers returns the places with something left over, or missing, from the most down.
func (r *report) leftovers(balances []model.Balance, at func(int) placeAt) (all []leftover) {
	indexes := mostLeft(balances)
	places := make([]placeAt, len(indexes))
	for n, i := range indexes {
		places[n] = at(i)
	}
	for _, m := range r.gather(places) {
		left := make([]float64, len(balances[0].Left))
		for _, n := range m.members {
			addLevels(left, balances[indexes[n]].Left)
		}
		all = append(all, leftover{m, left})
	}
	slices.SortStableFunc(all, func(a, b leftover) int {
		return cmp.Compare(words.Tidy(slices.Max(b.left)), words.Tidy(slices.Max(a.left)))
	})
	return all
}

// whenShort says in which periods the plan leaves demand unmet.
func (r *report) whenShort() string {
	if !r.hasPeriods {
		return ""
	}
	var periods []int
	for _, j := range mostLeft(r.Plan.Destinations) {
		periods = append(periods, r.p.Destinations[j].Period)
	}
	return r.during(periods)
}

// route is what a lane has in common with its like in the other periods.
type route struct{ from, to, carrier, product string }

// routes holds some flows, added up over the periods.
type routes struct {
	// flows has one for each route, under the first of its lanes.
	flows []flow
	// of gives the route of each flow that was added.
	of []int
}

func (r *report) routesOf(flows []flow) routes {
	all := routes{of: make([]int, len(flows))}
	if !r.hasPeriods {
		for i := range flows {
			all.of[i] = i
		}
		all.flows = flows
		return all
	}
	numbers := map[route]int{}
	for i, f := range flows {
		from, to := r.p.Lanes.Ends(f.lane)
		key := routeBetween(r.p, f.lane, from, to)
		n, known := numbers[key]
		if !known {
			n, all.flows = len(all.flows), append(all.flows, flow{lane: f.lane})
			numbers[key] = n
		}
		all.flows[n].units += f.units
		all.of[i] = n
	}
	return all
}

func routeBetween(p *model.Problem, lane, from, to int) route {
	s, d := &p.Sources[from], &p.Destinations[to]
	return route{s.Name, d.Name, p.LaneMode(lane), cmp.Or(d.Product, s.Product)}
}

// routesUsed counts a plan's lanes, each once for all periods.
func (r *report) routesUsed(plan *model.Plan) int {
	flows := make([]flow, len(plan.Shipments))
	for i, s := range plan.Shipments {
		flows[i].lane = s.Lane
	}
	return len(r.routesOf(flows).flows)
}

// routeCount counts a problem's lanes, each once for all periods.
func routeCount(p *model.Problem) int {
	if len(p.Periods) == 0 || p.Lanes.Len() == 0 {
		return p.Lanes.Len()
	}
	seen := map[route]bool{}
	for from := range p.Sources {
		first, end := p.Lanes.Of(from)
		for lane := first; lane < end; lane++ {
			seen[routeBetween(p, lane, from, int(p.Lanes.To[lane]))] = true
		}
	}
	return len(seen)
}

func (r *report) hasLeadTimes(plan *model.Plan) bool {
	return r.hasPeriods && slices.ContainsFunc(plan.Shipments, func(s model.Shipment) bool { return r.p.LeadTime(s.Lane) > 0 })
}
