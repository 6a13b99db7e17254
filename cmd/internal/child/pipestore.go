package child

import (
	"io"
	"strconv"
	"sync"
)

// chunkSize is how much of a file is gathered before any is sent. Most files are smaller, and so never wait for another.
const chunkSize = 1 << 20

// pipeStore is the job.Store of a child. It sends files to the parent, one after another.
type pipeStore struct {
	out   *frameWriter
	turn  sync.Mutex // held from a file's first frame to its last
	count int
}

var chunks = sync.Pool{New: func() any { return new([]byte) }}

// Save implements job.Store.
func (s *pipeStore) Save(write func(io.Writer) error) (string, error) {
	chunk := chunks.Get().(*[]byte)
	file := &pipeFile{store: s, chunk: (*chunk)[:0]}
	saved := false
	defer func() { // also after a panic in write
		if file.begun && !saved {
			s.out.write(abandonFrame, nil)
		}
		if file.begun {
			s.turn.Unlock()
		}
		*chunk = file.chunk
		chunks.Put(chunk)
	}()
	if err := write(file); err != nil {
		return "", err
	}
	file.emit(savedFrame)
	saved = true
	s.count++
	return strconv.Itoa(s.count - 1), nil
}

type pipeFile struct {
	store *pipeStore
	chunk []byte
	begun bool
}

func (f *pipeFile) Write(p []byte) (int, error) {
	if f.chunk = append(f.chunk, p...); len(f.chunk) >= chunkSize {
		f.emit(chunkFrame)
	}
	return len(p), nil
}

func (f *pipeFile) emit(k kind) {
	if !f.begun {
		f.store.turn.Lock()
		f.begun = true
	}
	f.store.out.write(k, f.chunk)
	f.chunk = f.chunk[:0]
}
