package rules

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/sheettest"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// TestRules runs the fixtures. Each starts with "## RULE CELL ROLE", and perhaps "| rates RANGE" or "| demand RANGE" to pin one:
// that rule must decide the line with that heading, or the block that starts there, and give it that role.
func TestRules(t *testing.T) {
	text, err := os.ReadFile("testdata/rules.txt")
	if err != nil {
		t.Fatal(err)
	}
	tested := map[string]bool{}
	for _, fixture := range strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "## ")[1:] {
		head, sheet, _ := strings.Cut(fixture, "\n")
		head, pin, _ := strings.Cut(head, " | ")
		words := strings.SplitN(head, " ", 3)
		tested[words[0]] = true
		t.Run(words[0], func(t *testing.T) {
			if got, want := judge(t, sheet, pin, words[1]), words[0]+" "+words[2]; !slices.Contains(got, want) {
				t.Errorf("the verdicts on %s are %q, want %q", words[1], got, want)
			}
		})
	}
	for _, r := range slices.Concat(slices.Concat(lineRules...), slices.Concat(columnRules...)) {
		if !tested[r.name] {
			t.Errorf("the rule %s has no fixture", r.name)
		}
	}
	for _, r := range slices.Concat(blockRules...) {
		if !tested[r.name] {
			t.Errorf("the rule %s has no fixture", r.name)
		}
	}
}

// judge returns the deciding rule and the role of whatever is headed by a cell, or starts in it.
func judge(t *testing.T, sheet, pin, address string) (verdicts []string) {
	t.Helper()
	source := sheettest.Source(t, sheet)
	tables, err := table.Segment(t.Context(), source.Book, source.Sheets[0], nil)
	if err != nil {
		t.Fatal(err)
	}
	book := Book{Source: source, Tables: tables}
	if role, cells, ok := strings.Cut(pin, " "); ok {
		book.Pins = []spec.Pin{{Area: sheettest.Area(t, source, cells), Role: map[string]table.Role{"demand": table.Demand}[role]}}
	}
	book.Judge(t.Context())
	at, _ := grid.ParsePos(address)
	for _, found := range tables {
		for _, l := range slices.Concat(found.Rows.Lines, found.Cols.Lines) {
			if l.At == at {
				verdicts = append(verdicts, l.Rule+" "+l.Role.String())
			}
		}
	}
	for _, b := range book.Blocks {
		if b.Spot().Pos == at {
			verdicts = append(verdicts, b.Verdict.Rule+" "+b.Use().String())
		}
	}
	return verdicts
}
