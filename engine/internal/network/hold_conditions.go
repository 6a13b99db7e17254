package network

import "slices"

// holdConditions keeps the limits that go with a group's being open, or those that go with its being closed.
func (h *holder) holdConditions(g *Group) {
	if len(g.IfOpen)+len(g.IfClosed) == 0 {
		return
	}
	limits := g.IfClosed
	if slices.ContainsFunc(g.Arcs, func(arc int32) bool { return !h.Barred[arc] }) {
		limits = g.IfOpen
	}
	for _, limit := range limits {
		if len(limit.Arcs) == 1 {
			h.moveToLink(&limit)
		}
		if limit.IsLimit() {
			h.Groups = append(h.Groups, limit)
		}
	}
}

// moveToLink makes the bounds of a limit on one link that link's own, where a single number can say both. The network may then stay a flow.
func (h *holder) moveToLink(limit *Group) {
	link, _ := h.LinkOf(int(limit.Arcs[0]))
	terms := &h.Terms[link]
	if !terms.Floor.IsSet() {
		terms.Floor, limit.Floor = limit.Floor, Ref{}
	}
	switch own, other := h.ceiling(terms.Ceiling), h.ceiling(limit.Ceiling); {
	case own.High() <= other.Low():
		limit.Ceiling = Ref{}
	case other.High() <= own.Low():
		terms.Ceiling, limit.Ceiling = limit.Ceiling, Ref{}
	}
}
