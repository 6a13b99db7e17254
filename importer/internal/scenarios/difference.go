package scenarios

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// This file finds the edits that make one problem into another. What the second lacks is closed.

// placeID tells a problem's sources apart, or its destinations.
type placeID struct{ name, product, period string }

func sourceID(p *model.Problem, i int) placeID {
	return placeID{p.Sources[i].Name, p.Sources[i].Product, p.PeriodName(p.Sources[i].Period)}
}

func destinationID(p *model.Problem, j int) placeID {
	return placeID{p.Destinations[j].Name, p.Destinations[j].Product, p.PeriodName(p.Destinations[j].Period)}
}

func hubID(p *model.Problem, h int) placeID { return sourceID(p, p.Hubs[h].Source) }

func stockID(p *model.Problem, s int) placeID {
	name, product, period := p.StockPlace(s)
	return placeID{name, product, p.PeriodName(period)}
}

func (id placeID) selection(owner model.Owner) model.Selection {
	where := model.Selection{Products: listOf(id.product), Periods: listOf(id.period)}
	switch owner {
	case model.OfSource:
		where.From = []string{id.name}
	case model.OfDestination:
		where.To = []string{id.name}
	default:
		where.Places = []string{id.name}
	}
	return where
}

func listOf(name string) []string {
	if name == "" {
		return nil
	}
	return []string{name}
}

// comparison is two problems, and the edits so far that lead from p to q.
type comparison struct {
	p, q  *model.Problem
	edits []model.Edit
}

func difference(p, q *model.Problem) ([]model.Edit, error) {
	c := &comparison{p: p, q: q}
	if err := c.checkRest(); err != nil {
		return nil, err
	}
	sources, sourceErr := c.comparePlaces(model.OfSource, sourceID)
	destinations, destinationErr := c.comparePlaces(model.OfDestination, destinationID)
	_, hubErr := c.comparePlaces(model.OfHub, hubID)
	_, stockErr := c.comparePlaces(model.OfStock, stockID)
	for _, err := range []error{sourceErr, destinationErr, hubErr, stockErr} {
		if err != nil {
			return nil, err
		}
	}
	err := c.compareLanes(sources, destinations)
	return c.edits, err
}

// checkEdits makes sure that a scenario gives q: a lane with no carrier, for one, cannot be selected apart from those that have one.
func checkEdits(p *model.Problem, scenario model.Scenario, q *model.Problem) error {
	made, err := p.With(scenario)
	if err != nil {
		return errors.Unwrap(err)
	}
	left, err := difference(made, q)
	if err == nil && len(left) > 0 {
		err = fmt.Errorf("the %s of %s cannot be changed by itself: name the carrier and the product in each row", left[0].What, left[0].Where)
	}
	return err
}

// checkRest refuses the differences that only a row of a table of scenarios can say.
func (c *comparison) checkRest() error {
	p, q := c.p, c.q
	sameObjective := func(a, b model.Objective) bool { return a.Name == b.Name }
	switch {
	case !slices.EqualFunc(p.Objectives, q.Objectives, sameObjective) || p.Unit != q.Unit:
		return errors.New("its numbers are read under other headings or in other units: give its rows the same units as the base's")
	case !reflect.DeepEqual(p.Limits, q.Limits) || !reflect.DeepEqual(p.Discounts, q.Discounts) || !reflect.DeepEqual(p.Bands, q.Bands):
		return errors.New("it changes a limit, a discount or a band: do that in a table with the columns Scenario, What, Where and New value")
	}
	return nil
}

// comparePlaces returns, for each of an owner's places in p, its number in q or −1.
func (c *comparison) comparePlaces(owner model.Owner, idOf func(*model.Problem, int) placeID) (numbers []int, err error) {
	left := make(map[placeID]int, owner.Count(c.q))
	for k := range owner.Count(c.q) {
		left[idOf(c.q, k)] = k
	}
	for i := range owner.Count(c.p) {
		id := idOf(c.p, i)
		k, found := left[id]
		if delete(left, id); !found {
			k = -1
		}
		numbers = append(numbers, k)
		c.compareStatus(owner, id, i, k)
		for f := 0; found && f < len(owner.Fields()); f++ {
			err = errors.Join(err, c.compareField(&owner.Fields()[f], id.selection(owner), i, k))
		}
	}
	for k := range owner.Count(c.q) {
		if _, isNew := left[idOf(c.q, k)]; isNew {
			return nil, fmt.Errorf("the base has no row like it for %s: add one, with 0 if need be", idOf(c.q, k).selection(model.OfHub))
		}
	}
	return numbers, err
}

