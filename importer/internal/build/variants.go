package build

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// This file deals with the keys other than places: products and carriers. Periods have a file of their own.

// variant tells apart the rows that are for one lane, or one place. Its product and its mode are
// indexes of [dictionary.words], and its period is one of the [calendar]. Each is 0 for all.
type variant struct{ product, mode, period int32 }

// dictionary numbers a problem's products and carriers.
type dictionary struct {
	// words holds them after an empty one, and wordOf finds them by their IDs.
	words  []string
	wordOf map[string]int32
	// ofKey holds the word for each name of a key.
	ofKey map[*keys.Key][]int32
	// listed holds the products of each word that lists several, as "Mortar, Render" does.
	listed map[int32][]int32
}

func (b *builder) findWords() {
	b.dictionary = dictionary{words: []string{""}, wordOf: map[string]int32{}, ofKey: map[*keys.Key][]int32{}, listed: map[int32][]int32{}}
	all := b.series()
	for _, o := range b.Information {
		for i := range o.Lanes {
			all = append(all, &o.Lanes[i].Series)
		}
	}
	for _, s := range all {
		for _, k := range []*keys.Key{s.By[keys.Product], s.By[keys.Carrier]} {
			if k != nil && b.ofKey[k] == nil {
				b.addWords(k)
			}
		}
	}
	for word, text := range b.words {
		if products := b.productsIn(text); len(products) > 0 {
			b.listed[int32(word)] = products
		}
	}
}

func (b *builder) addWords(k *keys.Key) {
	for _, n := range k.Names {
		word, known := b.wordOf[n.ID]
		if !known && !label.IsAll(n.Text) {
			word = int32(len(b.words))
			b.wordOf[n.ID], b.words = word, append(b.words, strings.Clone(n.Text))
		}
		b.ofKey[k] = append(b.ofKey[k], word)
	}
	b.recordCodes(k)
	if !k.IsConstant() && k.Len() > 0 {
		b.ledger.Of(k.Grid).Add(k.Area().Rect)
	}
}

// productsIn returns the known products that a text lists. One with none of them, such as "Tiles, glazed", is itself a name.
func (d *dictionary) productsIn(text string) (products []int32) {
	names := label.Listed(text)
	for _, name := range names {
		if word, known := d.wordOf[label.Key(name)]; known && len(names) > 1 {
			products = append(products, word)
		}
	}
	return products
}

// wordAt returns the word that a key, which may be nil, has for a cell.
func (d *dictionary) wordAt(k *keys.Key, p grid.Pos) int32 {
	if k == nil || k.Of(p) < 0 {
		return 0
	}
	return d.ofKey[k][k.Of(p)]
}

// covers reports whether a word stands for a product: it is that, or lists it, or is for all.
func (d *dictionary) covers(word, product int32) bool {
	return word == 0 || word == product || slices.Contains(d.listed[word], product)
}

// narrow keeps the parts that are for a variant: its own, or failing those the ones for all.
func (d *dictionary) narrow(parts []part, v variant) []part {
	parts = slices.DeleteFunc(parts, func(p part) bool { return !d.covers(p.product, v.product) || p.mode != 0 && p.mode != v.mode })
	if slices.ContainsFunc(parts, func(p part) bool { return p.product != 0 }) {
		parts = slices.DeleteFunc(parts, func(p part) bool { return p.product == 0 })
	}
	if slices.ContainsFunc(parts, func(p part) bool { return p.mode != 0 }) {
		parts = slices.DeleteFunc(parts, func(p part) bool { return p.mode == 0 })
	}
	return narrowToPeriod(parts)
}

// narrowToPeriod drops the parts that are for all periods, if one that is for the period in hand is filled.
func narrowToPeriod(parts []part) []part {
	if len(parts) < 2 || !slices.ContainsFunc(parts, func(p part) bool { return p.period != 0 && p.at.Cell().Kind != grid.Blank }) {
		return parts
	}
	return slices.DeleteFunc(parts, func(p part) bool { return p.period == 0 })
}

// variantName names a product, a carrier and a period for a message.
func (b *builder) variantName(v variant) string {
	names := []string{b.words[v.product], b.words[v.mode]}
	if v.period != 0 {
		names = append(names, b.periodName(v.period))
	}
	return strings.Join(slices.DeleteFunc(names, func(name string) bool { return name == "" }), " ")
}

// isOneOfSeveral reports whether some lanes are all for one product or period.
func isOneOfSeveral(l *facts.Lanes) bool { return l.Only(keys.Product)+l.Only(keys.Period) != "" }

// hasVariants reports whether some lanes are keyed by product or carrier.
func hasVariants(l *facts.Lanes) bool { return l.By[keys.Product] != nil || l.By[keys.Carrier] != nil }

// series returns all the problem's series, those of lanes first.
func (b *builder) series() (all []*facts.Series) {
	for _, o := range b.Objectives {
		for i := range o.Lanes {
			all = append(all, &o.Lanes[i].Series)
		}
	}
	for i := range b.Distances {
		all = append(all, &b.Distances[i].Series)
	}
	for i := range b.Terms {
		all = append(all, &b.Terms[i].Series)
	}
	for i := range b.Lists {
		all = append(all, &b.Lists[i].Series)
	}
	return all
}

// holdsLanes reports whether the problem has lanes in a table.
func (b *builder) holdsLanes(t *facts.Table) bool {
	return slices.ContainsFunc(b.series(), func(s *facts.Series) bool { return s.Table == t && s.Places == nil })
}

// checkProducts warns of products that cannot be meant as they were read, and leaves a lone product unnamed.
func (b *builder) checkProducts() {
	made := map[string]bool{}
	for _, s := range b.p.Sources {
		made[s.Product] = made[s.Product] || s.Supply.High() > 0
	}
	for _, d := range b.p.Destinations {
		isWanted := d.Product != "" && d.Demand != nil && d.Demand.High() > 0
		if isWanted && !made[d.Product] && !made[""] {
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
