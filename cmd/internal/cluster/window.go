package cluster

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/semaphore"
)

// window limits how many of a batch's jobs are on the server. Like TCP's congestion window, it halves
// when the server's store is full and grows slowly while all goes well. Jobs enter in the order in which they ask.
type window struct {
	turn, room *semaphore.Weighted

	mu     sync.Mutex
	size   float64
	inside int
	// refusals counts the jobs in a row that found the store full while they were alone on it.
	refusals int
}

// wholeWindow is the room that the jobs divide among them.
const wholeWindow = mostQueuedJobs << 10

func newWindow() *window {
	return &window{turn: semaphore.NewWeighted(1), room: semaphore.NewWeighted(wholeWindow), size: mostQueuedJobs}
}

// enter waits for a place. The function that it returns gives the place up, is told whether
// the store was full, and reports whether there is any point in going on.
func (w *window) enter(ctx context.Context) (leave func(full bool) bool, err error) {
	if err := w.turn.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer w.turn.Release(1)
	w.mu.Lock()
	share := wholeWindow / int64(w.size)
	w.mu.Unlock()
	if err := w.room.Acquire(ctx, share); err != nil {
		return nil, err
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.inside++
	return func(full bool) bool {
		w.mu.Lock()
		defer w.mu.Unlock()
		switch {
		case !full:
			w.size, w.refusals = min(w.size+1/w.size/2, mostQueuedJobs), 0
		case share == wholeWindow:
			w.size = 1
			w.refusals++
		default:
			w.size = max(1, min(w.size, float64(w.inside/2)))
		}
		w.inside--
		w.room.Release(share)
		return w.refusals <= mostRefusals
	}, nil
}

// mostRefusals gives other batches a moment to make room.
const mostRefusals = 5

var errFull = errors.New("the worker found no room for the result")

// isFull reports whether the server refused a message for lack of room.
func isFull(err error) bool {
	const accountLimit, serverLimit, storageLimit, streamLimit = 10002, 10023, 10047, 10077
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return errors.Is(err, errFull) ||
		(ok && slices.Contains([]jetstream.ErrorCode{accountLimit, serverLimit, storageLimit, streamLimit}, refusal.ErrorCode))
}
