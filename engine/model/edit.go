package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// With returns a valid problem as a scenario changes it, with no scenarios and no shipments of today.
// It leaves p as it is, and shares with it the lanes' numbers that do not change. An error is a [*ScenarioError].
func (p *Problem) With(scenario Scenario) (*Problem, error) {
	e := &editor{p: p.Copy(), drafts: map[*uncertain.Series][]number{}}
	e.p.Scenarios, e.p.Today = nil, nil
	e.selector = newSelector(e.p)
	for i := range scenario.Edits {
		if err := e.apply(&scenario.Edits[i]); err != nil {
			return nil, &ScenarioError{Scenario: scenario.Name, Edit: i, Err: err}
		}
	}
	e.saveDrafts()
	if err := e.p.Validate(); err != nil {
		return nil, &ScenarioError{Scenario: scenario.Name, Edit: -1, Err: err}
	}
	return e.p, nil
}

// Copy returns a problem whose numbers [Field.Set] can change, and whose series can be replaced, without changing p.
func (p *Problem) Copy() *Problem {
	q := *p
	q.Objectives, q.Hubs, q.Stocks = slices.Clone(p.Objectives), slices.Clone(p.Hubs), slices.Clone(p.Stocks)
	q.Sources, q.Destinations = slices.Clone(p.Sources), slices.Clone(p.Destinations)
	q.Limits, q.Discounts, q.Bands = slices.Clone(p.Limits), slices.Clone(p.Discounts), slices.Clone(p.Bands)
	q.ClosedLanes = slices.Clone(p.ClosedLanes)
	return &q
}

// editor makes edits to a copy of a problem.
type editor struct {
	p        *Problem
	selector *selector
	// drafts holds the numbers of the series that are being changed, since a series cannot be changed in place.
	drafts map[*uncertain.Series][]number
}

// draft returns the numbers of one of the lanes' series, to be changed. If it is empty, every lane starts with absent.
func (e *editor) draft(series *uncertain.Series, absent number) []number {
	if numbers, started := e.drafts[series]; started {
		return numbers
	}
	numbers := slices.Repeat([]number{absent}, e.p.Lanes.Len())
	for lane := range series.Len() {
		numbers[lane] = series.At(lane)
	}
	e.drafts[series] = numbers
	return numbers
}

// has reports whether the lanes have a number, or have been given it.
func (e *editor) has(series *uncertain.Series) bool {
	return series.Len() > 0 || e.drafts[series] != nil
}

// at returns a lane's number as it stands, or 0 if the lanes have none.
func (e *editor) at(series *uncertain.Series, lane int) number {
	if numbers := e.drafts[series]; numbers != nil {
		return numbers[lane]
	}
	if series.Len() == 0 {
		return number{}
	}
	return series.At(lane)
}

func (e *editor) saveDrafts() {
	for series, numbers := range e.drafts {
		*series = uncertain.SeriesOf(numbers...)
	}
	clear(e.drafts)
}

func (e *editor) apply(edit *Edit) error {
	if edit.What == SubjectStatus {
		return e.setStatus(edit)
	}
	if err := edit.checkValue(); err != nil {
		return err
	}
	switch edit.What {
	case SubjectMinOpen, SubjectMaxOpen, SubjectSingleSource, SubjectMaxDistance:
		return e.changeSetting(edit)
	case SubjectRate:
		return e.changeFreight(edit)
	case SubjectObjective:
		return e.changeObjective(edit)
	case SubjectSurcharge:
		return e.changeSurcharge(edit)
	case SubjectLeadTime:
		return e.changeLeadTime(edit)
	case SubjectCapacity:
		return e.changeCapacity(edit)
	case SubjectLaneFixedCost:
		return e.changeLanes(edit, fieldTitled(OfLane, "Fixed cost"))
	default:
		return e.changeField(edit)
	}
}

func (edit *Edit) checkValue() error {
	switch {
	case edit.How < Replace || edit.How > AddShare:
		return fmt.Errorf("the change of %s is of no known kind", edit.subject())
	case math.IsNaN(edit.Value.Central()):
		return fmt.Errorf("the change of %s is not a number", edit.subject())
	case edit.How != Replace && math.IsInf(edit.Value.Central(), 0):
		return fmt.Errorf("the change of %s is infinite: to lift a limit, give a new value", edit.subject())
	}
	return nil
}

func (edit *Edit) subject() string { return strings.ToLower(string(edit.What)) }

// changed returns what the edit makes of a number. No limit stays no limit, unless all of it is taken away.
func (edit *Edit) changed(n number) number {
	if edit.How == Replace {
		return edit.Value
	}
	factor := edit.Value.Add(uncertain.Exact(1))
	switch {
	case edit.How == AddShare && isZero(factor):
		return number{}
	case n.Low() >= NoLimitFrom:
		return n
	case edit.How == AddShare && factor.Kind() == uncertain.KindExact && factor.Low() > 0:
		return decimal(n.Scaled(factor.Low()))
	case edit.How == AddShare:
		return decimal(n.Mul(factor))
	default:
		return decimal(n.Add(edit.Value))
	}
}

// decimal removes from an exact number the noise of float arithmetic, so that 110 and 20% more is 132.
func decimal(n number) number {
	const places = 1e9
	rounded := math.Round(n.Low()*places) / places
	if n.Kind() == uncertain.KindExact && math.Abs(rounded-n.Low()) <= 1e-15*math.Abs(rounded) {
		return uncertain.Exact(rounded)
	}
	return n
}

