package exporter

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"time"

	"github.com/gocarina/gocsv"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// The records below are loaded by other programs, so their columns never vary with the problem.

// problemKey joins a shipment to its problem.
type problemKey struct {
	File  csvText `csv:"file"`
	Sheet csvText `csv:"sheet"`
}

type summaryRecord struct {
	File        csvText       `csv:"file"`
	Sheet       csvText       `csv:"sheet"`
	Status      engine.Status `csv:"status"`
	Objective   csvText       `csv:"objective"`
	TotalLow    csvNumber     `csv:"total_low"`
	Total       csvNumber     `csv:"total"`
	TotalHigh   csvNumber     `csv:"total_high"`
	Previous    csvNumber     `csv:"previous_total"`
	Change      csvNumber     `csv:"change"`
	Best        csvNumber     `csv:"best_case"`
	Worst       csvNumber     `csv:"worst_case"`
	Shortage    csvNumber     `csv:"units_short"`
	ChanceShort csvNumber     `csv:"chance_short"`
	Warnings    int           `csv:"warnings"`
	LeftOut     csvText       `csv:"left_out"`
	Error       csvText       `csv:"error"`
	Notes       csvText       `csv:"notes"`
	Solved      string        `csv:"solved"`
	Report      csvText       `csv:"report"`
	Saving      csvNumber     `csv:"saving"`
}

type shipmentRecord struct {
	From         csvText   `csv:"from"`
	To           csvText   `csv:"to"`
	Mode         csvText   `csv:"mode"`
	Product      csvText   `csv:"product"`
	QuantityLow  csvNumber `csv:"quantity_low"`
	Quantity     csvNumber `csv:"quantity"`
	QuantityHigh csvNumber `csv:"quantity_high"`
	Central      csvNumber `csv:"central_quantity"`
	Booked       csvNumber `csv:"booked"`
	Trucks       csvNumber `csv:"trucks"`
	RateLow      csvNumber `csv:"rate_low"`
	Rate         csvNumber `csv:"rate"`
	RateHigh     csvNumber `csv:"rate_high"`
	TotalLow     csvNumber `csv:"total_low"`
	Total        csvNumber `csv:"total"`
	TotalHigh    csvNumber `csv:"total_high"`
	Period       csvText   `csv:"period"`
}

// csvText is a user's text, which stays on one line and never becomes a formula.
type csvText string

func (t csvText) MarshalCSV() (string, error) { return inertText(string(t)), nil }

// csvNumber is blank where it does not apply.
type csvNumber struct{ value *float64 }

func (n csvNumber) MarshalCSV() (string, error) {
	if n.value == nil || math.IsInf(*n.value, 0) || math.IsNaN(*n.value) {
		return "", nil
	}
	return string(words.AppendPlain(nil, words.Tidy(*n.value))), nil
}

// lowMiddleHigh gives an exact number three times, so that every column can be summed.
func lowMiddleHigh(levels []float64) (low, mid, high csvNumber) {
	if len(levels) == 0 {
		return low, mid, high
	}
	least, most := levels[0], levels[0]
	for _, level := range levels {
		least, most = min(least, level), max(most, level)
	}
	return csvNumber{&least}, csvNumber{middle(levels)}, csvNumber{&most}
}

// SummaryCSV writes a record for each row, in the order given and with columns that never vary.
func SummaryCSV(w io.Writer, rows []SummaryRow) error {
	records := make([]summaryRecord, len(rows))
	for i := range rows {
		row, record := &rows[i], &records[i]
		*record = summaryRecord{File: csvText(row.File), Sheet: csvText(row.Sheet), Status: row.Status, Objective: csvText(row.Objective),
			Previous: csvNumber{middle(row.Previous)}, Change: csvNumber{row.change()}, Best: csvNumber{row.Best}, Worst: csvNumber{row.Worst},
			Shortage: csvNumber{row.Shortage}, ChanceShort: csvNumber{row.UnmetShare}, Warnings: row.Warnings,
			LeftOut: csvText(row.LeftOut), Notes: csvText(row.remarks()), Report: csvText(row.Report), Saving: csvNumber{row.Saving}}
		record.TotalLow, record.Total, record.TotalHigh = lowMiddleHigh(row.Total)
		if row.Status.HasPlan() {
			record.Shortage.value = cmp.Or(row.Shortage, new(0.0))
		}
		if len(row.Errors) > 0 {
			record.Error = csvText(row.Errors[0].String())
		}
		if !row.Solved.IsZero() {
			record.Solved = row.Solved.Format(time.RFC3339)
		}
	}
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	return gocsv.MarshalCSV(records, csvWriter(w))
}

