package job

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/importer"
)

const table = ",Cork,Oslo,Supply\nLeeds,3..5,9,1\nGhent,8,1,1\nDemand,1,1,\n"

func jobOf(content string, settings ...engine.Setting) Job {
	return Job{Name: "a.csv", Options: Options{Settings: settings},
		Load: func() ([]importer.File, error) { return []importer.File{{Name: "a.csv", Data: []byte(content)}}, nil }}
}

// sink is a store that keeps nothing, and may panic once.
type sink struct{ panics atomic.Bool }

func (s *sink) Save(write func(io.Writer) error) (string, error) {
	if s.panics.Swap(false) {
		panic("boom")
	}
	return "id", write(io.Discard)
}

func runOne(t *testing.T, job Job, store Store) Product {
	t.Helper()
	products, err := Run(t.Context(), job, store)
	if err != nil || len(products) != 1 {
		t.Fatal(products, err)
	}
	return products[0]
}

func TestAPanicBecomesAnError(t *testing.T) {
	whileReading, whileWriting := jobOf(table), &sink{}
	whileReading.Load = func() ([]importer.File, error) { panic("boom") }
	whileWriting.panics.Store(true)
	for _, product := range []Product{runOne(t, whileReading, &sink{}), runOne(t, jobOf(table), whileWriting)} {
		if product.Status != engine.Failed || !product.Transient || product.Workbook == "" ||
			!strings.Contains(product.Errors[0].Message, "boom (in job.") {
			t.Errorf("%+v", product)
		}
	}
}

func TestWorkThatIgnoresItsTimeLimitIsLeftBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stuck := make(chan struct{})
		defer close(stuck)
		_, err := guarded(t.Context(), time.Minute, func(context.Context) (int, error) { <-stuck; return 0, nil })
		if err == nil || !strings.Contains(err.Error(), "1m0s: raise it with --timeout") {
			t.Error(err)
		}
	})
}

func TestASheetsSettingsWinOverFlags(t *testing.T) {
	maximize := engine.Setting{Name: "maximize", Value: "yes"}
	if total := runOne(t, jobOf(table, maximize), &sink{}).Row.Total; total[0] != 17 {
		t.Errorf("by flag: %v", total)
	}
	if total := runOne(t, jobOf(table+"\nmaximize,no\n", maximize), &sink{}).Row.Total; total[0] != 4 {
		t.Errorf("by sheet: %v", total)
	}
}

func TestLargeJobsDoNotMeetInThePool(t *testing.T) {
	const third = memoryBudget / memoryPerTextByte / 3
	for size, want := range map[int64]int64{100: 4, third - 1: 3, 2 * third: 1, 100 * third: 1} {
		synctest.Test(t, func(t *testing.T) {
			pool, release := NewPool(4), make(chan struct{})
			var loading atomic.Int64
			var all sync.WaitGroup
			for range 6 {
				job := Job{Name: "a.csv", Size: size, Load: func() ([]importer.File, error) {
					loading.Add(1)
					<-release
					return nil, errors.New("enough")
				}}
				all.Go(func() { _, _ = pool.Solve(t.Context(), job, refuser{}) })
			}
			synctest.Wait()
			if got := loading.Load(); got != want {
				t.Errorf("%d jobs of %d bytes run at once, want %d", got, size, want)
			}
			close(release)
			all.Wait()
		})
	}
}

type refuser struct{}

func (refuser) Save(func(io.Writer) error) (string, error) { return "", io.ErrClosedPipe }

func TestShare(t *testing.T) {
	for unfinished, want := range map[int]int{1: 8, 4: 8, 16: 2, 1000: 1} {
		if got := Share(8, unfinished); got != want {
			t.Errorf("%d unfinished: got %d, want %d", unfinished, got, want)
		}
	}
}

// dawdler is a store that takes a minute to begin its first file, and counts that file's bytes.
type dawdler struct{ files, late atomic.Int64 }

func (d *dawdler) Save(write func(io.Writer) error) (string, error) {
	if d.files.Add(1) > 1 {
		return "id", write(io.Discard)
	}
	time.Sleep(time.Minute)
	var content strings.Builder
	err := write(&content)
	d.late.Add(int64(content.Len()))
	return "id", err
}

func TestWritingStopsAtTheTimeLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		job, store := jobOf(table, engine.Setting{Name: "draws", Value: "0"}), &dawdler{}
		job.Options.Timeout, job.Options.CSV = time.Second, true
		product := runOne(t, job, store)
		time.Sleep(time.Hour)
		if files, late := store.files.Load(), store.late.Load(); product.Status != engine.Failed || files != 2 || late > 0 {
			t.Errorf("%s, with %d files begun and %d bytes written too late", product.Status, files, late)
		}
	})
}
