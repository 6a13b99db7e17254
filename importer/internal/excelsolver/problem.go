package excelsolver

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// builder reads the cells of a saved model into a problem.
type builder struct {
	*savedModel
	*reading.Reading
	// rates holds each variable's terms in the objective.
	rates []sum
	// extents holds the cells that were read for each role, in the order of roles.
	roles   []string
	extents map[string][]grid.Area
}

func (b *builder) rateSpot(variable int) grid.Spot {
	for _, t := range b.rates[variable] {
		if t.at.Grid != nil {
			return t.at
		}
	}
	return grid.Spot{}
}

// note adds a cell to the ranges read for a role. Each term of a sum has a range of its own.
func (b *builder) note(role string, term int, at grid.Spot) {
	areas := b.extents[role]
	if areas == nil {
		b.roles = append(b.roles, role)
	}
	for i := min(term, len(areas)); i < len(areas); i++ {
		if areas[i].Grid == at.Grid {
			areas[i].Rect = areas[i].With(at.Pos)
			return
		}
	}
	b.extents[role] = append(areas, areaOf(at))
}

// value adds up a sum's coefficients. If a cell holds no number, that cell and its meaning are returned instead.
func (b *builder) value(role string, s sum) (n uncertain.Number, meaning cell.Meaning, at grid.Spot) {
	var corners [4]float64
	var kinds uncertain.KindSet
	cells := 0
	for _, t := range s {
		part := uncertain.Exact(1)
		if t.at.Grid != nil {
			b.note(role, cells, t.at)
			at, cells = cmp.Or(at, t.at), cells+1
			var ok bool
			if part, meaning, ok = b.Read(t.at); ok && meaning == cell.Empty && len(s) > 1 {
				continue
			} else if ok && (meaning != cell.Number || len(s) == 1 && t.factor == 1) {
				return part, meaning, t.at
			}
		}
		if part.Kind() == uncertain.KindNormal || part.Kind() == uncertain.KindHistogram {
			b.Failf(t.at, "the model calculates with this distribution, which must be a whole rate or quantity: write it as an interval or a triangle")
		}
		kinds = kinds.With(part.Kind())
		for k, corner := range part.Corners() {
			if t.factor < 0 {
				k = len(corners) - 1 - k
			}
			corners[k] += float64(t.factor * corner)
		}
	}
	for k := range corners {
		corners[k] = cell.Tidy(corners[k])
	}
	n, err := cell.FromCorners([][]float64{1: corners[:1], 2: corners[1:3], 3: {corners[0], corners[1], corners[3]}, 4: corners[:]}[kinds.Levels()])
	if err != nil || math.IsNaN(n.Low()) || math.IsInf(n.Low(), 0) {
		b.Failf(at, "the model's formulas make this number too large to calculate with")
	}
	return n, cell.Number, at
}

// quantity reads a limit's bound. A bound of "no limit" gives nil.
func (b *builder) quantity(role, what, place string, l limit) *uncertain.Number {
	n, meaning, at := b.value(role, l.bound)
	at = cmp.Or(at, l.at)
	switch {
	case meaning == cell.Infinite && l.relation == cell.AtMost:
		return nil
	case meaning != cell.Number:
		b.Failf(at, "%s has no %s: write a number, or 0 if there is none", cell.Quote(place), what)
	default:
		b.CheckQuantity(at, n, what, place)
	}
	return &n
}

// bounds reads a place's limits: one for each relation, the tighter if there are two.
func (b *builder) bounds(limits []limit, roles [cell.AtLeast + 1]string, what, place string) (bounds [cell.AtLeast + 1]*uncertain.Number) {
	for _, l := range limits {
		n, earlier := b.quantity(roles[l.relation], what, place, l), bounds[l.relation]
		switch {
		case n == nil || earlier != nil && earlier.Equal(*n):
		case earlier == nil, l.relation == cell.AtMost && n.High() <= earlier.Low(), l.relation == cell.AtLeast && n.Low() >= earlier.High():
			bounds[l.relation] = n
		case l.relation == cell.Equal || n.Low() < earlier.High() && earlier.Low() < n.High():
			b.Failf(l.at, "the model has two different constraints of one kind on the %s of %s: delete one", what, place)
		}
	}
	if equal, most, least := bounds[cell.Equal], bounds[cell.AtMost], bounds[cell.AtLeast]; equal != nil &&
		(most != nil && most.High() < equal.Low() || least != nil && least.Low() > equal.High()) {
		b.Failf(limits[0].at, "the model's constraints on the %s of %s contradict each other: delete one", what, place)
	}
	return bounds
}

