package workbook

import (
	"archive/zip"
	"bytes"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

var roomy = load.Options{Limits: load.Limits{UnzippedBytes: 1 << 30, Cells: 1 << 20}}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// TestAgreesWithExcelize compares the scanner with excelize's own reading, on a sheet larger than the scanner's buffer.
func TestAgreesWithExcelize(t *testing.T) {
	random, f := rand.New(rand.NewPCG(1, 2)), excelize.NewFile()
	texts := []string{"Köln", "a<b & c>\"d\"", " x ", "two\nlines", "_x0041_", "bell\x07", "😀", strings.Repeat("long ", 5000)}
	for range 4000 {
		at := grid.Pos{Row: random.IntN(300), Col: random.IntN(40)}.String()
		var err error
		switch random.IntN(4) {
		case 0:
			err = f.SetCellValue("Sheet1", at, texts[random.IntN(len(texts))])
		case 1:
			err = f.SetCellValue("Sheet1", at, random.IntN(2000)-1000)
		case 2:
			err = f.SetCellValue("Sheet1", at, random.NormFloat64()*1e6)
		default:
			err = f.SetCellRichText("Sheet1", at, []excelize.RichTextRun{{Text: "CO"}, {Text: "2", Font: &excelize.Font{Bold: true}}})
		}
		must(0, err)
	}
	data := must(f.WriteToBuffer()).Bytes()
	g, filled := must(Read(t.Context(), data, roomy)).Sheets[0], int64(0)
	for r, row := range must(must(excelize.OpenReader(bytes.NewReader(data))).GetRows("Sheet1", excelize.Options{RawCellValue: true})) {
		for c, want := range row {
			got := g.At(grid.Pos{Row: r, Col: c})
			if number, err := strconv.ParseFloat(want, 64); err == nil && got.Number != number || err != nil && got.Text != want {
				t.Fatalf("%v is %+v, want %q", grid.Pos{Row: r, Col: c}, got, want)
			}
			if want != "" {
				filled++
			}
		}
	}
	if g.Filled() != filled {
		t.Errorf("%d cells, want %d", g.Filled(), filled)
	}
}

func TestFormats(t *testing.T) {
	f := excelize.NewFile()
	codes := []struct {
		code        string
		date, money bool
	}{
		{"d-mmm", true, false}, {"[$-409]mmm-yy;@", true, false}, {"h:mm AM/PM", true, false}, {`0.0" days"`, false, false}, {`0\ \m`, false, false},
		{"General", false, false}, {"0.00E+00", false, false}, {`#,##0.00\ [$€-407];[Red]-#,##0.00`, false, true}, {`_("$"* #,##0_)`, false, true},
	}
	for col, c := range codes {
		at := grid.Pos{Col: col}.String()
		must(0, f.SetCellValue("Sheet1", at, 46025))
		must(0, f.SetCellStyle("Sheet1", at, at, must(f.NewStyle(&excelize.Style{CustomNumFmt: &c.code}))))
	}
	must(0, f.SetSheetRow("Sheet1", "A2", &[]any{time.Date(2026, 1, 3, 0, 0, 0, 0, time.UTC), true}))
	book := must(Read(t.Context(), must(f.WriteToBuffer()).Bytes(), roomy))
	g := book.Sheets[0]
	for col, c := range codes {
		if got := g.At(grid.Pos{Col: col}); (got.Kind == grid.Date) != c.date || (got.Money > 0) != c.money || c.money && book.MoneyFormats[got.Money-1] != c.code {
			t.Errorf("%s gives %+v", c.code, got)
		}
	}
	if date, truth := g.At(grid.Pos{Row: 1}), g.At(grid.Pos{Row: 1, Col: 1}); date.Text != "2026-01-03" || truth.Kind != grid.Bool {
		t.Errorf("got %+v and %+v", date, truth)
	}
}

// withSheet returns a workbook whose only sheet is the given XML.
func withSheet(sheetXML string) []byte {
	blank := must(excelize.NewFile().WriteToBuffer()).Bytes()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range must(zip.NewReader(bytes.NewReader(blank), int64(len(blank)))).File {
		if part.Name == "xl/worksheets/sheet1.xml" {
			must(io.WriteString(must(w.Create(part.Name)), sheetXML))
		} else {
			must(0, w.Copy(part))
		}
	}
	must(0, w.Close())
	return out.Bytes()
}

const unusualSheet = `<?xml version="1.0"?><!-- a > b --><x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><x:sheetData>
<x:row><x:c><x:v>1</x:v></x:c><x:c/><x:c t = 'inlineStr' note="a>b"><x:is><x:t><![CDATA[<Gent>]]> &#233;</x:t><x:rPh><x:t>ヘント</x:t></x:rPh></x:is></x:c></x:row>
<x:row r="5"><x:c r="A5"><x:f t="shared" si="0" ref="A5:B5">A1*2</x:f><x:v>2</x:v></x:c><x:c r="B5" t="e"><x:f t="shared" si="0"/><x:v>#N/A</x:v></x:c></x:row>
</x:sheetData><x:mergeCells><x:mergeCell ref="A1:B2"/></x:mergeCells></x:worksheet>`

func TestUnusualXML(t *testing.T) {
	g := must(Read(t.Context(), withSheet(unusualSheet), roomy)).Sheets[0]
	var got []string
	for p, c := range g.All() {
		got = append(got, p.String()+"="+c.String())
	}
	if want := "A1=1 C1=<Gent> é A5=2 B5=#N/A"; strings.Join(got, " ") != want || len(g.Merged) != 1 {
		t.Errorf("got %v and merged %v (%v), want %s", got, g.Merged, g.Fault, want)
	}
	if f, _ := g.Formula(grid.Pos{Row: 4, Col: 1}); f != (grid.Formula{Text: "A1*2", Shift: grid.Pos{Col: 1}}) {
		t.Errorf("the shared formula is %+v", f)
	}
}

func TestEveryTruncationIsNoticed(t *testing.T) {
	for end := 0; end < len(unusualSheet); end += 7 {
		if g := must(Read(t.Context(), withSheet(unusualSheet[:end]), roomy)).Sheets[0]; g.Fault == nil {
			t.Fatalf("the first %d bytes pass for a sheet", end)
		}
	}
}

func TestStoredZerosAreWorkedOut(t *testing.T) {
	book := must(Read(t.Context(), withSheet(`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData><row r="1"><c r="A1"><v>4</v></c><c r="B1"><f>A1*2</f><v>0</v></c>`+
		`<c r="C1"><f>SUM(A1:B1)</f><v>0</v></c></row></sheetData></worksheet>`), roomy))
	if g := book.Sheets[0]; g.At(grid.Pos{Col: 1}).Number != 8 || g.Settled(grid.Pos{Col: 2}).Number != 12 {
		t.Errorf("got %v and %v, want 8 and 12", g.At(grid.Pos{Col: 1}), g.At(grid.Pos{Col: 2}))
	}
}
