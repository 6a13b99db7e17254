package importer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/audit"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/excelsolver"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// mostViews is how many sheets are shown for one outcome.
const mostViews = 12

// outcomes returns a Sheet for each problem, each fault and each sheet that was passed over.
func (j *job) outcomes() []Sheet {
	on, partOf := map[*grid.Grid][]*reading.Reading{}, map[*grid.Grid]*grid.Grid{}
	for _, r := range j.readings {
		on[r.Home] = append(on[r.Home], r)
		for _, a := range r.Areas {
			partOf[a.Grid] = cmp.Or(partOf[a.Grid], r.Home)
		}
	}
	usedFiles := map[string]bool{}
	for g := range partOf {
		usedFiles[g.File] = g.File != ""
	}
	refused := slices.ContainsFunc(j.readings, (*reading.Reading).Failed)
	var sheets []Sheet
	for _, g := range j.Sheets {
		s := Sheet{File: j.fileOf(g)}
		if j.Separator == 0 {
			s.Name = g.Name
		} else if g.Name != g.File {
			s.Name = g.Tab // its file has several sheets
		}
		accounted := func(p *audit.Piece) bool { return p.Class != model.Apart }
		switch unusedFile := partOf[g] == nil && j.Separator != 0 && !j.holdsOnlySettings(g) && !usedFiles[g.File]; {
		case g.Fault != nil:
			s.Errors = []model.Note{{Message: g.Fault.Error()}}
		case len(on[g]) > 0:
			sheets = append(sheets, j.problems(s, on[g])...)
			continue
		case unusedFile && len(j.readings) > 0 && !refused && !slices.ContainsFunc(j.audit.OfSheet(g), accounted):
			s.Errors = []model.Note{{Message: "the file holds no problem, and no other file's problem uses it: " + j.whySkipped(g, nil)}}
		default:
			s.Skipped = j.whySkipped(g, partOf[g])
		}
		s.Unread, s.AsRead = unread(j.audit.OfSheet(g)), []model.SheetView{j.audit.View(g)}
		sheets = append(sheets, s)
	}
	if slices.ContainsFunc(sheets, func(s Sheet) bool { return s.Skipped == "" }) {
		return sheets
	}
	none := failure(sheets[0].File, errors.New(j.whatIsMissing()))
	for _, s := range sheets[:min(len(sheets), mostViews)] {
		none.Unread, none.AsRead = append(none.Unread, s.Unread...), append(none.AsRead, s.AsRead...)
	}
	return []Sheet{none}
}

func (j *job) problems(base Sheet, readings []*reading.Reading) []Sheet {
	g := readings[0].Home
	slices.SortStableFunc(readings, func(a, b *reading.Reading) int { return cmp.Or(a.At.Row-b.At.Row, a.At.Col-b.At.Col) })
	sheets := make([]Sheet, len(readings))
	for i, r := range readings {
		s := base
		if len(readings) > 1 {
			s.Name = strings.TrimSpace(s.Name + " " + r.At.String())
		}
		rows := j.settingsFor(r)
		settings, options := applySettings(r, rows, j.Book)
		if page := j.guessed[g]; page != "" && page != "windows-1252" {
			r.Warnf(grid.Spot{}, "the file does not say what its encoding is, and was read as %s: if names look wrong, give --encoding", page)
		}
		if len(readings) == 1 && !r.Failed() && !r.SenseStated && minimizedByDefault(r.Problem, rows) {
			warnOfMaximizing(r, j.tables[g])
		}
		checkShown(j.Book, r)
		s.Unread, s.AsRead = unread(j.audit.Of(r)), j.views(r)
		j.reportSuspects(r, j.isStrict(r, rows))
		if s.Errors, s.Warnings = r.Errors(), r.Warnings(); !r.Failed() {
			r.OpenCeilings(options.Maximize)
			s.Problem, s.Settings = r.Problem, settings
			origin := &s.Problem.Origin
			origin.File, origin.Sheet, origin.Unread, origin.AsRead = s.File, s.Name, s.Unread, s.AsRead
		}
		sheets[i] = s
	}
	return sheets
}

