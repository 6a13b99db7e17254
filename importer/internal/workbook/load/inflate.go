package load

import (
	"io"
	"io/fs"
	"sync"

	"github.com/klauspost/compress/flate"
)

// inflaters holds idle decompressors, whose windows are larger than the whole of a small workbook.
var inflaters sync.Pool

// inflater unpacks one part, and gives up its decompressor when it is closed.
type inflater struct{ stream io.ReadCloser }

func inflate(packed io.Reader) io.ReadCloser {
	if idle, ok := inflaters.Get().(io.ReadCloser); ok && idle.(flate.Resetter).Reset(packed, nil) == nil {
		return &inflater{idle}
	}
	return &inflater{flate.NewReader(packed)}
}

func (f *inflater) Read(p []byte) (int, error) {
	if f.stream == nil {
		return 0, fs.ErrClosed
	}
	return f.stream.Read(p)
}

func (f *inflater) Close() error {
	if f.stream == nil {
		return nil
	}
	err := f.stream.Close()
	inflaters.Put(f.stream)
	f.stream = nil
	return err
}
