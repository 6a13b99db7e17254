package outdir

import (
	"crypto/rand"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Disk holds the calls that a full disk or a file open in Excel can fail, so that tests can fail them too.
type Disk interface {
	// Append opens a file for writing at its end, and creates it if need be.
	Append(path string) (Writer, error)
	Rename(from, to string) error
	Remove(path string) error
	// SyncFolder waits until the names in a folder are on the disk.
	SyncFolder(path string) error
}

// Writer is a file open for writing.
type Writer interface {
	io.WriteCloser
	Sync() error
}

// OS is the real disk.
type OS struct{}

// Append implements [Disk].
func (OS) Append(path string) (Writer, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
}

// Rename implements [Disk].
func (OS) Rename(from, to string) error { return os.Rename(from, to) }

// Remove implements [Disk].
func (OS) Remove(path string) error { return os.Remove(path) }

// Create writes a lone file outside any output folder, whole or not at all.
// Unless replace is set, it fails with [fs.ErrExist] if there is one already.
func Create(path string, content []byte, replace bool) error {
	if _, err := os.Lstat(path); err == nil && !replace {
		return fs.ErrExist
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temp := filepath.Join(filepath.Dir(path), ".greyhaul-"+rand.Text())
	defer os.Remove(temp)
	if err := os.WriteFile(temp, content, 0o666); err != nil {
		return err
	}
	return os.Rename(temp, path)
}
