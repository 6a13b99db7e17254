package report

import (
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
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
	// Horizon says which periods were planned, if any. A lane's units are over all of them.
	Horizon string `json:"horizon,omitempty"`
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
	flows := r.routesOf(h.flows).flows
	for n, i := range busiest(flows) {
		if n == mostRemembered {
			f.Rest = words.Tidy(flows[i].units)
			break
		}
		f.Lanes[r.laneKey(flows[i].lane)] += words.Tidy(flows[i].units)
	}
	f.Open, f.Horizon = r.rememberedSites(), r.horizon()
	return f
}

func (r *report) rememberedSites() []string {
	open := r.openNames()
	if len(open) > mostRemembered {
		return nil
	}
	for i, name := range open {
		open[i] = strings.Clone(words.Clip(name, longestKey))
	}
	return open
}

const longestKey = 100

// laneKey names a lane in a way that lasts from run to run, even as the periods move on.
func (r *report) laneKey(lane int) string { return r.routeName(lane, longestKey, "") }

// sinceLastRun says how the total has moved, and on which lanes.
func (r *report) sinceLastRun() []table.Section {
	last := r.last
	if last == nil || last.Objective != ObjectiveLabel(r.p) {
		return nil
	}
	section := table.Section{Heading: "Since the last run"}
	if !last.Solved.IsZero() {
		section.Heading += ", on " + last.Solved.Format("2 January 2006")
	}
	var lanes string
	if last.Basis != "" {
		var moved int
		section.Table, moved = r.movedLanes()
		lanes = movedSentence(moved, last.Rest == 0)
	}
	section.Paragraphs = table.Paragraphs(table.Body, join(r.horizonChange(), r.totalChange(), r.siteChange(), lanes))
	return []table.Section{section}
}

func movedSentence(moved int, allRemembered bool) string {
	switch {
	case moved == 0 && allRemembered:
		return "Every lane carries the same."
	case moved == 0:
		return "The main lanes carry the same."
	case moved > mostMoved || !allRemembered:
		return "These lanes moved most:"
	case moved == 1:
		return "One lane moved:"
	}
	return "These lanes moved:"
}

// horizonChange warns that the two runs are not like for like.
func (r *report) horizonChange() string {
	switch before := r.last.Horizon; {
	case r.last.Basis == "", before == r.horizon():
		return ""
	case before == "":
		return "That run had no periods."
	default:
		return "That run planned " + before + "."
	}
}

func (r *report) totalChange() string {
	h := &r.headline
	o, before, now := h.objective, r.last.Total, h.total
	subject := "The " + r.totalOf(o)
	if h.basis == ofBooking {
		subject = "The expected " + r.totalOf(o)
	}
	if r.last.Basis != h.basis { // only like is compared with like
		o, before, now = 0, r.last.MidRange, Middle(r.Plan.Totals[0])
		subject = "The plan's " + r.total()
		if varies(r.Plan.Totals[0]) {
			subject = "The plan's mid-range " + r.total()
		}
	}
	if !differ(before, now) {
		return subject + " is unchanged."
	}
	change := math.Abs(Difference(words.Tidy(now), before))
	text := subject + " is down " + r.headlineAmount(o, change)
	if now > before {
		text = subject + " is up " + r.headlineAmount(o, change)
	}
	if before != 0 {
		text += " (" + words.Percent(change/math.Abs(before)) + ")"
	}
	return text + ", from " + r.headlineAmount(o, before) + "."
}

func (r *report) siteChange() string {
	before, now := r.last.Open, r.rememberedSites()
	if len(before) == 0 || len(now) == 0 {
		return ""
	}
	only := func(these, others []string) []string {
		return slices.DeleteFunc(slices.Clone(these), func(name string) bool { return slices.Contains(others, name) })
	}
	var sentences []string
	if opened := only(now, before); len(opened) > 0 {
		sentences = append(sentences, "Newly open: "+someOf(opened, 4)+".")
	}
	if closed := only(before, now); len(closed) > 0 {
		sentences = append(sentences, "No longer open: "+someOf(closed, 4)+".")
	}
	return join(sentences...)
}

// mostMoved is how many of the lanes that moved are listed.
const mostMoved = 5

// movedLanes lists the lanes that moved most, and counts all that did. Of a lane that was too small to be remembered, only a rise is known.
func (r *report) movedLanes() (_ *table.Table, moved int) {
	last, now := r.last, map[string]float64{}
	for _, f := range r.routesOf(r.headline.flows).flows {
		now[r.laneKey(f.lane)] += words.Tidy(f.units)
	}
	for key := range last.Lanes {
		now[key] += 0
	}
	keys := slices.Sorted(maps.Keys(now))
	order := largest(len(keys), func(i int) float64 {
		before, known := last.Lanes[keys[i]]
		if !known {
			return now[keys[i]] - last.Rest
		}
		if !differ(before, now[keys[i]]) {
			return 0
		}
		return math.Abs(now[keys[i]] - before)
	})
	if len(order) == 0 {
		return nil, 0
	}
	return &table.Table{
		Columns: table.Header(2, "From", "To", r.unit.Title()+" before", r.unit.Title()+" now", "Change"),
		Rows: table.Each(min(len(order), mostMoved), func(n int, cells []table.Cell) []table.Cell {
			key := keys[order[n]]
			from, to, _ := strings.Cut(key, arrow)
			cells = append(cells, table.String(from), table.String(to))
			before, known := last.Lanes[key]
			if !known && last.Rest > 0 {
				return append(cells, table.String("at most "+words.Number(last.Rest)), quantity(now[key]))
			}
			return append(cells, quantity(before), quantity(now[key]), quantity(Difference(now[key], before)).With(table.Strong))
		}),
	}, len(order)
}
