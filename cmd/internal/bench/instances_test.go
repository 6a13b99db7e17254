package main

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer"
)

// The peers take only balanced problems in which all demand can be met.
func TestEveryFamilyShipsAllItsSupply(t *testing.T) {
	for _, c := range slices.Concat(freightFamilies, otherFamilies) {
		r, err := engine.Analyze(t.Context(), c.family(seeded(1), 49, 49).problem(uncertain.Exact), engine.Options{})
		if err != nil || r.Status != engine.Optimal {
			t.Fatalf("%s: %+v, %v", c.name, r, err)
		}
		for i, balance := range r.Plan.Sources {
			if balance.Left[0] != 0 {
				t.Errorf("%s: source %d keeps %v", c.name, i, balance.Left)
			}
		}
	}
}

func TestFilesReadBack(t *testing.T) {
	for name, write := range map[string]func(io.Writer) error{
		"a.xlsx": uniform(seeded(1), 6, 6).writeWorkbook,
		"b.csv":  towns(seeded(1), 3, 12).writeTriangles,
		"a.csv":  func(w io.Writer) error { return writeUniformCSV(w, 6) },
	} {
		var data bytes.Buffer
		if err := write(&data); err != nil {
			t.Fatal(err)
		}
		sheet := importer.Read(t.Context(), []importer.File{{Name: name, Data: data.Bytes()}}, importer.Options{})[0]
		if sheet.Problem == nil || sheet.Problem.Lanes.Len() != 36 {
			t.Errorf("%s: %+v", name, sheet)
		}
	}
}
