package batch

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/importer"
)

// This file keeps what is known of the files that may be parts of one problem. Only reading a file tells whether it is one,
// and a whole problem must not be read twice. So a file of which nothing is known is solved as if it were whole. If it
// turns out to be a part, its report is dropped and its outline kept. From then on it is surveyed whenever it changes:
// read in a child process for its outline alone. Parts and groups wait until the rest of their folder is known.

// outlines holds the outlines by the keys of their units. Its methods may be called concurrently.
type outlines struct {
	mu    sync.Mutex
	known map[string]outdir.Outline
	// checked holds the version of each unit that this run has seen its outline to hold for.
	checked map[string]version
	unsaved bool
}

type version struct{ size, modified int64 }

func versionOf(unit *inputs.Unit) version { return version{unit.Size, unit.Modified} }

func newOutlines(stored []outdir.Outline) *outlines {
	o := &outlines{known: map[string]outdir.Outline{}, checked: map[string]version{}}
	for _, outline := range stored {
		o.known[outdir.Key(outline.Inputs)] = outline
	}
	return o
}

func (o *outlines) get(key string) (outline outdir.Outline, found bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	outline, found = o.known[key]
	return outline, found
}

func (o *outlines) put(outline outdir.Outline) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.known[outdir.Key(outline.Inputs)], o.unsaved = outline, true
}

func (o *outlines) isChecked(key string, v version) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	checked, found := o.checked[key]
	return found && checked == v
}

func (o *outlines) check(key string, v version) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.checked[key] = v
}

// takeUnsaved returns all the outlines in the order of their keys, if any has changed since the last call.
func (o *outlines) takeUnsaved() (all []outdir.Outline) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.unsaved {
		return nil
	}
	o.unsaved = false
	for _, key := range slices.Sorted(maps.Keys(o.known)) {
		all = append(all, o.known[key])
	}
	return all
}

// saveOutlines leaves out those of files that are gone.
func (r *run) saveOutlines() {
	all := r.outlines.takeUnsaved()
	if all == nil || !r.dir.Held() {
		return
	}
	all = slices.DeleteFunc(all, func(o outdir.Outline) bool { return len(o.Inputs) == 0 || isMissing(r.located(o.Inputs[0])) })
	if err := r.dir.SetOutlines(all); err != nil {
		r.Log.Info("cannot note which files belong together, so the next run reads them again", "reason", err)
	}
}

func (r *run) keyOf(unit *inputs.Unit) string { return outdir.Key(r.stored(unit.Paths)) }

// outlineOf returns a unit's last known outline, which may be out of date.
func (r *run) outlineOf(unit *inputs.Unit) *importer.Outline {
	known, _ := r.outlines.get(r.keyOf(unit))
	return known.Outline
}

// arrangement is a search's units, joined by what is known of them.
type arrangement struct {
	*inputs.Listing
	// shared holds the folders with several units, and toSurvey the keys of the units as found whose outlines are needed.
	shared, toSurvey map[string]bool
	// parts holds, by folder, the outlines of the units that need others.
	parts map[string][]*importer.Outline
}

func (r *run) arrange(found *inputs.Listing) *arrangement {
	a := &arrangement{Listing: found.Joined(r.outlineOf), shared: map[string]bool{}, toSurvey: map[string]bool{}, parts: map[string][]*importer.Outline{}}
	for folder, units := range found.ByFolder() {
		if len(units) < 2 {
			continue
		}
		a.shared[folder] = true
		for _, unit := range units {
			if outline := r.outlineOf(unit); inputs.NeedsOthers(outline) {
				a.parts[folder] = append(a.parts[folder], outline)
			}
		}
		groupsMayJoin := len(a.parts[folder]) > 0 || hasLoosePair(units)
		for _, unit := range units {
			key := r.keyOf(unit)
			isNeeded := unit.IsOneFile() && r.mayBeAPart(unit, key) || !unit.IsOneFile() && groupsMayJoin
			if isNeeded && !r.outlines.isChecked(key, versionOf(unit)) {
				a.toSurvey[key] = true
			}
		}
	}
	r.surveyPresumedWhole(a)
	r.listing.Store(a.Listing)
	return a
}

// surveyPresumedWhole asks for the outlines of the files that were joined unread, as a file of limits joins any whole problem.
// They may be parts, which solving them with that file would not show.
func (r *run) surveyPresumedWhole(a *arrangement) {
	for i := range a.Units {
		for _, part := range a.Units[i].Parts {
			key := r.keyOf(part)
			switch _, isKnown := r.outlines.get(key); {
			case isKnown, !part.IsOneFile(), a.ignores(part):
			case part.Err != nil, r.outlines.isChecked(key, versionOf(part)): // it cannot be loaded, and solving it will say why
			default:
				a.toSurvey[key] = true
			}
		}
	}
}

