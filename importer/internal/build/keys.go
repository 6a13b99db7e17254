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
