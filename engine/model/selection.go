package model

import (
	"fmt"
	"slices"
	"strings"
)

// PlaceGroup gives a name to some places, such as a region or a type of site. Groups of one Name count as one.
type PlaceGroup struct {
	Name   string
	Places []string
}

// Selection says by name which places or lanes are meant. The names in one list are alternatives, and all the lists that
// are not empty must hold, so the zero value selects everything. Names are matched exactly.
type Selection struct {
	// Places and Groups select places, and the lanes that start or end at them.
	Places, Groups []string
	// From and To each hold places or groups. They select the lanes that start, and end, there. Of places, From
	// selects only those that ship, and To only those that receive.
	From, To []string
	// Routes and Carriers select only lanes.
	Routes   []Route
	Carriers []string
	Products []string
	// Periods selects a lane by the period in which its goods leave.
	Periods []string
}

// Route stands for all the lanes from one place or group to another.
type Route struct{ From, To string }

// String returns the selection for readers, as "North; Leeds → Cork; Rail", or "all".
func (s Selection) String() string {
	names := slices.Concat(s.Places, s.Groups)
	if len(s.From) > 0 {
		names = append(names, "from "+strings.Join(s.From, " or "))
	}
	if len(s.To) > 0 {
		names = append(names, "to "+strings.Join(s.To, " or "))
	}
	for _, route := range s.Routes {
		names = append(names, route.From+" → "+route.To)
	}
	if names = slices.Concat(names, s.Carriers, s.Products, s.Periods); len(names) == 0 {
		return "all"
	}
	return strings.Join(names, "; ")
}

// key is equal for selections that list the same names in the same way.
func (s Selection) key() string {
	return fmt.Sprintf("%q %q", [][]string{s.Places, s.Groups, s.From, s.To, s.Carriers, s.Products, s.Periods}, s.Routes)
}

func (s Selection) isAll() bool {
	return len(s.Routes) == 0 && len(slices.Concat(s.Places, s.Groups, s.From, s.To, s.Carriers, s.Products, s.Periods)) == 0
}

// namesLanes reports whether the selection is one that no place can meet.
func (s Selection) namesLanes() bool {
	return len(s.Routes) > 0 || len(s.Carriers) > 0 || len(s.From) > 0 && len(s.To) > 0
}

// SelectLanes returns the lanes of a selection in rising order, which may be none. It is an error if the problem lacks one of the names.
func (p *Problem) SelectLanes(where Selection) ([]int, error) { return newSelector(p).lanes(where) }

// SelectPlaces is [Problem.SelectLanes] for sources and destinations. A selection of lanes has none.
func (p *Problem) SelectPlaces(where Selection) (sources, destinations []int, err error) {
	return newSelector(p).places(where)
}

// selector resolves selections against a problem's names, in a time that follows what they select.
type selector struct {
	p                     *Problem
	sources, destinations map[string][]int
	groups                map[string][]string
	products, carriers    nameSet
	// These have an entry for each source, and for each destination.
	isHubSource, isHubDestination []bool
}

// nameSet holds the names that a list of a selection allows. If nil, it allows any.
type nameSet map[string]bool

func (s nameSet) allows(name string) bool { return s == nil || s[name] }

