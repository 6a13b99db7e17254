package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

func TestFoldersBecomeArchivesWithChecksums(t *testing.T) {
	t.Chdir(t.TempDir())
	kit.Write(t, "g-linux-amd64/greyhaul", "program")
	kit.Must(t, os.Chmod("g-linux-amd64/greyhaul", 0o755))
	kit.Write(t, "g-windows-amd64/samples/a.csv", "sample")
	kit.Must(t, packAll("."))

	tarred, zipped := kit.Read(t, "g-linux-amd64.tar.gz"), kit.Read(t, "g-windows-amd64.zip")
	want := fmt.Sprintf("%x  g-linux-amd64.tar.gz\n%x  g-windows-amd64.zip\n", sha256.Sum256([]byte(tarred)), sha256.Sum256([]byte(zipped)))
	if got, files := kit.Read(t, "SHA256SUMS"), kit.Files(t, "."); got != want || len(files) != 3 {
		t.Errorf("%q, with checksums:\n%s", files, got)
	}

	windows, err := zip.NewReader(strings.NewReader(zipped), int64(len(zipped)))
	kit.Must(t, err)
	if sample, err := fs.ReadFile(windows, "g-windows-amd64/samples/a.csv"); string(sample) != "sample" {
		t.Error(sample, err)
	}
	unzipped, err := gzip.NewReader(strings.NewReader(tarred))
	kit.Must(t, err)
	for linux := tar.NewReader(unzipped); ; {
		header, err := linux.Next()
		kit.Must(t, err)
		if filepath.Base(header.Name) == "greyhaul" {
			if header.Mode&0o100 == 0 && runtime.GOOS != "windows" {
				t.Error("the program cannot be run")
			}
			return
		}
	}
}
