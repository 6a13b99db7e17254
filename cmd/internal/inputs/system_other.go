//go:build !linux && !windows

package inputs

import "io/fs"

func hasHiddenAttribute(fs.DirEntry) bool { return false }

// hasWriter cannot tell on this system.
func hasWriter(string) bool { return false }
