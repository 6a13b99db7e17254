package main

import (
	"context"
	"embed"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed peers
var peerSources embed.FS

func (b *bench) path(parts ...string) string {
	return filepath.Join(append([]string{b.scratch}, parts...)...)
}

func (b *bench) script(ctx context.Context, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, b.python, append([]string{b.path("peers", "peers.py")}, args...)...)
}

func output(cmd *exec.Cmd) ([]byte, error) {
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", filepath.Base(cmd.Path), err, stderr.String())
	}
	return out, nil
}

// numbers runs a peer, which must print so many numbers.
func numbers(cmd *exec.Cmd, count int) ([]float64, error) {
	out, err := output(cmd)
	if err != nil {
		return nil, err
	}
	fields := strings.Fields(string(out))
	if len(fields) != count {
		return nil, fmt.Errorf("%s printed %d numbers, not %d", cmd, len(fields), count)
	}
	values := make([]float64, count)
	for i, field := range fields {
		if values[i], err = strconv.ParseFloat(field, 64); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func agree(what string, ours, theirs float64) error {
	if math.Abs(ours-theirs) <= 1e-9*math.Abs(theirs) {
		return nil
	}
	return fmt.Errorf("%s: greyhaul finds %v, and the peer %v", what, ours, theirs)
}
