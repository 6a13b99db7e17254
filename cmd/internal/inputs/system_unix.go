//go:build unix

package inputs

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

func hasHiddenAttribute(fs.DirEntry) bool { return false }

// changeStamp returns the time of a file's last change of any kind, which no program can set, and its number.
func changeStamp(path string) int64 {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return 0
	}
	return stat.Ctim.Nano() + int64(stat.Ino)
}
