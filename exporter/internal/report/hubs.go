package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// hubLoad is what a hub ships out at each level, against its limit.
type hubLoad struct {
	placeAt
	passed []float64
	// limit is nil if there is none.
	limit  []float64
	closed bool
	// isSum marks the entry for all of a hub's products.
	isSum bool
}

// share returns the most of its limit that the hub uses at any level, or NaN if it has none.
func (h *hubLoad) share() float64 {
	most := math.NaN()
	for k, limit := range h.limit {
		if share := h.passed[k] / limit; limit > 0 && !math.IsInf(limit, 0) && !(share <= most) {
			most = words.Tidy(share)
		}
	}
	return most
}

func (h *hubLoad) isFull() bool { return h.share() >= 1-1e-9 }

// hubLoads has an entry for each hub. Where products share a limit, it has one more for them all, which holds that limit.
func (r *report) hubLoads(plan *model.Plan) (loads []hubLoad) {
	isClosed, shared := r.closedIn(plan), map[placeAt]int{}
	for h, passed := range plan.Hubs {
		hub := r.p.Hubs[h]
		load := hubLoad{placeAt: r.sourceAt(hub.Source), passed: passed, closed: isClosed(hub.Source)}
		if hub.Throughput != nil {
			load.limit = atLeastZero(levelsOf(*hub.Throughput, len(passed)))
		}
		if hub.Shared && hub.Throughput != nil {
			all := placeAt{name: load.name, period: load.period}
			if _, known := shared[all]; !known {
				shared[all], loads = len(loads), append(loads, hubLoad{placeAt: all, passed: make([]float64, len(passed)), limit: load.limit, closed: load.closed, isSum: true})
			}
			addLevels(loads[shared[all]].passed, passed)
			load.limit = nil
		}
		loads = append(loads, load)
	}
	return loads
}

// hubSentence says which places were taken for hubs though the input does not call them so, and which hubs are full.
func (r *report) hubSentence(plan *model.Plan) string {
	if plan == nil {
		return r.inferredHubSentence()
	}
	return join(r.inferredHubSentence(), r.fullHubSentence(plan))
}

func (r *report) inferredHubSentence() string {
	switch names := r.p.Origin.InferredHubs; len(names) {
	case 0:
		return ""
	case 1:
		return words.Name(names[0]) + " was read as a hub, which passes goods on."
	default:
		return someOf(names, 4) + " were read as hubs, which pass goods on."
	}
}

func (r *report) fullHubSentence(plan *model.Plan) string {
	var places []placeAt
	for _, load := range r.hubLoads(plan) {
		if load.isFull() {
			places = append(places, load.placeAt)
		}
	}
	full := r.gather(places)
	switch len(full) {
	case 0:
		return ""
	case 1:
		return join(full[0].name, "reaches its limit", full[0].when) + "."
	}
	names := make([]string, min(len(full), 4))
	for i := range names {
		names[i] = qualified(full[i].name, full[i].when)
	}
	if len(full) > len(names) {
		names = names[:3]
	}
	return words.List(names, len(full)) + " reach their limits."
}

func (r *report) addHubs(pg *page, plan *model.Plan, apart bool) {
	loads, levels := r.hubLoads(plan), r.quantityLevels(plan)
	if len(loads) == 0 {
		return
	}
	limited := slices.ContainsFunc(loads, func(h hubLoad) bool { return h.limit != nil })
	limits := shownLevels(slices.ContainsFunc(loads, func(h hubLoad) bool { return varies(h.limit) }), levels)
	names, figures := r.withPeriodTitle(r.withProductTitle("Hub")...), levelTitles("Passed on", levels)
	loadTitle, note := "Load", "None has a limit."
	if levels > 1 {
		loadTitle = "Highest load"
	}
	if limited {
		note = "The load is what a hub ships out, as a share of its limit. Those that reach it are highlighted."
		figures = slices.Concat(figures, levelTitles("Limit", limits), []string{loadTitle})
	}
	rows, cut := r.kept(len(loads))
	row := func(i int, cells []table.Cell) []table.Cell {
		h := &loads[i]
		cells = appendAll(r.cellsOf(cells, h.placeAt), quantity, h.passed[:levels]...)
		if h.limit != nil {
			load := percent(h.share())
			if h.closed {
				load = table.String("closed")
			}
			cells = append(appendAll(cells, quantity, h.limit[:limits]...), load)
		}
		if h.isFull() {
			return table.Mark(cells, table.Flagged)
		}
		return cells
	}
	var inferred string
	if len(r.p.Origin.InferredHubs) > 0 {
		inferred = r.inferredHubSentence() + " The setting “hubs” overrules that."
	}
	pg.addList(table.Section{
		Heading:    "What passes through each hub",
		Paragraphs: table.Notes(join(inferred, note), cut),
		Table:      &table.Table{Name: "hubs", Columns: table.Header(len(names), append(names, figures...)...), Rows: table.Each(rows, row), Filter: true, Labels: 1},
	}, apart || len(loads) > longList, "Hubs")
}
