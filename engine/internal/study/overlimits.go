package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// moveLimits raises each ceiling, and lowers each floor, that today's deliveries break whatever else is planned.
func (t *today) moveLimits() {
	t.moveSupplies()
	t.raiseThroughputs()
	t.moveLaneLimits()
	t.moveContracts()
	t.moveSettings()
}

// load returns the least and the most that some lanes carry together, given today's deliveries.
func (t *today) load(lanes []int) (least, most float64) {
	among := map[*delivery]int{}
	for _, lane := range lanes {
		d := t.deliveryOn[lane]
		switch {
		case t.isBarred[lane]:
			continue
		case d == nil:
			most = math.Inf(1)
			continue
		}
		if among[d]++; among[d] == 1 {
			most += d.quantity
		}
		if among[d] == len(d.lanes) {
			least += d.quantity
		}
	}
	return tidy(least), tidy(most)
}

func (t *today) lanesOf(source int) (lanes []int) {
	for lane, end := t.p.Lanes.Of(source); lane < end; lane++ {
		lanes = append(lanes, lane)
	}
	return lanes
}

func exceeds(quantity, limit float64) bool {
	const rounding = 1e-12
	return quantity > limit+rounding*limit
}

// moved records that a limit gives way to today's figure, and returns that.
func (t *today) moved(of, what string, limit, figure float64) uncertain.Number {
	t.overLimits = append(t.overLimits, result.OverLimit{Of: of, What: what, Limit: limit, Today: figure})
	return uncertain.Exact(figure)
}

// moveSupplies is for the sources that get nothing from elsewhere. One that keeps stock may also ship what earlier periods left.
func (t *today) moveSupplies() {
	p := t.p
	isFed, receives := make([]bool, len(p.Sources)), make([]bool, len(p.Destinations))
	for _, j := range p.Lanes.To {
		receives[j] = true
	}
	for _, hub := range p.Hubs {
		isFed[hub.Source] = receives[hub.Destination]
	}
	opening := map[int]float64{}
	for _, stock := range p.Stocks {
		if !stock.AtDestination {
			opening[stock.Place] = stock.Opening.Central()
		}
	}
	byPeriod := make([]int, len(p.Sources))
	for i := range byPeriod {
		byPeriod[i] = i
	}
	slices.SortStableFunc(byPeriod, func(a, b int) int { return cmp.Compare(p.Sources[a].Period, p.Sources[b].Period) })
	kept := map[customer]float64{}
	for _, i := range byPeriod {
		s := &p.Sources[i]
		if isFed[i] || s.Status == model.Closed {
			continue
		}
		least, most := t.load(t.lanesOf(i))
		inStock, keepsStock := opening[i]
		inStock += kept[customer{s.Name, s.Product}]
		if exceeds(least, s.Supply.Central()+inStock) {
			s.Supply = t.moved(p.SourceName(i), "supply", s.Supply.Central(), tidy(least-inStock))
		}
		if keepsStock {
			kept[customer{s.Name, s.Product}] = max(inStock+s.Supply.Central()-least, 0)
		} else if !isHubSource(p, i) {
			t.lowerSupplyFloor(i, most)
		}
	}
}

func isHubSource(p *model.Problem, source int) bool {
	return slices.ContainsFunc(p.Hubs, func(hub model.Hub) bool { return hub.Source == source })
}

func (t *today) lowerSupplyFloor(source int, most float64) {
	s := &t.p.Sources[source]
	floor := s.MinSupply.Central()
	if s.ShipAll {
		floor = max(floor, s.Supply.Central())
	}
	if exceeds(floor, most) {
		s.MinSupply, s.ShipAll = t.moved(t.p.SourceName(source), "minimum supply", floor, most), false
	}
}

func (t *today) raiseThroughputs() {
	p := t.p
	type placeInPeriod struct {
		name   string
		period int
	}
	var limits [][]int
	shared := map[placeInPeriod]int{}
	for h, hub := range p.Hubs {
		key := placeInPeriod{p.Sources[hub.Source].Name, p.Sources[hub.Source].Period}
		if k, known := shared[key]; known && hub.Shared {
			limits[k] = append(limits[k], h)
		} else if hub.Throughput != nil {
			if hub.Shared {
				shared[key] = len(limits)
			}
			limits = append(limits, []int{h})
		}
	}
	for _, hubs := range limits {
		var lanes []int
		for _, h := range hubs {
			lanes = append(lanes, t.lanesOf(p.Hubs[h].Source)...)
		}
		first := p.Hubs[hubs[0]]
		least, _ := t.load(lanes)
		if !exceeds(least, first.Throughput.Central()) {
			continue
		}
		name := p.SourceName(first.Source)
		if len(hubs) > 1 {
			name = inPeriod(p, p.Sources[first.Source].Name, p.Sources[first.Source].Period)
		}
		raised := t.moved(name, "throughput", first.Throughput.Central(), least)
		for _, h := range hubs {
			p.Hubs[h].Throughput = &raised
		}
	}
}

func inPeriod(p *model.Problem, name string, period int) string {
	if len(p.Periods) == 0 {
		return name
	}
	return name + " (" + p.Periods[period] + ")"
}

// physicalLanes returns each group of shared lanes, and each other lane by itself.
func physicalLanes(p *model.Problem) [][]int {
	all, groupOf := slices.Clone(p.SharedLanes), sharedGroups(p)
	for lane := range p.Lanes.Len() {
		if _, isShared := groupOf[lane]; !isShared {
			all = append(all, []int{lane})
		}
	}
	return all
}

