package ods

import (
	"regexp"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

var (
	dialect = regexp.MustCompile(`^(\w+:)?=`)
	// formulaPart matches what differs between OpenFormula and Excel's notation, and the texts in which nothing does.
	formulaPart = regexp.MustCompile(`"[^"]*"|\[(?:'[^']*'|[^'\]])*\]|\{(?:"[^"]*"|[^"}])*\}|[;~]|COM\.MICROSOFT\.`)
	arrayPart   = regexp.MustCompile(`"[^"]*"|[;|]`)
	// address matches [$Sheet.A1:.B2] and [.A1].
	address         = regexp.MustCompile(`^\[\$?((?:'[^']*')+|[^.']*)\.([$\w]+)(?::\$?((?:'[^']*')+|[^.']*)\.([$\w]+))?\]$`)
	relativeAddress = regexp.MustCompile(`[!:]([A-Z]+\$?|\$[A-Z]+)\d`)
	separators      = map[string]string{";": ",", "~": ",", "|": ";", "COM.MICROSOFT.": ""}
)

// excelFormula writes a formula of OpenFormula as Excel would.
func excelFormula(written string) string {
	prefix := dialect.FindString(written)
	if written = written[len(prefix):]; prefix == "msoxl:=" {
		return written
	}
	return formulaPart.ReplaceAllStringFunc(written, func(part string) string {
		switch part[0] {
		case '[':
			return excelAddress(part)
		case '{':
			return arrayPart.ReplaceAllStringFunc(part, excelSeparator)
		}
		return excelSeparator(part)
	})
}

func excelSeparator(part string) string {
	if separator, ok := separators[part]; ok {
		return separator
	}
	return part
}

func excelAddress(written string) string {
	parts := address.FindStringSubmatch(written)
	switch {
	case strings.Contains(written, "#REF!"):
		return "#REF!"
	case parts == nil:
		return "'[another file]'!A1"
	}
	sheet, cells := unquoted(parts[1]), parts[2]
	if last := unquoted(parts[3]); last != "" && last != sheet {
		sheet += ":" + last
	}
	if parts[4] != "" {
		cells += ":" + parts[4]
	}
	if sheet == "" {
		return cells
	}
	return load.QuoteSheet(sheet) + cells
}

func unquoted(sheet string) string {
	if !strings.HasPrefix(sheet, "'") {
		return sheet
	}
	return strings.ReplaceAll(sheet[1:len(sheet)-1], "''", "'")
}
