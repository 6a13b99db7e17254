package report

import (
	"slices"
	"strconv"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// LeftOut names the suspect parts of a problem's input, like "“Toll” (F2:F9)", or returns "" if there are none.
func LeftOut(p *model.Problem) string {
	if p == nil {
		return ""
	}
	var names []string
	for _, part := range p.Origin.Unread {
		if part.Class == model.Suspect {
			names = append(names, partName(p, part))
		}
	}
	names = unique(names)
	return words.List(names[:min(len(names), 3)], len(names))
}

func partName(p *model.Problem, part model.Unread) string {
	where := words.Name(part.Cells)
	switch {
	case where == "":
		where = words.Name(part.Sheet)
	case !isHome(p, part.Sheet):
		where = join(where, "in", words.Name(part.Sheet))
	}
	if part.Heading == "" {
		return where
	}
	return qualified("“"+words.Name(part.Heading)+"”", where)
}

// isHome reports whether a sheet is the problem's own.
func isHome(p *model.Problem, sheet string) bool {
	return sheet == "" || sheet == p.Origin.Sheet || sheet == fileName(p)
}

func (r *report) leftOutSentence() string {
	parts := LeftOut(r.p)
	if parts == "" {
		return ""
	}
	text := "Part of the input was left out: " + parts + "."
	if r.Status.HasPlan() {
		text = "Part of the input was left out, and may change the answer: " + parts + "."
	}
	if len(r.p.Origin.AsRead) > 0 {
		text += " The As read sheet shows it in orange."
	}
	return text
}

// nameRole is the role of the names and headings in a sheet's view.
const nameRole = "Name"

// shading gives each role a tint, in the order in which the roles appear.
type shading struct {
	roles []string
	// seen marks the looks that are no tint, and were used.
	seen map[table.Look]bool
}

func (s *shading) look(c *model.CellView) table.Look {
	look := table.Muted
	switch {
	case c.Class == model.Read && c.Role != nameRole:
		if !slices.Contains(s.roles, c.Role) {
			s.roles = append(s.roles, c.Role)
		}
		return tint(slices.Index(s.roles, c.Role))
	case c.Class == model.Suspect:
		look = table.Suspect
	case c.Class == model.Read:
		look = table.Strong
	case c.Class != "":
		look = table.Greyed
	}
	s.seen[look] = true
	return look
}

func tint(n int) table.Look { return table.Tint1 + table.Look(n%int(table.Tint6-table.Tint1+1)) }

// asRead shows the user's own cells, shaded by the part that each played.
func (r *report) asRead() {
	origin := &r.p.Origin
	// The importer knows the sheet by its title, and does not take it for a problem.
	pg := r.newPage("As read", "The input as it was read", "Your own cells, shaded by the part that each one played.")
	pg.Appendix = true
	if r.full {
		if len(origin.Unread) > 0 {
			pg.add(table.Section{Table: unreadTable(origin.Unread)})
		}
		r.publish(pg)
		return
	}
	if len(origin.AsRead) == 0 {
		return
	}
	s := shading{seen: map[table.Look]bool{}}
	var copies []table.Section
	for _, view := range origin.AsRead {
		if len(view.Cells) > 0 {
			section := table.Section{Heading: words.Name(view.Name), Table: r.replica(view, &s)}
			if view.Abridged {
				section.Paragraphs = table.Notes("The sheet is large, so only some of its rows and columns are shown.")
			}
			copies = append(copies, section)
		}
	}
	pg.add(table.Section{Table: r.legend(&s)})
	pg.add(copies...)
	if harmless := r.unreadRows(table.Greyed, model.Explained, model.Apart); len(harmless) > 0 {
		pg.add(table.Section{Heading: "Not read, and why that does no harm", Table: keyTable(harmless)})
	}
	r.publish(pg)
}

// shownLines returns the rows or columns to show: those with a cell, and short gaps. A longer gap is one line, numbered -1.
func shownLines(cells []model.CellView, of func(*model.CellView) int) (lines []int, position map[int]int) {
	const longestGap = 2
	filled := make([]int, len(cells))
	for i := range cells {
		filled[i] = of(&cells[i])
	}
	slices.Sort(filled)
	position, next := map[int]int{}, 0
	for _, line := range slices.Compact(filled) {
		if line-next > longestGap {
			lines, next = append(lines, -1), line
		}
		for ; next <= line; next++ {
			position[next], lines = len(lines), append(lines, next)
		}
	}
	return lines, position
}

// replica copies a sheet under its own column letters and beside its own row numbers.
func (r *report) replica(view model.SheetView, s *shading) *table.Table {
	rows, rowAt := shownLines(view.Cells, func(c *model.CellView) int { return c.Row })
	columns, columnAt := shownLines(view.Cells, func(c *model.CellView) int { return c.Column })
	titles := []string{""}
	for _, column := range columns {
		title := "…"
		if column >= 0 {
			title = string(table.AppendColumnName(nil, column))
		}
		titles = append(titles, title)
	}
	faults, headings := r.faultyCells(view.Name), map[string]bool{}
	for _, part := range r.p.Origin.Unread {
		if part.Class == model.Suspect && part.Sheet == view.Name && part.Heading != "" {
			headings[part.Heading] = true
		}
	}
	byRow, looks := make([][]int, len(rows)), make([]table.Look, len(view.Cells))
	for i := range view.Cells {
		c := &view.Cells[i]
		if looks[i] = s.look(c); len(faults) > 0 && looks[i] != table.Suspect && faults[titles[1+columnAt[c.Column]]+strconv.Itoa(c.Row+1)] {
			looks[i], s.seen[table.Bad] = table.Bad, true
		}
		if c.Class == "" && headings[c.Text] {
			looks[i] = table.Suspect
		}
		byRow[rowAt[c.Row]] = append(byRow[rowAt[c.Row]], i)
	}
	return &table.Table{
		Columns: table.Header(0, titles...), Grid: true, Replica: true, Labels: 1,
		Rows: table.Each(len(rows), func(row int, cells []table.Cell) []table.Cell {
			number := table.String("…")
			if rows[row] >= 0 {
				number = table.Verbatim(table.General, float64(rows[row]+1))
			}
			cells = append(append(cells, number.With(table.RowNumber)), make([]table.Cell, len(columns))...)
			for _, i := range byRow[row] {
				c := &view.Cells[i]
				content := table.String(c.Text)
				if c.Text == "" {
					content = table.Verbatim(table.General, c.Number)
				}
				cells[1+columnAt[c.Column]] = content.With(looks[i])
			}
			return cells
		}),
	}
}

// faultyCells returns the cells of a sheet that the errors name.
func (r *report) faultyCells(sheet string) map[string]bool {
	cells := map[string]bool{}
	for _, fault := range r.Errors {
		if fault.Cell != "" && (fault.Sheet == sheet || (fault.Sheet == "" && isHome(r.p, sheet))) {
			cells[fault.Cell] = true
		}
	}
	return cells
}

func keyRow(look table.Look, text string) []table.Cell {
	return []table.Cell{table.Cell{}.With(look), table.String(text)}
}

func keyTable(rows [][]table.Cell) *table.Table {
	return &table.Table{Headless: true, Columns: []table.Column{{}, {Content: table.Prose}}, Rows: table.Fixed(rows...)}
}

// legend explains each shade, with the suspect parts first.
func (r *report) legend(s *shading) *table.Table {
	rows := r.unreadRows(table.Suspect, model.Suspect)
	if s.seen[table.Bad] {
		rows = append(rows, keyRow(table.Bad, "A cell with a fault, which the Summary explains."))
	}
	for n, role := range s.roles {
		var where []string
		for _, g := range r.p.Origin.Ranges {
			if g.Role == role {
				where = append(where, partName(r.p, model.Unread{Sheet: g.Sheet, Cells: g.Cells}))
			}
		}
		text := "Read as " + words.Name(r.role(model.Range{Role: role}))
		if where = unique(where); len(where) > 0 {
			text += ": " + someOf(where, 4)
		}
		rows = append(rows, keyRow(tint(n), text+"."))
	}
	if s.seen[table.Greyed] {
		rows = append(rows, keyRow(table.Greyed, "Not read, and harmless. The reasons are at the foot of this sheet."))
	}
	return keyTable(append(rows, keyRow(table.Plain, "Words in bold were read as names or headings. Words in grey played no part.")))
}

// unreadRows lists the parts of the given classes with their reasons.
func (r *report) unreadRows(look table.Look, classes ...model.Class) (rows [][]table.Cell) {
	most, more, opening := 100, 0, ""
	if look == table.Suspect {
		most, opening = 12, "Left out, and may matter: "
	}
	for _, part := range r.p.Origin.Unread {
		switch {
		case !slices.Contains(classes, part.Class):
		case len(rows) == most:
			more++
		default:
			rows = append(rows, keyRow(look, opening+partName(r.p, part)+". "+words.Capital(words.Sentence(words.Clip(part.Reason, 400)))))
		}
	}
	if more > 0 {
		rows = append(rows, keyRow(look, "And "+words.Number(float64(more))+" more, which greyhaul check lists."))
	}
	return rows
}

func unreadTable(parts []model.Unread) *table.Table {
	return &table.Table{
		Name: "unread", Columns: table.Columns(table.Names, "Sheet", "Cells", "Class", "Heading", "Reason"),
		Rows: table.Each(len(parts), func(i int, cells []table.Cell) []table.Cell {
			return append(cells, table.Strings(parts[i].Sheet, parts[i].Cells, string(parts[i].Class), parts[i].Heading, parts[i].Reason)...)
		}),
	}
}
