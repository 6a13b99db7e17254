package baseline

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
)

// This file says when a solver's cells hold a plan that someone could be shipping. Often they hold a first guess, or the answer to other numbers.

// TakeSavedPlan makes the plan that is saved with a Solver model today's shipments, if the problem has no others and that plan is a whole one.
func TakeSavedPlan(p *model.Problem) {
	if len(p.Today) > 0 || p.Side != nil && len(p.Side.Constraints) > 0 {
		return // the saved plan may break a condition that is not checked here
	}
	var shipments []model.ActualShipment
	for _, s := range p.Origin.SavedPlan {
		from, to := p.Lanes.Ends(s.Lane)
		shipments = append(shipments, model.ActualShipment{
			From: p.Sources[from].Name, To: p.Destinations[to].Name, Product: p.LaneProduct(s.Lane), Carrier: p.LaneMode(s.Lane), Quantity: s.Quantity[0],
		})
	}
	if isWholePlan(p, shipments) && keepsLaneLimits(p) {
		p.Today = shipments
	}
}

// seemsShipped judges a block that is only headed "Shipped". One with the sums of a solver's model around it must be a whole plan.
func (r *Reader) seemsShipped(s *facts.Series, shipments []model.ActualShipment) bool {
	isStray := func(o model.ActualShipment) bool { return r.Names.Place(o.From) == "" || r.Names.Place(o.To) == "" }
	if s.IsMatrix() && slices.ContainsFunc(shipments, isStray) {
		return false // it has rows or columns of workings
	}
	isSum := func(l *facts.Line) bool { return l.Form == facts.Totals || l.Sign != 0 }
	differs := func(o model.ActualShipment) bool { return o.Quantity != shipments[0].Quantity }
	isFirstGuess := len(shipments) > 1 && !slices.ContainsFunc(shipments, differs)
	if isFirstGuess || s.Table.Rows.Has(isSum) || s.Table.Cols.Has(isSum) {
		return isWholePlan(r.Problem, shipments)
	}
	return true
}

// rounding is how closely Excel's Solver, or a typist, keeps to a quantity.
const rounding = 1e-4

// isWholePlan reports whether some shipments meet every demand, and keep within the supplies and the throughputs.
func isWholePlan(p *model.Problem, shipments []model.ActualShipment) bool {
	sent, received := map[string]float64{}, map[string]float64{}
	for _, s := range shipments {
		sent[s.From] += s.Quantity
		received[s.To] += s.Quantity
	}
	supply, demand, isHub := map[string]float64{}, map[string]float64{}, map[string]bool{}
	for _, s := range p.Sources {
		supply[s.Name] += s.Supply.Central()
	}
	for _, d := range p.Destinations {
		if d.Demand == nil {
			return false // what it takes is a choice, which a baseline cannot hold
		}
		demand[d.Name] += d.Demand.Central()
	}
	for _, h := range p.Hubs {
		name := p.Sources[h.Source].Name
		isHub[name] = true
		if made := sent[name] + demand[name] - received[name]; exceeds(made, supply[name]) || exceeds(received[name], sent[name]+demand[name]) {
			return false
		}
		if h.Throughput != nil && p.Sources[h.Source].Product == "" && exceeds(sent[name], h.Throughput.Central()) {
			return false
		}
	}
	for name, most := range supply {
		if !isHub[name] && exceeds(sent[name], most) {
			return false
		}
	}
	for name, wanted := range demand {
		if !isHub[name] && math.Abs(received[name]-wanted) > rounding*max(1, wanted) {
			return false
		}
	}
	return len(shipments) > 0
}

func keepsLaneLimits(p *model.Problem) bool {
	return p.Capacity.Len() == 0 || !slices.ContainsFunc(p.Origin.SavedPlan, func(s model.Shipment) bool {
		return exceeds(s.Quantity[0], p.Capacity.At(s.Lane).Central())
	})
}

func exceeds(quantity, limit float64) bool { return quantity > limit+rounding*max(1, limit) }
