package exporter_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter"
)

func jsonLine(t *testing.T, run exporter.Run, r *engine.Result) []byte {
	t.Helper()
	var body, line bytes.Buffer
	must(t, exporter.JSONBody(&body, r))
	must(t, exporter.JSONLine(&line, run, &body))
	if bytes.IndexByte(line.Bytes(), '\n') != line.Len()-1 {
		t.Fatalf("not one line: %s", &line)
	}
	return line.Bytes()
}

func TestJSONAgreesWithTheResult(t *testing.T) {
	eachResult(t, func(t *testing.T, r *engine.Result) {
		var got struct {
			Status engine.Status
			Plan   struct {
				Total, Shortage []float64
				Lanes           []struct {
					From, To string
					Quantity []float64
				}
			}
			Objectives  []struct{ Sense string }
			Range       struct{ Best, Worst *float64 }
			Sensitivity struct{ Lanes []struct{ Min, Max *float64 } }
		}
		must(t, json.Unmarshal(jsonLine(t, exporter.Run{}, r), &got))
		same := func(what string, got, want []float64) {
			if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-11, 1e-11)); diff != "" {
				t.Errorf("%s: %s", what, diff)
			}
		}
		if got.Status != r.Status || (got.Objectives[0].Sense == "max") != r.Problem.Maximizes(0) || len(got.Plan.Lanes) != len(r.Plan.Shipments) {
			t.Fatalf("got %+v", got)
		}
		same("total", got.Plan.Total, r.Plan.Totals[0])
		same("shortage", got.Plan.Shortage, r.Plan.Shortage)
		for i, lane := range got.Plan.Lanes {
			if same("quantity", lane.Quantity, r.Plan.Shipments[i].Quantity); laneOf(t, r.Problem, lane.From, lane.To) != r.Plan.Shipments[i].Lane {
				t.Errorf("shipment %d is on %s to %s", i, lane.From, lane.To)
			}
		}
		if r.Range != nil && r.Range.Empty == "" {
			same("range", []float64{*got.Range.Best, *got.Range.Worst}, []float64{r.Range.Best, r.Range.Worst})
		} else if got.Range.Best != nil {
			t.Error("there is a best case with no scenario")
		}
		for lane := 0; r.Sensitivity != nil && lane < r.Problem.Lanes.Len(); lane++ {
			g, want := got.Sensitivity.Lanes[lane], r.Sensitivity.Lanes.At(lane)
			same("rate range", []float64{orElse(g.Min, math.Inf(-1)), orElse(g.Max, math.Inf(1))}, []float64{want.Min, want.Max})
		}
	})
}

func orElse(v *float64, missing float64) float64 {
	if v == nil {
		return missing
	}
	return *v
}

func TestJSONOfAFailure(t *testing.T) {
	r := exporter.Failure("a.csv", "", []model.Note{{Cell: "C4", Message: "say \"x\"\n"}}, nil)
	got := string(jsonLine(t, exporter.Run{File: "a.csv", Read: 1500 * time.Microsecond}, r))
	want := `{"file":"a.csv","sheet":"","report":null,"seconds":{"read":0.0015,"solve":0,"range":0,"simulate":0,"sensitivity":0,"write":0},` +
		`"status":"error","errors":[{"cell":"C4","message":"say \"x\"\n"}],"warnings":[],"unread":[],"unit":null,"periods":[],"plan":null,"central":null,"gap":null,` +
		`"choices":null,"booking":null,"limits":[],"cut_short":false,"omitted":[],"saved_plan":null,` +
		`"objectives":[],"payoff":[],"frontier":[],"frontier_partial":false,"methods":[],"scenarios":[],"scenarios_base":null,"baseline":null,"serving":[],"serving_unassigned":null,"range":null,"simulation":null,"sensitivity":null}` + "\n"
	if got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestJSONLineRefusesWhatIsNoBody(t *testing.T) {
	for _, body := range []string{"", "{", "{}", "null"} {
		var line bytes.Buffer
		if err := exporter.JSONLine(&line, exporter.Run{}, strings.NewReader(body)); err == nil || line.Len() > 0 {
			t.Errorf("%q gave %q and %v", body, &line, err)
		}
	}
}

func csvRecords(t *testing.T, r *engine.Result, name string) [][]string {
	t.Helper()
	tables := exporter.CSVTables(r)
	i := slices.IndexFunc(tables, func(table exporter.CSVTable) bool { return table.Name == name })
	if i < 0 {
		t.Fatalf("there is no table %q", name)
	}
	var text strings.Builder
	must(t, tables[i].Write(&text))
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(text.String(), "\ufeff"))).ReadAll()
	must(t, err)
	return records
}

func TestEveryCSVTableIsRectangular(t *testing.T) {
	eachResult(t, func(t *testing.T, r *engine.Result) {
		seen := map[string]bool{}
		for _, table := range exporter.CSVTables(r) {
			if seen[table.Name] {
				t.Errorf("two tables are named %q", table.Name)
			}
			seen[table.Name] = true
			csvRecords(t, r, table.Name)
		}
		if rows := len(csvRecords(t, r, "input-lanes")) - 1; rows != r.Problem.Lanes.Len() {
			t.Errorf("%d lanes, want %d", rows, r.Problem.Lanes.Len())
		}
	})
}

func TestCSVDisarmsFormulasButNotNumbers(t *testing.T) {
	p := exactProblem([]float64{10}, []float64{0.1, 3, 1}, -3, 2, 1)
	p.Sources[0].Name, p.Destinations[0].Name, p.Destinations[1].Name, p.Destinations[2].Name = "=1+1", "\t@SUM(A1)", "-2", "a,\"b\""
	want := [][]string{
		{"From", "To", "Units", "Rate", "Cost"},
		{"'=1+1", "' @SUM(A1)", "0.1", "-3", "-0.3"},
		{"'=1+1", "'-2", "3", "2", "6"},
		{"'=1+1", `a,"b"`, "1", "1", "1"},
	}
	if diff := cmp.Diff(want, csvRecords(t, analyze(t, p, engine.Options{}), "allocation")); diff != "" {
		t.Error(diff)
	}
}
