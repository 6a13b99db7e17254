//go:build unix

package child

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestWhatAChildStartedEndsWithIt(t *testing.T) {
	t.Parallel()
	fifo := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(fifo, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	ended, pool := make(chan error), newPool(t, 1, 0)
	go func() {
		_, err := pool.Solve(ctx, jobOf("read start:"+fifo), &memoryStore{})
		ended <- err
	}()
	held, err := os.Open(fifo)
	if err != nil {
		t.Fatal(err)
	}
	defer held.Close()
	first := make([]byte, 1)
	_, _ = held.Read(first)
	cancel()
	rest, _ := io.ReadAll(held) // which ends when the program does
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	temp := strings.TrimSpace(string(first) + string(rest))
	if _, err := os.Stat(temp); !strings.Contains(temp, "greyhaul-") || err == nil {
		t.Errorf("its temporary folder %q is left", temp)
	}
}
