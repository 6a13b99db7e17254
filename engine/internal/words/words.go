// Package words writes numbers and lists the way the engine's messages show them.
package words

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
)

// Number returns v with up to ten significant digits, like "47,000.5".
func Number(v float64) string { return model.FormatNumber(v, -1) }

// Count returns a whole number, like "47,000".
func Count[N int | int64](n N) string { return model.FormatNumber(float64(n), 0) }

// Levels returns a number for each level as a cell would hold them: 5, [4, 6], (4, 5, 7) or [900; 1,200].
func Levels(values []float64) string {
	parts, same := make([]string, len(values)), true
	for k, v := range values {
		parts[k] = Number(v)
		same = same && parts[k] == parts[0]
	}
	separator := ", "
	if strings.Contains(strings.Join(parts, ""), ",") {
		separator = "; "
	}
	switch {
	case same:
		return parts[0]
	case len(values) == 2:
		return "[" + strings.Join(parts, separator) + "]"
	default:
		return "(" + strings.Join(parts, separator) + ")"
	}
}

// Span returns the least and the greatest of some values as "4 to 6", or one number if they read the same.
func Span(values []float64) string {
	least, most := Number(slices.Min(values)), Number(slices.Max(values))
	if least == most {
		return least
	}
	return least + " to " + most
}

// AtLevel returns a phrase like " at the low level", or nothing if there is only one level.
func AtLevel(k, levels int) string {
	names := [][]string{2: {"low", "high"}, 3: {"low", "likely", "high"}, 4: {"low", "likely low", "likely high", "high"}}
	if levels == 1 {
		return ""
	}
	return " at the " + names[levels][k] + " level"
}

// List returns "A, B and C". A long list ends with how many more there are.
func List(items []string) string {
	const most = 8
	if len(items) > most {
		return fmt.Sprintf("%s and %s more", strings.Join(items[:most-1], ", "), Count(len(items)-most+1))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Source returns a source's name, with its product and its period if it has them: "Lille (Tiles, May)".
func Source(p *model.Problem, i int) string { return p.SourceName(i) }

// Destination is [Source] for a destination.
func Destination(p *model.Problem, j int) string { return p.DestinationName(j) }

// Limit returns what a limit is on, with its period if there are any: "Rail (May)".
func Limit(p *model.Problem, limit, period int) string {
	if len(p.Periods) == 0 {
		return p.Limits[limit].Title()
	}
	return p.Limits[limit].Title() + " (" + p.Periods[period] + ")"
}
