package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	"github.com/greyhaul/greyhaul/engine"
)

// gone returns, by key, the entries whose inputs are no more. Only the folders among the paths
// are judged: an input elsewhere may lie on a share that is merely not mounted today.
func (r *run) gone(paths []string) map[string]*outdir.Entry {
	var roots []string
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			roots = append(roots, inputs.Absolute(path))
		}
	}
	listing := r.listing.Load()
	found := make(map[string]bool, len(listing.Units))
	for _, unit := range listing.Units {
		found[outdir.Key(r.stored(unit.Paths))] = true
	}
	gone := map[string]*outdir.Entry{}
	for _, entry := range r.dir.State.Entries() {
		if found[entry.Key()] {
			continue
		}
		first := r.located(entry.Inputs[0])
		judged := slices.ContainsFunc(roots, func(root string) bool { return inputs.Within(root, first) })
		if (judged && slices.ContainsFunc(entry.Inputs, r.superseded)) || (onlyErrors(entry) && isMissing(first)) {
			gone[entry.Key()] = entry
		}
	}
	return gone
}

// superseded reports whether an input is missing, or has been found in another role:
// as part of a group of CSV files, under another letter case, or as a folder that can now be read.
func (r *run) superseded(stored string) bool {
	path := r.located(stored)
	return isMissing(path) || r.listing.Load().Has(path)
}

func onlyErrors(entry *outdir.Entry) bool {
	return !slices.ContainsFunc(entry.Problems, func(problem outdir.Problem) bool { return problem.Status != engine.Failed })
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// retire takes away the reports of an input that is gone.
func (r *run) retire(entry *outdir.Entry) error {
	r.Log.Info("the input is gone, so its reports are removed", "file", r.located(entry.Inputs[0]))
	var err error
	if left := r.retireFiles(entry.Files, nil); len(left) > 0 {
		err = r.dir.State.Put(&outdir.Entry{Inputs: entry.Inputs, Stem: entry.Stem, Files: left})
	} else {
		err = r.dir.State.Drop(entry)
		r.names.assign(entry, "")
	}
	if err != nil {
		return fmt.Errorf("cannot write to %s: %w", r.Out, err)
	}
	return nil
}

// retireFiles takes away the files that are not to be kept, and returns those that would not go.
func (r *run) retireFiles(files []outdir.File, keep map[string]bool) (left []outdir.File) {
	for _, file := range files {
		if keep[file.Name] {
			continue
		}
		err := errors.New("it is an input of this run")
		if !r.listing.Load().IsInput(file.Name) {
			err = r.dir.Retire(file.Name, files)
		}
		if err != nil {
			r.Log.Warn("cannot remove a report that is out of date", "report", r.dir.Path(file.Name), "reason", err)
			left = append(left, file)
		}
	}
	return left
}

// warnOfStrays names the reports that a lost state has left unaccounted for. They
// cannot be retired, since they may be the current results of another input folder.
func (r *run) warnOfStrays() {
	known := r.dir.State.Written()
	_ = fs.WalkDir(os.DirFS(r.Out), ".", func(name string, file fs.DirEntry, err error) error {
		if err == nil && !file.IsDir() && !known[name] && !outdir.IsTable(name) && outdir.IsReport(r.dir.Path(name)) {
			r.Log.Warn("this report was not renewed, and may be out of date", "report", r.dir.Path(name))
		}
		return nil
	})
}
