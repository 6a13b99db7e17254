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

// handle answers one order. Bad input has an answer like any other, so only
// trouble with the server or the death of this worker leads to another attempt.
func (w *worker) handle(ctx context.Context, message jetstream.Msg) {
	var o order
	delivery, err := message.Metadata()
	if err = errors.Join(err, json.Unmarshal(message.Data(), &o)); err != nil {
		w.log.Warn("dropped a message that is no job", "reason", err)
		_ = message.Ack()
		return
	}
	start, stop := time.Now(), w.keepAlive(message)
	err = w.answer(ctx, &o, delivery)
	stop()

	// A lost acknowledgement only brings the order back, to find its result stored.
	switch {
	case err == nil:
		_ = message.Ack()
		_ = w.js.Conn().Publish(doneSubject(o.Batch), []byte(o.ID))
		w.log.Info("answered", "file", o.Name, "batch", o.Batch, "attempt", delivery.NumDelivered, "took", since(start))
	case ctx.Err() != nil:
		_ = message.Nak()
	case errors.Is(err, jetstream.ErrBucketNotFound), errors.Is(err, jetstream.ErrObjectNotFound), delivery.NumDelivered > mostAttempts:
		_ = message.Ack() // the client queues it again if it still wants it
	default:
		if !w.js.Conn().IsConnected() { // for which the library blames its buffer
			err = errors.New("the NATS server is away")
		}
		w.log.Warn("gave a job back", "file", o.Name, "batch", o.Batch, "reason", err)
		_ = message.NakWithDelay(w.server.timing().poll)
	}
}

// answer sees to it that the job's result is stored.
func (w *worker) answer(ctx context.Context, o *order, delivery *jetstream.MsgMetadata) error {
	bucket, err := w.js.ObjectStore(ctx, bucketName(o.Batch))
	if err != nil {
		return err
	}
	if _, err := bucket.GetInfo(ctx, o.result()); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	var refused error
	if o.Version != w.self.Version {
		refused = errors.New(refusal(w.self, o.Version))
	} else if delivery.NumDelivered > mostAttempts {
		refused = fmt.Errorf("workers took it %d times and never answered; it may need more memory than they have", mostAttempts)
	}
	if refused != nil {
		return send(ctx, bucket, o.result(), func(p *parcel) ([]job.Product, error) { return job.Fail(o.Name, refused, p) })
	}

	files, err := fetch(ctx, bucket, o.input())
	if err != nil {
		return err
	}
	work := job.Job{Name: o.Name, Size: o.Size, Options: o.Options, Load: handOver(files),
		Workers: job.Share(cap(w.slots), len(w.slots)+int(delivery.NumPending))}
	solve := w.pool.Solve
	if delivery.NumDelivered > 1 { // if it kills workers, it must not take other jobs with it each time
		solve = w.pool.SolveAlone
	}
	return send(ctx, bucket, o.result(), func(p *parcel) ([]job.Product, error) { return solve(ctx, work, p) })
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

// handOver returns a job's Load that keeps no hold on the files, so that they are freed once read.
func handOver(files []importer.File) func() ([]importer.File, error) {
	return func() (loaded []importer.File, _ error) {
		loaded, files = files, nil
		return loaded, nil
	}
}
