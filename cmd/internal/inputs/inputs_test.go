package inputs_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

func tree(t *testing.T, paths ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, path := range paths {
		kit.Write(t, path, "text\n")
	}
}

func expect(t *testing.T, listing *inputs.Listing, want ...string) {
	t.Helper()
	var got []string
	for _, unit := range listing.Units {
		got = append(got, filepath.ToSlash(strings.Join(unit.Paths, "+"))+" as "+unit.Name)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFind(t *testing.T) {
	tree(t, "in/b.XLSX", "in/a/z.tsv", "in/old.xls", "in/set/cost.csv", "in/set/demand.csv", "in/set/supply.csv", "given.txt",
		"in/notes.txt", "in/~$b.XLSX", "in/.a.csv", "in/.git/a.csv", "in/out/a.csv")
	kit.Write(t, "in/a.csv.report.allocation.csv", "\ufeffFrom,To,Units\n")
	expect(t, inputs.Find([]string{"in/", "given.txt", "./in/a", "in/b.XLSX", "in/~$b.XLSX"}, "in/out"),
		"given.txt as given.txt", "in/a/z.tsv as a/z.tsv", "in/b.XLSX as b.XLSX", "in/old.xls as old.xls",
		"in/set/cost.csv+in/set/demand.csv+in/set/supply.csv as set/cost.csv")
}

func TestLinksAreFollowedButNotInCirclesOrToTheOutput(t *testing.T) {
	tree(t, "in/a.csv", "share/b.csv", "out/sub/c.csv")
	for link, target := range map[string]string{"in/loop": ".", "in/share": "../share", "in/out": "../out", "in/sub": "../out/sub", "alias": "out"} {
		if os.Symlink(target, link) != nil {
			t.Skip("this system makes no links")
		}
	}
	expect(t, inputs.Find([]string{"in"}, "alias"), "in/a.csv as a.csv", "in/share/b.csv as share/b.csv")
	if listing := inputs.Find([]string{"in/sub/c.csv"}, "alias"); !listing.IsInput("SUB/c.csv") || listing.IsInput("c.csv") {
		t.Error("an input in the output folder is not known by its name there")
	}
}

func TestExpand(t *testing.T) {
	tree(t, "a.csv", "b.csv", "[a].csv")
	if diff := cmp.Diff([]string{"a.csv", "b.csv", "[a].csv", "*.tsv"}, inputs.Expand([]string{"?.csv", "[a].csv", "*.tsv"})); diff != "" {
		t.Error(diff)
	}
}

func TestAnOversizedFileIsRefusedUnread(t *testing.T) {
	tree(t, "huge.csv")
	kit.Must(t, os.Truncate("huge.csv", 513<<20))
	files, err := inputs.Find([]string{"."}, "out").Units[0].Job(job.Options{}).Load()
	if len(files) > 0 || err == nil || !kit.HasLine(err.Error(), "512 MB", "--max-file-size") {
		t.Errorf("%d files, %v", len(files), err)
	}
}

func TestCompleteness(t *testing.T) {
	book := kit.Workbook(t, "May", "a")
	for name, c := range map[string]struct {
		content string
		want    inputs.Completeness
	}{
		"whole.xlsx":      {book, inputs.Complete},
		"reserved.xlsx":   {book[:500] + strings.Repeat("\x00", len(book)-500), inputs.CutShort},
		"mislabelled.csv": {book, inputs.Complete},
		"old.xls":         {"\xd0\xcf\x11\xe0", inputs.Complete},
		"whole.csv":       {"a,b\r\n", inputs.Complete},
		"utf16.csv":       {"\xff\xfea\x00\n\x00", inputs.Complete},
		"half.csv":        {"a,b\n1,", inputs.CutShort},
		"empty.csv":       {"", inputs.CutShort},
	} {
		unit := inputs.Unit{Paths: []string{filepath.Join(t.TempDir(), name)}}
		kit.Write(t, unit.Paths[0], c.content)
		if got := unit.Completeness(); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
