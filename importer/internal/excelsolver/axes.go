package excelsolver

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// axis parts a block's variables into groups: by row, by column, or by a line of names beside them.
type axis struct {
	block *block
	// across is set if its names run along a row.
	across bool
	// group holds the group of each of the block's variables, and groups each group's variables.
	group  []int32
	groups [][]int
	// names holds the cell of each group's name, if they have names, and heading the cell before them.
	names   []grid.Spot
	heading grid.Spot
	// listed is set for a line of names, and picked if formulas pick shipments by them.
	listed, picked bool
	// position is the row or column of a line of names.
	position int
	// explained counts the variables that a constraint adds up along this axis and not along the block's other end.
	explained int
}

// partition makes a group of the variables that share a key, in the order of their first variables.
func partition[K comparable](b *block, key func(variable int) K) *axis {
	a, groups := &axis{block: b, group: make([]int32, len(b.variables))}, map[K]int{}
	var sizes []int
	for slot, v := range b.variables {
		k := key(v)
		group, known := groups[k]
		if !known {
			group, groups[k], sizes = len(sizes), len(sizes), append(sizes, 0)
		}
		a.group[slot] = int32(group)
		sizes[group]++
	}
	room := make([]int, len(b.variables))
	for _, size := range sizes {
		a.groups, room = append(a.groups, room[:0:size]), room[size:]
	}
	for slot, v := range b.variables {
		a.groups[a.group[slot]] = append(a.groups[a.group[slot]], v)
	}
	return a
}

func (a *axis) groupOf(v int) int { return int(a.group[a.block.slots[v]]) }

func (a *axis) holds(variables []int) bool {
	return !slices.ContainsFunc(variables, func(v int) bool { return a.groupOf(v) != a.groupOf(variables[0]) })
}

func (a *axis) partsLike(other *axis) bool {
	return a.across == other.across && slices.EqualFunc(a.groups, other.groups, slices.Equal)
}

func (a *axis) name(group int) grid.Spot {
	if a.names == nil {
		return grid.Spot{}
	}
	return a.names[group]
}

func (a *axis) describe(b *block) string {
	if a.listed {
		return "the places in " + grid.Span(a.names[0].Pos, a.names[len(a.names)-1].Pos).String()
	}
	return either(a.across, "the columns of ", "the rows of ") + b.area.String()
}

// findEnds picks the two axes along which the constraints add up the most variables.
func (p *program) findEnds(b *block) {
	const mostAxes = 8
	var lines [2]*axis
	var axes []*axis
	for i, across := range []bool{false, true} {
		lines[i] = partition(b, func(v int) int { return lineOf(p.variables[v].at, across) })
		lines[i].across, lines[i].position = across, either(across, 1<<30, -1)
		lines[i].names = p.namesOfLines(lines[i])
	}
	b.lines = lines
	b.line = len(lines[0].groups) == 1 || len(lines[1].groups) == 1
	for _, line := range lines {
		axes = append(axes, p.axesAlong(line, !b.line)...)
	}
	best, candidates := 0, axes[:min(len(axes), mostAxes)]
	for i, first := range candidates {
		for _, second := range candidates[:i] {
			explained := p.explained(first, second)
			score := p.merit(first, explained[0]) + p.merit(second, explained[1])
			if b.line && (!first.isEnd(explained[0]) || !second.isEnd(explained[1]) || explained == [2]int{}) {
				continue
			}
			if score > best {
				best, b.ends, first.explained, second.explained = score, [2]*axis{first, second}, explained[0], explained[1]
			}
		}
	}
	if b.line = b.line && best == 0; best == 0 {
		b.ends = lines
	}
	if first, second := b.ends[0], b.ends[1]; first.across && !second.across || first.across == second.across && first.position > second.position {
		b.ends = [2]*axis{second, first}
	}
	b.spare = slices.DeleteFunc(axes, func(a *axis) bool { return a == b.ends[0] || a == b.ends[1] || a.names == nil })
}

// isEnd reports whether there is a reason to take a line of names for one end of a list's lanes.
func (a *axis) isEnd(explained int) bool {
	return explained > 0 || a.picked || label.Parse(a.heading.Cell().Text).Is(label.AnyPlace)
}

// explained counts, for each of two axes, the variables that are in a total which keeps to that one alone.
// A single lane that is tied to a switch, or that is a place's only one, speaks for both.
func (p *program) explained(first, second *axis) (explained [2]int) {
	for e, axes := range [2][2]*axis{{first, second}, {second, first}} {
		seen := make([]bool, len(first.block.variables))
		for _, h := range first.block.halves {
			v := h.variables[0]
			alone := len(h.variables) == 1 && (len(h.others) > 0 || axes[0].listed && len(axes[0].groups[axes[0].groupOf(v)]) == 1 && !p.isDirect(h.row))
			if alone || axes[0].holds(h.variables) && !axes[1].holds(h.variables) {
				for _, v := range h.variables {
					seen[first.block.slots[v]] = true
				}
			}
		}
		explained[e] = countSet(seen)
	}
	return explained
}

