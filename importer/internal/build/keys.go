package build

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// keys finds the product and the carrier of a table's rows.
type keys struct {
	b                *builder
	t                *table.Table
	product, carrier *table.Line
	// all is the product of every row, if no column gives one.
	all int32
}

func (b *builder) keysOf(t *table.Table, product string) keys {
	return keys{b, t, t.Key(table.Product), t.Key(table.Carrier), b.word(product)}
}

func (k keys) any() bool { return k.product != nil || k.carrier != nil || k.all != 0 }

func (k keys) of(row int) variant {
	v := variant{product: k.all}
	if k.product != nil {
		v.product = k.wordIn(row, k.product.Index)
	}
	if k.carrier != nil {
		v.mode = k.wordIn(row, k.carrier.Index)
	}
	return v
}

// wordIn returns the word in a cell, or in the merged range that the cell is part of.
func (k keys) wordIn(row, col int) int32 {
	at := grid.Pos{Row: row, Col: col}
	if k.t.Grid.At(at).Kind == grid.Blank {
		if i := slices.IndexFunc(k.t.Grid.Merged, func(r grid.Rect) bool { return r.Contains(at) }); i >= 0 {
			at = k.t.Grid.Merged[i].First
		}
	}
	k.b.ledger.Touch(k.t.Spot(at))
	return k.b.word(k.t.Grid.Settled(at).String())
}

func (b *builder) word(text string) int32 {
	key := label.Key(text)
	if key == "-" || key == "all" || key == "any" {
		return 0
	}
	i, known := b.wordOf[key]
	if !known {
		i = int32(len(b.words))
		b.wordOf[key], b.words = i, append(b.words, strings.Clone(text))
	}
	return i
}

// narrow keeps the parts that are for a variant: its own, or failing those the ones for all.
func narrow(parts []part, v variant) []part {
	parts = slices.DeleteFunc(parts, func(p part) bool { return p.product != 0 && p.product != v.product || p.mode != 0 && p.mode != v.mode })
	if slices.ContainsFunc(parts, func(p part) bool { return p.product != 0 }) {
		parts = slices.DeleteFunc(parts, func(p part) bool { return p.product == 0 })
	}
	if slices.ContainsFunc(parts, func(p part) bool { return p.mode != 0 }) {
		parts = slices.DeleteFunc(parts, func(p part) bool { return p.mode == 0 })
	}
	return parts
}

// tables returns the tables that the spec points into, and how many of the first hold lanes.
func (b *builder) tables() (tables []*table.Table, ofLanes int) {
	add := func(t *table.Table) {
		if !slices.Contains(tables, t) {
			tables = append(tables, t)
		}
	}
	for _, o := range b.Objectives {
		for _, l := range o.Layers {
			add(l.Table)
		}
	}
	for _, l := range slices.Concat(b.Terms[:]...) {
		add(l.Table)
	}
	ofLanes = len(tables)
	for _, v := range b.Vectors {
		add(v.Table)
	}
	return tables, ofLanes
}

// checkKeys deals with the columns of words that tell rows apart, and that the problem has no place for.
// It returns false if they show several periods.
func (b *builder) checkKeys() bool {
	tables, ofLanes := b.tables()
	for i, t := range tables {
		if t.Routes != nil {
			b.checkRouteWords(t)
		}
		for _, l := range slices.Concat(t.Names[min(1, len(t.Names)):], t.Cols.Lines) {
			var reason string
			switch {
			case l.Role == table.Period || l.Role == table.Date:
				reason = "it differs from row to row, but periods are not modelled: all the rows were taken together"
			case l.Role == table.Carrier && i >= ofLanes:
				reason = "it differs from row to row, but only lanes have carriers"
			case l.Textual && l.Role != table.Product && l.Role != table.Carrier && l.Label.Heads(label.Condition) && !l.Role.IsNumber():
				reason = "it differs from row to row, but every row was read as it is written"
			}
			cells := t.Cells(&t.Cols, l.Index)
			switch {
			case reason == "" || !varies(cells):
			case l.Role == table.Period && repeatsRows(t):
				b.Failf(t.Spot(l.At), "the column %s gives several periods, and periods are not modelled: keep the rows of one, or put each on a sheet of its own", cell.Quote(l.Heading))
				b.Suspect(cells, l.Heading, "periods are not modelled")
				return false
			default:
				b.Suspect(cells, l.Heading, reason)
			}
		}
	}
	return true
}

