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

	list := r.shipmentList(plan, central)
	list.Table.Name = name
	if r.fitsGrid() && !r.full {
		pg.add(table.Section{Paragraphs: table.Notes(r.gridNote(plan)), Table: r.planGrid(plan).balanced()})
		if central != nil {
			pg.add(table.Section{
				Heading: "One number a lane", Table: r.newGrid(central, []string{"central"}).balanced(),
				Paragraphs: table.Notes("The best plan if every uncertain number turns out at its central value. Its " + r.total() + " is " + r.currency.Amount(central.Totals[0][0]) + "." +
					" It is made for that one case, so its lanes and total can differ from the middle of the plan above."),
			})
		}
		// Under a wide table, the list would widen its columns and print as small as it does.
		const wide = 16
		long := (len(plan.Shipments) > longList || r.placesAcross() > wide) && r.Status.HasPlan()
		if pg.addList(list, long, "Shipments"); long {
			first := &pg.Sections[0].Paragraphs[0]
			first.Text += " The Shipments sheet has the same plan as a list."
		}
	} else {
		list.Heading = ""
		list.Paragraphs = append(table.Notes("The problem is too large for a table of every source by every destination, so the plan is given as a list."), list.Paragraphs...)
		if pg.add(list); r.Status.HasPlan() {
			r.addBalances(pg, plan)
		}
	}
	r.publish(pg)
}

func (r *report) planGrid(plan *model.Plan) grid {
	return r.newGrid(plan, levelNames(r.quantityLevels(plan)))
}

func (r *report) gridNote(plan *model.Plan) string {
	levels := r.quantityLevels(plan)
	text := "Units " + either(r.isTurned(), "to each destination (down the side) from each source", "from each source to each destination") + ". The darker the cell, the more it carries."
	switch {
	case levels == 1:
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
	if slices.ContainsFunc(r.p.Destinations, func(d model.Destination) bool { return d.Demand == nil && d.MaxDemand != nil }) {
		return either(r.hasDemand(), "Demand or max", "Max demand")
	}
	return "Demand"
}

// addBalances lists what passes through each place.
func (r *report) addBalances(pg *page, plan *model.Plan) {
	levels := r.quantityLevels(plan)
	sources, destinations := r.sides(plan)
	for _, s := range []side{sources, destinations} {
		rows, cut := r.kept(len(s.balances))
		titles := []string{s.place}
		for _, title := range s.titles {
			titles = append(titles, levelTitles(title, levels)...)
		}
		pg.addList(table.Section{Heading: "The totals for each " + strings.ToLower(s.place), Paragraphs: table.Notes(cut), Table: &table.Table{
			Name: strings.ToLower(s.place) + "s", Columns: table.Header(1, titles...), Filter: true, Labels: 1,
			Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
				cells = append(cells, table.String(s.names[i]))
				for n := range len(s.titles) * levels {
					cells = append(cells, s.figures(i, n%levels, levels)[n/levels])
				}
				return cells
			}),
		}}, true, s.place+"s")
	}
}
