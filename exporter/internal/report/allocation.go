package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

func (r *report) allocation() {
	plan, central := r.Plan, r.Central
	pg := r.newPage("Allocation", "What to ship", "What to ship on each lane, with unused supply and unmet demand.")
	name := "allocation"
	switch {
	case r.Status == engine.Invalid && plan != nil:
		pg = r.newPage("Invalid plan", "Not a valid plan: do not ship it", "What the method gave, for study only.")
		pg.add(table.Section{Paragraphs: table.Paragraphs(table.Alarm, "The "+string(r.Options.Method)+" method gave these shipments, and they failed the check. The Summary says why.")})
		name, central = "invalid-plan", nil
	case !r.Status.HasPlan() && central != nil:
		pg = r.newPage("Central plan", "A plan for central values only", "A plan that holds only if every number turns out at its central value.")
		pg.add(table.Section{Paragraphs: table.Paragraphs(table.Caution, "No plan holds at every level of the uncertain numbers. This one holds only if each turns out at its central value.")})
		name, plan, central = "central-plan", central, nil
	case plan == nil:
		return
	case r.quantityLevels(plan) == 1:
		central = nil
	}

	lanes := r.stagedLanes(listedLanes(plan, central))
	list := r.shipmentList(plan, central, lanes)
	list.Table.Name = name
	if r.hasPeriods {
		r.addPlanByPeriod(pg, plan, central, lanes, list)
		r.publish(pg)
		return
	}
	var grids []table.Section
	if !r.full {
		grids = r.grids(plan, central, lanes)
	}
	if len(grids) > 0 {
		// Under a wide table, the list would widen its columns and print as small as it does.
		const wide = 16
		long := (len(plan.Shipments) > longList || !r.isNetwork() && r.placesAcross() > wide) && r.Status.HasPlan()
		note := r.gridNote(plan)
		if long {
			note = join(note, "The Shipments sheet has the same plan as a list.")
		}
		if grids[0].Heading == "" {
			grids[0].Paragraphs = table.Notes(note)
		} else {
			pg.add(table.Section{Paragraphs: table.Notes(note)})
		}
		pg.add(grids...)
		pg.addList(list, long, "Shipments")
	} else {
		list.Heading = ""
		list.Paragraphs = append(table.Notes("The problem is too large for a table of every source by every destination, so the plan is given as a list."), list.Paragraphs...)
		pg.add(list)
	}
	if r.Status.HasPlan() {
		// Under a long list nobody would find them, and its header could not stay in view.
		r.addPlaces(pg, plan, len(grids) == 0 && len(lanes) > longList || pg.isWide() || len(grids) > 0 && !r.isNetwork() && r.placesDown() > longList)
	}
	r.publish(pg)
}

// grids returns the plan as tables of places by places, if it is small enough.
func (r *report) grids(plan, central *model.Plan, lanes []listedLane) []table.Section {
	switch {
	case r.isNetwork():
		return r.stageGrids(plan, lanes)
	case !r.fitsGrid():
		return nil
	}
	grids := []table.Section{{Table: r.planGrid(plan).balanced()}}
	if central == nil {
		return grids
	}
	return append(grids, table.Section{
		Heading: "One number a lane", Table: r.newGrid(central, []string{"central"}).balanced(),
		Paragraphs: table.Notes("The best plan if every uncertain number turns out at its central value. Its " + r.total() + " is " + r.currency.Amount(central.Totals[0][0]) + "." +
			" It is made for that one case, so its lanes and total can differ from the mid-range figures of the plan above."),
	})
}

// isWide reports whether a page has a table whose header has to stay in view.
func (pg *page) isWide() bool {
	const wide = 20
	return slices.ContainsFunc(pg.Sections, func(s table.Section) bool { return s.Table != nil && len(s.Table.Columns) > wide })
}

// addPlaces adds what the lanes alone do not show. If apart is set, each table has a sheet of its own.
func (r *report) addPlaces(pg *page, plan *model.Plan, apart bool) {
	for _, split := range r.costSplit(plan) {
		pg.addList(split, apart, "Costs")
	}
	r.addHubs(pg, plan, apart)
	if len(plan.Side) > 0 {
		pg.addList(r.sideCells(plan.Side), apart || len(plan.Side) > longList, "Changing cells")
	}
	if r.full || !r.fitsGrid() {
		r.addBalances(pg, plan, apart)
	}
}

func (r *report) planGrid(plan *model.Plan) grid {
	return r.newGrid(plan, levelNames(r.quantityLevels(plan)))
}

