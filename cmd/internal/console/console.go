// Package console shows a batch to whoever ran it: answers on standard output, progress and logs on standard error.
package console

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"runtime"
	"sync"
	"syscall"

	"golang.org/x/term"

	"github.com/greyhaul/greyhaul/cmd/internal/batch"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter"
)

// Style says what to show.
type Style struct {
	// JSON puts lines of JSON on standard output, and nothing else.
	JSON bool
	// Quiet leaves out progress and all but warnings and errors.
	Quiet bool
	// LogFormat is "text", "json", or empty for text unless someone is watching a terminal.
	LogFormat string
	// Service marks a command that runs until stopped, whose log is wanted on a terminal too.
	Service bool
}

// Console implements [batch.Observer]. Close it before the program ends.
type Console struct {
	Log *slog.Logger

	style     Style
	stdout    *output
	stderr    io.Writer
	terminal  bool // standard error is one
	discarded bool // standard output is the null device

	screen   sync.Mutex // held while writing to either stream, or to the bar
	buffer   *bufio.Writer
	progress *progress
}

// New returns a console on the two streams.
func New(stdout, stderr io.Writer, style Style) *Console {
	file, isFile := stderr.(*os.File)
	return newConsole(stdout, stderr, style, isFile && term.IsTerminal(int(file.Fd())))
}

func newConsole(stdout, stderr io.Writer, style Style, terminal bool) *Console {
	c := &Console{style: style, stdout: &output{to: stdout}, stderr: stderr, terminal: terminal, discarded: isNullDevice(stdout)}
	c.buffer = bufio.NewWriterSize(c.stdout, 64<<10)
	options := &slog.HandlerOptions{Level: slog.LevelInfo}
	if style.Quiet || (terminal && style.LogFormat == "" && !style.Service) {
		options.Level = slog.LevelWarn
	}
	if style.LogFormat == "json" {
		c.Log = slog.New(slog.NewJSONHandler(logWriter{c}, options))
	} else {
		c.Log = slog.New(slog.NewTextHandler(logWriter{c}, options))
	}
	c.progress = startProgress(c, terminal && !style.Quiet && style.LogFormat != "json")
	return c
}

// isNullDevice takes any device that is no terminal for it, since Windows cannot compare devices.
func isNullDevice(w io.Writer) bool {
	file, isFile := w.(*os.File)
	if !isFile {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && !term.IsTerminal(int(file.Fd()))
}

// logWriter keeps a line of the log from running into the progress bar.
type logWriter struct{ *Console }

func (w logWriter) Write(line []byte) (int, error) {
	w.screen.Lock()
	defer w.screen.Unlock()
	w.progress.erase()
	return w.stderr.Write(line)
}

// print writes to standard output.
func (c *Console) print(write func(io.Writer) error) error {
	c.screen.Lock()
	defer c.screen.Unlock()
	if c.progress.erase() {
		defer c.progress.redraw() // or a stream of answers would keep the bar out of sight
	}
	if err := cmp.Or(write(c.buffer), c.buffer.Flush()); err != nil {
		return fmt.Errorf("cannot print the answers: %w", err)
	}
	return nil
}

// output is a standard output whose failure does not stop the work, since the reports are still wanted.
type output struct {
	to  io.Writer
	err error
}

func (o *output) Write(p []byte) (int, error) {
	if o.err == nil {
		_, o.err = o.to.Write(p)
	}
	return len(p), nil
}

// OutputErr returns why some answers were not printed, unless their reader merely left, as head does.
func (c *Console) OutputErr() error {
	c.screen.Lock()
	defer c.screen.Unlock()
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	err := c.stdout.err
	if err == nil || errors.Is(err, syscall.EPIPE) || errors.Is(err, syscall.EBADF) ||
		(runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))) {
		return nil
	}
	return fmt.Errorf("cannot print the answers: %w", err)
}

// Close stops showing progress.
func (c *Console) Close() { c.progress.stop() }

// Expect implements [batch.Observer].
func (c *Console) Expect(files int, work int64) { c.progress.expect(files, work) }

// Finish implements [batch.Observer].
func (c *Console) Finish(file string, work int64) { c.progress.finish(file, work) }

// Stage implements [batch.Observer].
func (c *Console) Stage(file, stage string, done, total int64) {
	c.progress.enter(file, stage, done, total)
}

