package outdir

import (
	"crypto/sha256"
	"fmt"
	"path"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A problem's files share a base, such as "north/plan.March", and differ in what follows it.
const reportSuffix = ".report.xlsx"

// Lengths in bytes. Together with the suffixes they stay under the 255 of most file systems.
const (
	longestName  = 100
	longestSheet = 64
	longestTable = 32
)

var (
	tablePattern    = regexp.MustCompile(`\.report\.([^./\\]+)\.csv$`)
	reservedPattern = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)`)
)

// ReportName returns the name of a problem's workbook.
func ReportName(base string) string { return base + reportSuffix }

// MPSName returns the name of a problem's program for other solvers.
func MPSName(base string) string { return base + ".report.mps" }

// TableName returns the name of one of a problem's CSV tables.
func TableName(base, table string) string {
	return base + ".report." + strings.ReplaceAll(sanitize(table, longestTable), ".", "_") + ".csv"
}

// IsTableName reports whether a file is named like a CSV table of a report.
func IsTableName(name string) bool { return tablePattern.MatchString(name) }

// IsSetAside reports whether a name is like those of the files that were moved out of a report's way.
func IsSetAside(name string) bool { return markPattern.MatchString(path.Base(name)) }

// JSONName returns the name under which a problem's JSON is kept for later runs.
func JSONName(base string) string {
	sum := sha256.Sum256([]byte(base))
	return fmt.Sprintf("%s/%x", jsonDir, sum[:12])
}

// ShipmentsName returns the name under which a problem's part of shipments.csv is kept.
func ShipmentsName(base string) string { return JSONName(base) + ".shipments" }

// IsStored reports whether a name is one from [JSONName] or [ShipmentsName].
func IsStored(name string) bool { return strings.HasPrefix(name, jsonDir+"/") }

// Numbered returns the first, second or later choice for a name that may be taken.
func Numbered(name string, choice int) string {
	if choice == 1 {
		return name
	}
	return fmt.Sprintf("%s~%d", name, choice)
}

// Stem turns an input's slash-separated path into the start of its reports' names, valid on
// every system. Only ".xlsx" is dropped, so that plan.xlsx and plan.csv stay apart.
func Stem(input string) string {
	parts := strings.Split(input, "/")
	last := len(parts) - 1
	if cut := len(parts[last]) - len(".xlsx"); cut > 0 && strings.EqualFold(parts[last][cut:], ".xlsx") {
		parts[last] = parts[last][:cut]
	}
	for i, part := range parts {
		part = sanitize(part, longestName)
		if reservedPattern.MatchString(part) || part[0] == '.' || strings.HasPrefix(part, "~$") {
			part = "_" + part
		}
		if folded := Fold(part); i < last && (strings.HasSuffix(folded, ".xlsx") || IsTableName(folded) || strings.HasSuffix(folded, MPSName(""))) {
			part += "_" // a folder must not take the place of a report
		}
		parts[i] = part
	}
	return strings.Join(parts, "/")
}

// Base adds a sheet's name, if it has one, to a stem.
func Base(stem, sheet string) string {
	if sheet == "" {
		return stem
	}
	return stem + "." + sanitize(sheet, longestSheet)
}

// Fold returns the same string for names that Windows or macOS take for the same file.
func Fold(name string) string { return strings.ToLower(strings.ToUpper(norm.NFC.String(name))) }

// sanitize replaces what no file name may hold. The result is never empty.
func sanitize(name string, longest int) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || r == unicode.ReplacementChar || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, name)
	if len(name) > longest {
		sum := sha256.Sum256([]byte(name))
		name = fmt.Sprintf("%s~%x", strings.ToValidUTF8(name[:longest-7], ""), sum[:3])
	}
	if name = strings.TrimRight(name, ". "); name == "" {
		return "_"
	}
	return name
}
