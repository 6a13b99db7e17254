package outdir

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAWriterIsSeenUntilItCloses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_WRLCK); err != nil {
		t.Skip("this file system has no leases")
	}
	_, _ = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_UNLCK)
	if !HasWriter(path) {
		t.Error("the writer is not seen")
	}
	if _ = file.Close(); HasWriter(path) {
		t.Error("a writer is seen after it has closed")
	}
}
