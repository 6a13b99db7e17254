// Package version tells one build of the program from another.
package version

import (
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime/debug"
	"sync"
)

// The linker sets these in `make build` and `make dist`, since Go's own stamps can be turned off.
var stamp, stampedCommit string

// String returns the version, followed by what identifies the build. Two
// programs with the same String give the same answers, on any system.
var String = sync.OnceValue(func() string {
	info, _ := debug.ReadBuildInfo()
	return describe(stamp, stampedCommit, info, executableChecksum)
})

// describe trusts a commit only if it was built unmodified; any other build is known by its checksum.
func describe(name, commit string, info *debug.BuildInfo, checksum func() string) string {
	var modified bool
	if info != nil {
		if name == "" && info.Main.Version != "(devel)" {
			name = info.Main.Version
		}
		for _, setting := range info.Settings {
			switch setting.Key {
			case "vcs.revision":
				commit = setting.Value
			case "vcs.modified":
				modified = setting.Value == "true"
			}
		}
	}
	if name == "" {
		name = "devel"
	}
	if commit == "" || modified {
		return fmt.Sprintf("%s (build %s)", name, checksum())
	}
	return fmt.Sprintf("%s (commit %.12s)", name, commit)
}

func executableChecksum() string {
	path, err := os.Executable()
	if err != nil {
		return rand.Text()
	}
	return fileChecksum(path)
}

// fileChecksum gives a file that cannot be read a value that matches no other.
func fileChecksum(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return rand.Text()
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, file); err != nil {
		return rand.Text()
	}
	return fmt.Sprintf("%08x", sum.Sum32())
}
