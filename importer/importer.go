// Package importer reads transportation problems from Excel workbooks and CSV
// files, in the layouts that people make for themselves. Where a sheet can be
// read in two ways it says so, with the cell and the fix, and does not guess.
package importer

import (
	"cmp"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/delimited"
)

// File is an input file.
type File struct {
	// Name is a slash-separated path, as it is shown to the user.
	Name string
	Data []byte
}

// Options steers the reading. The zero value asks for the defaults.
type Options struct {
	// Encoding names the encoding of CSV files that have no byte-order mark. If empty, it is detected.
	Encoding string
	Limits   Limits
	// Strict makes a suspect part an error.
	Strict bool
	// Balanced makes an objective of a distance or a transit time beside the costs, which is otherwise only reported.
	Balanced bool
	// Distances gives the lanes their distances even if the input sets no maximum, so that the engine's options can.
	Distances bool
	// PlanFor chooses among dated orders and shipments, in place of the setting "Plan for": a period, a range of them, or "typical".
	PlanFor string `json:",omitempty"`
	// Explain asks for [Sheet.Explanation].
	Explain bool
	// Fill asks for [Sheet.Fill], as the setting "fill, yes" does.
	Fill bool `json:",omitempty"`
	// Together says that the files are one input, whatever their formats, as those of a set from [Join] are.
	Together bool `json:",omitempty"`
	// KeptOut names, with slashes between them, the files that are not to be read but warned of. [Set.Options] sets both.
	KeptOut string `json:",omitempty"`
}

// Limits bounds what is read. A field of zero takes its value from [DefaultLimits].
type Limits struct {
	// FileBytes bounds a file's size.
	FileBytes int64
	// UnzippedBytes bounds a workbook's size once it is unpacked.
	UnzippedBytes int64
	// Cells bounds the filled cells of one sheet.
	Cells int64
}

// DefaultLimits returns 512 MB a file, 2 GB unzipped and 30 million filled cells a sheet.
func DefaultLimits() Limits {
	return Limits{FileBytes: 512 << 20, UnzippedBytes: 2 << 30, Cells: 30_000_000}
}

func (l Limits) withDefaults() Limits {
	d := DefaultLimits()
	return Limits{cmp.Or(l.FileBytes, d.FileBytes), cmp.Or(l.UnzippedBytes, d.UnzippedBytes), cmp.Or(l.Cells, d.Cells)}
}

// Sheet is the outcome for one problem, one sheet without a problem, or one file that failed.
// Exactly one of Problem, Errors and Skipped is set.
type Sheet struct {
	// File is the name of the file that holds the rates.
	File string
	// Name is the sheet's name; it is empty for a CSV file and for a file that failed.
	// Where a sheet holds several problems, each one's first cell is added, as in "Rates A12".
	Name    string
	Problem *model.Problem
	// Settings are valid for [engine.Options.Set]. The workbook's come first, and the sheet's own last.
	Settings         []engine.Setting
	Errors, Warnings []model.Note
	// Skipped says why a sheet with no problem of its own was passed over.
	Skipped string
	// Unread and AsRead are set whatever the outcome. A problem has the same in its [model.Origin].
	Unread []model.Unread
	AsRead []model.SheetView
	// Outline is set on the first Sheet of the files that are read together, for [Join]. It is nil if one file has a whole problem.
	Outline *Outline
	// Explanation is set on the first Sheet of the files that are read together, if [Options.Explain] asks for it.
	Explanation *Explanation
	// Fill, if it was asked for, says which of the workbook's own cells take a plan of one level for the Problem.
	Fill func(*model.Plan) model.Filling
}

// CheckEncoding returns an error unless name is valid as [Options.Encoding].
func CheckEncoding(name string) error { return delimited.CheckEncoding(name) }