func (b *builder) readSources(s *side) []model.Source {
	sources := make([]model.Source, len(s.lanes))
	for i, name := range b.placeNames(s, "Source") {
		bounds := b.bounds(s.limits[i], [...]string{cell.AtMost: "Supply", cell.Equal: "Supply", cell.AtLeast: "Min supply"}, "supply", name)
		sources[i] = model.Source{Name: name, Supply: *cmp.Or(bounds[cell.Equal], bounds[cell.AtMost], new(reading.Unlimited())), ShipAll: bounds[cell.Equal] != nil}
		if floor := bounds[cell.AtLeast]; floor != nil {
			sources[i].MinSupply = *floor
		}
		if len(s.limits[i]) == 0 {
			b.Warnf(b.variables[s.lanes[i][0]], "the Solver model sets no limit on what %s ships", name)
		}
	}
	return sources
}

func (b *builder) readDestinations(s *side) []model.Destination {
	destinations := make([]model.Destination, len(s.lanes))
	for j, name := range b.placeNames(s, "Destination") {
		bounds := b.bounds(s.limits[j], [...]string{cell.AtMost: "Max demand", cell.Equal: "Demand", cell.AtLeast: "Demand"}, "demand", name)
		destinations[j] = model.Destination{Name: name, Demand: bounds[cell.Equal]}
		if bounds[cell.Equal] == nil {
			destinations[j].Demand, destinations[j].MaxDemand = bounds[cell.AtLeast], bounds[cell.AtMost]
			if bounds[cell.AtLeast] != nil {
				b.AtLeast = append(b.AtLeast, j)
			}
		}
		if len(s.limits[j]) == 0 {
			b.Warnf(b.variables[s.lanes[j][0]], "the Solver model sets no demand for %s", name)
		}
	}
	return destinations
}

// capacities reads the limits on single lanes.
func (b *builder) capacities(onLanes []limit) map[int]uncertain.Number {
	capacities := map[int]uncertain.Number{}
	for _, l := range onLanes {
		v := l.variables[0]
		if bound, ok := b.plain(l.bound); l.relation != cell.AtMost && (!ok || bound > 0) {
			b.Warnf(l.at, "the Solver model's floor on this lane was left out, so the plan may ship less on it than the model allows")
			if l.relation == cell.AtLeast {
				continue
			}
		} else if l.relation == cell.AtLeast {
			continue
		}
		l.relation = cell.AtMost
		if len(l.bound) == 1 && l.bound[0].at.Grid != nil && l.bound[0].at.Cell().Kind == grid.Blank {
			l.bound = nil // as Excel reads it
		}
		if n := b.quantity("Lane capacity", "capacity", "the lane in "+b.WhereIs(b.variables[v]), l); n != nil {
			if earlier, twice := capacities[v]; !twice || n.Central() < earlier.Central() {
				capacities[v] = *n
			}
		}
	}
	return capacities
}

// readLanes adds the open lanes and their saved shipments. It returns the cell of each one's rate.
func (b *builder) readLanes(p *model.Problem, from, to *side, capacities map[int]uncertain.Number) []grid.Spot {
	order := make([]int, len(b.variables))
	for v := range order {
		order[v] = v
	}
	slices.SortFunc(order, func(v, w int) int { return cmp.Or(from.placeOf[v]-from.placeOf[w], to.placeOf[v]-to.placeOf[w]) })
	var (
		rateCells      []grid.Spot
		capacity       uncertain.Series
		limited, whole = false, true
		objective      = &p.Objectives[0]
	)
	p.Lanes.First = make([]int32, len(p.Sources)+1)
	for _, v := range order {
		rate, meaning, at := b.value(objective.Name, b.rates[v])
		most, capped := capacities[v]
		shipped, _ := b.plain(sum{{variable: constant, factor: 1, at: b.variables[v]}})
		if capped && most.High() == 0 || !b.IsRate(at, rate, meaning) {
			whole = whole && shipped <= 0
			continue
		}
		if len(b.rates[v]) == 0 {
			b.Warnf(b.variables[v], "this shipment is not in the Solver model's objective, so its rate is 0")
		}
		if !capped {
			most = reading.Unlimited()
		}
		if shipped > 0 {
			p.Origin.SavedPlan = append(p.Origin.SavedPlan, model.Shipment{Lane: p.Lanes.Len(), Quantity: []float64{shipped}})
		}
		objective.Rates.Append(rate)
		capacity.Append(most)
		limited, rateCells, p.Lanes.To = limited || capped, append(rateCells, cmp.Or(at, b.variables[v])), append(p.Lanes.To, int32(to.placeOf[v]))
		p.Lanes.First[from.placeOf[v]+1]++
	}
	for i := range p.Sources {
		p.Lanes.First[i+1] += p.Lanes.First[i]
	}
	if limited {
		p.Capacity = capacity
	}
	if !whole {
		p.Origin.SavedPlan = nil
		b.Warnf(b.variables[0], "the saved plan ships on a lane that is now closed, so it is not compared with the optimum")
	}
	return rateCells
}
