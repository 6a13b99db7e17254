package batch

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	"github.com/greyhaul/greyhaul/exporter"
)

// writeFolderTables writes summary.csv and shipments.csv, given each row's stored shipments. They
// are kept current for as long as any problem in the folder was solved under --csv.
func (r *run) writeFolderTables(rows []exporter.SummaryRow, shipments []outdir.File) error {
	old := r.dir.State.Tables()
	if !r.Options.CSV && !slices.ContainsFunc(shipments, func(file outdir.File) bool { return file.Name != "" }) {
		return r.dir.State.SetTables(r.retireFiles(old, nil))
	}
	for i := range rows {
		if rows[i].Status.HasPlan() && !r.dir.Unaltered(shipments[i]) {
			shipments[i] = outdir.File{}
			rows[i].Note = strings.TrimPrefix(rows[i].Note+". Its shipments are not in shipments.csv: solve it with --csv", ". ")
			r.Log.Warn("this problem's shipments are not in shipments.csv: solve it with --csv", "file", rows[i].File, "sheet", rows[i].Sheet)
		}
	}
	summary, summaryErr := r.replaceTable("summary", old, func(w io.Writer) error { return exporter.SummaryCSV(w, rows) })
	shipped, shippedErr := r.replaceTable("shipments", old, func(w io.Writer) error {
		return exporter.ShipmentsCSV(w, rows, func(i int) ([]byte, error) {
			if shipments[i].Name == "" {
				return nil, nil
			}
			return os.ReadFile(r.dir.Path(shipments[i].Name))
		})
	})
	if err := cmp.Or(summaryErr, shippedErr); err != nil {
		return cmp.Or(err, r.dir.State.SetTables(append(old, summary, shipped)))
	}
	left := r.retireFiles(old, map[string]bool{summary.Name: true, shipped.Name: true})
	return r.dir.State.SetTables(append(left, summary, shipped))
}

// replaceTable writes a table under the first name that holds nobody else's file.
func (r *run) replaceTable(stem string, old []outdir.File, write func(io.Writer) error) (outdir.File, error) {
	name := stem + ".csv"
	for choice := 2; !isMissing(r.dir.Path(name)) && !outdir.IsFolderTable(r.dir.Path(name)); choice++ {
		name = outdir.Numbered(stem, choice) + ".csv"
	}
	stage := r.dir.NewStage()
	defer stage.Discard()
	id, err := stage.Save(write)
	file := stage.Describe(id, name)
	if err == nil && !r.dir.Unaltered(file) {
		if !slices.ContainsFunc(versionsOf(name, old), r.dir.Unaltered) {
			err = r.dir.Retire(name, old)
		}
		if err == nil {
			err = stage.Publish(id, name)
		}
	}
	if err != nil {
		err = fmt.Errorf("cannot replace %s, which is now out of date: %w", r.dir.Path(name), err)
	}
	return file, err
}
