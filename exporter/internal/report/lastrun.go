package report

import (
	"slices"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Figures is what is remembered of a result. Its JSON form is stored in the output folder.
type Figures struct {
	// Objective names the first objective, and MidRange is the middle of the plan's total of it.
	Objective string  `json:"objective"`
	MidRange  float64 `json:"mid_range"`
	// Basis is empty if nothing below is known. Total is the report's headline.
	Basis Basis   `json:"basis,omitempty"`
	Total float64 `json:"total,omitempty"`
	// Lanes holds the units on the busiest lanes, by name. No other lane carried more than Rest.
	Lanes map[string]float64 `json:"lanes,omitempty"`
	Rest  float64            `json:"rest,omitempty"`
	// Open names the open places, unless there are too many.
	Open []string `json:"open,omitempty"`
}

// LastRun is the result before this one.
type LastRun struct {
	Figures
	Solved time.Time
}

// mostRemembered is how many lanes, and open places, are kept for the next run.
const mostRemembered = 200

// FiguresOf returns what to remember of a result that has a plan. It shares no text with the problem.
func FiguresOf(result *engine.Result) Figures {
	r := newReport(result)
	h := r.findHeadline()
	f := Figures{
		Objective: strings.Clone(ObjectiveLabel(r.p)), MidRange: words.Tidy(Middle(r.Plan.Totals[0])),
		Basis: h.basis, Total: words.Tidy(h.total), Lanes: map[string]float64{},
	}
	for n, i := range h.busiest() {
		if n == mostRemembered {
			f.Rest = words.Tidy(h.flows[i].units)
			break
		}
		f.Lanes[r.laneKey(h.flows[i].lane)] += words.Tidy(h.flows[i].units)
	}
	if open := r.openNames(); len(open) <= mostRemembered {
		for _, name := range open {
			f.Open = append(f.Open, strings.Clone(words.Clip(name, longestKey)))
		}
	}
	return f
}

const longestKey = 100

// laneKey names a lane in a way that lasts from run to run.
func (r *report) laneKey(lane int) string { return r.laneName(lane, longestKey) }

func (r *report) openNames() []string {
	var names []string
	for _, i := range r.Plan.Open {
		if name := r.p.Sources[i].Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
