// Package cbc solves a mixed-integer program with COIN-OR's CBC, which it runs as a separate process and without a shell.
package cbc

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/mip"
)

const (
	programFile, statusFile, valuesFile = "program.mps", "status.txt", "values.bin"

	otherwise = "or use the built-in solver with --mip built-in"
	// grace is how long after our own deadline CBC stops by itself, should nobody be left to stop it.
	grace = 30 * time.Second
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

// Solve searches at most so many nodes.
func (s Solver) Solve(ctx context.Context, p *mip.Program, nodes int) (mip.Solution, error) {
	dir, err := os.MkdirTemp("", "greyhaul-cbc-")
	if err == nil {
		defer os.RemoveAll(dir)
		err = writeProgram(filepath.Join(dir, programFile), p)
	}
	if err != nil {
		return mip.Solution{}, fmt.Errorf("cannot write the program for CBC: %w; make room in the folder for temporary files", err)
	}
	args := []string{programFile, "-maxNodes", strconv.Itoa(nodes), "-ratioGap", "0", "-allowableGap", "0", "-integerTolerance", "1e-9"}
	if deadline, ok := ctx.Deadline(); ok {
		args = append(args, "-timeMode", "elapsed", "-seconds", strconv.Itoa(int((time.Until(deadline) + grace).Seconds())))
	}
	cmd := exec.CommandContext(ctx, s.path, append(args, "-solve", "-solution", statusFile, "-saveSolution", valuesFile, "-quit")...)
	var log tail
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &log, &log, time.Second
	switch err := runTied(cmd); {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return mip.Solution{}, fmt.Errorf("CBC ran out of time and was stopped: raise --timeout, lower --effort, %s: %w", otherwise, ctx.Err())
	case ctx.Err() != nil:
		return mip.Solution{}, ctx.Err()
	case err != nil:
		return mip.Solution{}, fmt.Errorf("CBC ended without an answer (%w%s): if it was killed, it may have run out of memory; run it again, %s", err, log.lastLine(), otherwise)
	}
	solution, err := readSolution(dir, p, string(log))
	if err != nil {
		return mip.Solution{}, fmt.Errorf("%s gave no answer that can be read (%w%s): check that it is CBC 2.9 or later, %s", s.path, err, log.lastLine(), otherwise)
	}
	return solution, nil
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

var boundInLog = regexp.MustCompile(`Lower bound:\s+(-?[0-9.]+)`)

func readSolution(dir string, p *mip.Program, log string) (solution mip.Solution, err error) {
	text, err := os.ReadFile(filepath.Join(dir, statusFile))
	if err != nil {
		return solution, errors.New("it wrote no solution")
	}
	status, _, _ := strings.Cut(string(text), "\n")
	solution.Bound = math.Inf(-1)
	if match := boundInLog.FindStringSubmatch(log); match != nil {
		bound, _ := strconv.ParseFloat(match[1], 64)
		solution.Bound = bound - 0.0005 // it is printed with three decimals
	}
	switch {
	case strings.HasPrefix(status, "Infeasible"), strings.HasPrefix(status, "Integer infeasible"):
		return mip.Solution{Bound: math.Inf(1), Proven: true}, nil
	case strings.HasPrefix(status, "Unbounded"):
		return mip.Solution{Bound: math.Inf(-1), Unbounded: true}, nil
	case strings.Contains(status, "no integer solution"):
		return solution, nil
	case !strings.HasPrefix(status, "Optimal") && !strings.HasPrefix(status, "Stopped"):
		return solution, fmt.Errorf("its status is %.60q", status)
	}
	if solution.X, err = readValues(filepath.Join(dir, valuesFile), p); err == nil && strings.HasPrefix(status, "Optimal") {
		solution.Proven, solution.Bound = true, p.Objective(solution.X)
	}
	return solution, err
}

// readValues reads CBC's binary solution, since its text has only eight digits. That holds the numbers of
// rows and columns, the objective, the rows' sums and duals, and the columns' values and reduced costs.
func readValues(path string, p *mip.Program) ([]float64, error) {
	data, err := os.ReadFile(path)
	if err != nil || len(data) < 16 {
		return nil, errors.New("it saved no values")
	}
	rows, columns := int(binary.NativeEndian.Uint32(data)), int(binary.NativeEndian.Uint32(data[4:]))
	if columns != len(p.Columns)+1 || len(data) != 16*(1+rows+columns) {
		return nil, errors.New("its values are for another program")
	}
	x := make([]float64, len(p.Columns))
	for j := range x {
		if x[j] = math.Float64frombits(binary.NativeEndian.Uint64(data[16+16*rows+8*j:])); p.Whole[j] {
			x[j] = math.Round(x[j])
		}
	}
	return x, nil
}
