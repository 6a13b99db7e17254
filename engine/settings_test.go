package engine

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func TestSettingsAreReadAndWrittenBack(t *testing.T) {
	var got Options
	for _, s := range []Setting{
		{"maximize", "Yes"}, {"method", "Grey situation"}, {"solver", "MODI"}, {"start", "north-west"}, {"steps", "true"},
		{"weights", "1,5; 2"}, {"fuzzy-weights", "(0.5, 0.2, 0.3)"}, {"mu", "1/4"}, {"bands", "80%, 20%"}, {"draws", "1e6"}, {"seed", "7"},
		{"correlation", "0.8,0,0.5"}, {"service-level", "97,5"}, {"min-open", "2"}, {"max-open", "0"}, {"single-source", "yes"}, {"mip", "CBC"}, {"effort", "10"},
	} {
		if err := got.Set(s.Name, s.Value); err != nil {
			t.Fatal(err)
		}
	}
	want := Options{
		Maximize: true, Method: GreySituation, Solver: MODI, Start: Northwest, Steps: true, Weights: []float64{1.5, 2},
		FuzzyWeights: []float64{0.5, 0.2, 0.3}, Mu: 0.25, Bands: uncertain.Bands{Outer: 0.8, Inner: 0.2}, Draws: new(int64(1e6)), Seed: 7,
		Correlation: &Correlation{0.8, 0, 0.5}, ServiceLevel: 0.975, MinOpen: 2, MaxOpen: new(0), SingleSource: true, MIP: CBC, Effort: 10,
	}
	var again Options
	for _, s := range got.Settings() {
		if err := again.Set(s.Name, s.Value); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(want, got) + cmp.Diff(want, again); diff != "" {
		t.Error(diff)
	}
	if defaults := (Options{}).withDefaults(); len(defaults.Settings()) > 0 {
		t.Errorf("the defaults list %v", defaults.Settings())
	}
}

func TestFaultySettingsChangeNothing(t *testing.T) {
	for _, s := range []Setting{
		{"method", "magic"}, {"weights", "0,0"}, {"weights", "1,-1"}, {"weights", ""}, {"fuzzy-weights", "1,2"}, {"mu", "0.5"}, {"mu", "nan"},
		{"bands", "30,90"}, {"draws", "-1"}, {"draws", "1,000"}, {"draws", "nan"}, {"seed", "x"}, {"maximize", "perhaps"}, {"colour", "red"},
		{"correlation", "1.5"}, {"correlation", "0.1;0.2"}, {"service-level", "0"}, {"service-level", "150%"}, {"max-open", "-1"}, {"effort", "0"}, {"cbc", "/bin/sh"},
	} {
		var o Options
		if err := o.Set(s.Name, s.Value); err == nil || !strings.Contains(err.Error(), s.Name) || !cmp.Equal(o, Options{}) {
			t.Errorf("%v gives %+v, %v", s, o, err)
		}
	}
}
