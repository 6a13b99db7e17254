package samples_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/importer"
)

// readFolder returns the one problem that a folder's files make, with no warning.
func readFolder(t *testing.T, folder string) *model.Problem {
	t.Helper()
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	var files []importer.File
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, importer.File{Name: entry.Name(), Data: data})
	}
	var problems []*model.Problem
	for _, sheet := range importer.ReadFolder(t.Context(), files, importer.Options{Strict: true}) {
		if len(sheet.Errors)+len(sheet.Warnings) > 0 {
			t.Fatalf("%s reads with %v %v", folder, sheet.Errors, sheet.Warnings)
		}
		if sheet.Problem != nil {
			problems = append(problems, sheet.Problem)
		}
	}
	if len(problems) != 1 {
		t.Fatalf("%s has %d problems, want 1", folder, len(problems))
	}
	return problems[0]
}

func expectMoney(t *testing.T, what string, got *float64, want float64) {
	t.Helper()
	if got == nil {
		t.Errorf("%s is missing, want %.2f", what, want)
	} else if math.Abs(*got-want) > 0.005 {
		t.Errorf("%s is %.2f, want %.2f", what, *got, want)
	}
}

func expectOutcome(t *testing.T, what string, got *result.Outcome, total float64, towns ...string) {
	t.Helper()
	if got == nil || got.Plan == nil || got.Gap != nil {
		t.Fatalf("%s has no proven plan: %+v", what, got)
	}
	expectMoney(t, what, new(got.Total()), total)
	var depots []string
	for _, town := range towns {
		depots = append(depots, town+" depot")
	}
	if !slices.Equal(got.OpenSites(), depots) {
		t.Errorf("%s opens %v, want %v", what, got.OpenSites(), depots)
	}
}

// docs/example.md quotes these figures. They were worked out from the files without greyhaul:
// each order was priced by the card, and HiGHS solved a linear program for each set of depots.
func TestWorkedExample(t *testing.T) {
	r, err := engine.Analyze(t.Context(), readFolder(t, "pet-food"), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != engine.Optimal || r.Baseline == nil || r.WhatIfs == nil || len(r.WhatIfs.Scenarios) != 4 {
		t.Fatalf("the status is %s, with the baseline %+v and the scenarios %+v: %v", r.Status, r.Baseline, r.WhatIfs, r.Errors)
	}
	best := []string{"Getafe", "Martorell", "Antequera", "Braga"}
	expectOutcome(t, "the plan", &result.Outcome{Problem: r.Problem, Plan: r.Plan}, 203199.722, best...)

	expectOutcome(t, "today", &r.Baseline.Today, 209499.874, "Getafe", "Martorell", "Sagunto", "Vitoria", "Santarém")
	expectMoney(t, "the saving", r.Baseline.Saving, 6300.152)
	expectMoney(t, "today's freight as priced", r.Baseline.Priced, 30916.054)
	expectMoney(t, "today's freight as paid", r.Baseline.Paid, 31291.10)

	diesel, portugal, braga, three := r.WhatIfs.Scenarios[0], r.WhatIfs.Scenarios[1], r.WhatIfs.Scenarios[2], r.WhatIfs.Scenarios[3]
	expectOutcome(t, diesel.Name, &diesel.Outcome, 205394.714, best...)
	expectOutcome(t, portugal.Name, &portugal.Outcome, 235203.120, "Getafe", "Martorell", "Antequera", "Braga", "Santarém")
	expectOutcome(t, portugal.Name+", with the sites kept", portugal.Kept, 236477.536, best...)
	expectOutcome(t, braga.Name, &braga.Outcome, 206991.891, "Getafe", "Martorell", "Antequera", "Santarém")
	expectOutcome(t, three.Name, &three.Outcome, 205503.765, "Getafe", "Martorell", "Braga")
}
