package batch_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/greyhaul/greyhaul/cmd/internal/batch"
	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

var brisk = batch.Pace{Settle: 40 * time.Millisecond, Poll: 40 * time.Millisecond}

// watch watches the folder "in" until the test ends.
func watch(t *testing.T, b *kit.Batch, pace batch.Pace) {
	t.Helper()
	kit.Must(t, os.MkdirAll("in", 0o777))
	ended := make(chan error)
	go func() { ended <- batch.Watch(t.Context(), "in", pace, b.Config) }()
	t.Cleanup(func() {
		if err := <-ended; !errors.Is(err, context.Canceled) {
			t.Errorf("the watch ended with %v", err)
		}
	})
	awaitSummary(t)
}

func awaitSummary(t *testing.T, words ...string) {
	t.Helper()
	kit.Eventually(t, "the summary shows "+strings.Join(words, " "), func() bool { return kit.HasLine(summary(), words...) })
}

// awaitAnswers is needed because the summary may show a result a moment before it is answered.
func awaitAnswers(t *testing.T, b *kit.Batch, count int) []batch.Answer {
	t.Helper()
	kit.Eventually(t, "all are answered", func() bool { return len(b.Answers()) >= count })
	return b.Answers()
}

// withGrowingPatience repeats a test whose own steps took so long that the watch was right to stop waiting.
// It fails if no attempt gets as far as its checks.
func withGrowingPatience(t *testing.T, settle time.Duration, attempt func(*testing.T, batch.Pace) (stalled bool)) {
	t.Helper()
	for range 4 {
		stalled := false
		t.Run(settle.String(), func(t *testing.T) { stalled = attempt(t, batch.Pace{Settle: settle, Poll: brisk.Poll}) })
		if !stalled {
			return
		}
		settle *= 3
	}
	t.Fatal("at every attempt, the machine stalled for longer than the watch waits")
}

// drop makes a file appear whole, however slow the machine.
func drop(t *testing.T, path, content string) {
	t.Helper()
	kit.Write(t, "dropping", content)
	kit.Must(t, os.Rename("dropping", path))
}

func TestWatchFollowsArrivalsChangesAndDeletions(t *testing.T) {
	b := setUp(t, "in/early.csv", kit.Costing(10))
	watch(t, b, batch.Pace{Settle: brisk.Settle, Poll: time.Hour}) // by the system's notices alone
	awaitSummary(t, "early.csv", "|10|")
	kit.Must(t, os.MkdirAll("in/new/folder", 0o777))
	drop(t, "in/new/folder/a.csv", kit.Broken)
	awaitSummary(t, "a.csv", "C2")
	expectLine(t, kit.Text("out/new/folder/a.csv.report.xlsx"), "C2")
	drop(t, "in/new/folder/a.csv", kit.Costing(20))
	awaitSummary(t, "a.csv", "|20|")
	kit.Must(t, os.Rename("in/early.csv", "in/late.csv"))
	kit.Eventually(t, "the renamed file has replaced the old", func() bool {
		text := summary()
		return kit.HasLine(text, "late.csv", "|10|") && !kit.HasLine(text, "early.csv")
	})
	expectFiles(t, "out", "late.csv.report.xlsx", "new/folder/a.csv.report.xlsx", "summary.xlsx")
	expect(t, awaitAnswers(t, b, 4), "early.csv 10", "a.csv error", "a.csv 20", "late.csv 10")
}

func TestWatchPollsWhereNoNoticeComes(t *testing.T) {
	b := setUp(t, "share/a.csv", kit.Costing(10), "in/.keep", "")
	if os.Symlink("../share/a.csv", "in/a.csv") != nil {
		t.Skip("this system makes no links")
	}
	watch(t, b, brisk)
	awaitSummary(t, "a.csv", "|10|")
	drop(t, "share/a.csv", kit.Costing(200))
	awaitSummary(t, "a.csv", "|200|")
}

func TestWatchWaitsForASlowCopy(t *testing.T) {
	t.Chdir(t.TempDir())
	probe, err := os.Create("probe.csv")
	kit.Must(t, err)
	defer probe.Close()
	if unit := (inputs.Unit{Paths: []string{"probe.csv"}}); unit.Completeness() != inputs.BeingWritten {
		t.Skip("this system does not tell whether a file is being written")
	}
	withGrowingPatience(t, 500*time.Millisecond, copySlowly)
}

