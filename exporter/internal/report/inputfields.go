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

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// numberField is blank where the owner lacks the number, and where a place's cost that it always has is 0.
func (r *report) numberField(f model.Field) field {
	kind := table.Rate
	switch f.Role {
	case model.Bound:
		kind = table.Quantity
	case model.Charge:
		kind = table.Amount
	}
	if f.Kind == model.Share {
		kind = table.Rate
	}
	hidesZero := f.Owner != model.OfLane && !f.Optional() && f.Role != model.Bound && f.Role != model.Price
	isMoney := f.Role != model.Bound && f.Role != model.Included && f.Kind != model.Share
	return field{f.Title, func(i int) table.Cell {
		n, has := f.At(r.p, i)
		switch {
		case f.Title == minSupplyTitle && r.p.Sources[i].ShipAll:
			return table.String("all")
		case !has || hidesZero && isZero(n):
			return table.Cell{}
		}
		return typed(kind, n, isMoney)
	}}
}

const minSupplyTitle = "Min supply"

// states reports whether a field says anything of the problem.
func (r *report) states(f model.Field) bool {
	switch {
	case f.Owner == model.OfLane:
		return f.Series(r.p).Len() > 0
	case f.Role == model.Price:
		return r.p.Priced
	case f.Title == minSupplyTitle && slices.ContainsFunc(r.p.Sources, func(s model.Source) bool { return s.ShipAll }):
		return true
	}
	for i := range f.Owner.Count(r.p) {
		if n, has := f.At(r.p, i); has && (f.Optional() || !isZero(n)) {
			return true
		}
	}
	return false
}

// numberFields returns those of an owner's numbers that the problem states, and those whose titles are always there.
func (r *report) numberFields(owner model.Owner, always ...string) (fields []field) {
	for _, f := range owner.Fields() {
		if slices.Contains(always, f.Title) || r.states(f) {
			fields = append(fields, r.numberField(f))
		}
	}
	return fields
}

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
	return append(fields, r.numberFields(model.OfSource, "Supply")...)
}

func (r *report) destinationFields() []field {
	d := r.p.Destinations
	fields := filledFields(len(d), textField("Product", func(j int) string { return d[j].Product }))
	if slices.ContainsFunc(model.OfDestination.Fields(), func(f model.Field) bool { return f.Role == model.Bound && r.states(f) }) {
		return append(fields, r.numberFields(model.OfDestination)...)
	}
	return append(fields, r.numberFields(model.OfDestination, "Demand")...)
}

func (r *report) hubFields() []field {
	hubs := r.p.Hubs
	shared := field{"Shared by products", func(h int) table.Cell {
		if hubs[h].Shared {
			return table.String("yes")
		}
		return table.String("")
	}}
	return slices.Concat(
		filledFields(len(hubs), textField("Product", func(h int) string { return r.p.Sources[hubs[h].Source].Product })),
		r.numberFields(model.OfHub, "Throughput"),
		filledFields(len(hubs), shared))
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
		if product == "" {
			listed[name] |= every
		} else {
			listed[name] |= one
		}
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

// ratesTitle heads an objective's rates. With prices they are what shipping costs, although the objective is the profit.
func (r *report) ratesTitle(o int) string {
	objective, priced := &r.p.Objectives[o], o == 0 && r.p.Priced
	switch {
	case priced && objective.Name == "Profit":
		return "Rate (min)"
	case priced || !objective.Maximize:
		return objective.Name + " (min)"
	}
	return objective.Name + " (max)"
}

// laneFields returns the objectives first.
func (r *report) laneFields() (fields []field) {
	p := r.p
	for o := range p.Objectives {
		objective := &p.Objectives[o]
		fields = append(fields, field{r.ratesTitle(o), func(lane int) table.Cell { return typed(table.Rate, objective.Rates.At(lane), o == 0) }})
	}
	fields = slices.Concat(fields, r.numberFields(model.OfLane), r.bandFields(), r.distanceFields())
	if len(p.SharedLanes) > 0 {
		groups := r.sharedLaneNumbers()
		fields = append(fields, field{"Shared lane", func(lane int) table.Cell { return groups[lane] }})
	}
	if p.Side != nil && len(p.Side.WholeLanes) > 0 {
		whole := make([]bool, p.Lanes.Len())
		for _, lane := range p.Side.WholeLanes {
			whole[lane] = true
		}
		fields = append(fields, textField("Whole units", func(lane int) string { return yesOrNo(whole[lane]) }))
	}
	return fields
}
