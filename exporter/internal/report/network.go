package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// network says what a problem has beyond sources that ship one thing straight to destinations.
type network struct {
	hasHubs, hasCarriers, hasProducts, hasPeriods bool
	// hubOfSource and hubOfDestination give a hub's number.
	hubOfSource, hubOfDestination map[int]int
}

func networkOf(p *model.Problem) network {
	n := network{
		hasHubs:     len(p.Hubs) > 0,
		hasPeriods:  len(p.Periods) > 0,
		hasCarriers: len(p.Modes) > 0,
		hasProducts: slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.Product != "" }) ||
			slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return d.Product != "" }),
		hubOfSource: map[int]int{}, hubOfDestination: map[int]int{},
	}
	for h, hub := range p.Hubs {
		n.hubOfSource[hub.Source], n.hubOfDestination[hub.Destination] = h, h
	}
	return n
}

// isNetwork reports whether one table of sources by destinations would misstate a plan.
func (n *network) isNetwork() bool {
	return n.hasHubs || n.hasCarriers || n.hasProducts || n.hasPeriods
}

// onlyPassesOn reports whether a source is a hub with no supply of its own.
func (r *report) onlyPassesOn(source int) bool {
	_, isHub := r.hubOfSource[source]
	return isHub && isZero(r.p.Sources[source].Supply)
}

// usesNothing reports whether a destination is a hub with no demand of its own.
func (r *report) usesNothing(destination int) bool {
	d := &r.p.Destinations[destination]
	_, isHub := r.hubOfDestination[destination]
	return isHub && d.Demand != nil && isZero(*d.Demand) && d.MaxDemand == nil
}

// laneTitles names the columns that tell one lane from another.
func (r *report) laneTitles() []string { return r.withPeriodTitle(r.routeTitles()...) }

// routeTitles names those of them that are the same in every period.
func (r *report) routeTitles() []string {
	titles := []string{"From", "To"}
	if r.hasCarriers {
		titles = append(titles, "Carrier")
	}
	return r.withProductTitle(titles...)
}

// laneHeader returns those columns, and then columns of figures.
func (r *report) laneHeader(figures ...string) []table.Column {
	return append(table.Columns(table.Names, r.laneTitles()...), table.Columns(table.Figures, figures...)...)
}

// laneCells appends a cell for each of the lane's titles.
func (r *report) laneCells(lane int, cells []table.Cell) []table.Cell {
	return r.withPeriod(r.routeCells(lane, cells), r.p.LanePeriod(lane))
}

func (r *report) routeCells(lane int, cells []table.Cell) []table.Cell {
	if cells = r.ends(lane, cells); r.hasCarriers {
		cells = append(cells, table.String(r.p.LaneMode(lane)))
	}
	if r.hasProducts {
		cells = append(cells, table.String(r.p.LaneProduct(lane)))
	}
	return cells
}

// laneFooter starts a row of totals under a list of lanes.
func (r *report) laneFooter(label string) []table.Cell {
	return append(table.Strings(label), make([]table.Cell, len(r.laneTitles())-1)...)
}

func (r *report) withProductTitle(titles ...string) []string {
	if r.hasProducts {
		return append(titles, "Product")
	}
	return titles
}

func (r *report) withPeriodTitle(titles ...string) []string {
	if r.hasPeriods {
		return append(titles, "Period")
	}
	return titles
}

// withPeriod appends a period's name, if the problem has periods.
func (r *report) withPeriod(cells []table.Cell, period int) []table.Cell {
	if r.hasPeriods {
		return append(cells, table.String(r.p.Periods[period]))
	}
	return cells
}

// placeCells appends a place's name and, if the problem has products, its product.
func (r *report) placeCells(cells []table.Cell, name, product string) []table.Cell {
	if cells = append(cells, table.String(name)); r.hasProducts {
		cells = append(cells, table.String(cmp.Or(product, "all")))
	}
	return cells
}

const arrow = " → "

// laneName returns a name like "Leeds → Cork (rail, May)", with each part cut to the given length.
func (r *report) laneName(lane, most int) string {
	return r.routeName(lane, most, r.p.PeriodName(r.p.LanePeriod(lane)))
}

// routeName names a lane with the given period, or with none.
func (r *report) routeName(lane, most int, period string) string {
	from, to := r.p.Lanes.Ends(lane)
	return qualified(words.Clip(r.p.Sources[from].Name, most)+arrow+words.Clip(r.p.Destinations[to].Name, most),
		words.Clip(r.p.LaneMode(lane), most), words.Clip(r.p.LaneProduct(lane), most), words.Clip(period, most))
}

func (r *report) sourceName(i int) string {
	return r.p.SourceName(i)
}

func (r *report) destinationName(j int) string {
	return r.p.DestinationName(j)
}

// delivered returns the units that flows bring to where they are used, so that those that pass a hub count once.
// It knows nothing of stock.
func (r *report) delivered(flows []flow) (units float64) {
	kept := make([]float64, len(r.p.Hubs))
	for _, f := range flows {
		from, to := r.p.Lanes.Ends(f.lane)
		if h, isHub := r.hubOfSource[from]; isHub {
			kept[h] -= f.units
		}
		if h, isHub := r.hubOfDestination[to]; isHub {
			kept[h] += f.units
		} else {
			units += f.units
		}
	}
	for _, net := range kept {
		units += math.Max(net, 0)
	}
	return units
}

// headlineDelivered returns what the headline's plan, or its booking, delivers.
func (r *report) headlineDelivered() float64 {
	if r.hasPeriods && r.headline.plan != nil {
		return Middle(r.deliveredBy(r.headline.plan))
	}
	return r.delivered(r.headline.flows)
}

// deliveredBy returns what a plan delivers at each level. What is left in stock is not delivered.
func (r *report) deliveredBy(plan *model.Plan) []float64 {
	if r.hasPeriods {
		used := make([]float64, len(plan.Totals[0]))
		for _, balance := range plan.Destinations {
			addLevels(used, balance.Moved)
		}
		return used
	}
	if !r.hasHubs {
		return shipped(plan)
	}
	units, flows := make([]float64, len(plan.Totals[0])), make([]flow, len(plan.Shipments))
	for k := range units {
		for i, s := range plan.Shipments {
			flows[i] = flow{s.Lane, s.Quantity[k]}
		}
		units[k] = r.delivered(flows)
	}
	return units
}
