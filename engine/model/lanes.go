package model

import (
	"slices"
	"sort"
)

// Lanes lists the open lanes, numbered by source and then by destination.
// A lane that is not listed is closed.
type Lanes struct {
	// First has an entry for each source and one more: the lanes of source i
	// are numbered from First[i] up to, but not including, First[i+1].
	First []int32
	// To holds each lane's destination. It rises within a source, or repeats where [Problem.Modes] is set.
	To []int32
}

// AllLanes returns the lanes of a full table, row by row.
func AllLanes(sources, destinations int) Lanes {
	lanes := Lanes{First: make([]int32, sources+1), To: make([]int32, sources*destinations)}
	for i := range sources {
		lanes.First[i+1] = int32((i + 1) * destinations)
		row := lanes.To[i*destinations : (i+1)*destinations]
		for j := range row {
			row[j] = int32(j)
		}
	}
	return lanes
}

// Len returns the number of open lanes.
func (l Lanes) Len() int { return len(l.To) }

// Of returns the numbers of a source's lanes as the half-open range [first, end).
func (l Lanes) Of(source int) (first, end int) { return int(l.First[source]), int(l.First[source+1]) }

// Ends returns a lane's source and destination.
func (l Lanes) Ends(lane int) (source, destination int) {
	source = sort.Search(len(l.First)-1, func(i int) bool { return int(l.First[i+1]) > lane })
	return source, int(l.To[lane])
}

// Find returns the first lane between two places, if one is open.
func (l Lanes) Find(source, destination int) (lane int, open bool) {
	first, end := l.Of(source)
	offset, open := slices.BinarySearch(l.To[first:end], int32(destination))
	return first + offset, open
}
