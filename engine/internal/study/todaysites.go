package study

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
)

// This file says which sites today's shipments show to be in use, and which they say nothing about.

// openSites opens the places that are in use today, even if the base closes them, and frees the base's other open sites.
func (t *today) openSites(shipments []matchedShipment) {
	depots := depotsOf(t.p)
	for _, s := range shipments {
		t.ships[s.From], t.inUse[s.From] = true, true
		if depots[s.To] {
			t.inUse[s.To] = true
		}
	}
	isSite := map[string]bool{}
	for i := range t.p.Sources {
		switch s := &t.p.Sources[i]; {
		case t.inUse[s.Name]:
			s.Status = model.KeptOpen
			if s.FixedCost != nil {
				isSite[s.Name] = true
			}
		case s.Status == model.KeptOpen:
			s.Status = model.Available
		}
	}
	for _, hub := range t.p.Hubs {
		t.p.Destinations[hub.Destination].Status = t.p.Sources[hub.Source].Status
	}
	t.sites, t.unlisted = len(isSite), t.unlistedSites(shipments)
}

// depotsOf names the hubs that want nothing themselves, so that all that they receive is passed on.
func depotsOf(p *model.Problem) map[string]bool {
	isDepot := map[string]bool{}
	for _, hub := range p.Hubs {
		name, d := p.Sources[hub.Source].Name, &p.Destinations[hub.Destination]
		if soFar, seen := isDepot[name]; soFar || !seen {
			isDepot[name] = d.Demand == nil || d.Demand.High() == 0
		}
	}
	return isDepot
}

// unlistedSites names the sites that may well ship today without being listed: those that could supply a hub which
// ships today and whose receipts are not listed. One that is a rival for today's deliveries would have been listed.
func (t *today) unlistedSites(shipments []matchedShipment) map[string]bool {
	p, receives, isHub := t.p, map[string]bool{}, hubDestinations(t.p)
	for _, s := range shipments {
		receives[s.To] = true
	}
	isFed := map[string]bool{}
	for _, j := range p.Lanes.To {
		isFed[p.Destinations[j].Name] = true
	}
	suppliesUnlisted, isRival := map[string]bool{}, map[string]bool{}
	for i := range p.Sources {
		site := &p.Sources[i]
		if site.FixedCost == nil || site.Status == model.Closed || t.inUse[site.Name] {
			continue
		}
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			j := p.Lanes.To[lane]
			switch to := p.Destinations[j].Name; {
			case receives[to] && (isHub[j] || isFed[site.Name]):
				isRival[site.Name] = true
			case !receives[to] && isHub[j] && t.ships[to]:
				suppliesUnlisted[site.Name] = true
			}
		}
	}
	for name := range isRival {
		delete(suppliesUnlisted, name)
	}
	return suppliesUnlisted
}

// mayOpen reports whether a site is open today, or may be so for all that the shipments say.
func (t *today) mayOpen(name string) bool { return t.inUse[name] || t.unlisted[name] }

func (t *today) hasOtherSites(p *model.Problem) bool {
	return slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.FixedCost != nil && !t.mayOpen(s.Name) })
}
