package recognize

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// mostObjectives bounds the work on a sheet with thousands of blocks over the same places.
const mostObjectives = 100

// gatherDrafts shares the groups out among problems. Sheets with quantities of
// their own go first, so that a bare block elsewhere can join one of them.
func (f *finder) gatherDrafts(groups []*group) {
	rank := func(g *group) int {
		switch {
		case g.Use() == spec.TruckCost:
			return 3
		case g.Use() != spec.Rate:
			return 4
		case f.quantified[g.sheet()]:
			return 0
		case g.title.Subject == rules.Measure:
			return 2
		}
		return 1
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return rank(a) - rank(b) })
	for _, g := range groups {
		switch {
		case f.ctx.Err() != nil:
		case g.Use() != spec.Rate:
			f.placeTerm(g)
		case !f.joinOnSheet(g) && !f.joinElsewhere(g):
			f.newDraft(g)
		}
	}
	for _, d := range f.drafts {
		for _, g := range d.objectives {
			for _, b := range g.members {
				if f.isRates(g) {
					f.rated[b.Table] = true
				}
			}
		}
	}
}

func (f *finder) newDraft(g *group) {
	d := &draft{objectives: []*group{g}}
	d.stages, f.drafts, f.draftsOn[g.sheet()] = []*draft{d}, append(f.drafts, d), append(f.draftsOn[g.sheet()], d)
}

// isRates reports whether a group is more than a spare column of a list.
func (f *finder) isRates(g *group) bool {
	rows, cols := g.Ends()
	return f.Bordered(g.Table) || g.Table.Routes != nil || rows.Len() > 1 && cols.Len() > 1
}

// sameLanes reports whether two groups are over the same places. Two tables of costs
// that are so only if one is turned round, and then not quite, are stages to and from hubs.
func sameLanes(a, b *group) bool {
	if a.Table == b.Table {
		return true
	}
	straight, crossed := a.Agreement(&b.Layer)
	if straight > 0 || crossed == 0 || a.Use() != spec.Rate || b.Use() != spec.Rate || a.title.Subject != rules.Cost || b.title.Subject != rules.Cost {
		return straight+crossed > 0
	}
	rows, cols := a.Ends()
	otherRows, otherCols := b.Ends()
	return 2*crossed == rows.Len()+cols.Len()+otherRows.Len()+otherCols.Len() && !b.title.By.Label.Hints(label.Leg)
}

// joinOnSheet settles a group's part in the latest problem over the same places, unless it starts another.
func (f *finder) joinOnSheet(g *group) bool {
	for _, d := range slices.Backward(latest(f.draftsOn[g.sheet()])) {
		if !sameLanes(d.first(), g) {
			continue
		}
		if len(d.objectives) > mostObjectives {
			f.leaveOut(g, "there are too many objectives")
			return true
		}
		repeated := slices.ContainsFunc(d.objectives, func(o *group) bool { return o.title.SameAs(g.title) })
		if f.standsAlone(g, d.first(), repeated) {
			return false
		}
		f.join(d, g, repeated)
		return true
	}
	return false
}

// standsAlone reports whether a group starts a problem of its own, though host is over the same places.
func (f *finder) standsAlone(g, host *group, repeatsTitle bool) bool {
	own, hosts := f.VectorsOf(g.Table), f.VectorsOf(host.Table)
	bothNamed := g.title.Name != "" && host.title.Name != ""
	switch {
	case len(own) > 0 && len(hosts) > 0 && g.Table != host.Table:
		return f.Bordered(g.Table) && (repeatsTitle || !g.title.Stated()) || !f.agree(own, hosts)
	case len(own)+len(hosts) > 0:
		return false
	case repeatsTitle || g.title.Name == "":
		return f.listsFor(g) > 1 || bothNamed && g.title.Name != host.title.Name // Rates 2025 and Rates 2026
	}
	return bothNamed && !host.title.Stated() && !g.title.Stated() && f.listsFor(g) > 1
}

// join makes a group one of a problem's objectives, or leaves it out.
func (f *finder) join(d *draft, g *group, repeatsTitle bool) {
	host := d.first()
	hasBorders, hostHasBorders := len(f.VectorsOf(g.Table)) > 0, len(f.VectorsOf(host.Table)) > 0
	onlyHostBordered := hostHasBorders && !hasBorders
	switch {
	case !repeatsTitle && g.title.Subject == rules.Untold && !g.title.Stated() && hasBorders && !hostHasBorders && host.title.Subject == rules.Measure:
		d.objectives = slices.Insert(d.objectives, 0, g) // the costs, under a block of times
	case g.title.Name != "" && !repeatsTitle && (g.title.Stated() || g.Table.Routes == nil):
		d.objectives = append(d.objectives, g)
	case g.Table != host.Table && !g.title.Stated() && (host.title.Stated() || onlyHostBordered):
		f.leaveOut(g, "it has no title of its own; write one such as Time in its corner if it is a further objective")
	case onlyHostBordered && host.title.Stated():
		f.leaveOut(g, "it has the same title as the rates, but no supplies or demands")
	default:
		d.rival = g
	}
}

