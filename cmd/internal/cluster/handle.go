package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/importer"
)

// handle answers one request. Bad input has an answer like any other, so only
// trouble with the server or the death of this worker leads to another attempt.
func (w *worker) handle(ctx context.Context, message jetstream.Msg) {
	var r request
	delivery, err := message.Metadata()
	if err = errors.Join(err, json.Unmarshal(message.Data(), &r)); err != nil {
		w.log.Warn("dropped a message that is no job", "reason", err)
		_ = message.Ack()
		return
	}
	start, stop := time.Now(), w.keepAlive(message)
	err = w.answer(ctx, &r, delivery)
	stop()

	// A lost acknowledgement only brings the request back, to find its result stored.
	switch {
	case err == nil:
		_ = message.Ack()
		_ = w.js.Conn().Publish(doneSubject(r.Batch), []byte(r.ID))
		w.log.Info("answered", "file", r.Name, "batch", r.Batch, "attempt", delivery.NumDelivered, "took", since(start))
	case ctx.Err() != nil:
		_ = message.Nak()
	case errors.Is(err, jetstream.ErrBucketNotFound), errors.Is(err, jetstream.ErrObjectNotFound), delivery.NumDelivered > mostAttempts:
		_ = message.Ack() // the client queues it again if it still wants it
	default:
		if !w.js.Conn().IsConnected() { // for which the library blames its buffer
			err = errors.New("the NATS server is away")
		}
		w.log.Warn("gave a job back", "file", r.Name, "batch", r.Batch, "reason", err)
		_ = message.NakWithDelay(w.server.timing().poll)
	}
}

// answer sees to it that the job's result is stored.
func (w *worker) answer(ctx context.Context, r *request, delivery *jetstream.MsgMetadata) error {
	bucket, err := w.js.ObjectStore(ctx, bucketName(r.Batch))
	if err != nil {
		return err
	}
	if _, err := bucket.GetInfo(ctx, r.result()); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	var refused error
	if r.Version != w.self.Version {
		refused = errors.New(refusal(w.self, r.Version))
	} else if delivery.NumDelivered > mostAttempts {
		refused = fmt.Errorf("workers took it %d times and never answered; it may need more memory than they have", mostAttempts)
	}
	if refused != nil {
		return send(ctx, bucket, r.result(), func(b *bundle) ([]job.Product, error) { return job.Fail(r.Name, refused, b) })
	}

	files, err := fetch(ctx, bucket, r.input())
	if err != nil {
		return err
	}
	r.Options.CBC = w.cbc
	work := job.Job{Name: r.Name, Size: r.Size, Options: r.Options, Load: func() ([]importer.File, error) { return files, nil },
		Workers: job.Share(cap(w.slots), len(w.slots)+int(delivery.NumPending))}
	solve := w.pool.Solve
	if delivery.NumDelivered > 1 { // if it kills workers, it must not take other jobs with it each time
		solve = w.pool.SolveAlone
	}
	return send(ctx, bucket, r.result(), func(b *bundle) ([]job.Product, error) { return solve(ctx, work, b) })
}

func fetch(ctx context.Context, bucket jetstream.ObjectStore, name string) ([]importer.File, error) {
	info, err := bucket.GetInfo(ctx, name)
	if err != nil {
		return nil, err
	}
	var files []importer.File
	names, err := receive[[]string](ctx, bucket, info, func(_ string, content io.Reader) error {
		data, err := io.ReadAll(content)
		files = append(files, importer.File{Data: data})
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(names) != len(files) || len(files) == 0 {
		return nil, errors.New("the job's files are incomplete")
	}
	for i := range files {
		files[i].Name = names[i]
	}
	return files, nil
}