// merit ranks an axis by the constraints first, and by its names where they leave a tie.
func (p *program) merit(a *axis, explained int) int {
	heading := label.Parse(a.heading.Cell().Text)
	merit := 16 * (explained + len(a.block.variables)*(either(a.picked, 1, 0)+either(heading.Is(label.From|label.To), 1, 0)))
	words, _, distinct := p.countKinds(a.names)
	switch {
	case !a.listed && a.names != nil && distinct:
		merit += 5
	case heading.Is(label.From | label.To | label.Origin | label.Target):
		merit += 4
	case a.listed && words > 0:
		merit += 3
	case a.listed:
		merit += 2
	}
	return merit + 1
}

// axesAlong returns the different ways to group a block's rows, or its columns. If alone is set, each by itself is one.
func (p *program) axesAlong(lines *axis, alone bool) (axes []*axis) {
	const reach = 16
	b, across := lines.block, lines.across
	if len(lines.groups) == 1 {
		return nil
	}
	first, last := lineOf(grid.Spot{Pos: b.area.First}, !across), lineOf(grid.Spot{Pos: b.area.Last}, !across)
	var listed []*axis
	var apart [2]bool
	for distance := 1; distance <= reach; distance++ {
		for side, position := range []int{first - distance, last + distance} {
			// What lies past an empty line is another table, unless there is a sign that it names lanes.
			apart[side] = apart[side] || !slices.ContainsFunc(lines.groups, func(variables []int) bool { return !isBlank(p.beside(variables[0], position, across)) })
			if a := p.listedAxis(lines, position, apart[side]); a != nil {
				listed = append(listed, a)
			}
		}
	}
	candidates := slices.Clone(listed)
	if alone {
		candidates = append(candidates, lines)
	}
	rank := func(a *axis) int { return either(a.picked, 1<<8, 0) + p.merit(a, 0)%16 + either(a.listed, 0, 16) }
	slices.SortStableFunc(candidates, func(a, b *axis) int { return rank(b) - rank(a) })
	for _, a := range candidates {
		if slices.ContainsFunc(axes, a.partsLike) {
			continue
		}
		// Where nodes are numbered, their names often stand beside their numbers.
		for _, other := range listed {
			if words, _, _ := p.countKinds(a.names); a.listed && words == 0 && max(other.position-a.position, a.position-other.position) == 1 && other.partsLike(a) {
				a.names = other.names
			}
		}
		axes = append(axes, a)
	}
	return axes
}

// namesAt returns what one column, or one row, holds beside each line, if that could name it. A blank repeats the name before it.
func (p *program) namesAt(lines *axis, position int) []grid.Spot {
	across, names := lines.across, make([]grid.Spot, len(lines.groups))
	for i, variables := range lines.groups {
		names[i] = p.beside(variables[0], position, across)
		class := cell.Classify(names[i].Cell())
		if _, isVariable := p.variableAt(names[i]); isVariable || class == cell.Sign || class == cell.Dash || class == cell.Value && (p.isInput(names[i]) || p.varies(areaOf(names[i]))) {
			return nil
		}
		if class == cell.Blank {
			if i == 0 || cell.Classify(names[i-1].Cell()) != cell.Word {
				return nil
			}
			names[i] = names[i-1]
		}
	}
	return names
}

// listedAxis groups lines by their names in one column, or one row.
func (p *program) listedAxis(lines *axis, position int, apart bool) *axis {
	across, names := lines.across, p.namesAt(lines, position)
	if names == nil {
		return nil
	}
	heading, picked := shift(names[0], -1, !across), false
	for key := range p.keys {
		picked = picked || key.First != key.Last && key.Meets(areaOf(names[0])) && key.Meets(areaOf(names[len(names)-1]))
	}
	if apart && !picked && !label.Parse(heading.Cell().Text).Is(label.AnyPlace) {
		return nil
	}
	first, firstOf := make([]int, len(names)), map[string]int{}
	for i, at := range slices.Backward(names) {
		firstOf[keyOf(at)] = i
	}
	for i, at := range names {
		first[i] = firstOf[keyOf(at)]
	}
	a := partition(lines.block, func(v int) int { return first[lines.groupOf(v)] })
	a.across, a.listed, a.picked, a.position, a.heading = across, true, picked, position, heading
	for _, variables := range a.groups {
		a.names = append(a.names, names[lines.groupOf(variables[0])])
	}
	if len(a.groups) == 1 && !a.picked && (names[0] == names[len(names)-1] || !label.Parse(a.heading.Cell().Text).Is(label.AnyPlace)) {
		return nil
	}
	return a
}

// beside returns the cell in a variable's row and the given column, or if across is set in its column and the given row.
func (p *program) beside(v, position int, across bool) grid.Spot {
	at := p.variables[v].at
	return shift(at, position-lineOf(at, !across), across)
}

func keyOf(at grid.Spot) string {
	if at.Grid == nil {
		return ""
	}
	return label.Key(at.Grid.Settled(at.Pos).String())
}