// listsFor counts the lists on a group's sheet that could give one of its quantities.
func (f *finder) listsFor(g *group) (most int) {
	rows, cols := g.Ends()
	counts := map[table.Claim]int{}
	for _, v := range f.VectorsNear(g.Table) {
		if v.Table.Grid == g.sheet() && v.Role.IsQuantity() && v.Product == "" && v.Places.Shared(rows)+v.Places.Shared(cols) > 0 {
			kind := table.Claim{Role: v.Role, Bound: v.Bound}
			counts[kind]++
			most = max(most, counts[kind])
		}
	}
	return most
}

// agree reports whether two tables give the same quantities wherever both give one.
func (f *finder) agree(own, others []*spec.Vector) bool {
	for _, v := range own {
		for _, o := range others {
			if v.Role != o.Role || v.Bound != o.Bound {
				continue
			}
			indexes, found := v.Places.Match(o.Places)
			if found != max(v.Places.Len(), o.Places.Len()) {
				return false
			}
			for i, j := range indexes {
				a, _ := f.Quiet(v.First(i).Cell())
				if b, _ := f.Quiet(o.First(j).Cell()); !a.Equal(b) {
					return false
				}
			}
		}
	}
	return true
}

// joinElsewhere makes a bare block on a sheet of its own a further objective, if there is just one problem that it fits.
func (f *finder) joinElsewhere(g *group) bool {
	if f.quantified[g.sheet()] || !g.title.Stated() {
		return false
	}
	hosts := f.hostsFor(g)
	if len(hosts) == 0 || slices.ContainsFunc(hosts[0].objectives, func(o *group) bool {
		return o.title.SameAs(g.title) || g.title.Subject != rules.Measure && o.title.Subject != rules.Measure && o.title.Maximized() == g.title.Maximized()
	}) {
		return false
	}
	if len(hosts) > 1 {
		f.leaveOut(g, "it fits several problems; put it on the sheet of the one that it belongs to")
	} else {
		hosts[0].objectives = append(hosts[0].objectives, g)
	}
	return true
}

func (f *finder) hostsFor(g *group) []*draft {
	return slices.DeleteFunc(slices.Clone(rules.Around(f.drafts, g.Index)), func(d *draft) bool { return !sameLanes(d.first(), g) })
}

// placeTerm gives capacities, minimums, fixed costs or trucks to the problem before them, or else to every one that they fit.
func (f *finder) placeTerm(g *group) {
	hosts := slices.DeleteFunc(f.hostsFor(g), func(d *draft) bool {
		return !d.touches(g.sheet()) && (len(f.draftsOn[g.sheet()]) > 0 || f.Bordered(g.Table) && f.Bordered(d.first().Table))
	})
	switch {
	case len(hosts) > 0:
	case g.Use() == spec.TruckCost:
		f.newDraft(g)
		return
	case g.Use() == spec.Capacity && g.Table.Routes == nil && !g.title.By.Label.Is(label.Lane) && !f.Pinned(g.Table):
		// With no rates to fit, its title was about something else.
		rates := *g.Block
		rates.Verdict.Role, rates.Verdict.Rival.Weight = spec.Rate, 0
		f.newDraft(&group{&rates, g.members, rules.Title{}})
		return
	}
	for i, d := range slices.Backward(hosts) {
		if t := d.first().Table; t.Grid == g.sheet() && (t.First.Row < g.Table.First.Row || t.First.Row == g.Table.First.Row && t.First.Col <= g.Table.First.Col) {
			hosts = hosts[i : i+1]
			break
		}
	}
	f.leaveOut(g, "it fits no block of rates that lacks such numbers")
	for _, d := range hosts {
		if g.Use() == spec.TruckCost && !slices.ContainsFunc(d.objectives, func(o *group) bool { return o.HoldsMoney() }) {
			d.objectives = slices.Insert(d.objectives, 0, g)
		} else if d.terms[g.Use()] == nil || f.Pinned(g.Table) {
			d.terms[g.Use()] = g
		}
	}
}

func latest(drafts []*draft) []*draft { return drafts[max(0, len(drafts)-rules.Reach):] }
