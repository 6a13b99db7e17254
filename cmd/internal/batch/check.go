package batch

import (
	"context"

	"github.com/greyhaul/greyhaul/cmd/internal/child"
	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
)

// Check reads what [Solve] would, and shows each sheet in path order, with its file's path as File.
// It writes nothing, and reports whether no sheet had an error.
func Check(ctx context.Context, paths []string, config Config, show func(job.Reading) error) (sound bool, err error) {
	listing := inputs.Find(paths, config.Out)
	if len(listing.Units) == 0 {
		return false, ErrNoInputs
	}
	pool := child.NewPool(config.Jobs, config.MaxMemory)
	defer pool.Close()
	sound = true
	for _, unit := range listing.Units {
		work := unit.Job(config.Options)
		work.Workers = config.Jobs
		sheets, err := pool.Check(ctx, work)
		if err != nil {
			return false, err
		}
		for _, sheet := range sheets {
			sheet.File, sound = unit.PathOf(sheet.File), sound && len(sheet.Errors) == 0
			if err := show(sheet); err != nil {
				return false, err
			}
		}
	}
	return sound, nil
}
