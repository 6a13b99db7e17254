package choice

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/cbc"
	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
)

const (
	// cbcNodes is how many nodes CBC may search at an effort of 1.
	cbcNodes = 100_000
	// stepsPerShipment is the least that the built-in solver needs for each lane at each level. Since the work
	// is limited, so is the size of the programs that it is given, and the memory.
	stepsPerShipment = 10_000
	// linearShare multiplies the work for a linear program, which has no tree to grow, and gives nothing if it is cut short.
	linearShare = 3
)

var errUnbounded = errors.New("there is no best plan: the Solver model's objective can improve without limit; give its changing cells bounds")

func (s *search) fitsProgram(arcs int) bool {
	return float64(len(s.layers)*arcs) <= max(s.settings.Effort, 1)*defaultSteps/stepsPerShipment
}

// formulation returns the program for the allowance, with this search's sites held.
func (s *search) formulation() (f *formulation, err error) {
	if s.program == nil {
		if s.program, err = formulate(s.structure, s.allowance, nil); err != nil {
			return nil, cmp.Or(s.unbounded, err)
		}
	}
	for site, column := range s.program.open {
		c := &s.program.Columns[column]
		c.Low, c.High = 0, 1
		switch s.held[site] {
		case location.Opened:
			c.Low = 1
		case location.Closed:
			c.High = 0
		}
	}
	return s.program, nil
}

// solveProgram runs the built-in solver on the whole problem, from the best plan that annealing finds.
func (s *search) solveProgram(meter *effort.Meter) error {
	if err := s.improveByAnnealing(meter); err != nil || s.settled() {
		return err
	}
	return s.branchAndCut(meter)
}

func (s *search) branchAndCut(meter *effort.Meter) error {
	if !s.fitsProgram(s.Table.Len()) || (meter.Spent() && s.within()) {
		return nil
	}
	f, err := s.formulation()
	if err != nil {
		return err
	}
	options := mip.Options{Meter: meter, Bound: &s.bound}
	if s.within() {
		options.Start, options.Known = f.start(s.best.Plan), &s.best.value
	}
	if !slices.Contains(f.Whole, true) {
		options.Meter, options.Ties = meter.Extra(linearShare*meter.Left()), f.ties()
	}
	solution := mip.Solve(&f.Program, options)
	if err := s.take(f, solution, options.Ties == nil); err != nil {
		return err
	}
	s.bound = max(s.bound, solution.Bound)
	return nil
}

// take offers the plan of a solution, and returns an error if that is no valid plan.
func (s *search) take(f *formulation, solution mip.Solution, polish bool) error {
	if err := s.meter.Context().Err(); err != nil {
		return err
	} else if solution.Unbounded {
		return cmp.Or(s.unbounded, errUnbounded)
	} else if solution.X == nil {
		return nil
	}
	if polish {
		if x := mip.Polish(&f.Program, solution.X, s.meter.Untimed(defaultSteps), f.ties()...); x != nil {
			solution.X = x
		}
	}
	chosen := f.plan(solution.X)
	if s.offer(chosen) != nil {
		return nil
	}
	return plan.Unproven(cmp.Or(plan.Check(s.Problem, chosen), errors.New("moves a site that is held")))
}

// byCBC solves a program with CBC, and offers its plan.
func (s *search) byCBC(f *formulation) (mip.Solution, error) {
	solution, err := s.cbc.Solve(s.meter.Context(), &f.Program, int(min(math.Ceil(s.settings.Effort*cbcNodes), math.MaxInt32)))
	if err != nil {
		return solution, err
	}
	if solution.X != nil && !f.Holds(solution.X, cbc.Tolerance) {
		return solution, errors.New("CBC's plan breaks the problem's limits, so it is not used: try another version of CBC, or the built-in solver with --mip built-in")
	}
	err = s.take(f, solution, true)
	if errors.Is(err, mincost.ErrUnbounded) || err == nil {
		return solution, err
	}
	return solution, fmt.Errorf("with CBC, %w", err)
}

// improveByCBC takes CBC's bound only if a short search of our own finds nothing below it: CBC's cuts are sometimes wrong.
func (s *search) improveByCBC(meter *effort.Meter) error {
	f, err := s.formulation()
	if err != nil {
		return err
	}
	solution, err := s.byCBC(f)
	if err != nil {
		return err
	}
	if solution.Proven && solution.X != nil && s.within() {
		solution.Bound = s.best.value // it has been polished since
	}
	theirs := s.best
	if err := s.improveOurselves(meter.Extra(secondOpinion * defaultSteps)); err != nil {
		return err
	}
	if s.overruled = s.best != nil && s.beats(s.best, theirs); !s.overruled {
		s.best = theirs
	}
	if !s.within() || !below(s.best.value, solution.Bound) {
		s.bound = max(s.bound, solution.Bound)
	}
	return nil
}