// ignores reports whether a setting in another file of its folder sets a file aside.
func (a *arrangement) ignores(file *inputs.Unit) bool {
	return slices.ContainsFunc(a.parts[file.Folder()], func(part *importer.Outline) bool { return part.Ignores(file.Paths[0]) })
}

// mayBeAPart reports whether there is reason to survey a file before it is solved.
func (r *run) mayBeAPart(file *inputs.Unit, key string) bool {
	if known, found := r.outlines.get(key); found {
		return inputs.NeedsOthers(known.Outline)
	}
	// An unchanged file is not solved again, so that would never show its outline.
	entry := r.dir.State.Get(key)
	failedBefore := entry != nil && entry.Fingerprint != "" && hasNoAnswer(entry)
	return file.Err == nil && (failedBefore || importer.PromisesSettings(file.Paths[0]))
}

// hasLoosePair reports whether two files that are grouped by their names lie beside another group, which they may need.
// Groups of three or more are taken for whole problems, or a folder that has only those would be read twice.
func hasLoosePair(units []*inputs.Unit) bool {
	groups, pairs := 0, 0
	for _, unit := range units {
		if !unit.IsOneFile() {
			groups++
		}
		if len(unit.Paths) == 2 {
			pairs++
		}
	}
	return pairs > 0 && groups > 1
}

// unsurveyed returns the parts of a unit that must be surveyed before it is solved.
func (r *run) unsurveyed(a *arrangement, unit *inputs.Unit) (parts []*inputs.Unit) {
	if len(a.toSurvey) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(unit.AsFound()), func(part *inputs.Unit) bool { return !a.toSurvey[r.keyOf(part)] })
}

// waitsForFolder reports whether another file of a unit's folder may turn out to belong to it, or to set it aside.
func (r *run) waitsForFolder(a *arrangement, unit *inputs.Unit) bool {
	switch {
	case !a.shared[unit.Folder()]:
		return false
	case !unit.IsOneFile(), inputs.NeedsOthers(r.outlineOf(unit)):
		return true
	}
	return a.ignores(unit)
}

// survey brings the outline of a unit as found up to date. It fails only if the whole batch must stop.
func (r *run) survey(ctx context.Context, unit *inputs.Unit) error {
	key := r.keyOf(unit)
	earlier, _ := r.outlines.get(key)
	if r.keepsOutline(unit, earlier) {
		r.outlines.check(key, versionOf(unit))
		return nil
	}
	work, lastLoaded := unit.Job(r.Options).Recorded()
	work.Workers = 1
	readings, err := r.pool.Check(ctx, work)
	if err != nil {
		return err
	}
	now := outdir.Outline{Inputs: r.stored(unit.Paths), Fingerprint: lastLoaded().With(r.Options), Outline: job.PartOf(readings)}
	// A part that can no longer be read stays with its problem, which must not be solved without it and say nothing.
	if wasStopped := readings[0].File == ""; wasStopped {
		now.Fingerprint, now.Outline = "", earlier.Outline
	} else if now.Outline != nil && now.Outline.IsDamaged() {
		now.Outline = earlier.Outline
	}
	r.outlines.put(now)
	r.outlines.check(key, versionOf(unit))
	return nil
}

// keepsOutline reports whether a unit is as it was, or cannot be loaded. Solving it will then say why.
func (r *run) keepsOutline(unit *inputs.Unit, earlier outdir.Outline) bool {
	fingerprint, err := unit.Fingerprint(r.Options.Reading.Limits)
	return err != nil || fingerprint.With(r.Options) == earlier.Fingerprint
}

// setAside notes what an attempt has shown of a file. If that is news and other files may belong to it, it drops the attempt.
func (r *run) setAside(a *attempt, isShared bool) bool {
	switch {
	case !a.IsOneFile(), a.loaded.Err != nil, a.stage.Err() != nil:
		return false
	case r.outlines.isChecked(a.key, versionOf(a.Unit)) && inputs.NeedsOthers(r.outlineOf(a.Unit)):
		return false // it has had its chance to join others
	}
	now := outdir.Outline{Inputs: a.inputs, Fingerprint: a.loaded.With(r.Options)}
	hasAnswer := false
	for _, product := range a.products {
		if product.Part != nil {
			now.Outline = product.Part
		}
		hasAnswer = hasAnswer || product.Status != engine.Failed
	}
	if _, wasKnown := r.outlines.get(a.key); hasAnswer && !wasKnown {
		return false
	}
	r.outlines.put(now)
	r.outlines.check(a.key, versionOf(a.Unit))
	if !isShared || !inputs.NeedsOthers(now.Outline) {
		return false
	}
	a.stage.Discard()
	r.release(a.task)
	return true
}
