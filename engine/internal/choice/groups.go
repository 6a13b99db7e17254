package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// groups sorts a network's groups by how they are searched. The program honours them all alike.
type groups struct {
	// sites holds the groups of links that open a source. No link is in two.
	sites      []site
	siteOfLink []int
	// minOpen and maxOpen bound the number of open sites. otherCounts is set if there are counts beside that.
	minOpen, maxOpen int
	otherCounts      bool
	// conditional is set if some limits hold only while a site is open, or closed.
	conditional bool
	// limits holds the limits on sums of links, and bundles all other groups with a limit or a charge.
	limits  []linkGroup
	bundles []bundle
	singles []*network.Group
	stepped []stepped
	fleets  []network.Fleet
	// hasSums is set if there is a [tableSum].
	hasSums bool
	// grouped marks the links that are in any group.
	grouped []bool
}

// linkGroup is a group of links, listed by their own numbers.
type linkGroup struct {
	*network.Group
	links []int
}

type site struct {
	linkGroup
	// number is its place among the network's groups.
	number int
}

// bundle is arcs that are limited or paid for together, such as the products on one lane.
type bundle struct {
	*network.Group
	number int
}

func sortGroups(n *network.Network) groups {
	s := groups{siteOfLink: nones(len(n.Links)), grouped: make([]bool, len(n.Links)), fleets: n.Fleets}
	for number := range n.Groups {
		g := linkGroup{Group: &n.Groups[number]}
		for _, arc := range g.Arcs {
			if link, isLink := n.LinkOf(int(arc)); isLink {
				g.links, s.grouped[link] = append(g.links, link), true
			}
		}
		if g.Single {
			s.singles = append(s.singles, g.Group)
		}
		if len(g.Steps) > 0 {
			s.stepped = append(s.stepped, stepped{g.Group, number})
		}
		onLinks := len(g.links) == len(g.Arcs)
		isSite := onLinks && s.addIfSite(g, number)
		switch {
		case isTableSum(g.Group):
			s.hasSums = true
		case g.IsLimit() && onLinks && (isSite || !g.IsCharged()):
			s.limits = append(s.limits, g)
		case !isSite && (g.IsLimit() || g.IsCharged()):
			s.bundles = append(s.bundles, bundle{g.Group, number})
		}
	}
	s.maxOpen = len(s.sites)
	for _, count := range n.Counts {
		if slices.EqualFunc(count.Groups, s.sites, func(g int32, site site) bool { return int(g) == site.number }) {
			s.minOpen, s.maxOpen = max(s.minOpen, count.Least), min(s.maxOpen, count.Most)
		} else {
			s.otherCounts = true
		}
	}
	return s
}

func (s *groups) addIfSite(g linkGroup, number int) bool {
	if g.Origin.Kind != network.Source || !g.Charge.IsSet() || g.BatchSize.IsSet() {
		return false
	}
	if slices.ContainsFunc(g.links, func(link int) bool { return s.siteOfLink[link] != none }) {
		return false
	}
	for _, link := range g.links {
		s.siteOfLink[link] = len(s.sites)
	}
	s.sites = append(s.sites, site{g, number})
	s.conditional = s.conditional || len(g.IfOpen)+len(g.IfClosed) > 0
	return true
}

// source returns the first source of a site, which stands for it in a plan.
func (s site) source() int { return int(s.Origin.Index) }

// onlySites reports whether the sites, and their number, are all that the groups ask.
func (s *groups) onlySites() bool {
	if len(s.stepped) > 0 || s.hasSums {
		return false
	}
	return len(s.limits)+len(s.bundles)+len(s.singles) == 0 && !s.otherCounts && !s.conditional
}

// siteOfAll returns the site that all of a group's links belong to, or none.
func (s *groups) siteOfAll(g linkGroup) int {
	if len(g.links) == 0 {
		return none
	}
	first := s.siteOfLink[g.links[0]]
	if slices.ContainsFunc(g.links, func(link int) bool { return s.siteOfLink[link] != first }) {
		return none
	}
	return first
}
