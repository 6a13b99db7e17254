package layout

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// draft is the blocks and lists that belong to one problem.
type draft struct {
	objectives []*block
	capacity   *block
	// rival is a second block that could just as well hold the rates.
	rival *block
	// transposed is set if the first objective's rows are the destinations.
	transposed bool
	vectors    []*vector
}

func (d *draft) first() *block { return d.objectives[0] }

func (d *draft) blocks() []*block {
	if d.capacity == nil {
		return d.objectives
	}
	return append(slices.Clone(d.objectives), d.capacity)
}

func (d *draft) holds(t *table.Table) bool {
	return slices.ContainsFunc(d.blocks(), func(b *block) bool { return b.holds(t) })
}

func (d *draft) touches(g *grid.Grid) bool {
	return slices.ContainsFunc(d.blocks(), func(b *block) bool {
		return slices.ContainsFunc(b.layers, func(l *layer) bool { return l.table.Grid == g })
	})
}

func (d *draft) has(roles ...table.Role) bool {
	return slices.ContainsFunc(d.vectors, func(v *vector) bool { return slices.Contains(roles, v.role) })
}

func (d *draft) hasSupply() bool { return d.has(table.Supply) }
func (d *draft) hasDemand() bool { return d.has(table.Demand, table.MinDemand, table.MaxDemand) }
func (d *draft) complete() bool  { return d.hasSupply() && d.hasDemand() }

// places returns the first objective's sources and destinations.
func (d *draft) places() (sources, destinations *table.Places) {
	rows, cols := d.first().ends()
	if d.transposed {
		return cols, rows
	}
	return rows, cols
}

// placesOf returns the places that may have a number in the role.
func (d *draft) placesOf(role table.Role) *table.Places {
	sources, destinations := d.places()
	if role.OfSource() {
		return sources
	}
	return destinations
}

// mentions reports whether some places are the problem's sources or its destinations.
func (d *draft) mentions(places *table.Places) bool {
	sources, destinations := d.places()
	return sources.Named && shared(places, sources) > 0 || destinations.Named && shared(places, destinations) > 0
}

// gatherDrafts shares the blocks out among problems. Sheets with quantities of
// their own go first, so that a bare block elsewhere can join one of them.
func (f *finder) gatherDrafts() {
	rank := func(b *block) int {
		switch {
		case b.title.subject == capacity:
			return 3
		case f.quantified[b.sheet()]:
			return 0
		case b.title.subject == measure:
			return 2
		}
		return 1
	}
	blocks := slices.Clone(f.blocks)
	slices.SortStableFunc(blocks, func(a, b *block) int { return rank(a) - rank(b) })
	for _, b := range blocks {
		switch {
		case b.leftOut != "" || f.ctx.Err() != nil:
		case b.title.subject == capacity:
			f.placeCapacity(b)
		case !f.joinOnSheet(b) && !f.joinElsewhere(b):
			d := &draft{objectives: []*block{b}}
			f.drafts, f.draftsOn[b.sheet()] = append(f.drafts, d), append(f.draftsOn[b.sheet()], d)
		}
	}
}

// joinOnSheet settles a block's part in the latest problem over the same places, unless it starts another.
func (f *finder) joinOnSheet(b *block) bool {
	for _, d := range slices.Backward(latest(f.draftsOn[b.sheet()])) {
		if !alike(d.first().layer, b.layer) {
			continue
		}
		repeated := !b.table.Written && slices.ContainsFunc(d.objectives, func(o *block) bool { return o.title.sameAs(b.title) })
		if f.standsAlone(b, d.first(), repeated) {
			return false
		}
		f.join(d, b, repeated)
		return true
	}
	return false
}

// standsAlone reports whether a block starts a problem of its own, though host is over the same places.
func (f *finder) standsAlone(b, host *block, repeatsTitle bool) bool {
	own, hosts := f.vectorsOf[b.table], f.vectorsOf[host.table]
	bothNamed := b.title.name != "" && host.title.name != ""
	switch {
	case len(own) > 0 && len(hosts) > 0 && b.table != host.table:
		return bordered(b.table) && (repeatsTitle || !b.title.stated()) || !f.agree(own, hosts)
	case len(own)+len(hosts) > 0:
		return false
	case repeatsTitle || b.title.name == "":
		return f.listsFor(b) > 1 || bothNamed && b.title.name != host.title.name // Rates 2025 and Rates 2026
	}
	return bothNamed && !host.title.stated() && !b.title.stated() && f.listsFor(b) > 1
}

