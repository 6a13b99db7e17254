package report

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) hasRepeatedStakes() bool {
	return slices.ContainsFunc(r.Sensitivity.AtStake, func(stake result.Stake) bool { return stake.Repeated })
}

// repeatedQuotesSentence goes by the stakes alone: one quote is fragile on many rows, and products that swap places gain nothing.
func (r *report) repeatedQuotesSentence() string {
	const most = 3
	var quotes []string
	for _, stake := range r.Sensitivity.AtStake {
		if stake.Amount > 0 && len(quotes) < most {
			quotes = append(quotes, r.quoteName(stake)+", with "+r.headlineAmount(0, stake.Amount))
		}
	}
	if len(quotes) == 0 {
		return ""
	}
	quotes[0] += " at stake"
	if len(quotes) == 1 {
		return "One quote is worth firming up, as it could change the plan: " + quotes[0] + "."
	}
	return "Of the quotes that could change the plan, firm up these first: " + strings.Join(quotes, "; ") + "."
}

// quoteName leaves out the product and the period of a quote that holds for several.
func (r *report) quoteName(stake result.Stake) string {
	const longest = 32
	if !stake.Repeated {
		return r.laneName(stake.Lane, longest)
	}
	from, to := r.laneSource(stake.Lane).Name, r.laneDestination(stake.Lane).Name
	return qualified(words.Clip(from, longest)+arrow+words.Clip(to, longest), words.Clip(r.p.LaneMode(stake.Lane), longest))
}
