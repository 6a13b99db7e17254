package report

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Warnings returns the warnings that a workbook shows: all but who goes without, which its opening
// sentences give, and why it has no Methods sheet, which its contents give.
func Warnings(r *engine.Result) []model.Note {
	return slices.DeleteFunc(slices.Clone(r.Warnings), func(n model.Note) bool {
		return r.Status == engine.Short && n.Kind == model.NoteUnmetDemand || n.Kind == model.NoteNotCompared
	})
}

// FaultColumns returns the columns of a list of faults.
func FaultColumns() []table.Column {
	return []table.Column{{Title: "Cell"}, {Title: "What is wrong, and how to fix it", Content: table.Prose}}
}

func (r *report) noteTable(name string, notes []model.Note) *table.Table {
	rows, _ := r.kept(len(notes))
	return &table.Table{Name: name, Columns: FaultColumns(), Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
		return append(cells, table.String(notes[i].Cell), table.String(words.Message(notes[i].Message)))
	})}
}

func (r *report) faults() table.Section {
	if r.full || slices.ContainsFunc(r.Errors, func(n model.Note) bool { return n.Cell != "" }) {
		return table.Section{Heading: "What to fix", Table: r.noteTable("errors", r.Errors)}
	}
	return table.Section{Heading: "Why", Paragraphs: noteParagraphs(table.Body, r.Errors)}
}

func (r *report) warnings(notes []model.Note) table.Section {
	const few = 6
	section := table.Section{Heading: "Warnings", Paragraphs: noteParagraphs(table.Caution, notes[:min(len(notes), few)])}
	if r.full || len(notes) > few {
		section.Paragraphs = append(section.Paragraphs, table.Notes("The Warnings sheet lists all "+words.Number(float64(len(notes)))+".")...)
		all := r.newPage("Warnings", "Warnings", "Everything in the input that deserves a second look.")
		all.add(table.Section{Table: r.noteTable("warnings", notes)})
		// It comes first, so that As read stays the last sheet.
		r.sheets, r.purposes = slices.Insert(r.sheets, 0, all.Sheet), slices.Insert(r.purposes, 0, all.purpose)
	}
	return section
}

func noteParagraphs(tone table.Tone, notes []model.Note) []table.Paragraph {
	paragraphs := make([]table.Paragraph, len(notes))
	for i, note := range notes {
		paragraphs[i] = table.Paragraph{Text: words.Message(note.String()), Tone: tone}
	}
	return paragraphs
}
