// Package cbctest finds CBC for the tests that compare with it.
package cbctest

import (
	"os"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/cbc"
)

// Find skips the test if CBC is not installed, except in CI, where that is a failure.
func Find(t *testing.T) cbc.Solver {
	t.Helper()
	solver, err := cbc.Find("")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return solver
}
