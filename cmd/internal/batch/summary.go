package batch

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	"github.com/greyhaul/greyhaul/exporter"
)

// standing is what a run knows of an entry.
type standing int

const (
	elsewhere standing = iota // not among this run's inputs
	waiting
	missed // waiting, when the deadline came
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
	case standing == missed:
		return "May be out of date: not reached before the deadline, so it goes first in the next run"
	case isMissing(r.located(entry.Inputs[0])):
		return "From an earlier run; the input is no longer there"
	}
	return "From an earlier run; the input was not checked in this one"
}

// missedRows owns up to the new files that a run did not get to, of which the state knows nothing.
func (r *run) missedRows(tasks []*task, late bool) (rows []exporter.SummaryRow) {
	reason := errors.New("the run was stopped before this file was solved: run again")
	if late {
		reason = errors.New("not reached before the deadline: it goes first in the next run")
	}
	var current map[string]*inputs.Unit
	if listing := r.listing.Load(); listing != nil {
		current = r.unitsByKey(listing)
	}
	for _, t := range tasks {
		if current != nil && current[t.key] == nil {
			continue // it has since been joined with other files
		}
		if entry := r.dir.State.Get(t.key); entry == nil || len(entry.Problems) == 0 {
			rows = append(rows, job.Unreported(t.Name, "", reason).Row)
		}
	}
	return rows
}

// writeSummary lists the rows and every problem in the state, and returns the summary's path.
func (r *run) writeSummary(ctx context.Context, standings map[string]standing, rows []exporter.SummaryRow) (string, error) {
	entries := r.dir.State.Entries()
	rows = slices.Grow(rows, len(entries))
	shipments := make([]outdir.File, len(rows), cap(rows))
	for _, entry := range entries {
		note := r.note(entry, standings[entry.Key()])
		for _, problem := range entry.Problems {
			row := problem.Row
			if row.Note = sentences(note, cutShortNote(problem), unfilledNote(problem), r.keptNote(problem)); problem.Base != "" {
				row.Report = outdir.ReportName(problem.Base)
			}
			stored, _ := entry.File(outdir.ShipmentsName(problem.Base))
			rows, shipments = append(rows, row), append(shipments, stored)
		}
	}

	tables := r.folderTables(rows, shipments)
	workbook := folderFile{"summary", ".xlsx", outdir.IsSummary, func(w io.Writer) error { return exporter.Summary(w, rows) }}
	return r.replaceFolderFiles(ctx, append([]folderFile{workbook}, tables...))
}

func cutShortNote(problem outdir.Problem) string {
	if !problem.CutShort {
		return ""
	}
	return "Cut short by the time limit: the report says what is missing, and the next run tries again"
}

// keptNote says where the files are that a problem's own have displaced, for as long as they are there.
func (r *run) keptNote(problem outdir.Problem) string {
	kept := slices.DeleteFunc(slices.Clone(problem.Kept), func(name string) bool { return isMissing(r.dir.Path(name)) })
	if len(kept) == 0 {
		return ""
	}
	return "What someone else had saved in its place is kept as " + strings.Join(kept, " and ")
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(sentence string) bool { return sentence == "" }), ". ")
}
