// Pack turns each folder that `make dist` has built into an archive, and lists their checksums.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: pack DIR")
	}
	if err := packAll(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func packAll(dir string) error {
	folders, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, folder := range folders {
		name, write := folder.Name()+".tar.gz", writeTar
		if strings.Contains(folder.Name(), "-windows-") {
			name, write = folder.Name()+".zip", writeZip
		}
		archive, err := pack(filepath.Join(dir, folder.Name()), write)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), archive, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), 0o666)
}

// pack moves a folder into an archive, of which it is the single top entry.
func pack(folder string, write func(w io.Writer, dir string) error) ([]byte, error) {
	parent := folder + ".packing"
	if err := os.Mkdir(parent, 0o777); err != nil {
		return nil, err
	}
	defer os.RemoveAll(parent)
	if err := os.Rename(folder, filepath.Join(parent, filepath.Base(folder))); err != nil {
		return nil, err
	}
	var archive bytes.Buffer
	err := write(&archive, parent)
	return archive.Bytes(), err
}

func writeTar(w io.Writer, dir string) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, dir string) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close())
}
