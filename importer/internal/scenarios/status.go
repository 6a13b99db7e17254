package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// statusIn reads a word such as closed, open or candidate.
func statusIn(c grid.Cell) (status model.Status, ok bool) {
	switch text := c.String(); {
	case label.SaysClosed(text):
		return model.Closed, true
	case label.SaysOpen(text):
		return model.KeptOpen, true
	default:
		return model.Available, label.SaysAvailable(text)
	}
}

// statusRow is a row of a Status column.
type statusRow struct {
	at     grid.Spot
	status model.Status
	selection.Variant
}

// ReadStatuses gives the base the statuses in the problem's own tables, and in the lists that hold nothing else.
func (s *Study) ReadStatuses(own []*facts.Table) {
	for _, t := range s.tables {
		isBare := len(t.Lists)+len(t.Lanes) == 0
		if !isBare && !slices.Contains(own, t) {
			continue
		}
		column := t.StatusColumn()
		if column == nil {
			continue
		}
		var effects []string
		var meant bool
		if t.Routes != nil {
			effects, meant = s.closeLanes(column)
		} else {
			effects, meant = s.setPlaces(column)
		}
		if meant {
			s.recordStatuses(column, effects)
		}
	}
}

func (s *Study) recordStatuses(column *facts.Line, effects []string) {
	heading := column.Axis.Table.Spot(column.At)
	s.r.Used("Status", column.Cells())
	s.r.Named(heading)
	if len(effects) > 0 && !s.counted {
		s.r.Warnf(heading, "%s in %s is counted, so %s: if it is not meant so, add the row \"Ignore, %s\", and otherwise \"counted, yes\" to end this warning",
			cell.Quote(column.Heading), column.Cells(), strings.Join(effects, ", and "), s.r.Address(column.Cells()))
	}
}

// statusRowAt reports false for a row about a product, a carrier or a period that the problem lacks.
func (s *Study) statusRowAt(column *facts.Line, row int) (statusRow, bool) {
	at := column.Spot(row)
	status, known := statusIn(at.Grid.Settled(at.Pos))
	switch {
	case known:
	case label.Parse(textAt(at)).Says(label.Ended):
		s.r.Failf(at, "%s may or may not close its row: write closed, open or available", cell.Quote(textAt(at)))
	default:
		s.r.Warnf(at, "%s is no status that is known, so it was left to the plan: write closed, open or available", cell.Quote(textAt(at)))
	}
	by := column.Axis.Table.By
	variant, ok := s.names().VariantAt(by, at.Pos)
	if !ok && len(label.Listed(variant.Product)) > 1 {
		variant.Product, ok = "", true // the row is for all that its site has
	}
	return statusRow{at, status, variant}, ok
}

// closeLanes closes each lane all of whose rows say so. meant is false if the list has no lane of the problem.
func (s *Study) closeLanes(column *facts.Line) (effects []string, meant bool) {
	t, isClosed := column.Axis.Table, map[int]bool{}
	for _, i := range t.Routes.Rows {
		from, to := t.From.Of(grid.Pos{Row: i}), t.To.Of(grid.Pos{Row: i})
		if from < 0 {
			continue
		}
		row, ok := s.statusRowAt(column, i)
		lanes := s.names().Lanes(s.names().Place(t.From.Names[from].Text), s.names().Place(t.To.Names[to].Text), row.Variant)
		if len(lanes) == 0 && row.status == model.Closed && len(t.Lanes) == 0 && meant {
			s.r.Warnf(row.at, "this lane is not among the rates, so it closes nothing: check how its names are spelt")
		}
		for _, lane := range lanes {
			if closed, seen := isClosed[lane]; ok && (closed || !seen) {
				isClosed[lane], meant = row.status == model.Closed, true
			}
		}
	}
	var lanes []int
	for lane, closed := range isClosed {
		if closed {
			lanes = append(lanes, lane)
		}
	}
	slices.Sort(lanes)
	s.p.ClosedLanes = slices.Compact(slices.Sorted(slices.Values(append(s.p.ClosedLanes, lanes...))))
	var names []string
	for _, lane := range lanes {
		names = append(names, s.p.LaneName(lane))
	}
	return clause(names, "closed"), meant
}

// setPlaces gives each place its status. meant is false if the list has no place of the problem.
func (s *Study) setPlaces(column *facts.Line) (effects []string, meant bool) {
	places, rowsOf := column.Axis.Table.Rows.Key, map[string][]statusRow{}
	var strays []int
	for k, name := range places.Names {
		place := s.names().Place(name.Text)
		if place == "" {
			strays = append(strays, k)
			continue
		}
		for _, i := range name.Lines {
			if row, ok := s.statusRowAt(column, i); ok && row.status != model.Available {
				rowsOf[place] = append(rowsOf[place], row)
			}
		}
	}
	if len(strays) == places.Len() {
		return nil, false
	}
	for _, k := range strays {
		if t := column.Axis.Table; len(t.Lists) == 0 && label.SaysClosed(textAt(column.Spot(places.Names[k].Lines[0]))) {
			s.r.Warnf(places.Spot(k), "%s is no place of the problem, so it closes nothing: check how it is spelt", cell.Quote(places.Names[k].Text))
		}
	}
	return s.applyStatuses(rowsOf), true
}

func (s *Study) applyStatuses(rowsOf map[string][]statusRow) (effects []string) {
	var changed [model.Closed + 1][]string
	set := func(status *model.Status, name, product string, period int, isSite bool) {
		for _, row := range rowsOf[name] {
			if !row.Covers(product, period, s.p) || row.status == model.KeptOpen && !isSite {
				continue
			}
			if *status != model.Available && *status != row.status {
				s.r.Failf(row.at, "%s is both open and closed: give it one status", cell.Quote(name))
			}
			if *status = row.status; !slices.Contains(changed[row.status], name) {
				changed[row.status] = append(changed[row.status], name)
			}
		}
	}
	for i := range s.p.Sources {
		source := &s.p.Sources[i]
		set(&source.Status, source.Name, source.Product, source.Period, source.FixedCost != nil)
	}
	for j := range s.p.Destinations {
		destination := &s.p.Destinations[j]
		set(&destination.Status, destination.Name, destination.Product, destination.Period, false)
	}
	for _, hub := range s.p.Hubs {
		s.p.Destinations[hub.Destination].Status = s.p.Sources[hub.Source].Status
	}
	return append(clause(changed[model.Closed], "closed"), clause(changed[model.KeptOpen], "kept open")...)
}

// clause returns one such as "Leeds and 2 more are closed", or none if there are no names.
func clause(names []string, state string) []string {
	const mostNamed = 3
	switch {
	case len(names) == 0:
		return nil
	case len(names) == 1:
		return []string{names[0] + " is " + state}
	case len(names) <= mostNamed:
		return []string{fmt.Sprintf("%s and %s are %s", strings.Join(names[:len(names)-1], ", "), names[len(names)-1], state)}
	}
	return []string{fmt.Sprintf("%s and %d more are %s", strings.Join(names[:mostNamed], ", "), len(names)-mostNamed, state)}
}
