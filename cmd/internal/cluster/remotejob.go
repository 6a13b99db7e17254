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

// mostRetries is how often a server that is there may fail or lose one job before the job counts as failed.
const mostRetries = 10

// Solve has a worker run the job, and saves its files to the store.
func (c *Client) Solve(parent context.Context, work job.Job, store job.Store) ([]job.Product, error) {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	defer context.AfterFunc(c.alive, func() { cancel(context.Cause(c.alive)) })()
	size := min(work.Size, mostQueuedBytes)
	if c.queuedBytes.Acquire(ctx, size) != nil {
		return nil, context.Cause(ctx)
	}
	defer c.queuedBytes.Release(size)

	j := &remoteJob{Client: c, work: work, store: store, news: make(chan struct{}, 1), unlisten: func() {}}
	defer func() { j.unlisten() }()
	for {
		products, err := j.advance(ctx)
		if products != nil {
			return products, nil
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if _, ok := errors.AsType[job.StoreError](err); ok {
			return nil, err
		}
		if local, ok := errors.AsType[localError](err); ok {
			return job.Fail(work.Name, local.error, store)
		}
		if err != nil && c.js.Conn().IsConnected() {
			if j.retries++; j.retries > mostRetries {
				return job.Fail(work.Name, fmt.Errorf("could not be solved through the NATS server: %w", err), store)
			}
			_, _, _ = c.provide(ctx) // the server may have come back empty; if this fails, so does the next try
		}
		select {
		case <-ctx.Done():
		case <-j.news:
		case <-time.After(c.server.timing().poll):
		}
	}
}

// remoteJob is one job on its way to a worker and back.
type remoteJob struct {
	*Client
	work     job.Job
	store    job.Store
	request  *request // nil until the files are loaded
	news     chan struct{}
	unlisten func()
	retries  int
}

// localError is a failure on this machine, which trying again will not mend.
type localError struct{ error }

var errLost = errors.New("the server lost the job")

// advance takes whatever step is due. It returns nothing while the job is in the queue.
func (j *remoteJob) advance(ctx context.Context) ([]job.Product, error) {
	room := min(max(j.work.Size, mostLoadedBytes/mostTransfers), mostLoadedBytes)
	if err := j.loadedBytes.Acquire(ctx, room); err != nil {
		return nil, err
	}
	defer j.loadedBytes.Release(room)
	var files []importer.File
	if j.request == nil {
		var err error
		if files, err = j.load(); err != nil {
			return nil, localError{err}
		}
	}
	// A worker stores the result before the request leaves the queue, so in this order neither is missed.
	_, queueErr := j.queue.GetLastMsgForSubject(ctx, j.request.subject())
	result, err := j.bucket.GetInfo(ctx, j.request.result())
	switch {
	case err == nil:
		return j.collect(ctx, result)
	case !errors.Is(err, jetstream.ErrObjectNotFound):
		return nil, err
	case !errors.Is(queueErr, jetstream.ErrMsgNotFound):
		return nil, queueErr
	case files == nil:
		j.request = nil // the files are loaded afresh, since they may have changed
		return nil, errLost
	}
	return nil, j.submit(ctx, files)
}

// load names the job by its content, so that a later run finds it again.
func (j *remoteJob) load() ([]importer.File, error) {
	files, err := j.work.Load()
	if err != nil {
		return nil, err
	}
	options := j.work.Options
	id := digest(fmt.Sprintln(j.work.Key, job.FingerprintOf(files, options), options.JSON, options.Timeout))
	j.request = &request{Version: j.server.self().Version, Batch: j.batch, ID: id, Name: j.work.Name, Size: j.work.Size, Options: options}
	j.unlisten()
	j.unlisten = j.listen(id, j.news)
	return files, nil
}

func (j *remoteJob) submit(ctx context.Context, files []importer.File) error {
	err := send(ctx, j.bucket, j.request.input(), func(b *bundle) (names []string, err error) {
		for _, file := range files {
			names = append(names, file.Name)
			if _, err := b.Save(func(w io.Writer) error { _, err := w.Write(file.Data); return err }); err != nil {
				return nil, err
			}
		}
		return names, nil
	})
	if err == nil {
		message, _ := json.Marshal(j.request) // plain data, which cannot fail
		_, err = j.js.Publish(ctx, j.request.subject(), message)
	}
	if err != nil {
		j.request = nil
	}
	return err
}

func (j *remoteJob) collect(ctx context.Context, result *jetstream.ObjectInfo) ([]job.Product, error) {
	saved := map[string]string{}
	products, err := receive[[]job.Product](ctx, j.bucket, result, func(id string, content io.Reader) (err error) {
		saved[id], err = j.store.Save(func(w io.Writer) error { _, err := io.Copy(w, content); return err })
		return err
	})
	if err != nil {
		return nil, err
	}
	if !relink(products, saved, j.work.Options) {
		return nil, localError{errors.New("the worker's answer is incomplete")}
	}
	// What cannot be deleted now goes with the bucket.
	_ = j.bucket.Delete(ctx, j.request.input())
	_ = j.bucket.Delete(ctx, j.request.result())
	return products, nil
}

// relink changes the bundle's ids into the store's, and reports whether every file is there.
func relink(products []job.Product, saved map[string]string, options job.Options) bool {
	whole := len(products) > 0
	for i := range products {
		product := &products[i]
		whole = product.Relink(saved) && whole && (product.JSON != "" || !options.JSON || !product.NeedsJSON()) &&
			(product.Shipments != "" || !options.CSV || !product.Status.HasPlan())
	}
	return whole
}
