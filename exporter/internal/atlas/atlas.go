// Package atlas holds the world's coastlines and borders.
//
// They are Natural Earth's, version 4.1.0 at 1:10 million, which is in the public domain. The command in the
// folder generate makes world.bin from the file countries-10m.json of Mike Bostock's npm package world-atlas 2.0.2.
//
// The file is a run of outlines. Each is a head of six signed varints (its kind; its west, south, east and north
// bounds; the length of its body) and a body of pairs of them: the step east and north from the point before,
// or from the south-west corner. It is read in place, so it costs no memory until a map is drawn.
package atlas

import (
	_ "embed"
	"encoding/binary"
	"iter"
	"math"
)

//go:embed world.bin
var world []byte

// StepsPerDegree is the file's precision.
const StepsPerDegree = 400

// Kind says what an outline is.
type Kind int

// The kinds.
const (
	// Coast is a closed ring round land, or round a sea inside another ring.
	Coast Kind = iota
	// Border is an open line between two countries.
	Border
)

// Position is a place on the globe, in degrees.
type Position struct{ Longitude, Latitude float64 }

// Window is a part of the globe, in degrees. Its longitudes may run past ±180, so that it can span the date line.
type Window struct{ West, South, East, North float64 }

func (w Window) meets(other Window) bool {
	return w.West < other.East && other.West < w.East && w.South < other.North && other.South < w.North
}

// Outlines yields the outlines that may cross a window, with about one point for each step of so many degrees.
// What lies outside the window is moved to its edge, so a ring stays closed. The slice is used again.
func Outlines(window Window, step float64) iter.Seq2[Kind, []Position] {
	return func(yield func(Kind, []Position) bool) {
		var points []Position
		for data := varints(world); len(data) > 0; {
			o := data.outline()
			if o.kind == Coast && max(o.bounds.East-o.bounds.West, o.bounds.North-o.bounds.South) < 2*step {
				continue // an island too small to see
			}
			for _, turn := range [...]float64{-360, 0, 360} {
				if !window.meets(Window{o.bounds.West + turn, o.bounds.South, o.bounds.East + turn, o.bounds.North}) {
					continue
				}
				if points = o.appendPoints(points[:0], turn, window, step); !yield(o.kind, points) {
					return
				}
			}
		}
	}
}

type outline struct {
	kind   Kind
	bounds Window
	body   varints
}

// appendPoints appends the outline's points, moved east by turn.
func (o outline) appendPoints(points []Position, turn float64, window Window, step float64) []Position {
	east, north := 0, 0 // whole steps, so that a ring ends exactly where it began
	for body := o.body; len(body) > 0; {
		east += body.next()
		north += body.next()
		at := Position{o.bounds.West + turn + float64(east)/StepsPerDegree, o.bounds.South + float64(north)/StepsPerDegree}
		p := Position{min(max(at.Longitude, window.West), window.East), min(max(at.Latitude, window.South), window.North)}
		isEnd := len(points) == 0 || len(body) == 0
		if isEnd || p.isApart(points[len(points)-1], step) {
			points = append(points, p)
		}
	}
	return points
}

func (p Position) isApart(other Position, step float64) bool {
	return math.Abs(p.Longitude-other.Longitude) >= step || math.Abs(p.Latitude-other.Latitude) >= step
}

// varints is what is left to read.
type varints []byte

func (v *varints) next() int {
	n, length := binary.Varint(*v)
	*v = (*v)[length:]
	return int(n)
}

func (v *varints) degrees() float64 { return float64(v.next()) / StepsPerDegree }

func (v *varints) outline() outline {
	o := outline{kind: Kind(v.next()), bounds: Window{v.degrees(), v.degrees(), v.degrees(), v.degrees()}}
	length := v.next()
	o.body, *v = (*v)[:length], (*v)[length:]
	return o
}
