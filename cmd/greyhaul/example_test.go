package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

// A file of discounts whose name says so is read first, when nothing is yet known of the exports beside it.
func TestDiscountsJoinAFolderOfExports(t *testing.T) {
	for _, name := range []string{"discounts.csv", "terms.csv"} {
		dir := t.TempDir()
		kit.Must(t, os.CopyFS(dir, os.DirFS(filepath.Join(samples, "pet-food"))))
		kit.Write(t, filepath.Join(dir, name), "Where,From quantity (t),Discount\nLleida plant -> Martorell depot,10,50%\n")
		all := kit.Without(t, solveToJSON(t, exitOK, dir))
		if len(all) != 1 {
			t.Fatalf("with %s there are %d problems, want 1", name, len(all))
		}
		const want = 202589.400 // by HiGHS, with that lane at half its rate
		if got := all[0]["plan"].(map[string]any)["total"].([]any)[0].(float64); math.Abs(got-want) > 0.005 {
			t.Errorf("with %s the total is %v, want %v", name, got, want)
		}
	}
}
