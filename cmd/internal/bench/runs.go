package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"strconv"
	"time"
)

func init() { register(section{name: "runs", footprint: writesLargeInputs, run: (*bench).wholeRuns}) }

// usage is what one run of a program took.
type usage struct {
	seconds float64
	// peakBytes is 0 where the system does not tell.
	peakBytes int64
}

func (u usage) memory() string {
	if u.peakBytes == 0 {
		return ""
	}
	return fmt.Sprintf("%d MB", u.peakBytes/1e6)
}

// answer is the part of a JSON line that is compared with a peer.
type answer struct {
	Plan       struct{ Total []float64 }
	Range      struct{ Best, Worst, Bound float64 }
	Simulation struct {
		Draws      int64
		UnmetShare float64 `json:"unmet_share"`
		Mean       float64
	}
}

func (b *bench) wholeRuns(ctx context.Context) error {
	printHeader("Whole run, all cores", "greyhaul", "Peak memory", "Peer", "Faster by")
	for _, measure := range []func(context.Context) error{
		func(ctx context.Context) error { return b.workbooks(ctx, "500 workbooks of 10×20", 500, 10, 20) },
		b.simulation,
		func(ctx context.Context) error { return b.workbooks(ctx, "One workbook of 1000×1000", 1, 1000, 1000) },
		b.largeCSV,
	} {
		if err := measure(ctx); err != nil {
			return err
		}
	}
	return nil
}

// solve runs the command into an empty output folder.
func (b *bench) solve(ctx context.Context, args ...string) ([]answer, usage, error) {
	reports := b.path("reports")
	if err := os.RemoveAll(reports); err != nil {
		return nil, usage{}, err
	}
	cmd := exec.CommandContext(ctx, b.binary, append([]string{"solve", "--quiet", "--out", reports}, args...)...)
	started := time.Now()
	out, err := output(cmd)
	if err != nil {
		return nil, usage{}, err
	}
	used := usage{time.Since(started).Seconds(), peakMemory(cmd.ProcessState)}
	var answers []answer
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		answers = append(answers, answer{})
		if err := decoder.Decode(&answers[len(answers)-1]); err != nil {
			return nil, usage{}, err
		}
	}
	return answers, used, nil
}

func (b *bench) writeWorkbooks(folder string, count, sources, destinations int) error {
	if err := os.Mkdir(b.path(folder), 0o755); err != nil {
		return err
	}
	rng := seeded(1)
	for i := range count {
		if err := writeFile(b.path(folder, fmt.Sprintf("%04d.xlsx", i)), uniform(rng, sources, destinations).writeWorkbook); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) workbooks(ctx context.Context, name string, count, sources, destinations int) error {
	folder := strconv.Itoa(count)
	if err := b.writeWorkbooks(folder, count, sources, destinations); err != nil {
		return err
	}
	_, ours, err := b.solve(ctx, b.path(folder))
	if err != nil {
		return err
	}
	started := time.Now()
	optima, err := numbers(b.script(ctx, "workbooks", b.path(folder), b.path(folder+"-peer")), count)
	if err != nil {
		return err
	}
	theirs := time.Since(started).Seconds()
	printRow(name, showSeconds(ours.seconds), ours.memory(), showSeconds(theirs)+", pandas + POT + XlsxWriter", showRatio(theirs/ours.seconds))

	answers, _, err := b.solve(ctx, b.path(folder), "--json")
	if err == nil && len(answers) != count {
		err = fmt.Errorf("%s: %d answers", name, len(answers))
	}
	for i := 0; i < count && err == nil; i++ {
		err = agree(name, answers[i].Plan.Total[0], optima[i])
	}
	return err
}

func (b *bench) simulation(ctx context.Context) error {
	const (
		sheet               = "samples/papers/distributor.csv"
		ourDraws, peerDraws = 20_000_000, 5000
		// The two samples may differ by this many of the peer's standard errors.
		errorsAllowed = 4
	)
	answers, ours, err := b.solve(ctx, sheet, "--json", "--draws", strconv.Itoa(ourDraws))
	if err != nil {
		return err
	}
	peer, err := numbers(b.script(ctx, "simulate", sheet, strconv.Itoa(peerDraws)), 4)
	if err != nil {
		return err
	}
	unmet, mean, deviation, perDraw := peer[0], peer[1], peer[2], peer[3]/peerDraws
	printRow("Monte Carlo, the distributor, 20 million draws",
		fmt.Sprintf("%s, or %s a draw", showSeconds(ours.seconds), showSeconds(ours.seconds/ourDraws)), ours.memory(),
		showSeconds(perDraw)+" a draw, SciPy's HiGHS", showRatio(perDraw*ourDraws/ours.seconds))
	if len(answers) != 1 {
		return errors.New("the simulation gave no answer")
	}
	got := answers[0].Simulation
	if math.Abs(got.UnmetShare-unmet) > errorsAllowed*math.Sqrt(unmet*(1-unmet)/peerDraws) ||
		math.Abs(got.Mean-mean) > errorsAllowed*deviation/math.Sqrt((1-unmet)*peerDraws) {
		return fmt.Errorf("the simulations disagree: greyhaul finds %+v, and the peer a share of %v and a mean of %v", got, unmet, mean)
	}
	return nil
}

func (b *bench) largeCSV(ctx context.Context) error {
	file := b.path("large.csv")
	if err := writeFile(file, func(w io.Writer) error { return writeUniformCSV(w, 5000) }); err != nil {
		return err
	}
	_, ours, err := b.solve(ctx, file)
	if err == nil {
		printRow("One CSV file of 5000×5000", showSeconds(ours.seconds), ours.memory(), "", "")
	}
	return err
}
