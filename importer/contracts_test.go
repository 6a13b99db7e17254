package importer_test

import (
	"fmt"

	"github.com/greyhaul/greyhaul/engine/model"
)

// describeContracts is the part of [describe] for limits, discounts, minimums if used and the maximum distance.
func describeContracts(p *model.Problem) (words []string) {
	for _, l := range p.Limits {
		words = append(words, "| limit", l.Title()+extra("min", &l.Min, false)+extra("max", l.Max, true)+
			extra("min share", &l.MinShare, false)+extra("max share", l.MaxShare, true)+extra("trucks", l.Trucks, true))
	}
	for _, tiers := range p.Tiers() {
		words = append(words, "| discount", p.Discounts[tiers[0]].Title()+":")
		for _, tier := range tiers {
			words = append(words, fmt.Sprintf("%v+=%v", p.Discounts[tier].From, p.Discounts[tier].Share))
		}
	}
	for lane := range p.MinIfUsed.Len() {
		if lane == 0 {
			words = append(words, "| if used")
		}
		words = append(words, p.MinIfUsed.At(lane).String())
	}
	if len(p.Distances) > 0 {
		words = append(words, fmt.Sprintf("| distances %.4g", p.Distances))
	}
	if p.MaxDistance != nil {
		words = append(words, fmt.Sprintf("| within %.4g", *p.MaxDistance))
	}
	return words
}