func copySlowly(t *testing.T, pace batch.Pace) (stalled bool) {
	b := setUp(t)
	watch(t, b, pace)
	// The half of the list that arrives first is a sound problem, with the wrong answer.
	list := "From,To,Cost,Supply,Demand\nLeeds,Cork,9,5,5\nLeeds,Oslo,9,5,0\n"
	book := kit.Workbook(t, "May", kit.Costing(30))
	var finish []func()
	began := time.Now()
	for path, halves := range map[string][2]string{"in/a.csv": {list, "Ghent,Cork,2,5,5\n"}, "in/b.xlsx": {book[:900], book[900:]}} {
		file, err := os.Create(path)
		kit.Must(t, err)
		_, err = file.WriteString(halves[0])
		kit.Must(t, err)
		finish = append(finish, func() {
			_, err := file.WriteString(halves[1])
			kit.Must(t, errors.Join(err, file.Close()))
		})
	}
	drop(t, "in/c.csv", kit.Costing(40))
	awaitSummary(t, "c.csv", "|40|") // so the two have been quiet for as long as it takes to settle
	for _, f := range finish {
		f()
	}
	if time.Since(began) >= 30*pace.Settle { // which is what an open file is given
		return true
	}
	awaitSummary(t, "a.csv", "|10|")
	awaitSummary(t, "b.xlsx", "|30|")
	answers := slices.SortedFunc(slices.Values(awaitAnswers(t, b, 3)), func(a, b batch.Answer) int { return strings.Compare(a.File, b.File) })
	expect(t, answers, "a.csv 10", "b.xlsx/May 30", "c.csv 40")
	return false
}

func TestWatchExplainsAFileThatStaysCutShort(t *testing.T) {
	b := setUp(t, "in/a.xlsx", kit.Workbook(t, "May", kit.Costing(30))[:900])
	watch(t, b, brisk)
	awaitSummary(t, "a.xlsx")
	expect(t, awaitAnswers(t, b, 1), "a.xlsx error")
}

func TestWatchKeepsUpWithExcelsSaving(t *testing.T) {
	withGrowingPatience(t, time.Second, saveLikeExcel)
}

func saveLikeExcel(t *testing.T, pace batch.Pace) (stalled bool) {
	b := setUp(t, "in/a.xlsx", kit.Workbook(t, "May", kit.Costing(100)), "in/~$a.xlsx", "lock")
	saved := kit.Workbook(t, "May", kit.Costing(137))
	watch(t, b, pace)
	awaitSummary(t, "a.xlsx", "|100|")
	kit.Write(t, "in/5A3B0000", saved)
	began := time.Now()
	kit.Must(t, os.Rename("in/a.xlsx", "in/7C1D.tmp"))
	time.Sleep(2 * brisk.Poll) // gives the watch a chance to find the file missing
	kit.Must(t, os.Rename("in/5A3B0000", "in/a.xlsx"))
	if time.Since(began) >= pace.Settle {
		return true
	}
	kit.Must(t, os.Remove("in/7C1D.tmp"))
	awaitSummary(t, "a.xlsx", "|137|", "|37|")
	expect(t, awaitAnswers(t, b, 2), "a.xlsx/May 100", "a.xlsx/May 137")
	return false
}

func TestWatchIsNotHeldUpByALongProblem(t *testing.T) {
	b := setUp(t, "in/long.csv", kit.Endless)
	watch(t, b, brisk)
	drop(t, "in/short.csv", kit.Costing(10))
	awaitSummary(t, "short.csv", "|10|")
	drop(t, "in/long.csv", kit.Costing(20))
	awaitSummary(t, "long.csv", "|20|")
}

func TestWatchRecovers(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10))
	disk := holding("a.csv.report.xlsx")
	b.Disk = disk
	watch(t, b, brisk)
	awaitSummary(t, "a.csv", "Excel")
	disk.open.Store("")
	awaitSummary(t, "a.csv", "|10|")

	kit.Must(t, os.Rename("in", "unmounted"))
	b.Logged.Await(t, "cannot reach the folder")
	expectFiles(t, "out", "a.csv.report.xlsx", "summary.xlsx")
	kit.Must(t, os.Rename("unmounted", "in"))
	b.Logged.Await(t, "the folder is back")

	if os.Rename("out", "deleted") == nil { // which Windows does not allow
		awaitSummary(t, "a.csv", "|10|")
		expectFiles(t, "out", "a.csv.report.xlsx", "summary.xlsx")
	}
}

func TestWatchSeesAReplacementOfTheSameSizeAndDate(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(15))
	before, err := os.Stat("in/a.csv")
	kit.Must(t, err)
	watch(t, b, brisk)
	awaitSummary(t, "a.csv", "|15|")
	kit.Write(t, "new.csv", kit.Costing(17))
	kit.Must(t, errors.Join(os.Chtimes("new.csv", before.ModTime(), before.ModTime()), os.Rename("new.csv", "in/a.csv")))
	awaitSummary(t, "a.csv", "|17|")
}

func TestWatchKeepsTheReportsOfAnEmptiedFolder(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10))
	watch(t, b, brisk)
	awaitSummary(t, "a.csv", "|10|")
	kit.Must(t, os.Remove("in/a.csv"))
	awaitSummary(t, "a.csv", "no longer there")
	b.Logged.Await(t, "--prune")
	expectFiles(t, "out", "a.csv.report.xlsx", "summary.xlsx")
}
