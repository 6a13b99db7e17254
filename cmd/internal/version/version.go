// Package version tells one build of the program from another.
package version

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"regexp"
	"runtime/debug"
	"sync"
)

// The linker sets these in `make build` and `make dist`, since Go's own stamps can be turned off.
var stamp, stampedCommit string

// String returns the version, followed by what identifies the build.
func String() string { return current().String() }

// Build returns the same for two programs made from the same source, however they were built and for whichever system.
func Build() string { return current().build() }

var current = sync.OnceValue(func() identity {
	info, _ := debug.ReadBuildInfo()
	return identify(stamp, stampedCommit, info, executableChecksum)
})

// identity has a checksum only if it has neither a commit nor a release.
type identity struct{ name, commit, release, checksum string }

var (
	pseudoVersion  = regexp.MustCompile(`^v.*[-.]\d{14}-([0-9a-f]{12})$`)
	releaseVersion = regexp.MustCompile(`^v\d+\.\d+\.\d+(-(alpha|beta|rc)[.\d]*)?$`)
)

// identify trusts a commit or a release only if it was built unmodified; any other build is known by its checksum.
// A module that `go install` downloads has no commit, but its version either ends in one or is a release.
func identify(name, commit string, info *debug.BuildInfo, checksum func() string) identity {
	module, modified := "", false
	if info != nil {
		if info.Main.Version != "(devel)" {
			module = info.Main.Version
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
	id := identity{name: cmp.Or(name, module, "devel"), commit: commit[:min(len(commit), 12)]}
	if match := pseudoVersion.FindStringSubmatch(module); match != nil {
		id.commit = cmp.Or(id.commit, match[1])
	}
	if tag := cmp.Or(module, name); releaseVersion.MatchString(tag) && (module != "" || commit != "") {
		id.release = tag
	}
	if modified || id.commit+id.release == "" {
		return identity{name: id.name, checksum: checksum()}
	}
	return id
}

func (id identity) String() string {
	if id.commit != "" {
		return fmt.Sprintf("%s (commit %s)", id.name, id.commit)
	}
	return fmt.Sprintf("%s (%s)", id.name, id.build())
}

func (id identity) build() string {
	switch {
	case id.release != "":
		return "release " + id.release
	case id.commit != "":
		return "commit " + id.commit
	}
	return "build " + id.checksum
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
