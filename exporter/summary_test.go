package exporter_test

import (
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter"
)

func rowCosting(t *testing.T, rate float64) exporter.SummaryRow {
	return exporter.NewSummaryRow(analyze(t, exactProblem([]float64{10}, []float64{10}, rate), engine.Options{}))
}

func TestSummaryPutsFailuresFirstAndShowsTheChange(t *testing.T) {
	solved := rowCosting(t, 11)
	solved.File, solved.Report = "a.csv", "Q1 #2/50% é&.report.xlsx"
	solved.Follow(rowCosting(t, 10))
	failed := exporter.NewSummaryRow(exporter.Failure("z.csv", "", []model.Note{{Cell: "C4", Message: "first"}, {Cell: "D5", Message: "second"}}, nil))
	book := readBack(t, func(w io.Writer) error { return exporter.Summary(w, []exporter.SummaryRow{solved, failed}) })

	header, rows := book.table("Summary", "File")
	if book.rows("Summary")[0][0] != exporter.SummaryMarker || rows[0][0] != "z.csv" || !strings.HasPrefix(rows[0][slices.Index(header, "What to fix")], "C4: first") {
		t.Errorf("got %q", rows)
	}
	for title, want := range map[string]float64{"Total": 110, "Previous total": 100, "Change": 10, "Change (%)": 0.1} {
		wantNumber(t, title, rows[1][slices.Index(header, title)], want)
	}
	if _, target, err := book.GetCellHyperLink("Summary", "C6"); err != nil || target != "Q1%20%232/50%25%20é&.report.xlsx" {
		t.Errorf("the link is %q, %v", target, err)
	}
	if _, faults := book.table("Faults", "File"); len(faults) != 2 || faults[1][2] != "D5" {
		t.Errorf("the faults are %q", faults)
	}
}

func TestSummaryOfNothing(t *testing.T) {
	book := readBack(t, func(w io.Writer) error { return exporter.Summary(w, nil) })
	if text := book.text("Summary"); !strings.Contains(text, "0 problems") {
		t.Error(text)
	}
}

func TestFollowComparesLikeWithLike(t *testing.T) {
	failed := exporter.NewSummaryRow(exporter.Failure("a.csv", "", nil, nil))
	failed.Follow(rowCosting(t, 10))
	mended := rowCosting(t, 12)
	if mended.Follow(failed); !slices.Equal(mended.Previous, []float64{100}) || mended.PreviousStatus != engine.Failed {
		t.Errorf("after a failure: %+v", mended)
	}
	maximised := exporter.NewSummaryRow(analyze(t, cannery(), engine.Options{Maximize: true}))
	if maximised.Follow(mended); maximised.Previous != nil {
		t.Errorf("a maximum is compared with a minimum: %+v", maximised)
	}
}

func TestSummaryRowSurvivesJSON(t *testing.T) {
	eachResult(t, func(t *testing.T, r *engine.Result) {
		row := exporter.NewSummaryRow(r)
		stored, err := json.Marshal(row)
		must(t, err)
		var again exporter.SummaryRow
		must(t, json.Unmarshal(stored, &again))
		if diff := cmp.Diff(row, again); diff != "" {
			t.Error(diff)
		}
	})
}
