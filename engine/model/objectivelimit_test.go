package model_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func TestTheObjectivesAreLimited(t *testing.T) {
	p := &model.Problem{Sources: []model.Source{{Name: "Leeds", Supply: uncertain.Exact(1)}},
		Destinations: []model.Destination{{Name: "Cork", Demand: new(uncertain.Exact(1))}},
		Lanes:        model.Lanes{First: []int32{0, 1}, To: []int32{0}}}
	add := func() {
		objective := model.Objective{Name: fmt.Sprint("Goal ", len(p.Objectives))}
		objective.Rates.Append(uncertain.Exact(1))
		p.Objectives = append(p.Objectives, objective)
	}
	for range 100 {
		add()
	}
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	add()
	if err := p.Validate(); err == nil || !strings.Contains(err.Error(), "101 objectives, over the limit of 100") {
		t.Error(err)
	}
}