// reportSuspects warns of each suspect piece, or under strict makes it a fault. One that cannot be modelled always is.
func (j *job) reportSuspects(r *reading.Reading, strict bool) {
	// Beside faults, only what the reader itself suspects is worth a word, and only if no fault names it.
	faults := r.Errors()
	moot := func(p *audit.Piece) bool {
		return len(faults) > 0 && (!slices.Contains(r.Marks, p.Mark) || slices.ContainsFunc(faults, func(n model.Note) bool { return strings.Contains(n.Message, cell.Quote(p.Heading)) }))
	}
	suspects := slices.DeleteFunc(slices.Clone(j.audit.Of(r)), func(p *audit.Piece) bool { return p.Class != model.Suspect || moot(p) })
	for _, run := range runsOfAlike(suspects) {
		p := run[0]
		at := grid.Spot{Grid: p.Grid, Pos: p.First}
		what, ignore := describeRun(r, run)
		switch {
		case p.Refused != "":
			r.Failf(at, "%s %s %s", what, p.Refused, ignore)
		case strict:
			r.Failf(at, "%s would be left out, which strict forbids: %s; if it is not needed, %s", what, p.Reason, ignore)
		case len(run) > 1:
			r.Warnf(at, "%s were left out, each because %s; if they are not needed, %s", what, p.Reason, ignore)
		default:
			r.Warnf(at, "%s was left out: %s; if it is not needed, %s", what, p.Reason, ignore)
		}
	}
}

// runsOfAlike puts together the pieces that lie side by side and were left out for one reason, so that they get one warning.
func runsOfAlike(pieces []*audit.Piece) (runs [][]*audit.Piece) {
	for i, p := range pieces {
		if i > 0 && continues(pieces[i-1], p) {
			runs[len(runs)-1] = append(runs[len(runs)-1], p)
		} else {
			runs = append(runs, []*audit.Piece{p})
		}
	}
	return runs
}

func continues(last, next *audit.Piece) bool {
	if last.Grid != next.Grid || last.Reason != next.Reason || last.Refused+next.Refused != "" {
		return false
	}
	sameRows := last.First.Row == next.First.Row && last.Last.Row == next.Last.Row
	sameCols := last.First.Col == next.First.Col && last.Last.Col == next.Last.Col
	return sameRows && next.First.Col == last.Last.Col+1 || sameCols && next.First.Row == last.Last.Row+1
}

// describeRun names the pieces of a run by their headings and their range, and gives the row that would set them aside.
func describeRun(r *reading.Reading, run []*audit.Piece) (what, ignore string) {
	const mostNamed = 8
	area := run[0].Area
	area.Rect = area.With(run[len(run)-1].Last)
	var headings []string
	for _, p := range run[:min(len(run), mostNamed)] {
		if p.Heading != "" {
			headings = append(headings, cell.Quote(p.Heading))
		}
	}
	if len(run) > mostNamed && len(headings) > 0 {
		headings = append(headings, fmt.Sprintf("and %d more", len(run)-mostNamed))
	}
	what = area.String()
	if len(headings) > 0 {
		what = strings.Join(headings, ", ") + " in " + what
	}
	return what, fmt.Sprintf("add the row \"Ignore, %s\"", r.Address(area))
}

// unread lists pieces for the user. Of very many, the suspect ones come first, and the last stands for the rest.
func unread(pieces []*audit.Piece) (list []model.Unread) {
	const most = 500
	if len(pieces) > most {
		pieces = slices.Clone(pieces)
		rank := map[model.Class]int{model.Suspect: 0, model.Apart: 1, model.Explained: 2}
		slices.SortStableFunc(pieces, func(a, b *audit.Piece) int { return rank[a.Class] - rank[b.Class] })
		rest := *pieces[most-1]
		for _, p := range pieces[most:] {
			if p.Grid == rest.Grid {
				rest.Rect = rest.With(p.First).With(p.Last)
			}
		}
		rest.Heading, rest.Reason = "", fmt.Sprintf("it holds %d more parts that were not read", len(pieces)-most+1)
		pieces = append(pieces[:most-1], &rest)
	}
	for _, p := range pieces {
		list = append(list, model.Unread{Sheet: p.Grid.Name, Cells: p.String(), Class: p.Class, Heading: strings.Clone(p.Heading), Reason: p.Reason})
	}
	return list
}

