package exporter

import (
	"io"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
	"github.com/greyhaul/greyhaul/exporter/internal/xlsx"
)

// Snapshot is what a later report needs of a result to say what has changed.
// It is a few kilobytes at most, and can be stored as JSON.
type Snapshot struct {
	// Solved is when the result was made. It is the caller's to set, and may stay zero.
	Solved time.Time `json:"solved,omitzero"`
	report.Figures
}

// NewSnapshot returns the snapshot of a result, or nil if it has no valid plan.
func NewSnapshot(r *engine.Result) *Snapshot {
	if !r.Status.HasPlan() || r.Plan == nil {
		return nil
	}
	return &Snapshot{Figures: report.FiguresOf(r)}
}

// SnapshotOfRow returns a snapshot with a total and no lanes, or nil if the row has never had a plan.
func SnapshotOfRow(row SummaryRow) *Snapshot {
	switch {
	case len(row.Total) > 0:
		return &Snapshot{Solved: row.Solved, Figures: report.Figures{Objective: row.Objective, MidRange: report.Middle(row.Total)}}
	case len(row.Previous) > 0:
		return &Snapshot{Figures: report.Figures{Objective: row.Objective, MidRange: report.Middle(row.Previous)}}
	}
	return nil
}

// WorkbookSince is like [Workbook], and also says what has changed since the previous result, unless that is nil.
func WorkbookSince(w io.Writer, r *engine.Result, previous *Snapshot) error {
	var last *report.LastRun
	if previous != nil {
		last = &report.LastRun{Figures: previous.Figures, Solved: previous.Solved}
	}
	return xlsx.Write(w, report.Book(r, last), "greyhaul report")
}