// Answer implements [batch.Observer].
func (c *Console) Answer(answer batch.Answer) error {
	c.logAnswer(answer)
	switch {
	case c.style.JSON:
		return c.print(answer.WriteJSON)
	case c.style.Quiet:
		return nil
	}
	return c.print(func(w io.Writer) error {
		suffix := ""
		if answer.Unchanged {
			suffix = " (unchanged)"
		}
		fmt.Fprintf(w, "%s: %s%s\n", title(answer.Path, answer.Sheet), exporter.Printable(answer.Answer), suffix)
		if errors := answer.Row.Errors; len(errors) > 1 {
			printNotes(w, "", errors[1:])
		}
		return nil
	})
}

func (c *Console) logAnswer(answer batch.Answer) {
	level, message := slog.LevelInfo, "solved"
	switch {
	case !answer.Status.HasPlan():
		level, message = slog.LevelWarn, "no plan"
	case answer.CutShort:
		level, message = slog.LevelWarn, "cut short"
	case answer.Unchanged:
		return
	}
	if !c.wantsLogOf(level) {
		return
	}
	c.Log.Log(context.Background(), level, message, "file", answer.Path, "sheet", answer.Sheet,
		"status", answer.Status, "answer", answer.Answer, "report", answer.Report)
}

// wantsLogOf reports whether a line about one problem goes to the log. One that is printed is not said twice,
// unless a log was asked for, or it is a warning and nobody will see what is printed.
func (c *Console) wantsLogOf(level slog.Level) bool {
	switch {
	case c.style.JSON, c.style.Quiet, c.style.LogFormat != "":
		return true
	case level >= slog.LevelWarn && c.discarded:
		return true
	}
	return c.style.Service && !c.terminal
}

// Conclude says how a batch ended and where its summary is.
func (c *Console) Conclude(tally batch.Tally) error {
	if tally.Summary == "" {
		return nil
	}
	for _, path := range tally.NotReached {
		if err := c.notReached(path); err != nil {
			return err
		}
	}
	c.Log.Info("finished", "problems", tally.Problems, "no_plan", tally.Problems-tally.WithPlan,
		"unchanged", tally.Unchanged, "cut_short", tally.CutShort, "files_not_reached", tally.Missed, "summary", tally.Summary)
	if c.style.JSON || c.style.Quiet {
		return nil
	}
	line := count(tally.Problems, "problem")
	if failed := tally.Problems - tally.WithPlan; failed > 0 {
		line += ", " + number(failed) + " without a plan"
	}
	if tally.Unchanged > 0 {
		line += ", " + number(tally.Unchanged) + " unchanged"
	}
	if tally.CutShort > 0 {
		line += ", " + number(tally.CutShort) + " cut short"
	}
	if tally.Missed > 0 {
		line += "; " + count(tally.Missed, "file") + " not reached"
	}
	return c.print(func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "\n%s. Summary: %s\n", line, exporter.Printable(tally.Summary))
		return err
	})
}

// notReached names a file that the deadline kept from being solved.
func (c *Console) notReached(path string) error {
	const message = "not reached before the deadline; any earlier reports are kept, and it goes first in the next run"
	printed := !c.style.JSON && !c.style.Quiet
	if c.wantsLogOf(slog.LevelWarn) {
		c.Log.Warn(message, "file", path)
	}
	if !printed {
		return nil
	}
	return c.print(func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "%s: %s\n", title(path, ""), message)
		return err
	})
}

// LogFailure logs why the run failed, unless a person at a terminal is better served by a plain line.
func (c *Console) LogFailure(err error) (logged bool) {
	if c.terminal && c.style.LogFormat == "" {
		return false
	}
	c.Log.Error(err.Error())
	return true
}

// Interrupted says that the run was stopped.
func (c *Console) Interrupted() {
	const message = "interrupted; what was finished is kept"
	if c.terminal && c.style.LogFormat == "" && !c.style.Service {
		fmt.Fprintln(logWriter{c}, "greyhaul: "+message)
		return
	}
	c.Log.Warn(message)
}

// title names a problem as "plan.xlsx [March]".
func title(path, sheet string) string {
	if sheet != "" {
		path += " [" + sheet + "]"
	}
	return exporter.Printable(path)
}

// printNotes writes errors or warnings, indented under their problem.
func printNotes(w io.Writer, prefix string, notes []model.Note) {
	for _, note := range notes {
		fmt.Fprintf(w, "  %s%s\n", prefix, exporter.Printable(note.String()))
	}
}

// count returns "1 file" or "2 files".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func number(n int) string { return model.FormatNumber(float64(n), 0) }
