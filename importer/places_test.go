package importer_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

func readPlaces(t *testing.T, text string) importer.Sheet {
	t.Helper()
	sheets := importer.Read(t.Context(), []importer.File{{Name: "places.csv", Data: []byte(text)}}, importer.Options{})
	if len(sheets) != 1 || sheets[0].Problem == nil {
		t.Fatalf("%+v", sheets)
	}
	return sheets[0]
}

func TestXAndYPlaceTheMapOnAPlane(t *testing.T) {
	const text = "Place,Supply,Demand,HEADINGS\nNorth,40,,10,80\nSouth,50,,30,-5\nAsh,,25,70,60\nElm,,30,55,20\n\n\nCost,Ash,Elm\nNorth,3,4\nSouth,5,2\n"
	want := []model.Point{{Name: "North", X: 10, Y: 80}, {Name: "South", X: 30, Y: -5}, {Name: "Ash", X: 70, Y: 60}, {Name: "Elm", X: 55, Y: 20}}
	for _, headings := range []string{"X,Y", "x coord,y coord", "X-coordinate (km),Y-coordinate (km)", "Easting,Northing"} {
		if s := readPlaces(t, strings.Replace(text, "HEADINGS", headings, 1)); !slices.Equal(s.Problem.Origin.Points, want) || len(s.Warnings) > 0 {
			t.Errorf("%s gives %v, with %v", headings, s.Problem.Origin.Points, s.Warnings)
		}
	}
	customersAlone := strings.NewReplacer("HEADINGS", "X,Y", "10,80", ",", "30,-5", ",").Replace(text)
	if s := readPlaces(t, customersAlone); len(s.Problem.Origin.Points) > 0 || len(s.Warnings) == 0 {
		t.Errorf("what may be products gives %v, with %v", s.Problem.Origin.Points, s.Warnings)
	}
}

func TestHubsAreInferredOnlyWhereNothingCallsThemSo(t *testing.T) {
	const lanes = "\n\nFrom,To,Cost\nMill,Lyon,1\nLyon,Nice,2\n"
	for places, want := range map[string][]string{
		"Place,Supply,Demand\nMill,40,\nNice,,25\n":                                                {"Lyon"},
		"Place,Type,Supply,Demand\nMill,Plant,40,\nLyon,Depot,,\nNice,Customer,,25\n":              nil,
		"Plant,Supply\nMill,40\n\n\nWarehouse,Throughput\nLyon,30\n\n\nCustomer,Demand\nNice,25\n": nil,
	} {
		if p := readPlaces(t, places+lanes).Problem; len(p.Hubs) != 1 || !slices.Equal(p.Origin.InferredHubs, want) {
			t.Errorf("%q has %d hubs, and infers %v", places, len(p.Hubs), p.Origin.InferredHubs)
		}
	}
}
