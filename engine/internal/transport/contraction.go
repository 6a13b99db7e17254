package transport

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
)

// noLink is the link of a hub that is one node.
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

// contractedHubHasLimit reports whether the caller has since given a throughput to a hub that is one node.
func (s *Solver) contractedHubHasLimit() bool {
	return s.exits != nil && slices.ContainsFunc(s.levels, func(in *Instance) bool {
		return slices.ContainsFunc(in.Hubs, func(hub Hub) bool { return !math.IsInf(hub.Throughput, 1) && s.exit(hub.Source) != hub.Source })
	})
}
