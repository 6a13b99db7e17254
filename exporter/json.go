package exporter

import (
	"io"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/jsonout"
)

// Run holds the keys of a JSON line that depend on where and when a problem was solved.
type Run struct {
	// Report is the workbook's path, or empty if none was written.
	File, Sheet, Report string
	Read, Write         time.Duration
	Timing              engine.Timing
}

// JSONBody streams a result as one JSON object, without the keys of a [Run], so that it can be stored.
// It lists every open lane, at about 100 bytes each.
func JSONBody(w io.Writer, r *engine.Result) error { return jsonout.Body(w, r) }

// JSONLine writes a run's keys and a body from [JSONBody] as one object on a line of its own.
func JSONLine(w io.Writer, run Run, body io.Reader) error {
	return jsonout.Line(w, jsonout.Run(run), body)
}
