package main

import (
	"os"
	"syscall"
)

func peakMemory(state *os.ProcessState) int64 {
	if used, ok := state.SysUsage().(*syscall.Rusage); ok {
		return int64(used.Maxrss) * 1024 //nolint:unconvert // it has 32 bits on some processors
	}
	return 0
}
