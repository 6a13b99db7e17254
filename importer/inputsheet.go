package importer

import (
	"context"
	"errors"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// reportMarker starts the first cell of a report's Input sheet. The format's number follows.
const reportMarker = "greyhaul input, format "

func isReportInput(g *grid.Grid) bool { return strings.HasPrefix(firstCell(g), reportMarker) }

func (j *job) readReport(ctx context.Context, g *grid.Grid) error {
	switch strings.TrimPrefix(firstCell(g), reportMarker) {
	case "1":
		return j.readFormat1(ctx, g)
	case "1, abridged":
		return errors.New("this report is abridged, and does not hold the whole problem: solve the original file")
	}
	return errors.New("this report was written by a later greyhaul: upgrade, or solve the original file")
}
