// Package evidence is the one resolver of the importer: it weighs what the rules say, and decides.
//
// A rule never sets a role. It gives [Evidence]: this subject has this role, this strongly, for this
// reason. The subject may be a row, a column or a block; the resolver does not care which.
//
// [Resolve] gives each role the weight of its strongest evidence, and one more for each further rule
// that agrees. So many faint signs never outweigh a label, but they do break a tie between two labels.
// The heaviest role wins, and of two equals the first. If another role comes within [Margin] of it, the
// verdict is an ambiguity: it holds both readings, and the user is told of both.
//
// Evidence only accumulates. A later rule cannot take an earlier one's back, and the order
// of the rules does not matter except to part equals.
package evidence

// Weight is how strongly a rule speaks.
type Weight int

// The weights. A rule that is meant to win narrowly over one of these adds [Slightly] to it.
const (
	// Default is what holds if nothing is known.
	Default Weight = 10
	// Likely is for a position, or a heading with words of its own.
	Likely Weight = 20
	// Labelled is for a heading that says so plainly.
	Labelled Weight = 30
	// Borne is for a reading that the numbers or another table bear out.
	Borne Weight = 40
	// Proven is for a formula, a sign or a sum that adds up.
	Proven Weight = 60
	// Ordered is for the user's own setting.
	Ordered Weight = 90

	Slightly Weight = 2
	Clearly  Weight = 6
	// Margin is the widest lead that is still a near tie.
	Margin Weight = 3
)

// Evidence is what one rule says of one subject. With no weight it says nothing.
type Evidence[R comparable] struct {
	Role   R
	Weight Weight
	// Reason is a clause for the user, such as "it holds shipments".
	Reason string
	// Harmless is set if the reason shows that leaving the subject out changes nothing.
	Harmless bool
	// Rule is the rule's name, which the driver fills in.
	Rule string
}

// Verdict is the strongest evidence for the winning role.
type Verdict[R comparable] struct {
	Evidence[R]
	// Rival is the strongest evidence for another role, if that nearly won.
	Rival Evidence[R]
}

// Ambiguous reports whether the verdict was a near tie.
func (v Verdict[R]) Ambiguous() bool { return v.Rival.Weight > 0 }

// Resolve weighs all that was said of one subject.
func Resolve[R comparable](said []Evidence[R]) Verdict[R] {
	var (
		v           Verdict[R]
		best, rival Weight
	)
	for i, e := range said {
		switch score := weigh(said, i); {
		case score > best:
			v.Evidence, v.Rival, best, rival = e, v.Evidence, score, best
		case score > rival:
			v.Rival, rival = e, score
		}
	}
	if best-rival > Margin {
		v.Rival = Evidence[R]{}
	}
	return v
}

// weigh returns the weight of a role, if the evidence at i is the first of its strongest, and else 0.
func weigh[R comparable](said []Evidence[R], i int) Weight {
	own := said[i]
	score := own.Weight
	for k, e := range said {
		switch {
		case k == i || e.Role != own.Role || e.Weight == 0:
		case e.Weight > own.Weight || e.Weight == own.Weight && k < i:
			return 0
		case e.Weight > Default:
			score++
		}
	}
	return score
}
