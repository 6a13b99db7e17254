package scenarios

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
	"github.com/greyhaul/greyhaul/importer/internal/table"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// row is the cells of one edit. Those that its table lacks are zero.
type row struct {
	scenario string
	what     grid.Spot
	selects  selection.Cells
	// value holds the change, or with replaces set the new value, and heading stands over it.
	value, heading, unit grid.Spot
	replaces             bool
}

// Heading is a column of a table of scenarios, and what it was read as.
type Heading struct {
	Cells      grid.Area
	Text, Role string
}

// Headings lists the columns that are known, from left to right.
func (t *Table) Headings() (headings []Heading) {
	roles := map[int]string{t.name: "Scenario", t.what: "What", t.change: "Change", t.value: "New value", t.unit: "Unit"}
	for _, col := range t.selects {
		roles[col] = "Where"
	}
	for _, col := range t.subjects {
		roles[col] = "New value"
	}
	for col := t.First.Col; col <= t.Last.Col; col++ {
		if name, known := roles[col]; known {
			headings = append(headings, Heading{t.column(col), t.text(t.First.Row, col), name})
		}
	}
	return headings
}

// Fits reports whether the problem has every name in a table. It changes nothing.
func (s *Study) Fits(source reading.Source, t *Table) bool {
	source.Ledger = nil
	trial := source.New(s.r.Home, s.r.At)
	trial.Problem = new(*s.p)
	trial.Problem.Groups = slices.Clone(s.p.Groups)
	names := selection.NewNames(trial.Problem, s.tables)
	for _, i := range t.rows {
		names.Read(trial, t.selection(i))
	}
	return !trial.Failed()
}

// Try returns the faults that a table would give the problem. It changes nothing.
func (s *Study) Try(source reading.Source, t *Table) []model.Note {
	source.Ledger = new(reading.Ledger)
	r := source.New(s.r.Home, s.r.At)
	r.Problem = new(*s.p)
	r.Problem.Groups, r.Problem.Scenarios = slices.Clone(s.p.Groups), nil
	trial := New(r, s.tables, true)
	trial.ReadTable(t)
	trial.Finish()
	return r.Errors()
}

func (t *Table) selection(row int) (cells selection.Cells) {
	for column, col := range t.selects {
		cells[column] = t.at(row, col)
	}
	return cells
}

// ReadTable adds the scenarios of a table. A row with no name belongs to the scenario above it.
func (s *Study) ReadTable(t *Table) {
	s.r.Used("Scenarios", grid.Area{Grid: t.Grid, Rect: t.known()})
	s.r.Named(t.at(t.First.Row, t.name))
	for _, col := range t.others {
		s.judgeOther(t, col)
	}
	name := ""
	for _, i := range t.rows {
		name = cmp.Or(t.text(i, t.name), name)
		if t.what == none {
			s.readOverrides(t, i, name)
		} else if r, ok := s.rowOf(t, i, name); ok {
			s.readRow(r)
		}
	}
}

// readOverrides reads a row that has a new value under each of several headings.
func (s *Study) readOverrides(t *Table, i int, name string) {
	for _, col := range t.subjects {
		if heading := t.at(t.First.Row, col); t.text(i, col) != "" {
			s.readRow(row{scenario: name, what: heading, selects: t.selection(i), value: t.at(i, col), heading: heading, replaces: true})
		}
	}
}

// known returns the range from the first to the last of the columns that are known.
func (t *Table) known() grid.Rect {
	headings := t.Headings()
	return grid.Span(grid.Pos{Row: t.First.Row, Col: headings[0].Cells.First.Col}, headings[len(headings)-1].Cells.Last)
}

