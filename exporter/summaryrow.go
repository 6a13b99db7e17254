package exporter

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// SummaryRow is one problem, or one failed file, in a summary. It is small, and can be stored as JSON.
type SummaryRow struct {
	File  string `json:"file"`
	Sheet string `json:"sheet,omitempty"`
	// Report is the report's path from the summary, with slashes; empty for no link.
	Report string `json:"report,omitempty"`
	// Solved is when the result was made, and Note any remark on it. Both are the caller's to set.
	Solved time.Time `json:"solved,omitzero"`
	Note   string    `json:"note,omitempty"`

	Status engine.Status `json:"status"`
	Errors []model.Note  `json:"errors,omitempty"`
	// Warnings is how many the report has.
	Warnings int `json:"warnings,omitempty"`

	// Objective names the first objective, and Total is a valid plan's total of it at each level.
	Objective string    `json:"objective,omitempty"`
	Total     []float64 `json:"total,omitempty"`
	// Shortage is the plan's largest over the levels, if it has one.
	Shortage *float64 `json:"shortage,omitempty"`
	Best     *float64 `json:"best,omitempty"`
	Worst    *float64 `json:"worst,omitempty"`
	Proven   bool     `json:"proven,omitempty"`
	// SeveralObjectives says that the plan weighs others too, while Best and Worst are for the first alone.
	SeveralObjectives bool `json:"several_objectives,omitempty"`
	// UnmetShare is the share of simulated draws that miss demand or a floor.
	UnmetShare *float64 `json:"unmet_share,omitempty"`

	// LeftOut names the parts of the input that were not read, and may change the answer.
	LeftOut string `json:"left_out,omitempty"`
	// Headline is the total that the report leads with, if that is not Total mid-range. Budget holds the ends of its range for a budget.
	Headline *float64  `json:"headline,omitempty"`
	Budget   []float64 `json:"budget,omitempty"`
	// Booked says that those two are a booking's, which the other figures do not describe.
	Booked bool `json:"booked,omitempty"`

	// Previous and PreviousStatus are set by [SummaryRow.Follow].
	Previous       []float64     `json:"previous,omitempty"`
	PreviousStatus engine.Status `json:"previous_status,omitempty"`

	// Saving is what the plan gains on today's shipments, if the two can be compared.
	Saving *float64 `json:"saving,omitempty"`
}

// NewSummaryRow returns a result's row, with the file and sheet of its problem's origin.
func NewSummaryRow(r *engine.Result) SummaryRow {
	const mostErrors = 100 // the report lists the rest
	row := SummaryRow{Status: r.Status, Errors: slices.Clone(r.Errors[:min(len(r.Errors), mostErrors)]), Warnings: len(report.Warnings(r))}
	if more := len(r.Errors) - mostErrors; more > 0 {
		row.Errors = append(row.Errors, model.Note{Message: "the report lists " + words.Count(more, "more fault")})
	}
	if r.Problem != nil {
		row.File, row.Sheet = r.Problem.Origin.File, r.Problem.Origin.Sheet
		row.LeftOut = strings.Clone(report.LeftOut(r.Problem))
	}
	if !r.Status.HasPlan() || r.Plan == nil {
		return row
	}
	row.Objective, row.Total = report.ObjectiveLabel(r.Problem), slices.Clone(r.Plan.Totals[0])
	var headline float64
	if headline, row.Budget = report.Headline(r); words.Tidy(headline) != words.Tidy(report.Middle(row.Total)) {
		row.Headline = &headline
	}
	row.SeveralObjectives, row.Booked = len(r.Problem.Objectives) > 1, r.Booking != nil
	if short := slices.Max(r.Plan.Shortage); short > 0 {
		row.Shortage = &short
	}
	if r.Range != nil && r.Range.Empty == "" && r.Problem.Levels() > 1 {
		row.Best, row.Worst, row.Proven = finite(r.Range.Best), finite(r.Range.Worst), r.Range.Proven
	}
	if r.Simulation != nil && r.Simulation.Draws > 0 {
		row.UnmetShare = new(r.Simulation.UnmetShare())
	}
	if b := r.Baseline; b != nil && b.Saving != nil {
		row.Saving = finite(*b.Saving)
	}
	return row
}

// finite returns nil for no limit, which JSON cannot store.
func finite(v float64) *float64 {
	if math.IsInf(v, 0) {
		return nil
	}
	return &v
}

// Follow records the same problem's previous row, so that the summary shows the change.
// If that row had no plan, the last total before it is carried on. A total of another objective is not.
func (row *SummaryRow) Follow(previous SummaryRow) {
	row.PreviousStatus, row.Previous = previous.Status, previous.Total
	if previous.Total == nil {
		row.Previous = previous.Previous
	}
	if row.Total == nil {
		row.Objective = previous.Objective
	} else if row.Objective != previous.Objective {
		row.Previous = nil
	}
}

func (row *SummaryRow) budget(end int) *float64 {
	if len(row.Budget) != 2 {
		return nil
	}
	return &row.Budget[end]
}

// end returns a level of an uncertain total.
func (row *SummaryRow) end(level int) *float64 {
	if len(row.Total) < 2 {
		return nil
	}
	return &row.Total[level]
}

func middle(levels []float64) *float64 {
	if len(levels) == 0 {
		return nil
	}
	return new(report.Middle(levels))
}

func (row *SummaryRow) change() *float64 {
	if len(row.Total) == 0 || len(row.Previous) == 0 {
		return nil
	}
	now, before := words.Tidy(report.Middle(row.Total)), words.Tidy(report.Middle(row.Previous))
	return new(report.Difference(now, before))
}

func (row *SummaryRow) relativeChange() *float64 {
	change := row.change()
	if change == nil || report.Middle(row.Previous) == 0 {
		return nil
	}
	return new(*change / math.Abs(report.Middle(row.Previous)))
}
