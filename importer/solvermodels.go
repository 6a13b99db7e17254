package importer

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/excelsolver"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// solverModels is what the saved Solver models of a book gave.
type solverModels struct {
	// readings holds the problems and the refusals. The tables that their Areas meet are not read by their labels.
	readings []*reading.Reading
	aims     []reading.Aim
	unread   []excelsolver.Unread
}

// readModels runs before the sheets are read by their labels.
func (j *job) readModels(ctx context.Context, sheets []*grid.Grid) (models solverModels) {
	for _, g := range sheets {
		r, why := excelsolver.Read(ctx, j.source, g)
		if r != nil {
			models.readings = append(models.readings, r)
		} else if why.Reason != "" {
			models.unread, models.aims = append(models.unread, why), append(models.aims, why.Aims...)
		}
	}
	return models
}

// explainModels runs after they are, when j.readings holds every reading.
func (j *job) explainModels(models solverModels) {
	for _, u := range models.unread {
		j.explainUnread(u)
	}
}

// explainUnread tells of a Solver model that was not used, to whatever was read in its place.
func (j *job) explainUnread(u excelsolver.Unread) {
	g, told := u.At.Grid, false
	for _, r := range j.readings {
		if r.Home == g || slices.ContainsFunc(r.Areas, func(a grid.Area) bool { return a.Grid == g }) {
			tell := r.Warnf
			if r.Failed() && !u.Stale {
				tell = r.Failf
			}
			tell(u.At, "the saved Solver model was not used, since %s; the sheet was read by its labels", u.Reason)
			told = true
		}
	}
	if !told && !u.Stale {
		r := j.source.New(g, u.At.Pos)
		r.Failf(u.At, "the saved Solver model cannot be read as a transportation problem, since %s: label the rates, supplies and demands instead", u.Reason)
		j.readings = append(j.readings, r)
	}
}
