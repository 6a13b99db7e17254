package job

import (
	"context"
	"path/filepath"
	"runtime/debug"
	"strings"

	"golang.org/x/sync/semaphore"
)

// Jobs run side by side while their estimates fit in this much memory. A larger one runs alone.
const memoryBudget = 1 << 30

// Memory needed for each byte of a file, from dense tables of short numbers, which need the most.
const (
	memoryPerTextByte     = 25
	memoryPerWorkbookByte = 120
)

// Pool runs jobs on this machine, so many at a time and within a budget of memory.
type Pool struct {
	size          int
	slots, memory *semaphore.Weighted
}

// NewPool returns a pool that runs up to size jobs at once.
func NewPool(size int) *Pool {
	return &Pool{size, semaphore.NewWeighted(int64(size)), semaphore.NewWeighted(memoryBudget)}
}

// Window returns how many jobs to offer at once: enough that no processor idles while reports go to disk.
func (p *Pool) Window() int { return 2 * p.size }

// Solve waits for room, and runs the job.
func (p *Pool) Solve(ctx context.Context, job Job, store Store) ([]Product, error) {
	return p.solve(ctx, job, store, estimateMemory(job))
}

// SolveAlone runs the job with no other beside it.
func (p *Pool) SolveAlone(ctx context.Context, job Job, store Store) ([]Product, error) {
	return p.solve(ctx, job, store, memoryBudget)
}

func (p *Pool) solve(ctx context.Context, job Job, store Store, memory int64) ([]Product, error) {
	if err := p.memory.Acquire(ctx, memory); err != nil {
		return nil, err
	}
	defer p.memory.Release(memory)
	if err := p.slots.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer p.slots.Release(1)
	// A job that keeps others out gets their processors.
	job.Workers = max(job.Workers, int(int64(p.size)*memory/memoryBudget))
	if memory > memoryBudget/4 {
		defer debug.FreeOSMemory()
	}
	return Run(ctx, job, store)
}

func estimateMemory(job Job) int64 {
	perByte := int64(memoryPerTextByte)
	if IsWorkbook(job.Name) {
		perByte = memoryPerWorkbookByte
	}
	return min(memoryBudget, (job.Size+1)*perByte)
}

// IsWorkbook reports whether a file is named like an Excel workbook.
func IsWorkbook(name string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Ext(name)), ".xls")
}
