package child

import (
	"os"
	"runtime/debug"
)

// ballast counts as in use, but is never touched and so takes no memory. It comes in
// pieces because the runtime clears, and so touches, a piece that overlaps used pages.
var ballast [][]byte

const ballastPiece = 4 << 20

// TuneGC lets garbage grow to a quarter of what is in use, plus the given bytes. Go's default
// collects after every small workbook, and lets one huge sheet double the memory that it needs.
func TuneGC(garbage int) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	for range 4 * garbage / ballastPiece {
		ballast = append(ballast, make([]byte, ballastPiece))
	}
	debug.SetGCPercent(25)
}
