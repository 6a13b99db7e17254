package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func (c *checker) at(n uncertain.Number, k int) float64 {
	return max(network.AtLevel(k, len(c.instances))(n), 0)
}

func (c *checker) atLevel(k int) string { return words.AtLevel(k, len(c.instances)) }

// minimums holds every lane, used or not, against its floor.
func (c *checker) minimums() error {
	for k, in := range c.instances {
		next := c.plan.Shipments
		for lane, least := range in.Minimum {
			carried := 0.0
			if len(next) > 0 && next[0].Lane == lane {
				carried, next = next[0].Quantity[k], next[1:]
			}
			if c.exceeds(least, carried) {
				return fmt.Errorf("ships %s on %s%s, below its minimum of %s", words.Number(carried), c.p.LaneName(lane), c.atLevel(k), words.Number(least))
			}
		}
	}
	return nil
}

// hubs checks each hub's balance and throughput at one level, and
// then replaces what it ships and receives by what is made and used there.
func (c *checker) hubs(k int, shipped, received []float64) error {
	if len(c.plan.Hubs) != len(c.p.Hubs) {
		return errors.New("lacks a hub")
	}
	shared := map[placeInPeriod]float64{}
	for h, hub := range c.p.Hubs {
		i, j := hub.Source, hub.Destination
		made, used, name := c.plan.Sources[i].Moved[k], c.plan.Destinations[j].Moved[k], words.Source(c.p, i)
		if have, give := received[j]+made, shipped[i]+used; c.exceeds(have, give) || c.exceeds(give, have) {
			return fmt.Errorf("does not balance at %s%s: %s arrives or is made there, and %s leaves or is used", name, c.atLevel(k), words.Number(have), words.Number(give))
		}
		if claimed := c.plan.Hubs[h][k]; c.exceeds(claimed, shipped[i]) || c.exceeds(shipped[i], claimed) {
			return fmt.Errorf("ships %s from %s, not the %s it claims", words.Number(shipped[i]), name, words.Number(claimed))
		}
		passed := shipped[i]
		if hub.Shared {
			place := placeInPeriod{c.p.Sources[i].Name, c.p.Sources[i].Period}
			shared[place] += passed
			name, passed = place.name, shared[place]
		}
		limit := math.Inf(1)
		if hub.Throughput != nil && hub.Throughput.Low() < model.NoLimitFrom {
			limit = c.at(*hub.Throughput, k)
		}
		if c.exceeds(passed, limit) {
			return fmt.Errorf("ships %s from %s%s, above its throughput of %s", words.Number(passed), name, c.atLevel(k), words.Number(limit))
		}
		shipped[i], received[j] = made, used
	}
	return nil
}

func (c *checker) singleSource() error {
	if !c.p.SingleSource || len(c.p.Periods) > 0 {
		return nil
	}
	isHub, served := make([]bool, len(c.p.Destinations)), make([]bool, len(c.p.Destinations))
	for _, hub := range c.p.Hubs {
		isHub[hub.Destination] = true
	}
	for _, s := range c.plan.Shipments {
		if to := c.p.Lanes.To[s.Lane]; !isHub[to] && c.exceeds(slices.Max(s.Quantity), 0) {
			if served[to] {
				return fmt.Errorf("serves %s by more than one lane", words.Destination(c.p, int(to)))
			}
			served[to] = true
		}
	}
	return nil
}

// sharedLanes holds the sum over each group of lanes against the limits that they share.
func (c *checker) sharedLanes() error {
	for _, group := range c.p.SharedLanes {
		for k, in := range c.instances {
			total := 0.0
			for _, lane := range group {
				total += c.carried(lane, k)
			}
			b := transport.Bounds{Ceiling: math.Inf(1)}
			if in.Capacity != nil {
				b.Ceiling = in.Capacity[group[0]]
			}
			if c.p.Minimum.Len() > 0 {
				b.Floor = c.at(c.p.Minimum.At(group[0]), k)
			}
			from, to := c.p.Lanes.Ends(group[0])
			if err := c.within(total, b, k, "in all on", func() string { return c.p.Sources[from].Name + " → " + c.p.Destinations[to].Name }); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *checker) carried(lane, k int) float64 {
	if at, used := slices.BinarySearchFunc(c.plan.Shipments, lane, func(s model.Shipment, lane int) int { return s.Lane - lane }); used {
		return c.plan.Shipments[at].Quantity[k]
	}
	return 0
}
