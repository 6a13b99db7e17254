package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/xuri/excelize/v2"
)

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	return errors.Join(write(w), w.Flush(), file.Close())
}

// writeWorkbook writes a full table, bordered by its supplies and demands.
func (in *instance) writeWorkbook(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	sheet, err := book.NewStreamWriter("Sheet1")
	if err != nil {
		return err
	}
	rows := 0
	addRow := func(cells []any) {
		rows++
		err = errors.Join(err, sheet.SetRow(fmt.Sprint("A", rows), cells))
	}
	header := []any{"Cost"}
	for j := range in.demand {
		header = append(header, fmt.Sprint("D", j+1))
	}
	addRow(append(header, "Supply"))
	for i, supply := range in.supply {
		first, end := in.lanes.Of(i)
		addRow(append(labelled(fmt.Sprint("S", i+1), in.rates[first:end]), supply))
	}
	addRow(labelled("Demand", in.demand))
	if err = errors.Join(err, sheet.Flush()); err != nil {
		return err
	}
	return book.Write(w)
}

func labelled(label string, values []float64) []any {
	cells := []any{label}
	for _, v := range values {
		cells = append(cells, v)
	}
	return cells
}

// writeUniformCSV writes a square table with random rates a row at a time, so that it is never in memory.
func writeUniformCSV(w io.Writer, side int) error {
	rng := seeded(1)
	supply, demand := split(rng, 100*side, side), split(rng, 100*side, side)
	line := []byte("Cost")
	for j := range side {
		line = fmt.Append(line, ",D", j+1)
	}
	line = append(line, ",Supply\n"...)
	for i := range side {
		line = fmt.Append(line, "S", i+1)
		for range side {
			line = strconv.AppendInt(append(line, ','), int64(1+rng.IntN(1000)), 10)
		}
		if _, err := w.Write(fmt.Appendf(line, ",%v\n", supply[i])); err != nil {
			return err
		}
		line = line[:0]
	}
	line = append(line, "Demand"...)
	for _, quantity := range demand {
		line = fmt.Append(line, ",", quantity)
	}
	_, err := w.Write(append(line, ",\n"...))
	return err
}