// ShipmentsBody writes a result's shipments without their file and sheet, so that they can be stored.
func ShipmentsBody(w io.Writer, r *engine.Result) error {
	lanes := report.UsedLanes(r)
	records := make([]shipmentRecord, len(lanes))
	for i, lane := range lanes {
		record := &records[i]
		*record = shipmentRecord{From: csvText(lane.From), To: csvText(lane.To), Mode: csvText(lane.Mode), Product: csvText(lane.Product),
			Central: csvNumber{lane.Central}, Booked: csvNumber{lane.Booked}, Trucks: csvNumber{lane.Trucks}, Period: csvText(lane.Period)}
		record.QuantityLow, record.Quantity, record.QuantityHigh = lowMiddleHigh(lane.Quantity)
		record.RateLow, record.Rate, record.RateHigh = lowMiddleHigh(lane.Rate)
		record.TotalLow, record.Total, record.TotalHigh = lowMiddleHigh(lane.Total)
	}
	return gocsv.MarshalCSVWithoutHeaders(records, csvWriter(w))
}

// ShipmentsCSV writes the shipments of many problems as one table, with columns that never vary.
// For each row, body returns what [ShipmentsBody] wrote, or nothing if it has no shipments.
func ShipmentsCSV(w io.Writer, rows []SummaryRow, body func(row int) ([]byte, error)) error {
	out := bufio.NewWriter(w) // which keeps the first error until Flush
	key, keyErr := recordStart(gocsv.MarshalCSV, []problemKey{})
	_, _ = out.WriteString("\ufeff" + key)
	if err := errors.Join(keyErr, gocsv.MarshalCSV([]shipmentRecord{}, csvWriter(out))); err != nil {
		return err
	}
	for i := range rows {
		records, bodyErr := body(i)
		key, keyErr := recordStart(gocsv.MarshalCSVWithoutHeaders, []problemKey{{csvText(rows[i].File), csvText(rows[i].Sheet)}})
		if err := errors.Join(bodyErr, keyErr); err != nil {
			return err
		}
		end := lineEndFor(records)
		for record := range bytes.Lines(records) { // csvText holds no line break
			_, _ = out.WriteString(key)
			_, _ = out.Write(bytes.TrimSuffix(record, []byte("\n")))
			_, _ = out.WriteString(end)
		}
	}
	return out.Flush()
}

// lineEndFor returns what ends each line of a stored body: a blank for each column that was added since it was written.
func lineEndFor(body []byte) string {
	first, err := csv.NewReader(bytes.NewReader(body)).Read()
	if err != nil { // it is empty
		return "\n"
	}
	return strings.Repeat(",", max(reflect.TypeFor[shipmentRecord]().NumField()-len(first), 0)) + "\n"
}

// recordStart returns a line of keys with a comma in place of its end.
func recordStart(marshal func(any, gocsv.CSVWriter) error, keys []problemKey) (string, error) {
	var line bytes.Buffer
	err := marshal(keys, csvWriter(&line))
	return string(bytes.TrimSuffix(line.Bytes(), []byte("\n"))) + ",", err
}

// csvWriter does without gocsv's own, which any other user of that package can change.
func csvWriter(w io.Writer) gocsv.CSVWriter { return csv.NewWriter(w) }
