// Package excelsolver reads the model that Excel's Solver add-in saves in a sheet's
// defined names (solver_opt, solver_adj, solver_lhs1 and so on). It solves nothing.
//
// It follows the formulas of the objective and the constraints down to the variable
// cells, which gives a linear programme however the sheet is laid out. That is a
// transportation problem if the constraints limit plain sums of variables, and
// those sums part the variables in two ways: by source and by destination.
package excelsolver

import (
	"context"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// Unread says why a sheet's model could not be used.
type Unread struct {
	At grid.Spot
	// Reason completes "since …".
	Reason string
	// Stale is set if the model seems to be gone from the sheet, and only its names are left.
	Stale bool
}

var reportName = regexp.MustCompile(`^(Answer|Sensitivity|Limits|Feasibility|Linearity|Population) Report( \d+)?$`)

// IsReport reports whether Solver wrote the sheet. In every language its first cell names the program.
func IsReport(g *grid.Grid) bool {
	return reportName.MatchString(g.Name) || strings.HasPrefix(g.At(grid.Pos{}).Text, "Microsoft Excel ") && strings.Contains(g.At(grid.Pos{Row: 1}).Text, "[")
}

// Read returns the reading of a sheet's model, which has faults if the model has more in it than a
// transportation problem. Without a reading, Unread says why; it is zero if the sheet has no model.
func Read(ctx context.Context, source reading.Source, g *grid.Grid) (*reading.Reading, Unread) {
	if !hasModel(source.Book, g) {
		return nil, Unread{}
	}
	m := &savedModel{sheet: g, binary: map[int]bool{}, evaluator: &evaluator{
		ctx: ctx, source: source, index: map[grid.Spot]int{},
		depends: map[grid.Area]bool{}, cells: map[grid.Spot]sum{}, groups: map[grid.Area]map[string][]int{},
	}}
	m.budget = int(1<<22 + 32*m.filled())
	err := m.load()
	at := grid.Spot{Grid: g}
	if len(m.variables) > 0 && m.variables[0].Grid == g {
		at = m.variables[0]
	}
	b := builder{savedModel: m, Reading: source.New(g, at.Pos), extents: map[string][]grid.Area{}}
	if err == nil {
		err = b.build()
	}
	if err != nil {
		return nil, Unread{At: at, Reason: err.Error(), Stale: errors.As(err, new(stale))}
	}
	return b.Reading, Unread{}
}

// hasModel also accepts names of the whole workbook, as some programs save them, for the sheet that they point at.
func hasModel(book *grid.Book, g *grid.Grid) bool {
	return slices.ContainsFunc(book.Names, func(n grid.Name) bool {
		sheet, _, _ := strings.Cut(strings.TrimLeft(n.RefersTo, "=("), "!")
		return strings.EqualFold(n.Name, "solver_adj") && (n.Scope == g || n.Scope == nil && strings.ReplaceAll(strings.Trim(sheet, "'"), "''", "'") == g.Name)
	})
}

const remedy = "greyhaul solves transportation problems only, so take that part out of the model, or copy the rates, supplies and demands to a sheet of their own"

func (b *builder) build() error {
	if len(b.binary) > 0 && len(b.binary) < len(b.variables) {
		first := slices.IndexFunc(b.variables, func(at grid.Spot) bool { return b.binary[b.index[at]] })
		b.Failf(b.variables[max(first, 0)], "the Solver model has binary variables, as for fixed costs or for opening sites: %s", remedy)
		return nil
	}
	from, to, block, err := b.sides()
	if err != nil && len(b.others) == 0 {
		return err
	}
	var onLanes, rest []limit
	if err == nil {
		onLanes, rest = b.shareLimits(from, to)
	}
	if err != nil || !from.limited() || !to.limited() || len(b.others) > 0 && (len(b.areas) > 1 || !block) {
		if len(b.others)+len(rest) == 0 {
			return errNoNetwork
		}
		for _, l := range rest {
			b.others = append(b.others, l.at)
		}
		b.Failf(b.others[0], "this constraint of the Solver model is no plain total of a source or a destination, as with transshipment, yields or several products: %s", remedy)
		return nil
	}
	for _, l := range rest {
		b.others = append(b.others, l.at)
	}
	for _, at := range b.others {
		b.Warnf(at, "this constraint of the Solver model was LEFT OUT, since it is no plain total of a source or a destination: the plan may break it")
	}
	b.splitObjective()
	if block {
		b.findNames(from, false)
		b.findNames(to, true)
	}
	if to.shipsOut() > from.shipsOut() {
		from, to = to, from
	}
	b.assemble(from, to, onLanes)
	return nil
}

func (b *builder) splitObjective() {
	b.rates = make([]sum, len(b.variables))
	var fixed sum
	for _, t := range b.objective {
		if t.variable == constant {
			fixed = append(fixed, t)
		} else {
			b.rates[t.variable] = append(b.rates[t.variable], t)
		}
	}
	if amount, ok := b.plain(total([]sum{fixed})); amount != 0 || !ok {
		b.Warnf(b.objectiveAt, "the objective has a fixed part that no plan changes; it is left out of the totals")
	}
}

func (b *builder) assemble(from, to *side, onLanes []limit) {
	p := &model.Problem{Objectives: []model.Objective{{Name: "Cost", Maximize: b.maximize}}}
	if b.maximize {
		p.Objectives[0].Name = "Profit"
	}
	p.Sources, p.Destinations = b.readSources(from), b.readDestinations(to)
	b.settleBalance(p, from)
	b.SenseStated = true
	capacities := b.capacities(onLanes)
	for v := range b.binary {
		supply := p.Sources[from.placeOf[max(v, 0)]].Supply
		if most, capped := capacities[v]; supply.High() > 1 && (!capped || most.High() > 1) {
			capacities[v] = uncertain.Exact(1)
		}
	}
	rateCells := b.readLanes(p, from, to, capacities)
	if (b.integer || len(b.binary) > 0) && hasFractions(p) {
		b.Warnf(b.variables[0], "the Solver model asks for whole shipments, but some quantities are not whole, so the plan may ship fractions")
	}
	if i := slices.Index(b.roles, p.Objectives[0].Name); i > 0 {
		b.roles = slices.Concat(b.roles[i:i+1], b.roles[:i], b.roles[i+1:])
	}
	for _, role := range b.roles {
		for _, a := range b.extents[role] {
			b.Used(role, a)
		}
	}
	for _, a := range b.areas {
		b.Used("Solver's shipments", a)
	}
	b.Used("Solver's objective", areaOf(b.objectiveAt))
	var firstRate grid.Spot
	cells := make([]grid.Pos, len(rateCells))
	for lane, at := range slices.Backward(rateCells) {
		cells[lane], firstRate = at.Pos, at
	}
	b.Finish(p, firstRate, func(lane int) string { return cells[lane].String() })
}

func hasFractions(p *model.Problem) bool {
	fraction := func(n *uncertain.Number) bool {
		return n != nil && n.Kind() == uncertain.KindExact && n.Low() != math.Trunc(n.Low())
	}
	for lane := range p.Capacity.Len() {
		if fraction(new(p.Capacity.At(lane))) {
			return true
		}
	}
	return slices.ContainsFunc(p.Sources, func(s model.Source) bool { return fraction(&s.Supply) || fraction(&s.MinSupply) }) ||
		slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return fraction(d.Demand) || fraction(d.MaxDemand) })
}
