package report

import (
	"slices"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// noun returns what to call an objective's total in a sentence: "cost", "time", or at a loss "total".
// A name like "Freight per ton ($)" describes the rates, and would be wrong for their total.
func noun(p *model.Problem, objective int) string {
	if objective == 0 && p.Priced {
		return "profit"
	}
	if objective >= len(p.Objectives) {
		return "total"
	}
	name := strings.TrimSpace(p.Objectives[objective].Name)
	lower := strings.ToLower(name)
	if len(p.Objectives) == 1 {
		switch {
		case strings.Contains(lower, "profit"):
			return "profit"
		case containsAny(lower, "cost", "freight", "rate", "price", "tariff") || name == "":
			if p.Maximizes(0) { // nobody maximises a cost: the name is the importer's default
				return "total"
			}
			return "cost"
		case strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }):
			return "total"
		}
	}
	switch name {
	case "":
		return "total"
	case words.Capital(lower):
		return words.Name(lower)
	}
	return words.Name(name)
}

func containsAny(text string, parts ...string) bool {
	for _, part := range parts {
		if strings.Contains(text, part) {
			return true
		}
	}
	return false
}

// ObjectiveLabel names a problem's first objective and its sense, like "Cost" or "Profit (max)".
func ObjectiveLabel(p *model.Problem) string {
	if p.Maximizes(0) {
		return words.Capital(noun(p, 0)) + " (max)"
	}
	return words.Capital(noun(p, 0))
}

func (r *report) noun() string { return noun(r.p, 0) }

// totalOf returns "total cost" and the like.
func (r *report) totalOf(objective int) string {
	if name := noun(r.p, objective); name != "total" {
		return "total " + name
	}
	return "total"
}

func (r *report) total() string      { return r.totalOf(0) }
func (r *report) totalTitle() string { return words.Capital(r.total()) }
func (r *report) maximizes() bool    { return r.p.Maximizes(0) }

// formatOf returns how to write an objective's totals in a sentence.
func (r *report) formatOf(objective int) func(float64) string {
	if objective == 0 {
		return r.currency.Amount
	}
	return words.Number
}

// costSign is what a cost of 1 does to an objective's total: it adds to a cost, and comes off a profit.
func (r *report) costSign(objective int) float64 {
	if r.p.Maximizes(objective) {
		return -1
	}
	return 1
}

// size returns a problem's size, like "3 sources, 4 destinations and 12 open lanes".
func size(p *model.Problem) string {
	sources, hubs, destinations := placeNames(p)
	parts := []string{counted(sources, "source"), counted(hubs, "hub"), counted(destinations, "destination"), counted(productNames(p), "product"), counted(p.Periods, "period"), words.Count(routeCount(p), "open lane")}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return words.List(parts, len(parts))
}

func counted(names []string, thing string) string {
	if len(names) == 0 {
		return ""
	}
	return words.Count(len(names), thing)
}

// placeNames names each place once, whatever its products and periods. A hub is neither a source nor a destination.
func placeNames(p *model.Problem) (sources, hubs, destinations []string) {
	n := networkOf(p)
	unless := func(hubOf map[int]int, i int, name string) string {
		if _, isHub := hubOf[i]; isHub {
			return ""
		}
		return name
	}
	return distinct(len(p.Sources), func(i int) string { return unless(n.hubOfSource, i, p.Sources[i].Name) }),
		distinct(len(p.Hubs), func(h int) string { return p.Sources[p.Hubs[h].Source].Name }),
		distinct(len(p.Destinations), func(j int) string { return unless(n.hubOfDestination, j, p.Destinations[j].Name) })
}

func productNames(p *model.Problem) []string {
	return distinct(len(p.Sources)+len(p.Destinations), func(i int) string {
		if j := i - len(p.Sources); j >= 0 {
			return p.Destinations[j].Product
		}
		return p.Sources[i].Product
	})
}
