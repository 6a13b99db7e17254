package exporter

import (
	"encoding/csv"
	"io"
	"strings"

	"github.com/gocarina/gocsv"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// CSVTable is one of a report's tables, in full.
type CSVTable struct {
	// Name is fit for a file name, like "allocation" or "worst-scenario".
	Name  string
	table *table.Table
}

// CSVTables returns the tables that a result has. Their rows are made as they are written.
func CSVTables(r *engine.Result) []CSVTable {
	var tables []CSVTable
	for _, t := range report.Tables(r) {
		tables = append(tables, CSVTable{t.Name, t})
	}
	return tables
}

// Write streams the table as UTF-8 with a byte order mark, without which Excel garbles names.
func (t CSVTable) Write(w io.Writer) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	records := gocsv.NewSafeCSVWriter(csv.NewWriter(w))
	record := make([]string, len(t.table.Columns))
	for j, column := range t.table.Columns {
		record[j] = inertText(column.Title)
	}
	if err := records.Write(record); err != nil {
		return err
	}
	var digits []byte
	for cells := range t.table.Rows {
		clear(record)
		for j, c := range cells {
			if c.IsNumber() {
				digits = words.AppendPlain(digits[:0], c.Value)
				record[j] = string(digits)
			} else {
				record[j] = inertText(c.Text)
			}
		}
		if err := records.Write(record); err != nil {
			return err
		}
	}
	records.Flush()
	return records.Error()
}

// inertText puts an apostrophe before text that a spreadsheet would run as a formula.
func inertText(text string) string {
	text = words.Line(text)
	if start := strings.TrimSpace(text); start != "" && strings.IndexByte("=+-@", start[0]) >= 0 {
		return "'" + text
	}
	return text
}
