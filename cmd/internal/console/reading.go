package console

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter"
	"github.com/greyhaul/greyhaul/importer"
)

// Reading shows what was understood of a sheet.
func (c *Console) Reading(sheet importer.Sheet) error {
	switch {
	case c.style.JSON:
		return c.print(func(w io.Writer) error { return json.NewEncoder(w).Encode(readingOf(sheet)) })
	case c.style.Quiet && len(sheet.Errors)+len(sheet.Warnings) == 0:
		return nil
	}
	return c.print(func(w io.Writer) error {
		fmt.Fprintln(w, title(sheet.File, sheet.Name))
		if sheet.Skipped != "" {
			fmt.Fprintf(w, "  skipped: %s\n", exporter.Printable(sheet.Skipped))
		}
		if sheet.Problem != nil && !c.style.Quiet {
			for line := range strings.Lines(exporter.Describe(sheet.Problem)) {
				fmt.Fprint(w, "  ", line)
			}
			for _, setting := range sheet.Settings {
				fmt.Fprintf(w, "  setting: %s = %s\n", setting.Name, exporter.Printable(setting.Value))
			}
		}
		printNotes(w, "error: ", sheet.Errors)
		printNotes(w, "warning: ", sheet.Warnings)
		return nil
	})
}

// reading is a line of `check --json`.
type reading struct {
	File         string      `json:"file"`
	Sheet        string      `json:"sheet"`
	Status       string      `json:"status"`
	Errors       []note      `json:"errors"`
	Warnings     []note      `json:"warnings"`
	Reason       string      `json:"reason,omitempty"`
	Sources      int         `json:"sources,omitempty"`
	Destinations int         `json:"destinations,omitempty"`
	Lanes        int         `json:"lanes,omitempty"`
	Ranges       []cellRange `json:"ranges,omitempty"`
}

type note struct {
	Cell    string `json:"cell"`
	Message string `json:"message"`
}

type cellRange struct {
	Role  string `json:"role"`
	Sheet string `json:"sheet"`
	Cells string `json:"cells"`
}

func readingOf(sheet importer.Sheet) reading {
	r := reading{File: sheet.File, Sheet: sheet.Name, Status: "error", Errors: notes(sheet.Errors), Warnings: notes(sheet.Warnings), Reason: sheet.Skipped}
	if sheet.Skipped != "" {
		r.Status = "skipped"
	}
	if p := sheet.Problem; p != nil {
		r.Status, r.Sources, r.Destinations, r.Lanes = "ok", len(p.Sources), len(p.Destinations), p.Lanes.Len()
		for _, read := range p.Origin.Ranges {
			r.Ranges = append(r.Ranges, cellRange(read))
		}
	}
	return r
}

func notes(list []model.Note) []note {
	converted := make([]note, len(list))
	for i, n := range list {
		converted[i] = note{n.Cell, n.Message}
	}
	return converted
}