// judgeOther points out a column that is no remark, since it may narrow its rows.
func (s *Study) judgeOther(t *Table, col int) {
	heading, cells := t.text(t.First.Row, col), t.column(col)
	l := label.Parse(heading)
	if l.Has(label.Remark) || l.Says(label.Commenting) || label.HeadsScenarios(heading) || l.Stem == "" {
		s.r.Explain(cells, "it numbers or describes the scenarios")
	} else if len(t.rows) > 0 && !cells.IsEmpty() {
		s.r.Suspect(cells, heading, "a table of scenarios has the columns Scenario, What, Where, From, To, Product, Carrier, Period, Change, New value, Unit and Notes")
	}
}

// rowOf reports false for a row that holds no edit, as a remark does, and after a fault.
func (s *Study) rowOf(t *Table, i int, name string) (row, bool) {
	r := row{scenario: name, what: t.at(i, t.what), selects: t.selection(i), unit: t.at(i, t.unit)}
	change, value := t.text(i, t.change), t.text(i, t.value)
	if label.IsDash(change) {
		change = ""
	}
	if label.IsDash(value) && (change != "" || label.IsBaseCase(name)) {
		value = ""
	}
	switch {
	case change+value == "" && label.IsAll(textAt(r.what)):
		s.checkEmptyRow(t, i)
	case name == "":
		s.r.Failf(t.at(i, t.name), "the row has no scenario: give it a name")
	case textAt(r.what) == "":
		s.r.Failf(r.what, "the row does not say what it changes: write a word such as Rate, Demand or Status")
	case change+value == "":
		s.r.Failf(r.what, "the row has no change and no new value: write one, such as +10%% or 60")
	case change != "" && value != "":
		s.r.Failf(t.at(i, t.value), "the row has both a change and a new value: keep one, or give each a row")
	case change != "":
		r.value, r.heading = t.at(i, t.change), t.at(t.First.Row, t.change)
		return r, true
	default:
		r.value, r.heading, r.replaces = t.at(i, t.value), t.at(t.First.Row, t.value), true
		return r, true
	}
	return r, false
}

// checkEmptyRow warns of a scenario that has a name and nothing else.
func (s *Study) checkEmptyRow(t *Table, i int) {
	name := t.text(i, t.name)
	headsNextRows := t.text(i+1, t.name) == "" && t.text(i+1, t.what) != ""
	if name != "" && !label.IsBaseCase(name) && !headsNextRows {
		s.r.Warnf(t.at(i, t.name), "%s has no What and no change, and was passed over", cell.Quote(name))
	}
}

func (s *Study) readRow(r row) {
	edit, known := s.editOf(r.what)
	where, selected := s.names().Read(s.r, r.selects)
	if !known || !selected {
		return
	}
	edit.Where = where
	if isSetting(edit.What) && where.String() != (model.Selection{}).String() {
		s.r.Failf(r.what, "%s holds for the whole problem, and not for %s alone: leave the selection blank", edit.What, cell.Quote(where.String()))
		return
	}
	if s.narrow(&edit, r.what) && s.readValue(&edit, r) {
		s.add(r.scenario, edit, r.value)
	}
}

// editOf starts an edit of what a cell names.
func (s *Study) editOf(at grid.Spot) (model.Edit, bool) {
	text := textAt(at)
	subject := subjectIn(text)
	if stock := role.StockIn(label.Parse(text)); stock != role.None && len(s.p.Periods) > 0 {
		subject = titleOf(stock)
	}
	for i, o := range s.p.Objectives {
		isMoney := i == s.p.MoneyObjective && subject == model.SubjectRate
		if label.WithoutChange(o.Name) == label.WithoutChange(text) && !isMoney {
			return model.Edit{What: model.SubjectObjective, Name: o.Name}, true
		}
	}
	if subject == model.SubjectRate && !s.checkSense(at) {
		return model.Edit{}, false
	}
	if subject != "" {
		return model.Edit{What: subject}, true
	}
	if _, isOption := table.SettingName(text); isOption {
		s.r.Failf(at, "%s says how the problem is read or solved, and is the same in every scenario: of the settings, change Min open, Max open, Single source or Max distance", cell.Quote(text))
	} else {
		s.r.Failf(at, "%s is nothing that a scenario can change: write a heading such as Rate, Demand, Capacity or Fixed cost, or Status, or Max open, and say under Where for whom", cell.Quote(text))
	}
	return model.Edit{}, false
}

