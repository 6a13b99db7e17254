package outdir

import (
	"archive/zip"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/exporter"
)

// This file tells the program's own files by their content, without the help of the state.
// A name only saves opening the files that cannot be one.

// IsWholeWorkbook reports whether a file ends in a zip directory, which is written last.
func IsWholeWorkbook(path string) bool {
	archive, err := zip.OpenReader(path)
	if err == nil {
		_ = archive.Close()
	}
	return err == nil
}

// IsReport recognises a report, edited or not.
func IsReport(path string) bool {
	return strings.HasSuffix(path, reportSuffix) && readProperties(path).Creator == "greyhaul"
}

// IsSummary recognises a summary workbook, edited or not.
func IsSummary(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	return strings.Contains(name, "summary") && strings.HasSuffix(name, ".xlsx") && readProperties(path).Category == exporter.SummaryMarker
}

// isPristineWorkbook recognises a report or a summary that no program has saved since. The
// exporter streams every part and gives it one fixed date, which no spreadsheet program does.
func isPristineWorkbook(path string) bool {
	const streamed = 1 << 3
	fixedDate := time.Date(1980, time.January, 2, 0, 0, 0, 0, time.UTC)
	archive, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer archive.Close()
	return (IsReport(path) || IsSummary(path)) &&
		!slices.ContainsFunc(archive.File, func(part *zip.File) bool { return part.Flags&streamed == 0 || !part.Modified.Equal(fixedDate) })
}

// commonTables are those that people copy away from their reports.
var commonTables = strings.Fields(`summary ranges errors warnings allocation sources destinations totals invalid-plan central-plan
	best-and-worst worst-scenario cuts simulation percentiles histogram lane-use lane-histograms sensitivity marginal-costs grey-limits
	objectives payoff frontier methods methods-by-objective steps input-lanes input-sources input-destinations`)

// IsTable recognises a report's CSV table. It has a byte order mark and bare line feeds, a pair that
// no spreadsheet program writes, and either a common table's name or its report beside it.
func IsTable(path string) bool {
	match := tablePattern.FindStringSubmatch(path)
	if match == nil {
		return false
	}
	heading, _, _ := strings.Cut(readStart(path), "\n")
	return strings.HasPrefix(heading, "\ufeff") && !strings.HasSuffix(heading, "\r") &&
		(slices.Contains(commonTables, match[1]) || IsReport(ReportName(strings.TrimSuffix(path, match[0]))))
}

// folderTableHeadings start summary.csv and shipments.csv, less what differs between the dialects of CSV.
var folderTableHeadings = []string{"filesheetstatusobjectivetotal_lowtotaltotal_high", "filesheetfromtomodeproductquantity_lowquantityquantity_high"}

// IsFolderTable recognises summary.csv and shipments.csv by their headings, under any name and after Excel has saved them.
func IsFolderTable(path string) bool {
	if !strings.EqualFold(filepath.Ext(path), ".csv") {
		return false
	}
	headings := strings.Map(func(r rune) rune {
		if strings.ContainsRune("\ufeff,;\t\"", r) {
			return -1
		}
		return r
	}, readStart(path))
	return slices.ContainsFunc(folderTableHeadings, func(ours string) bool { return strings.HasPrefix(headings, ours) })
}

func readStart(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	var start [1024]byte
	n, _ := io.ReadFull(file, start[:])
	return string(start[:n])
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
