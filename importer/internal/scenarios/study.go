package scenarios

import (
	"slices"
	"strings"
	"sync"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// Study gives one problem its scenarios.
type Study struct {
	r *reading.Reading
	p *model.Problem
	// names indexes the problem when it is first asked, since most problems have nothing to study.
	names func() *selection.Names
	// tables holds the book's, and counted is the setting of that name.
	tables  []*facts.Table
	counted bool
	// cells holds, for each edit of each scenario, the cell that a fault of it is told at.
	cells [][]grid.Spot
}

// New starts on a reading that has a problem.
func New(r *reading.Reading, tables []*facts.Table, counted bool) *Study {
	names := sync.OnceValue(func() *selection.Names { return selection.NewNames(r.Problem, tables) })
	return &Study{r: r, p: r.Problem, names: names, tables: tables, counted: counted}
}

// Names returns the index of the problem's names.
func (s *Study) Names() *selection.Names { return s.names() }

// scenario returns the index of the scenario with some name, which it adds if need be.
func (s *Study) scenario(name string) int {
	i := slices.IndexFunc(s.p.Scenarios, func(o model.Scenario) bool { return label.Key(o.Name) == label.Key(name) })
	if i < 0 {
		i, s.p.Scenarios, s.cells = len(s.p.Scenarios), append(s.p.Scenarios, model.Scenario{Name: strings.Clone(name)}), append(s.cells, nil)
	}
	return i
}

func (s *Study) add(name string, edit model.Edit, at grid.Spot) {
	i := s.scenario(name)
	s.p.Scenarios[i].Edits, s.cells[i] = append(s.p.Scenarios[i].Edits, edit), append(s.cells[i], at)
}

// Finish makes each scenario once, so that one which cannot be made is a fault of its cell and not of the night's run.
func (s *Study) Finish() {
	if s.r.Failed() {
		return
	}
	s.r.Amend()
	for i, scenario := range s.p.Scenarios {
		if label.Key(scenario.Name) == "base" && len(scenario.Edits) > 0 {
			s.r.Warnf(s.cells[i][0], "the base is the problem as it stands on the sheets, so %s is one more scenario, and the others do not build on it: give it another name", cell.Quote(scenario.Name))
		}
		if edit, err := Check(s.p, scenario); err != nil {
			s.r.Failf(s.cells[i][edit], "%v", err)
		}
	}
}
