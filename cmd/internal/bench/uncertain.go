package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
)

func init() { register(section{name: "freight", run: (*bench).freightRuns}) }

// freightRuns times whole default runs on uncertain freight and, given a baseline, sets them and many small workbooks beside it.
func (b *bench) freightRuns(ctx context.Context) error {
	printHeader("Uncertain freight, the whole default run, all cores", "greyhaul", "Draws", "The bound's gap", "Baseline", "Its bound's gap", "Faster by")
	for _, size := range [][2]int{{12, 300}, {20, 2000}} {
		name, file := fmt.Sprintf("Towns, %d×%d", size[0], size[1]), b.path("freight.csv")
		if err := writeFile(file, townsWithSpare(seeded(1), size[0], size[1], 1.08).writeTriangles); err != nil {
			return err
		}
		ours, seconds, err := b.fastest(ctx, b.binary, 3, file, "--json")
		if err != nil {
			return err
		}
		row := []string{name, showSeconds(seconds), fmt.Sprint(ours.Simulation.Draws), ours.gap(), "", "", ""}
		if b.baseline != "" {
			theirs, before, err := b.fastest(ctx, b.baseline, 1, file, "--json")
			if err = errors.Join(err, agree(name+", the best case", ours.Range.Best, theirs.Range.Best)); err != nil {
				return err
			}
			row[4], row[5], row[6] = showSeconds(before), theirs.gap(), showRatio(before/seconds)
			if ours.Range.Worst < theirs.Range.Worst {
				row[3] += ", from a milder worst case"
			}
		}
		printRow(row...)
	}
	if b.baseline == "" {
		return nil
	}
	return b.workbooksBesideBaseline(ctx)
}

func (b *bench) workbooksBesideBaseline(ctx context.Context) error {
	if err := b.writeWorkbooks("small", 500, 10, 20); err != nil {
		return err
	}
	_, ours, err := b.fastest(ctx, b.binary, 3, b.path("small"))
	if err != nil {
		return err
	}
	_, theirs, err := b.fastest(ctx, b.baseline, 3, b.path("small"))
	if err == nil {
		printHeader("Whole run, all cores", "greyhaul", "Baseline", "Faster by")
		printRow("500 workbooks of 10×20", showSeconds(ours), showSeconds(theirs), fmt.Sprintf("%.2f×", theirs/ours))
	}
	return err
}

// fastest returns a build's first answer, if it prints any, and the least wall time of some runs.
func (b *bench) fastest(ctx context.Context, binary string, runs int, args ...string) (first answer, seconds float64, err error) {
	build := *b
	build.binary, seconds = binary, math.Inf(1)
	for range runs {
		answers, used, err := build.solve(ctx, args...)
		if err != nil {
			return first, 0, err
		}
		if seconds = min(seconds, used.seconds); len(answers) > 0 {
			first = answers[0]
		}
	}
	return first, seconds, nil
}

func (a *answer) gap() string { return fmt.Sprintf("%.1f%%", 100*(a.Range.Bound/a.Range.Worst-1)) }

// writeTriangles writes a full table as CSV. Rates may fall by 10% or rise by 25%, and demands fall by 20% or rise by 30%.
func (in *instance) writeTriangles(w io.Writer) error {
	var text []byte
	triangles := func(values []float64, low, high float64) {
		for _, v := range values {
			text = fmt.Appendf(text, `,"(%.0f, %.0f, %.0f)"`, math.Floor(low*v), v, math.Floor(high*v))
		}
	}
	for j := range in.demand {
		text = fmt.Appendf(text, ",Customer %d", j+1)
	}
	text = append(text, ",Supply\n"...)
	for i, supply := range in.supply {
		first, end := in.lanes.Of(i)
		text = fmt.Appendf(text, "Depot %d", i+1)
		triangles(in.rates[first:end], 0.9, 1.25)
		text = fmt.Appendf(text, ",%.0f\n", supply)
	}
	text = append(text, "Demand"...)
	triangles(in.demand, 0.8, 1.3)
	_, err := w.Write(append(text, '\n'))
	return err
}
