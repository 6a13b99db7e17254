package rules

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

type (
	claim    = table.Claim
	lineSays = evidence.Evidence[claim]
)

type lineRule struct {
	name  string
	judge func(l line) lineSays
}

// lineRules holds the rounds of rules for the rows and columns of a table that is no route list.
var lineRules = [][]lineRule{
	{ // A line by itself
		{"pinned-line", pinnedLine}, {"plain-label", plainLabel}, {"attribute-label", attributeLabel}, {"key-label", keyLabel},
		{"aside-word", asideWord}, {"sub-column", subColumn}, {"formula-over-body", formulaOverBody}, {"before-signs", beforeSigns},
	},
	{ // Among the labelled lines
		{"loose-label", looseLabel}, {"periods", periods}, {"misplaced-label", misplacedLabel}, {"own-quantity", hasOwnQuantity}, {"plant-size", plantSize}, {"unit-cost", unitCost}, {"typed-quantity", typedQuantity},
	},
	{ // What the table still lacks, or has twice
		{"misplaced-label", misplacedLabel}, {"after-signs", afterSigns}, {"both-sides", bothSides}, {"hinted-border", hintedBorder},
		{"list-title", listTitle}, {"outranked", outranked}, {"feeds-quantity", feedsQuantity}, {"lone-figure", loneFigure},
	},
	{ // The other lines, by their position, their numbers and the other tables
		{"unlabelled-border", unlabelledBorder}, {"product-column", productColumn}, {"beyond-places", beyondPlaces},
		{"amid-places", amidPlaces}, {"namesake", namesake}, {"listed-elsewhere", listedElsewhere},
	},
}

// columnRules holds the rounds of rules for the columns of a route list.
var columnRules = [][]lineRule{
	{{"pinned-line", pinnedLine}, {"key-label", keyLabel}, {"words-column", wordsColumn}, {"repeated-quantity", repeatedQuantity}, {"repeated-attribute", repeatedAttribute}},
	{{"outranked", outranked}},
}

// edge is how many lines at each end of an axis may be labelled ones.
const edge = 16

// axis is a table's rows or columns, with a summary of their roles after the last round.
type axis struct {
	*table.Axis
	t     *table.Table
	book  *Book
	other *axis
	names *bookNames
	said  map[int][]lineSays

	// places counts the lines that are places. first and last are the first and last that are surely so, or −1.
	places, first, last int
	// beyond is the first line with a role after the first place, or the number of lines.
	beyond int
	// quantities lists the lines near the edges that hold a quantity or a price.
	quantities []line
	// claimants lists the first lines whose headings name a quantity.
	claimants []line
}

// line is the subject of a line rule.
type line struct {
	*table.Line
	a *axis
	i int
}

func (a *axis) line(i int) line { return line{&a.Lines[i], a, i} }

func (k *Book) judgeLines(ctx context.Context) {
	names := &bookNames{}
	var axes []*axis
	for _, t := range k.Tables {
		cols, rows := &axis{Axis: &t.Cols, t: t, book: k, names: names}, &axis{Axis: &t.Rows, t: t, book: k, names: names}
		cols.other, rows.other, axes = rows, cols, append(axes, cols, rows)
		for i := range t.Names {
			if key := &t.Names[i]; i > 0 {
				key.Role = table.KeyOf(key.Heading, key.Label)
			}
		}
		for _, a := range t.Axes() {
			for i := range a.Lines {
				a.Lines[i].Bound = a.Lines[i].SubBound
			}
		}
	}
	for round := range lineRules {
		for _, a := range axes {
			a.summarise()
		}
		names.gather(axes, round)
		for _, a := range axes {
			if ctx.Err() == nil {
				a.hear(round)
			}
		}
		for _, a := range axes {
			a.decide()
		}
	}
	k.products = names.products
	for _, a := range axes {
		a.splitLikely()
		a.Places = a.t.Gather(a.Axis, func(l table.Line) bool { return l.Role == table.Place })
	}
}

