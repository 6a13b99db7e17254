package report

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// This file writes the Input sheet's tables of statuses, scenarios and today's shipments.

// studyLists returns the tables that a problem needs of these, and that of its groups. All are new in format 3.
func studyLists(p *model.Problem) []table.Section {
	return slices.Concat(groupList(p), statusList(p), scenarioList(p), todayList(p))
}

// studyRows counts the rows of the longest of them.
func studyRows(p *model.Problem) int {
	edits := 0
	for _, s := range p.Scenarios {
		edits += len(s.Edits)
	}
	return max(edits, len(p.Today))
}

// statusRow names a source by From alone, a destination by To alone, and a lane by both.
type statusRow struct {
	status                          model.Status
	from, to, product, mode, period string
}

func statusRows(p *model.Problem) (rows []statusRow) {
	for _, s := range p.Sources {
		if s.Status != model.Available {
			rows = append(rows, statusRow{status: s.Status, from: s.Name, product: s.Product, period: p.PeriodName(s.Period)})
		}
	}
	for _, d := range p.Destinations {
		if d.Status != model.Available {
			rows = append(rows, statusRow{status: d.Status, to: d.Name, product: d.Product, period: p.PeriodName(d.Period)})
		}
	}
	for _, lane := range p.ClosedLanes {
		from, to := p.Lanes.Ends(lane)
		rows = append(rows, statusRow{model.Closed, p.Sources[from].Name, p.Destinations[to].Name, p.LaneProduct(lane), p.LaneMode(lane), p.PeriodName(p.LanePeriod(lane))})
	}
	return rows
}

func statusList(p *model.Problem) []table.Section {
	rows := statusRows(p)
	if len(rows) == 0 {
		return nil
	}
	fields := filledFields(len(rows),
		textField("Status", func(i int) string { return rows[i].status.String() }),
		textField("From", func(i int) string { return rows[i].from }),
		textField("To", func(i int) string { return rows[i].to }),
		textField("Product", func(i int) string { return rows[i].product }),
		textField("Mode", func(i int) string { return rows[i].mode }),
		textField("Period", func(i int) string { return rows[i].period }))
	return []table.Section{{
		Paragraphs: table.Notes("A row with both From and To is a lane, and one with either is a place."),
		Table:      fieldList("input-statuses", len(rows), fields, nil),
	}}
}

// editRow is an edit with its scenario's name. A scenario with no edits has a row with none.
type editRow struct {
	scenario string
	model.Edit
}

func scenarioList(p *model.Problem) []table.Section {
	var rows []editRow
	for _, s := range p.Scenarios {
		if len(s.Edits) == 0 {
			rows = append(rows, editRow{scenario: s.Name})
		}
		for _, edit := range s.Edits {
			rows = append(rows, editRow{s.Name, edit})
		}
	}
	if len(rows) == 0 {
		return nil
	}
	value := func(title string, how model.Change) field {
		return field{title, func(i int) table.Cell {
			if edit := rows[i].Edit; edit.How == how && edit.What != model.SubjectStatus && edit.What != "" {
				return typed(table.Rate, edit.Value, false)
			}
			return table.Cell{}
		}}
	}
	status := textField("Status", func(i int) string {
		if rows[i].What != model.SubjectStatus {
			return ""
		}
		return rows[i].Status.String()
	})
	tier := field{"Tier", func(i int) table.Cell {
		if rows[i].Tier == 0 {
			return table.Cell{}
		}
		return table.Number(table.Count, float64(rows[i].Tier))
	}}
	names := slices.Concat(
		[]field{textField("Scenario", func(i int) string { return rows[i].scenario }), textField("What", func(i int) string { return string(rows[i].What) })},
		filledFields(len(rows), textField("Name", func(i int) string { return rows[i].Name }), tier),
		selectionFields(len(rows), func(i int) model.Selection { return rows[i].Where }))
	figures := filledFields(len(rows), value("Share to add", model.AddShare), value("Amount to add", model.AddAmount), value("New value", model.Replace), status)
	return []table.Section{{Table: fieldList("input-scenarios", len(rows), names, figures)}}
}

func todayList(p *model.Problem) []table.Section {
	today := p.Today
	if len(today) == 0 {
		return nil
	}
	money := func(title string, amount func(i int) *float64) field {
		return field{title, func(i int) table.Cell {
			if amount(i) == nil {
				return table.Cell{}
			}
			return table.Verbatim(table.Amount, *amount(i)).InMoney(true)
		}}
	}
	names := filledFields(len(today),
		textField("Shipped today from", func(i int) string { return today[i].From }),
		textField("To", func(i int) string { return today[i].To }),
		textField("Product", func(i int) string { return today[i].Product }),
		textField("Mode", func(i int) string { return today[i].Carrier }),
		textField("Period", func(i int) string { return today[i].Period }))
	figures := filledFields(len(today),
		field{"Quantity", func(i int) table.Cell { return table.Verbatim(table.Quantity, today[i].Quantity) }},
		money("Freight paid", func(i int) *float64 { return today[i].Paid }),
		money("Freight by the rate card", func(i int) *float64 { return today[i].Priced }))
	return []table.Section{{Table: fieldList("input-today", len(today), names, figures)}}
}
