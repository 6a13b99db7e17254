package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"io"
	"mime/multipart"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A bundle is one object that holds several files and then a manifest in JSON, which refers to
// them by number. Being one object it has one checksum, and it streams at both ends.
// No name in it is ever used as a path.
type bundle struct {
	mu    sync.Mutex
	parts *multipart.Writer
	count int
}

const manifestPart = "manifest"

// Save adds a file. It makes a bundle a job.Store.
func (b *bundle) Save(write func(io.Writer) error) (string, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	id := strconv.Itoa(b.count)
	b.count++
	part, err := b.parts.CreateFormField(id)
	if err != nil {
		return "", err
	}
	return id, write(part)
}

// send stores a bundle, which fill adds files to before it returns the manifest.
func send[Manifest any](ctx context.Context, bucket bucket, name string, fill func(*bundle) (Manifest, error)) error {
	boundary := rand.Text()
	return bucket.put(ctx, name, boundary, func(w io.Writer) error {
		b := &bundle{parts: multipart.NewWriter(w)}
		if err := b.parts.SetBoundary(boundary); err != nil {
			return err
		}
		manifest, err := fill(b)
		if err != nil {
			return err
		}
		part, err := b.parts.CreateFormField(manifestPart)
		if err != nil {
			return err
		}
		return cmp.Or(json.NewEncoder(part).Encode(manifest), b.parts.Close())
	})
}

// receive passes each file of a bundle to take, and returns the manifest once the whole has passed its checksum.
func receive[Manifest any](ctx context.Context, bucket bucket, info *jetstream.ObjectInfo,
	take func(id string, content io.Reader) error) (manifest Manifest, err error) {
	const slowestBytesPerSecond = 100 << 10
	ctx, cancel := context.WithTimeout(ctx, time.Duration(15+info.Size/slowestBytesPerSecond)*time.Second)
	defer cancel()
	object, err := bucket.Get(ctx, info.Name)
	if err != nil {
		return manifest, err
	}
	// The library's Read heeds only the deadline, so the copy is left behind if ctx ends first.
	content, copied := io.Pipe()
	defer content.Close()
	context.AfterFunc(ctx, func() { copied.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(copied, object)
		copied.CloseWithError(err)
		_ = object.Close()
	}()

	parts := multipart.NewReader(content, info.Description)
	for {
		part, err := parts.NextRawPart()
		if err != nil {
			return manifest, err
		}
		if part.FormName() == manifestPart {
			err = json.NewDecoder(part).Decode(&manifest)
			_, rest := io.Copy(io.Discard, content)
			return manifest, cmp.Or(err, rest)
		}
		if err := take(part.FormName(), part); err != nil {
			return manifest, err
		}
	}
}