func (a *axis) hear(round int) {
	rounds := lineRules
	if a.t.Routes != nil {
		rounds = columnRules
	}
	for i := 0; round < len(rounds) && i < len(a.Lines); i++ {
		l := a.line(i)
		for _, rule := range rounds[round] {
			e := rule.judge(l)
			if e.Rule = rule.name; e.Weight == 0 || slices.Contains(a.said[i], e) {
				continue
			}
			if a.said == nil {
				a.said = map[int][]lineSays{}
			}
			a.said[i] = append(a.said[i], e)
		}
	}
}

func (a *axis) decide() {
	for i, said := range a.said {
		l := a.line(i)
		usual := l.asPlace(evidence.Default, "")
		if l.crosses() {
			usual.Weight = evidence.Likely
		}
		v := evidence.Resolve(append(said[:len(said):len(said)], usual))
		l.Finding = table.Finding{Claim: v.Role, Rule: v.Rule, Reason: v.Reason, Harmless: v.Harmless, Doubtful: v.Ambiguous(), Rival: v.Rival.Role.Role}
	}
}

func (a *axis) summarise() {
	a.places, a.first, a.last, a.beyond, a.quantities, a.claimants = 0, -1, -1, len(a.Lines), nil, nil
	for i := range a.Lines {
		l := a.line(i)
		claims := table.RoleOf(l.Label) != table.Place
		if claims && len(a.claimants) <= edge {
			a.claimants = append(a.claimants, l)
		}
		switch {
		case l.Role == table.Place:
			if a.places++; l.Heading != "" && !l.Textual && !l.Label.Has(label.Total) {
				if a.last = i; a.first < 0 {
					a.first = i
				}
			}
		case l.Role.IsNumber() && a.places > 0:
			a.beyond = min(a.beyond, i)
		}
		if l.Role.IsQuantity() && l.nearEdge() {
			a.quantities = append(a.quantities, l)
		}
	}
}

// splitLikely tells the two likely values of a trapezoid apart.
func (a *axis) splitLikely() {
	for i := 1; i < len(a.Lines); i++ {
		if before, l := &a.Lines[i-1], &a.Lines[i]; l.Bound == label.Likely && before.Bound == label.Likely && before.Heading == l.Heading {
			before.Bound, l.Bound = label.LikelyLow, label.LikelyHigh
		}
	}
}

// hasSide reports whether a line holds a quantity of sources, or of destinations.
func (a *axis) hasSide(source bool) bool {
	return slices.ContainsFunc(a.quantities, func(l line) bool { return l.Role.OfSource() == source })
}

// isList reports whether the axis is the places of a table that holds nothing but their quantities.
func (a *axis) isList() bool { return a.other.places == 0 && len(a.other.quantities) > 0 }

func (l line) nearEdge() bool { return l.i < edge || l.i >= len(l.a.Lines)-edge }

func (l line) class(cross line) cell.Class {
	return cell.Classify(l.a.t.Grid.At(l.a.Pos(l.Index, cross.Index)))
}

func (l line) number(cross line) (float64, bool) {
	return l.a.book.Number(l.a.t.Spot(l.a.Pos(l.Index, cross.Index)))
}

// crosses reports whether a line has a value in one of the other axis's quantities, as a place does.
func (l line) crosses() bool {
	return slices.ContainsFunc(l.a.other.quantities, func(o line) bool {
		class := l.class(o)
		return class != cell.Blank && class != cell.Dash && (class != cell.Word || !l.Textual)
	})
}

func (l line) asPlace(weight evidence.Weight, reason string) lineSays {
	return lineSays{Role: claim{Bound: l.SubBound}, Weight: weight, Reason: reason}
}

// narrowly returns a weight that just beats the line's being a place, so that both readings are reported.
func (l line) narrowly() evidence.Weight {
	if l.crosses() {
		return evidence.Likely + evidence.Slightly
	}
	return evidence.Default + evidence.Slightly
}

func aside(weight evidence.Weight, reason string) lineSays {
	return lineSays{Role: claim{Role: table.Aside}, Weight: weight, Reason: reason}
}

func harmless(weight evidence.Weight, reason string) lineSays {
	return lineSays{Role: claim{Role: table.Aside}, Weight: weight, Reason: reason, Harmless: true}
}

var nothing lineSays
