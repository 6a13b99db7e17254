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
		pg.add(table.Section{Paragraphs: table.Notes(r.gridNote(plan)), Table: r.grid(plan)})
		if central != nil {
			pg.add(table.Section{
				Heading: "One number a lane", Table: r.grid(central),
				Paragraphs: table.Notes("The best plan if every uncertain number turns out at its central value. Its " + r.total() + " is " + r.currency.Amount(central.Totals[0][0]) + "."),
			})
		}
		long := len(plan.Shipments) > longList && r.Status.HasPlan()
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

func (r *report) fitsGrid() bool {
	return len(r.p.Destinations) <= mostColumns && len(r.p.Sources)*len(r.p.Destinations) <= mostCells
}

func (r *report) gridNote(plan *model.Plan) string {
	levels := r.quantityLevels(plan)
	text := "Units from each source to each destination. The darker the cell, the more it carries."
	if levels == 1 {
		return text
	}
	text += " Cells read " + strings.Join(levelNames(levels), " / ")
	if r.Options.Method == engine.GreySituation {
		return text + ": what to ship at the low rates, and at the high ones."
	}
	return text + ": what to ship if supplies and demands turn out at that level."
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

func (r *report) demandTitle() string { return either(r.hasDemand(), "Demand", "Max demand") }

// addBalances lists what passes through each place.
func (r *report) addBalances(pg *page, plan *model.Plan) {
	levels := r.quantityLevels(plan)
	list := func(name string, titles [4]string, balances []model.Balance, place func(i int) (string, []float64)) table.Section {
		rows, note := r.kept(len(balances))
		header := slices.Concat(titles[:1], levelTitles(titles[1], levels), levelTitles(titles[2], levels), levelTitles(titles[3], levels))
		return table.Section{Heading: "By " + strings.ToLower(titles[0]), Paragraphs: table.Notes(note), Table: &table.Table{
			Name: name, Columns: table.Header(1, header...), Filter: true, Labels: 1,
			Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
				name, limit := place(i)
				if cells = appendAll(append(cells, table.String(name)), quantity, limit...); limit == nil {
					cells = append(cells, make([]table.Cell, levels)...)
				}
				return appendAll(appendAll(cells, quantity, balances[i].Moved[:levels]...), quantity, balances[i].Left[:levels]...)
			}),
		}}
	}
	pg.addList(list("sources", [4]string{"Source", "Supply", "Shipped", "Unused"}, plan.Sources, func(i int) (string, []float64) {
		return r.p.Sources[i].Name, r.supply(i, levels)
	}), true, "Sources")
	pg.addList(list("destinations", [4]string{"Destination", r.demandTitle(), "Received", "Short"}, plan.Destinations, func(j int) (string, []float64) {
		return r.p.Destinations[j].Name, r.ceiling(j, levels)
	}), true, "Destinations")
}
