package worst

import (
	"math"
	"slices"
)

// proveBySigns runs a branch and bound on the signs of the potentials, and reports whether it ended
// within so much work. If so, the evaluator has seen the worst scenario.
//
// Leave out every condition for a plan but two: the floors of net demand add up to at most zero, and
// the ceilings to at least zero. The worst then lies on one of three faces: all places at their floors,
// all at their ceilings, or neither sum at zero. On each, one place, the pivot, takes up the balance.
// With its potential at zero, every other place is at the end that the sign of its own potential points to.
// Meeting a scenario that fails one of the conditions left out ends the proof.
func (e *evaluator) proveBySigns(work int) bool {
	e.left = work
	n := len(e.Places)
	p := &signProver{evaluator: e, relaxation: newRelaxation(e, e.Box), nets: make([]Span, n), scratch: make([]Span, n)}
	floors, ceilings, between := make([]Span, n), make([]Span, n), make([]Span, n)
	for v := range n {
		net := e.net(v)
		floors[v], ceilings[v], between[v] = net.Floor, net.Ceiling, Span{net.Ceiling.Low, net.Floor.High}
	}
	for _, face := range [...][]Span{floors, ceilings} {
		if slices.ContainsFunc(face, func(s Span) bool { return math.IsInf(s.Low, 0) }) {
			continue
		}
		for pivot := range n {
			if (undecided(face[pivot]) || pivot == 0 && !slices.ContainsFunc(face, undecided)) && !p.proveFace(face, pivot) {
				return false
			}
		}
	}
	if !slices.ContainsFunc(between, undecided) {
		return p.proveFace(between, 0)
	}
	for pivot := range n {
		if !p.proveFace(between, pivot) {
			return false
		}
	}
	return true
}

type signProver struct {
	*evaluator
	relaxation    *relaxation
	nets, scratch []Span
	// stack holds a node for each depth.
	stack []signNode
}

// signNode is a set of potentials. A place's choice runs from its net demand at a negative potential to
// that at a positive one. If it runs downward, the place is free to lie anywhere between the two.
type signNode struct{ choices, potentials []Span }

func (p *signProver) proveFace(face []Span, pivot int) bool {
	root := signNode{slices.Clone(face), p.potentialsFrom(pivot)}
	if c := face[pivot]; undecided(c) {
		root.choices[pivot] = Span{c.High, c.Low}
	}
	return p.prove(root, 0)
}

// hull returns all net demands that a choice allows.
func hull(choice Span) Span {
	if undecided(choice) {
		return choice
	}
	return Span{choice.High, choice.Low}
}

func (p *signProver) prove(n signNode, depth int) bool {
	if !p.propagate(n) {
		return true
	}
	if p.left -= p.solveWork() / 2; p.spent() || p.fail(p.ctx.Err()) {
		return false
	}
	if !slices.ContainsFunc(n.choices, undecided) {
		_, feasible := p.solveNet(func(v int) Span { return hull(n.choices[v]) })
		return feasible
	}
	bound, v := p.relax(n)
	if p.meets(bound) {
		return true
	}
	if depth == len(p.stack) {
		p.stack = append(p.stack, signNode{slices.Clone(n.choices), slices.Clone(n.potentials)})
	}
	child := p.stack[depth]
	copy(child.choices, n.choices)
	copy(child.potentials, n.potentials)
	child.decide(v, true)
	n.decide(v, false)
	return p.prove(child, depth+1) && p.prove(n, depth)
}

func (n signNode) decide(v int, positive bool) {
	if positive {
		n.choices[v].Low, n.potentials[v].Low = n.choices[v].High, max(n.potentials[v].Low, 0)
	} else {
		n.choices[v].High, n.potentials[v].High = n.choices[v].Low, min(n.potentials[v].High, 0)
	}
}

// propagate decides the places that the balance or their potentials leave no choice. It reports whether the node holds anything.
func (p *signProver) propagate(n signNode) bool {
	tolerance := p.relaxation.scale.Tolerance() / 2
	for changed := true; changed; {
		var total Span
		for _, choice := range n.choices {
			total = total.plus(hull(choice))
		}
		if total.Low > tolerance || total.High < -tolerance || !p.narrow(n.potentials, p.scratch) || !p.narrow(n.potentials, p.scratch) {
			return false
		}
		changed = false
		for v, choice := range n.choices {
			if !undecided(choice) {
				continue
			}
			mustRise := n.potentials[v].Low > 0 || total.High-choice.width() < -tolerance
			mustFall := n.potentials[v].High < 0 || total.Low+choice.width() > tolerance
			if mustRise && mustFall {
				return false
			}
			if mustRise || mustFall {
				n.decide(v, mustRise)
				changed = true
			}
		}
	}
	return true
}

// relax returns a bound on a node, and the undecided place that adds most to it.
func (p *signProver) relax(n signNode) (bound float64, branch int) {
	premiums, most := 0.0, -1.0
	for v, choice := range n.choices {
		if p.nets[v] = hull(choice); !undecided(choice) {
			continue
		}
		net, premium := secant(choice, n.potentials[v])
		p.nets[v], premiums = Span{net, net}, premiums+premium
		if premium > most {
			branch, most = v, premium
		}
	}
	if math.IsInf(premiums, 1) {
		return premiums, branch
	}
	return p.relaxation.bound(p.nets, n.potentials) + float64(premiums*(1+roundingShare)), branch
}
