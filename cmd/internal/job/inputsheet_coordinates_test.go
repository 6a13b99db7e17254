package job_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter"
	"github.com/greyhaul/greyhaul/importer"
)

func TestTheInputSheetOfAPlainTableKeepsItsCoordinates(t *testing.T) {
	read := func(name string, data []byte) *model.Problem {
		sheet := importer.Read(t.Context(), []importer.File{{Name: name, Data: data}}, importer.Options{})[0]
		if notes := slices.Concat(sheet.Errors, sheet.Warnings); len(notes) > 0 {
			t.Fatal(notes)
		}
		return sheet.Problem
	}
	for _, axes := range []string{"Latitude,Longitude", "X,Y"} {
		p := read("plan.csv", []byte("From,To,Cost\nLeeds,Cork,8\nLyon,Gent,6\n\nPlant,Supply,"+axes+"\nLeeds,35,53.8007554,-1.5\nLyon,50,45.75,4.85\n\n"+
			"Customer,Demand,"+axes+"\nCork,20,51.9,-8.47\nGent,30,51.05,3.73\n"))
		var report bytes.Buffer
		check(t, exporter.Workbook(&report, &engine.Result{Problem: p, Status: engine.Infeasible, Errors: []model.Note{{Message: "not solved"}}}))
		want, got := p.Origin, read("report.xlsx", report.Bytes()).Origin
		if len(got.Locations)+len(got.Points) != 4 || !slices.Equal(got.Locations, want.Locations) || !slices.Equal(got.Points, want.Points) {
			t.Errorf("%s: got %v and %v, want %v and %v", axes, got.Locations, got.Points, want.Locations, want.Points)
		}
	}
}
