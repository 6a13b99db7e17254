package batch

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	"github.com/greyhaul/greyhaul/exporter"
)

// folderFile is one of the files that cover the whole output folder.
type folderFile struct {
	stem, extension string
	recognize       func(path string) bool
	write           func(io.Writer) error
}

// folderTables returns summary.csv and shipments.csv, given each row's stored shipments. They
// are kept current for as long as any problem in the folder was solved under --csv.
func (r *run) folderTables(rows []exporter.SummaryRow, shipments []outdir.File) []folderFile {
	if !r.Options.CSV && !slices.ContainsFunc(shipments, func(file outdir.File) bool { return file.Name != "" }) {
		return nil
	}
	const missing = "Its shipments are not in shipments.csv: solve it with --csv"
	var lacking []string
	for i := range rows {
		if rows[i].Status.HasPlan() && (shipments[i].Name == "" || !r.dir.Unaltered(shipments[i])) {
			shipments[i], rows[i].Note, lacking = outdir.File{}, sentences(rows[i].Note, missing), append(lacking, rows[i].File)
		}
	}
	if len(lacking) > 0 {
		r.Log.Warn("some problems are not in shipments.csv: solve them with --csv", "problems", len(lacking), "first", lacking[0])
	}
	body := func(i int) ([]byte, error) {
		if shipments[i].Name == "" {
			return nil, nil
		}
		return os.ReadFile(r.dir.Path(shipments[i].Name))
	}
	return []folderFile{
		{"summary", ".csv", outdir.IsFolderTable, func(w io.Writer) error { return exporter.SummaryCSV(w, rows) }},
		{"shipments", ".csv", outdir.IsFolderTable, func(w io.Writer) error { return exporter.ShipmentsCSV(w, rows, body) }},
	}
}

// replaceFolderFiles puts the files in place of the last run's. The first is the summary,
// whose path it returns if it was written. Like publish, it first notes them in the state.
func (r *run) replaceFolderFiles(ctx context.Context, files []folderFile) (summary string, err error) {
	stage := r.dir.NewStage()
	defer stage.Discard()
	old := r.dir.State.FolderFiles()
	if name := r.dir.State.Summary(); name != "" && len(versionsOf(name, old)) == 0 { // as older programs leave it
		old = append(old, outdir.File{Name: name})
	}
	ids, now := make([]string, len(files)), make([]outdir.File, len(files))
	for i, file := range files {
		name := r.nameFolderFile(file, old)
		if ids[i], err = stage.Save(file.write); err != nil {
			return "", fmt.Errorf("cannot write %s, which is now out of date: %w; make room on the disk", r.dir.Path(name), err)
		}
		now[i] = stage.Describe(ids[i], name)
	}
	if err := cmp.Or(r.dir.State.SetFolderFiles(slices.Concat(old, now)), r.dir.State.Sync()); err != nil {
		return "", fmt.Errorf("cannot write to %s, so the summary is out of date: %w", r.Out, err)
	}

	var written []outdir.File
	settled := map[string]bool{}
	for i, file := range now {
		keptAs, installErr := stage.Install(ctx, ids[i], file.Name, old)
		r.warnOfRescue(file.Name, keptAs)
		if settled[file.Name] = true; installErr != nil {
			err = cmp.Or(err, fmt.Errorf("cannot replace %s, which is now out of date: %w", r.dir.Path(file.Name), installErr))
			written = append(written, versionsOf(file.Name, old)...)
			continue
		}
		if written = append(written, file); i == 0 {
			summary, err = r.dir.Path(file.Name), r.dir.State.SetSummary(file.Name)
		}
	}
	written = append(written, r.retireFiles(ctx, old, settled)...)
	if syncErr := r.dir.SyncNames(now); syncErr != nil {
		return summary, cmp.Or(err, fmt.Errorf("cannot write to %s: %w", r.Out, syncErr))
	}
	return summary, cmp.Or(err, r.dir.State.SetFolderFiles(written))
}

// nameFolderFile returns the first name that is no input's, and holds nobody else's file.
func (r *run) nameFolderFile(file folderFile, old []outdir.File) string {
	for choice := 1; ; choice++ {
		name := outdir.Numbered(file.stem, choice) + file.extension
		if r.listing.Load().IsInput(name) {
			continue
		}
		_, err := os.Lstat(r.dir.Path(name))
		if err != nil || len(versionsOf(name, old)) > 0 || file.recognize(r.dir.Path(name)) {
			return name
		}
	}
}
