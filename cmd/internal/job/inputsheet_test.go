package job_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
	"github.com/greyhaul/greyhaul/importer"
)

// problemMaker makes problems with few features or many, whose names are those of the Input sheet's own labels.
type problemMaker struct {
	*rand.Rand
	// rarity is one over the chance of each feature that format 1 lacks, and later says that one was used.
	rarity int
	later  bool
}

func (m *problemMaker) uses() bool {
	used := m.IntN(m.rarity) == 0
	m.later = m.later || used
	return used
}

func (m *problemMaker) number() uncertain.Number {
	v := []float64{float64(1 + m.IntN(900)), 1 + 50*m.Float64()}[m.IntN(2)]
	return []uncertain.Number{
		uncertain.Exact(v), uncertain.Exact(v), uncertain.Must(uncertain.Interval(v, 2*v)), uncertain.Must(uncertain.Triangle(v, v+1, v+234)),
		uncertain.Must(uncertain.Trapezoid(v, v+1, v+2, v+5)), uncertain.Must(uncertain.Normal(v, v/10)),
	}[m.IntN(6)]
}

func (m *problemMaker) series(n int) (s uncertain.Series) {
	for range n {
		s.Append(m.number())
	}
	return s
}

func (m *problemMaker) names(n int) []string {
	names := []string{"Supply", "Demand", "From", "Source", "Hub", "Read from", "seed", "007", "1", "=1+1", "-", "東京", "Cost (min)", "no limit", "Leeds", "leeds"}
	m.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names[:n]
}

func (m *problemMaker) places(p *model.Problem) {
	products := []string{""}
	if m.uses() {
		products = [][]string{{"Ale", "7"}, {"Ale", ""}}[m.IntN(2)]
	}
	p.Unit = []string{"", "t", "lots of 50 kg"}[m.IntN(3)]
	names := m.names(8)
	for _, name := range names[:1+m.IntN(3)] {
		for _, product := range [][]string{products, {""}}[m.IntN(2)] {
			s := model.Source{Name: name, Product: product, Supply: m.number(), ShipAll: m.IntN(5) == 0}
			if !s.ShipAll && m.IntN(4) == 0 {
				s.Supply, s.MinSupply = uncertain.Exact(math.Inf(1)), m.number()
			}
			p.Sources = append(p.Sources, s)
		}
	}
	for _, name := range names[2 : 3+m.IntN(3)] {
		for _, product := range products {
			d := model.Destination{Name: name, Product: product, Demand: new(m.number())}
			if m.IntN(4) == 0 {
				d.Demand, d.MinDemand, d.MaxDemand = nil, m.number(), new(m.number())
			}
			p.Destinations = append(p.Destinations, d)
		}
	}
	if m.uses() {
		shared, throughput := m.IntN(2) == 0, []*uncertain.Number{nil, new(m.number())}[m.IntN(2)]
		for _, product := range products {
			p.Hubs = append(p.Hubs, model.Hub{Source: len(p.Sources), Destination: len(p.Destinations), Throughput: throughput, Shared: shared})
			p.Sources = append(p.Sources, model.Source{Name: names[7], Product: product})
			p.Destinations = append(p.Destinations, model.Destination{Name: names[7], Product: product, Demand: new(uncertain.Exact(0))})
		}
	}
	s, d := &p.Sources[m.IntN(len(p.Sources))], &p.Destinations[m.IntN(len(p.Destinations))]
	if p.Priced = m.IntN(4) == 0; p.Priced {
		s.BuyPrice, d.SellPrice = m.number(), m.number()
	}
	for _, cost := range []*uncertain.Number{&s.HandlingCost, &d.HandlingCost, &d.SurplusCost} {
		if m.uses() {
			*cost = m.number()
		}
	}
	for _, cost := range []**uncertain.Number{&s.FixedCost, &s.CoverCost, &d.ShortageCost} {
		if m.uses() {
			*cost = new([]uncertain.Number{m.number(), {}}[m.IntN(2)])
		}
	}
}

func (m *problemMaker) lanes(p *model.Problem) {
	modes := m.uses()
	p.Lanes.First = []int32{0}
	for _, s := range p.Sources {
		for j, d := range p.Destinations {
			if s.Product != "" && d.Product != "" && s.Product != d.Product || p.Lanes.Len() > 0 && m.IntN(5) == 0 {
				continue
			}
			if p.Lanes.To = append(p.Lanes.To, int32(j)); modes {
				p.Lanes.To, p.Modes = append(p.Lanes.To, int32(j)), append(p.Modes, "Rail", "")
			}
		}
		p.Lanes.First = append(p.Lanes.First, int32(p.Lanes.Len()))
	}
	n := p.Lanes.Len()
	p.Objectives = []model.Objective{{Name: "Cost", Rates: m.series(n)}}
	if m.IntN(3) == 0 {
		p.Objectives = append(p.Objectives, model.Objective{Name: "Fixed cost", Maximize: m.IntN(2) == 0, Rates: m.series(n)})
		if m.uses() {
			p.MoneyObjective = 1
		}
	}
	if m.IntN(3) == 0 {
		p.Capacity = m.series(n)
	}
	for _, series := range []*uncertain.Series{&p.Minimum, &p.FixedCost} {
		if m.uses() {
			*series = m.series(n)
		}
	}
	if m.uses() {
		p.TruckCost, p.TruckCapacity = m.series(n), m.series(n)
	}
	if n > 3 && m.uses() {
		p.SharedLanes = [][]int{{0, 2}, {1, n - 1}}
	}
}

