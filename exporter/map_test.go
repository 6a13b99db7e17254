package exporter_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

type drawnShape struct {
	Properties struct {
		ID   int    `xml:"id,attr"`
		Name string `xml:"name,attr"`
	} `xml:"nvSpPr>cNvPr"`
	Fill struct {
		Colour string `xml:"val,attr"`
	} `xml:"spPr>solidFill>srgbClr"`
	Paths []struct {
		Width  int `xml:"w,attr"`
		Height int `xml:"h,attr"`
	} `xml:"spPr>custGeom>pathLst>path"`
	Text string `xml:"txBody>p>r>t"`
}

// mapOf reads back the shapes of the second sheet, and holds them to Excel's rules.
func mapOf(t *testing.T, book workbook) []drawnShape {
	shapes := decode[struct {
		Shapes []drawnShape `xml:"oneCellAnchor>grpSp>sp"`
	}](t, book.parts["xl/drawings/drawing2.xml"]).Shapes
	seen := map[int]bool{}
	for _, s := range shapes {
		if seen[s.Properties.ID] {
			t.Errorf("two shapes have the number %d", s.Properties.ID)
		}
		seen[s.Properties.ID] = true
		for _, path := range s.Paths {
			if path.Width <= 0 || path.Height <= 0 {
				t.Errorf("%s has a path of %+v", s.Properties.Name, path)
			}
		}
	}
	return shapes
}

func locatedCannery() *model.Problem {
	p := cannery()
	p.Origin.Locations = []model.Location{
		{Name: "Seattle", Latitude: 47.6, Longitude: -122.3}, {Name: "San Diego", Latitude: 32.7, Longitude: -117.2},
		{Name: "New York", Latitude: 40.7, Longitude: -74}, {Name: "Chicago", Latitude: 41.9, Longitude: -87.6}, {Name: "Topeka", Latitude: 39, Longitude: -95.7},
	}
	return p
}

func TestTheMapNamesTheSitesAndLeavesClosedOnesHollow(t *testing.T) {
	p := locatedCannery()
	p.Sources[0].FixedCost, p.Sources[1].Supply = new(uncertain.Exact(1000)), uncertain.Exact(900)
	book := reportOf(t, analyze(t, p, engine.Options{}))
	fills, texts, circles := map[string]string{}, []string{}, 0
	for _, s := range mapOf(t, book) {
		if s.Text != "" {
			texts = append(texts, s.Text)
			continue
		}
		if fills[s.Properties.Name] = s.Fill.Colour; s.Properties.Name == "Customers" {
			circles += len(s.Paths)
		}
	}
	if fills["Seattle"] != "FFFFFF" || fills["San Diego"] != fills["Customers"] || fills["Land"] == "" || circles != 3 {
		t.Errorf("the fills are %v, with %d customers", fills, circles)
	}
	for text, want := range map[string]bool{"Seattle": true, "San Diego": true, "Source, closed": true, "900": true, "Chicago": false} {
		if slices.Contains(texts, text) != want {
			t.Errorf("%q among %q: want %v", text, texts, want)
		}
	}
	if book.parts["xl/drawings/drawing1.xml"] != "" {
		t.Error("the first page still has its picture")
	}
}

func TestTheMapSaysWhoHasNoCoordinates(t *testing.T) {
	p := locatedCannery()
	p.Origin.Locations = p.Origin.Locations[:4]
	if text := reportOf(t, analyze(t, p, engine.Options{})).text("Map"); !strings.Contains(text, "Not shown, for lack of coordinates: Topeka.") {
		t.Error(text)
	}
	p.Origin.Locations = p.Origin.Locations[1:3]
	if book := reportOf(t, analyze(t, p, engine.Options{})); slices.Contains(book.GetSheetList(), "Map") || len(pictureOf(t, book).lines) == 0 {
		t.Errorf("with few coordinates, the sheets are %v", book.GetSheetList())
	}
}

func TestTheMapOfAPlaneHasEveryCustomerAndNoLand(t *testing.T) {
	p := shape{sources: 5, destinations: 160}.problem(1)
	for i, source := range p.Sources {
		p.Origin.Points = append(p.Origin.Points, model.Point{Name: source.Name, X: float64(i), Y: float64(i * 7 % 30)})
	}
	for j, destination := range p.Destinations {
		p.Origin.Points = append(p.Origin.Points, model.Point{Name: destination.Name, X: float64(j % 31), Y: float64(j / 13)})
	}
	paths := map[string]int{}
	for _, s := range mapOf(t, reportOf(t, analyze(t, p, engine.Options{}))) {
		paths[s.Properties.Name] += len(s.Paths)
	}
	if paths["Customers"] != 160 || paths["Land"] != 0 {
		t.Errorf("the paths are %v", paths)
	}
}
