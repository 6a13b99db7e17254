package importer_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// files returns an example as CSV, which is the quicker to make, unless it needs a workbook.
func (e *example) files(t *testing.T) (files []importer.File) {
	t.Helper()
	if e.hasFormulas() || len(e.names) > 0 {
		return []importer.File{e.workbook(t)}
	}
	for _, s := range e.sheets {
		files = append(files, csvFile(s))
	}
	return files
}

// fingerprint is all that the problems of a book say, with its faults and how many warnings it has.
func fingerprint(sheets []importer.Sheet) (text string) {
	for _, s := range sheets {
		if p := s.Problem; p != nil {
			text += fmt.Sprintln(describe(p), s.Settings, p.Origin.SavedPlan, p.Origin.Locations, p.Side, p.MinOpen)
		}
		text += fmt.Sprintln(s.Errors, len(s.Warnings))
	}
	return text
}

func isUnread(sheets []importer.Sheet, sheet string, at grid.Pos) bool {
	return slices.ContainsFunc(sheets, func(s importer.Sheet) bool {
		return slices.ContainsFunc(s.Unread, func(u model.Unread) bool {
			cells, _ := grid.ParseRect(u.Cells)
			return strings.TrimSuffix(u.Sheet, ".csv") == sheet && cells.Contains(at)
		})
	})
}

// isInModel reports whether a Solver model points at a cell: its saved plan, or the rate of a lane that it closes, need change nothing.
func isInModel(sheets []importer.Sheet, at grid.Pos) bool {
	return slices.ContainsFunc(sheets, func(s importer.Sheet) bool {
		return s.Problem != nil && slices.ContainsFunc(s.Problem.Origin.Ranges, func(r model.Range) bool {
			cells, _ := grid.ParseRect(r.Cells)
			return cells.Contains(at) && (r.Role == "Solver's shipments" || r.Role == "Cost" && s.Problem.Lanes.Len() < len(s.Problem.Sources)*len(s.Problem.Destinations))
		})
	})
}

// isPricedByShipments reports whether a rate card was turned into rates. A band that no shipment falls in is then read, and
// changes nothing. TestOrdersAgainstPricingEachByItself covers the numbers of such cards.
func isPricedByShipments(sheets []importer.Sheet) bool {
	isPricing := func(sentence string) bool { return strings.Contains(sentence, "a lane's rate is the price of") }
	return slices.ContainsFunc(sheets, func(s importer.Sheet) bool {
		return s.Problem != nil && slices.ContainsFunc(s.Problem.Origin.Assumptions, isPricing)
	})
}

// hasLaneThatNeverArrives reports whether a lead time outlasts the plan. That lane's numbers change nothing, and a warning says so.
func hasLaneThatNeverArrives(sheets []importer.Sheet) bool {
	saysSo := func(n model.Note) bool { return strings.Contains(n.Message, "nothing can arrive within the plan") }
	return slices.ContainsFunc(sheets, func(s importer.Sheet) bool { return slices.ContainsFunc(s.Warnings, saysSo) })
}

// TestEveryNumberCounts changes each number of each example in turn: the problem must change, or the cell must be unread.
func TestEveryNumberCounts(t *testing.T) {
	for _, e := range loadExamples(t) {
		if len(e.want.problems) == 0 || len(e.want.errors) > 0 {
			continue
		}
		t.Run(e.title, func(t *testing.T) {
			t.Parallel()
			before := importer.Read(t.Context(), e.files(t), importer.Options{})
			if hasLaneThatNeverArrives(before) {
				return
			}
			for _, s := range e.sheets {
				if isPricedByShipments(before) && s.name != "orders" {
					continue
				}
				for r, row := range s.rows {
					for c, text := range row {
						at := grid.Pos{Row: r, Col: c}
						n, err := strconv.ParseFloat(text, 64)
						if err != nil || isUnread(before, s.name, at) || len(e.names) > 0 && isInModel(before, at) {
							continue
						}
						other := math.Mod(n, 1e9) + 0.375
						if c < len(s.rows[0]) && s.rows[0][c] == "Lead time (days)" {
							other += 31 // it is rounded to whole periods
						}
						row[c] = strconv.FormatFloat(other, 'f', -1, 64)
						after := importer.Read(t.Context(), e.files(t), importer.Options{})
						if row[c] = text; fingerprint(after) == fingerprint(before) {
							t.Errorf("%s!%s changes nothing, and is not unread", s.name, at)
						}
					}
				}
			}
		})
	}
}

