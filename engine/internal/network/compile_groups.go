package network

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/model"
)

// placeInPeriod is what the products of a place have in common.
type placeInPeriod struct {
	name   string
	period int
}

// addSites gives each place with a fixed cost a group of all that it ships in all periods, and counts those groups. It returns them by name.
func (c *compiler) addSites() (groupOf map[string]int) {
	count, charged := Count{Least: c.p.MinOpen}, map[placeInPeriod]bool{}
	groupOf = map[string]int{}
	for i := range c.p.Sources {
		s := &c.p.Sources[i]
		if s.FixedCost == nil {
			continue
		}
		g, known := groupOf[s.Name]
		if !known {
			g = len(c.Groups)
			groupOf[s.Name], count.Groups = g, append(count.Groups, int32(g))
			c.Groups = append(c.Groups, Group{Origin: Origin{Source, int32(i)}, Charge: c.AddNumber(c.siteCharges, *s.FixedCost)})
		} else if !charged[placeInPeriod{s.Name, s.Period}] {
			c.Groups[g].LaterCharges = append(c.Groups[g].LaterCharges, c.AddNumber(c.siteCharges, *s.FixedCost))
		}
		charged[placeInPeriod{s.Name, s.Period}] = true
		if s.Status == model.KeptOpen {
			c.Groups[g].KeptOpen = true
		}
		c.Groups[g].Arcs = append(c.Groups[g].Arcs, c.outlet(i))
	}
	count.Most = len(count.Groups)
	if c.p.MaxOpen != nil {
		count.Most = min(count.Most, *c.p.MaxOpen)
	}
	if c.p.MinOpen > 0 || c.p.MaxOpen != nil {
		c.Counts = append(c.Counts, count)
	}
	return groupOf
}

// addSharedThroughputs leaves each product the whole throughput as its own ceiling, which the group implies.
func (c *compiler) addSharedThroughputs() {
	groupOf := map[placeInPeriod]int{}
	for h, hub := range c.p.Hubs {
		arc := c.passage(int32(h))
		ceiling := c.TermsOf(int(arc)).Ceiling
		if !hub.Shared || !c.isLimit(ceiling) {
			continue
		}
		place := placeInPeriod{c.p.Sources[hub.Source].Name, c.p.Sources[hub.Source].Period}
		g, known := groupOf[place]
		if !known {
			g = len(c.Groups)
			groupOf[place], c.Groups = g, append(c.Groups, Group{Origin: Origin{Hub, int32(h)}, Ceiling: ceiling})
		}
		c.Groups[g].Arcs = append(c.Groups[g].Arcs, arc)
	}
}

func (c *compiler) isLimit(ceiling Ref) bool {
	return ceiling.IsSet() && c.Number(ceiling).Low() < model.NoLimitFrom
}

// addLaneGroups makes a group of the products on one lane, and of each other lane with a charge.
func (c *compiler) addLaneGroups() {
	p := c.p
	if len(p.SharedLanes)+p.FixedCost.Len()+p.TruckCapacity.Len() == 0 {
		return
	}
	shared := make([]bool, p.Lanes.Len())
	for _, lanes := range p.SharedLanes {
		g := c.laneGroup(lanes[0])
		for _, lane := range lanes {
			shared[lane], g.Arcs = true, append(g.Arcs, int32(lane))
		}
		if len(lanes) > 1 {
			c.shareLimits(&g)
		}
		if g.IsLimit() || g.IsCharged() {
			c.Groups = append(c.Groups, g)
		}
	}
	var charged []int32
	for lane := range p.Lanes.Len() {
		if g := c.laneGroup(lane); !shared[lane] && g.IsCharged() {
			charged = append(charged, int32(lane))
		}
	}
	c.Groups = slices.Grow(c.Groups, len(charged))
	for k, lane := range charged {
		g := c.laneGroup(int(lane))
		g.Arcs = charged[k : k+1 : k+1]
		c.Groups = append(c.Groups, g)
	}
}

// laneGroup returns a group with a lane's charges, and no arcs yet.
func (c *compiler) laneGroup(lane int) Group {
	g := Group{Origin: Origin{Lane, int32(lane)}, Charge: c.ifAboveZero(c.laneCharges, lane), BatchSize: c.ifAboveZero(c.truckSizes, lane)}
	if g.BatchSize.IsSet() {
		g.BatchCharge = RefTo(c.truckCosts, lane)
	}
	return g
}

// ifAboveZero refers to a lane's entry in a list that may be empty, unless that entry is 0.
func (c *compiler) ifAboveZero(list, lane int) Ref {
	if numbers := &c.Lists[list].Numbers; numbers.Len() == 0 || numbers.At(lane).High() <= 0 {
		return Ref{}
	}
	return RefTo(list, lane)
}

// shareLimits moves the limits that a group's lanes all state to their sum. Each keeps the whole capacity, and has no floor of its own.
func (c *compiler) shareLimits(g *Group) {
	first := int(g.Arcs[0])
	if capacity := c.Capacity.Ref(first); c.isLimit(capacity) {
		g.Ceiling = capacity
	}
	if g.Floor = c.ifAboveZero(c.minimums, first); !g.Floor.IsSet() {
		return
	}
	if c.Minimum.Entry == nil {
		c.Minimum.Entry = make([]int32, c.Table.Len())
		for lane := range c.Minimum.Entry {
			c.Minimum.Entry[lane] = int32(lane)
		}
	}
	for _, lane := range g.Arcs {
		c.Minimum.Entry[lane] = None
	}
}

// addSingleSourcing makes a group of the lanes into each destination that is no hub.
func (c *compiler) addSingleSourcing() {
	if !c.p.SingleSource {
		return
	}
	if len(c.p.Periods) > 0 {
		c.addSingleSourcingThroughout()
		return
	}
	into := graph.NewAdjacency(c.Table.Columns, c.Table.Len(), func(lane int) int32 { return c.Table.To[lane] })
	for j := range c.p.Destinations {
		if c.hubOf[c.column(j)] == None {
			c.Groups = append(c.Groups, Group{Origin: Origin{Destination, int32(j)}, Arcs: into.Of(int32(j)), Single: true})
		}
	}
}

// addSingleSourcingThroughout makes one group of a destination's lanes in all periods. Those from one place, by one carrier, are one option.
func (c *compiler) addSingleSourcingThroughout() {
	p := c.p
	type customer struct{ name, product string }
	groupOf, groupAt := map[customer]int32{}, nones(len(p.Destinations))
	for j := range p.Destinations {
		if c.hubOf[c.column(j)] != None {
			continue
		}
		served := customer{p.Destinations[j].Name, p.Destinations[j].Product}
		if _, known := groupOf[served]; !known {
			groupOf[served] = int32(len(c.Groups))
			c.Groups = append(c.Groups, Group{Origin: Origin{Destination, int32(j)}, Single: true})
		}
		groupAt[j] = groupOf[served]
	}
	type option struct {
		group                  int32
		name, product, carrier string
	}
	numbers, options := map[option]int32{}, make([]int32, len(c.Groups))
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			g := groupAt[p.Lanes.To[lane]]
			if g == None {
				continue
			}
			by := option{g, p.Sources[i].Name, p.Sources[i].Product, p.LaneMode(lane)}
			if _, known := numbers[by]; !known {
				numbers[by] = options[g]
				options[g]++
			}
			group := &c.Groups[g]
			group.Arcs, group.Options = append(group.Arcs, int32(lane)), append(group.Options, numbers[by])
		}
	}
}
