package job_test

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// studies gives a problem statuses, groups, scenarios and today's shipments.
func (m *problemMaker) studies(p *model.Problem) {
	lane := m.IntN(p.Lanes.Len())
	i, j := p.Lanes.Ends(lane)
	from, to, period := p.Sources[i].Name, p.Destinations[j].Name, p.PeriodName(p.LanePeriod(lane))
	if m.uses() {
		p.Sources[i].Status, p.Destinations[j].Status, p.ClosedLanes = model.Status(m.IntN(3)), model.Status(m.IntN(3)), []int{lane}
	}
	if m.uses() {
		p.Today = []model.ActualShipment{
			{From: from, To: to, Product: p.LaneProduct(lane), Carrier: p.LaneMode(lane), Period: period, Quantity: m.Float64(), Paid: new(m.Float64()), Priced: new(0.0)},
			{From: "Status", To: "nowhere", Quantity: 3},
		}
	}
	if !m.uses() {
		return
	}
	const group = `a; "b"`
	p.Groups = append(p.Groups, model.PlaceGroup{Name: group, Places: []string{from, to}})
	listOf := func(name string) []string { return []string{name}[:min(1, len(name))] }
	narrow := model.Selection{
		Places: []string{from, to}, Groups: []string{group}, From: []string{from}, To: []string{to, group}, Routes: []model.Route{{From: from, To: group}},
		Carriers: listOf(p.LaneMode(lane)), Products: listOf(p.LaneProduct(lane)), Periods: listOf(period),
	}
	p.Scenarios = []model.Scenario{{Name: "007"}, {Name: "seed", Edits: []model.Edit{
		{What: model.SubjectRate, How: model.AddShare, Value: uncertain.Exact(m.Float64()), Tier: m.IntN(2)},
		{What: model.SubjectObjective, Name: "Cost", Where: narrow, How: model.AddAmount, Value: m.number()},
		{What: "Lane capacity", Value: uncertain.Exact(math.Inf(1))},
		{What: model.SubjectStatus, Where: narrow, Status: model.Status(m.IntN(3))},
	}}}
}
