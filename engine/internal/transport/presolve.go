package transport

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
)

// Presolve for networks with hubs, most of whose links could never carry anything.

// noLink is a link that was left out.
const noLink flow.Link = -1

// mostlyTransit reports whether so many places are hubs that the network is no longer like a table.
func mostlyTransit(in *Instance) bool {
	const placesPerHub = 8
	return len(in.Hubs) > 0 && placesPerHub*len(in.Hubs) >= len(in.Sources)+len(in.Destinations)
}

// contractHubs makes one node of each hub with no throughput, which halves the length of every path through it.
func (s *Solver) contractHubs() {
	s.network.ExpectTransit()
	s.exits = slices.Clone(s.nodes[:len(s.levels[0].Sources)])
	for _, in := range s.levels {
		for _, hub := range in.Hubs {
			if !math.IsInf(hub.Throughput, 1) {
				s.exits[hub.Source] = int32(hub.Source)
			}
		}
	}
}

// exit returns where, within a layer, a source's lanes leave from.
func (s *Solver) exit(source int) int {
	if s.exits == nil {
		return source
	}
	return int(s.exits[source])
}

// needsLinks reports whether a place can move less than its base, and more.
func (in *Instance) needsLinks(place int) (below, above bool) {
	var b *Bounds
	if j := place - len(in.Sources); j >= 0 {
		b = &in.Destinations[j]
	} else {
		b = &in.Sources[place]
	}
	return b.Ceiling > 0, b.Ceiling > b.Want
}

func (s *Solver) setLink(link flow.Link, capacity int64, penalised bool) {
	if link != noLink {
		s.network.SetLink(link, capacity, penalised)
	} else if capacity > 0 {
		s.lacksLink = true
	}
}

func (s *Solver) setLinkCost(link flow.Link, cost float64) {
	if s.pricesLinks = s.pricesLinks || cost != 0; s.pricesLinks && link != noLink {
		s.network.SetLinkCost(link, cost)
	}
}

func (s *Solver) linkFlow(link flow.Link) int64 {
	if link == noLink {
		return 0
	}
	return s.network.LinkFlow(link)
}
