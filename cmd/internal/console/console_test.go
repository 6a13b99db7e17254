package console

import (
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/greyhaul/greyhaul/cmd/internal/batch"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
	"github.com/greyhaul/greyhaul/engine"
)

// show runs a quarter of a batch in twenty seconds, and returns what standard error showed.
func show(t *testing.T, style Style, terminal bool, quarter func(*Console)) string {
	var stdout, stderr kit.Buffer
	synctest.Test(t, func(*testing.T) {
		c := newConsole(&stdout, &stderr, style, terminal)
		defer c.Close()
		quarter(c)
		time.Sleep(20*time.Second + tick/2)
	})
	if stdout.String() != "" {
		t.Errorf("progress on standard output: %q", stdout.String())
	}
	return stderr.String()
}

func oneOfFourFiles(c *Console) {
	c.Expect(4, 400)
	c.Finish("a.csv", 100)
}

func TestATerminalGetsABarWithTheTimeLeft(t *testing.T) {
	shown := show(t, Style{}, true, oneOfFourFiles)
	frames := strings.Split(shown, "\r")
	if !kit.HasLine(strings.Join(frames, "\n"), "25%", "1 of 4 files, 1m0s left") || strings.TrimSpace(frames[len(frames)-2]) != "" {
		t.Errorf("no bar, or it was not erased: %q", shown[max(0, len(shown)-400):])
	}
}

func TestALoneFileShowsItsStage(t *testing.T) {
	shown := show(t, Style{}, true, func(c *Console) {
		c.Expect(1, 100)
		c.Stage("a.csv", "simulating", 250, 1000)
	})
	if !strings.Contains(shown, "a.csv: simulating, 1m0s left") {
		t.Errorf("%q", shown[max(0, len(shown)-400):])
	}
}

func TestALogGetsPlainLinesAndQuietGetsNone(t *testing.T) {
	if shown := show(t, Style{}, false, oneOfFourFiles); strings.Count(shown, "\n") != 1 || strings.ContainsAny(shown, "\r\x1b") ||
		!kit.HasLine(shown, "time=", "1 of 4 files", "percent=25", "left=45s") {
		t.Errorf("%q", shown)
	}
	if shown := show(t, Style{Quiet: true}, true, oneOfFourFiles); shown != "" {
		t.Errorf("%q", shown)
	}
}

func TestNoTimeLeftIsGuessedBeforeAnythingIsDone(t *testing.T) {
	if shown := show(t, Style{}, false, func(c *Console) { c.Expect(1, 100) }); !kit.HasLine(shown, "0 of 1 file", "left=unknown") {
		t.Errorf("%q", shown)
	}
}

func TestAnInterruptIsPlainOnATerminalAndLoggedElsewhere(t *testing.T) {
	for _, terminal := range []bool{true, false} {
		if shown := show(t, Style{}, terminal, (*Console).Interrupted); !strings.Contains(shown, "interrupted") || strings.Contains(shown, "time=") == terminal {
			t.Errorf("%q", shown)
		}
	}
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	var screen kit.Buffer
	c := newConsole(&screen, &screen, Style{LogFormat: "text"}, false)
	defer c.Close()
	kit.Must(t, c.Answer(batch.Answer{Path: "a\x1b[2J.xlsx", Outcome: job.Outcome{Sheet: "b\r\n", Status: engine.Optimal, Answer: "c\a"}}))
	if shown := screen.String(); strings.ContainsAny(shown, "\x1b\r\a") || strings.Count(shown, "\n") != 2 {
		t.Errorf("%q", shown)
	}
}

func TestTheBarStaysBelowTheAnswers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen kit.Buffer
		c := newConsole(&screen, &screen, Style{}, true)
		defer c.Close()
		oneOfFourFiles(c)
		time.Sleep(time.Second + tick/2)
		kit.Must(t, c.Answer(batch.Answer{Path: "a.csv", Outcome: job.Outcome{Status: engine.Optimal, Answer: "cost 1"}}))
		if _, below, _ := strings.Cut(screen.String(), " \ra.csv: cost 1\n"); !strings.Contains(below, "1 of 4 files") {
			t.Errorf("%q", screen.String())
		}
	})
}

func TestCountsAreWrittenLikeOtherNumbers(t *testing.T) {
	var stdout, stderr kit.Buffer
	c := New(&stdout, &stderr, Style{})
	defer c.Close()
	kit.Must(t, c.Conclude(batch.Tally{Problems: 47000, WithPlan: 45000, Unchanged: 3000, Missed: 1000, Summary: "summary.xlsx"}))
	if want := "\n47,000 problems, 2,000 without a plan, 3,000 unchanged; 1,000 files not reached. Summary: summary.xlsx\n"; stdout.String() != want {
		t.Errorf("%q", stdout.String())
	}
}

func TestProgressNamesTheFileThatHasTakenLongest(t *testing.T) {
	several := func(c *Console) {
		c.Expect(4, 400)
		c.Stage("quick.csv", "reading", 0, 1)
		c.Stage("north/the trucks of March.csv", "search", 0, 1)
		c.Stage("later.csv", "simulation", 1, 2)
		c.Finish("quick.csv", 100)
	}
	if shown := show(t, Style{}, false, several); !kit.HasLine(shown, "1 of 4 files; north/the trucks of March.csv: search", "percent=25") {
		t.Errorf("%q", shown)
	}
	shown := show(t, Style{}, true, several)
	for frame := range strings.SplitSeq(shown, "\r") {
		if len([]rune(frame)) >= 80 || !strings.Contains(shown, "March.csv: search") {
			t.Fatalf("%q", frame)
		}
	}
}

func TestAFailureIsLoggedOnlyIfNobodySeesItPrinted(t *testing.T) {
	failure := batch.Answer{Path: "bad.csv", Outcome: job.Outcome{Status: engine.Failed, Answer: "C2: no number"}}
	var stdout, stderr kit.Buffer
	seen := New(&stdout, &stderr, Style{})
	defer seen.Close()
	kit.Must(t, seen.Answer(failure))
	if !strings.Contains(stdout.String(), "C2") || stderr.String() != "" {
		t.Errorf("printed %q, and logged %q", stdout.String(), stderr.String())
	}

	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	kit.Must(t, err)
	defer null.Close()
	unseen := New(null, &stderr, Style{})
	defer unseen.Close()
	kit.Must(t, unseen.Answer(failure))
	if !kit.HasLine(stderr.String(), "WARN", "bad.csv", "C2") {
		t.Errorf("logged %q", stderr.String())
	}
}
