package exporter_test

import (
	"fmt"
	"io"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

func BenchmarkWorkbook(b *testing.B) {
	for _, s := range []shape{
		{sources: 10, destinations: 20},
		{sources: 10, destinations: 20, rates: uncertain.KindTriangle, quantities: uncertain.KindTriangle},
		{sources: 1000, destinations: 1000},
	} {
		b.Run(fmt.Sprintf("%dx%d-%s", s.sources, s.destinations, s.rates), func(b *testing.B) {
			r := analyze(b, s.problem(1), engine.Options{})
			for b.Loop() {
				must(b, exporter.Workbook(io.Discard, r))
			}
		})
	}
}

func BenchmarkJSONOfAMillionLanes(b *testing.B) {
	r := analyze(b, shape{sources: 1000, destinations: 1000}.problem(1), engine.Options{})
	for b.Loop() {
		must(b, exporter.JSONBody(io.Discard, r))
	}
}

func BenchmarkSummaryOf10000(b *testing.B) {
	rows := make([]exporter.SummaryRow, 10_000)
	for i := range rows {
		name := fmt.Sprintf("week %d.xlsx", i)
		rows[i] = exporter.SummaryRow{File: name, Report: name, Status: engine.Optimal, Total: []float64{float64(i), 2e4}, Previous: []float64{9, 2e4}}
	}
	for b.Loop() {
		must(b, exporter.Summary(io.Discard, rows))
	}
}
