package main

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"time"
)

var cbcBest = regexp.MustCompile(`Objective value:\s+(\S+)`)

// bestByCBC returns the best total that CBC finds for the program in a file within so much processor time, or +Inf.
// CBC does not look at its clock during the first linear program, so it is stopped at twice that time.
func bestByCBC(ctx context.Context, file string, allowed float64) (total, seconds float64, err error) {
	limited, cancel := context.WithTimeout(ctx, time.Duration(2*allowed*float64(time.Second)))
	defer cancel()
	cmd := exec.CommandContext(limited, "cbc", file, "-timeMode", "cpu", "-seconds", fmt.Sprintf("%.1f", allowed), "-solve", "-quit")
	out, err := output(cmd)
	if wasStopped := limited.Err() != nil && ctx.Err() == nil; err != nil && !wasStopped {
		return 0, 0, err
	}
	total, seconds = math.Inf(1), processorSeconds(cmd.ProcessState)
	match := cbcBest.FindSubmatch(out)
	if match == nil {
		return total, seconds, nil
	}
	total, err = strconv.ParseFloat(string(match[1]), 64)
	return total, seconds, err
}