func (m *problemMaker) choices(p *model.Problem) {
	if m.uses() {
		p.MinOpen = 1
	}
	if m.uses() {
		p.MaxOpen = new(m.IntN(3))
	}
	p.SingleSource = m.uses()
	if !m.uses() {
		return
	}
	p.Side = &model.Side{Constant: m.NormFloat64(), WholeLanes: []int{m.IntN(p.Lanes.Len())}[:m.IntN(2)]}
	low := func() float64 { return []float64{math.Inf(-1), 0, -m.Float64()}[m.IntN(3)] }
	for _, name := range m.names(m.IntN(3)) {
		p.Side.Variables = append(p.Side.Variables, model.Variable{Name: name, Low: low(), High: -low(), Whole: m.IntN(2) == 0, Rate: m.NormFloat64()})
	}
	terms := func(n int) (terms []model.Term) {
		for _, i := range m.Perm(n)[:m.IntN(n+1)] {
			terms = append(terms, model.Term{Index: i, Factor: m.NormFloat64()})
		}
		return terms
	}
	for _, name := range m.names(m.IntN(3)) {
		p.Side.Constraints = append(p.Side.Constraints, model.Constraint{Name: name, Low: low(), High: -low(), Lanes: terms(p.Lanes.Len()), Variables: terms(len(p.Side.Variables))})
	}
}

// noteFields records which fields of the model's types a value sets, and which it has.
func noteFields(v reflect.Value, set map[string]bool) {
	switch {
	case v.Kind() == reflect.Pointer && !v.IsNil():
		noteFields(v.Elem(), set)
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			noteFields(v.Index(i), set)
		}
	case v.Kind() == reflect.Struct && v.Type().PkgPath() == reflect.TypeFor[model.Problem]().PkgPath():
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() && field.Name != "Origin" {
				name := v.Type().Name() + "." + field.Name
				set[name] = set[name] || !v.Field(i).IsZero()
				noteFields(v.Field(i), set)
			}
		}
	}
}

func TestInputSheetReadsBackToTheSameProblem(t *testing.T) {
	numbers := cmp.Transformer("numbers", func(s uncertain.Series) (list []uncertain.Number) {
		for i := range s.Len() {
			list = append(list, s.At(i))
		}
		return list
	})
	set, formats := map[string]bool{}, map[string]int{}
	for seed := range uint64(150) {
		m, p := &problemMaker{Rand: rand.New(rand.NewPCG(seed, 1)), rarity: []int{2, 12, 40}[seed%3]}, &model.Problem{}
		m.places(p)
		m.lanes(p)
		m.choices(p)
		if m.uses() {
			p = m.overPeriods(p)
		}
		m.studies(p)
		m.contracts(p)
		noteFields(reflect.ValueOf(p), set)
		options := engine.Options{Seed: seed, MinOpen: p.MinOpen, MaxOpen: p.MaxOpen, SingleSource: p.SingleSource, MaxDistance: p.MaxDistance}
		if m.uses() {
			check(t, options.Set("correlation", "0.5"))
		}
		var report bytes.Buffer
		check(t, exporter.Workbook(&report, &engine.Result{Problem: p, Options: options, Status: engine.Infeasible, Errors: []model.Note{{Message: "not solved"}}}))

		book, err := excelize.OpenReader(bytes.NewReader(report.Bytes()))
		check(t, err)
		marker, err := book.GetCellValue("Input", "A1")
		check(t, err)
		if formats[marker]++; (marker == "greyhaul input, format 1") == m.later {
			t.Errorf("seed %d: the sheet says %q", seed, marker)
		}
		sheet := importer.Read(t.Context(), []importer.File{{Name: "report.xlsx", Data: report.Bytes()}}, importer.Options{})[0]
		if notes := slices.Concat(sheet.Errors, sheet.Warnings); len(notes) > 0 {
			t.Fatalf("seed %d: %v", seed, notes)
		}
		var read engine.Options
		for _, s := range sheet.Settings {
			check(t, read.Set(s.Name, s.Value))
		}
		sheet.Problem.MinOpen, sheet.Problem.MaxOpen, sheet.Problem.SingleSource = read.MinOpen, read.MaxOpen, read.SingleSource
		if diff := cmp.Diff(p, sheet.Problem, numbers, cmpopts.EquateEmpty(), cmpopts.EquateNaNs(), cmpopts.IgnoreTypes(model.Origin{})) + cmp.Diff(options.Settings(), read.Settings()); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
	}
	for name, used := range set {
		if !used {
			t.Errorf("no problem sets %s, so the Input sheet may lose it", name)
		}
	}
	if len(formats) != 3 {
		t.Errorf("want every format, got %v", formats)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
