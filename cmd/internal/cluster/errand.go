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

// mostSetbacks is how often a server that is there may fail or lose one job before the job counts as failed.
const mostSetbacks = 10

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

	e := &errand{Client: c, work: work, store: store, news: make(chan struct{}, 1), unlisten: func() {}}
	defer func() { e.unlisten() }()
	for {
		products, err := e.advance(ctx)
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
			if e.setbacks++; e.setbacks > mostSetbacks {
				return job.Fail(work.Name, fmt.Errorf("could not be solved through the NATS server: %w", err), store)
			}
			_, _, _ = c.provide(ctx) // the server may have come back empty; if this fails, so does the next try
		}
		select {
		case <-ctx.Done():
		case <-e.news:
		case <-time.After(c.server.timing().poll):
		}
	}
}

// errand is one job on its way to a worker and back.
type errand struct {
	*Client
	work     job.Job
	store    job.Store
	order    *order // nil until the files are loaded
	news     chan struct{}
	unlisten func()
	setbacks int
}

// localError is a failure on this machine, which trying again will not mend.
type localError struct{ error }

var errLost = errors.New("the server lost the job")

// advance takes whatever step is due. It returns nothing while the job is in the queue.
func (e *errand) advance(ctx context.Context) ([]job.Product, error) {
	room := min(max(e.work.Size, mostLoadedBytes/mostTransfers), mostLoadedBytes)
	if err := e.loadedBytes.Acquire(ctx, room); err != nil {
		return nil, err
	}
	defer e.loadedBytes.Release(room)
	var files []importer.File
	if e.order == nil {
		var err error
		if files, err = e.load(); err != nil {
			return nil, localError{err}
		}
	}
	// A worker stores the result before the order leaves the queue, so in this order neither is missed.
	_, queueErr := e.queue.GetLastMsgForSubject(ctx, e.order.subject())
	result, err := e.bucket.GetInfo(ctx, e.order.result())
	switch {
	case err == nil:
		return e.collect(ctx, result)
	case !errors.Is(err, jetstream.ErrObjectNotFound):
		return nil, err
	case !errors.Is(queueErr, jetstream.ErrMsgNotFound):
		return nil, queueErr
	case files == nil:
		e.order = nil // the files are loaded afresh, since they may have changed
		return nil, errLost
	}
	return nil, e.submit(ctx, files)
}

// load names the job by its content, so that a later run finds it again.
func (e *errand) load() ([]importer.File, error) {
	files, err := e.work.Load()
	if err != nil {
		return nil, err
	}
	options := e.work.Options
	id := digest(fmt.Sprintln(e.work.Key, job.FingerprintOf(files, options), options.JSON, options.Timeout))
	e.order = &order{Version: e.server.self().Version, Batch: e.batch, ID: id, Name: e.work.Name, Size: e.work.Size, Options: options}
	e.unlisten()
	e.unlisten = e.listen(id, e.news)
	return files, nil
}

func (e *errand) submit(ctx context.Context, files []importer.File) error {
	err := send(ctx, e.bucket, e.order.input(), func(p *parcel) (names []string, err error) {
		for _, file := range files {
			names = append(names, file.Name)
			if _, err := p.Save(func(w io.Writer) error { _, err := w.Write(file.Data); return err }); err != nil {
				return nil, err
			}
		}
		return names, nil
	})
	if err == nil {
		message, _ := json.Marshal(e.order) // plain data, which cannot fail
		_, err = e.js.Publish(ctx, e.order.subject(), message)
	}
	if err != nil {
		e.order = nil
	}
	return err
}

func (e *errand) collect(ctx context.Context, result *jetstream.ObjectInfo) ([]job.Product, error) {
	saved := map[string]string{}
	products, err := receive[[]job.Product](ctx, e.bucket, result, func(id string, content io.Reader) (err error) {
		saved[id], err = e.store.Save(func(w io.Writer) error { _, err := io.Copy(w, content); return err })
		return err
	})
	if err != nil {
		return nil, err
	}
	if !relink(products, saved, e.work.Options) {
		return nil, localError{errors.New("the worker's answer is incomplete")}
	}
	// What cannot be deleted now goes with the bucket.
	_ = e.bucket.Delete(ctx, e.order.input())
	_ = e.bucket.Delete(ctx, e.order.result())
	return products, nil
}

// relink changes the parcel's ids into the store's, and reports whether every file is there.
func relink(products []job.Product, saved map[string]string, options job.Options) bool {
	whole := len(products) > 0
	link := func(id *string) {
		*id = saved[*id]
		whole = whole && *id != ""
	}
	for i := range products {
		product := &products[i]
		link(&product.Workbook)
		if product.JSON != "" || (options.JSON && product.NeedsJSON()) {
			link(&product.JSON)
		}
		for t := range product.Tables {
			link(&product.Tables[t].ID)
		}
	}
	return whole
}
