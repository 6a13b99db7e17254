package exporter_test

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

// shape describes a random problem.
type shape struct {
	sources, destinations int
	rates, quantities     uncertain.Kind
	// awkward brings closed lanes, negative rates, thirds and too little supply.
	awkward, priced, twoObjectives bool
}

func randomNumber(random *rand.Rand, kind uncertain.Kind, v float64) uncertain.Number {
	below, above := float64(1+random.IntN(4)), float64(1+random.IntN(4))
	switch kind {
	case uncertain.KindInterval:
		return uncertain.Must(uncertain.Interval(v-below, v+above))
	case uncertain.KindTriangle:
		return uncertain.Must(uncertain.Triangle(v-below, v, v+above))
	case uncertain.KindTrapezoid:
		return uncertain.Must(uncertain.Trapezoid(v-below, v, v+0.5, v+above))
	case uncertain.KindNormal:
		return uncertain.Must(uncertain.Normal(v, below/2))
	}
	return uncertain.Exact(v)
}

func (s shape) problem(seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	draw := func(kind uncertain.Kind, low, high int) uncertain.Number {
		v := float64(low + random.IntN(high-low))
		if s.awkward {
			v += float64(random.IntN(3)) / 3
		}
		return randomNumber(random, kind, v)
	}
	p := &model.Problem{Priced: s.priced, Objectives: []model.Objective{{Name: "Cost"}}, Lanes: model.Lanes{First: []int32{0}}}
	p.Origin = model.Origin{File: "in/rates.xlsx", Sheet: "North", MoneyFormat: `"$"#,##0.00`, Ranges: []model.Range{{Role: "Cost", Sheet: "North", Cells: "B2:E4"}}}
	if s.twoObjectives {
		p.Objectives = append(p.Objectives, model.Objective{Name: "Time"})
	}
	supply, cheapest := 50*s.destinations/s.sources+10, 5
	if s.awkward {
		supply, cheapest = supply/2+5, -8
	}
	for j := range s.destinations {
		p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("Shop ", j+1), Demand: new(draw(s.quantities, 20, 60))})
		if s.priced {
			p.Destinations[j].SellPrice = draw(s.rates, 60, 90)
		}
	}
	for i := range s.sources {
		p.Sources = append(p.Sources, model.Source{Name: fmt.Sprint("Plant ", i+1), Supply: draw(s.quantities, supply, supply+20)})
		if s.priced {
			p.Sources[i].BuyPrice = draw(s.rates, 20, 50)
		}
		for j := range s.destinations {
			if s.awkward && j != i%s.destinations && random.IntN(5) == 0 {
				continue
			}
			p.Lanes.To = append(p.Lanes.To, int32(j))
			for o := range p.Objectives {
				p.Objectives[o].Rates.Append(draw(s.rates, cheapest, 50))
			}
		}
		p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
	return p
}

func analyze(t testing.TB, p *model.Problem, options engine.Options) *engine.Result {
	t.Helper()
	if options.Draws == nil {
		options.Draws = new(int64(100))
	}
	r, err := engine.Analyze(context.Background(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// eachResult runs a test on small problems with every mix of kinds and features.
func eachResult(t *testing.T, test func(t *testing.T, r *engine.Result)) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		s := shape{
			sources: 1 + random.IntN(4), destinations: 1 + random.IntN(4),
			rates: uncertain.Kind(seed % 5), quantities: uncertain.Kind(seed % 5 * uint64(random.IntN(2))),
			awkward: random.IntN(2) == 0, priced: random.IntN(4) == 0, twoObjectives: random.IntN(4) == 0,
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			test(t, analyze(t, s.problem(seed), engine.Options{Maximize: random.IntN(5) == 0}))
		})
	}
}

// exactProblem returns a full table of exact numbers.
func exactProblem(supplies, demands []float64, rates ...float64) *model.Problem {
	p := &model.Problem{Lanes: model.AllLanes(len(supplies), len(demands)), Objectives: []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries(rates)}}}
	for i, supply := range supplies {
		p.Sources = append(p.Sources, model.Source{Name: []string{"Seattle", "San Diego"}[i], Supply: uncertain.Exact(supply)})
	}
	for j, demand := range demands {
		p.Destinations = append(p.Destinations, model.Destination{Name: []string{"New York", "Chicago", "Topeka"}[j], Demand: new(uncertain.Exact(demand))})
	}
	return p
}

