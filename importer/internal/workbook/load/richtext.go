package load

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Run is a part of a text with a font of its own, or with the cell's.
type Run struct {
	Text string
	Font
}

// Font is what matters of a run's font.
type Font struct {
	// Own is set unless the run has the cell's font.
	Own            bool
	Struck, Raised bool
}

// Rich adds a text as its runs show it. What is struck out is left out, unless all is, and raised digits stay apart from a number.
func (s *Sheet) Rich(p grid.Pos, format Format, runs []Run) {
	isStruck := func(r Run) bool { return r.Struck || !r.Own && format.Struck }
	var struck, standing bool
	for _, r := range runs {
		if cell.Trim(r.Text) != "" {
			struck, standing = struck || isStruck(r), standing || !isStruck(r) && !r.Raised
		}
	}
	text := s.scratch[:0]
	for _, r := range runs {
		last, _ := utf8.DecodeLastRune(text)
		switch {
		case standing && isStruck(r):
			text = append(text, '\n') // so that the digits on either side do not join
		case r.Raised && !unicode.IsLetter(last):
			text = append(text, cell.Superscript(r.Text)...)
		default:
			text = append(text, r.Text...)
		}
	}
	var flags grid.Flags
	if struck && standing {
		flags = grid.Corrected
	}
	s.scratch = text
	s.Look(s.book.Style(format.Code, struck && !standing), flags)
	s.String(p, bytes.TrimSpace(text))
}

// Runs collects a text's runs. Its zero value is ready to use.
type Runs struct {
	Text []byte
	// starts holds where the font changes. It is empty while the whole text has the cell's font.
	starts []runStart
}

type runStart struct {
	at int
	Font
}

// Reset empties the text.
func (r *Runs) Reset() { r.Text, r.starts = r.Text[:0], r.starts[:0] }

// Add appends text in a font. What passes a megabyte, far more than a cell holds, is cut off.
func (r *Runs) Add(text []byte, font Font) {
	const longest = 1 << 20
	if len(text) == 0 || len(r.Text) > longest {
		return
	}
	if n := len(r.starts); n == 0 && font != (Font{}) || n > 0 && r.starts[n-1].Font != font {
		r.starts = append(r.starts, runStart{len(r.Text), font})
	}
	r.Text = append(r.Text, text...)
}

// List returns the runs, or nil if the whole text has the cell's font.
func (r *Runs) List() (runs []Run) {
	if len(r.starts) == 0 {
		return nil
	}
	text, last := string(r.Text), runStart{}
	for _, next := range append(r.starts, runStart{at: len(text)}) {
		if next.at > last.at {
			runs = append(runs, Run{text[last.at:next.at], last.Font})
		}
		last = next
	}
	return runs
}

// Collected adds the text that runs has collected.
func (s *Sheet) Collected(p grid.Pos, format Format, runs *Runs) {
	if list := runs.List(); list != nil {
		s.Rich(p, format, list)
	} else {
		s.String(p, runs.Text)
	}
}

// Strings is a workbook's table of shared texts.
type Strings struct {
	ids  []grid.TextID
	rich map[int][]Run
}

// Add appends the text that runs has collected.
func (t *Strings) Add(b *Book, runs *Runs) error {
	if most := max(b.Cells, 1<<20); int64(len(t.ids)) >= most {
		return fmt.Errorf("the workbook has more than %s different texts: raise the limit with --max-cells", model.FormatNumber(float64(most), 0))
	}
	if list := runs.List(); list != nil {
		if t.rich == nil {
			t.rich = map[int][]Run{}
		}
		t.rich[len(t.ids)] = list
	}
	t.ids = append(t.ids, b.Texts.Add(runs.Text))
	return nil
}

// Shared adds a shared text.
func (s *Sheet) Shared(p grid.Pos, format Format, table *Strings, index int) error {
	switch runs := table.rich[index]; {
	case index < 0 || index >= len(table.ids):
		return Damaged(fmt.Errorf("the text of %v is missing", p))
	case runs != nil && (format.Struck || slices.ContainsFunc(runs, func(r Run) bool { return r.Struck || r.Raised })):
		s.Rich(p, format, runs)
	default:
		s.StoredText(p, table.ids[index])
	}
	return nil
}
