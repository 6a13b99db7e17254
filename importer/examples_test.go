package importer_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/importer"
)

// The problem that most examples spell out.
const usual = "Leeds:35 Lyon:50 -> Cork:45 Gent:20 Graz:10 | Cost 8 6 10 9 12 13"

// example is one case of a file under testdata, where these lines have a meaning:
//
//	## title        starts a case
//	-- name         starts a sheet, or a CSV file
//	:: name = text  defines a name on the current sheet
//	=> problem      a problem that must be read, as describe writes it; "usual" stands for the usual one
//	!! words        an error that must be given, in order; there may be no others
//	?? words        the same for a warning
//
// A case is read as CSV and as a workbook, unless it has formulas.
type example struct {
	title  string
	sheets []sheet
	names  []excelize.DefinedName
	want   outcome
}

func loadExamples(tb testing.TB) []*example {
	tb.Helper()
	paths, err := filepath.Glob("testdata/*.txt")
	must(tb, err)
	var examples []*example
	for _, path := range paths {
		text, err := os.ReadFile(path)
		must(tb, err)
		for line := range strings.Lines(string(text)) {
			mark, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
			if mark == "##" {
				examples = append(examples, &example{title: strings.TrimSuffix(filepath.Base(path), ".txt") + "/" + rest})
			} else {
				examples[len(examples)-1].add(tb, mark, rest, line)
			}
		}
	}
	return examples
}

func (e *example) add(tb testing.TB, mark, rest, line string) {
	tb.Helper()
	switch mark {
	case "--":
		e.sheets = append(e.sheets, sheet{name: rest})
	case "::":
		name, text, _ := strings.Cut(rest, " = ")
		e.names = append(e.names, excelize.DefinedName{Name: name, RefersTo: text, Scope: e.sheets[len(e.sheets)-1].name})
	case "=>":
		e.want.problems = append(e.want.problems, strings.Replace(rest, "usual", usual, 1))
	case "!!":
		e.want.errors = append(e.want.errors, rest)
	case "??":
		e.want.warnings = append(e.want.warnings, rest)
	default:
		if e.sheets == nil {
			e.sheets = []sheet{{name: "Sheet1"}}
		}
		s := &e.sheets[len(e.sheets)-1]
		s.rows = append(s.rows, parseRows(tb, line)...)
	}
}

func (e *example) workbook(tb testing.TB) importer.File {
	tb.Helper()
	f := newWorkbook(tb, e.sheets...)
	for _, name := range e.names {
		must(tb, f.SetDefinedName(&name))
	}
	return xlsxFile(tb, f)
}

func (e *example) hasFormulas() bool {
	return slices.ContainsFunc(e.sheets, func(s sheet) bool {
		return slices.ContainsFunc(slices.Concat(s.rows...), func(text string) bool { return len(text) > 1 && text[0] == '=' })
	})
}

func (e *example) check(t *testing.T) {
	t.Helper()
	compare(t, "as a workbook", read(t, importer.Options{}, e.workbook(t)), e.want)
	if !e.hasFormulas() {
		var files []importer.File
		for _, s := range e.sheets {
			files = append(files, csvFile(s))
		}
		compare(t, "as CSV", read(t, importer.Options{}, files...), e.want)
	}
}

func compare(t *testing.T, form string, got, want outcome) {
	t.Helper()
	if diff := cmp.Diff(want.problems, got.problems); diff != "" {
		t.Errorf("%s, the problems are\n%s\nwant\n%s", form, strings.Join(got.problems, "\n"), strings.Join(want.problems, "\n"))
	}
	mentions := func(note, words string) bool {
		return !slices.ContainsFunc(strings.Fields(words), func(word string) bool { return !strings.Contains(note, word) })
	}
	if !slices.EqualFunc(got.errors, want.errors, mentions) {
		t.Errorf("%s, the errors are %q, want %q", form, got.errors, want.errors)
	}
	if !slices.EqualFunc(got.warnings, want.warnings, mentions) {
		t.Errorf("%s, the warnings are %q, want %q", form, got.warnings, want.warnings)
	}
}

func TestExamples(t *testing.T) {
	for _, e := range loadExamples(t) {
		t.Run(e.title, e.check)
	}
}
