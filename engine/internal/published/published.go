// Package published computes the papers' methods as they are printed, and
// judges each plan beside the exact one. docs/papers.md credits the papers and
// lists where their text and their numbers disagree.
package published

import (
	"context"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Method is one of the papers' methods.
type Method struct {
	// Name is the method's name as an option.
	Name                  string
	mostLanes, mostPlaces int
	// misfit returns what the method needs and the problem lacks, or "".
	misfit func(p *model.Problem) string
	run    func(ctx context.Context, p *model.Problem, s *Settings) (Outcome, error)
}

// Methods returns all the methods.
func Methods() []Method {
	const mostTableLanes = 1_000_000
	return []Method{
		{"separation", mostTableLanes, mostTableLanes, separationMisfit, separation},
		{"three-table", mostTableLanes, mostTableLanes, threeTableMisfit, threeTable},
		{"grey-situation", mostTableLanes, mostTableLanes, greySituationMisfit, greySituation},
		{"fuzzy-simplex", 250_000, 2_000, fuzzySimplexMisfit, fuzzySimplex},
	}
}

// Table is one of the crisp problems that a method solves on its way.
type Table struct {
	Title string
	*transport.Instance
	// Negated says that the costs are the negatives of rates to be maximised.
	Negated bool
}

// Settings holds what a method needs beside the problem.
type Settings struct {
	// Solve solves the method's crisp tables.
	Solve func(context.Context, Table) (*transport.Solution, error)
	// Exact is the ordered plan under FuzzyWeights. Only a problem with floors may lack one.
	Exact *model.Plan
	// Weights replaces the grey situation method's entropy weights, if it is not empty.
	Weights      []float64
	FuzzyWeights []float64
	Mu           float64
}

// Outcome is a method's plan and the verdict on it.
type Outcome struct {
	result.Method
	// Warnings are for whoever chose this method and will use its plan.
	Warnings []string
}

// Fits reports whether the method is meant for problems of this kind, whatever their size.
func (m Method) Fits(p *model.Problem) bool { return m.whyNot(p) == "" }

// whyNot is misfit for a problem that may be more than a plain table, which no paper treats.
func (m Method) whyNot(p *model.Problem) string {
	if features := feature.Of(p); features != 0 {
		return fmt.Sprintf("is for a plain table of sources and destinations, and this problem has %v", features)
	}
	return m.misfit(p)
}

// WouldFit reports whether some method is meant for the problem's numbers, leaving its features aside.
func WouldFit(p *model.Problem) bool {
	return slices.ContainsFunc(Methods(), func(m Method) bool { return m.misfit(p) == "" })
}

// Run computes the method. A plan that breaks the problem is an outcome and not an
// error. For a problem that does not fit or is too large, the error says what to use.
func (m Method) Run(ctx context.Context, p *model.Problem, s Settings) (Outcome, error) {
	if misfit := m.whyNot(p); misfit != "" {
		return Outcome{}, fmt.Errorf("the method %s %s: use %s", m.Name, misfit, alternatives(p))
	}
	if excess := m.excess(p); excess != "" {
		return Outcome{}, fmt.Errorf("the method %s %s: use %s", m.Name, excess, alternatives(p))
	}
	outcome, err := m.run(ctx, p, &s)
	outcome.Name = m.Name
	return outcome, err
}

func (m Method) excess(p *model.Problem) string {
	const format = "takes up to %s %s, and this problem has %s"
	if lanes := p.Lanes.Len(); lanes > m.mostLanes {
		return fmt.Sprintf(format, words.Count(m.mostLanes), "lanes", words.Count(lanes))
	}
	if places := len(p.Sources) + len(p.Destinations); places > m.mostPlaces {
		return fmt.Sprintf(format, words.Count(m.mostPlaces), "places", words.Count(places))
	}
	return ""
}

func alternatives(p *model.Problem) string {
	choices := "the default method, exact"
	for _, m := range slices.DeleteFunc(Methods(), func(m Method) bool { return !m.Fits(p) || m.excess(p) != "" }) {
		choices += ", or " + m.Name
	}
	return choices
}

// solveTables solves each table and joins the plans, so that a shipment has a quantity
// for each table. It reports false if the floors of some table cannot be met.
func solveTables(ctx context.Context, s *Settings, tables ...Table) ([]model.Shipment, bool, error) {
	var shipments []model.Shipment
	index := map[int]int{}
	for k, table := range tables {
		solution, err := s.Solve(ctx, table)
		if err != nil || solution.Infeasible {
			return nil, false, err
		}
		for _, f := range solution.Flows {
			if _, known := index[f.Lane]; !known {
				index[f.Lane] = len(shipments)
				shipments = append(shipments, model.Shipment{Lane: f.Lane, Quantity: make([]float64, len(tables))})
			}
			shipments[index[f.Lane]].Quantity[k] = f.Quantity
		}
	}
	slices.SortFunc(shipments, byLane)
	return shipments, true, nil
}

func byLane(a, b model.Shipment) int { return a.Lane - b.Lane }
