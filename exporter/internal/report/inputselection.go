package report

import (
	"encoding/csv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// selectionFields returns a column for each list that some of n selections have, so that no name's kind need be guessed.
func selectionFields(n int, where func(i int) model.Selection) []field {
	list := func(title string, names func(model.Selection) []string) field {
		return textField(title, func(i int) string { return nameList(names(where(i))) })
	}
	ends := func(end func(model.Route) string) func(model.Selection) []string {
		return func(s model.Selection) (names []string) {
			for _, route := range s.Routes {
				names = append(names, end(route))
			}
			return names
		}
	}
	return filledFields(n,
		list("Places", func(s model.Selection) []string { return s.Places }),
		list("Groups", func(s model.Selection) []string { return s.Groups }),
		list("From", func(s model.Selection) []string { return s.From }),
		list("To", func(s model.Selection) []string { return s.To }),
		list("Lanes from", ends(func(r model.Route) string { return r.From })),
		list("Lanes to", ends(func(r model.Route) string { return r.To })),
		list("Carriers", func(s model.Selection) []string { return s.Carriers }),
		list("Products", func(s model.Selection) []string { return s.Products }),
		list("Periods", func(s model.Selection) []string { return s.Periods }))
}

// nameList parts names by semicolons, and quotes those that have one, as a CSV file does.
func nameList(names []string) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = ';'
	_ = w.WriteAll([][]string{names}) // a strings.Builder cannot fail
	return strings.TrimSuffix(text.String(), "\n")
}

// groupList returns the table of groups, with a row for each of their places.
func groupList(p *model.Problem) []table.Section {
	var groups, places []string
	for _, g := range p.Groups {
		for _, place := range g.Places {
			groups, places = append(groups, g.Name), append(places, place)
		}
	}
	if len(groups) == 0 {
		return nil
	}
	names := []field{textField("Group", func(i int) string { return groups[i] }), textField("Place", func(i int) string { return places[i] })}
	return []table.Section{{Table: fieldList("input-groups", len(groups), names, nil)}}
}
