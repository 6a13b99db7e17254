package main

import (
	"os"
	"runtime/debug"
)

// ballast counts as live memory, but is never touched and so takes none.
var ballast []byte

// tuneCollector lets garbage grow to 64 MB plus a quarter of what is in use. Go's default collects
// after every small workbook, and lets one huge sheet double the memory that it needs.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, 256<<20)
		debug.SetGCPercent(25)
	}
}
