package plan

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/words"
)

// explainer looks at one level alone.
type explainer struct {
	Compiled
	in      *network.Instance
	atLevel string
	// told holds the periods that the sentence has named already, as [periodSpans] lists them.
	told string
}

// wording holds the words that differ with the side that is in need.
var wording = [...]struct{ verb, remedy, toward, deadEnd string }{
	supplies: {"ship", "add demand", "to ", "no open lanes lead on from there to any demand"},
	demands:  {"receive", "add supply", "from ", "no open lanes lead there from any supply"},
}

func (e explainer) names(arcs ...int) string {
	if len(e.Problem.Periods) > 0 {
		return words.List(e.namesOverPeriods(arcs))
	}
	names := make([]string, len(arcs))
	for i, arc := range arcs {
		names[i] = e.Network.Origin(arc).Name(e.Problem)
	}
	return words.List(names)
}

func (e explainer) floorsAboveCeilings() []string {
	var causes []string
	tolerance := mincost.ScaleOf(e.in).Tolerance()
	for link, b := range e.in.Bounds {
		if b.Floor-b.Ceiling > tolerance {
			causes = append(causes, fmt.Sprintf("%s has a floor of %s%s, which is %s above its own limit of %s. Lower the floor or raise the limit.",
				e.subject(e.in.ArcOf(link)), words.Number(b.Floor), e.atLevel, words.Number(b.Floor-b.Ceiling), words.Number(b.Ceiling)))
		}
	}
	for arc := range e.in.Minimum {
		if b := e.in.BoundsOf(arc); b.Floor-b.Ceiling > tolerance {
			causes = append(causes, fmt.Sprintf("%s has a minimum of %s%s, which is %s above its own capacity of %s. Lower the minimum or raise the capacity.",
				e.names(arc), words.Number(b.Floor), e.atLevel, words.Number(b.Floor-b.Ceiling), words.Number(b.Ceiling)))
		}
	}
	return causes
}

// floorsOutOfReach holds one side's floors against the other's ceilings. If both sides
// pass apart, one plan meets all the floors at once.
func (e explainer) floorsOutOfReach(ctx context.Context, needy side) ([]string, error) {
	needs := make([]float64, len(e.in.Links))
	for link, b := range e.in.Bounds {
		if needy.has(e.in.Graph, link) {
			needs[link] = b.Floor
		}
	}
	found, err := findBottlenecks(ctx, e.in, needy, needs)
	var causes []string
	for _, b := range found {
		duty, floor := fmt.Sprintf("%s must %s", e.subject(b.needy...), wording[needy].verb), "floor"
		switch {
		case len(b.floors) > 0 && len(b.needy) > 0:
			duty = fmt.Sprintf("The minimum on %s, with what %s must %s, comes to", e.names(b.floors...), e.names(b.needy...), wording[needy].verb)
		case len(b.floors) > 0:
			duty, floor = e.subject(b.floors...)+" must carry", "minimum"
		}
		remedy := wording[needy].remedy
		_, places := e.splitLanes(b.full)
		if stocks, hubs := e.splitStocks(places); len(hubs) > 0 {
			remedy = "raise a throughput"
		} else if len(stocks) > 0 {
			remedy = "raise a maximum stock"
		}
		causes = append(causes, fmt.Sprintf("%s at least %s%s, but %s: %s missing. Lower the %s, %s, or open another lane.",
			duty, words.Number(b.needed), e.atLevel, e.reach(b, needy), words.Number(b.missing), floor, remedy))
	}
	return causes, err
}

// splitLanes parts the arcs that stand for lanes from those that stand for places.
func (e explainer) splitLanes(arcs []int) (lanes, places []int) {
	for _, arc := range arcs {
		if e.Network.Origin(arc).Kind == network.Lane {
			lanes = append(lanes, arc)
		} else {
			places = append(places, arc)
		}
	}
	return lanes, places
}

