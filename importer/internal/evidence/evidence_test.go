package evidence

import (
	"math/rand/v2"
	"testing"
)

type said = []Evidence[string]

func TestResolve(t *testing.T) {
	for _, c := range []struct {
		name        string
		said        said
		role, rival string
	}{
		{"a label beats a position", said{{Role: "place", Weight: Likely}, {Role: "supply", Weight: Labelled}}, "supply", ""},
		{"a near tie has both readings", said{{Role: "place", Weight: Likely}, {Role: "supply", Weight: Likely + Slightly}}, "supply", "place"},
		{"faint signs do not add up to a label", said{{Role: "plan", Weight: Likely}, {Role: "plan", Weight: Likely}, {Role: "plan", Weight: Likely}, {Role: "rates", Weight: Labelled}}, "rates", ""},
		{"but they break a tie", said{{Role: "rates", Weight: Labelled}, {Role: "plan", Weight: Labelled}, {Role: "plan", Weight: Likely}}, "plan", "rates"},
		{"a role is no rival of itself", said{{Role: "plan", Weight: Labelled}, {Role: "plan", Weight: Labelled}}, "plan", ""},
		{"nothing said", nil, "", ""},
	} {
		if v := Resolve(c.said); v.Role != c.role || v.Rival.Role != c.rival || v.Ambiguous() != (c.rival != "") {
			t.Errorf("%s: got %+v", c.name, v)
		}
	}
}

func TestOrderDoesNotDecideAClearCase(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		all := make(said, 1+random.IntN(6))
		for i := range all {
			all[i] = Evidence[string]{Role: string(rune('a' + random.IntN(3))), Weight: Default + Weight(random.IntN(50))}
		}
		first := Resolve(all)
		random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		if again := Resolve(all); again.Ambiguous() != first.Ambiguous() || !first.Ambiguous() && again.Role != first.Role {
			t.Fatalf("%+v gives %+v, and in another order %+v", all, again, first)
		}
	}
}
