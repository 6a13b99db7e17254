// Package keys holds the sets of names by which an input's tables are joined.
//
// A [Key] is one column of names, or one row of them, and says which name each line of its table has. Two keys
// join if more than half of the shorter one's names are in the other. [Link] finds the joins, and [Domains]
// gathers what they connect: the places of an input, its products, its carriers, its periods. The literature
// on databases calls this finding inclusion dependencies.
package keys

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Kind is what a key's names stand for.
type Kind uint8

// The kinds.
const (
	Place Kind = iota
	Product
	Carrier
	Period
	Scenario
	Kinds
)

func (k Kind) String() string {
	return [Kinds]string{"places", "products", "carriers", "periods", "scenarios"}[k]
}

// Key is the names of a table's rows, or of its columns.
type Key struct {
	Grid *grid.Grid
	// Across is set if the names are those of columns.
	Across  bool
	Kind    Kind
	Heading string
	// Names holds each name once, in the table's order.
	Names []Name
	// Named is false if the lines are known by their position alone.
	Named bool
	// Joins lists the keys of other tables that have these names, for the most part.
	Joins []*Key
	// Through is the range that gave the names, if the key's own cells hold their codes.
	Through grid.Area

	// lines says what each line from first on holds. It is empty in a key that a title or a heading gives for all its numbers.
	first int
	lines []line
	index map[string]int
	// signature has a bit for each name, by its hash, so that short keys with none in common are known at once.
	signature uint64
	// shared keeps what [Key.Shared] has found for long keys.
	shared map[*Key]int
}

// Name is a place, a product or the like.
type Name struct {
	// Text is the name as it is first written, and ID the form in which two names are the same.
	Text, ID string
	At       grid.Pos
	// Lines lists the rows, or the columns, that have the name.
	Lines []int
	// Loose is set if a blank line parts it from the first names.
	Loose bool
	// Guessed is set if it is a word such as Total, and only the numbers show that it is a name.
	Guessed bool
}

type line struct {
	// name is one more than the name's index, or 0 if the line has none.
	name  int32
	bound label.Bound
}

var seed = maphash.MakeSeed()

// Constant returns a key that has one name for all the cells that it is asked about.
func Constant(kind Kind, name string, at grid.Spot) *Key {
	k := &Key{Grid: at.Grid, Kind: kind}
	k.name(name, at.Pos)
	return k
}

// Add gives a line a name, and returns the name's index. Lines are added in rising order. Each blank name is a new one.
func (k *Key) Add(index int, text string, at grid.Pos, bound label.Bound) int {
	i := len(k.Names) - 1
	if i < 0 || text == "" || k.Names[i].Text != text {
		i = k.name(text, at)
	}
	k.Extend(i, index, bound)
	return i
}

// Extend gives a further line a name that the key has.
func (k *Key) Extend(name, index int, bound label.Bound) {
	if len(k.lines) == 0 {
		k.first = index
	}
	for k.first+len(k.lines) < index {
		k.lines = append(k.lines, line{})
	}
	k.lines = append(k.lines, line{int32(name + 1), bound})
	k.Names[name].Lines = append(k.Names[name].Lines, index)
}

// Include gives the key a name that may have no line.
func (k *Key) Include(text string, at grid.Pos) { k.name(text, at) }

// name returns the index of a name, which it adds if need be.
func (k *Key) name(text string, at grid.Pos) int {
	if i, known := k.index[text]; known {
		return i
	}
	id := label.Key(text)
	i, known := k.index[id]
	if !known {
		i = len(k.Names)
		k.Names = append(k.Names, Name{Text: text, ID: id, At: at})
		k.enter(id, i)
	}
	if text != "" {
		k.index[text] = i // saves working out the ID again
	}
	return i
}

func (k *Key) enter(id string, i int) {
	if id == "" {
		return
	}
	if k.index == nil {
		k.index = map[string]int{}
	}
	k.index[id], k.Named = i, true
	k.signature |= 1 << (maphash.String(seed, id) % 64)
}

// Renamed returns the key with other texts for its names. Those that become the same are merged.
func (k *Key) Renamed(text func(Name) string) *Key {
	return k.copy(func(int) bool { return true }, text)
}