// checkSense refuses a change of costs where the lanes' numbers are profits, and the other way round, since it would work backwards.
func (s *Study) checkSense(what grid.Spot) bool {
	l, money := label.Parse(textAt(what)), s.p.Objectives[s.p.MoneyObjective]
	isOwnName := label.WithoutChange(money.Name) == label.WithoutChange(textAt(what))
	switch {
	case isOwnName || label.WithoutChange(textAt(what)) == "rate":
		return true
	case l.Has(label.Profit) == money.Maximize:
		return true
	}
	s.r.Failf(what, "the lanes have no %s to change, since their numbers are read as %s: write that heading, with the change to it", cell.Quote(textAt(what)), cell.Quote(money.Name))
	return false
}

func (s *Study) readValue(edit *model.Edit, r row) bool {
	text := textAt(r.value)
	switch edit.What {
	case model.SubjectStatus:
		status, ok := statusIn(r.value.Cell())
		if edit.Status = status; !ok {
			s.r.Failf(r.value, "%s is no status: write closed, open, or available to leave it to the plan", cell.Quote(text))
		}
		return ok
	case model.SubjectSingleSource:
		on, ok := facts.Flag(r.value.Cell())
		if !ok {
			s.r.Failf(r.value, "%s is no answer to Single source: write yes or no", cell.Quote(text))
		}
		if on {
			edit.Value = uncertain.Exact(1)
		}
		return ok
	}
	return s.readNumber(edit, r)
}

func (s *Study) readNumber(edit *model.Edit, r row) bool {
	isMarked := cell.IsPercentage(r.value)
	isHeaded := strings.Contains(textAt(r.heading)+textAt(r.unit), "%") && cell.Classify(r.value.Cell()) == cell.Value
	isShare, isFactor := isMarked || isHeaded, label.HeadsFactor(textAt(r.heading))
	if !isShare && !isFactor {
		s.r.AddUnits(s.numbersOf(*edit, r), s.counted)
	}
	n, meaning, ok := s.r.Read(r.value)
	if !ok {
		return false
	}
	if meaning != cell.Number {
		return s.readMark(edit, r, meaning)
	}
	if isHeaded && !isMarked {
		n, _ = unit.Factor{Times: 1, Over: 100}.Apply(n) // dividing keeps a number well formed
	}
	edit.Value = n
	switch {
	case isFactor:
		edit.How, edit.Value = model.AddShare, n.Add(uncertain.Exact(-1))
		return true
	case label.Parse(textAt(r.what)).Says(label.Lessening) && n.Central() > 0 && (isShare || !r.replaces):
		s.r.Failf(r.value, "%s is added, and %s says the opposite: write it with a minus sign", cell.Quote(textAt(r.value)), cell.Quote(textAt(r.what)))
		return false
	case edit.What == model.SubjectSurcharge:
		return s.readSurcharge(edit, r, isShare)
	case !s.readHow(edit, r, isShare):
		return false
	}
	s.warnOfFraction(edit, r, isHeaded && !isMarked)
	return true
}

// readHow says whether an edit's value is a share, an amount or a new value. It reports false after a fault.
func (s *Study) readHow(edit *model.Edit, r row, isShare bool) bool {
	text := textAt(r.value)
	isSigned := strings.HasPrefix(text, "+") || edit.Value.High() < 0
	switch {
	case isShareOfContract(edit.What) && r.replaces && !isSigned:
	case isShareOfContract(edit.What) && isShare:
		s.r.Failf(r.value, "%s may be points or a share of the %s as it stands: write the new one under New value", cell.Quote(text), strings.ToLower(string(edit.What)))
		return false
	case r.replaces && isShare && !isSigned:
		s.r.Failf(r.value, "%s is a share, and no %s: write it under Change, as +10%% or -10%%", cell.Quote(text), strings.ToLower(string(edit.What)))
		return false
	case isShare:
		edit.How = model.AddShare
	case r.replaces && strings.HasPrefix(text, "+"):
		s.r.Failf(r.value, "%s may be added or take the number's place: write it under Change, or with no sign", cell.Quote(text))
		return false
	case !r.replaces:
		edit.How = model.AddAmount
	}
	return true
}