// cannery is Dantzig's example, with 50 units of supply moved so that no plans tie.
func cannery() *model.Problem {
	return exactProblem([]float64{300, 650}, []float64{325, 300, 275}, 0.225, 0.153, 0.162, 0.225, 0.162, 0.126)
}

// workbook is a written file, read back.
type workbook struct {
	*excelize.File
	t     *testing.T
	parts map[string]string
}

func reportOf(t *testing.T, r *engine.Result) workbook {
	t.Helper()
	return readBack(t, func(w io.Writer) error { return exporter.Workbook(w, r) })
}

// readBack fails unless every part is well-formed XML, and keeps Excel's rules.
func readBack(t *testing.T, write func(io.Writer) error) workbook {
	t.Helper()
	var written bytes.Buffer
	must(t, write(&written))
	archive, err := zip.NewReader(bytes.NewReader(written.Bytes()), int64(written.Len()))
	must(t, err)
	book := workbook{t: t, parts: map[string]string{}}
	for _, file := range archive.File {
		part, err := file.Open()
		must(t, err)
		content, err := io.ReadAll(part)
		must(t, err)
		book.parts[file.Name] = string(content)
		for decoder := xml.NewDecoder(bytes.NewReader(content)); !errors.Is(err, io.EOF); {
			if _, err = decoder.Token(); err != nil && !errors.Is(err, io.EOF) {
				t.Fatalf("%s: %v", file.Name, err)
			}
		}
	}
	checkPackage(t, book.parts)
	book.File, err = excelize.OpenReader(&written)
	must(t, err)
	t.Cleanup(func() { must(t, book.Close()) })
	return book
}

func (b workbook) rows(sheet string) [][]string {
	b.t.Helper()
	rows, err := b.GetRows(sheet, excelize.Options{RawCellValue: true})
	must(b.t, err)
	return rows
}

// table returns the header that starts with the given titles, and the rows under it up to a blank one.
func (b workbook) table(sheet string, titles ...string) (header []string, body [][]string) {
	b.t.Helper()
	rows := b.rows(sheet)
	at := slices.IndexFunc(rows, func(row []string) bool { return len(row) >= len(titles) && slices.Equal(row[:len(titles)], titles) })
	if at < 0 {
		b.t.Fatalf("%s has no table headed %q", sheet, titles)
	}
	body = rows[at+1:]
	if end := slices.IndexFunc(body, func(row []string) bool { return len(row) == 0 }); end >= 0 {
		body = body[:end]
	}
	return rows[at], body
}

func (b workbook) text(sheet string) string { return fmt.Sprint(b.rows(sheet)) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func near(got, want float64) bool {
	return got == want || math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))
}

// wantNumber checks a cell's text against a figure of the engine.
func wantNumber(t *testing.T, what, text string, want float64) {
	t.Helper()
	if math.IsInf(want, 0) {
		if text != "no limit" && text != "not possible" {
			t.Errorf("%s is %q, want words for %v", what, text, want)
		}
		return
	}
	if got, err := strconv.ParseFloat(text, 64); err != nil || !near(got, want) {
		t.Errorf("%s is %q, want %v", what, text, want)
	}
}

func laneOf(t *testing.T, p *model.Problem, from, to string) int {
	t.Helper()
	i := slices.IndexFunc(p.Sources, func(s model.Source) bool { return s.Name == from })
	j := slices.IndexFunc(p.Destinations, func(d model.Destination) bool { return d.Name == to })
	if i >= 0 && j >= 0 {
		if lane, open := p.Lanes.Find(i, j); open {
			return lane
		}
	}
	t.Fatalf("%q to %q is no lane", from, to)
	return 0
}

// failingWriter fails once it has taken so many bytes.
type failingWriter struct{ room int }

var errFull = errors.New("disk full")

func (w *failingWriter) Write(p []byte) (int, error) {
	if w.room -= len(p); w.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}
