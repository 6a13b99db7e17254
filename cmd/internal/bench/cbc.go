package main

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strconv"
)

var cbcBest = regexp.MustCompile(`Objective value:\s+(\S+)`)

// bestByCBC returns the best total that CBC finds for the program in a file within so much processor time, or +Inf.
func bestByCBC(ctx context.Context, file string, allowed float64) (total, seconds float64, err error) {
	cmd := exec.CommandContext(ctx, "cbc", file, "-timeMode", "cpu", "-seconds", fmt.Sprintf("%.1f", allowed), "-solve", "-quit")
	out, err := output(cmd)
	if err != nil {
		return 0, 0, err
	}
	total = math.Inf(1)
	if match := cbcBest.FindSubmatch(out); match != nil {
		total, err = strconv.ParseFloat(string(match[1]), 64)
	}
	return total, processorSeconds(cmd.ProcessState), err
}