// warnOfFraction points out a change such as 0.2 or 1.1, which is often a share or a factor that has lost its format.
func (s *Study) warnOfFraction(edit *model.Edit, r row, isInPercent bool) {
	n, isPlain := plainNumber(r.value)
	statesUnit := slices.ContainsFunc([]grid.Spot{r.heading, r.what, r.unit}, func(at grid.Spot) bool { return unit.In(textAt(at)) != unit.Unit{} })
	switch size := math.Abs(n); {
	case s.counted || !isPlain || size == math.Trunc(size):
	case isInPercent && size < 1:
		s.r.Warnf(r.value, "%v was read as %v%%, since its heading is in percent: write it with a %% to be sure, or add the row \"counted, yes\" to end this warning", n, n)
	case edit.How == model.AddAmount && size < 2 && !statesUnit:
		s.r.Warnf(r.value, "%v was added as an amount: if a share is meant, write it as one, such as +10%%, and otherwise add the row \"counted, yes\" to end this warning", n)
	}
}

// readSurcharge takes a change of 2% for two points, since the surcharge is itself a percentage.
func (s *Study) readSurcharge(edit *model.Edit, r row, isShare bool) bool {
	if !isShare && max(edit.Value.High(), -edit.Value.Low()) >= 1 {
		edit.Value, _ = unit.Factor{Times: 1, Over: 100}.Apply(edit.Value) // dividing keeps a number well formed
	}
	if r.replaces {
		return true
	}
	edit.How = model.AddAmount
	if !s.counted {
		s.r.Warnf(r.value, "the change was added to the surcharge in points, so that +2%% makes 14%% into 16%%: write a New value to be sure, or add the row \"counted, yes\" to end this warning")
	}
	return true
}

// readMark reads "no limit", and the mark that closes a lane in place of its rate.
func (s *Study) readMark(edit *model.Edit, r row, meaning cell.Meaning) bool {
	switch {
	case edit.What == model.SubjectRate && meaning != cell.All && namesLanes(edit.Where):
		edit.What, edit.Status = model.SubjectStatus, model.Closed
	case edit.What != model.SubjectRate && meaning == cell.Infinite:
		edit.Value = reading.Unlimited()
	default:
		s.r.Failf(r.value, "%s is no %s: write a number, or close a place or a lane with Status under What", cell.Quote(textAt(r.value)), strings.ToLower(string(edit.What)))
		return false
	}
	return true
}

func namesLanes(where model.Selection) bool {
	hasBothEnds := len(where.From) > 0 && len(where.To) > 0
	return hasBothEnds || len(where.Routes) > 0 || len(where.Carriers) > 0
}

// numbersOf describes a row's value to package unit, under the name that the builder gives the numbers which it changes.
func (s *Study) numbersOf(edit model.Edit, r row) unit.Numbers {
	n := unit.Numbers{Area: oneCell(r.value), Role: unitRoleOf(edit.What), Name: string(edit.What)}
	switch edit.What {
	case model.SubjectRate:
		n.Name = s.p.Objectives[s.p.MoneyObjective].Name
	case model.SubjectObjective:
		n.Name = edit.Name
	case model.SubjectCapacity, throughput:
		n.Name = string(supply)
	}
	n.Heading = unit.Text{Text: textAt(r.what), At: r.what}
	for _, at := range []grid.Spot{r.heading, r.what, r.unit} {
		if text := textAt(at); unit.In(text) != (unit.Unit{}) {
			n.Heading = unit.Text{Text: text, At: at}
		}
	}
	return n
}