// Where returns the key with just the lines that pass the test.
func (k *Key) Where(test func(line int) bool) *Key {
	return k.copy(test, func(n Name) string { return n.Text })
}

func (k *Key) copy(keep func(line int) bool, text func(Name) string) *Key {
	c := &Key{Grid: k.Grid, Across: k.Across, Kind: k.Kind, Heading: k.Heading}
	for offset, l := range k.lines {
		if l.name > 0 && keep(k.first+offset) {
			n := k.Names[l.name-1]
			c.Add(k.first+offset, text(n), n.At, l.bound)
		}
	}
	return c
}

// Len returns the number of names.
func (k *Key) Len() int { return len(k.Names) }

// Line returns the row of a cell, or its column if the names are those of columns.
func (k *Key) Line(p grid.Pos) int {
	if k.Across {
		return p.Col
	}
	return p.Row
}

// Pos returns the cell where a line of the key crosses another.
func (k *Key) Pos(line, cross int) grid.Pos {
	if k.Across {
		return grid.Pos{Row: cross, Col: line}
	}
	return grid.Pos{Row: line, Col: cross}
}

func (k *Key) at(p grid.Pos) line {
	if k.IsConstant() {
		return line{name: 1}
	}
	if offset := k.Line(p) - k.first; offset >= 0 && offset < len(k.lines) {
		return k.lines[offset]
	}
	return line{}
}

// IsConstant reports whether the key was made by [Constant].
func (k *Key) IsConstant() bool { return len(k.lines) == 0 && len(k.Names) == 1 }

// Of returns the index of the name that a cell is for, or −1.
func (k *Key) Of(p grid.Pos) int { return int(k.at(p).name) - 1 }

// BoundOf returns which value of its number a cell gives, if its name has a line for each.
func (k *Key) BoundOf(p grid.Pos) label.Bound { return k.at(p).bound }

// Find returns the index of the name with an ID, or −1.
func (k *Key) Find(id string) int {
	if i, known := k.index[id]; known {
		return i
	}
	return -1
}

// Extent returns the first and the last line that has a name.
func (k *Key) Extent() (first, last int) { return k.first, k.first + len(k.lines) - 1 }

// Spot returns the first cell with a name.
func (k *Key) Spot(name int) grid.Spot { return grid.Spot{Grid: k.Grid, Pos: k.Names[name].At} }

// SpotIn returns the cell of a name in one of its lines.
func (k *Key) SpotIn(name, line int) grid.Spot {
	at := k.Names[name].At
	return grid.Spot{Grid: k.Grid, Pos: k.Pos(line, at.Row+at.Col-k.Line(at))}
}

// Area returns the cells of the names, of which there must be some.
func (k *Key) Area() grid.Area {
	at := k.Names[0].At
	if k.IsConstant() {
		return grid.Area{Grid: k.Grid, Rect: grid.Span(at, at)}
	}
	first, last := k.Extent()
	return grid.Area{Grid: k.Grid, Rect: grid.Span(k.SpotIn(0, first).Pos, k.SpotIn(0, last).Pos)}
}

// Texts returns the names as they are written.
func (k *Key) Texts() []string {
	texts := make([]string, k.Len())
	for i, n := range k.Names {
		texts[i] = n.Text
	}
	return texts
}

// Numbered reports whether all the names are whole numbers.
func (k *Key) Numbered() bool {
	return !slices.ContainsFunc(k.Names, func(n Name) bool { return strings.Trim(n.Text, "0123456789") != "" })
}

// Repeats reports whether some name has two lines that are not its bounds.
func (k *Key) Repeats() bool {
	return slices.ContainsFunc(k.Names, func(n Name) bool {
		return len(n.Lines) > 1 && k.lines[n.Lines[0]-k.first].bound == k.lines[n.Lines[1]-k.first].bound
	})
}

// AlignedWith reports whether two keys stand in the very same rows, or columns.
func (k *Key) AlignedWith(other *Key) bool {
	sameLine := func(a, b Name) bool { return a.Lines[0] == b.Lines[0] }
	return k.Grid == other.Grid && k.Across == other.Across && slices.EqualFunc(k.Names, other.Names, sameLine)
}