func varies(a grid.Area) bool {
	first := ""
	for _, c := range a.Grid.In(a.Rect) {
		if key := label.Key(c.String()); first == "" {
			first = key
		} else if key != first {
			return true
		}
	}
	return false
}

// repeatsRows reports whether two rows of a table are for one place, or one lane.
func repeatsRows(t *table.Table) bool {
	if t.Routes != nil {
		lanes := map[[2]int32]bool{}
		for _, r := range t.Routes.List {
			lanes[[2]int32{r.From, r.To}] = true
		}
		return len(lanes) < len(t.Routes.List)
	}
	return t.Rows.Places.Repeats()
}

// checkProducts warns of products that cannot be meant as they were read, and leaves a lone product unnamed.
func (b *builder) checkProducts() {
	made := map[string]bool{}
	for _, s := range b.p.Sources {
		made[s.Product] = made[s.Product] || s.Supply.High() > 0
	}
	for _, d := range b.p.Destinations {
		if d.Product != "" && !made[d.Product] && !made[""] && d.Demand != nil && d.Demand.High() > 0 {
			b.Warnf(grid.Spot{}, "no source has the product %s: check how it is spelt", cell.Quote(d.Product))
		}
	}
	if len(b.products) != 1 {
		return
	}
	for i := range b.p.Sources {
		b.p.Sources[i].Product = ""
	}
	for j := range b.p.Destinations {
		b.p.Destinations[j].Product = ""
	}
}

// wordColumns returns the columns of words in a table that have no role.
func wordColumns(t *table.Table) []table.Line {
	return slices.DeleteFunc(slices.Concat(t.Names, t.Cols.Lines), func(l table.Line) bool {
		return !l.Textual || l.Role != table.Place && l.Role != table.Aside && l.Role != table.Kind || l.Label.Has(label.Remark|label.Lane) || l.Label.Hints(label.Code|label.Condition)
	})
}

// sorts reports whether a column has a few different words that come again, as kinds do and remarks and references do not.
func sorts(a grid.Area) bool {
	const few = 3
	words, rows := map[string]bool{}, 0
	for _, c := range a.Grid.In(a.Rect) {
		words[c.Text] = true
		rows++
	}
	return len(words) > 1 && (2*len(words) <= rows || rows <= few)
}

const tellsApart = "it tells rows apart that were read together: head it Product or Carrier if it is one, or keep the rows of one kind"

// checkOrderLines points out a column of words that differs among the lines that are added up for one place.
func (b *builder) checkOrderLines(v joined) {
	for _, l := range wordColumns(v.Table) {
		word := func(entry int) string {
			return label.Key(v.Table.Grid.At(grid.Pos{Row: v.Places.List[entry].Parts[0].Index, Col: l.Index}).String())
		}
		differs := func(entries []int) bool {
			return len(entries) > 1 && slices.ContainsFunc(entries, func(k int) bool { return word(k) != word(entries[0]) })
		}
		if cells := v.Table.Cells(&v.Table.Cols, l.Index); !v.Places.Across && v.Table.Routes == nil && slices.ContainsFunc(v.entries, differs) && sorts(cells) && v.keys.product == nil {
			b.Suspect(cells, l.Heading, tellsApart)
		}
	}
}

// checkRouteWords points out a column of words that sorts a route list's lanes, and is not merely about the places at one end.
func (b *builder) checkRouteWords(t *table.Table) {
	describes := func(l table.Line, places *table.Places) bool {
		return places.Len() < len(t.Routes.List) && places.Len() > 1 && t.SameForEach(l.Index, places)
	}
	for _, l := range wordColumns(t) {
		if cells := t.Cells(&t.Cols, l.Index); !l.Label.Has(label.AnyPlace) && sorts(cells) && !describes(l, t.Routes.From) && !describes(l, t.Routes.To) {
			b.Suspect(cells, l.Heading, tellsApart)
		}
	}
}
