package batch

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
)

// publish puts a task's new reports in place of its old ones. It first notes in the state which
// files are about to change, so that after a kill the next run knows them and solves it again.
func (r *run) publish(t *task, stage *outdir.Stage, products []job.Product, fingerprint string) *finished {
	old := r.entryOf(t)
	bases := r.chooseBases(t, old, products)

	intent := *old
	intent.Fingerprint, intent.Files = "", slices.Clone(old.Files)
	for i, product := range products {
		for _, file := range filesOf(bases[i], product) {
			intent.Files = append(intent.Files, stage.Describe(file.id, file.name))
		}
	}
	if err := r.dir.State.Put(&intent); err != nil {
		return r.unwritten(t, err)
	}

	result := &finished{task: t, entry: &outdir.Entry{Inputs: t.inputs, Stem: t.stem, Fingerprint: fingerprint}}
	entry := result.entry
	settled := map[string]bool{}
	for i, product := range products {
		problem := outdir.Problem{Outcome: product.Outcome, Base: bases[i]}
		files := filesOf(bases[i], product)
		written, err := publishFiles(stage, files)
		for _, file := range written {
			entry.Files, settled[file.Name] = append(entry.Files, file), true
		}
		if err != nil {
			// The file that could not be replaced stays whole, and stays ours.
			stuck := files[len(written)].name
			entry.Files, settled[stuck] = append(entry.Files, versionsOf(stuck, old.Files)...), true
			problem = outdir.Problem{Outcome: job.Unreported(product.File, product.Sheet, err)}
		}
		if err != nil || product.Transient {
			entry.Fingerprint = ""
		}
		entry.Problems = append(entry.Problems, follow(t, problem, old))
		result.times = append(result.times, product.Times)
	}
	entry.Succeed(old)
	if left := r.retireFiles(old.Files, settled); len(left) > 0 {
		entry.Files, entry.Fingerprint = append(entry.Files, left...), ""
	}
	if result.diskErr = r.dir.State.Put(entry); stage.Err() != nil {
		result.diskErr = stage.Err()
	}
	return result
}

// publishFiles stops at the first file that fails, and returns those before it.
func publishFiles(stage *outdir.Stage, files []namedFile) (written []outdir.File, err error) {
	for _, file := range files {
		described := stage.Describe(file.id, file.name)
		if err := stage.Publish(file.id, file.name); err != nil {
			return written, fmt.Errorf("cannot replace %s, which is now out of date: %w; if it is open in Excel, close it and run again",
				path.Base(file.name), err)
		}
		written = append(written, described)
	}
	return written, nil
}

// unwritten records that the disk took none of a task's reports. The old ones stay, but the summary disowns them.
func (r *run) unwritten(t *task, cause error) *finished {
	old := r.entryOf(t)
	reason := fmt.Errorf("cannot write the report, so any earlier one is out of date: %w; make room in the output folder and run again", cause)
	problem := outdir.Problem{Outcome: job.Unreported(filepath.Base(t.Paths[0]), "", reason)}
	entry := &outdir.Entry{Inputs: t.inputs, Stem: t.stem, Files: old.Files, Problems: []outdir.Problem{follow(t, problem, old)}}
	entry.Succeed(old)
	_ = r.dir.State.Put(entry) // most likely fails for the same cause
	return &finished{task: t, entry: entry, diskErr: cause}
}

// entryOf returns the task's entry, which may be a blank one.
func (r *run) entryOf(t *task) *outdir.Entry {
	if entry := r.dir.State.Get(t.key); entry != nil {
		return entry
	}
	return &outdir.Entry{Inputs: t.inputs, Stem: t.stem}
}

// follow completes a problem's row in the summary, and links it to the result before.
func follow(t *task, problem outdir.Problem, old *outdir.Entry) outdir.Problem {
	row := &problem.Row
	row.File, row.Sheet, row.Report = path.Join(path.Dir(t.Name), problem.File), problem.Sheet, ""
	if t.stem != outdir.Stem(t.Name) { // another input has the same name
		row.File = filepath.ToSlash(t.PathOf(problem.File))
	}
	row.Solved = time.Now().Truncate(time.Second)
	if problem.Snapshot != nil {
		problem.Snapshot.Solved = row.Solved
	}
	if before := old.Problem(problem.File, problem.Sheet); before != nil {
		row.Follow(before.Row)
		problem.Snapshot = cmp.Or(problem.Snapshot, before.Snapshot)
	}
	return problem
}

func versionsOf(name string, files []outdir.File) []outdir.File {
	return slices.DeleteFunc(slices.Clone(files), func(file outdir.File) bool { return file.Name != name })
}
