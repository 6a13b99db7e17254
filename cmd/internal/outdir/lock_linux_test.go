package outdir

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheLockIsOpenForWritingAsNFSDemands(t *testing.T) {
	lock, err := os.Stat(open(t, t.TempDir()).Path(lockFile))
	must(t, err)
	descriptors, err := filepath.Glob("/proc/self/fd/*")
	must(t, err)
	for _, descriptor := range descriptors {
		if file, err := os.Stat(descriptor); err == nil && os.SameFile(file, lock) {
			if link, err := os.Lstat(descriptor); err != nil || link.Mode()&0o200 == 0 { // the link's mode is the descriptor's
				t.Error("it is open for reading alone", err)
			}
			return
		}
	}
	t.Error("it is not open")
}
