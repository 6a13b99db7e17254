package plan

import (
	"context"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// mostCauses is how many separate causes an explanation lists.
const mostCauses = 5

// ExplainFloors says why no ordered plan meets the floors: the places at fault and the
// missing amount at the first level that fails alone, or else that the order is the cause.
func ExplainFloors(ctx context.Context, p *model.Problem) ([]model.Note, error) {
	if feature.Among(p, feature.Hubs|feature.LaneMinimums) != 0 {
		return notes(model.NoteUnmetFloor, "No plan meets all the floors and lane minimums."), nil
	}
	levels := quantityLevels(p)
	for k, in := range quantities(p, levels) {
		e := explainer{p, in, words.AtLevel(k, levels)}
		causes := e.floorsAboveCeilings()
		for _, needy := range []side{destinations, sources} {
			if len(causes) > 0 {
				break
			}
			var err error
			if causes, err = e.floorsOutOfReach(ctx, needy); err != nil {
				return nil, err
			}
		}
		if len(causes) > 0 {
			return notes(model.NoteUnmetFloor, abridge(causes)...), nil
		}
	}
	return notes(model.NoteUnmetFloor, "Each level can meet its floors alone, but no plan meets them all with shipments in order, rising "+
		"from the low level to the high. Lower the floors at the upper levels, or open more lanes."), nil
}

// ExplainShortage says who goes without under a plan and, if it is the ordered plan, why.
func ExplainShortage(ctx context.Context, p *model.Problem, plan *model.Plan, outcome Outcome) ([]model.Note, error) {
	var without []string
	for j, balance := range plan.Destinations {
		if slices.Max(balance.Left) > 0 {
			without = append(without, p.Destinations[j].Name+" goes without "+words.Span(balance.Left))
		}
	}
	unmet := notes(model.NoteUnmetDemand, "Not all demand is met: "+words.List(without)+".")
	if outcome.Plan == nil || feature.Of(p) != 0 || !slices.Equal(outcome.Plan.Shortage, plan.Shortage) {
		return unmet, nil
	}
	levels := quantityLevels(p)
	var causes []string
	var alone float64
	for k, in := range quantities(p, levels) {
		if plan.Shortage[k] == 0 {
			continue
		}
		found, shortage, err := explainer{p, in, words.AtLevel(k, levels)}.shortage(ctx)
		if err != nil {
			return nil, err
		}
		causes, alone = append(causes, found...), alone+shortage
	}
	causes = abridge(causes)
	if total := sum(plan.Shortage[:levels]); total-alone > 1e-9*total && outcome.Gap == nil {
		causes = append(causes, fmt.Sprintf("The order of the levels causes %s of the shortage, added over the levels: "+
			"each level alone could avoid it, but a lane may not carry less at a higher level than at a lower one.", words.Number(total-alone)))
	}
	return append(unmet, notes(model.NoteShortageCause, causes...)...), nil
}

func notes(kind model.NoteKind, messages ...string) []model.Note {
	list := make([]model.Note, len(messages))
	for i, message := range messages {
		list[i] = model.Note{Message: message, Kind: kind}
	}
	return list
}

// quantityLevels is 1 when the quantities are exact, however uncertain the rates are.
func quantityLevels(p *model.Problem) int {
	if p.QuantityKinds().Levels() == 1 {
		return 1
	}
	return p.Levels()
}

func abridge(causes []string) []string {
	if len(causes) <= mostCauses {
		return causes
	}
	return append(causes[:mostCauses-1], fmt.Sprintf("There are %s more causes like these.", words.Count(len(causes)-mostCauses+1)))
}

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
			names[i] = e.p.Sources[place].Name
		} else {
			names[i] = e.p.Destinations[place].Name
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
	return causes
}

// floorsOutOfReach holds one side's floors against the other's ceilings. If both sides
// pass apart, one plan meets all the floors at once.
func (e explainer) floorsOutOfReach(ctx context.Context, needy side) ([]string, error) {
	needs := make([]float64, len(e.bounds(needy)))
	for place, b := range e.bounds(needy) {
		needs[place] = b.Floor
	}
	var limits [2][]transport.Bounds
	for _, need := range needs {
		limits[needy] = append(limits[needy], transport.Bounds{Ceiling: need})
	}
	all := sum(needs)
	for _, b := range e.bounds(1 - needy) {
		limits[1-needy] = append(limits[1-needy], transport.Bounds{Ceiling: min(b.Ceiling, 2*all)})
	}
	for j := range limits[destinations] {
		limits[destinations][j].Want = limits[destinations][j].Ceiling
	}
	solution, err := e.mostFlow(ctx, limits[sources], limits[destinations])
	if err != nil {
		return nil, err
	}
	var causes []string
	for _, b := range findBottlenecks(e.in, solution, needy, needs) {
		causes = append(causes, fmt.Sprintf("%s must %s at least %s%s, but %s: %s missing. Lower the floor, %s, or open another lane.",
			e.names(needy, b.places...), [2]string{"ship", "receive"}[needy], words.Number(b.needed), e.atLevel,
			e.reach(b, needy), words.Number(b.missing), [2]string{"add demand", "add supply"}[needy]))
	}
	return causes, nil
}

// shortage returns the least shortage of this level alone, and its causes.
func (e explainer) shortage(ctx context.Context) (causes []string, shortage float64, err error) {
	var supply, demand float64
	needs := make([]float64, len(e.in.Destinations))
	for j, b := range e.in.Destinations {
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
		causes = append(causes, fmt.Sprintf("Demand exceeds supply by %s%s: %s is wanted and %s is available.",
			words.Number(unavoidable), e.atLevel, words.Number(demand), words.Number(supply)))
	}
	if e.in.Capacity == nil && e.in.Lanes.Len() == len(e.in.Sources)*len(needs) {
		return causes, shortage + unavoidable, nil
	}
	solution, err := e.mostFlow(ctx, e.in.Sources, e.in.Destinations)
	if err != nil || solution.Shortage-shortage-unavoidable <= tolerance {
		return causes, shortage + unavoidable, err
	}
	for _, b := range findBottlenecks(e.in, solution, destinations, needs) {
		causes = append(causes, fmt.Sprintf("The bottleneck%s: %s is wanted at %s, but %s.",
			e.atLevel, words.Number(b.needed), e.names(destinations, b.places...), e.reach(b, destinations)))
	}
	return causes, solution.Shortage, nil
}

func (e explainer) mostFlow(ctx context.Context, from, to []transport.Bounds) (*transport.Solution, error) {
	solution, err := transport.Solve(ctx, &transport.Instance{
		Lanes: e.in.Lanes, Capacity: e.in.Capacity, Cost: make([]float64, e.in.Lanes.Len()), Sources: from, Destinations: to,
	})
	if err == nil && solution.Infeasible {
		return &transport.Solution{}, nil
	}
	return solution, err
}

// reach says how little the lanes of a bottleneck can move.
func (e explainer) reach(b bottleneck, needy side) string {
	most := words.Number(b.needed - b.missing)
	direction := [2]string{"to", "from"}[needy]
	switch {
	case len(b.partners) == 0 && !b.capped:
		return "no lane is open there"
	case len(b.partners) == 0:
		return "the lanes' capacities allow only " + most
	case b.capped:
		return fmt.Sprintf("only %s can move, %s %s and over lanes that are full", most, direction, e.names(1-needy, b.partners...))
	default:
		return fmt.Sprintf("the open lanes can move only %s, %s %s", most, direction, e.names(1-needy, b.partners...))
	}
}
