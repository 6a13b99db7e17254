package child

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	watchInterval = 20 * time.Millisecond
	// garbageAllowance is how much garbage a child gathers before it collects.
	garbageAllowance = 32 << 20
	// memoryStep is the precision with which a child reports its memory. Small jobs stay below the first step.
	memoryStep = 64 << 20
)

// DefaultMemory returns half of what the machine has, or of what its container may use.
func DefaultMemory() int64 {
	const unknown = 8 << 30
	total, err := memlimit.FromSystem()
	if err != nil {
		total = unknown
	}
	if container, err := memlimit.FromCgroup(); err == nil && container > 0 {
		total = min(total, container)
	}
	return int64(total / 2)
}

// watchdog runs in a child while it has a job. It tells the parent of the memory in use, and
// ends the process if that passes the limit or the parent is gone. Go's own count works on
// every system, and shows a huge allocation before the system has had to provide it.
type watchdog struct {
	out     *frameWriter
	ballast int64
	ticker  *time.Ticker

	mu              sync.Mutex
	limit, reported int64
	samples         []metrics.Sample
}

func newWatchdog(out *frameWriter, parent int) *watchdog {
	TuneGC(garbageAllowance)
	w := &watchdog{out: out, ballast: int64(len(ballast)) * ballastPiece, ticker: time.NewTicker(time.Hour),
		samples: []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}}
	w.ticker.Stop()
	go func() {
		for range w.ticker.C {
			if isOrphanOf(parent) {
				quit()
			}
			if !w.withinLimit() {
				os.Exit(exitOverMemory) // at once: the pipe may be busy, and the parent ends what this process started
			}
		}
	}()
	return w
}

func (w *watchdog) start(limit int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if limit != w.limit && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(w.ballast + limit/10*9) // so that garbage is collected before it counts
	}
	w.limit = limit
	w.ticker.Reset(watchInterval)
}

// stop hands a large job's memory back to the system.
func (w *watchdog) stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.ticker.Stop()
	if w.reported > 0 {
		debug.FreeOSMemory()
	}
	w.reported = 0
}

// withinLimit also reports any large change to the parent.
func (w *watchdog) withinLimit() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	used := w.used()
	if used > w.limit && used < w.limit+w.limit/4+garbageAllowance {
		runtime.GC()
		used = w.used()
	}
	if used > w.limit {
		return false
	}
	if steps := used / memoryStep * memoryStep; steps != w.reported {
		w.reported = steps
		go w.out.send(memoryFrame, steps) // a full pipe must not hold up the next check
	}
	return true
}

func (w *watchdog) used() int64 {
	metrics.Read(w.samples)
	return int64(w.samples[0].Value.Uint64()-w.samples[1].Value.Uint64()-w.samples[2].Value.Uint64()) - w.ballast
}
