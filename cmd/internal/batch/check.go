package batch

import (
	"context"

	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

// Check reads what [Solve] would, and shows each sheet in path order, with its file's path as File.
// It writes nothing, and reports whether no sheet had an error.
func Check(ctx context.Context, paths []string, config Config, show func(job.Reading) error) (sound bool, err error) {
	listing := inputs.Find(paths, config.Out)
	if len(listing.Units) == 0 {
		return false, ErrNoInputs
	}
	sound = true
	for _, unit := range listing.Units {
		sheets, err := job.Read(ctx, unit.Job(config.Options))
		if ctx.Err() != nil {
			return false, ctx.Err()
		}
		if err != nil {
			sheets = []importer.Sheet{{Errors: []model.Note{{Message: err.Error()}}}}
		}
		for _, sheet := range sheets {
			sheet.File, sound = unit.PathOf(sheet.File), sound && len(sheet.Errors) == 0
			if err := show(job.ReadingOf(sheet)); err != nil {
				return false, err
			}
		}
	}
	return sound, nil
}