// join makes a block one of a problem's objectives, or leaves it out.
func (f *finder) join(d *draft, b *block, repeatsTitle bool) {
	host := d.first()
	hasBorders, hostHasBorders := len(f.vectorsOf[b.table]) > 0, len(f.vectorsOf[host.table]) > 0
	onlyHostBordered := hostHasBorders && !hasBorders
	switch {
	case !repeatsTitle && b.title.subject == untold && !b.title.stated() && hasBorders && !hostHasBorders && host.title.subject == measure:
		d.objectives = slices.Insert(d.objectives, 0, b) // the costs, under a block of times
	case b.title.name != "" && !repeatsTitle && (b.title.stated() || b.table.Routes == nil):
		d.objectives = append(d.objectives, b)
	case b.table != host.table && !b.title.stated() && (host.title.stated() || onlyHostBordered):
		b.leftOut = "it has no title of its own; write one such as Time in its corner if it is a further objective"
	case onlyHostBordered && host.title.stated():
		b.leftOut = "it has the same title as the rates, but no supplies or demands"
	default:
		d.rival, b.leftOut = b, notRates
	}
}

// listsFor counts the lists on a block's sheet that could give one of its quantities.
func (f *finder) listsFor(b *block) int {
	rows, cols := b.ends()
	counts, most := map[[2]uint8]int{}, 0
	for _, v := range f.vectorsNear(b) {
		if v.table.Grid == b.sheet() && shared(v.places, rows)+shared(v.places, cols) > 0 {
			kind := [2]uint8{uint8(v.role), uint8(v.bound)}
			counts[kind]++
			most = max(most, counts[kind])
		}
	}
	return most
}

// agree reports whether two tables give the same quantities wherever both give one.
func (f *finder) agree(own, others []*vector) bool {
	for _, v := range own {
		for _, o := range others {
			if v.role != o.role || v.bound != o.bound {
				continue
			}
			indexes, found := v.places.Match(o.places)
			if found != max(v.places.Len(), o.places.Len()) {
				return false
			}
			for i, j := range indexes {
				a, _ := f.source.Quiet(v.parts(i, nil)[0].at.Cell())
				if b, _ := f.source.Quiet(o.parts(j, nil)[0].at.Cell()); !a.Equal(b) {
					return false
				}
			}
		}
	}
	return true
}

// joinElsewhere makes a bare block on a sheet of its own a further objective, if there is just one problem that it fits.
func (f *finder) joinElsewhere(b *block) bool {
	if f.quantified[b.sheet()] || !b.title.stated() {
		return false
	}
	hosts := f.hostsFor(b)
	if len(hosts) == 0 || slices.ContainsFunc(hosts[0].objectives, func(o *block) bool {
		return o.title.sameAs(b.title) || b.title.subject != measure && o.title.subject != measure && o.title.maximized() == b.title.maximized()
	}) {
		return false
	}
	if len(hosts) > 1 {
		b.leftOut = "it fits several problems; put it on the sheet of the one that it belongs to"
	} else {
		hosts[0].objectives = append(hosts[0].objectives, b)
	}
	return true
}

func (f *finder) hostsFor(b *block) []*draft {
	return slices.DeleteFunc(slices.Clone(around(f.drafts, b.index)), func(d *draft) bool { return !alike(d.first().layer, b.layer) })
}

// placeCapacity gives a block of capacities to the problem before it, or else to every one that it fits.
// With none to fit, its title was about something else, and it holds rates.
func (f *finder) placeCapacity(b *block) {
	hosts := slices.DeleteFunc(f.hostsFor(b), func(d *draft) bool {
		return !d.touches(b.sheet()) && (len(f.draftsOn[b.sheet()]) > 0 || bordered(b.table) && bordered(d.first().table))
	})
	if len(hosts) == 0 && b.table.Routes == nil && !b.title.by.Label.Is(label.Lane) {
		b.title = title{}
		d := &draft{objectives: []*block{b}}
		f.drafts, f.draftsOn[b.sheet()] = append(f.drafts, d), append(f.draftsOn[b.sheet()], d)
		return
	}
	for i, d := range slices.Backward(hosts) {
		if t := d.first().table; t.Grid == b.sheet() && (t.First.Row < b.table.First.Row || t.First.Row == b.table.First.Row && t.First.Col <= b.table.First.Col) {
			hosts = hosts[i : i+1]
			break
		}
	}
	b.leftOut = "it fits no block of rates that lacks capacities"
	for _, d := range hosts {
		if d.capacity == nil {
			d.capacity, b.leftOut = b, ""
		}
	}
}

func latest(drafts []*draft) []*draft { return drafts[max(0, len(drafts)-reach):] }
