package report

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/cartography"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// mapSheet draws the headline's flows where they go, if most places have coordinates.
func (r *report) mapSheet() {
	if r.full || !r.Status.HasPlan() {
		return
	}
	m := r.newPlanMap()
	if m == nil {
		return
	}
	drawing, omitted := cartography.Draw(&m.Map)
	drawing.Description = "A map of " + words.Count(len(m.Sites), "site") + " and " + words.Count(len(m.Customers), "customer") + ", each in the colour of the site that serves it."
	pg := r.newPage("Map", "Who is served from where", "The sites and their customers on a map, which can be copied to a slide.")
	pg.add(table.Section{Drawing: drawing})
	if note := join(r.mapBasis(), m.splitSentence(), m.unlocatedSentence(), omittedSentence(omitted)); note != "" {
		pg.add(table.Section{Paragraphs: table.Notes(note)})
	}
	r.publish(pg)
	r.hasMap = true
}

// planMap gathers a map, with each place once for all its products and periods.
type planMap struct {
	cartography.Map
	positions map[string]cartography.Position
	// siteOf and customerOf give the number on the map of each source and destination, or −1.
	siteOf, customerOf []int
	// unlocated names the places that have no coordinates.
	unlocated []string
}

// newPlanMap returns nil if too few places have coordinates.
func (r *report) newPlanMap() *planMap {
	m := &planMap{Map: cartography.Map{Unit: r.unit}}
	if m.positions, m.Plane = positionsOf(&r.p.Origin); len(m.positions) == 0 {
		return nil
	}
	r.addSites(m)
	r.addCustomers(m)
	m.unlocated = unique(m.unlocated)
	if len(m.Sites) == 0 || len(m.Customers) == 0 || len(m.unlocated) > len(m.positions) {
		return nil
	}
	r.addFlows(m)
	return m
}

func positionsOf(origin *model.Origin) (positions map[string]cartography.Position, onPlane bool) {
	positions = map[string]cartography.Position{}
	for _, at := range origin.Locations {
		positions[at.Name] = cartography.Position{X: at.Longitude, Y: at.Latitude}
	}
	if len(positions) > 0 {
		return positions, false
	}
	for _, at := range origin.Points {
		positions[at.Name] = cartography.Position{X: at.X, Y: at.Y}
	}
	return positions, true
}

// number returns a place's number among those of its kind, and whether it is new. It is −1 for a place with no coordinates.
func (m *planMap) number(numbers map[string]int, name string) (n int, isNew bool) {
	if n, known := numbers[name]; known {
		return n, false
	}
	if _, located := m.positions[name]; !located {
		m.unlocated = append(m.unlocated, name)
		return -1, false
	}
	numbers[name] = len(numbers)
	return len(numbers) - 1, true
}

// addSites leaves out a town that might pass goods on and does not, which is a customer alone.
func (r *report) addSites(m *planMap) {
	ships := map[string]bool{}
	for _, f := range r.headline.flows {
		if from, _ := r.p.Lanes.Ends(f.lane); f.units > 0 {
			ships[r.p.Sources[from].Name] = true
		}
	}
	uses, makes := map[string]bool{}, map[string]bool{}
	for _, hub := range r.p.Hubs {
		name := r.p.Sources[hub.Source].Name
		uses[name] = uses[name] || !r.usesNothing(hub.Destination)
		makes[name] = makes[name] || !r.onlyPassesOn(hub.Source)
	}
	isClosed, numbers := r.closedIn(r.Plan), map[string]int{}
	m.siteOf = slices.Repeat([]int{-1}, len(r.p.Sources))
	for i, source := range r.p.Sources {
		isHub := r.onlyPassesOn(i) && !makes[source.Name]
		isTown := isHub && uses[source.Name] && source.FixedCost == nil
		if isTown && !ships[source.Name] {
			continue
		}
		var isNew bool
		if m.siteOf[i], isNew = m.number(numbers, source.Name); !isNew {
			continue
		}
		site := cartography.Site{Name: source.Name, Position: m.positions[source.Name], IsHub: isHub}
		switch {
		case isClosed(i), source.Status == model.Closed && !ships[source.Name]:
			site.State = cartography.Closed
		case !ships[source.Name] && source.FixedCost == nil:
			site.State = cartography.Unused
		}
		m.Sites = append(m.Sites, site)
	}
}

