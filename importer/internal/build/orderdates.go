package build

import (
	"regexp"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/period"
)

// This file reads the dates of orders and of actual shipments.

// dateColumn is a column of dates, or of periods, that has been read.
type dateColumn struct {
	// dates holds what each different cell means, and the zero period for one that is no date.
	dates map[grid.Content]period.Period
	// doubt says why the dates cannot be trusted to choose among the lines, and doubtAt where.
	doubt   string
	doubtAt grid.Spot
}

// readDates reads the cells of a column in some rows.
func readDates(g *grid.Grid, col int, rows []int) dateColumn {
	d := dateColumn{dates: map[grid.Content]period.Period{}}
	var (
		spots []grid.Spot
		texts []string
	)
	for _, row := range rows {
		at := grid.Spot{Grid: g, Pos: grid.Pos{Row: row, Col: col}}
		c := at.Cell()
		if _, seen := d.dates[dayOf(c)]; !seen && c.Kind != grid.Blank {
			d.dates[dayOf(c)], spots, texts = period.Period{}, append(spots, at), append(texts, dateText(c))
		}
	}
	periods, doubtful := period.Dates(texts)
	for i, p := range periods {
		if p == (period.Period{}) {
			p, _ = period.Numbered(texts[i])
		}
		d.dates[dayOf(spots[i].Cell())] = p
	}
	if doubtful && !strings.Contains(texts[0], ".") { // nobody writes the month first with points
		d.doubtAt, d.doubt = spots[0], "nothing shows whether the day or the month comes first: write the dates like 2026-10-04"
	} else if i := halfConverted(spots, periods); i >= 0 {
		d.doubtAt, d.doubt = spots[i], "this date is text while others are dates with no day above 12, as when a spreadsheet has swapped days and months: export the dates like 2026-10-04"
	}
	return d
}

// dayOf returns a date's cell without its time of day, of which there may be as many as there are lines.
func dayOf(c grid.Cell) grid.Content {
	if colon := strings.IndexByte(c.Text, ':'); colon > 0 {
		if end := strings.LastIndexAny(c.Text[:colon], " T"); end > 0 {
			c.Text = c.Text[:end]
		}
	}
	return c.Content()
}

var shortYear = regexp.MustCompile(`^(\d\d?[/.-]\d\d?[/.-])(\d\d)(?:$|[ T])`)

// dateText spells out a date that stands as a spreadsheet's count of days, as 20261004 or as 4/10/26.
func dateText(c grid.Cell) string {
	const earliestSerial, latestSerial = 32_874, 73_050 // 1990 and 2099
	text := cell.Trim(c.String())
	if m := shortYear.FindStringSubmatch(text); m != nil {
		return m[1] + "20" + m[2]
	}
	if date, err := time.Parse("20060102", text); err == nil {
		return date.Format(time.DateOnly)
	}
	if n, meaning, err := (&cell.Parser{Mark: cell.Point}).Read(c); err == nil && meaning == cell.Number && n.Low() >= earliestSerial && n.High() <= latestSerial {
		return grid.Epoch.AddDate(0, 0, int(n.Low())).Format(time.DateOnly)
	}
	return text
}

// halfConverted returns a date that was left as text, if a spreadsheet seems to have converted just those that it could read the wrong way round.
func halfConverted(spots []grid.Spot, dates []period.Period) int {
	const months = 12
	text, converted := -1, false
	for i, at := range spots {
		if dates[i].Span != period.Day {
			continue
		}
		isDate, isLate := at.Cell().Kind == grid.Date, dates[i].First().Day() > months
		if isDate == isLate {
			return -1
		}
		if converted = converted || isDate; !isDate && text < 0 && strings.Contains(at.Cell().Text, "/") {
			text = i
		}
	}
	if !converted {
		return -1
	}
	return text
}

// at returns the date in a cell, or the zero period.
func (d dateColumn) at(at grid.Spot) period.Period { return d.dates[dayOf(at.Cell())] }
