package cluster

import (
	"bufio"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"hash"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// bucket is a batch's object store.
type bucket struct {
	jetstream.ObjectStore
	js   jetstream.JetStream
	name string
}

func openBucket(ctx context.Context, js jetstream.JetStream, batch string) (bucket, error) {
	store, err := js.ObjectStore(ctx, bucketName(batch))
	return bucket{store, js, bucketName(batch)}, err
}

// The subjects and the description of an object are those of the object store's specification, so that the library can read it.
func (b bucket) chunkSubject(nuid string) string { return "$O." + b.name + ".C." + nuid }
func (b bucket) infoSubject(name string) string {
	return "$O." + b.name + ".M." + base64.URLEncoding.EncodeToString([]byte(name))
}

// put stores what write writes, or leaves nothing. The library's Put takes no notice of the server's
// max_payload, leaves its chunks behind when it is cancelled, and purges them when it fails: see purge.
func (b bucket) put(ctx context.Context, name, description string, write func(io.Writer) error) error {
	if _, err := b.GetInfo(ctx, name); err == nil {
		_ = b.discard(ctx, name)
	}
	size := 128 << 10
	if most := int(b.js.Conn().MaxPayload()); most > 0 {
		size = min(size, most)
	}
	info := &jetstream.ObjectInfo{ObjectMeta: jetstream.ObjectMeta{Name: name, Description: description}, Bucket: b.name, NUID: rand.Text()}
	chunks := &chunkWriter{ctx: ctx, bucket: b, info: info, size: size, sum: sha256.New()}
	buffer := bufio.NewWriterSize(chunks, size)
	err := write(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		info.Digest = jetstream.GetObjectDigestValue(chunks.sum)
		message := nats.NewMsg(b.infoSubject(name))
		message.Header.Set(jetstream.MsgRollup, jetstream.MsgRollupSubject)
		message.Data, _ = json.Marshal(info) // plain data, which cannot fail
		_, err = b.js.PublishMsg(ctx, message)
	}
	if err != nil && info.Chunks > 0 {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
		defer cancel()
		_ = b.purge(ctx, b.chunkSubject(info.NUID)) // or they go with the bucket
	}
	return err
}

// chunkWriter publishes an object's chunks, and counts them in its description.
type chunkWriter struct {
	ctx    context.Context
	bucket bucket
	info   *jetstream.ObjectInfo
	size   int
	sum    hash.Hash
}

func (w *chunkWriter) Write(p []byte) (n int, err error) {
	for chunk := range slices.Chunk(p, w.size) {
		w.info.Chunks++
		if _, err := w.bucket.js.Publish(w.ctx, w.bucket.chunkSubject(w.info.NUID), chunk); err != nil {
			return n, err
		}
		w.sum.Write(chunk)
		n, w.info.Size = n+len(chunk), w.info.Size+uint64(len(chunk))
	}
	return n, nil
}

// discard removes objects. The library's Delete first writes a marker, for which a full store has no room.
func (b bucket) discard(ctx context.Context, names ...string) error {
	var subjects []string
	for _, name := range names {
		if info, err := b.GetInfo(ctx, name); err == nil {
			subjects = append(subjects, b.infoSubject(name), b.chunkSubject(info.NUID))
		} else if !errors.Is(err, jetstream.ErrObjectNotFound) {
			return err
		}
	}
	return b.purge(ctx, subjects...)
}

// purge removes the messages of some subjects. Server 2.9.10 goes on counting purged messages
// against its store's limit until it restarts, so on a 2.9 server they are deleted one by one.
func (b bucket) purge(ctx context.Context, subjects ...string) error {
	stream, err := b.js.Stream(ctx, "OBJ_"+b.name)
	for i := 0; i < len(subjects) && err == nil; i++ {
		if strings.HasPrefix(b.js.Conn().ConnectedServerVersion(), "2.9.") {
			err = deleteAll(ctx, stream, subjects[i])
		} else {
			err = stream.Purge(ctx, jetstream.WithPurgeSubject(subjects[i]))
		}
	}
	return err
}

// deleteAll goes from first to last, since server 2.9.10 loses track of a subject whose last message is deleted.
func deleteAll(ctx context.Context, stream jetstream.Stream, subject string) error {
	var failed uint64
	for {
		message, err := stream.GetMsg(ctx, 1, jetstream.WithGetMsgSubject(subject))
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil
		}
		if err != nil {
			return err
		}
		// Another machine may remove it at this very moment, so only a second failure counts.
		if err := stream.DeleteMsg(ctx, message.Sequence); err != nil {
			if failed == message.Sequence {
				return err
			}
			failed = message.Sequence
		}
	}
}
