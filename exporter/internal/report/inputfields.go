package report

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// typed returns a number as it would be typed, to the last digit.
func typed(kind table.Kind, n uncertain.Number, money bool) table.Cell {
	if n.Kind() == uncertain.KindExact {
		return table.Verbatim(kind, n.Low()).InMoney(money)
	}
	return table.String(n.String())
}

// field is something that each place or lane has on the Input sheet.
type field struct {
	title string
	cell  func(i int) table.Cell
}

func titles(fields []field) []string {
	titles := make([]string, len(fields))
	for i, f := range fields {
		titles[i] = f.title
	}
	return titles
}

func appendFields(cells []table.Cell, fields []field, i int) []table.Cell {
	for _, f := range fields {
		cells = append(cells, f.cell(i))
	}
	return cells
}

func isZero(n uncertain.Number) bool { return n.Equal(uncertain.Number{}) }

func textField(title string, text func(i int) string) field {
	return field{title, func(i int) table.Cell { return table.String(text(i)) }}
}

// numberField is blank where the number is nil. Whatever is no quantity is money.
func numberField(title string, kind table.Kind, number func(i int) *uncertain.Number) field {
	return field{title, func(i int) table.Cell {
		if n := number(i); n != nil {
			return typed(kind, *n, kind != table.Quantity)
		}
		return table.Cell{}
	}}
}

func unlessZero(n uncertain.Number) *uncertain.Number { return either(isZero(n), nil, &n) }

// filledFields returns the fields that are not blank in all n rows.
func filledFields(n int, fields ...field) []field {
	return slices.DeleteFunc(fields, func(f field) bool {
		for i := range n {
			if f.cell(i).Kind != table.Blank {
				return false
			}
		}
		return true
	})
}

func (r *report) sourceFields() []field {
	s := r.p.Sources
	fields := filledFields(len(s), textField("Product", func(i int) string { return s[i].Product }))
	if slices.ContainsFunc(s, func(s model.Source) bool { return s.ShipAll || !isZero(s.MinSupply) }) {
		fields = append(fields, field{"Min supply", func(i int) table.Cell {
			return either(s[i].ShipAll, table.String("all"), typed(table.Quantity, s[i].MinSupply, false))
		}})
	}
	fields = append(fields, numberField("Supply", table.Quantity, func(i int) *uncertain.Number { return &s[i].Supply }))
	if r.p.Priced {
		fields = append(fields, numberField("Buy price", table.Rate, func(i int) *uncertain.Number { return &s[i].BuyPrice }))
	}
	return append(fields, filledFields(len(s),
		numberField("Handling cost", table.Rate, func(i int) *uncertain.Number { return unlessZero(s[i].HandlingCost) }),
		numberField("Fixed cost", table.Amount, func(i int) *uncertain.Number { return s[i].FixedCost }),
		numberField("Cover cost", table.Rate, func(i int) *uncertain.Number { return s[i].CoverCost }))...)
}

func (r *report) destinationFields() []field {
	d := r.p.Destinations
	fields := filledFields(len(d), textField("Product", func(j int) string { return d[j].Product }))
	hasDemand := slices.ContainsFunc(d, func(d model.Destination) bool { return d.Demand != nil })
	hasCeiling := slices.ContainsFunc(d, func(d model.Destination) bool { return d.MaxDemand != nil })
	hasFloor := slices.ContainsFunc(d, func(d model.Destination) bool { return !isZero(d.MinDemand) })
	if hasDemand || !hasCeiling && !hasFloor {
		fields = append(fields, numberField("Demand", table.Quantity, func(j int) *uncertain.Number { return d[j].Demand }))
	}
	if hasFloor {
		fields = append(fields, numberField("Min demand", table.Quantity, func(j int) *uncertain.Number { return &d[j].MinDemand }))
	}
	if hasCeiling {
		fields = append(fields, numberField("Max demand", table.Quantity, func(j int) *uncertain.Number { return d[j].MaxDemand }))
	}
	if r.p.Priced {
		fields = append(fields, numberField("Sell price", table.Rate, func(j int) *uncertain.Number { return &d[j].SellPrice }))
	}
	return append(fields, filledFields(len(d),
		numberField("Handling cost", table.Rate, func(j int) *uncertain.Number { return unlessZero(d[j].HandlingCost) }),
		numberField("Shortage cost", table.Rate, func(j int) *uncertain.Number { return d[j].ShortageCost }),
		numberField("Surplus cost", table.Rate, func(j int) *uncertain.Number { return unlessZero(d[j].SurplusCost) }))...)
}

