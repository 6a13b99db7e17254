package main

import (
	"path/filepath"
	"strings"
	"testing"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

// The As read sheet of a failed report repeats a table, beside row numbers that could pass for a part of it.
func TestAFailedReportIsNotSolved(t *testing.T) {
	input := filepath.Join(t.TempDir(), "rates.csv")
	kit.Write(t, input, "Cost,Cork,Oslo,Supply,Toll\nLeeds,1,2,50,7\nYork,3,4,50,9\nDemand,30,40\n")
	const noPlan = 3
	report := kit.Without(t, solveToJSON(t, noPlan, input, "--strict"))[0]["report"].(string)
	if line := solveToJSON(t, noPlan, report); !strings.Contains(line, "a report with no Input sheet") {
		t.Error(line)
	}
}
