// Package inputsheet reads the Input sheet of a report back into its problem.
//
// The sheet has a fixed format, so nothing is guessed, and a place may bear any name, even
// Supply or Total. Under the marker in A1 stand rows of settings and then tables, with blank
// rows between them, down to the row "Read from". A table is known by its first heading:
//
//	From                 a list of lanes
//	Source, Destination  a list of places
//	Hub                  the places that pass goods on
//	Stock                the places that keep goods
//	From by period, ...  the numbers of one of those lists that differ by period
//	Variable, Constraint, In constraint   what a Solver model asks beyond a network
//	Limit, Tier          the limits, and the tiers of the discounts
//	Group, Status, Scenario, Shipped today from   what is studied beside the problem as it stands
//	Location of, Point of   coordinates, which stand below that row
//	anything else        one number of every lane, sources by destinations
//
// In format 1 the first table of sources by destinations is bordered by the places' numbers.
// Format 2 always lists the places, and adds tables and columns. So does format 3, where a row may name periods.
package inputsheet

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

const (
	marker     = "greyhaul input, format "
	endOfInput = "Read from"
	// unitLabel stands below endOfInput, since the unit changes no number.
	unitLabel = "Quantities in"

	// These stand among the settings, but belong to the problem.
	moneyObjective = "money-objective"
	fixedPart      = "constant"
)

// listHeadings holds the first headings by which tables are known.
var listHeadings = []string{
	"From", "Source", "Destination", "Hub", "Variable", "Constraint", "In constraint",
	"Stock", "From by period", "Source by period", "Destination by period", "Hub by period", "Stock by period",
	groupsHeading, statusesHeading, scenariosHeading, todayHeading, limitsHeading, discountsHeading, locationsHeading, pointsHeading,
}

var errEdited = errors.New("the Input sheet is no longer as it was written: copy its tables to a new workbook, or solve the original file")

// Is reports whether a sheet is a report's Input sheet.
func Is(g *grid.Grid) bool { return strings.HasPrefix(cell.Trim(g.At(grid.Pos{}).Text), marker) }

// Setting is a row of settings, with the cell of its value.
type Setting struct {
	engine.Setting
	At grid.Spot
}

// reader reads one sheet.
type reader struct {
	*reading.Reading
	ctx context.Context
	p   *model.Problem

	settings []Setting
	// facts holds the value cells of the rows that belong to the problem.
	facts map[string]grid.Spot
	// lists holds the tables that are known by their first heading, and matrices the others.
	lists    map[string]*table
	matrices []*table

	sources, destinations places
}

// Read returns the reading of an Input sheet, and its settings, which it does not check.
func Read(ctx context.Context, source reading.Source, g *grid.Grid) (*reading.Reading, []Setting, error) {
	switch format, abridged := strings.CutSuffix(strings.TrimPrefix(cell.Trim(g.At(grid.Pos{}).Text), marker), ", abridged"); {
	case !slices.Contains([]string{"1", "2", "3"}, format):
		return nil, nil, errors.New("this report was written by a later greyhaul: upgrade, or solve the original file")
	case abridged:
		return nil, nil, errors.New("this report is abridged, and does not hold the whole problem: solve the original file")
	}
	r := &reader{Reading: source.New(g, grid.Pos{}), ctx: ctx, p: &model.Problem{}, facts: map[string]grid.Spot{}, lists: map[string]*table{}}
	r.SenseStated = true
	r.segment()
	r.unfoldLists()
	sources, destinations, err := r.placeTables()
	if err != nil {
		return nil, nil, err
	}
	r.readSources(sources)
	r.readDestinations(destinations)
	r.readHubs(r.lists["Hub"])
	rates := r.readLanes()
	r.readMoneyObjective()
	r.readSide()
	r.readStocks(r.lists["Stock"])
	r.readGroups(r.lists[groupsHeading])
	r.readContracts()
	r.readStudies()
	r.readLocations(r.lists[locationsHeading])
	r.readPoints(r.lists[pointsHeading])
	var first grid.Spot
	if len(rates) > 0 {
		first = grid.Spot{Grid: g, Pos: rates[0]}
	}
	r.Finish(r.p, first, func(lane int) string { return rates[lane].String() })
	return r.Reading, r.settings, ctx.Err()
}

// segment sorts the sheet's rows into settings and tables. A row with one cell is a heading or a remark.
func (r *reader) segment() {
	g, names := r.Home, engine.SettingNames()
	taken := g.NewSet()
	row := 1
	for ; row <= g.Last().Row && r.ctx.Err() == nil; row++ {
		first, second := r.spot(row, 0), r.spot(row, 1)
		name := strings.NewReplacer(" ", "-", "_", "-", "maximise", "maximize").Replace(strings.ToLower(strings.Trim(text(first), " -:=")))
		if text(first) == endOfInput {
			r.readUnit(row)
			r.findCoordinates(row)
			break
		}
		switch {
		case text(second) == "":
			continue
		case text(first) == periodsLabel && r.p.Periods == nil:
			r.readPeriods(row)
			second.Col = len(r.p.Periods)
		case name == moneyObjective || name == fixedPart:
			r.facts[name] = second
		case slices.Contains(names, name):
			r.settings = append(r.settings, Setting{engine.Setting{Name: name, Value: text(second)}, second})
		default:
			t := r.tableAt(row)
			taken.Add(t.rect)
			row = t.rect.Last.Row
			r.add(t)
			continue
		}
		taken.Add(grid.Span(first.Pos, second.Pos))
	}
	for at, c := range taken.Others() {
		if at.Row < row && cell.Classify(c) == cell.Value {
			r.Warnf(r.spot(at.Row, at.Col), "this number stands outside the tables of the Input sheet, and was not read")
		}
	}
}

// readUnit looks for the unit among the first rows under the end of the input.
func (r *reader) readUnit(end int) {
	const rowsBefore = 5 // a remark, blank rows and the file's name
	for row := end + 1; row <= end+1+rowsBefore; row++ {
		if text(r.spot(row, 0)) == unitLabel {
			r.p.Unit = strings.Clone(text(r.spot(row, 1)))
		}
	}
}

func (r *reader) add(t *table) {
	switch corner := text(t.corner); {
	case !slices.Contains(listHeadings, corner):
		r.matrices = append(r.matrices, t)
	case r.lists[corner] != nil:
		r.Failf(t.corner, "there is a second list headed %s: join it to the one in %s", corner, r.WhereIs(r.lists[corner].corner))
	default:
		r.lists[corner] = t
	}
}

func (r *reader) spot(row, col int) grid.Spot {
	return grid.Spot{Grid: r.Home, Pos: grid.Pos{Row: row, Col: col}}
}

func (r *reader) readMoneyObjective() {
	at, stated := r.facts[moneyObjective]
	if !stated {
		return
	}
	if r.p.MoneyObjective = slices.IndexFunc(r.p.Objectives, func(o model.Objective) bool { return o.Name == text(at) }); r.p.MoneyObjective < 0 {
		r.Failf(at, "there is no objective %s: name the one that pays for places and fixed costs", cell.Quote(text(at)))
	}
}
