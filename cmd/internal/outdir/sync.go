package outdir

import (
	"errors"
	"os"
	"path"
	"sync"
	"sync/atomic"
	"time"
)

const commitDelay = 20 * time.Millisecond

// groupCommit lets one sync serve all who asked for it before it began.
type groupCommit struct {
	asked   atomic.Int64
	mu      sync.Mutex
	covered int64
	next    time.Time
}

func (g *groupCommit) do(sync func() error) error {
	ticket := g.asked.Add(1)
	g.mu.Lock()
	defer g.mu.Unlock()
	if ticket <= g.covered {
		return nil
	}
	time.Sleep(time.Until(g.next))
	asked := g.asked.Load()
	err := sync()
	if asked > g.covered+1 { // in a busy batch, a moment's wait gathers many more
		g.next = time.Now().Add(commitDelay)
	}
	if err == nil {
		g.covered = asked
	}
	return err
}

// Sync returns once all that was put in the state would survive a power cut.
func (s *State) Sync() error {
	return s.commits.do(func() error {
		s.mu.Lock()
		journal := s.journal
		s.mu.Unlock()
		if journal != nil {
			if err := journal.Sync(); err != nil && !errors.Is(err, os.ErrClosed) { // a rewrite closes it, and syncs by itself
				s.mu.Lock()
				defer s.mu.Unlock()
				s.torn = true
				return Cause(err)
			}
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.torn {
			return s.rewrite()
		}
		return nil
	})
}

// SyncNames returns once the renaming or removal of the files would survive a power cut.
func (d *Dir) SyncNames(files []File) error {
	synced := map[string]bool{}
	for _, file := range files {
		// The folders above may be new too. What is stored is checked before use, and needs no sync.
		for folder := path.Dir(file.Name); !IsStored(file.Name) && !synced[folder]; folder = path.Dir(folder) {
			synced[folder] = true
			if err := d.syncFolder(folder); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Dir) syncFolder(folder string) error {
	d.mu.Lock()
	commits := d.folders[folder]
	if commits == nil {
		commits = &groupCommit{}
		d.folders[folder] = commits
	}
	d.mu.Unlock()
	return commits.do(func() error { return Cause(d.disk.SyncFolder(d.Path(folder))) })
}
