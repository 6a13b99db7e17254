package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	"github.com/greyhaul/greyhaul/exporter"
)

// standing is what a run knows of an entry.
type standing int

const (
	elsewhere standing = iota // not among this run's inputs
	waiting
	unchanged
	solved
)

func (f *finished) standing() standing {
	switch {
	case f == nil:
		return waiting
	case f.unchanged:
		return unchanged
	}
	return solved
}

func (r *run) note(entry *outdir.Entry, standing standing) string {
	switch {
	case standing == solved:
		return ""
	case standing == unchanged:
		return "The input has not changed since it was solved"
	case standing == waiting:
		return "May be out of date: not yet solved again"
	case isMissing(r.located(entry.Inputs[0])):
		return "From an earlier run; the input is no longer there"
	}
	return "From an earlier run; the input was not checked in this one"
}

// missedRows owns up to the new files that a run did not get to, of which the state knows nothing.
func (r *run) missedRows(tasks []*task) (rows []exporter.SummaryRow) {
	for _, t := range tasks {
		if entry := r.dir.State.Get(t.key); entry == nil || len(entry.Problems) == 0 {
			rows = append(rows, job.Unreported(t.Name, "", errors.New("the run was stopped before this file was solved: run again")).Row)
		}
	}
	return rows
}

// writeSummary lists the rows and every problem in the state, and returns the summary's path.
func (r *run) writeSummary(standings map[string]standing, rows []exporter.SummaryRow) (string, error) {
	entries := r.dir.State.Entries()
	rows = slices.Grow(rows, len(entries))
	shipments := make([]outdir.File, len(rows), cap(rows))
	for _, entry := range entries {
		note := r.note(entry, standings[entry.Key()])
		for _, problem := range entry.Problems {
			row := problem.Row
			if row.Note = note; problem.Base != "" {
				row.Report = outdir.ReportName(problem.Base)
			}
			stored, _ := entry.File(outdir.ShipmentsName(problem.Base))
			rows, shipments = append(rows, row), append(shipments, stored)
		}
	}

	path, err := r.writeSummaryWorkbook(rows)
	return path, cmp.Or(err, r.writeFolderTables(rows, shipments))
}

func (r *run) writeSummaryWorkbook(rows []exporter.SummaryRow) (string, error) {
	name := outdir.SummaryName(1)
	for choice := 2; !r.maySummarize(name); choice++ {
		name = outdir.SummaryName(choice)
	}
	if err := r.dir.Replace(name, func(w io.Writer) error { return exporter.Summary(w, rows) }); err != nil {
		return "", fmt.Errorf("cannot replace %s, which is now out of date: %w; close it if it is open in Excel, or make room on the disk",
			r.dir.Path(name), err)
	}
	if old := r.dir.State.Summary(); old != name && !r.listing.Load().IsInput(old) && outdir.IsSummary(r.dir.Path(old)) {
		_ = r.Disk.Remove(r.dir.Path(old))
	}
	return r.dir.Path(name), r.dir.State.SetSummary(name)
}

// maySummarize reports whether the summary can take a name without harm to an input or to someone else's workbook.
func (r *run) maySummarize(name string) bool {
	path := r.dir.Path(name)
	if r.listing.Load().IsInput(name) {
		return false
	}
	if _, err := os.Lstat(path); err != nil {
		return true
	}
	return outdir.IsSummary(path) || (name == r.dir.State.Summary() && !outdir.IsWholeWorkbook(path))
}
