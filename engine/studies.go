package engine

import (
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
)

func refuseStudies(p *model.Problem) error {
	hasStatus := len(p.ClosedLanes) > 0 || slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.Status != model.Available }) ||
		slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return d.Status != model.Available })
	if hasStatus || len(p.Scenarios) > 0 || len(p.Today) > 0 {
		return errors.New("statuses, scenarios and today's shipments cannot be planned: leave them out")
	}
	return nil
}
