// Command generate makes the atlas from the TopoJSON of the npm package world-atlas:
//
//	npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
//	go run ./exporter/internal/atlas/generate package/countries-10m.json exporter/internal/atlas/world.bin
package main

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/atlas"
)

const (
	// tolerance is how far a simplified line may stray, in degrees: about 700 m.
	tolerance = 0.0065
	// longestSegment, in degrees, is short enough for a border along a parallel to bend with it on a map.
	longestSegment = 0.5
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

func run(paths []string) error {
	if len(paths) != 2 {
		return errors.New("give the path of countries-10m.json, and that of the file to write")
	}
	text, err := os.ReadFile(paths[0])
	if err != nil {
		return err
	}
	var t topology
	if err := json.Unmarshal(text, &t); err != nil {
		return err
	}
	coasts, err := t.rings(t.Objects.Land)
	if err != nil {
		return err
	}
	countries, err := t.rings(t.Objects.Countries)
	if err != nil {
		return err
	}
	var file []byte
	for _, arcs := range coasts {
		// A ring that goes round a pole has no inside on a flat map. That leaves out Antarctica.
		if ring := t.line(arcs...); math.Abs(ring[0].Longitude-ring[len(ring)-1].Longitude) < 180 {
			file = appendOutline(file, atlas.Coast, simplified(ring))
		}
	}
	for _, arc := range t.sharedArcs(countries) {
		file = appendOutline(file, atlas.Border, simplified(t.line(arc)))
	}
	return os.WriteFile(paths[1], file, 0o644)
}

type topology struct {
	Transform struct{ Scale, Translate [2]float64 }
	// Arcs holds lines, as steps from the point before.
	Arcs    [][][2]int
	Objects struct{ Land, Countries collection }
}

type collection struct {
	Geometries []struct {
		Type string
		Arcs json.RawMessage
	}
}

// rings returns the arcs of each ring of some polygons. Arc ^n is arc n backwards.
func (t *topology) rings(c collection) (rings [][]int, err error) {
	for _, g := range c.Geometries {
		polygons := make([][][]int, 1)
		switch g.Type {
		case "Polygon":
			err = json.Unmarshal(g.Arcs, &polygons[0])
		case "MultiPolygon":
			err = json.Unmarshal(g.Arcs, &polygons)
		}
		if err != nil {
			return nil, err
		}
		rings = append(rings, slices.Concat(polygons...)...)
	}
	return rings, nil
}

// sharedArcs returns the arcs that are in more than one ring.
func (t *topology) sharedArcs(rings [][]int) (shared []int) {
	uses := make([]int, len(t.Arcs))
	for _, arc := range slices.Concat(rings...) {
		uses[max(arc, ^arc)]++
	}
	for arc, n := range uses {
		if n > 1 {
			shared = append(shared, arc)
		}
	}
	return shared
}

// line joins arcs. Where it crosses the date line, its longitudes run on past ±180.
func (t *topology) line(arcs ...int) (line []atlas.Position) {
	for _, arc := range arcs {
		var points []atlas.Position
		var x, y float64
		for _, step := range t.Arcs[max(arc, ^arc)] {
			x, y = x+float64(step[0]), y+float64(step[1])
			points = append(points, atlas.Position{
				Longitude: x*t.Transform.Scale[0] + t.Transform.Translate[0],
				Latitude:  y*t.Transform.Scale[1] + t.Transform.Translate[1],
			})
		}
		if arc < 0 {
			slices.Reverse(points)
		}
		line = append(line, points...)
	}
	for i := 1; i < len(line); i++ {
		line[i].Longitude = line[i-1].Longitude + math.Remainder(line[i].Longitude-line[i-1].Longitude, 360)
	}
	return line
}

// simplified is Douglas and Peucker's method: it keeps the point farthest from the chord, unless that is near.
func simplified(line []atlas.Position) []atlas.Position {
	first, last := line[0], line[len(line)-1]
	farthest, distance := 0, tolerance
	for i := 1; i < len(line)-1; i++ {
		if d := distanceToSegment(line[i], first, last); d > distance {
			farthest, distance = i, d
		}
	}
	if farthest > 0 {
		return append(simplified(line[:farthest+1]), simplified(line[farthest:])[1:]...)
	}
	east, north := last.Longitude-first.Longitude, last.Latitude-first.Latitude
	pieces := max(1, math.Ceil(math.Hypot(east, north)/longestSegment))
	var chord []atlas.Position
	for i := 0.0; i <= pieces; i++ {
		chord = append(chord, atlas.Position{Longitude: first.Longitude + east*i/pieces, Latitude: first.Latitude + north*i/pieces})
	}
	return chord
}

// distanceToSegment is in degrees of latitude.
func distanceToSegment(p, from, to atlas.Position) float64 {
	narrowing := math.Cos(p.Latitude * math.Pi / 180)
	x, y := (p.Longitude-from.Longitude)*narrowing, p.Latitude-from.Latitude
	dx, dy := (to.Longitude-from.Longitude)*narrowing, to.Latitude-from.Latitude
	along := 0.0
	if square := dx*dx + dy*dy; square > 0 {
		along = min(max((x*dx+y*dy)/square, 0), 1)
	}
	return math.Hypot(x-along*dx, y-along*dy)
}

// appendOutline writes the format that package atlas describes.
func appendOutline(file []byte, kind atlas.Kind, line []atlas.Position) []byte {
	if kind == atlas.Coast && len(line) < 4 {
		return file // it has shrunk to a line
	}
	xs, ys := make([]int64, len(line)), make([]int64, len(line))
	for i, p := range line {
		xs[i], ys[i] = int64(math.Round(p.Longitude*atlas.StepsPerDegree)), int64(math.Round(p.Latitude*atlas.StepsPerDegree))
	}
	var body []byte
	x, y := slices.Min(xs), slices.Min(ys)
	for i := range line {
		body = binary.AppendVarint(binary.AppendVarint(body, xs[i]-x), ys[i]-y)
		x, y = xs[i], ys[i]
	}
	for _, n := range []int64{int64(kind), slices.Min(xs), slices.Min(ys), slices.Max(xs), slices.Max(ys), int64(len(body))} {
		file = binary.AppendVarint(file, n)
	}
	return append(file, body...)
}
