package importer_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

func tableCSV(m, n int, rate func(v int) string) importer.File {
	random := rand.New(rand.NewPCG(1, 1))
	var text bytes.Buffer
	for j := range n {
		fmt.Fprint(&text, ",D", j)
	}
	text.WriteString(",Supply")
	for i := range m {
		fmt.Fprint(&text, "\nS", i)
		for range n + 1 {
			text.WriteString("," + rate(1+random.IntN(9999)))
		}
	}
	text.WriteString("\nDemand")
	text.Write(bytes.Repeat([]byte(",10"), n))
	return importer.File{Name: "table.csv", Data: text.Bytes()}
}

func tableXLSX(b *testing.B, m, n int) importer.File {
	f := excelize.NewFile()
	w, err := f.NewStreamWriter("Sheet1")
	must(b, err)
	for r, row := range parseRows(b, string(tableCSV(m, n, whole).Data)) {
		cells := make([]any, len(row))
		for c, text := range row {
			var number int
			if _, err := fmt.Sscan(text, &number); err == nil {
				cells[c] = number
			} else {
				cells[c] = text
			}
		}
		must(b, w.SetRow(fmt.Sprint("A", r+1), cells))
	}
	must(b, w.Flush())
	return xlsxFile(b, f)
}

func routeCSV(lanes int) importer.File {
	const perSource = 20
	var text bytes.Buffer
	text.WriteString("From,To,Cost,Supply,Demand\n")
	for k := range lanes {
		fmt.Fprintf(&text, "Plant %d,Store %d,%d,100,50\n", k/perSource, (k/perSource+37*(k%perSource))%(lanes/perSource), 1+k%997)
	}
	return importer.File{Name: "routes.csv", Data: text.Bytes()}
}

func whole(v int) string    { return fmt.Sprint(v) }
func cents(v int) string    { return fmt.Sprintf("%d.%02d", v/100, v%100) }
func interval(v int) string { return fmt.Sprintf(`"[%d, %d]"`, v, v+9) }

// BenchmarkRead has pairs of inputs, one with ten times the cells of the other.
func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name string
		file func(*testing.B) importer.File
	}{
		{"xlsx/10x20", func(b *testing.B) importer.File { return tableXLSX(b, 10, 20) }},
		{"xlsx/100x1000", func(b *testing.B) importer.File { return tableXLSX(b, 100, 1000) }},
		{"xlsx/1000x1000", func(b *testing.B) importer.File { return tableXLSX(b, 1000, 1000) }},
		{"csv/500x5000", func(*testing.B) importer.File { return tableCSV(500, 5000, cents) }},
		{"csv/5000x5000", func(*testing.B) importer.File { return tableCSV(5000, 5000, cents) }},
		{"intervals/100x1000", func(*testing.B) importer.File { return tableCSV(100, 1000, interval) }},
		{"intervals/1000x1000", func(*testing.B) importer.File { return tableCSV(1000, 1000, interval) }},
		{"routes/20000", func(*testing.B) importer.File { return routeCSV(20_000) }},
		{"routes/200000", func(*testing.B) importer.File { return routeCSV(200_000) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			files := []importer.File{c.file(b)}
			b.ReportAllocs()
			var p *model.Problem
			for b.Loop() {
				if p = importer.Read(b.Context(), files, importer.Options{})[0].Problem; p == nil {
					b.Fatal("no problem was read")
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(p.Lanes.Len()), "ns/lane")
		})
	}
}