func (t *today) moveLaneLimits() {
	p := t.p
	t.moveOnLanes(&p.Capacity, "capacity", func(limit, least, _ float64) (float64, bool) { return least, exceeds(least, limit) })
	t.moveOnLanes(&p.Minimum, "minimum quantity", func(limit, _, most float64) (float64, bool) { return most, exceeds(limit, most) })
	t.moveOnLanes(&p.MinIfUsed, "minimum if used", func(limit, _, most float64) (float64, bool) { return most, most > 0 && exceeds(limit, most) })
}

// moveOnLanes moves one of the lanes' limits. Given a limit and a lane's load, judge returns today's figure, and whether that breaks the limit.
func (t *today) moveOnLanes(series *uncertain.Series, what string, judge func(limit, least, most float64) (float64, bool)) {
	if series.Len() == 0 {
		return
	}
	limits := slices.Clone(series.Central())
	for _, lanes := range physicalLanes(t.p) {
		least, most := t.load(lanes)
		figure, breaks := judge(limits[lanes[0]], least, most)
		if !breaks {
			continue
		}
		t.moved(t.p.LaneName(lanes[0]), what, limits[lanes[0]], figure)
		for _, lane := range lanes {
			limits[lane] = figure
		}
	}
	*series = uncertain.ExactSeries(limits)
}

// moveContracts gives a limit that today breaks in some period an entry for each period, so that the others keep it as it is.
func (t *today) moveContracts() {
	p := t.p
	var limits []model.Limit
	for _, limit := range p.Limits {
		var byPeriod []model.Limit
		movedBefore := len(t.overLimits)
		for period := range max(len(p.Periods), 1) {
			own := limit
			if len(p.Periods) > 0 {
				own.Name, own.Where.Periods = limit.Title(), p.Periods[period:period+1]
			}
			lanes, _ := p.SelectLanes(own.Where) // the problem is valid, so it has the names
			if counts := len(limit.Where.Periods) == 0 || slices.Contains(limit.Where.Periods, p.PeriodName(period)); counts && len(lanes) > 0 {
				t.moveContract(&own, lanes, period)
				byPeriod = append(byPeriod, own)
			}
		}
		if len(t.overLimits) > movedBefore {
			limits = append(limits, byPeriod...)
		} else {
			limits = append(limits, limit)
		}
	}
	p.Limits = limits
}

func (t *today) moveContract(limit *model.Limit, lanes []int, period int) {
	p, demand := t.p, 0.0
	for j := range p.Destinations {
		if d := &p.Destinations[j]; d.Period == period && d.Demand != nil && d.Status != model.Closed {
			demand += d.Demand.Central()
		}
	}
	name := inPeriod(p, limit.Title(), period)
	least, most := t.load(lanes)
	if limit.MaxShare != nil && exceeds(least, limit.MaxShare.Central()*demand) {
		ceiling := t.moved(name, "maximum by share", tidy(limit.MaxShare.Central()*demand), least)
		if limit.Max != nil && exceeds(least, limit.Max.Central()) {
			t.moved(name, "maximum", limit.Max.Central(), least)
		}
		limit.Max, limit.MaxShare = &ceiling, nil
	} else if limit.Max != nil && exceeds(least, limit.Max.Central()) {
		limit.Max = new(t.moved(name, "maximum", limit.Max.Central(), least))
	}
	if floor := max(limit.Min.Central(), tidy(limit.MinShare.Central()*demand)); exceeds(floor, most) {
		limit.Min, limit.MinShare = t.moved(name, "minimum", floor, most), uncertain.Number{}
	}
	if limit.Trucks == nil {
		return
	}
	trucks := 0.0
	for _, physical := range physicalLanes(p) {
		if slices.ContainsFunc(physical, func(lane int) bool { _, is := slices.BinarySearch(lanes, lane); return is }) {
			carried, _ := t.load(physical)
			trucks += trucksFor(p, physical[0], carried)
		}
	}
	if trucks > limit.Trucks.Central() {
		limit.Trucks = new(t.moved(name, "number of trucks", limit.Trucks.Central(), trucks))
	}
}

// moveSettings lifts the counts of sites, which today's sites settle, and single sourcing if today breaks it.
func (t *today) moveSettings() {
	p := t.p
	if hasSites(p) && p.MaxOpen != nil && t.sites > *p.MaxOpen {
		t.moved("", "max-open", float64(*p.MaxOpen), float64(t.sites))
	}
	if hasSites(p) && t.sites < p.MinOpen {
		t.moved("", "min-open", float64(p.MinOpen), float64(t.sites))
	}
	p.MinOpen, p.MaxOpen = 0, nil
	if !p.SingleSource {
		return
	}
	sources := map[customer]map[[2]string]bool{}
	var split []customer
	for _, c := range t.listed {
		key := customerOf(&p.Destinations[c.destination])
		if sources[key] == nil {
			sources[key] = map[[2]string]bool{}
		}
		for _, d := range c.deliveries {
			if sources[key][[2]string{d.from, d.carrier}] = true; len(sources[key]) > 1 && !slices.Contains(split, key) {
				split = append(split, key)
			}
		}
	}
	for _, c := range split {
		t.moved(c.String(), "number of sources", 1, float64(len(sources[c])))
		p.SingleSource = false
	}
}
