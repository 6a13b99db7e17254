package importer

import (
	"context"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/inputsheet"
)

func isReportInput(g *grid.Grid) bool { return inputsheet.Is(g) }

func (j *job) readReport(ctx context.Context, g *grid.Grid) error {
	r, settings, err := inputsheet.Read(ctx, j.source, g)
	if err != nil {
		return err
	}
	j.readings = append(j.readings, r)
	for _, s := range settings {
		j.stored = append(j.stored, settingRow{Setting: s.Setting, at: s.At, known: true})
	}
	return nil
}
