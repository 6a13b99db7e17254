package montecarlo

import (
	"context"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// networkSamplers draws the numbers that only a network has, and the costs of choices that are held fixed.
type networkSamplers struct {
	throughputs, minimums *sampler
	// handling holds the sources' costs and then the destinations'.
	handling, shortageCosts, charges *sampler
	counts                           []float64
}

type networkValues struct {
	throughputValues, handlingValues, shortageValues, chargeValues []float64
	// charged is what the current draw pays for the choices.
	charged float64
}

func networkSamplersOf(p *model.Problem, charges []transport.Charge) *networkSamplers {
	has := feature.Among(p, feature.Hubs|feature.HandlingCosts|feature.ShortageCosts|feature.LaneMinimums)
	if has == 0 && len(charges) == 0 {
		return nil
	}
	var throughputs, minimums, handling, shortageCosts, charged uncertain.Series
	for _, hub := range p.Hubs {
		throughputs.Append(valueOr(hub.Throughput, math.Inf(1)))
	}
	if has.Has(feature.LaneMinimums) {
		minimums = p.Minimum
	}
	if has.Has(feature.HandlingCosts) && p.MoneyObjective == 0 {
		for i := range p.Sources {
			handling.Append(p.Sources[i].HandlingCost)
		}
		for j := range p.Destinations {
			handling.Append(p.Destinations[j].HandlingCost)
		}
	}
	if has.Has(feature.ShortageCosts) && p.MoneyObjective == 0 {
		for j := range p.Destinations {
			shortageCosts.Append(valueOr(p.Destinations[j].ShortageCost, 0))
		}
	}
	s := &networkSamplers{}
	for _, c := range charges {
		charged.Append(c.Cost)
		s.counts = append(s.counts, c.Count)
	}
	s.throughputs, s.minimums = samplerOf(&throughputs), samplerOf(&minimums)
	s.handling, s.shortageCosts, s.charges = samplerOf(&handling), samplerOf(&shortageCosts), samplerOf(&charged)
	return s
}

func (s *networkSamplers) newValues() networkValues {
	return networkValues{
		throughputValues: s.throughputs.newValues(), handlingValues: s.handling.newValues(),
		shortageValues: s.shortageCosts.newValues(), chargeValues: s.charges.newValues(),
	}
}

func (d *drawer) drawNetwork() {
	s, in := d.network, d.instance
	d.draw(s.throughputs, d.throughputValues, supplyGroup)
	for h, throughput := range d.throughputValues {
		in.Hubs[h].Throughput = limit(throughput)
	}
	if s.minimums.varies() {
		d.draw(s.minimums, in.Minimum, supplyGroup)
		for lane, minimum := range in.Minimum {
			in.Minimum[lane] = positive(minimum)
		}
	}
	if s.handling.varies() {
		d.draw(s.handling, d.handlingValues, rateGroup)
		d.tariff.Outbound, d.tariff.Inbound = d.handlingValues[:len(in.Sources)], d.handlingValues[len(in.Sources):]
	}
	d.draw(s.shortageCosts, d.shortageValues, rateGroup)
	for j, cost := range d.shortageValues {
		d.tariff.Shortage[j] = positive(cost)
	}
	in.ClearPlaceCosts()
	d.tariff.AddPlaceCosts(in, 1)
	d.draw(s.charges, d.chargeValues, rateGroup)
	d.charged = 0
	for i, cost := range d.chargeValues {
		d.charged += float64(s.counts[i] * cost)
	}
}

// settleNetwork is settle for a draw whose plan is more than its lanes, which the basis cache knows nothing of.
func (w *worker) settleNetwork(ctx context.Context) (outcome, error) {
	if o, err := w.solve(ctx); o != met {
		return o, err
	}
	w.flows = w.solver.AppendFlows(w.flows[:0])
	w.tally.record(w.sign*(w.solver.Total()+w.charged), w.flows)
	if w.solver.CostedShortage() > 0 {
		return shortAtCost, nil
	}
	return met, nil
}
