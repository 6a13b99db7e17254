package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Places is the sources or the destinations of one table, in its order.
type Places struct {
	Grid *grid.Grid
	// Across is set if the places are columns.
	Across bool
	List   []Entry
	// Named is false if the places are known by position alone.
	Named bool
	// aliases holds other columns that name the places, such as their codes.
	aliases [][]string
	// index finds a place by its name's key, and then by each alias.
	index []map[string]int
	keys  [][]string
	// signature has a bit for each key, by its hash, so that short lists with no name in common are known at once.
	signature uint64
	// matches keeps what [Places.Match] found for long lists.
	matches map[*Places]matching
}

// Entry is a place.
type Entry struct {
	Name string
	At   grid.Pos
	// Parts holds the place's line, or its low and high ones. In a route list it holds every row that names the place.
	Parts []Part
	// Loose is set if a blank line parts the place from the first ones.
	Loose bool
	// Doubtful is set if the name is a word such as Total, and only the numbers show that it is a place.
	Doubtful bool
}

// Part is one line of a place.
type Part struct {
	Index int
	Bound label.Bound
}

// Len returns the number of places.
func (p *Places) Len() int { return len(p.List) }

// Extent returns the first and last line of the places, of which there must be some.
func (p *Places) Extent() (first, last int) {
	first = p.List[0].Parts[0].Index
	for _, e := range p.List {
		last = max(last, e.Parts[len(e.Parts)-1].Index)
	}
	return first, last
}

// Names returns a copy of the names.
func (p *Places) Names() []string {
	names := make([]string, len(p.List))
	for i, e := range p.List {
		names[i] = strings.Clone(e.Name)
	}
	return names
}

// AlignedWith reports whether two lists stand in the very same rows, or columns.
func (p *Places) AlignedWith(other *Places) bool {
	return p.Grid == other.Grid && p.Across == other.Across && slices.EqualFunc(p.List, other.List, func(a, b Entry) bool { return a.Parts[0].Index == b.Parts[0].Index })
}

// Numbered reports whether all the names are whole numbers.
func (p *Places) Numbered() bool {
	return !slices.ContainsFunc(p.List, func(e Entry) bool { return strings.Trim(e.Name, "0123456789") != "" })
}

// Spot returns the cell of a place's name.
func (p *Places) Spot(i int) grid.Spot { return grid.Spot{Grid: p.Grid, Pos: p.List[i].At} }

// Gather makes places of the lines of an axis that pass the test, joining the low and high ones of each.
func (t *Table) Gather(a *Axis, test func(Line) bool) *Places {
	lines := slices.DeleteFunc(slices.Clone(a.Lines), func(l Line) bool { return !test(l) })
	splitBounds(lines)
	p := &Places{Grid: t.Grid, Across: a.Across, List: make([]Entry, 0, len(lines))}
	parts, loose := make([]Part, len(lines)), false
	for i, l := range lines {
		parts[i], loose = Part{l.Index, l.Bound}, loose || l.Loose && i > 0
		if n := len(p.List) - 1; i > 0 && l.Bound != label.Whole && l.Heading == lines[i-1].Heading && !startsOver(p.List[n].Parts, l.Bound) {
			p.List[n].Parts = parts[i-len(p.List[n].Parts) : i+1]
			continue
		}
		p.List = append(p.List, Entry{Name: l.Heading, At: l.At, Parts: parts[i : i+1], Loose: loose, Doubtful: l.Doubtful})
		p.Named = p.Named || l.Heading != ""
	}
	for i, tier := range t.Names {
		if i == 0 || a.Across || tier.Role != Place {
			continue
		}
		names := make([]string, p.Len())
		for k, e := range p.List {
			names[k] = t.Grid.At(at(e.Parts[0].Index, tier.Index)).String()
		}
		p.aliases = append(p.aliases, names)
	}
	return p
}

// startsOver reports whether a line with this bound belongs to the next place. A trapezoid has two likely values.
func startsOver(parts []Part, bound label.Bound) bool {
	return slices.ContainsFunc(parts, func(p Part) bool { return p.Bound == bound && (bound != label.Likely || p != parts[len(parts)-1]) })
}

// splitBounds reads headings like "Cork low" and "Cork high", if every place has such a set.
func splitBounds(lines []Line) {
	names := make([]string, len(lines))
	for i, l := range lines {
		if l.Sub != "" || l.Label.Bound() == label.Whole {
			return
		}
		if names[i] = label.WithoutBound(l.Heading); names[i] == l.Heading || !strings.HasPrefix(l.Heading, names[i]) {
			return
		}
	}
	for i, name := range names {
		if (i == 0 || names[i-1] != name) && (i == len(names)-1 || names[i+1] != name) {
			return
		}
	}
	for i := range lines {
		lines[i].Heading, lines[i].Bound = names[i], lines[i].Label.Bound()
	}
}

// Repeats reports whether some name comes twice, in the column of names or in one beside it.
func (p *Places) Repeats() bool {
	p.buildIndex()
	return p.Named && slices.ContainsFunc(p.index, func(index map[string]int) bool { return len(index) < p.Len() })
}

// With returns a list with one more place, and leaves p as it is to those who share it.
func (p *Places) With(e Entry) *Places {
	list := p.List
	if p.Grid != nil {
		list = slices.Clip(list)
	}
	return &Places{Named: p.Named, List: append(list, e)}
}

// HasCodes reports whether a further column names the rows.
func (p *Places) HasCodes() bool { return len(p.aliases) > 0 }

// NamesFor returns the column of names that best matches another list.
func (p *Places) NamesFor(other *Places) []string {
	if column := p.match(other).column; column > 0 {
		return p.aliases[column-1]
	}
	return p.Names()
}