const untidyCSV = `Week,12

,Cork,Gent,Supply,Toll
Leeds,8,6,35,7
Lyon,9,12,50,2
Demand,45,20,85

Plan,Cork,Gent
Leeds,15,20
Lyon,30,0
`

func TestUnreadAndAsRead(t *testing.T) {
	s := importer.Read(t.Context(), []importer.File{textFile(untidyCSV)}, importer.Options{})[0]
	var got []string
	for _, u := range s.Problem.Origin.Unread {
		got = append(got, fmt.Sprint(u.Cells, " ", u.Class, " ", u.Heading))
	}
	if diff := cmp.Diff([]string{"B1 apart Week", "E4:E5 suspect Toll", "D6 explained ", "B9:C10 explained Plan"}, got); diff != "" {
		t.Error(diff)
	}
	parts := map[string]string{}
	for _, c := range s.AsRead[0].Cells {
		parts[grid.Pos{Row: c.Row, Col: c.Column}.String()] = strings.TrimSpace(string(c.Class) + " " + c.Role)
	}
	for at, want := range map[string]string{"A1": "", "B1": "apart", "B3": "read Name", "C4": "read Cost", "D5": "read Supply", "E4": "suspect", "B6": "read Demand", "B9": "explained"} {
		if parts[at] != want {
			t.Errorf("%s is shown as %q, want %q", at, parts[at], want)
		}
	}
}

func TestStrict(t *testing.T) {
	s := importer.Read(t.Context(), []importer.File{textFile(untidyCSV)}, importer.Options{Strict: true})[0]
	if s.Problem != nil || len(s.Errors) != 1 || !strings.Contains(s.Errors[0].Message, "Toll") || len(s.Unread) != 4 || len(s.AsRead) != 1 {
		t.Errorf("got %+v, want one error that names the toll, with the account of the sheet", s)
	}
	compare(t, "with Ignore", read(t, importer.Options{Strict: true}, textFile(untidyCSV+"\nIgnore,E4:E5\n")),
		outcome{problems: []string{"Leeds:35 Lyon:50 -> Cork:45 Gent:20 | Cost 8 6 9 12"}})
}

func TestLargeSheetIsShownAbridged(t *testing.T) {
	s := importer.Read(t.Context(), []importer.File{tableCSV(200, 200, whole)}, importer.Options{})[0]
	view := s.AsRead[0]
	hasDemands := slices.ContainsFunc(view.Cells, func(c model.CellView) bool { return c.Role == "Demand" })
	if !view.Abridged || len(view.Cells) > 3000 || !hasDemands {
		t.Errorf("%d cells are shown; abridged: %v; demands among them: %v", len(view.Cells), view.Abridged, hasDemands)
	}
}

// A quarter of the equator is 10,007.5 km on a sphere of 6,371 km.
func TestRatesFromCoordinates(t *testing.T) {
	const text = "Place,Supply,Demand,Latitude,Longitude\nQuito,35,,0,0\nEast,,20,0,90\nPole,,10,90,45\nNear,,5,1,0\n\nRate per km,2\nRoad factor,1.5\n"
	p := importer.Read(t.Context(), []importer.File{textFile(text)}, importer.Options{})[0].Problem
	for lane, km := range []float64{10007.543, 10007.543, 111.195} {
		if got := p.Objectives[0].Rates.At(lane).Low(); math.Abs(got-3*km) > 0.01 {
			t.Errorf("%s costs %v, want %v", p.LaneName(lane), got, 3*km)
		}
	}
}
