package cluster

import (
	"bufio"
	"cmp"
	"context"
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
	mu     sync.Mutex
	buffer *bufio.Writer
	parts  *multipart.Writer
	count  int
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

func (b *bundle) close(manifest any) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	part, err := b.parts.CreateFormField(manifestPart)
	if err != nil {
		return err
	}
	return cmp.Or(json.NewEncoder(part).Encode(manifest), b.parts.Close(), b.buffer.Flush())
}

// send stores a bundle, which fill adds files to before it returns the manifest.
func send[Manifest any](ctx context.Context, bucket bucket, name string, fill func(*bundle) (Manifest, error)) error {
	reader, writer := io.Pipe()
	buffer := bufio.NewWriterSize(writer, bucket.chunkSize()) // each write becomes a message
	b := &bundle{buffer: buffer, parts: multipart.NewWriter(buffer)}
	stored := make(chan error, 1)
	go func() {
		meta := jetstream.ObjectMeta{Name: name, Description: b.parts.Boundary(), Opts: &jetstream.ObjectMetaOptions{ChunkSize: uint32(buffer.Size())}}
		_, err := bucket.Put(ctx, meta, reader)
		reader.CloseWithError(err)
		stored <- err
	}()
	manifest, err := fill(b)
	if err == nil {
		err = b.close(manifest)
	}
	writer.CloseWithError(err)
	return cmp.Or(err, <-stored)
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
