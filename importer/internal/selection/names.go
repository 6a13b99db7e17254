package selection

import (
	"iter"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
)

// Names finds a problem's names, however a sheet spells them.
type Names struct {
	p                          *model.Problem
	tables                     []*facts.Table
	places, products, carriers spellings
	// sources and destinations hold the numbers of each place, once a lane has been looked for.
	sources, destinations map[string][]int
	// described holds the groups that the tables offer, by their IDs, once a name has been looked for among them.
	described map[string][]*description
}

// spellings holds the problem's own spelling of each name, by its ID.
type spellings map[string]string

func (s spellings) add(name string) {
	if id := idOf(name); name != "" && s[id] == "" {
		s[id] = name
	}
}

func idOf(name string) string { return label.Key(cell.Trim(name)) }

// NewNames indexes a problem whose places and lanes are complete. The tables, which may be any of its book's, give the groups.
// A group is added to the problem when a selection names it, so that a column of regions alone changes nothing.
func NewNames(p *model.Problem, tables []*facts.Table) *Names {
	n := &Names{p: p, tables: tables, places: spellings{}, products: spellings{}, carriers: spellings{}}
	for i := range p.Sources {
		n.places.add(p.Sources[i].Name)
		n.products.add(p.Sources[i].Product)
	}
	for j := range p.Destinations {
		n.places.add(p.Destinations[j].Name)
		n.products.add(p.Destinations[j].Product)
	}
	for _, mode := range p.Modes {
		n.carriers.add(mode)
	}
	return n
}

// Place returns the problem's spelling of a place's name, or "" if it has no such place.
func (n *Names) Place(name string) string { return n.places[idOf(name)] }

// Product is [Names.Place] for a product.
func (n *Names) Product(name string) string { return n.products[idOf(name)] }

// Carrier is [Names.Place] for a carrier.
func (n *Names) Carrier(name string) string { return n.carriers[idOf(name)] }

// Periods returns the problem's periods that a text stands for: one, those within a longer one, or a range such as "Jan to Mar".
func (n *Names) Periods(text string) []string {
	if found := n.periodsCalled(text); len(found) > 0 {
		return found
	}
	for _, mark := range []string{"..", " to ", "–", "-"} {
		for from, to := range cuts(text, mark) {
			starts, ends := n.periodsCalled(from), n.periodsCalled(to)
			if len(starts) == 0 || len(ends) == 0 {
				continue
			}
			if first, last := slices.Index(n.p.Periods, starts[0]), slices.Index(n.p.Periods, ends[len(ends)-1]); first <= last {
				return n.p.Periods[first : last+1]
			}
		}
	}
	return nil
}

// periodsCalled returns the period of some name, or those that lie within it.
func (n *Names) periodsCalled(text string) []string {
	return n.periodsWhere(text, liesWithin)
}

// PeriodOf returns the problem's period that has some name, or in which a date lies. It is "" unless there is just one.
func (n *Names) PeriodOf(text string) string {
	if found := n.periodsWhere(text, func(own, wanted period.Period) bool { return liesWithin(wanted, own) }); len(found) == 1 {
		return found[0]
	}
	return ""
}

func (n *Names) periodsWhere(text string, fits func(own, wanted period.Period) bool) (names []string) {
	if i := slices.IndexFunc(n.p.Periods, func(name string) bool { return idOf(name) == idOf(text) }); i >= 0 {
		return []string{n.p.Periods[i]}
	}
	wanted, ok := period.Parse(text)
	if !ok {
		return nil
	}
	for _, name := range n.p.Periods {
		if own, ok := period.Parse(name); ok && (own.Matches(wanted) || fits(own, wanted)) {
			names = append(names, name)
		}
	}
	return names
}

func liesWithin(short, long period.Period) bool {
	return short.IsDated() && long.Contains(short.First()) && long.Contains(short.Last())
}

// cuts yields each way to cut a text in two at a mark.
func cuts(text, mark string) iter.Seq2[string, string] {
	return func(yield func(before, after string) bool) {
		for i := range len(text) {
			after, found := strings.CutPrefix(text[i:], mark)
			if found && !yield(cell.Trim(text[:i]), cell.Trim(after)) {
				return
			}
		}
	}
}