func setOf(names []string) nameSet {
	if len(names) == 0 {
		return nil
	}
	set := make(nameSet, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

func newSelector(p *Problem) *selector {
	s := &selector{p: p, sources: map[string][]int{}, destinations: map[string][]int{}, groups: map[string][]string{}, products: nameSet{}}
	for i := range p.Sources {
		source := &p.Sources[i]
		s.sources[source.Name] = append(s.sources[source.Name], i)
		s.products[source.Product] = true
	}
	for j := range p.Destinations {
		destination := &p.Destinations[j]
		s.destinations[destination.Name] = append(s.destinations[destination.Name], j)
		s.products[destination.Product] = true
	}
	s.isHubSource, s.isHubDestination = make([]bool, len(p.Sources)), make([]bool, len(p.Destinations))
	for _, hub := range p.Hubs {
		s.isHubSource[hub.Source], s.isHubDestination[hub.Destination] = true, true
	}
	for _, group := range p.Groups {
		s.groups[group.Name] = append(s.groups[group.Name], group.Places...)
	}
	return s
}

func (s *selector) isPlace(name string) bool {
	return len(s.sources[name]) > 0 || len(s.destinations[name]) > 0
}

func (s *selector) isGroup(name string) bool { return len(s.groups[name]) > 0 }

func (s *selector) isPlaceOrGroup(name string) bool { return s.isPlace(name) || s.isGroup(name) }

func (s *selector) isProduct(name string) bool { return s.products[name] }

func (s *selector) isPeriod(name string) bool { return slices.Contains(s.p.Periods, name) }

func (s *selector) isCarrier(name string) bool {
	if s.carriers == nil {
		s.carriers = setOf(s.p.Modes)
	}
	return s.carriers[name]
}

// checkNames reports the first name that the problem lacks.
func (s *selector) checkNames(where Selection) error {
	ends := slices.Concat(where.From, where.To)
	for _, route := range where.Routes {
		ends = append(ends, route.From, route.To)
	}
	for _, list := range []struct {
		kind    string
		names   []string
		isKnown func(string) bool
	}{
		{"place", where.Places, s.isPlace},
		{"group of places", where.Groups, s.isGroup},
		{"place or group", ends, s.isPlaceOrGroup},
		{"carrier", where.Carriers, s.isCarrier},
		{"product", where.Products, s.isProduct},
		{"period", where.Periods, s.isPeriod},
	} {
		for _, name := range list.names {
			if !list.isKnown(name) {
				return fmt.Errorf("there is no %s %q: correct the name", list.kind, name)
			}
		}
	}
	return nil
}

// members returns the places of some groups.
func (s *selector) members(groups []string) nameSet {
	var places []string
	for _, group := range groups {
		places = append(places, s.groups[group]...)
	}
	return setOf(places)
}

// ends returns the places that some names stand for. A name that is both a place's and a group's means the place.
func (s *selector) ends(names ...string) nameSet {
	var places []string
	for _, name := range names {
		if s.isPlace(name) {
			places = append(places, name)
		} else {
			places = append(places, s.groups[name]...)
		}
	}
	return setOf(places)
}

// filter is a selection with its groups resolved to places.
type filter struct {
	places, grouped, from, to   nameSet
	carriers, products, periods nameSet
	routes                      []routeFilter
}

type routeFilter struct{ from, to nameSet }

func (s *selector) filterOf(where Selection) (*filter, error) {
	if err := s.checkNames(where); err != nil {
		return nil, err
	}
	f := &filter{
		places: setOf(where.Places), grouped: s.members(where.Groups), from: s.ends(where.From...), to: s.ends(where.To...),
		carriers: setOf(where.Carriers), products: setOf(where.Products), periods: setOf(where.Periods),
	}
	for _, route := range where.Routes {
		f.routes = append(f.routes, routeFilter{s.ends(route.From), s.ends(route.To)})
	}
	return f, nil
}

func (f *filter) allowsPlace(name, product, period string) bool {
	isNamed := f.places.allows(name) && f.grouped.allows(name)
	return isNamed && f.products.allows(product) && f.periods.allows(period)
}

// allowsEnds is for a lane whose source is among [filter.starts].
func (f *filter) allowsEnds(from, to string) bool {
	switch {
	case !f.from.allows(from) || !f.to.allows(to):
		return false
	case !f.places.allows(from) && !f.places.allows(to):
		return false
	case !f.grouped.allows(from) && !f.grouped.allows(to):
		return false
	}
	return f.routes == nil || slices.ContainsFunc(f.routes, func(r routeFilter) bool { return r.from[from] && r.to[to] })
}

// starts returns the places at which the selected lanes may start.
func (f *filter) starts() nameSet {
	if f.routes == nil {
		return f.from
	}
	starts := nameSet{}
	for _, route := range f.routes {
		for name := range route.from {
			starts[name] = true
		}
	}
	return starts
}

// candidates returns, in rising order, the places that the first list with any names allows, or else all of them.
func candidates(byName map[string][]int, count int, lists ...nameSet) (places []int) {
	for _, names := range lists {
		if names == nil {
			continue
		}
		for name := range names {
			places = append(places, byName[name]...)
		}
		slices.Sort(places)
		return places
	}
	return upTo(count)
}

func upTo(count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func (s *selector) lanes(where Selection) (lanes []int, err error) {
	f, err := s.filterOf(where)
	if err != nil {
		return nil, err
	}
	p := s.p
	for _, i := range candidates(s.sources, len(p.Sources), f.starts()) {
		source := &p.Sources[i]
		if !f.periods.allows(p.PeriodName(source.Period)) {
			continue
		}
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			switch {
			case !f.allowsEnds(source.Name, p.Destinations[p.Lanes.To[lane]].Name):
			case !f.carriers.allows(p.LaneMode(lane)):
			case f.products != nil && !f.products[p.LaneProduct(lane)]:
			default:
				lanes = append(lanes, lane)
			}
		}
	}
	return lanes, nil
}

func (s *selector) places(where Selection) (sources, destinations []int, err error) {
	f, err := s.filterOf(where)
	if err != nil || where.namesLanes() {
		return nil, nil, err
	}
	p := s.p
	if f.to == nil {
		sources = slices.DeleteFunc(candidates(s.sources, len(p.Sources), f.from, f.places, f.grouped), func(i int) bool {
			return !f.allowsPlace(p.Sources[i].Name, p.Sources[i].Product, p.PeriodName(p.Sources[i].Period))
		})
	}
	if f.from == nil {
		destinations = slices.DeleteFunc(candidates(s.destinations, len(p.Destinations), f.to, f.places, f.grouped), func(j int) bool {
			return !f.allowsPlace(p.Destinations[j].Name, p.Destinations[j].Product, p.PeriodName(p.Destinations[j].Period))
		})
	}
	return sources, destinations, nil
}