func isZero(n number) bool { return n.Low() == 0 && n.High() == 0 }

// selectedLanes returns an edit's lanes, of which there must be some.
func (e *editor) selectedLanes(edit *Edit) ([]int, error) {
	lanes, err := e.selector.lanes(edit.Where)
	if err == nil && len(lanes) == 0 {
		err = fmt.Errorf("%q selects no lane: name a place, a lane or a carrier that has one", edit.Where)
	}
	return lanes, err
}

func (e *editor) changeObjective(edit *Edit) error {
	o := slices.IndexFunc(e.p.Objectives, func(o Objective) bool { return o.Name == edit.Name })
	if o < 0 {
		return fmt.Errorf("there is no objective %q", edit.Name)
	}
	lanes, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	rates := e.draft(&e.p.Objectives[o].Rates, number{})
	for _, lane := range lanes {
		rates[lane] = edit.changed(rates[lane])
	}
	return nil
}

// changeLanes changes one of the lanes' fields.
func (e *editor) changeLanes(edit *Edit, f *Field) error {
	lanes, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	series, absent := f.Series(e.p), number{}
	if f.Kind == Ceiling {
		absent = uncertain.Exact(math.Inf(1))
	}
	needsOld := edit.How == AddShare || edit.How == AddAmount && f.Kind == Ceiling
	if needsOld && !e.has(series) {
		return fmt.Errorf("the lanes have no %s to change: give a new value", f.Name)
	}
	numbers := e.draft(series, absent)
	for _, lane := range lanes {
		numbers[lane] = edit.changed(numbers[lane])
	}
	return nil
}

func (e *editor) setStatus(edit *Edit) error {
	if edit.Where.namesLanes() {
		return e.setLaneStatus(edit)
	}
	sources, destinations, err := e.selector.places(edit.Where)
	if err != nil {
		return err
	}
	if len(sources)+len(destinations) == 0 {
		return fmt.Errorf("%q selects no place", edit.Where)
	}
	for _, i := range sources {
		e.p.Sources[i].Status = edit.Status
	}
	for _, j := range destinations {
		e.p.Destinations[j].Status = edit.Status
	}
	// From and To select only one side of a hub, which is one place.
	for _, hub := range e.p.Hubs {
		if contains(sources, hub.Source) || contains(destinations, hub.Destination) {
			e.p.Sources[hub.Source].Status, e.p.Destinations[hub.Destination].Status = edit.Status, edit.Status
		}
	}
	return nil
}

func contains(rising []int, i int) bool {
	_, found := slices.BinarySearch(rising, i)
	return found
}

func (e *editor) setLaneStatus(edit *Edit) error {
	lanes, err := e.selectedLanes(edit)
	if err != nil {
		return err
	}
	closed := slices.DeleteFunc(e.p.ClosedLanes, func(lane int) bool { return contains(lanes, lane) })
	if edit.Status == Closed {
		closed = append(closed, lanes...)
		slices.Sort(closed)
	}
	e.p.ClosedLanes = closed
	return nil
}

func (e *editor) changeSetting(edit *Edit) error {
	if !edit.Where.isAll() {
		return fmt.Errorf("%s is a setting of the whole problem, and cannot be changed for %s alone", edit.subject(), edit.Where)
	}
	if edit.Value.Kind() != uncertain.KindExact {
		return fmt.Errorf("%s must be an exact number, not %v", edit.subject(), edit.Value)
	}
	switch edit.What {
	case SubjectSingleSource:
		if value := edit.Value.Low(); edit.How != Replace || value != 0 && value != 1 {
			return errors.New("single source takes a new value, yes or no")
		}
		e.p.SingleSource = edit.Value.Low() == 1
		return nil
	case SubjectMinOpen:
		count, err := edit.changedCount(e.p.MinOpen)
		e.p.MinOpen = count
		return errors.Join(err, e.checkHasSites(edit))
	case SubjectMaxOpen:
		return errors.Join(e.changeMaxOpen(edit), e.checkHasSites(edit))
	default:
		return e.changeMaxDistance(edit)
	}
}

func (e *editor) checkHasSites(edit *Edit) error {
	if !slices.ContainsFunc(e.p.Sources, func(s Source) bool { return s.FixedCost != nil }) {
		return fmt.Errorf("%s counts the places with a fixed cost, and there are none: give those places a fixed cost, which may be 0", edit.subject())
	}
	return nil
}

func (e *editor) changeMaxOpen(edit *Edit) error {
	old := 0
	switch {
	case edit.How == Replace && edit.Value.Low() >= NoLimitFrom:
		e.p.MaxOpen = nil
		return nil
	case e.p.MaxOpen != nil:
		old = *e.p.MaxOpen
	case edit.How != Replace:
		return errors.New("the base has no max open to change: give a new value")
	}
	count, err := edit.changedCount(old)
	e.p.MaxOpen = &count
	return err
}

// changedCount is [Edit.changed] for a whole number of 0 or more.
func (edit *Edit) changedCount(old int) (int, error) {
	n := edit.changed(uncertain.Exact(float64(old)))
	count := n.Low()
	if n.Kind() != uncertain.KindExact || count != math.Round(count) || count < 0 || count > math.MaxInt32 {
		return 0, fmt.Errorf("%s would be %v: it must be a whole number of 0 or more", edit.subject(), n)
	}
	return int(count), nil
}
