package outdir

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, path string) *Dir {
	t.Helper()
	dir, err := Open(path, OS{})
	must(t, err)
	t.Cleanup(func() { _ = dir.Close() })
	return dir
}

func withState(t *testing.T, state []byte) *Dir {
	t.Helper()
	path := t.TempDir()
	must(t, os.Mkdir(filepath.Join(path, privateDir), 0o777))
	must(t, os.WriteFile(filepath.Join(path, stateFile), state, 0o666))
	return open(t, path)
}

func lines(records ...record) (state []byte) {
	for _, r := range records {
		line, _ := encode(r)
		state = append(state, line...)
	}
	return state
}

func TestAStoredVersion1StateOpens(t *testing.T) {
	stored, err := os.ReadFile("testdata/state-version-1")
	must(t, err)
	state := withState(t, stored).State
	if state.Trouble != "" || state.ID == "" || state.Summary() != "summary.xlsx" || len(state.Entries()) != 2 {
		t.Fatalf("%+v", state)
	}
	good, bad := state.Get("../in/good.csv"), state.Get("../in/bad.csv")
	problem := good.Problems[0]
	if got := fmt.Sprintln(good.Stem, problem.Base, problem.Status, problem.Row.Total, problem.Row.Previous, good.Files[0].Name); got !=
		"good.csv good.csv optimal [12] [10] good.csv.report.xlsx\n" || good.Fingerprint == "" || good.Files[0].CRC == 0 {
		t.Errorf("got %s from %+v", got, good)
	}
	if problem := bad.Problems[0]; problem.Errors[0].Cell != "C2" || problem.Row.Errors[0].Cell != "C2" {
		t.Errorf("%+v", problem)
	}
}

func TestALaterVersionIsNotMisread(t *testing.T) {
	state := withState(t, lines(record{Version: 2, ID: "x"}, record{Put: &Entry{Inputs: []string{"a"}, Stem: "a"}})).State
	if !strings.Contains(state.Trouble, "version 2") || len(state.Entries()) != 0 {
		t.Errorf("%+v", state)
	}
}

func TestTheStateCannotLeadOutsideTheFolder(t *testing.T) {
	state := withState(t, lines(record{Version: 1, ID: "x"},
		record{Put: &Entry{Inputs: []string{"a"}, Stem: "../a"}},
		record{Put: &Entry{Inputs: []string{"b"}, Stem: "b", Files: []File{{Name: "../b.csv"}}}})).State
	if state.Trouble == "" || len(state.Entries()) != 0 {
		t.Errorf("%+v", state)
	}
}

func TestTheJournalStaysSmall(t *testing.T) {
	dir := open(t, t.TempDir())
	for i := range 5000 {
		must(t, dir.State.Put(&Entry{Inputs: []string{"a"}, Stem: "a", Fingerprint: fmt.Sprint(i)}))
	}
	journal, err := os.ReadFile(dir.Path(stateFile))
	must(t, err)
	if n := strings.Count(string(journal), "\n"); n > 1100 {
		t.Errorf("%d lines for one entry", n)
	}
	if got := withState(t, journal).State.Get("a").Fingerprint; got != "4999" {
		t.Errorf("a run killed now would leave %s", got)
	}
}

func TestASecondRunIsToldWhoHoldsTheFolder(t *testing.T) {
	path := t.TempDir()
	first := open(t, path)
	if _, err := Open(path, OS{}); err == nil || !strings.Contains(err.Error(), fmt.Sprint("process ", os.Getpid())) {
		t.Errorf("got %v", err)
	}
	must(t, first.Close())
	open(t, path)
}

func TestAFailedWriterLeavesTheOldFile(t *testing.T) {
	dir := open(t, t.TempDir())
	write := func(text string, err error) error {
		return dir.replace("a/b", func(w io.Writer) error {
			_, _ = io.WriteString(w, strings.Repeat(text, 100_000))
			return err
		})
	}
	must(t, write("1", nil))
	if err := write("2", io.ErrUnexpectedEOF); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Error(err)
	}
	content, _ := os.ReadFile(dir.Path("a/b"))
	if temps, _ := os.ReadDir(dir.Path(tempDir)); len(temps) > 0 || string(content) != strings.Repeat("1", 100_000) {
		t.Errorf("left %v, and a file of %d bytes", temps, len(content))
	}
}

func TestNames(t *testing.T) {
	for _, c := range [][3]string{
		{"north/plan.XLSX", "St. Louis", "north/plan.St. Louis.report.xlsx"},
		{"plan.csv", "", "plan.csv.report.xlsx"},
		{"aux/CON.csv", "", "_aux/_CON.csv.report.xlsx"},
		{"summary.xlsx/a.xlsm", "../x", "summary.xlsx_/a.xlsm..._x.report.xlsx"},
		{".greyhaul/a?.tsv", "", "_.greyhaul/a_.tsv.report.xlsx"},
	} {
		if got := ReportName(Base(Stem(c[0]), c[1])); got != c[2] {
			t.Errorf("got %q, want %q", got, c[2])
		}
	}
}

func TestAnyTextGivesANameThatEverySystemTakes(t *testing.T) {
	pieces := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"..", "/", `\`, "nul", "com1", ".", " ", "\xff", "C:", ".xlsx", strings.Repeat("語", 90)}))
	text := rapid.Map(rapid.SliceOfN(pieces, 0, 5), func(parts []string) string { return strings.Join(parts, "") })
	rapid.Check(t, func(t *rapid.T) {
		base := Base(Numbered(Stem(text.Draw(t, "input")), 12), text.Draw(t, "sheet"))
		for _, name := range []string{ReportName(base), TableName(base, text.Draw(t, "table"))} {
			for part := range strings.SplitSeq(name, "/") {
				if !filepath.IsLocal(name) || len(part) > 255 || !utf8.ValidString(part) || strings.ContainsAny(part, "<>:\"\\|?*\x00\n\x1b") ||
					strings.TrimRight(part, ". ") != part || part[0] == '.' || reservedPattern.MatchString(part) {
					t.Fatalf("%q in %q", part, name)
				}
			}
		}
	})
}
