package grid

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func byRow(a, b Pos) int {
	if a.Row != b.Row {
		return a.Row - b.Row
	}
	return a.Col - b.Col
}

// TestGridAgreesWithAMap fills a grid and a map alike, and asks both the same questions.
func TestGridAgreesWithAMap(t *testing.T) {
	position := rapid.Custom(func(t *rapid.T) Pos {
		return Pos{rapid.IntRange(0, 12).Draw(t, "row"), rapid.IntRange(0, 40).Draw(t, "col")}
	})
	rapid.Check(t, func(t *rapid.T) {
		want, texts := map[Pos]Cell{}, new(Texts)
		b := NewBuilder("", texts, 1000)
		filled := rapid.SliceOfDistinct(position, rapid.ID).Draw(t, "cells")
		money := &Style{Money: 3}
		if b.AnyOrder = rapid.Bool().Draw(t, "any order"); !b.AnyOrder {
			slices.SortFunc(filled, byRow)
		}
		for i, p := range filled {
			if i%2 == 0 {
				want[p] = Cell{Kind: Number, Number: float64(i), Look: Look{Money: 3, style: 1}}
				b.Look(money, 0)
				b.Number(p, float64(i))
				b.Look(nil, 0)
			} else {
				want[p] = Cell{Kind: Text, Text: strings.Repeat(p.String(), 50*i)}
				b.Text(p, Text, texts.Add([]byte(want[p].Text)))
			}
		}
		slices.SortFunc(filled, byRow)
		g, r := b.Finish(), Span(position.Draw(t, "a"), position.Draw(t, "b"))
		for _, p := range slices.Concat(rapid.SliceOf(position).Draw(t, "asked"), filled) {
			if got := g.At(p); got != want[p] {
				t.Fatalf("%v holds %v, want %v", p, got, want[p])
			}
		}
		set := g.NewSet()
		set.Add(r)
		inside, outside := maps.Collect(g.In(r)), maps.Collect(set.Others())
		for p, c := range want {
			if r.Contains(p) != (inside[p] == c) || r.Contains(p) == (outside[p] == c) || r.Contains(p) != set.Has(p) {
				t.Fatalf("%v is on the wrong side of %v", p, r)
			}
		}
		if len(inside)+len(outside) != len(want) {
			t.Fatalf("%d cells inside and %d outside, of %d", len(inside), len(outside), len(want))
		}
	})
}

func TestStrayCellTakesNoRoom(t *testing.T) {
	b := NewBuilder("", new(Texts), 10)
	last, _ := ParsePos("XFD1048576")
	b.Number(Pos{}, 1)
	b.Number(last, 2)
	if g := b.Grid(); g.slots != 2 || g.At(last).Number != 2 || last.String() != "XFD1048576" {
		t.Errorf("%d slots, and %v at %v", g.slots, g.At(last), last)
	}
}
