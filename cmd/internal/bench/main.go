// Bench measures greyhaul beside its peers on the same inputs, checks that
// their answers agree, and prints the ratios as Markdown tables.
//
// Run it from the repository's root with `make bench`, on a quiet machine; `go run ./cmd/internal/bench -only NAME`
// runs one section. The peers are the Debian
// packages liblemon-dev, python3-pot, python3-scipy, python3-pandas, python3-openpyxl and python3-xlsxwriter,
// and coinor-cbc for the sections sites and lanes.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
)

// bench holds what every measurement needs.
type bench struct {
	binary, python string
	// baseline is another build to compare with, or empty.
	baseline string
	// scratch holds the inputs, the peers and the reports.
	scratch string
	runs    int
	// match limits a table's rows to those whose names hold it.
	match    string
	hasLemon bool
}

func main() {
	var b bench
	flag.StringVar(&b.binary, "binary", "bin/greyhaul", "the built command")
	flag.StringVar(&b.baseline, "baseline", "", "an earlier build, for the sections freight and reading to compare with")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "the Python that has the peers")
	flag.IntVar(&b.runs, "runs", 7, "how many runs of each solve to take the fastest of")
	only := flag.String("only", "", "the sections to measure, out of "+strings.Join(sectionNames(), ","))
	flag.StringVar(&b.match, "match", "", "measure only the plans whose names hold this text")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx, *only)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context, only string) error {
	chosen, err := chooseSections(only)
	if err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "greyhaul-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if err := os.CopyFS(b.scratch, peerSources); err != nil {
		return err
	}
	fmt.Printf("%s, %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, s := range chosen {
		if err := s.run(b, ctx); err != nil {
			return fmt.Errorf("%s: %w\nif a peer is missing, see docs/benchmarks.md", s.name, err)
		}
	}
	return nil
}

func printHeader(columns ...string) {
	fmt.Println()
	printRow(columns...)
	fmt.Println("|" + strings.Repeat("---|", len(columns)))
}

func printRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func showSeconds(seconds float64) string {
	switch {
	case seconds < 1e-4:
		return fmt.Sprintf("%.2f µs", seconds*1e6)
	case seconds < 0.02:
		return fmt.Sprintf("%.1f ms", seconds*1e3)
	case seconds < 1:
		return fmt.Sprintf("%.0f ms", seconds*1e3)
	default:
		return fmt.Sprintf("%.1f s", seconds)
	}
}

func showRatio(ratio float64) string {
	if ratio >= 100 {
		return fmt.Sprintf("%.0f×", ratio)
	}
	return fmt.Sprintf("%.1f×", ratio)
}