// lessenShortage looks for the plan with the least shortage, whatever it costs, and allows that much. It reports whether there is any plan.
func (s *search) lessenShortage(meter *effort.Meter) (possible bool, err error) {
	s.allow(inf)
	solution, err := s.leastShortage(meter)
	if err == nil && !solution.Proven && effort.ClockOf(meter.Context()).Stopped() {
		solution, err = s.leastShortagePastDeadline(meter.Left())
	}
	if err != nil {
		return false, err
	}
	if s.best == nil && !solution.Proven {
		return false, errNotFound
	} else if s.best == nil {
		return false, nil
	}
	s.least = max(s.least, min(solution.Bound, s.best.shortage))
	s.allow(s.best.shortage)
	return true, nil
}

// leastShortagePastDeadline makes one short try of our own, and then ever longer ones while there is no plan to hand over.
func (s *search) leastShortagePastDeadline(mostSteps float64) (mip.Solution, error) {
	s.cbc = nil
	for steps := secondOpinion * defaultSteps; ; steps *= 2 {
		solution, err := s.leastShortage(s.meter.Untimed(steps))
		if err != nil || s.best != nil || solution.Proven {
			return solution, err
		}
		// The ordinary search, which the clock has cut short, often has a plan long before the program does.
		s.allow(s.least)
		err = s.improveOurselves(s.meter.Untimed(steps))
		s.allow(inf)
		if err != nil || s.best != nil || steps >= mostSteps {
			return solution, err
		}
	}
}

func (s *search) leastShortage(meter *effort.Meter) (mip.Solution, error) {
	if s.cbc == nil && s.sifts() {
		return s.siftAll(true, meter.Extra(linearShare*meter.Left()))
	} else if s.cbc == nil && !s.fitsProgram(s.Table.Len()) {
		return mip.Solution{}, nil
	}
	f, err := s.formulation()
	if err != nil {
		return mip.Solution{}, err
	}
	f.setCosts(f.shortageCosts())
	if s.cbc != nil {
		return s.byCBC(f)
	}
	options := mip.Options{Meter: meter, Bound: &s.least}
	if s.best != nil {
		options.Start, options.Known = f.start(s.best.Plan), &s.best.shortage
	}
	solution := mip.Solve(&f.Program, options)
	return solution, s.take(f, solution, slices.Contains(f.Whole, true))
}

// breakTies chooses, among the choices that are as good for the goal, those that are best for each objective in turn.
func (s *search) breakTies() error {
	if s.sifts() || !s.fitsProgram(s.Table.Len()) || !s.within() {
		return nil
	}
	f, err := s.formulation()
	if err != nil || !slices.Contains(f.Whole, true) {
		return err
	}
	main := f.costs(s.goal, s.layers)
	defer func(rows int) { f.Rows = f.Rows[:rows]; f.setCosts(main) }(len(f.Rows))
	meter, before, reached := s.meter.Extra(s.settings.Effort*defaultSteps/5), main, s.best.value
	for _, next := range s.goal.OtherObjectives() {
		keep := lp.Row{Low: -inf, High: reached - before.constant + float64(rounding/10*math.Abs(reached))}
		for j, cost := range before.costs {
			if cost != 0 {
				keep.Terms = append(keep.Terms, lp.Term{Column: j, Factor: cost})
			}
		}
		before, reached = f.costs(next, plan.Layers(s.Network, next)), next.Value(s.Problem, s.best.Plan)
		f.Rows = append(f.Rows, keep)
		f.setCosts(before)
		x := mip.Solve(&f.Program, mip.Options{Meter: meter, Start: f.start(s.best.Plan), Known: &reached}).X
		if x == nil {
			continue
		}
		f.setCosts(main)
		if x = mip.Polish(&f.Program, x, meter.Extra(defaultSteps), f.ties()...); x == nil {
			continue
		}
		if c := s.judge(f.plan(x)); c != nil && !s.beats(s.best, c) && next.Value(s.Problem, c.Plan) < reached {
			s.best, reached = c, next.Value(s.Problem, c.Plan)
		}
	}
	return nil
}