// shortage returns the least shortage of this level alone, and its causes. The links with a shortage cost count only if asked.
func (e explainer) shortage(ctx context.Context, withCosted bool) (causes []string, shortage float64, err error) {
	var supply, demand float64
	needs := make([]float64, len(e.in.Links))
	for link, b := range e.in.Bounds {
		if e.in.Supplies(link) {
			supply += b.Ceiling
		}
		if !e.in.Demands(link) {
			continue
		}
		if e.in.Links[link].CostsShortage && !withCosted {
			b.Want = 0
		}
		needs[link] = max(b.Floor, min(b.Want, b.Ceiling))
		demand += needs[link]
		if b.Want > b.Ceiling {
			shortage += b.Want - b.Ceiling
			causes = append(causes, fmt.Sprintf("%s has a demand of %s%s, above its own maximum of %s.",
				e.names(e.in.ArcOf(link)), words.Number(b.Want), e.atLevel, words.Number(b.Ceiling)))
		}
	}
	tolerance := mincost.ScaleOf(e.in).Tolerance()
	unavoidable := max(demand-supply, 0)
	// Over several periods, the totals would not say when.
	byTotals := len(e.Problem.Periods) == 0
	if unavoidable > tolerance && byTotals {
		where := ""
		if costsShortage(e.in.Graph) && !withCosted {
			where = " where there is no shortage cost,"
		}
		causes = append(causes, fmt.Sprintf("Demand exceeds supply by %s%s: %s is wanted%s and %s is available.",
			words.Number(unavoidable), e.atLevel, words.Number(demand), where, words.Number(supply)))
	}
	if e.isOpenTable() && byTotals {
		return causes, shortage + unavoidable, nil
	}
	found, err := findBottlenecks(ctx, e.in, demands, needs)
	missing := 0.0
	for _, b := range found {
		missing += b.missing
	}
	if err != nil || byTotals && missing-unavoidable <= tolerance {
		return causes, shortage + unavoidable, err
	}
	for _, b := range found {
		during := ""
		if e.told = e.periodsOf(b.needy); e.told != "" {
			during = " in " + e.told
		}
		wanted := "at " + e.names(b.needy...)
		if len(b.floors) > 0 {
			wanted += " and for the minimum on " + e.names(b.floors...)
		}
		causes = append(causes, fmt.Sprintf("The bottleneck%s%s: %s is wanted %s, but %s.",
			during, e.atLevel, words.Number(b.needed), wanted, e.reach(b, demands)))
	}
	return causes, shortage + missing, nil
}

func costsShortage(g *network.Graph) bool {
	return slices.ContainsFunc(g.Links, func(l network.Link) bool { return l.CostsShortage })
}

// isOpenTable reports whether any supply can send any amount to any demand.
func (e explainer) isOpenTable() bool {
	in := e.in
	if in.Capacity != nil || in.Minimum != nil || !in.Table.IsFull() {
		return false
	}
	return in.InnerLinks() == 0 && !slices.Contains(in.SoleLinks(), network.None)
}

// reach says how little can cross the edge of a bottleneck.
func (e explainer) reach(b bottleneck, needy side) string {
	most := words.Number(b.needed - b.missing)
	if b.missing > b.needed*(1-1e-12) {
		most = "0" // and not the noise of subtracting floats
	}
	var ways []string
	if len(b.partners) > 0 {
		ways = append(ways, wording[needy].toward+e.names(b.partners...))
	}
	fullLanes, fullPlaces := e.splitLanes(b.full)
	tooFar := e.Problem.TooFar()
	fullLanes = slices.DeleteFunc(fullLanes, func(lane int) bool { return isAmong(tooFar, lane) })
	fullStocks, fullHubs := e.splitStocks(fullPlaces)
	if len(fullHubs) > 0 {
		ways = append(ways, "through "+e.names(fullHubs...)+" at full throughput")
	}
	if len(fullStocks) > 0 {
		ways = append(ways, "with "+e.names(fullStocks...)+" at its maximum")
	}
	switch passesOn := e.in.InnerLinks() > 0; {
	case len(fullLanes) > 0 && passesOn:
		ways = append(ways, "over "+e.names(fullLanes...)+" at full capacity")
	case len(fullLanes) > 0 && len(ways) == 0:
		return "the lanes' capacities allow only " + most
	case len(fullLanes) > 0:
		ways = append(ways, "over lanes that are full")
	case len(ways) == 0 && passesOn:
		return wording[needy].deadEnd
	case len(ways) == 0:
		return "no lane is open there"
	case len(fullPlaces) == 0:
		return fmt.Sprintf("the open lanes can move only %s, %s", most, ways[0])
	}
	return fmt.Sprintf("only %s can move, %s", most, strings.Join(ways, " and "))
}
