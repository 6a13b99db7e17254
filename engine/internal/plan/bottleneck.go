package plan

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// side is the sources or the destinations.
type side int

const (
	sources side = iota
	destinations
)

// bottleneck is one part of a minimum cut: places on one side that miss part of what they
// need, and the places on the other side that are all they can turn to.
type bottleneck struct {
	places, partners []int
	needed, missing  float64
	// capped is set when a full lane is part of the cut.
	capped bool
}

// findBottlenecks finds a minimum cut by breadth-first search of the residual network.
// It explains why a maximum flow leaves places on one side below their needs. It follows
// lanes with room to the other side and used lanes back, which gives the smallest set at fault.
func findBottlenecks(in *transport.Instance, solution *transport.Solution, needy side, needs []float64) []bottleneck {
	partners := len(in.Sources) + len(in.Destinations) - len(needs)
	ends := laneEnds(in)
	s := cutSearch{
		in: in, needs: needs, tolerance: solution.Scale.Tolerance(), partnerOf: ends[1-needy],
		lanes: graph.NewAdjacency(len(needs), in.Lanes.Len(), func(lane int) int32 { return ends[needy][lane] }),
		moved: make([]float64, len(needs)), carried: map[int32]float64{}, served: make([][]int, partners),
		placeGroup: make([]*group, len(needs)), partnerGroup: make([]*group, partners),
	}
	for _, f := range solution.Flows {
		place, partner := f.Source, f.Destination
		if needy == destinations {
			place, partner = partner, place
		}
		s.moved[place] += f.Quantity
		s.carried[int32(f.Lane)] = f.Quantity
		s.served[partner] = append(s.served[partner], place)
	}
	var groups []*group
	for place, need := range needs {
		if need-s.moved[place] > s.tolerance && s.placeGroup[place] == nil {
			groups = append(groups, s.grow(place))
		}
	}
	var found []bottleneck
	for _, g := range groups {
		if g.mergedInto == nil {
			slices.Sort(g.places)
			slices.Sort(g.partners)
			found = append(found, g.bottleneck)
		}
	}
	return found
}

// laneEnds returns each lane's source and destination, indexed by side.
func laneEnds(in *transport.Instance) [2][]int32 {
	from := make([]int32, in.Lanes.Len())
	for i := range in.Sources {
		for lane, end := in.Lanes.Of(i); lane < end; lane++ {
			from[lane] = int32(i)
		}
	}
	return [2][]int32{from, in.Lanes.To}
}

type cutSearch struct {
	in           *transport.Instance
	needs, moved []float64
	tolerance    float64
	lanes        graph.Adjacency
	partnerOf    []int32
	carried      map[int32]float64
	// served lists the places that each partner's used lanes lead to.
	served                   [][]int
	placeGroup, partnerGroup []*group
}

// group is a bottleneck being grown. Groups that share a place or a partner merge.
type group struct {
	bottleneck
	mergedInto *group
}

func (s *cutSearch) grow(start int) *group {
	g := &group{}
	s.placeGroup[start] = g
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		place := queue[0]
		g.places = append(g.places, place)
		g.needed += max(s.needs[place], s.moved[place])
		g.missing += max(s.needs[place]-s.moved[place], 0)
		for _, lane := range s.lanes.Of(int32(place)) {
			partner := s.partnerOf[lane]
			if s.in.Capacity != nil && s.in.Capacity[lane]-s.carried[lane] <= s.tolerance {
				g.capped = true
				continue
			}
			if !g.claim(&s.partnerGroup[partner]) {
				continue
			}
			g.partners = append(g.partners, int(partner))
			for _, rival := range s.served[partner] {
				if g.claim(&s.placeGroup[rival]) {
					queue = append(queue, rival)
				}
			}
		}
	}
	return g
}

// claim takes an unowned place and reports true, or else merges its owner into g.
func (g *group) claim(owner **group) bool {
	if *owner == nil {
		*owner = g
		return true
	}
	other := *owner
	for other.mergedInto != nil {
		other = other.mergedInto
	}
	if *owner = g; other != g {
		if len(other.places) > len(g.places) {
			g.bottleneck, other.bottleneck = other.bottleneck, g.bottleneck
		}
		g.places, g.partners = append(g.places, other.places...), append(g.partners, other.partners...)
		g.needed, g.missing, g.capped = g.needed+other.needed, g.missing+other.missing, g.capped || other.capped
		other.mergedInto = g
	}
	return false
}