// views shows the sheets that a problem was read from, and those with a suspect part.
func (j *job) views(r *reading.Reading) (views []model.SheetView) {
	sheets := []*grid.Grid{r.Home}
	add := func(g *grid.Grid) {
		if len(sheets) < mostViews && !slices.Contains(sheets, g) {
			sheets = append(sheets, g)
		}
	}
	for _, a := range r.Areas {
		add(a.Grid)
	}
	for _, p := range j.audit.Of(r) {
		if p.Class == model.Suspect {
			add(p.Grid)
		}
	}
	for _, g := range sheets {
		views = append(views, j.audit.View(g))
	}
	return views
}

func (j *job) whySkipped(g, partOf *grid.Grid) string {
	switch {
	case partOf != nil:
		return "it is part of the problem in " + partOf.Name
	case excelsolver.IsReport(g):
		return "it is a report of Excel Solver's"
	case j.overrules.ignoresSheet(g):
		return "the setting Ignore names it"
	case j.hasScenariosOn(g) && len(j.tables[g]) == 0:
		return "it holds scenarios"
	case j.hasContractsOn(g):
		return "it holds limits or discounts"
	case j.holdsOnlySettings(g):
		return "it holds settings"
	case g.Filled() == 0:
		return "it is empty"
	}
	for _, t := range j.tables[g] {
		if len(t.Lanes) > 0 {
			if reason := cmp.Or(t.Lanes[0].LeftOut, t.Lanes[0].Reason); reason != "" {
				return "its table at " + t.String() + " was left out: " + reason
			}
			return "its table at " + t.String() + " has no supplies and demands"
		}
	}
	return "it has no table of rates"
}

// holdsOnlySettings reports whether a sheet is named for settings, or has some and no table.
func (j *job) holdsOnlySettings(g *grid.Grid) bool {
	hasSettings := len(j.settings[g]) > 0 || j.hasScenariosOn(g) || slices.ContainsFunc(j.overrules.rows, func(a grid.Area) bool { return a.Grid == g })
	return isSettingsSheet(j.Book, g) || hasSettings && len(j.tables[g]) == 0
}

// isTerm reports whether a series holds limits or charges of lanes, which are of use only beside their rates.
func isTerm(s *facts.Series) bool { return s.Role.OfLane() && s.Role != role.Rate }

func (j *job) whatIsMissing() string {
	const example = "a table with a row for each source and a column for each destination, or a list with the columns From, To and Cost"
	if lists := j.account.Lists; len(lists) > 0 {
		found := fmt.Sprintf("there is a %s in %s!%s, but no rates", lists[0].Role.Noun(), lists[0].Sheet().Name, lists[0].Area())
		if i := slices.IndexFunc(j.account.Lanes, func(s *facts.Series) bool { return s.Reason != "" }); i >= 0 {
			s := j.account.Lanes[i]
			return fmt.Sprintf("%s; %s!%s was not taken for them, since %s; if they are there, add the row \"Read rates, %s!%s\"", found, s.Sheet().Name, s.Area(), s.Reason, s.Sheet().Name, s.Area())
		}
		return found + ": add " + example + ", in this file or in one beside it that has the same names of places"
	}
	if i := slices.IndexFunc(j.account.Lanes, isTerm); i >= 0 {
		s := j.account.Lanes[i]
		return fmt.Sprintf("no plan takes account of %s in %s!%s, since a file that is a whole problem takes nothing from other files: put this table in the file that has the rates of its lanes",
			cell.Quote(s.Role.String()), s.Sheet().Name, s.Area())
	}
	if len(j.studies.tables) > 0 {
		return "no problem takes these scenarios, since a file that is a whole problem takes nothing from other files: put them on a sheet of the file that has the rates"
	}
	return "no rates, supply or demand were found: write " + example + ", with a column \"Supply\" and a row or column \"Demand\""
}
