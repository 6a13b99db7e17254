package cluster

import (
	"context"
	"encoding/base64"
	"errors"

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

// chunkSize stays within the server's max_payload, of which the library takes no notice.
func (b bucket) chunkSize() int {
	const usual = 128 << 10
	if most := int(b.js.Conn().MaxPayload()); most > 0 && most < usual+usual/8 {
		return most - most/8
	}
	return usual
}

// discard purges objects from the store's stream, by the subjects that the object store's specification
// gives them. The library's Delete first writes a marker, for which a full store has no room.
func (b bucket) discard(ctx context.Context, names ...string) error {
	stream, err := b.js.Stream(ctx, "OBJ_"+b.name)
	if err != nil {
		return err
	}
	for _, name := range names {
		info, err := b.GetInfo(ctx, name)
		if errors.Is(err, jetstream.ErrObjectNotFound) {
			continue
		}
		if err != nil {
			return err
		}
		for _, subject := range []string{".M." + base64.URLEncoding.EncodeToString([]byte(name)), ".C." + info.NUID} {
			if err := stream.Purge(ctx, jetstream.WithPurgeSubject("$O."+b.name+subject)); err != nil {
				return err
			}
		}
	}
	return nil
}
