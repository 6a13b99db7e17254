package outdir

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/exporter"
)

// File is a file that the program wrote.
type File struct {
	// Name is its slash-separated path within the folder.
	Name string `json:"name"`
	Size int64  `json:"size"`
	CRC  uint32 `json:"crc"`
}

// Usable reports whether a file is still there to be used. One that a reader has added to and saved still is.
func (d *Dir) Usable(file File) bool {
	info, err := os.Stat(d.Path(file.Name))
	switch {
	case err != nil || !info.Mode().IsRegular():
		return false
	case info.Size() == file.Size:
		return true
	case path.Ext(file.Name) == ".xlsx":
		return IsWholeWorkbook(d.Path(file.Name))
	}
	return false
}

// Unaltered reports whether a file holds just what was written.
func (d *Dir) Unaltered(file File) bool {
	content, err := os.Open(d.Path(file.Name))
	if err != nil {
		return false
	}
	defer content.Close()
	found := &checksumWriter{File: File{Name: file.Name}, to: io.Discard}
	_, err = io.Copy(found, content)
	return err == nil && found.File == file
}

// Retire takes a report that is out of date out of the way. If it is one of the versions
// that the program wrote it is deleted; if someone has changed it since, it is renamed.
func (d *Dir) Retire(name string, written []File) error {
	if _, err := os.Lstat(d.Path(name)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	ours := func(file File) bool { return file.Name == name && d.Unaltered(file) }
	if !IsStored(name) && !slices.ContainsFunc(written, ours) {
		return Cause(d.disk.Rename(d.Path(name), d.Path(d.outOfDateName(name))))
	}
	if err := d.disk.Remove(d.Path(name)); err != nil {
		return Cause(err)
	}
	return nil
}

func (d *Dir) outOfDateName(name string) string {
	folder, base := path.Split(name)
	candidate := folder + outOfDate + " " + base
	for n := 2; ; n++ {
		if _, err := os.Lstat(d.Path(candidate)); err != nil {
			return candidate
		}
		candidate = fmt.Sprintf("%s%s %d %s", folder, outOfDate, n, base)
	}
}

const outOfDate = "OUT OF DATE"

// IsWholeWorkbook reports whether a file ends in a zip directory, which is written last.
func IsWholeWorkbook(path string) bool {
	archive, err := zip.OpenReader(path)
	if err == nil {
		_ = archive.Close()
	}
	return err == nil
}

// IsReport recognises a report or one of its CSV tables without the help of the state.
func IsReport(path string) bool {
	if strings.HasSuffix(path, reportSuffix) {
		return readProperties(path).Creator == "greyhaul"
	}
	return IsTable(path) || strings.HasSuffix(path, MPSName(""))
}

// IsSummary recognises a summary workbook without the help of the state.
func IsSummary(path string) bool {
	return summaryPattern.MatchString(path) && readProperties(path).Category == exporter.SummaryMarker
}

// folderTableHeadings start summary.csv and shipments.csv, less what differs between the dialects of CSV.
var folderTableHeadings = []string{"filesheetstatusobjectivetotal_lowtotaltotal_high", "filesheetfromtomodeproductquantity_lowquantityquantity_high"}

// IsFolderTable recognises summary.csv and shipments.csv by their headings, under any name and after Excel has saved them.
func IsFolderTable(path string) bool {
	if !strings.EqualFold(filepath.Ext(path), ".csv") {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var start [256]byte
	n, _ := io.ReadFull(file, start[:])
	headings := strings.Map(func(r rune) rune {
		if strings.ContainsRune("\ufeff,;\t\"", r) {
			return -1
		}
		return r
	}, string(start[:n]))
	return slices.ContainsFunc(folderTableHeadings, func(ours string) bool { return strings.HasPrefix(headings, ours) })
}

type properties struct {
	Creator  string `xml:"creator"`
	Category string `xml:"category"`
}

// readProperties returns nothing for a file that is no workbook.
func readProperties(path string) (found properties) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return found
	}
	defer archive.Close()
	part, err := archive.Open("docProps/core.xml")
	if err != nil {
		return found
	}
	defer part.Close()
	_ = xml.NewDecoder(io.LimitReader(part, 1<<20)).Decode(&found)
	return found
}
