package published

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Each function here returns a phrase that follows a method's name, or "" if all is well.

func separationMisfit(p *model.Problem) string {
	kinds := ""
	switch {
	case p.Levels() != 2:
		kinds = needs("intervals and no other uncertain numbers", p)
	case p.QuantityKinds().Levels() == 1:
		kinds = "needs an interval among the supplies and demands, or its width problem ships nothing"
	}
	return cmp.Or(oneObjective(p), kinds, noCapacities(p), noFloorsOrPrices(p), onlyDemands(p))
}

func threeTableMisfit(p *model.Problem) string {
	kinds := ""
	if p.Levels() != 3 {
		kinds = needs("triangles and no other uncertain numbers", p)
	}
	return cmp.Or(oneObjective(p), kinds, noCapacities(p), noFloorsOrPrices(p))
}

func greySituationMisfit(p *model.Problem) string {
	switch {
	case len(p.Objectives) < 2:
		return "weighs two or more objectives, and this problem has one"
	case p.Levels() > 2:
		return needs("exact numbers or intervals", p)
	}
	return cmp.Or(noCapacities(p), noFloorsOrPrices(p), onlyDemands(p), positiveRates(p))
}

func fuzzySimplexMisfit(p *model.Problem) string {
	kinds := ""
	if p.Levels() < 3 {
		kinds = needs("a triangle, trapezoid, normal distribution or histogram", p)
	}
	return cmp.Or(oneObjective(p), kinds, noCapacities(p))
}

func needs(numbers string, p *model.Problem) string {
	var found []string
	kinds := p.Kinds()
	for kind := uncertain.KindInterval; kind <= uncertain.KindHistogram; kind++ {
		if kinds.Has(kind) {
			found = append(found, kind.String()+"s")
		}
	}
	return fmt.Sprintf("needs %s, and this problem has %s", numbers, cmp.Or(words.List(found), "only exact numbers"))
}

func oneObjective(p *model.Problem) string {
	if len(p.Objectives) > 1 {
		return fmt.Sprintf("takes one objective, and this problem has %d", len(p.Objectives))
	}
	return ""
}

func noCapacities(p *model.Problem) string {
	if p.Capacity.Len() > 0 {
		return "takes no lane capacities"
	}
	return ""
}

func noFloorsOrPrices(p *model.Problem) string {
	if p.Priced {
		return "takes no buy or sell prices"
	}
	if i := slices.IndexFunc(p.Sources, func(s model.Source) bool { return s.ShipAll || s.MinSupply.High() > 0 }); i >= 0 {
		return fmt.Sprintf("takes no floors, and %s has a minimum supply", p.Sources[i].Name)
	}
	if j := slices.IndexFunc(p.Destinations, func(d model.Destination) bool { return d.MinDemand.High() > 0 }); j >= 0 {
		return fmt.Sprintf("takes no floors, and %s has a minimum demand", p.Destinations[j].Name)
	}
	return ""
}

func onlyDemands(p *model.Problem) string {
	for _, d := range p.Destinations {
		if d.Demand == nil || d.MaxDemand != nil {
			return fmt.Sprintf("needs a demand, and no maximum demand, for %s", d.Name)
		}
	}
	return ""
}

func positiveRates(p *model.Problem) string {
	for _, o := range p.Objectives {
		if lane := slices.IndexFunc(o.Rates.Level(0, 2), func(rate float64) bool { return rate <= 0 }); lane >= 0 {
			return fmt.Sprintf("divides by rates in its effect measures, so each must be above zero, and the %s of %s is %v",
				o.Name, p.LaneName(lane), o.Rates.At(lane))
		}
	}
	return ""
}