// addCustomers sizes one that has no demand by what it receives.
func (r *report) addCustomers(m *planMap) {
	plan, numbers := cmp.Or(r.headline.plan, r.Plan), map[string]int{}
	m.customerOf = slices.Repeat([]int{-1}, len(r.p.Destinations))
	for j, d := range r.p.Destinations {
		if r.usesNothing(j) {
			continue
		}
		n, isNew := m.number(numbers, d.Name)
		if m.customerOf[j] = n; n < 0 {
			continue
		}
		if isNew {
			m.Customers = append(m.Customers, cartography.Customer{Position: m.positions[d.Name]})
		}
		customer, balance := &m.Customers[n], plan.Destinations[j]
		if d.Demand != nil {
			customer.Demand += max(d.Demand.Central(), 0)
		} else {
			customer.Demand += Middle(balance.Moved)
		}
		// A booking has only a chance of running short.
		if r.headline.plan != nil && words.Tidy(Middle(balance.Left)) > 0 {
			customer.IsShort = true
		}
	}
}

func (r *report) addFlows(m *planMap) {
	trunks, deliveries := map[[2]int]int{}, map[[2]int]int{}
	for _, f := range r.headline.flows {
		from, to := r.p.Lanes.Ends(f.lane)
		site := m.siteOf[from]
		if site < 0 || words.Tidy(f.units) <= 0 {
			continue
		}
		m.Sites[site].Shipped += f.units
		if h, isHub := r.hubOfDestination[to]; isHub && m.siteOf[r.p.Hubs[h].Source] >= 0 {
			ends := [2]int{site, m.siteOf[r.p.Hubs[h].Source]}
			if _, known := trunks[ends]; !known {
				trunks[ends], m.Trunks = len(m.Trunks), append(m.Trunks, cartography.Trunk{From: ends[0], To: ends[1]})
			}
			m.Trunks[trunks[ends]].Units += f.units
		}
		if n := m.customerOf[to]; n >= 0 {
			customer, ends := &m.Customers[n], [2]int{site, n}
			if _, known := deliveries[ends]; !known {
				deliveries[ends], customer.Deliveries = len(customer.Deliveries), append(customer.Deliveries, cartography.Delivery{Site: site})
			}
			customer.Deliveries[deliveries[ends]].Units += f.units * r.shareUsedAt(to)
		}
	}
	for _, customer := range m.Customers {
		slices.SortStableFunc(customer.Deliveries, func(a, b cartography.Delivery) int { return cmp.Compare(b.Units, a.Units) })
	}
}

// shareUsedAt returns the share of what reaches a destination that it does not pass on.
func (r *report) shareUsedAt(destination int) float64 {
	h, isHub := r.hubOfDestination[destination]
	if !isHub {
		return 1
	}
	plan := cmp.Or(r.headline.plan, r.Plan)
	used := Middle(plan.Destinations[destination].Moved)
	if used <= 0 {
		return 0
	}
	return used / (used + Middle(plan.Hubs[h]))
}

// mapBasis says which plan is drawn, where there is more than one.
func (r *report) mapBasis() string {
	switch {
	case r.headline.basis == ofBooking:
		return "The map shows what is booked."
	case r.headline.basis == ofCentral:
		return "The map shows the best plan at central values."
	case r.quantityLevels(r.Plan) > 1:
		return "The map shows the plan mid-range."
	}
	return ""
}

func (m *planMap) splitSentence() string {
	split := 0
	for _, customer := range m.Customers {
		if len(customer.Deliveries) > 1 {
			split++
		}
	}
	switch split {
	case 0:
		return ""
	case 1:
		return "One customer is served from several sites, and has the colour of the one that delivers most."
	}
	return words.Count(split, "customer") + " are served from several sites, and have the colour of the one that delivers most."
}

func (m *planMap) unlocatedSentence() string {
	if len(m.unlocated) == 0 {
		return ""
	}
	return "Not shown, for lack of coordinates: " + someOf(m.unlocated, 5) + "."
}

func omittedSentence(omitted cartography.Omitted) string {
	parts := those(
		option{omitted.Sites > 0, "the " + words.Count(omitted.Sites, "smallest site")},
		option{omitted.Names > 0, "the names of " + words.Count(omitted.Names, "site")},
		option{omitted.Trunks > 0, "the " + words.Count(omitted.Trunks, "smallest lane") + " between sites"},
		option{omitted.Deliveries, "a line to each customer"})
	if parts == "" {
		return ""
	}
	return "There is no room for " + parts + "."
}
