package main

import (
	"os"
	"runtime/debug"
)

// tuneGC lets garbage grow to 64 MB plus a quarter of what is in use. Go's default collects
// after every small workbook, and lets one huge sheet double the memory that it needs.
//
// The ballast that it returns counts as in use, but is never touched and so takes no memory. It
// comes in pieces because the runtime clears, and so touches, a piece that overlaps used pages.
func tuneGC() (ballast [][]byte) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	debug.SetGCPercent(-1)
	for range 64 {
		ballast = append(ballast, make([]byte, 4<<20))
	}
	debug.SetGCPercent(25)
	return ballast
}
