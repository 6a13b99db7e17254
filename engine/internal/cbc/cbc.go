// Package cbc solves a mixed-integer program with COIN-OR's CBC, which it runs as a separate process and without a shell.
package cbc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
)

const (
	programFile, statusFile, valuesFile = "program.mps", "status.txt", "values.bin"

	otherwise = "or use the built-in solver with --mip built-in"
	makeRoom  = "make room in the folder for temporary files"
	// grace is how long after our own deadline CBC stops by itself, should nobody be left to stop it.
	grace = 30 * time.Second
	// leastHandover is the time that CBC is given to notice its limit and write its answer, and shortestRun the least worth starting it for.
	leastHandover, shortestRun = 2 * time.Second, 100 * time.Millisecond

	// Tolerance is the share by which CBC's solutions may miss a row.
	Tolerance = 1e-5
)

// Solver is an installed CBC.
type Solver struct{ path string }

// Find returns the program at path, or the one on the PATH if that is empty.
func Find(path string) (Solver, error) {
	found, err := exec.LookPath(cmp.Or(path, "cbc"))
	if err == nil {
		found, err = filepath.Abs(found)
	}
	if err == nil {
		return Solver{found}, nil
	}
	where := "on the PATH"
	if path != "" {
		where = "at " + path
	}
	return Solver{}, fmt.Errorf("CBC was not found %s: install it (coinor-cbc on Debian and Ubuntu, cbc in Homebrew, "+
		"or github.com/coin-or/Cbc/releases for Windows), say where it is with --cbc PATH, %s", where, otherwise)
}

// Solve searches at most so many nodes. If the context has a clock, CBC is told to stop in time to hand over its best
// solution. If it does not, it is killed when the clock runs out, and has found nothing.
func (s Solver) Solve(ctx context.Context, p *mip.Program, nodes int) (mip.Solution, error) {
	if p.HasCrossedBounds() {
		return mip.Solution{Bound: math.Inf(1), Proven: true}, nil // CBC takes such a file for a damaged one
	}
	clock := effort.ClockOf(ctx)
	if clock == nil {
		var limit time.Duration
		if deadline, ok := ctx.Deadline(); ok {
			limit = time.Until(deadline) + grace
		}
		found, err := s.run(ctx, p, nodes, limit)
		return found.Solution, err
	}
	left, started := clock.Left(), time.Now()
	timed, cancel := context.WithTimeout(ctx, left)
	defer cancel()
	limit := left - max(left/10, min(left/2, leastHandover))
	if limit < shortestRun {
		clock.NoteStop()
		return nothingFound, nil
	}
	found, err := s.run(timed, p, nodes, limit)
	solution, late := found.Solution, found.stoppedOnTime || time.Since(started) >= limit
	if ctx.Err() != nil || !late {
		return solution, err
	}
	clock.NoteStop()
	// CBC may take its own time limit for a proof, or hand over a relaxed solution as a whole one.
	if err != nil || solution.X == nil || !p.Holds(solution.X, Tolerance) {
		return nothingFound, nil
	}
	if solution.Proven {
		return mip.Solution{X: solution.X, Bound: math.Inf(-1)}, nil
	}
	return solution, nil
}

var nothingFound = mip.Solution{Bound: math.Inf(-1)}

// run runs CBC, and tells it to stop after the limit unless that is 0.
func (s Solver) run(ctx context.Context, p *mip.Program, nodes int, limit time.Duration) (answer, error) {
	dir, err := os.MkdirTemp("", "greyhaul-cbc-")
	if err == nil {
		defer os.RemoveAll(dir)
		err = writeProgram(filepath.Join(dir, programFile), p)
	}
	if err != nil {
		return answer{}, fmt.Errorf("cannot write the program for CBC: %w; %s", err, makeRoom)
	}
	args := []string{programFile, "-maxNodes", strconv.Itoa(nodes), "-ratioGap", "0", "-allowableGap", "0", "-integerTolerance", "1e-9"}
	if limit > 0 {
		args = append(args, "-timeMode", "elapsed", "-seconds", strconv.FormatFloat(limit.Seconds(), 'f', 3, 64))
	}
	cmd := exec.CommandContext(ctx, s.path, append(args, "-solve", "-solution", statusFile, "-saveSolution", valuesFile, "-quit")...)
	var log tail
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &log, &log, time.Second
	switch err := runTied(cmd); {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return answer{}, fmt.Errorf("CBC ran out of time and was stopped: raise --timeout, lower --effort, %s: %w", otherwise, ctx.Err())
	case ctx.Err() != nil:
		return answer{}, ctx.Err()
	case err != nil:
		return answer{}, fmt.Errorf("CBC ended without an answer (%w%s): if it was killed, it may have run out of memory; run it again, %s", err, log.lastLine(), otherwise)
	}
	found, err := readAnswer(dir, p, string(log))
	switch {
	case errors.Is(err, errTruncated):
		return answer{}, fmt.Errorf("CBC could not write its whole answer, as happens when the disk is full: %s, %s", makeRoom, otherwise)
	case err != nil:
		return answer{}, fmt.Errorf("%s gave no answer that can be read (%w%s): check that it is CBC 2.9 or later, %s", s.path, err, log.lastLine(), otherwise)
	}
	return found, nil
}

func writeProgram(path string, p *mip.Program) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(p.WriteMPS(file, mip.Names{}), file.Close())
}

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(text []byte) (int, error) {
	const most = 1 << 13
	if *t = append(*t, text...); len(*t) > 2*most {
		*t = append((*t)[:0], (*t)[len(*t)-most:]...)
	}
	return len(text), nil
}

func (t *tail) lastLine() string {
	text := strings.TrimSpace(string(*t))
	if text == "" {
		return ""
	}
	return fmt.Sprintf("; it last said %.120q", strings.TrimSpace(text[strings.LastIndexByte(text, '\n')+1:]))
}
