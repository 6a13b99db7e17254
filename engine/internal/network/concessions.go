package network

import "slices"

// Concessions lists the floors that a held network keeps to only for the sake of a band or a tier.
// A case that cannot meet one falls to a dearer step.
type Concessions struct {
	Floors []HeldFloor
	// of is the network before it was held to the decisions.
	of        *Network
	decisions Decisions
}

// HeldFloor is the floor of a step that is held.
type HeldFloor struct {
	Arcs []int32
	// Group is the held group that has the floor. It is None if the floor is the minimum of the one arc.
	Group int
	// stepped is the group whose step it is.
	stepped int
}

// Case is the steps that are left to one case. It starts with those that are held.
type Case struct {
	*Concessions
	held, left *stepTerms
}

// NewCase returns a case that has not fallen yet.
func (c *Concessions) NewCase() *Case {
	held := c.of.termsAt(c.decisions.Steps)
	return &Case{Concessions: c, held: held, left: held}
}

// Floor returns what is left of a floor.
func (c *Case) Floor(f HeldFloor) float64 { return c.floorOf(f.stepped, c.left.steps[f.stepped]) }

func (c *Concessions) floorOf(group, step int) float64 {
	return c.of.Number(c.of.Groups[group].Steps[step].Floor).Low()
}

// Fall gives up some floors, each for the next step that has a lower one.
func (c *Case) Fall(floors []HeldFloor) {
	steps := slices.Clone(c.left.steps)
	for _, f := range floors {
		for floor := c.Floor(f); floor > 0 && c.floorOf(f.stepped, steps[f.stepped]) >= floor; {
			steps[f.stepped]--
		}
	}
	c.left = c.of.termsAt(steps)
}

// Rate returns an arc's rate before any rebate, given what the held network's rate turns out to be.
// The rate of a lower band keeps its central proportion to the held one.
func (c *Case) Rate(arc int32, heldRate float64) float64 {
	held, left := c.of.Number(c.held.rates[arc]).Central(), c.of.Number(c.left.rates[arc]).Central()
	if held == 0 {
		return left
	}
	return heldRate / c.held.paid(arc) * (left / held)
}

// Paid returns the share that is left to pay of what some arcs cost together.
func (c *Case) Paid(arcs ...int32) float64 { return c.left.paid(arcs...) }

// LostOnBatches returns the rebates that the case has lost on the held batches, at their central cost.
func (c *Case) LostOnBatches() (lost float64) {
	for number, batches := range c.decisions.Batches {
		if g := &c.of.Groups[number]; batches > 0 {
			listed := c.of.Number(g.BatchCharge).Central() / c.held.rebates.Paid(c.of.BestRebateOf, g.Arcs...)
			lost += float64((c.left.paid(g.Arcs...) - c.held.paid(g.Arcs...)) * float64(batches) * listed)
		}
	}
	return lost
}

// Lapsed returns the network that is held as this one is, but has given up all these floors.
func (c *Concessions) Lapsed() *Network {
	fallen := c.NewCase()
	for slices.ContainsFunc(c.Floors, func(f HeldFloor) bool { return fallen.Floor(f) > 0 }) {
		fallen.Fall(c.Floors)
	}
	decisions := c.decisions
	decisions.Steps = fallen.left.steps
	return c.of.Hold(decisions)
}
