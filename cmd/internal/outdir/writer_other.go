//go:build !linux && !windows

package outdir

// HasWriter cannot tell on this system.
func HasWriter(string) bool { return false }
