package plan

import (
	"context"
	"fmt"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// explainer looks at one level alone.
type explainer struct {
	p       *model.Problem
	in      *transport.Instance
	atLevel string
}

func (e explainer) bounds(of side) []transport.Bounds {
	return [2][]transport.Bounds{e.in.Sources, e.in.Destinations}[of]
}

func (e explainer) names(of side, places ...int) string {
	names := make([]string, len(places))
	for i, place := range places {
		if of == sources {
			names[i] = words.Source(e.p, place)
		} else {
			names[i] = words.Destination(e.p, place)
		}
	}
	return words.List(names)
}

func (e explainer) floorsAboveCeilings() []string {
	var causes []string
	tolerance := transport.ScaleOf(e.in).Tolerance()
	for _, of := range []side{sources, destinations} {
		for place, b := range e.bounds(of) {
			if b.Floor-b.Ceiling > tolerance {
				causes = append(causes, fmt.Sprintf("%s has a floor of %s%s, which is %s above its own limit of %s. Lower the floor or raise the limit.",
					e.names(of, place), words.Number(b.Floor), e.atLevel, words.Number(b.Floor-b.Ceiling), words.Number(b.Ceiling)))
			}
		}
	}
	for lane, minimum := range e.in.Minimum {
		if e.in.Capacity != nil && minimum-e.in.Capacity[lane] > tolerance {
			causes = append(causes, fmt.Sprintf("%s has a minimum of %s%s, which is %s above its own capacity of %s. Lower the minimum or raise the capacity.",
				e.p.LaneName(lane), words.Number(minimum), e.atLevel, words.Number(minimum-e.in.Capacity[lane]), words.Number(e.in.Capacity[lane])))
		}
	}
	return causes
}

func (e explainer) laneNames(lanes []int) string {
	names := make([]string, len(lanes))
	for i, lane := range lanes {
		names[i] = e.p.LaneName(lane)
	}
	return words.List(names)
}

// floorsOutOfReach holds one side's floors against the other's ceilings. If both sides
// pass apart, one plan meets all the floors at once.
func (e explainer) floorsOutOfReach(ctx context.Context, needy side) ([]string, error) {
	needs := make([]float64, len(e.bounds(needy)))
	for place, b := range e.bounds(needy) {
		needs[place] = b.Floor
	}
	found, err := findBottlenecks(ctx, e.in, needy, needs)
	var causes []string
	for _, b := range found {
		verb, floor := [2]string{"ship", "receive"}[needy], "floor"
		duty := fmt.Sprintf("%s must %s", e.names(needy, b.places...), verb)
		switch {
		case len(b.floors) > 0 && len(b.places) > 0:
			duty = fmt.Sprintf("The minimum on %s, with what %s, comes to", e.laneNames(b.floors), duty)
		case len(b.floors) > 0:
			duty, floor = e.laneNames(b.floors)+" must carry", "minimum"
		}
		causes = append(causes, fmt.Sprintf("%s at least %s%s, but %s: %s missing. Lower the %s, %s, or open another lane.",
			duty, words.Number(b.needed), e.atLevel, e.reach(b, needy), words.Number(b.missing), floor, remedy(b, needy)))
	}
	return causes, err
}

func remedy(b bottleneck, needy side) string {
	if len(b.fullHubs) > 0 {
		return "raise a throughput"
	}
	return [2]string{"add demand", "add supply"}[needy]
}

// shortage returns the least shortage of this level alone, and its causes. The places with a shortage cost count only if asked.
func (e explainer) shortage(ctx context.Context, withCosted bool) (causes []string, shortage float64, err error) {
	var supply, demand float64
	needs := make([]float64, len(e.in.Destinations))
	for j, b := range e.in.Destinations {
		if e.in.CostsShortage(j) && !withCosted {
			b.Want = 0
		}
		needs[j] = max(b.Floor, min(b.Want, b.Ceiling))
		demand += needs[j]
		if b.Want > b.Ceiling {
			shortage += b.Want - b.Ceiling
			causes = append(causes, fmt.Sprintf("%s has a demand of %s%s, above its own maximum of %s.",
				e.names(destinations, j), words.Number(b.Want), e.atLevel, words.Number(b.Ceiling)))
		}
	}
	for _, b := range e.in.Sources {
		supply += b.Ceiling
	}
	tolerance := transport.ScaleOf(e.in).Tolerance()
	unavoidable := max(demand-supply, 0)
	if unavoidable > tolerance {
		where := ""
		if e.in.ShortageCost != nil && !withCosted {
			where = " where there is no shortage cost,"
		}
		causes = append(causes, fmt.Sprintf("Demand exceeds supply by %s%s: %s is wanted%s and %s is available.",
			words.Number(unavoidable), e.atLevel, words.Number(demand), where, words.Number(supply)))
	}
	if e.isOpenTable() {
		return causes, shortage + unavoidable, nil
	}
	found, err := findBottlenecks(ctx, e.in, destinations, needs)
	missing := 0.0
	for _, b := range found {
		missing += b.missing
	}
	if err != nil || missing-unavoidable <= tolerance {
		return causes, shortage + unavoidable, err
	}
	for _, b := range found {
		wanted := "at " + e.names(destinations, b.places...)
		if len(b.floors) > 0 {
			wanted += " and for the minimum on " + e.laneNames(b.floors)
		}
		causes = append(causes, fmt.Sprintf("The bottleneck%s: %s is wanted %s, but %s.", e.atLevel, words.Number(b.needed), wanted, e.reach(b, destinations)))
	}
	return causes, shortage + missing, nil
}

// isOpenTable reports whether any source can send any amount to any destination.
func (e explainer) isOpenTable() bool {
	in := e.in
	return in.Capacity == nil && in.Minimum == nil && len(in.Hubs) == 0 && !in.Parallel && in.Lanes.Len() == len(in.Sources)*len(in.Destinations)
}

// reach says how little can cross the edge of a bottleneck.
func (e explainer) reach(b bottleneck, needy side) string {
	most := words.Number(b.needed - b.missing)
	if b.missing > b.needed*(1-1e-12) {
		most = "0" // and not the noise of subtracting floats
	}
	var ways []string
	if len(b.partners) > 0 {
		ways = append(ways, [2]string{"to ", "from "}[needy]+e.names(1-needy, b.partners...))
	}
	if len(b.fullHubs) > 0 {
		hubs := make([]int, len(b.fullHubs))
		for i, h := range b.fullHubs {
			hubs[i] = e.in.Hubs[h].Source
		}
		ways = append(ways, "through "+e.names(sources, hubs...)+" at full throughput")
	}
	switch isNetwork := len(e.in.Hubs) > 0; {
	case len(b.fullLanes) > 0 && isNetwork:
		ways = append(ways, "over "+e.laneNames(b.fullLanes)+" at full capacity")
	case len(b.fullLanes) > 0 && len(ways) == 0:
		return "the lanes' capacities allow only " + most
	case len(b.fullLanes) > 0:
		ways = append(ways, "over lanes that are full")
	case len(ways) == 0 && isNetwork:
		return "no open lanes lead " + [2]string{"on from there to any demand", "there from any supply"}[needy]
	case len(ways) == 0:
		return "no lane is open there"
	case len(b.fullHubs) == 0:
		return fmt.Sprintf("the open lanes can move only %s, %s", most, ways[0])
	}
	return fmt.Sprintf("only %s can move, %s", most, strings.Join(ways, " and "))
}
