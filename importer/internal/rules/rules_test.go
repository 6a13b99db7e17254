package rules

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/sheettest"
)

// TestRules runs the fixtures. Each starts with "## RULE CELL ROLE", and perhaps "| rates RANGE" or "| demand RANGE" to pin one:
// that rule must decide the line with that heading, or the block that starts there, and give it that role.
// With "not" before the rule, one of its guards must keep it from deciding, and the role must be the given one.
// rules.txt has a plain case of each rule, and guards.txt the cases that one guard decides, with the reason after a "#".
func TestRules(t *testing.T) {
	var text []byte
	for _, path := range []string{"testdata/rules.txt", "testdata/guards.txt"} {
		more, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text = append(text, more...)
	}
	tested := map[string]bool{}
	for _, fixture := range strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "## ")[1:] {
		head, sheet, _ := strings.Cut(fixture, "\n")
		head, why, _ := strings.Cut(head, " # ")
		head, pin, _ := strings.Cut(head, " | ")
		head, negated := strings.CutPrefix(head, "not ")
		words := strings.SplitN(head, " ", 3)
		rule, address, want := words[0], words[1], words[2]
		tested[rule] = tested[rule] || !negated
		t.Run(rule+" "+why, func(t *testing.T) {
			got := judge(t, sheet, pin, address)
			if !slices.ContainsFunc(got, func(f finding) bool { return (f.Rule != rule) == negated && f.Role.String() == want }) {
				t.Errorf("the findings on %s are %+v, want %s, in\n%s", address, got, head, sheet)
			}
		})
	}
	var names []string
	for _, r := range slices.Concat(lineRules, orderRules, columnRules) {
		names = append(names, r.name)
	}
	for _, r := range blockRules {
		names = append(names, r.name)
	}
	for _, name := range names {
		if !tested[name] {
			t.Errorf("the rule %s has no fixture", name)
		}
	}
}

// judge returns the findings on whatever is headed by a cell, or starts in it.
func judge(t *testing.T, sheet, pin, address string) (findings []finding) {
	t.Helper()
	book := sheettest.Book(t, sheet)
	if noun, cells, ok := strings.Cut(pin, " "); ok {
		book.Pins = []facts.Pin{{Area: sheettest.Area(t, book.Source, cells), Role: role.Called(noun)}}
	}
	Apply(t.Context(), book, nil)
	at, _ := grid.ParsePos(address)
	for _, found := range book.Tables {
		for _, l := range slices.Concat(found.Rows.Lines, found.Cols.Lines) {
			if l.At == at && !found.Pinned {
				findings = append(findings, l.Finding)
			}
		}
	}
	for _, s := range book.Lanes {
		if s.Spot().Pos == at && !s.Table.Pinned {
			findings = append(findings, s.Finding)
		}
	}
	return findings
}
