package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// mostCauses is how many separate causes an explanation lists.
const mostCauses = 5

// ExplainFloors says why no ordered plan meets the floors: the places at fault and the
// missing amount at the first level that fails alone, or else that the order is the cause.
func ExplainFloors(ctx context.Context, c Compiled) ([]model.Note, error) {
	instances := quantities(c.Network, c.Problem.Levels())
	levels := len(instances)
	for k, in := range instances {
		e := explainer{Compiled: c, in: in, atLevel: words.AtLevel(k, levels)}
		causes := e.floorsAboveCeilings()
		for _, needy := range []side{demands, supplies} {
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
	if choices := feature.BeyondFlow(c.Network); choices != 0 {
		return notes(model.NoteUnmetFloor, fmt.Sprintf("The lanes and places alone could meet every floor, but no plan does so with %s. "+
			"Loosen that, or lower the floors.", restrictions(choices, levels))), nil
	}
	return notes(model.NoteUnmetFloor, "Each level can meet its floors alone, but no plan meets them all with shipments in order, rising "+
		"from the low level to the high. Lower the floors at the upper levels, or open more lanes."), nil
}

// ExplainShortage says who goes without under a plan and, if it is the ordered plan, why.
func ExplainShortage(ctx context.Context, c Compiled, plan *model.Plan, outcome Outcome) ([]model.Note, error) {
	p := c.Problem
	var without []string
	for j, balance := range plan.Destinations {
		if slices.Max(balance.Left) > 0 {
			without = append(without, words.Destination(p, j)+" goes without "+words.Span(balance.Left))
		}
	}
	unmet := notes(model.NoteUnmetDemand, "Not all demand is met: "+words.List(without)+".")
	if outcome.Plan == nil || !slices.Equal(outcome.Plan.Shortage, plan.Shortage) {
		return unmet, nil
	}
	instances := quantities(c.Network, p.Levels())
	levels := len(instances)
	var causes []string
	var total, alone float64
	for k, in := range instances {
		if plan.Shortage[k] == 0 {
			continue
		}
		ranked := plan.Shortage[k]
		if costsShortage(in.Graph) {
			ranked = rankedAt(p, plan, k)
		}
		// Places with a shortage cost give way to the others, so they count only once those are served.
		found, shortage, err := explainer{Compiled: c, in: in, atLevel: words.AtLevel(k, levels)}.shortage(ctx, ranked == 0)
		if err != nil {
			return nil, err
		}
		causes = append(causes, found...)
		if ranked > 0 {
			total, alone = total+ranked, alone+shortage
		}
	}
	causes = abridge(causes)
	if choices := feature.BeyondFlow(c.Network); total-alone > 1e-9*total && choices != 0 {
		subject := "the shortage"
		if levels > 1 {
			subject += ", added over the levels"
		}
		causes = append(causes, fmt.Sprintf("Of %s, %s comes with %s: the lanes and places alone could avoid it.",
			subject, words.Number(total-alone), restrictions(choices, levels)))
	} else if total-alone > 1e-9*total && outcome.Gap == nil {
		causes = append(causes, fmt.Sprintf("The order of the levels causes %s of the shortage, added over the levels: "+
			"each level alone could avoid it, but a lane may not carry less at a higher level than at a lower one.", words.Number(total-alone)))
	}
	return append(unmet, notes(model.NoteShortageCause, append(causes, costedShortage(p, plan)...)...)...), nil
}

// restrictions names what can keep a plan from what each level could do as a network. A cost cannot.
func restrictions(choices feature.Set, levels int) string {
	names := cmp.Or(choices&^(feature.FixedCosts|feature.Trucks|feature.Bands|feature.Discounts), choices).String()
	if levels > 1 {
		names += ", and shipments that never fall from one level to the next"
	}
	return names
}

// costedShortage says where the plan pays for a shortage, if it does.
func costedShortage(p *model.Problem, plan *model.Plan) []string {
	var places []string
	for j, balance := range plan.Destinations {
		if p.Destinations[j].ShortageCost != nil && slices.Max(balance.Left) > 0 {
			places = append(places, words.Destination(p, j))
		}
	}
	if places == nil {
		return nil
	}
	return []string{fmt.Sprintf("The total counts %s for the shortage at %s. A place with a shortage cost goes without "+
		"where the goods are needed elsewhere, or would cost more to bring.", words.Span(plan.Costs.Shortage), words.List(places))}
}

func notes(kind model.NoteKind, messages ...string) []model.Note {
	list := make([]model.Note, len(messages))
	for i, message := range messages {
		list[i] = model.Note{Message: message, Kind: kind}
	}
	return list
}

func abridge(causes []string) []string {
	if len(causes) <= mostCauses {
		return causes
	}
	return append(causes[:mostCauses-1], fmt.Sprintf("There are %s more causes like these.", words.Count(len(causes)-mostCauses+1)))
}
