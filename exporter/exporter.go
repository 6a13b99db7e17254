// Package exporter turns a result into a workbook, CSV tables, a line of JSON or
// a line for the terminal. It solves nothing, and the same result gives the same bytes.
package exporter

import (
	"io"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Workbook writes the report of a result as XLSX. If the result has no valid
// plan, the report says so first and says why.
func Workbook(w io.Writer, r *engine.Result) error {
	return WorkbookSince(w, r, nil)
}

// Failure returns the result of a file or sheet that could not be read or solved.
// Every function of this package takes it like any other.
func Failure(file, sheet string, errors, warnings []model.Note) *engine.Result {
	problem := &model.Problem{Origin: model.Origin{File: file, Sheet: sheet}}
	return &engine.Result{Problem: problem, Status: engine.Failed, Errors: errors, Warnings: warnings}
}

// Answer returns a result in one printable line, like "cost 1,250 on 6 lanes".
func Answer(r *engine.Result) string { return report.Answer(r) }

// Describe returns what a problem holds and where it was read from, in printable lines that each end in a newline.
func Describe(p *model.Problem) string { return report.Describe(p) }

// Printable returns text on one line, with a visible stand-in for each character that could steer a terminal.
func Printable(text string) string { return words.Line(text) }
