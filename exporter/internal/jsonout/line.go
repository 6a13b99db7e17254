package jsonout

import (
	"errors"
	"io"
	"time"

	"github.com/greyhaul/greyhaul/engine"
)

// Run holds the keys of a line that depend on where and when a problem was solved.
type Run struct {
	File, Sheet, Report string
	Read, Write         time.Duration
	Timing              engine.Timing
}

// Line writes the run's keys and then those of a body, as one object on a line.
func Line(out io.Writer, run Run, body io.Reader) error {
	var start [2]byte
	if _, err := io.ReadFull(body, start[:]); err != nil || string(start[:]) != `{"` {
		return errors.Join(errors.New("the stored result is not a JSON object"), err)
	}
	w := writer{out: out, pending: []byte{'{'}}
	w.text("file", run.File)
	w.text("sheet", run.Sheet)
	w.textOrNull("report", run.Report)
	w.object("seconds", func() {
		w.number("read", run.Read.Seconds())
		w.number("solve", run.Timing.Solve.Seconds())
		w.number("range", run.Timing.Range.Seconds())
		w.number("simulate", run.Timing.Simulate.Seconds())
		w.number("sensitivity", run.Timing.Sensitivity.Seconds())
		w.number("write", run.Write.Seconds())
	})
	w.raw("", `"`)
	if err := w.flush(); err != nil {
		return err
	}
	if _, err := io.Copy(out, body); err != nil {
		return err
	}
	_, err := io.WriteString(out, "\n")
	return err
}