func (c *comparison) compareStatus(owner model.Owner, id placeID, i, k int) {
	if owner != model.OfSource && owner != model.OfDestination {
		return
	}
	if status := statusOf(c.q, owner, k); status != statusOf(c.p, owner, i) {
		c.edits = append(c.edits, model.Edit{What: model.SubjectStatus, Where: id.selection(owner), Status: status})
	}
}

func statusOf(p *model.Problem, owner model.Owner, i int) model.Status {
	switch {
	case i < 0:
		return model.Closed
	case owner == model.OfSource:
		return p.Sources[i].Status
	}
	return p.Destinations[i].Status
}

func (c *comparison) compareField(f *model.Field, where model.Selection, i, k int) error {
	old, had := f.At(c.p, i)
	value, has := f.At(c.q, k)
	if f.Kind == model.Ceiling {
		old, value = ceiling(old, had), ceiling(value, has)
	} else if had && !has && f.Optional() {
		return fmt.Errorf("it has no %s for %s, and the base has one: write a number, or 0", f.Name, where)
	}
	if gainsZero := !had && has && f.Optional() && f.Kind != model.Ceiling; gainsZero || !old.Equal(value) {
		c.edits = append(c.edits, model.Edit{What: model.Subject(f.Title), Where: where, Value: value})
	}
	return nil
}

func ceiling(n uncertain.Number, has bool) uncertain.Number {
	if !has {
		return reading.Unlimited()
	}
	return n
}

func (c *comparison) compareLanes(sources, destinations []int) error {
	matched := make([]bool, c.q.Lanes.Len())
	for i := range c.p.Sources {
		for lane, end := c.p.Lanes.Of(i); lane < end; lane++ {
			other := findLane(c.q, sources[i], destinations[c.p.Lanes.To[lane]], c.p.LaneMode(lane))
			if other >= 0 {
				matched[other] = true
			}
			c.compareLane(lane, other)
		}
	}
	if lane := slices.Index(matched, false); lane >= 0 {
		return fmt.Errorf("the base has no lane like %s: give it that lane, with the Status closed, or change its lead time in a table of scenarios", c.q.LaneName(lane))
	}
	return nil
}

// findLane returns the lane between two places that has some carrier, or −1.
func findLane(p *model.Problem, source, destination int, mode string) int {
	if source < 0 || destination < 0 {
		return -1
	}
	lane, _ := p.Lanes.Find(source, destination)
	for _, end := p.Lanes.Of(source); lane < end && int(p.Lanes.To[lane]) == destination; lane++ {
		if p.LaneMode(lane) == mode {
			return lane
		}
	}
	return -1
}

func isClosed(p *model.Problem, lane int) bool {
	_, listed := slices.BinarySearch(p.ClosedLanes, lane)
	return lane < 0 || listed
}

func (c *comparison) compareLane(lane, other int) {
	first := len(c.edits)
	if closed := isClosed(c.q, other); closed != isClosed(c.p, lane) {
		edit := model.Edit{What: model.SubjectStatus}
		if closed {
			edit.Status = model.Closed
		}
		c.edits = append(c.edits, edit)
	}
	if other >= 0 {
		c.compareNumbers(lane, other)
	}
	for k := first; k < len(c.edits); k++ {
		c.edits[k].Where = laneSelection(c.p, lane)
	}
}

// compareNumbers changes the surcharge first, since that changes the freight, which is then set as it stands.
func (c *comparison) compareNumbers(lane, other int) {
	fields := model.OfLane.Fields()
	for _, included := range []bool{true, false} {
		for f := range fields {
			if (fields[f].Role == model.Included) == included {
				_ = c.compareField(&fields[f], model.Selection{}, lane, other) // only a place can lack a number
			}
		}
	}
	for o, objective := range c.q.Objectives {
		if rate := objective.Rates.At(other); !rate.Equal(c.p.Objectives[o].Rates.At(lane)) {
			c.edits = append(c.edits, model.Edit{What: model.SubjectObjective, Name: objective.Name, Value: rate})
		}
	}
}

func laneSelection(p *model.Problem, lane int) model.Selection {
	from, to := p.Lanes.Ends(lane)
	return model.Selection{
		Routes:   []model.Route{{From: p.Sources[from].Name, To: p.Destinations[to].Name}},
		Carriers: listOf(p.LaneMode(lane)), Products: listOf(p.LaneProduct(lane)), Periods: listOf(p.PeriodName(p.LanePeriod(lane))),
	}
}
