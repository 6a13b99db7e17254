package xlsx

import (
	"bufio"
	"io"
	"sync"
	"time"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"
)

// archive zips a workbook's parts as they come. After an error it writes nothing more.
type archive struct {
	*buffers
	zipped *zip.Writer
	// next compresses the part that is being started.
	next *flate.Writer
	err  error
}

// buffers are kept from one workbook to the next, as they take longer to make than a small report takes to write.
type buffers struct {
	packer, copier *flate.Writer
	buffered       *bufio.Writer
	buffer         []byte
}

var spareBuffers = sync.Pool{New: func() any {
	packer, _ := flate.NewWriter(nil, flate.BestSpeed) // the levels are valid
	copier, _ := flate.NewWriter(nil, flate.NoCompression)
	return &buffers{packer, copier, bufio.NewWriterSize(nil, 64<<10), make([]byte, 0, 2*flushSize)}
}}

func newArchive(out io.Writer) *archive {
	a := &archive{buffers: spareBuffers.Get().(*buffers)}
	a.buffered.Reset(out)
	a.zipped = zip.NewWriter(a.buffered)
	a.zipped.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		a.next.Reset(out)
		return a.next, nil
	})
	return a
}

// noDate stands in for the clock. It is near the start of the zip format's calendar.
// The command knows an untouched report by it, and by every part being streamed.
var noDate = time.Date(1980, time.January, 2, 0, 0, 0, 0, time.UTC)

// add writes a part. A small one is not packed, since building its code tables would cost more than its bytes.
func (a *archive) add(name string, content ...string) {
	const small = 2 << 10
	a.buffer = a.buffer[:0]
	for _, text := range content {
		a.buffer = append(a.buffer, text...)
	}
	compressor := a.packer
	if len(a.buffer) <= small {
		compressor = a.copier
	}
	a.write(name, compressor, func(out io.Writer) error {
		_, err := out.Write(a.buffer)
		return err
	})
}

func (a *archive) write(name string, compressor *flate.Writer, content func(io.Writer) error) {
	if a.err != nil {
		return
	}
	var out io.Writer
	a.next = compressor
	if out, a.err = a.zipped.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: noDate}); a.err == nil {
		a.err = content(out)
	}
}

func (a *archive) close() error {
	if a.err == nil {
		a.err = a.zipped.Close()
	}
	if a.err == nil {
		a.err = a.buffered.Flush()
	}
	a.buffered.Reset(nil)
	spareBuffers.Put(a.buffers)
	return a.err
}
