package batch

import (
	"os"
	"path"
	"slices"
	"sync"

	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
)

// registry says which input each stem and base belongs to, so that no two share a report.
type registry struct {
	mu     sync.Mutex
	owners map[string]string // folded name → key
}

func newRegistry(entries []*outdir.Entry) *registry {
	g := &registry{owners: make(map[string]string, len(entries))}
	for _, entry := range entries {
		g.assign(entry, entry.Key())
	}
	return g
}

// claim gives a name to the key if it is free, and returns its owner.
func (g *registry) claim(name, key string) (owner string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	name = outdir.Fold(name)
	if g.owners[name] == "" {
		g.owners[name] = key
	}
	return g.owners[name]
}

// assign gives all of an entry's names to the key, or frees them if it is empty.
func (g *registry) assign(entry *outdir.Entry, key string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	set := func(name string) {
		if g.owners[outdir.Fold(name)] = key; key == "" {
			delete(g.owners, outdir.Fold(name))
		}
	}
	set(entry.Stem)
	for _, problem := range entry.Problems {
		set(problem.Base)
	}
}

// admit gives a unit its stem. Units are admitted one by one in path order, so the same
// inputs get the same names. One that takes the place of a gone input inherits its entry.
func (r *run) admit(unit *inputs.Unit, gone map[string]*outdir.Entry) *task {
	t := &task{Unit: unit, inputs: r.stored(unit.Paths)}
	t.key = outdir.Key(t.inputs)
	if entry := r.dir.State.Get(t.key); entry != nil {
		t.stem = entry.Stem
		return t
	}
	for choice := 1; ; choice++ {
		t.stem = outdir.Numbered(outdir.Stem(unit.Name), choice)
		owner := r.names.claim(t.stem, t.key)
		if owner == t.key {
			return t
		}
		old := r.dir.State.Get(owner)
		if old != nil && unit.Err == nil && (gone[owner] != nil || r.moved(old, unit)) {
			delete(gone, owner)
			r.inherit(t, old)
			return t
		}
	}
}

func (r *run) inherit(t *task, old *outdir.Entry) {
	heir := *old
	if outdir.Fold(old.Stem) == outdir.Fold(t.stem) {
		t.stem = old.Stem // where letter case is ignored, another spelling would be the same files
	}
	heir.Inputs, heir.Stem = t.inputs, t.stem
	r.names.assign(old, t.key)
	// A state that cannot be written fails again, and is reported, when the run ends.
	_ = r.dir.State.Drop(old)
	_ = r.dir.State.Put(&heir)
}

// chooseBases names the files of each product. A problem keeps the name that it had.
func (r *run) chooseBases(t *task, old *outdir.Entry, products []job.Product) []string {
	bases, used := make([]string, len(products)), map[string]bool{}
	take := func(i int, base string) {
		if !used[outdir.Fold(base)] && r.mayWrite(base, old, products[i]) && r.names.claim(base, t.key) == t.key {
			bases[i], used[outdir.Fold(base)] = base, true
		}
	}
	for i, product := range products {
		if before := old.Problem(product.File, product.Sheet); before != nil && before.Base != "" {
			take(i, before.Base)
		}
	}
	for i, product := range products {
		for choice := 1; bases[i] == ""; choice++ {
			take(i, baseOf(t, product, choice))
		}
	}
	return bases
}

// baseOf returns the first, second or later choice of base for a product. CSV files that were
// grouped by their names may turn out to be problems of their own, and are then named apart.
func baseOf(t *task, product job.Product, choice int) string {
	if t.PathOf(product.File) == t.Paths[0] {
		return outdir.Base(t.stem, outdir.Numbered(product.Sheet, choice))
	}
	stem := path.Join(path.Dir(t.stem), outdir.Stem(product.File))
	return outdir.Base(outdir.Numbered(stem, choice), product.Sheet)
}

// mayWrite reports whether a product's files can go under a base without displacing an input or someone else's workbook.
func (r *run) mayWrite(base string, old *outdir.Entry, product job.Product) bool {
	return !slices.ContainsFunc(filesOf(base, product), func(file namedFile) bool {
		if r.listing.Load().IsInput(file.name) {
			return true
		}
		if _, ours := old.File(file.name); ours || file.id != product.Workbook {
			return false
		}
		_, err := os.Lstat(r.dir.Path(file.name))
		return err == nil && !outdir.IsReport(r.dir.Path(file.name))
	})
}

type namedFile struct{ id, name string }

// filesOf lists a product's files, the workbook first.
func filesOf(base string, product job.Product) []namedFile {
	files := []namedFile{{product.Workbook, outdir.ReportName(base)}}
	for _, table := range product.Tables {
		files = append(files, namedFile{table.ID, outdir.TableName(base, table.Name)})
	}
	if product.MPS != "" {
		files = append(files, namedFile{product.MPS, outdir.MPSName(base)})
	}
	if product.Shipments != "" {
		files = append(files, namedFile{product.Shipments, outdir.ShipmentsName(base)})
	}
	if product.JSON != "" {
		files = append(files, namedFile{product.JSON, outdir.JSONName(base)})
	}
	return files
}
