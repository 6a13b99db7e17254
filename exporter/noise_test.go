package exporter_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter"
)

func TestOnlyTheStartOfALongSheetForLookUpIsPrinted(t *testing.T) {
	for destinations, want := range map[int]string{4: "", 400: "SensitivityInput"} {
		printed := ""
		for _, name := range reportOf(t, analyze(t, shape{sources: 3, destinations: destinations}.problem(1), engine.Options{})).GetDefinedName() {
			if name.Name == "_xlnm.Print_Area" {
				printed += name.Scope
			}
		}
		if printed != want {
			t.Errorf("with %d destinations, %q has a print area, want %q", destinations, printed, want)
		}
	}
}

func TestTheTerminalGivesEachReasonOnce(t *testing.T) {
	r := analyze(t, cannery(), engine.Options{})
	r.Omitted = []result.Omission{{Stage: result.StageSensitivity, Reason: "too late"}, {Stage: result.StageBooking, Reason: "periods"}, {Stage: result.StageRange, Reason: "too late"}}
	if line := exporter.Answer(r); !strings.HasSuffix(line, "; no sensitivity and no range (too late); no booking (periods)") {
		t.Error(line)
	}
}

func TestAFirstSummaryHasNoColumnForTheChange(t *testing.T) {
	rows := []exporter.SummaryRow{exporter.NewSummaryRow(analyze(t, cannery(), engine.Options{}))}
	header, _ := readBack(t, func(w io.Writer) error { return exporter.Summary(w, rows) }).table("Summary", "File")
	if strings.Contains(fmt.Sprint(header), "Change") {
		t.Error(header)
	}
}

func TestTheMainLanesComeFromEveryStage(t *testing.T) {
	var text strings.Builder
	for i := range 9 {
		fmt.Fprintf(&text, "source|Plant %[1]d|100\nhub|Depot %[1]d\nlane|Plant %[1]d|Depot %[1]d|1\n", i)
		for j := range 2 {
			fmt.Fprintf(&text, "destination|Shop %[1]d%[2]d|%[3]d\nlane|Depot %[1]d|Shop %[1]d%[2]d|1\n", i, j, 20+i+j*10)
		}
	}
	_, rows := reportOf(t, analyze(t, networkOf(t, text.String()), engine.Options{})).table("Summary", "From", "To")
	var ends []string
	for _, row := range rows[:8] {
		ends = append(ends, row[1])
	}
	if got := strings.Join(ends, ", "); got != "Depot 8, Depot 7, Depot 6, Depot 5, Shop 81, Shop 71, Shop 61, Shop 51" {
		t.Error(got)
	}
}

func TestTheSavingIsTheLastColumnOfASummary(t *testing.T) {
	r := analyze(t, cannery(), engine.Options{})
	rows := []exporter.SummaryRow{exporter.NewSummaryRow(r)}
	r.Baseline = &result.Baseline{Saving: new(12.5)}
	rows = append(rows, exporter.NewSummaryRow(r))
	header, body := readBack(t, func(w io.Writer) error { return exporter.Summary(w, rows) }).table("Summary", "File")
	if last := len(header) - 1; header[last] != "Saving against today" || len(body[0]) > last || body[1][last] != "12.5" {
		t.Error(header, body)
	}
	var text strings.Builder
	must(t, exporter.SummaryCSV(&text, rows))
	for i, end := range []string{",report,saving", ",,", ",12.5"} {
		if line := strings.Split(text.String(), "\n")[i]; !strings.HasSuffix(line, end) {
			t.Errorf("%q does not end in %q", line, end)
		}
	}
}
