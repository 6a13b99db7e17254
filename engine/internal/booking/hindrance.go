package booking

import (
	"context"
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// Hindrance is what a plan's choices have to do with a booking that falls short, or cannot be made.
type Hindrance struct {
	// Unbooked is what the service level lacks even with no choice held. Limits on groups are relaxed too, so no choices lack less.
	Unbooked float64
	// Groups lists the groups whose choices it takes to get there: closed ones that carry goods, and single ones that use another option.
	Groups []*network.Group
}

// FindHindrance books the network in which no choice is held, with as little as it can on the arcs that
// the held one bars. It returns nil if even that network has no booking.
func FindHindrance(ctx context.Context, held, unheld *network.Network, request Request) (*Hindrance, error) {
	t, err := newTerms(held, &request)
	if err != nil {
		return nil, unlessImpossible(err)
	}
	free := t.freed(unheld)
	b, g, err := free.choose(ctx)
	if err != nil {
		return nil, unlessImpossible(err)
	}
	carried := slices.Concat(make([]float64, t.Table.Len()), b.links)
	for _, lane := range b.lanes {
		carried[lane.Lane] = lane.Quantity
	}
	isOpen := func(arc int32) bool { return !t.bars(int(arc)) }
	isNeeded := func(arc int32) bool { return carried[arc] > g.tolerance && t.bars(int(arc)) }
	h := &Hindrance{Unbooked: free.unbooked(b, g)}
	for i := range unheld.Groups {
		group := &unheld.Groups[i]
		mayClose := group.Charge.IsSet() || len(group.Steps) > 0 && group.Steps[0].Closed
		isClosed := mayClose && !slices.ContainsFunc(group.Arcs, isOpen)
		if (isClosed || group.Single) && slices.ContainsFunc(group.Arcs, isNeeded) {
			h.Groups = append(h.Groups, group)
		}
	}
	return h, nil
}

func unlessImpossible(err error) error {
	if _, impossible := errors.AsType[*Impossible](err); impossible {
		return nil
	}
	return err
}

// freed returns terms with the same service level, the limits of the unheld network, and no cost but 1 on each barred lane.
func (t *terms) freed(unheld *network.Network) *terms {
	free := &terms{Network: unheld, Request: t.Request, basis: t.basis, whole: t.whole, sole: t.sole}
	free.setCosts()
	free.whole = t.whole && hasWholeQuantities(unheld)
	for link, c := range free.links {
		free.links[link] = linkCost{floor: c.floor, wanted: c.wanted, ceiling: c.ceiling, enough: c.enough}
	}
	for lane := range free.laneCosts {
		free.laneCosts[lane] = 0
		if t.bars(lane) {
			free.laneCosts[lane] = 1
		}
	}
	return free
}

// bars reports whether an arc can carry nothing: it has no room, or it feeds only lanes that have none.
func (t *terms) bars(arc int) bool {
	if ceiling := t.TermsOf(arc).Ceiling; ceiling.IsSet() && t.Number(ceiling).High() <= 0 {
		return true
	}
	link, isLink := t.LinkOf(arc)
	if !isLink || !t.Inner(link) {
		return false
	}
	row := int(t.Links[link].To)
	if int(t.sole[row]) != link || row >= t.Table.Rows() {
		return false
	}
	for lane, end := t.Table.Of(row); lane < end; lane++ {
		if !t.bars(lane) {
			return false
		}
	}
	return true
}