// gridSubject says what the cells of the plan's tables hold.
func (r *report) gridSubject() string {
	if r.hasPeriods {
		return r.unit.Title() + " on each lane, in the period in which they leave."
	}
	if r.isNetwork() {
		text := r.unit.Title() + " between the places that the plan uses"
		if r.hasHubs {
			text += ", stage by stage"
		}
		if r.hasCarriers {
			text += ", with each carrier apart"
		}
		return text + "."
	}
	text := r.unit.Title() + " from each source to each destination."
	if r.isTurned() {
		text = r.unit.Title() + " to each destination (down the side) from each source."
	}
	if r.hasClosedSites() {
		text += " Closed sites are left out."
	}
	return text
}

func (r *report) gridNote(plan *model.Plan) string {
	text := r.gridSubject() + " The darker the cell, the more it carries."
	switch {
	case r.quantityLevels(plan) == 1:
		return text
	case r.Options.Method == engine.GreySituation:
		return text + " The levels are two separate plans, for the low rates and for the high. Each may choose any amount within a supply's or demand's range, so unused supply is counted from its high end."
	case r.Options.Method == engine.FuzzySimplex:
		return text + " The levels give each lane's own range, and need not add up to the supplies and demands."
	case !r.Status.HasPlan():
		return text
	}
	return text + " Each level says what to ship if supplies and demands all turn out that way."
}

// ceiling returns a destination's demand or else its ceiling, at each level; nil if it has neither.
func (r *report) ceiling(j, levels int) []float64 {
	d := r.p.Destinations[j]
	if n := cmp.Or(d.Demand, d.MaxDemand); n != nil {
		return atLeastZero(levelsOf(*n, levels))
	}
	return nil
}

func (r *report) supply(i, levels int) []float64 {
	return atLeastZero(levelsOf(r.p.Sources[i].Supply, levels))
}

// atLeastZero cuts off a distribution's tail, as the engine does.
func atLeastZero(quantities []float64) []float64 {
	for k, q := range quantities {
		quantities[k] = max(q, 0)
	}
	return quantities
}

func (r *report) hasDemand() bool {
	return slices.ContainsFunc(r.p.Destinations, func(d model.Destination) bool { return d.Demand != nil })
}

// demandTitle is true of everything that ceiling returns.
func (r *report) demandTitle() string {
	hasCeilingAlone := func(d model.Destination) bool { return d.Demand == nil && d.MaxDemand != nil }
	switch {
	case !slices.ContainsFunc(r.p.Destinations, hasCeilingAlone):
		return "Demand"
	case r.hasDemand():
		return "Demand or max"
	}
	return "Max demand"
}

// addBalances lists what each place ships or receives. Of a hub, that is what is made or used there.
func (r *report) addBalances(pg *page, plan *model.Plan, apart bool) {
	levels := r.quantityLevels(plan)
	add := func(s side, isEmpty func(int) bool, at func(int) placeAt) {
		var places []int
		for i := range s.balances {
			if !isEmpty(i) {
				places = append(places, i)
			}
		}
		rows, cut := r.kept(len(places))
		names := r.withPeriodTitle(r.withProductTitle(s.place)...)
		columns := table.Columns(table.Names, names...)
		for _, title := range s.titles {
			columns = append(columns, table.Columns(table.Figures, levelTitles(title, levels)...)...)
		}
		var note string
		if r.hasHubs && len(places)+len(r.p.Hubs) > len(s.balances) {
			note = "A hub's figures are for its own " + strings.ToLower(s.titles[1]) + ", and leave out what it passes on."
		}
		pg.addList(table.Section{Heading: "The totals for each " + strings.ToLower(s.place), Paragraphs: table.Notes(note, cut), Table: &table.Table{
			Name: strings.ToLower(s.place) + "s", Columns: columns, Filter: true, Labels: 1,
			Rows: table.Each(rows, func(row int, cells []table.Cell) []table.Cell {
				i := places[row]
				cells = r.cellsOf(cells, at(i))
				for n := range len(s.titles) * levels {
					cells = append(cells, s.figures(i, n%levels, levels)[n/levels])
				}
				return cells
			}),
		}}, apart || !r.isNetwork() || len(places) > longList, s.place+"s")
	}
	sources, destinations := r.sides(plan)
	if r.hasPeriods { // with stock, that is not what leaves or arrives
		sources.titles[0], destinations.titles[0] = "Made", "Used"
	}
	add(sources, r.onlyPassesOn, r.sourceAt)
	add(destinations, r.usesNothing, r.destinationAt)
}
