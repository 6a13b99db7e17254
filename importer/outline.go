package importer

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// outline is what decides whether a file is read with others.
type outline struct {
	// whole is set if some problem has rates, supplies and demands of its own, faulty or not.
	whole bool
	// lanes is set if it has a table over lanes, lists if it has numbers for places, and settings if it has settings or scenarios.
	lanes, lists, settings bool
	// contracts is set if it has limits or discounts, and no other table.
	contracts bool
	// scenarios is set if it has scenarios, and nothing else.
	scenarios bool
	// rates is set if some of its lanes have money for their rates.
	rates bool
	// pairs is set if it has a list of names with no numbers.
	pairs bool
	keys  []outlineKey
	// ignores and reads hold the values of its rows Ignore and Read.
	ignores, reads []string
}

// outlineKey is the names in one column or row of names, each as [label.Key] gives it.
type outlineKey struct {
	names   []string
	ofLanes bool
	// supplies and demands are set if its table gives those for these names.
	supplies, demands bool
}

// isWhole reports whether a book that has been read needs no other.
func (j *job) isWhole() bool {
	if j.tables == nil {
		return true // a report, or a summary
	}
	return j.whole || slices.ContainsFunc(j.readings, func(r *reading.Reading) bool { return r.Problem != nil })
}

// outline describes a book that has been read.
func (j *job) outline() outline {
	o := outline{whole: j.isWhole(), lists: len(j.account.Lists) > 0, settings: len(j.stored)+len(j.settings)+len(j.overrules.rows)+len(j.studies.tables) > 0}
	o.contracts, o.scenarios = j.hasOnlyContracts(), j.hasOnlyScenarios()
	for _, t := range j.account.Tables {
		if !isSettingsSheet(j.Book, t.Grid) {
			o.addTable(t)
		}
	}
	for _, row := range j.overrules.rows {
		o.addOverrule(row)
	}
	return o
}

func (o *outline) addTable(t *facts.Table) {
	ofLanes := holdsLanes(t)
	o.lanes = o.lanes || ofLanes
	o.lists = o.lists || t.Routes == nil && t.HasStockLabel() // it has its role once another file brings the periods
	o.rates = o.rates || ofLanes && slices.ContainsFunc(t.Lanes, isMoneyRate)
	for _, k := range t.Keys() {
		// The headings of a list's columns name no places, unless the list runs across.
		keysList := !k.Across || len(t.Lists) > 0 && t.Lists[0].Places == k
		switch {
		case k.Kind == keys.Product:
			o.add(t, k, false)
		case k.Kind == keys.Place && (ofLanes || keysList):
			o.add(t, k, ofLanes)
		}
	}
	if t.Routes != nil {
		return
	}
	o.pairs = o.pairs || len(t.Cols.Lines) == 0
	// Read alone, a list cannot know by which of its columns of names it will join.
	for _, k := range t.NameColumns() {
		isFirst := len(t.Names) > 0 && k.Heading == t.Names[0].Heading
		heading := label.Parse(k.Heading)
		if !isFirst && (!k.Repeats() || heading.Has(label.AnyPlace) || heading.Says(label.Area)) {
			o.add(t, k, false)
		}
	}
}

func (o *outline) addOverrule(row grid.Area) {
	values := &o.reads
	if strings.HasPrefix(label.Key(row.Grid.At(row.First).Text), "ignore") {
		values = &o.ignores
	}
	for p, c := range row.Grid.In(row.Rect) {
		if p != row.First && c.Kind == grid.Text {
			*values = append(*values, c.Text)
		}
	}
}

func (o *outline) add(t *facts.Table, k *keys.Key, ofLanes bool) {
	if !k.Named {
		return
	}
	key := outlineKey{ofLanes: ofLanes}
	for _, list := range t.Lists {
		isKeyed := list.Places == k || t.Routes == nil && list.Places.Across == k.Across
		key.supplies = key.supplies || isKeyed && list.Role == role.Supply
		key.demands = key.demands || isKeyed && list.Role == role.Demand
	}
	for _, n := range k.Names {
		key.names = append(key.names, label.Unpadded(n.ID))
	}
	o.keys = append(o.keys, key)
}

func isMoneyRate(s *facts.Series) bool {
	return s.Role == role.Rate && s.Title.Stated() && s.Title.IsMoney()
}

// holdsLanes reports whether a table may be more than a list with some columns to spare.
func holdsLanes(t *facts.Table) bool {
	if t.Routes == nil && t.HasStockLabel() && !t.Bordered() {
		return false
	}
	return t.Routes != nil || len(t.Lanes) > 0 && t.Cols.Key.Named && t.Cols.Key.Len() > 1
}
