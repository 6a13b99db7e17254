// Package words writes numbers and lists the way the engine's messages show them.
package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Number returns v with up to ten significant digits, and a true minus sign.
func Number(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 10, 64), 64)
	if rounded == 0 {
		return "0"
	}
	return strings.Replace(strconv.FormatFloat(rounded, 'f', -1, 64), "-", "−", 1)
}

// Levels returns a number for each level as a cell would hold them: 5, [4, 6] or (4, 5, 7).
func Levels(values []float64) string {
	parts, same := make([]string, len(values)), true
	for k, v := range values {
		parts[k] = Number(v)
		same = same && parts[k] == parts[0]
	}
	switch {
	case same:
		return parts[0]
	case len(values) == 2:
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		return "(" + strings.Join(parts, ", ") + ")"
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
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most-1], ", "), len(items)-most+1)
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
