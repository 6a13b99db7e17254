package batch

import (
	"fmt"
	"io"
	"os"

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
		return "Unchanged"
	case standing == waiting:
		return "May be out of date: not yet solved again"
	case isMissing(r.located(entry.Inputs[0])):
		return "From an earlier run; the input is no longer there"
	}
	return "From an earlier run; the input was not checked in this one"
}

// writeSummary lists every problem that has a report in the folder, and returns the summary's path.
func (r *run) writeSummary(standings map[string]standing) (string, error) {
	entries := r.dir.State.Entries()
	rows := make([]exporter.SummaryRow, 0, len(entries))
	for _, entry := range entries {
		note := r.note(entry, standings[entry.Key()])
		for _, problem := range entry.Problems {
			row := problem.Row
			if row.Note = note; problem.Base != "" {
				row.Report = outdir.ReportName(problem.Base)
			}
			rows = append(rows, row)
		}
	}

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
