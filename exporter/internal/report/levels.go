package report

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func levelNames(levels int) []string {
	return [...][]string{{""}, {"low", "high"}, {"low", "likely", "high"}, {"low", "likely low", "likely high", "high"}}[levels-1]
}

// levelTitles returns a column's title for each level, like "Units (low)".
func levelTitles(title string, levels int) []string {
	if levels == 1 {
		return []string{title}
	}
	titles := levelNames(levels)
	for k, name := range titles {
		titles[k] = title + " (" + name + ")"
	}
	return titles
}

// corners returns a number given by its levels as a trapezoid.
func corners(levels []float64) [4]float64 {
	last := len(levels) - 1
	return [4]float64{levels[0], levels[last/2], levels[(last+1)/2], levels[last]}
}

// Middle returns the central value of a number given by its levels.
func Middle(levels []float64) float64 {
	c := corners(levels)
	return ((c[0] + c[3]) + (c[1] + c[2])) / 4
}

// Difference returns a − b without the digits that are only the noise of a and b.
func Difference(a, b float64) float64 {
	difference, size := a-b, max(math.Abs(a), math.Abs(b))
	if size == 0 || math.IsInf(size, 0) || difference == math.Trunc(difference) {
		return difference
	}
	scale := math.Pow10(max(0, min(13-int(math.Floor(math.Log10(size))), 22)))
	return math.Round(difference*scale) / scale
}

func varies(levels []float64) bool {
	return len(levels) > 1 && words.Tidy(slices.Min(levels)) != words.Tidy(slices.Max(levels))
}

// levelsOf returns a number at each level, or its central value if there is only one.
func levelsOf(n uncertain.Number, levels int) []float64 {
	if levels == 1 {
		return []float64{n.Central()}
	}
	values := make([]float64, levels)
	for k := range values {
		values[k] = n.Level(k, levels)
	}
	return values
}

// quantityLevels returns how many numbers it takes to show what a plan ships.
func (r *report) quantityLevels(plan *model.Plan) int {
	shipmentVaries := func(s model.Shipment) bool { return varies(s.Quantity) }
	if r.quantitiesVary() || slices.ContainsFunc(plan.Shipments, shipmentVaries) || slices.ContainsFunc(plan.Stocks, varies) {
		return len(plan.Totals[0])
	}
	return 1
}

// shownLevels is how many columns a number takes: one for each level if it varies, and else one.
func shownLevels(varying bool, levels int) int {
	if varying {
		return levels
	}
	return 1
}

func addLevels(total, levels []float64) {
	for k, v := range levels {
		total[k] += v
	}
}

// shipped returns all that a plan ships at each level.
func shipped(plan *model.Plan) []float64 {
	total := make([]float64, len(plan.Totals[0]))
	for _, s := range plan.Shipments {
		addLevels(total, s.Quantity)
	}
	return total
}

// amount returns a total of the first objective.
func amount(v float64) table.Cell { return table.Number(table.Amount, v).InMoney(true) }

// rate returns a rate of the first objective.
func rate(v float64) table.Cell { return table.Number(table.Rate, v).InMoney(true) }

func estimate(v float64) table.Cell { return table.Number(table.Estimate, v).InMoney(true) }
func quantity(v float64) table.Cell { return table.Number(table.Quantity, v) }
func percent(v float64) table.Cell  { return table.Number(table.Percent, v) }

// amountOf returns what makes a cell of an objective's total.
func amountOf(objective int) func(float64) table.Cell {
	return func(v float64) table.Cell { return table.Number(table.Amount, v).InMoney(objective == 0) }
}

func appendAll(cells []table.Cell, cell func(float64) table.Cell, values ...float64) []table.Cell {
	for _, v := range values {
		cells = append(cells, cell(v))
	}
	return cells
}

// span returns a number's levels for a sentence, like "10 to 30".
func span(levels []float64, format func(float64) string) string {
	if !varies(levels) {
		return format(levels[0])
	}
	return format(slices.Min(levels)) + " to " + format(slices.Max(levels))
}

// units returns a quantity's levels for a sentence, like "up to 30 t".
func (r *report) units(levels []float64) string {
	if words.Number(slices.Max(levels)) == "1" {
		return amounts(levels) + strings.TrimPrefix(r.unit.Count(1), "1")
	}
	return amounts(levels) + " " + r.unit.Symbol()
}

// amounts returns a quantity's levels with no unit, like "up to 30".
func amounts(levels []float64) string {
	switch {
	case !varies(levels):
		return words.Number(levels[0])
	case words.Tidy(slices.Min(levels)) == 0:
		return "up to " + words.Number(slices.Max(levels))
	}
	return span(levels, words.Number)
}
