package job

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"
)

// guarded does some work so that its panic or its overrun becomes an error. It returns
// when the time is up or ctx ends, even if the work takes longer to notice.
func guarded[T any](ctx context.Context, timeout time.Duration, work func(context.Context) (T, error)) (T, error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, timeout,
			fmt.Errorf("stopped at the time limit of %v: raise it with --timeout", timeout))
		defer cancel()
	}
	type ending struct {
		value T
		err   error
	}
	done := make(chan ending, 1)
	go func() {
		defer func() {
			if fault := recover(); fault != nil {
				done <- ending{err: fmt.Errorf("a fault in greyhaul, not in your file; please report it: %v (in %s)", fault, panicSite())}
			}
		}()
		value, err := work(ctx)
		done <- ending{value, err}
	}()
	select {
	case end := <-done:
		if ctx.Err() == nil {
			return end.value, end.err
		}
	case <-ctx.Done():
	}
	var none T
	return none, context.Cause(ctx)
}

// boundStore takes nothing more once ctx has ended, which stops the writing of reports that nobody waits for.
type boundStore struct {
	ctx   context.Context
	store Store
}

func (s boundStore) Save(write func(io.Writer) error) (string, error) {
	if err := s.ctx.Err(); err != nil {
		return "", err
	}
	return s.store.Save(func(w io.Writer) error { return write(boundWriter{s.ctx, w}) })
}

type boundWriter struct {
	ctx context.Context
	to  io.Writer
}

func (w boundWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.to.Write(p)
}

// panicSite names the function that raised the panic being recovered.
func panicSite() string {
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s, line %d", frame.Function[strings.LastIndex(frame.Function, "/")+1:], frame.Line)
		}
	}
}
