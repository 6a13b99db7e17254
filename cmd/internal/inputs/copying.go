package inputs

import (
	"os"

	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
)

// Completeness is how far a unit's files look fully copied.
type Completeness int

// In rising order of doubt.
const (
	Complete     Completeness = iota
	CutShort                  // a file does not end as such files do: a copy has stalled, or it is simply so
	BeingWritten              // a program still has a file open for writing
)

// Completeness looks for signs that a copy is still under way.
func (u *Unit) Completeness() Completeness {
	worst := Complete
	for _, path := range u.Paths {
		worst = max(worst, completeness(path))
	}
	return worst
}

// completeness goes by a file's content, as reading it does.
func completeness(path string) Completeness {
	start := firstBytes(path)
	zipped := start == [2]byte{'P', 'K'}
	switch {
	case zipped && outdir.IsWholeWorkbook(path):
		return Complete // though Excel may have it open
	case outdir.HasWriter(path):
		return BeingWritten
	case start == [2]byte{}: // it is empty, or the copy has only reserved its room
		return CutShort
	case !zipped && (endsWithLineBreak(path) || job.IsWorkbook(path)): // the older formats end in no special way
		return Complete
	}
	return CutShort
}

func firstBytes(path string) (start [2]byte) {
	if file, err := os.Open(path); err == nil {
		_, _ = file.ReadAt(start[:], 0)
		_ = file.Close()
	}
	return start
}

// Stamp returns a value that changes when a file is replaced, even by one of the same size and date.
func (u *Unit) Stamp() (stamp int64) {
	for _, path := range u.Paths {
		stamp += changeStamp(path)
	}
	return stamp
}

// endsWithLineBreak looks at the last two bytes, to allow for UTF-16.
func endsWithLineBreak(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return false
	}
	var end [2]byte
	if _, err := file.ReadAt(end[:], info.Size()-2); err != nil {
		return false
	}
	return end[1] == '\n' || end[1] == '\r' || end == [2]byte{'\n', 0}
}