func (r *report) hubFields() []field {
	hubs := r.p.Hubs
	return slices.Concat(
		filledFields(len(hubs), textField("Product", func(h int) string { return r.p.Sources[hubs[h].Source].Product })),
		[]field{numberField("Throughput", table.Quantity, func(h int) *uncertain.Number { return hubs[h].Throughput })},
		filledFields(len(hubs), textField("Shared by products", func(h int) string { return either(hubs[h].Shared, "yes", "") })))
}

func (r *report) laneSource(lane int) *model.Source {
	from, _ := r.p.Lanes.Ends(lane)
	return &r.p.Sources[from]
}

func (r *report) laneDestination(lane int) *model.Destination {
	return &r.p.Destinations[r.p.Lanes.To[lane]]
}

func (r *report) endFields() []field {
	return []field{
		textField("From", func(lane int) string { return r.laneSource(lane).Name }),
		textField("To", func(lane int) string { return r.laneDestination(lane).Name }),
	}
}

func (r *report) laneNameFields() (fields []field) {
	// Where a place is listed both for one product and for any, a lane's product does not say which is meant.
	const one, every, both = 1, 2, 3
	sources, destinations := map[string]int{}, map[string]int{}
	seen, ambiguous := 0, false
	note := func(listed map[string]int, name, product string) {
		listed[name] |= either(product == "", every, one)
		seen, ambiguous = seen|listed[name], ambiguous || listed[name] == both
	}
	for i := range r.p.Sources {
		note(sources, r.p.Sources[i].Name, r.p.Sources[i].Product)
	}
	for j := range r.p.Destinations {
		note(destinations, r.p.Destinations[j].Name, r.p.Destinations[j].Product)
	}
	if ambiguous {
		fields = append(fields, textField("From product", func(lane int) string { return r.laneSource(lane).Product }),
			textField("To product", func(lane int) string { return r.laneDestination(lane).Product }))
	} else if seen&one != 0 {
		fields = append(fields, textField("Product", r.p.LaneProduct))
	}
	if len(r.p.Modes) > 0 {
		fields = append(fields, textField("Mode", r.p.LaneMode))
	}
	return fields
}

// laneFields returns the objectives first.
func (r *report) laneFields() (fields []field) {
	p := r.p
	for o := range p.Objectives {
		objective := &p.Objectives[o]
		title := objective.Name + either(objective.Maximize, " (max)", " (min)")
		if o == 0 && p.Priced { // the block holds what shipping costs, although the objective is the profit
			title = either(objective.Name == "Profit", "Rate", objective.Name) + " (min)"
		}
		fields = append(fields, field{title, func(lane int) table.Cell { return typed(table.Rate, objective.Rates.At(lane), o == 0) }})
	}
	add := func(title string, kind table.Kind, series *uncertain.Series) {
		if series.Len() > 0 {
			fields = append(fields, numberField(title, kind, func(lane int) *uncertain.Number { return new(series.At(lane)) }))
		}
	}
	add("Lane capacity", table.Quantity, &p.Capacity)
	add("Min quantity", table.Quantity, &p.Minimum)
	add("Fixed cost", table.Amount, &p.FixedCost)
	add("Cost per truck", table.Amount, &p.TruckCost)
	add("Truck capacity", table.Quantity, &p.TruckCapacity)
	if len(p.SharedLanes) > 0 {
		groups := map[int]table.Cell{}
		for g, group := range p.SharedLanes {
			for _, lane := range group {
				groups[lane] = table.Number(table.Count, float64(g+1))
			}
		}
		fields = append(fields, field{"Shared lane", func(lane int) table.Cell { return groups[lane] }})
	}
	if p.Side != nil && len(p.Side.WholeLanes) > 0 {
		whole := make([]bool, p.Lanes.Len())
		for _, lane := range p.Side.WholeLanes {
			whole[lane] = true
		}
		fields = append(fields, textField("Whole units", func(lane int) string { return either(whole[lane], "yes", "no") }))
	}
	return fields
}
