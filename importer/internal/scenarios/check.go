package scenarios

import (
	"errors"
	"sort"

	"github.com/greyhaul/greyhaul/engine/model"
)

// Check makes a scenario from a problem, and returns why it cannot be made, with the edit to blame.
// It passes over what only the analysis can judge: a fault of the base, and a change to a setting, whose value a flag may give.
func Check(p *model.Problem, scenario model.Scenario) (edit int, err error) {
	var places []int
	trial := model.Scenario{Name: scenario.Name}
	for i, e := range scenario.Edits {
		if !isSetting(e.What) || e.How == model.Replace {
			places, trial.Edits = append(places, i), append(trial.Edits, e)
		}
	}
	var fault *model.ScenarioError
	if _, err = p.With(trial); !errors.As(err, &fault) || len(places) == 0 {
		return 0, nil
	}
	if fault.Edit >= 0 {
		return places[fault.Edit], fault
	}
	if _, err = p.With(model.Scenario{}); errors.As(err, new(*model.ScenarioError)) {
		return 0, nil
	}
	return places[culprit(p, trial)], fault
}

// culprit returns the first edit after which a problem is no longer valid.
func culprit(p *model.Problem, scenario model.Scenario) int {
	return min(len(scenario.Edits)-1, sort.Search(len(scenario.Edits), func(i int) bool {
		_, err := p.With(model.Scenario{Edits: scenario.Edits[:i+1]})
		return err != nil
	}))
}
