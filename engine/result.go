package engine

import (
	"io"
	"time"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Status says what kind of answer a problem has.
type Status string

// The statuses. The first three have a valid plan.
const (
	Optimal    Status = "optimal"    // proven best
	Feasible   Status = "feasible"   // valid, but not proven best
	Short      Status = "short"      // valid, but some demand is not met
	Infeasible Status = "infeasible" // a floor cannot be met
	Invalid    Status = "invalid"    // the chosen method gave no valid plan
	Failed     Status = "error"      // the input could not be read or solved
)

// HasPlan reports whether the status comes with a valid plan.
func (s Status) HasPlan() bool { return s == Optimal || s == Feasible || s == Short }

// Result is the analysis of one problem. A part that does not apply is nil.
type Result struct {
	// Problem is the problem as solved, with the options' sense and bands applied.
	// What its statuses close has no room and no charges here.
	Problem *model.Problem
	// Given is Problem with the numbers of what is closed. It is the same problem if nothing is.
	Given *model.Problem
	// Options holds the options as given, with the defaults filled in.
	Options Options
	Status  Status
	// Errors says why there is no valid plan.
	Errors   []model.Note
	Warnings []model.Note

	// Plan is the chosen method's plan. Under the status Invalid it must not be shipped.
	Plan       *model.Plan
	Objectives []result.Objective
	// Central is the optimal plan at central values, with one level. Sensitivity is about this plan.
	Central *model.Plan
	Gap     *result.Gap
	Saved   *result.SavedPlan

	TradeOff    *result.TradeOff
	Range       *result.Range
	Simulation  *result.Simulation
	Sensitivity *result.Sensitivity
	// Methods holds the exact method first and then each published one that fits; it is empty if none does.
	Methods []result.Method
	Steps   []result.Steps

	// Choices is set when the problem has places to open or other choices.
	Choices *result.Choices
	Booking *result.Booking
	// WhatIfs is set if the problem has scenarios, and Baseline if it has shipments of today. Serving is set with Central.
	WhatIfs  *result.WhatIfs
	Baseline *result.Baseline
	Serving  *result.Serving
	// Limits has an entry for each bound of each of the problem's limits, in each period in which it counts.
	Limits []result.Limit
	// Omitted lists the stages that cannot honour one of the problem's features, or had no time. Each has a warning too.
	Omitted []result.Omission
	// CutShort is set if [Options.Deadline] ended a search or the draws, or left a stage out. Warnings of the kind
	// [model.NoteCutShort] say which. All that such a result says is true, but another run may say more.
	CutShort bool
	// MPS writes the mixed-integer program. It is set under [Options.MPS].
	MPS func(io.Writer) error

	Timing Timing
}

// Timing is how long each stage took. It is the only part that varies between runs, unless the result is cut short.
type Timing struct{ Solve, Range, Simulate, Sensitivity time.Duration }
